/** A conflict is plain, JSON-safe data. */
import type { Location } from "../../model/source.js";
import type { PlainValue, ValueState } from "./values.js";

/** Something that a person wrote or chose. */
export interface Cause {
  readonly kind: "constraint" | "default" | "assignment" | "decision" | "freeze";
  readonly project: string;
  /** For a decision, the declaration of what was decided. */
  readonly location: Location;
  readonly text: string;
  /** `text` is a sentence and not source text, as for a decision or a rule of a feature tree. */
  readonly described?: boolean;
  /** The name of a Constraint variable, an invariant or a restricted type. */
  readonly name?: string;
  /** What the model says to end users when this constraint fails. */
  readonly message?: string;
  /** What it gives a value to; for a constraint, the instance that it is about. */
  readonly path?: string;
  readonly value?: PlainValue;
}

export interface InvolvedVariable {
  readonly path: string;
  /** Absent if it has no value. */
  readonly value?: PlainValue;
  readonly state: ValueState;
  /** What gave it the value. */
  readonly origin?: Cause;
}

/** A row of a table that comes near to the present values. */
export interface NearestRow {
  readonly location: Location;
  readonly text: string;
  /** The columns in which it has another value, as the header names them. */
  readonly differs: readonly string[];
}

export interface Conflict {
  /** The same for the same conflict, in any run. */
  readonly id: string;
  readonly kind: "constraint" | "default" | "reassignment" | "frozen" | "unsatisfiable";
  readonly message: string;
  readonly location: Location;
  /** The constraint, default, assignment or decision that failed. For `unsatisfiable`, the first of the causes. */
  readonly constraint: Cause;
  /** The part of it that is false or cannot be evaluated. */
  readonly failing: { readonly text: string; readonly location: Location };
  /** The evaluation error, if that is why it failed. */
  readonly error?: { readonly code: string; readonly message: string };
  /** What the failing assignment, default or decision contradicts. */
  readonly contradicts?: Cause;
  /** The paths that only lack a value, if nothing else is wrong. */
  readonly needsValue?: readonly string[];
  readonly variables: readonly InvolvedVariable[];
  readonly causes: readonly Cause[];
  /** For each table among the causes, up to three rows that differ from the present values in the fewest columns. */
  readonly nearestRows?: readonly NearestRow[];
  /** For `unsatisfiable`: whether no product exists at all, or only none with the current values. */
  readonly fault?: "model" | "values";
}

export type UnwordedConflict = Omit<Conflict, "message">;

/** Words a conflict, given the standard message. */
export type Wording = (conflict: UnwordedConflict, standard: string) => string;
