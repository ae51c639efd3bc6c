/**
 * A formula is a circuit's requirements as constraints over few variables: clauses, at-most-one groups, and linear and
 * table gates kept whole. Its literals are written like the circuit's, and variable 0 is the constant false. Each
 * solution of the requirements gives exactly one solution of the formula.
 */
import type { Literal, WholeGate } from "../circuit.js";

/** What a variable means to a count. Where variables are merged, the greatest role wins. */
export const HIDDEN = 0;
/** A function of the shown variables, so that branching on it splits the solutions. */
export const DETERMINED = 1;
export const SHOWN = 2;

export interface Clause {
  readonly literals: readonly Literal[];
  /** The helper whose definition this is part of, or 0. */
  readonly owner: number;
}

export interface Reified {
  readonly gate: WholeGate;
  /** It holds exactly when the gate does. */
  readonly output: Literal;
}

export interface Formula {
  /** By variable. */
  readonly roles: Uint8Array;
  /** By variable: 1 for a helper, which stands for a gate and can go, with its definition, when nothing else reads it. */
  readonly helpers: Uint8Array;
  readonly clauses: readonly Clause[];
  /** At most one literal of each holds. */
  readonly groups: readonly (readonly Literal[])[];
  readonly wholes: readonly Reified[];
  /** By node of the circuit: the literal that equals it, or -1. */
  readonly nodes: Int32Array;
}

/** The literal that a table by variable gives for a literal. */
export const through = (table: Int32Array, literal: Literal): Literal => table[literal >> 1] ^ (literal & 1);

export function renamed(gate: WholeGate, rename: (literal: Literal) => Literal): WholeGate {
  if (gate.kind === "table") return { ...gate, columns: gate.columns.map((column) => column.map(rename)) };
  const addends = gate.addends.map((addend) =>
    addend.map(({ literal, weight }) => ({ literal: rename(literal), weight })),
  );
  return { kind: "linear", addends, bound: gate.bound };
}
