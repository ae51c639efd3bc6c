/**
 * Which rows hold which items. An item is a literal of the formula that stands for a value, and a combination is a set
 * of t items. Items 0 and 1 are blanks that every row holds, so that smaller sets are combinations too: values that are
 * equivalent or constant make such sets.
 */
import { TRUE, type Literal } from "../circuit.js";
import type { Propagator } from "../counting/propagator.js";
import { add, lowestBit, membersOf, newBitSet, remove, type BitSet } from "./bit-set.js";

export type Combination = readonly number[];

export const [NO_ROW, MANY_ROWS] = [-1, -2];

/** So many rows are compared whole. Few items are left after that, and those are looked up one by one. */
const ROWS_COMPARED = 12;

export const literalsOf = (combination: Combination): Literal[] => combination.filter((item) => item > TRUE);

export class Coverage {
  /** By row, its items. */
  readonly rows: BitSet[] = [];
  /** By item, `width` words: the rows that hold it. */
  columns = new Int32Array(0);
  width = 0;
  private readonly once: BitSet;
  private readonly left: BitSet;
  /** The size of the range of items. */
  readonly size: number;

  constructor(
    readonly t: number,
    readonly items: BitSet,
    /** It counts the steps. */
    private readonly meter: Propagator,
  ) {
    this.size = 2 * meter.size;
    this.once = newBitSet(this.size);
    this.left = newBitSet(this.size);
  }

  /** The same for any order of the items. */
  keyOf(combination: Combination): number {
    const { size } = this;
    const [a, b = 0, c = 0] = combination;
    const [low, high] = [Math.min(a, b, c), Math.max(a, b, c)];
    return (low * size + (a + b + c - low - high)) * size + high;
  }

  addRow(solution: BitSet): void {
    const row = this.rows.push(newBitSet(this.size)) - 1;
    if (row >= 32 * this.width) {
      const { columns, width } = this;
      this.width += 1 + (width >> 3);
      this.columns = new Int32Array(this.size * this.width);
      for (let item = 0; item < this.size; item++)
        this.columns.set(columns.subarray(item * width, (item + 1) * width), item * this.width);
    }
    for (const item of [0, 1, ...membersOf(solution.map((bits, word) => bits & this.items[word]))])
      this.give(row, item);
    this.meter.steps += 2 * this.size;
  }

  give(row: number, item: number): void {
    add(this.rows[row], item);
    add(this.columns, 32 * this.width * item + row);
  }

  take(row: number, item: number): void {
    remove(this.rows[row], item);
    remove(this.columns, 32 * this.width * item + row);
  }

  /** The rows that hold the item, among those given. */
  rowsWith(item: number, among?: BitSet): BitSet {
    const rows = this.columns.slice(item * this.width, (item + 1) * this.width);
    if (among) for (let word = 0; word < rows.length; word++) rows[word] &= among[word];
    return rows;
  }

  /** The one among the rows that holds the item, or `NO_ROW` or `MANY_ROWS`. */
  holder(item: number, among: BitSet): number {
    const { columns, width } = this;
    let holder = NO_ROW;
    for (let word = 0; word < width; word++) {
      const bits = among[word] & columns[item * width + word];
      if (bits === 0) continue;
      if (holder >= 0 || bits & (bits - 1)) return MANY_ROWS;
      holder = 32 * word + lowestBit(bits);
    }
    return holder;
  }

  /**
   * The candidates from `first` on that may be held by no more than `most` of the rows, a superset to be checked with
   * `holder`. It is good until the next call.
   */
  rareAmong(rows: BitSet, candidates: BitSet, first: number, most: 0 | 1): BitSet {
    const { once, left } = this;
    const start = first >> 5;
    left.set(candidates);
    left.fill(0, 0, start);
    left[start] &= -1 << first;
    once.fill(most === 0 ? -1 : 0);
    let compared = 0;
    for (let at = 0; at < rows.length && compared < ROWS_COMPARED; at++)
      for (let bits = rows[at]; bits !== 0 && compared < ROWS_COMPARED; bits &= bits - 1, compared++) {
        const held = this.rows[32 * at + lowestBit(bits)];
        for (let word = start; word < left.length; word++) {
          left[word] &= ~(once[word] & held[word]);
          once[word] |= held[word];
        }
      }
    this.meter.steps += 60 + ((2 + compared) * (left.length - start)) / 2;
    return left;
  }
}
