/**
 * Changes a solution as little as it can so that it agrees with the propagator's assignment. It never goes back on a
 * decision, so it is quick, and a failure proves nothing.
 */
import { not, type Literal } from "../circuit.js";
import type { Propagator } from "../counting/propagator.js";
import { has, type BitSet } from "./bit-set.js";

/** What it costs to lose a literal of the solution. */
type Cost = (literal: Literal) => number;

export class Mender {
  /** The assignment laid over the solution, filled in for one whole gate at a time. */
  private readonly overlay: Uint8Array;
  private readonly touched = new Set<number>();

  constructor(private readonly propagator: Propagator) {
    this.overlay = new Uint8Array(2 * propagator.size);
  }

  /** The literals to flip. The solution must agree with the trail before `from`, and the trail is left as it was. */
  mend(solution: BitSet, from: number, cost: Cost): Literal[] | undefined {
    const { propagator, touched } = this;
    const { trail, length, size, wholesOf } = propagator;
    const flips: Literal[] = [];
    let fine = true;
    touched.clear();
    for (let next = from; fine && (next < propagator.length || touched.size > 0);) {
      if (next === propagator.length) {
        const [whole] = touched;
        touched.delete(whole);
        fine = this.mendWhole(whole, solution, cost);
        continue;
      }
      const literal = trail[next++];
      propagator.steps++;
      if (literal >= 2 * size || has(solution, literal)) continue;
      flips.push(literal);
      for (let i = wholesOf.starts[literal >> 1]; i < wholesOf.starts[(literal >> 1) + 1]; i++)
        touched.add(wholesOf.items[i]);
      fine = this.mendClauses(literal, solution, cost);
    }
    propagator.backtrack(length);
    return fine ? flips : undefined;
  }

  /** Propagation alone sees to groups and to clauses of two. */
  private mendClauses(flipped: Literal, solution: BitSet, cost: Cost): boolean {
    const { propagator } = this;
    const { triggered, firstGroup, values } = propagator;
    const { starts, items } = propagator.members;
    for (let i = triggered.starts[flipped]; i < triggered.starts[flipped + 1]; i++) {
      const clause = triggered.items[i];
      if (clause >= firstGroup) continue;
      const [start, end] = [starts[clause], starts[clause + 1]];
      let at = start;
      while (at < end && !values[items[at]] && (values[items[at] ^ 1] || !has(solution, items[at]))) at++;
      propagator.steps += 2 + at - start;
      if (at < end) continue;
      let [cheapest, least] = [-1, Infinity];
      for (at = start; at < end; at++) {
        const price = values[items[at] ^ 1] ? Infinity : cost(items[at] ^ 1);
        if (price < least) [cheapest, least] = [items[at], price];
      }
      propagator.steps += 4 * (end - start);
      if (!this.decide(cheapest)) return false;
      i--;
    }
    return true;
  }

  /** Holds on to the dearest values of a broken gate until propagation changes another. */
  private mendWhole(index: number, solution: BitSet, cost: Cost): boolean {
    const { propagator, overlay } = this;
    const { values, trail, size } = propagator;
    const whole = propagator.wholes[index];
    const open: { literal: Literal; price: number }[] = [];
    for (const variable of whole.variables) {
      const isOpen = propagator.isOpen(variable);
      const literal = 2 * variable + ((isOpen ? has(solution, 2 * variable) : values[2 * variable]) ? 0 : 1);
      [overlay[literal], overlay[not(literal)]] = [1, 0];
      if (isOpen) open.push({ literal, price: cost(literal) });
    }
    propagator.steps += 3 * whole.cost;
    if (whole.holds(overlay)) return true;
    this.touched.add(index);
    for (const { literal } of open.sort((a, b) => b.price - a.price)) {
      const { length } = propagator;
      if (!this.decide(literal)) return false;
      for (let i = length; i < propagator.length; i++) if (trail[i] < 2 * size && !has(solution, trail[i])) return true;
    }
    return false;
  }

  private decide(literal: Literal): boolean {
    const { propagator } = this;
    const { length } = propagator;
    if (propagator.assume(literal)) return true;
    propagator.backtrack(length);
    return propagator.assume(not(literal));
  }
}
