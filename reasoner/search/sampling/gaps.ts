/** Finds the combinations that no row holds, leaving out those that are known to be impossible. */
import { not, TRUE, type Literal } from "../circuit.js";
import type { Propagator } from "../counting/propagator.js";
import { has, lowestBit, membersOf, remove, type BitSet } from "./bit-set.js";
import { NO_ROW, type Combination, type Coverage } from "./coverage.js";
import type { Random } from "./random.js";

/** Combinations of t items each, one after the other. */
export interface Batch {
  readonly items: Int32Array;
  count: number;
  /** Whether there are no others. */
  isAll: boolean;
}

const LARGEST_BATCH = 2 ** 19;

export class Gaps {
  /** By item, those that it excludes. */
  private readonly excluded: number[][];
  private readonly impossible = new Set<number>();

  constructor(
    private readonly coverage: Coverage,
    private readonly propagator: Propagator,
    private readonly random: Random,
  ) {
    const { items, size, t } = coverage;
    const { trail, length } = propagator;
    this.excluded = Array.from({ length: size }, () => []);
    for (const item of t > 1 ? membersOf(items) : []) {
      if (item > TRUE && propagator.assume(item))
        for (let i = length; i < propagator.length; i++)
          if (trail[i] < size && has(items, not(trail[i]))) this.exclude(item, not(trail[i]));
      propagator.backtrack(length);
    }
  }

  /** Takes note that one, two or three items never hold together. */
  ruleOut(literals: readonly Literal[]): void {
    if (literals.length === 1) remove(this.coverage.items, literals[0]);
    else if (literals.length === 2) this.exclude(literals[0], literals[1]);
    else this.impossible.add(this.coverage.keyOf(literals));
  }

  /** All of them, or where they are too many, some for every item. Their order is random. */
  next(): Batch {
    const { coverage, random, propagator } = this;
    const { t } = coverage;
    const firsts = random.shuffle(membersOf(coverage.items));
    const capacity = Math.min(LARGEST_BATCH, firsts.length ** t);
    const batch = { items: new Int32Array(t * capacity), count: 0, isAll: true };
    const put = (combination: Combination): void => {
      const place = random.below(++batch.count);
      batch.items.copyWithin(t * (batch.count - 1), t * place, t * (place + 1));
      batch.items.set(combination, t * place);
      propagator.steps += 50;
    };
    firsts.forEach((first, i) => {
      const room = capacity - batch.count;
      const share = Math.min(room, Math.ceil((4 * room) / (firsts.length - i + 3)));
      const found = this.startingWith(first, share + 1);
      if (found.length > share) batch.isAll = false;
      found.slice(0, share).forEach(put);
    });
    return batch;
  }

  private exclude(a: number, b: number): void {
    this.excluded[Math.min(a, b)].push(Math.max(a, b));
  }

  /** The candidates that the item does not exclude. */
  private fitting(item: number, candidates: BitSet): BitSet {
    const fitting = candidates.slice();
    for (const other of this.excluded[item]) remove(fitting, other);
    this.propagator.steps += 50 + this.excluded[item].length;
    return fitting;
  }

  /** Up to so many of those whose least item is the one given. */
  private startingWith(first: number, most: number): Combination[] {
    const { coverage, propagator } = this;
    const rows = coverage.rowsWith(first);
    const candidates = this.fitting(first, coverage.items);
    propagator.report();
    if (coverage.t === 1) return rows.some((bits) => bits !== 0) ? [] : [[first]];
    if (coverage.t === 2) return this.completions([first], rows, candidates, most);
    const found: Combination[] = [];
    const seconds = this.random.shuffle(membersOf(candidates).filter((second) => second > first));
    for (let i = 0; i < seconds.length && found.length < most; i++) {
      const share = Math.ceil((4 * (most - found.length)) / (seconds.length - i + 3));
      const thirds = this.fitting(seconds[i], candidates);
      found.push(...this.completions([first, seconds[i]], coverage.rowsWith(seconds[i], rows), thirds, share));
      propagator.report();
    }
    return found;
  }

  /** Up to so many combinations of the prefix, which the rows hold, with one later candidate. */
  private completions(prefix: Combination, rows: BitSet, candidates: BitSet, most: number): Combination[] {
    const { coverage, propagator } = this;
    const { length, values } = propagator;
    const rare = coverage.rareAmong(rows, candidates, prefix[prefix.length - 1] + 1, 0);
    const found: Combination[] = [];
    let isPossible = prefix.length === 1 ? true : undefined;
    const offset = this.random.below(rare.length);
    for (let i = 0; i < rare.length && found.length < most; i++) {
      const word = (i + offset) % rare.length;
      for (let bits = rare[word]; bits !== 0 && found.length < most; bits &= bits - 1) {
        const item = 32 * word + lowestBit(bits);
        propagator.steps += 4;
        if (coverage.holder(item, rows) !== NO_ROW) continue;
        isPossible ??= prefix.every((one) => one <= TRUE || propagator.assume(one));
        const combination = [...prefix, item];
        if (!isPossible || (item > TRUE && values[not(item)])) continue;
        if (prefix.length === 1 || !this.impossible.has(coverage.keyOf(combination))) found.push(combination);
      }
    }
    propagator.backtrack(length);
    return found;
  }
}
