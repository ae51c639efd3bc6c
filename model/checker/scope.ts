import type { HostFunction, Project } from "../declarations.js";
import type { DiagnosticList } from "../diagnostics.js";
import type { Expression, Local } from "../expression.js";
import type { Limits } from "../limits.js";
import type { RegularExpressions } from "../regular-expressions.js";
import type { Span } from "../source.js";
import { didYouMean } from "../suggestion.js";
import type { Dialect, TypeSyntax } from "../syntax.js";
import { ERROR, type Type } from "../types.js";
import type { NameTable } from "./name-table.js";
import type { CheckObserver } from "./observer.js";

export interface HostSignature extends HostFunction {
  readonly parameters: readonly TypeSyntax[];
  readonly result: TypeSyntax;
}

/** What stays the same while one model, or one expression against it, is checked. */
export interface CheckContext {
  readonly diagnostics: DiagnosticList;
  readonly limits: Limits;
  readonly names: NameTable;
  readonly hosts: ReadonlyMap<string, HostSignature>;
  readonly regularExpressions?: RegularExpressions;
  /** Whether the name may be declared in text that could not be read, and so is not to be reported as unknown. */
  readonly mayExist: (name: string) => boolean;
  readonly observer?: CheckObserver;
  /** How deep the expression at hand is nested. */
  depth: number;
}

interface Binding {
  readonly local: Local;
  readonly outer?: Binding;
  /** Its slots can be named without it, as for `self`, an initialized value or an implicit iterator variable. */
  readonly open?: boolean;
  /** A slot that does not hide outer names, so that `{ port = port }` reads the outer `port`. */
  readonly except?: string;
  /** Called when a slot is read through it. */
  readonly onUse?: () => void;
}

/** What an OCL clause adds to the names in force. */
interface Clause {
  /** The type of its context, whose static definitions need no qualifier. */
  readonly owner?: Type;
  readonly postcondition?: boolean;
}

/** Suggestions cost a pass over all names, so only the first errors get one. */
const MOST_SUGGESTIONS = 50;

/** The names in force at one place in a project. */
export class Scope {
  constructor(
    readonly context: CheckContext,
    readonly project: Project,
    readonly dialect: Dialect = "ivml",
    readonly innermost?: Binding,
    readonly clause: Clause = {},
  ) {}

  /** The new local is `innermost.local` of the returned scope. */
  bind(name: string, type: Type, traits: Pick<Binding, "open" | "except" | "onUse"> = {}): BoundScope {
    const local = { name, type, index: this.innermost ? this.innermost.local.index + 1 : 0 };
    return this.with({ local, ...traits });
  }

  with(binding: Omit<Binding, "outer">): BoundScope {
    return new Scope(
      this.context,
      this.project,
      this.dialect,
      { ...binding, outer: this.innermost },
      this.clause,
    ) as BoundScope;
  }

  withSelf(type: Type): BoundScope {
    return this.bind("self", type, { open: true });
  }

  within(clause: Clause): Scope {
    return new Scope(this.context, this.project, this.dialect, this.innermost, { ...this.clause, ...clause });
  }

  /** OCL may name packages around a project, which a model does not have. */
  fromProject(path: readonly string[]): readonly string[] {
    if (this.dialect !== "ocl" || path.length < 3) return path;
    const start = path.slice(0, -1).findLastIndex((name) => this.context.names.project(this.project, name));
    return path.slice(Math.max(start, 0));
  }

  bindings(): Binding[] {
    const bindings: Binding[] = [];
    for (let binding = this.innermost; binding; binding = binding.outer) bindings.push(binding);
    return bindings;
  }

  /** Reports an error and returns a stand-in that draws no further ones. */
  fail(code: string, message: string, span: Span): Expression {
    this.context.diagnostics.error(code, message, span);
    return failed(span);
  }

  unknown(code: string, what: string, name: string, span: Span, known: () => Iterable<string>): Expression {
    const { mayExist, diagnostics } = this.context;
    if (name.split("::").some(mayExist)) return failed(span);
    const hint = diagnostics.errorCount < MOST_SUGGESTIONS ? didYouMean(name, known()) : "";
    return this.fail(code, `${what} '${name}'${hint}`, span);
  }
}

type BoundScope = Scope & { readonly innermost: Binding };

export function failed(span: Span): Expression {
  return { kind: "constant", value: null, type: ERROR, span };
}

export function readLocal(local: Local, span: Span): Expression {
  return { kind: "local", local, type: local.type, span };
}
