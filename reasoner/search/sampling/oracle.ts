/** The search, asked in the terms of a formula. Its answers are complete, and `accept` has the last word on each. */
import type { Literal } from "../circuit.js";
import { through } from "../counting/formula.js";
import type { Propagator } from "../counting/propagator.js";
import type { Search } from "../search.js";
import { add, has, newBitSet, type BitSet } from "./bit-set.js";

export interface Row {
  readonly solution: BitSet;
  /** By node, where the search found or confirmed this very solution. */
  readonly inputs?: Uint8Array;
}

/** What a question is taken to cost, for each variable and in all. */
const STEPS_PER_VARIABLE = 10;
const STEPS_PER_QUESTION = 2000;
const STEPS_PER_WISH = 200;
const STEPS_PER_ACCEPTANCE = 400_000;

export class Oracle {
  /** By variable, the first literal of the circuit that equals it. */
  private readonly sources: Int32Array;
  /** The inputs of the circuit that the formula has. */
  private readonly inputs: number[] = [];

  /** With `isExact`, every solution of the formula is one of the search, and good. */
  constructor(
    private readonly search: Search,
    private readonly propagator: Propagator,
    readonly isExact: boolean,
    private readonly accept?: () => boolean,
  ) {
    const { nodes } = propagator.formula;
    this.sources = new Int32Array(propagator.size);
    for (let node = nodes.length - 1; node >= 0; node--) {
      if (nodes[node] < 0) continue;
      this.sources[nodes[node] >> 1] = 2 * node + (nodes[node] & 1);
      if (node > 0 && !search.circuit.operands[node]) this.inputs.push(node);
    }
  }

  /** A row with the literals, and with as many of the wishes as fit in their order. Nothing if there is none. */
  find(literals: readonly Literal[], wishes: readonly Literal[] = []): Row | undefined {
    const { search } = this;
    const inCircuit = (literal: Literal): Literal => through(this.sources, literal);
    for (;;) {
      const { work } = search.effort;
      const row = search.assuming(literals.map(inCircuit), () => {
        if (!search.solve()) return undefined;
        for (const wish of wishes) search.prefer(inCircuit(wish));
        return this.acceptedRow() ?? "refused";
      });
      this.propagator.steps += STEPS_PER_QUESTION * (1 + search.effort.work - work) + STEPS_PER_WISH * wishes.length;
      if (row !== "refused") return row;
    }
  }

  /** The solution of the formula as a row, if it is good. */
  confirm(solution: BitSet): Row | undefined {
    if (this.isExact) return { solution };
    const { nodes } = this.propagator.formula;
    const literals = this.inputs.map((node) => 2 * node + (has(solution, nodes[node]) ? 0 : 1));
    return this.search.assuming(literals, () => (this.search.solve() ? this.acceptedRow() : undefined));
  }

  /** By node. `others` is any solution, for the inputs that the formula does not have. */
  inputsOf({ solution, inputs }: Row, others: Uint8Array): Uint8Array {
    const { nodes } = this.propagator.formula;
    const values = new Uint8Array(this.search.circuit.size);
    values.set(inputs ?? others);
    for (const node of this.inputs) values[node] = Number(has(solution, nodes[node]));
    return values;
  }

  private acceptedRow(): Row | undefined {
    const { search, propagator } = this;
    const row = { solution: newBitSet(2 * propagator.size), inputs: search.inputs() };
    this.sources.forEach((source, variable) => add(row.solution, 2 * variable + (search.holds(source) ? 0 : 1)));
    propagator.steps += STEPS_PER_VARIABLE * propagator.size + (this.accept ? STEPS_PER_ACCEPTANCE : 0);
    search.effort.spend();
    return !this.accept || this.accept() ? row : undefined;
  }
}
