/** Builds a first covering sample, one row at a time. Each row takes as many of the missing combinations as fit. */
import { not, TRUE, type Literal } from "../circuit.js";
import { add, flip, has, membersOf, newBitSet, type BitSet } from "./bit-set.js";
import { literalsOf } from "./coverage.js";
import { Gaps, type Batch } from "./gaps.js";
import type { Row } from "./oracle.js";
import type { Workshop } from "./workshop.js";

export class Greedy {
  private readonly gaps: Gaps;
  /** The solution that the next row starts from. */
  private latest: Row;

  constructor(
    private readonly workshop: Workshop,
    first: Row,
    private readonly onRow: (row: Row) => void,
  ) {
    this.latest = first;
    this.gaps = new Gaps(workshop.coverage, workshop.propagator, workshop.random);
  }

  /** False if it was stopped first. */
  run(): boolean {
    const { coverage, effort, shouldStop } = this.workshop;
    if (!this.ruleOutItems()) return false;
    for (let batch = this.gaps.next(); batch.count > 0; batch = this.gaps.next()) {
      // The rest of a partial batch is too thin to fill rows well.
      const enough = batch.isAll ? 0 : batch.count >> 2;
      while (batch.count > enough) {
        if (shouldStop()) return false;
        effort.spend();
        const row = this.nextRow(batch);
        if (!row) continue;
        coverage.addRow(row.solution);
        this.onRow((this.latest = row));
        this.dropCovered(batch, coverage.rows[coverage.rows.length - 1]);
      }
    }
    return true;
  }

  /** An impossible item would otherwise be found out once for each of its combinations. */
  private ruleOutItems(): boolean {
    const { coverage, propagator, shouldStop } = this.workshop;
    const possible = newBitSet(coverage.size);
    add(possible, 0);
    for (const item of membersOf(coverage.items)) {
      if (has(possible, item)) continue;
      if (shouldStop()) return false;
      const solution = this.solutionWith([item]);
      if (solution) solution.forEach((bits, word) => (possible[word] |= bits));
      else propagator.assume(not(item));
    }
    return true;
  }

  /** If there is none, that is noted. */
  private solutionWith(literals: readonly Literal[]): BitSet | undefined {
    const { propagator, oracle } = this.workshop;
    const { length } = propagator;
    const isConsistent = literals.every((literal) => propagator.assume(literal));
    let solution: BitSet | undefined = this.latest.solution.slice();
    const isMended = isConsistent && oracle.isExact && this.mend(solution, length);
    propagator.backtrack(length);
    if (!isMended) solution = isConsistent ? oracle.find(literals)?.solution : undefined;
    if (!solution) this.gaps.ruleOut(literals);
    return solution;
  }

  private mend(solution: BitSet, from: number): boolean {
    const flips = this.workshop.mender.mend(solution, from, this.anyCost);
    if (flips) flip(solution, flips);
    return flips !== undefined;
  }

  private readonly anyCost = (): number => this.workshop.random.word() >>> 2;

  /** A row with the last combination of the batch, which leaves the batch. Nothing if that one is impossible. */
  private nextRow(batch: Batch): Row | undefined {
    const { coverage, propagator, oracle } = this.workshop;
    const { values, length: root } = propagator;
    const { t } = coverage;
    const { items } = batch;
    batch.count--;
    const first = literalsOf([...items.subarray(t * batch.count, t * (batch.count + 1))]);
    const solution = this.solutionWith(first);
    if (!solution) return undefined;
    for (const literal of first) propagator.assume(literal);
    const wishes: Literal[] = [];
    for (let start = t * (batch.count - 1); start >= 0; start -= t) {
      let at = start;
      while (at < start + t && (items[at] <= TRUE || !values[items[at] ^ 1])) at++;
      if (at < start + t) continue;
      const { length } = propagator;
      for (at = start; at < start + t; at++) if (items[at] > TRUE) propagator.assign(items[at]);
      if (propagator.length === length) continue;
      const asked = propagator.length;
      const fits = propagator.propagate() && this.mend(solution, length);
      if (fits) for (at = length; at < asked; at++) wishes.push(propagator.trail[at]);
      else propagator.backtrack(length);
      propagator.steps += 20;
    }
    propagator.steps += 3 * batch.count;
    propagator.backtrack(root);
    return oracle.confirm(solution) ?? oracle.find(first, wishes);
  }

  private dropCovered(batch: Batch, held: BitSet): void {
    const { t } = this.workshop.coverage;
    const { items } = batch;
    let kept = 0;
    for (let start = 0; start < t * batch.count; start += t) {
      let at = start;
      while (at < start + t && has(held, items[at])) at++;
      if (at < start + t) for (at = start; at < start + t; at++) items[kept++] = items[at];
    }
    this.workshop.propagator.steps += 3 * batch.count;
    batch.count = kept / t;
  }
}
