/**
 * Shrinks a covering sample by local search. It removes the row that is missed least, and then puts each missing
 * combination into the row where that costs least, which may make others go missing. A combination gains weight while
 * it is missing, so that the search does not go round in circles.
 */
import { not, type Literal } from "../circuit.js";
import { flip, has, lowestBit, membersOf } from "./bit-set.js";
import { literalsOf } from "./coverage.js";
import { Ledger } from "./ledger.js";
import type { Row } from "./oracle.js";
import type { Workshop } from "./workshop.js";

/** The ledger has a number for each item in each row. */
const LARGEST_LEDGER = 2 ** 26;
const MOST_STEPS = 2e9;
/** How many moves may fail to shrink the sample, for each item and in all. */
const PATIENCE = { perItem: 40, most: 30_000 };
const ROWS_TRIED = 6;
/** For so many moves a changed row is left alone. */
const TABU = 2;

interface Move {
  readonly row: number;
  /** None where mending failed, so that the search has to find them. */
  readonly flips?: readonly Literal[];
  readonly score: number;
}

/** Calls `onSample` with each smaller sample, down to `fewest` rows. The coverage must be that of the rows. */
export function shrink(
  workshop: Workshop,
  rows: readonly Row[],
  fewest: number,
  onSample: (rows: Row[]) => void,
): void {
  if (rows.length > fewest && workshop.coverage.size * rows.length <= LARGEST_LEDGER)
    new Shrinking(workshop, rows).run(fewest, onSample);
}

class Shrinking {
  private readonly rows: Row[];
  /** The rows that are not removed. */
  private readonly live: number[];
  private readonly ledger: Ledger;
  private readonly changedAt: Int32Array;
  private readonly losses: Float64Array;
  private moves = 0;

  constructor(
    private readonly workshop: Workshop,
    rows: readonly Row[],
  ) {
    this.rows = [...rows];
    this.live = rows.map((_, row) => row);
    this.ledger = new Ledger(workshop.coverage, workshop.propagator);
    this.changedAt = new Int32Array(rows.length).fill(-TABU - 1);
    this.losses = new Float64Array(rows.length);
  }

  run(fewest: number, onSample: (rows: Row[]) => void): void {
    const { propagator, coverage, shouldStop } = this.workshop;
    const { live, ledger } = this;
    const patience = Math.min(PATIENCE.most, PATIENCE.perItem * membersOf(coverage.items).length);
    const lastStep = propagator.steps + MOST_STEPS;
    while (live.length > fewest) {
      this.removeRow();
      for (const lastMove = this.moves + patience; ledger.missing.length > 0; this.moves++) {
        if (this.moves > lastMove || propagator.steps > lastStep || ledger.isFull || shouldStop()) return;
        this.move();
      }
      onSample(live.map((row) => this.rows[row]));
    }
  }

  private removeRow(): void {
    const { coverage, propagator } = this.workshop;
    const { live, ledger } = this;
    const { totals } = ledger;
    const row = live.reduce((best, other) => (totals[other] < totals[best] ? other : best));
    live.splice(live.indexOf(row), 1);
    for (const item of membersOf(coverage.rows[row])) ledger.take(row, item);
    propagator.steps += live.length;
  }

  private move(): void {
    const { propagator, mender, random } = this.workshop;
    const { missing, worth, height } = this.ledger;
    const target = missing[random.below(missing.length)];
    const literals = literalsOf(target.combination);
    const { length: root } = propagator;
    for (const literal of literals) propagator.assume(literal);
    const rows = this.promisingRows(root);
    let best: Move = { row: rows[0], score: -Infinity };
    for (const row of rows) {
      const cost = (literal: Literal): number => 16 * worth[literal * height + row] + (random.word() & 15);
      const flips = mender.mend(this.rows[row].solution, root, cost);
      const score = flips ? this.scoreOf(row, flips) : -Infinity;
      if (score > best.score) best = { row, flips, score };
    }
    propagator.backtrack(root);
    for (const one of missing) one.weight++;
    this.apply(best, literals);
  }

  /** The rows that lose least by what the trail forces from `root` on. */
  private promisingRows(root: number): number[] {
    const { propagator, coverage, random } = this.workshop;
    const { losses, live, changedAt } = this;
    const { worth, height } = this.ledger;
    const { columns, width, size } = coverage;
    losses.fill(0);
    let steps = 4 * live.length;
    for (let i = root; i < propagator.length; i++) {
      const lost = not(propagator.trail[i]);
      if (lost >= size) continue;
      for (let word = 0; word < width; word++, steps++)
        for (let bits = columns[lost * width + word]; bits !== 0; bits &= bits - 1, steps++) {
          const row = 32 * word + lowestBit(bits);
          losses[row] += worth[lost * height + row] + 0.01;
        }
    }
    propagator.steps += steps;
    const best: number[] = [];
    const offset = random.below(live.length);
    for (let i = 0; i < live.length; i++) {
      const row = live[(i + offset) % live.length];
      if (changedAt[row] >= this.moves - Math.min(TABU, live.length >> 2)) continue;
      let place = best.length;
      while (place > 0 && losses[row] < losses[best[place - 1]]) place--;
      if (place < ROWS_TRIED) best.splice(place, 0, row);
      if (best.length > ROWS_TRIED) best.pop();
    }
    return best;
  }

  /** The weight gained less the weight lost. A lost combination counts once for each of its items that goes. */
  private scoreOf(row: number, flips: readonly Literal[]): number {
    const { missing, worth, height } = this.ledger;
    const { coverage, propagator } = this.workshop;
    const held = coverage.rows[row].slice();
    flip(held, flips);
    let score = 0;
    for (const literal of flips) score -= worth[not(literal) * height + row];
    for (const { combination, weight } of missing) {
      let at = 0;
      while (at < combination.length && has(held, combination[at])) at++;
      if (at === combination.length) score += weight;
    }
    propagator.steps += 100 + 2 * flips.length + 4 * missing.length;
    return score;
  }

  private apply({ row, flips }: Move, literals: readonly Literal[]): void {
    const { oracle } = this.workshop;
    const { worth, height } = this.ledger;
    const before = this.rows[row].solution;
    const wanted = before.slice();
    if (flips) flip(wanted, flips);
    const dearestFirst = (a: Literal, b: Literal): number => worth[b * height + row] - worth[a * height + row];
    const changed = (flips && oracle.confirm(wanted)) ?? oracle.find(literals, membersOf(before).sort(dearestFirst));
    if (!changed) return;
    const gained = membersOf(changed.solution.map((bits, word) => bits & ~before[word]));
    for (const literal of gained) this.ledger.take(row, not(literal));
    for (const literal of gained) this.ledger.give(row, literal);
    this.rows[row] = changed;
    this.changedAt[row] = this.moves;
  }
}
