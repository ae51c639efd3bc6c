/**
 * Keeps account, while rows change, of the combinations that no row holds any more, and of what each item of each row
 * is worth: the weight of the combinations with it that only this row holds.
 */
import type { Propagator } from "../counting/propagator.js";
import { has, lowestBit, membersOf, type BitSet } from "./bit-set.js";
import { MANY_ROWS, type Combination, type Coverage } from "./coverage.js";

interface Missing {
  readonly combination: Combination;
  readonly key: number;
  weight: number;
}

const MOST_ENTRIES = 2 ** 21;

export class Ledger {
  /** By item, then by row. */
  readonly worth: Int32Array;
  /** By row, the weight of all that only it holds. */
  readonly totals: Float64Array;
  readonly height: number;
  readonly missing: Missing[] = [];
  /** By key: the place in `missing`, and the weights other than 1 of those that are held. */
  private readonly places = new Map<number, number>();
  private readonly weights = new Map<number, number>();
  /** The combination that is being visited. */
  private readonly current: number[];

  constructor(
    private readonly coverage: Coverage,
    private readonly meter: Propagator,
  ) {
    const { rows, size, t, items } = coverage;
    this.height = rows.length;
    this.worth = new Int32Array(size * this.height);
    this.totals = new Float64Array(this.height);
    this.current = Array<number>(t).fill(0);
    for (const item of membersOf(items)) {
      this.current[0] = item;
      this.visitRare(1, coverage.rowsWith(item), items, item + 1, (holder) => holder >= 0 && this.credit(holder, 1));
    }
  }

  get isFull(): boolean {
    return this.weights.size + this.missing.length > MOST_ENTRIES;
  }

  take(row: number, item: number): void {
    if (!has(this.coverage.rows[row], item)) return;
    this.coverage.take(row, item);
    this.visitWith(row, item, (holder, key) => {
      const weight = this.weights.get(key) ?? 1;
      if (holder >= 0) return this.credit(holder, weight);
      this.credit(row, -weight);
      this.places.set(key, this.missing.push({ combination: [...this.current], key, weight }) - 1);
    });
  }

  give(row: number, item: number): void {
    if (!has(this.coverage.items, item)) return;
    const { missing, places, weights } = this;
    this.visitWith(row, item, (holder, key) => {
      if (holder >= 0) return this.credit(holder, -(weights.get(key) ?? 1));
      const place = places.get(key)!;
      const { weight } = missing[place];
      places.set((missing[place] = missing[missing.length - 1]).key, place);
      places.delete(key);
      missing.pop();
      if (weight > 1) weights.set(key, weight);
      this.credit(row, weight);
    });
    this.coverage.give(row, item);
  }

  private credit(row: number, weight: number): void {
    this.totals[row] += weight;
    for (const item of this.current) this.worth[item * this.height + row] += weight;
  }

  /** Visits the combinations of an item that the row lacks with items that it has, if at most one row holds them. */
  private visitWith(row: number, item: number, visit: (holder: number, key: number) => void): void {
    const { coverage, current } = this;
    current[0] = item;
    this.visitRare(1, coverage.rowsWith(item), coverage.rows[row], 0, (holder) => {
      this.meter.steps += 40;
      visit(holder, coverage.keyOf(current));
    });
  }

  /** Fills `current` from a position on with ascending candidates. The rows are those that hold what comes before. */
  private visitRare(
    position: number,
    rows: BitSet,
    candidates: BitSet,
    first: number,
    visit: (holder: number) => void,
  ): void {
    const { coverage, current, meter } = this;
    if (position === current.length) {
      const holder = coverage.holder(current[0], rows);
      if (holder !== MANY_ROWS) visit(holder);
    } else if (position + 1 < current.length) {
      for (const item of membersOf(candidates)) {
        current[position] = item;
        if (item >= first) this.visitRare(position + 1, coverage.rowsWith(item, rows), candidates, item + 1, visit);
      }
    } else {
      const rare = coverage.rareAmong(rows, candidates, first, 1);
      for (let word = first >> 5; word < rare.length; word++)
        for (let bits = rare[word]; bits !== 0; bits &= bits - 1) {
          const holder = coverage.holder((current[position] = 32 * word + lowestBit(bits)), rows);
          meter.steps += 4 + (rows.length >> 2);
          if (holder !== MANY_ROWS) visit(holder);
        }
    }
    meter.report();
  }
}
