/** A cell keeps every value it has had during resolution, each with the moment and the reason. */
import type { Project } from "../../model/declarations.js";
import type { Expression } from "../../model/expression.js";
import type { Span } from "../../model/source.js";
import type { Cell } from "./cell.js";
import type { Rule } from "./rule.js";
import type { Time } from "./time.js";
import type { Frame, Value } from "./values.js";

/** The cells read on the way to a value, latest first. Without a version, the cell was decided or undefined. */
export interface Trail {
  readonly cell: Cell;
  readonly version: Version | undefined;
  readonly earlier: Trail | undefined;
}

/** The text that a value comes from. */
export interface Source {
  readonly span: Span;
  readonly trail: Trail | undefined;
  /** How the value is computed, where it has an expression of its own or is a copy of another cell. */
  readonly formula?: { readonly expression: Expression; readonly frame: Frame } | Cell;
}

export interface Origin extends Source {
  /**
   * `assignment` is a statement that is nothing but `x = e`; a `nested` assignment stands inside a constraint.
   * `declaration` gives a compound variable its slots before it has a value.
   */
  readonly kind: "default" | "assignment" | "nested" | "propagation" | "declaration" | "decision";
  readonly rule: Rule;
  /** The project that holds the text. */
  readonly project: Project;
  /** Of two writers of one cell, the higher rank wins. */
  readonly rank: number;
  /** The target was a whole project-level variable. */
  readonly whole: boolean;
}

export interface Version {
  readonly time: Time;
  readonly content: Value;
  /** The value as it was assigned, before defaults and later assignments changed its parts. */
  readonly written: Value;
  /** Absent when the cell was emptied because the value around it was replaced. */
  readonly origin: Origin | undefined;
}

/** Ranks, lowest first. A default ranks lower the deeper its target lies, so an initializer beats slot defaults. */
export const Rank = {
  implicit: -Infinity,
  default: (target: Cell): number => -target.depth,
  propagation: 1,
  assignment: (stage: number): number => 2 + stage,
  decision: Infinity,
};
