/** A linear or table gate as a constraint between its operands and its output. It keeps no state but the assignment. */
import type { Literal } from "../circuit.js";
import type { Fingerprint } from "./fingerprint.js";

export interface Assignment {
  /** By literal, 1 if it holds. */
  readonly values: Uint8Array;
  /** False if the opposite holds. */
  assign(literal: Literal): boolean;
}

export interface Whole {
  readonly output: Literal;
  /** Those of its operands and its output. */
  readonly variables: readonly number[];
  /** The work of one look at it, in steps. */
  readonly cost: number;
  /** Assigns what follows. It is `settled` when it holds however the open variables are assigned. */
  propagate(assignment: Assignment): "conflict" | "open" | "settled";
  /** Whether it holds in a full assignment. */
  holds(values: Uint8Array): boolean;
  /** Adds to the fingerprint what, beside its open variables, tells what remains of it after propagation. */
  describe(values: Uint8Array, fingerprint: Fingerprint): void;
}
