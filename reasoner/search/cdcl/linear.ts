/**
 * A linear constraint, propagated by bounds. An addend weighs at least as much as its lightest case that is not false.
 * The slack is what these weights leave of the bound, and a case that would add more than the slack is false.
 */
import { not, rangeOf, type LinearGate, type Literal } from "../circuit.js";
import type { Trail } from "./trail.js";
import { LONG, NO_CANDIDATE, SATISFIED, Whole, type Overlay } from "./whole.js";

/** Whether doubles hold every sum exactly. */
export function fitsDoubles({ addends }: LinearGate): boolean {
  const { low, high } = rangeOf(addends);
  return high - low <= Number.MAX_SAFE_INTEGER;
}

export class Linear extends Whole {
  readonly literals: number[] = [];
  readonly costs: number[] = [];
  /** The cases of addend i are those from starts[i] to starts[i + 1], lightest first. The widest addend comes first. */
  private readonly starts: Int32Array;
  private readonly cases: Int32Array;
  /** Counted from the addend's lightest case. */
  private readonly weights: Float64Array;
  private readonly bound: number;
  /** What a look at it counts as. Most cases of most addends are not reached. */
  private readonly steps: number;
  /** By addend: its lightest case that was not false at the last look. */
  private readonly lightest: Int32Array;
  /** By literal: the weights of its cases together. Made on demand. */
  private weightOf: Map<number, number> | undefined;
  /** Of the kept solution. */
  private kept = { epoch: -1, sum: 0 };

  constructor(trail: Trail, guard: number, { addends, bound }: LinearGate, mention: (operand: Literal) => number) {
    super(trail, guard);
    const sorted = addends
      .map((addend) => {
        const { low } = rangeOf([addend]);
        const cases = addend.map(({ literal, weight }) => ({ literal, weight: Number(weight - low) }));
        return cases.sort((a, b) => a.weight - b.weight);
      })
      .sort((a, b) => b[b.length - 1].weight - a[a.length - 1].weight);
    const size = sorted.reduce((sum, { length }) => sum + length, 0);
    this.bound = Number(bound - rangeOf(addends).low);
    this.steps = 2 * sorted.length + (size >> 3);
    this.starts = new Int32Array(sorted.length + 1);
    this.lightest = new Int32Array(sorted.length);
    this.cases = new Int32Array(size);
    this.weights = new Float64Array(size);
    let at = 0;
    sorted.forEach((addend, i) => {
      addend.forEach(({ literal, weight }, k) => {
        // Of two cases the heavy one is just the light one's negation, which spares a gate half of its clauses.
        if (addend.length > 2) mention(not(literal));
        this.cases[at] = addend.length === 2 && k === 1 ? not(this.cases[at - 1]) : mention(literal);
        this.weights[at] = weight;
        if (weight < addend[addend.length - 1].weight) {
          this.literals.push(this.cases[at]);
          this.costs.push(addend[k + 1].weight - weight);
        }
        at++;
      });
      this.starts[i + 1] = at;
    });
  }

  propagate(): boolean {
    const { trail, starts, cases, weights, lightest } = this;
    const { assigned, level } = trail;
    trail.steps += this.steps;
    let slack = this.bound;
    for (let i = 0; i < lightest.length; i++) {
      let at = starts[i];
      for (const last = starts[i + 1] - 1; at < last && assigned[cases[at] ^ 1];) at++;
      slack -= weights[(lightest[i] = at)];
    }
    this.margin = slack;
    if (slack < 0 || !assigned[this.guard]) return slack >= 0;
    this.margin -= weights[starts[1] - 1];
    for (let i = 0; i < lightest.length && weights[starts[i + 1] - 1] > slack; i++) {
      const most = slack + weights[lightest[i]];
      for (let at = starts[i + 1] - 1; weights[at] > most; at--) {
        const literal = cases[at];
        if (!assigned[literal] && !assigned[literal ^ 1]) trail.assign(literal ^ 1, this.reason, level);
      }
    }
    return true;
  }

  explain(implied: number | undefined, position: number, clause: number[]): void {
    const { trail, starts, cases, weights, lightest } = this;
    trail.steps += 2 * this.steps;
    // By how much the sum would exceed the bound. A literal may be a case of several addends.
    let excess = -this.bound;
    for (let i = 0; i < lightest.length; i++) {
      let at = starts[i];
      for (const last = starts[i + 1] - 1; at < last && trail.heldBefore(cases[at] ^ 1, position);) at++;
      lightest[i] = at;
      if (implied !== undefined)
        for (let k = starts[i + 1] - 1; k > at; k--) {
          if (cases[k] !== not(implied)) continue;
          at = k;
          lightest[i] = starts[i];
        }
      excess += weights[at];
    }
    // Narrow addends are left out while the others still exceed the bound.
    for (let i = lightest.length - 1; i >= 0; i--) {
      let at = lightest[i];
      const weight = weights[at];
      if (weight === 0) continue;
      if (weight < excess && trail.levels[cases[at - 1] >> 1] > 0) excess -= weight;
      else if (at - starts[i] > 1 && trail.heldBefore(cases[at], position)) clause.push(cases[at] ^ 1);
      else while (at > starts[i]) clause.push(cases[--at]);
    }
  }

  /** The case that saves the most. */
  candidate(overlay: Overlay): number {
    const { starts, cases, weights } = this;
    const { assigned } = this.trail;
    this.trail.steps += this.steps;
    let sum = 0;
    let best = NO_CANDIDATE;
    let mostSaved = 0;
    for (let i = 1; i < starts.length; i++) {
      const last = starts[i] - 1;
      let lightest = starts[i - 1];
      while (lightest < last && assigned[cases[lightest] ^ 1]) lightest++;
      let at = lightest;
      while (at < last && !overlay.holds(cases[at])) at++;
      sum += weights[at];
      if (weights[at] - weights[lightest] > mostSaved) {
        mostSaved = weights[at] - weights[lightest];
        best = cases[lightest];
      }
    }
    return sum <= this.bound ? SATISFIED : best;
  }

  candidateAfter(flips: readonly number[], overlay: Overlay): number {
    const { starts, cases, weights } = this;
    const { assigned } = this.trail;
    if (!this.weightOf) {
      const weightOf = (this.weightOf = new Map<number, number>());
      cases.forEach((literal, at) => weightOf.set(literal, (weightOf.get(literal) ?? 0) + weights[at]));
    }
    const { epoch, values } = overlay;
    if (this.kept.epoch !== epoch)
      this.kept = { epoch, sum: cases.reduce((sum, literal, at) => sum + values[literal] * weights[at], 0) };
    // Taking away first keeps the sum within the range that doubles hold exactly.
    let { sum } = this.kept;
    for (const literal of flips) sum -= this.weightOf.get(literal ^ 1) ?? 0;
    for (const literal of flips) sum += this.weightOf.get(literal) ?? 0;
    if (sum <= this.bound) return SATISFIED;
    let best = NO_CANDIDATE;
    let mostSaved = 0;
    for (let i = 1; i < starts.length && weights[starts[i] - 1] > mostSaved; i++) {
      const last = starts[i] - 1;
      let lightest = starts[i - 1];
      if (last - lightest > LONG) continue;
      while (lightest < last && assigned[cases[lightest] ^ 1]) lightest++;
      let at = lightest;
      while (at < last && !overlay.holds(cases[at])) at++;
      if (assigned[cases[at]] || weights[at] - weights[lightest] <= mostSaved) continue;
      mostSaved = weights[at] - weights[lightest];
      best = cases[lightest];
    }
    return best;
  }
}
