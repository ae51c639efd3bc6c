/** A rule is one default, assignment or constraint applied to one instance; a run is one evaluation of it. */
import type { Statement, Variable } from "../../model/declarations.js";
import type { Span } from "../../model/source.js";
import type { Cell } from "./cell.js";
import type { Time } from "./time.js";
import type { Frame, Undefined, Value } from "./values.js";
import type { Origin, Version } from "./version.js";

export type Task =
  /** Gives the target its default, and a compound its slots even without one. */
  | { readonly kind: "default"; readonly target: Cell; readonly declaration: Variable; readonly statement?: Statement }
  | { readonly kind: "statement"; readonly statement: Statement }
  /** A typedef's restriction on the target or, if that is a reference, on what it refers to. */
  | { readonly kind: "restriction"; readonly target: Cell; readonly statement: Statement; readonly referenced: boolean }
  /** The Constraint that the target holds. */
  | { readonly kind: "constraint-value"; readonly target: Cell; readonly statement: Statement };

export interface Placement {
  /** The project whose assignments this rule's assignments count as. */
  readonly stage: number;
  /** With `position`, fixes the rule's place in the timetable. Absent for project-level statements. */
  readonly subject?: Cell;
  /** The rule applies for as long as its subject holds this very value. */
  readonly lastsWhile?: Value;
}

export class Rule {
  readonly stage: number;
  readonly subject: Cell | undefined;
  readonly lastsWhile: Value | undefined;
  readonly early: boolean;
  /** In order of time. */
  runs: Run[] = [];
  firstTurn: Time | undefined;
  due: Time | undefined;
  /** The run that made this rule was discarded. */
  withdrawn = false;

  constructor(
    readonly task: Task,
    readonly frame: Frame,
    readonly phase: "default" | "assignment" | "constraint" | "check",
    readonly position: number,
    placement: Placement,
  ) {
    this.stage = placement.stage;
    this.subject = placement.subject;
    this.lastsWhile = placement.lastsWhile;
    this.early = task.statement?.early ?? false;
  }

  /** A constraint has to hold; a default or a plain assignment only offers a value. */
  get isConstraint(): boolean {
    const { task } = this;
    return task.kind !== "default" && (task.kind !== "statement" || task.statement.expression.kind !== "assign");
  }

  get lastRun(): Run | undefined {
    return this.runs[this.runs.length - 1];
  }
}

/** A value that a run had for a cell but did not store. */
export interface Refusal {
  /**
   * `pending`: the value is undefined so far. `outranked`: a decision on the cell's type or length stands.
   * `failed`: a default hit an error. `endless`: the value feeds on itself. The others are conflict kinds.
   */
  readonly kind: "pending" | "outranked" | "failed" | "endless" | "default" | "reassignment" | "frozen";
  readonly cell: Cell;
  readonly value: Value;
  readonly origin: Origin;
  /** The version that it contradicts. */
  readonly rival?: Version;
}

/**
 * Something that an evaluation met on its way: a `warning(...)` that was false, a broken pre- or postcondition, or an
 * invariant that came out `null` or invalid.
 */
export type Note =
  | { readonly kind: "no-verdict"; readonly reason: Undefined }
  | { readonly kind: "warning"; readonly span: Span }
  | { readonly kind: "contract"; readonly statement: Statement; readonly frame: Frame };

export class Run {
  reads: Cell[] = [];
  /** The cells whose history decided what it could write, and those it wrote. */
  touched: Cell[] | undefined;
  spawned: Rule[] | undefined;
  refusals: Refusal[] | undefined;
  notes: Note[] | undefined;
  /** Absent if the rule did not apply. */
  result: Value | undefined;
  /** It read a cell without a value, so giving values to more cells may change the result. */
  open = false;
  /** Its one write lost to an importer's for good, so later writes to that cell need not wake it. */
  overridden = false;
  discarded = false;

  constructor(
    readonly rule: Rule,
    readonly time: Time,
  ) {}
}
