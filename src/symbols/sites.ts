/**
 * A site is a name in the text that refers to something. It holds what the name means, for finding definitions and
 * references, and where it was looked up, for offering the other names that could stand there.
 */
import type { Scope } from "../../model/checker/scope.js";
import type { Expression } from "../../model/expression.js";
import type { Span } from "../../model/source.js";
import type { Type } from "../../model/types.js";
import type { ModelSymbol } from "../api/symbols.js";
import type { Entity } from "./symbol-table.js";

export type Lookup =
  /** Where an expression starts. */
  | { readonly among: "values"; readonly scope: Scope; readonly expected?: Type }
  | { readonly among: "types" | "declarations" | "annotations"; readonly scope: Scope }
  /** After `Shop::`, `Color.` or `Server::`. */
  | { readonly among: "members"; readonly scope: Scope; readonly owner: Entity | undefined }
  /** After the `.` or `->` that follows a value. */
  | { readonly among: "parts"; readonly scope: Scope; readonly target: Expression; readonly arrow: boolean }
  /** In an initializer, the slots that it has not named. */
  | { readonly among: "slots"; readonly type: Type; readonly taken: readonly string[] }
  | { readonly among: "projects" };

export interface Site {
  readonly span: Span;
  /** Absent if the name is unknown or built in. */
  readonly symbol?: ModelSymbol;
  readonly path?: string;
  readonly lookup?: Lookup;
}

const SEGMENT = /`(?:[^`\\]|\\.)*`|_'(?:[^'\\]|\\.)*'|[^\s:]+/g;

/** The span of each part of `A::B::c`. With a comment between them, the whole stands for the last part alone. */
export function segmentsOf(span: Span, count: number): (Span | undefined)[] {
  if (count === 1) return [span];
  const parts = [...span.file.text.slice(span.start, span.end).matchAll(SEGMENT)].map(({ 0: text, index }) => ({
    file: span.file,
    start: span.start + index,
    end: span.start + index + text.length,
  }));
  return parts.length === count ? parts : [...new Array<undefined>(count - 1), span];
}
