/** Decisions, and what changes with them. */
import type { Cause, Conflict } from "./conflicts.js";
import type { PlainValue } from "./values.js";

export interface Decision {
  readonly path: string;
  readonly value: PlainValue;
}

export type Change = Decision | { readonly path: string; readonly retract: true };

/** The call of an OCL operation that a step stands for. The step has to keep that operation's contract. */
export interface OperationCall {
  readonly operation: string;
  /** The path of `self`; absent for an operation of a project. */
  readonly on?: string;
  /** An object is given by its path. */
  readonly args?: readonly PlainValue[];
  /** What the postconditions see as `result`, in place of the value of the operation's body. */
  readonly result?: PlainValue;
}

/** Changes that together clear all conflicts. */
export interface Repair {
  readonly changes: readonly (Change & {
    /** The value now, and what gave it. */
    readonly before?: PlainValue;
    readonly origin?: Cause;
    /** The value once the whole repair is applied. */
    readonly after?: PlainValue;
  })[];
}

export interface ChangeEvent {
  /** The variables, slots, elements and annotations whose value or state is different. */
  readonly paths: readonly string[];
  /** Conflicts that are new, or whose details have changed. */
  readonly addedConflicts: readonly Conflict[];
  readonly removedConflicts: readonly Conflict[];
}

/** The same object until the configuration changes. */
export interface Snapshot {
  readonly revision: number;
  readonly conflicts: readonly Conflict[];
  readonly canUndo: boolean;
  readonly canRedo: boolean;
}

export interface DroppedDecision extends Decision {
  readonly reason: string;
}
