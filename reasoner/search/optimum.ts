/**
 * The least value of a sum. After a greedy start, two methods take ever longer turns: cores bring the lower bound up, and
 * solutions bring the upper bound down, by steps that grow while they succeed.
 */
import { not, possibleCases, rangeOf, type Addend, type Literal } from "./circuit.js";
import { gcd } from "./combination.js";
import { Relaxation } from "./relaxation.js";
import type { Search } from "./search.js";

interface Progress {
  /** Sees each solution first. If it says no, it has required something that excludes that solution. */
  accept?(): boolean;
  /** Called for each better solution, while that is current. */
  onSolution?(value: bigint): void;
  /** Called when it is proved that no value is lower. */
  onBound?(lower: bigint): void;
}

/** Enough for the search to get as far as adding up linear gates. */
const FIRST_ALLOWANCE = 1000;
/** For each addend. */
const GREEDY_WORK = 1;
/** After a turn of this much work, the SAT solver may have the last word. */
const LAST_ALLOWANCE = 500_000;

/** The least value under the assumptions, with such a solution current; nothing if there is no solution. */
export function minimize(search: Search, addends: readonly Addend[], progress: Progress = {}): bigint | undefined {
  return new Minimization(search, addends.map(possibleCases), progress).run();
}

/** Of an addend whose cases are in order of weight. */
const spanOf = (addend: Addend): bigint => addend[addend.length - 1].weight - addend[0].weight;

/** Whether each step within an addend outweighs all later addends together, as with the bits of a number. */
function isLexicographic(sorted: readonly Addend[]): boolean {
  let later = 0n;
  for (const addend of sorted.toReversed()) {
    if (addend.some(({ weight }, i) => i > 0 && weight - addend[i - 1].weight <= later)) return false;
    later += spanOf(addend);
  }
  return true;
}

class Minimization {
  private readonly least: bigint;
  /** All values are the least plus a multiple of this. */
  private readonly unit: bigint;
  private readonly relaxation: Relaxation;
  private lower: bigint;
  private best: bigint | undefined;
  /** The cases that hold in the best solution. */
  private bestCases: Literal[] = [];

  constructor(
    private readonly search: Search,
    private readonly addends: readonly Addend[],
    private readonly progress: Progress,
  ) {
    const soft = addends.flatMap((addend) => {
      const { low } = rangeOf([addend]);
      return addend.map(({ literal, weight }) => ({ literal: not(literal), weight: weight - low }));
    });
    this.lower = this.least = rangeOf(addends).low;
    this.unit = soft.reduce((unit, { weight }) => gcd(unit, weight), 0n);
    this.relaxation = new Relaxation(search, soft);
  }

  run(): bigint | undefined {
    const { search } = this;
    if (!this.improve([])) return undefined;
    this.progress.onBound?.(this.lower);
    try {
      if (this.isOpen)
        search.effort.attempt(FIRST_ALLOWANCE + GREEDY_WORK * this.addends.length, () => this.beGreedy());
      for (let allowance = FIRST_ALLOWANCE; this.isOpen; allowance *= 2) {
        this.ascend(allowance);
        this.descend(allowance);
        if (this.isOpen && allowance > LAST_ALLOWANCE) this.probe(this.best! - this.unit);
      }
    } finally {
      search.forget(this.relaxation.gates);
    }
    search.assuming(this.bestCases, () => this.solveAccepted());
    return this.best;
  }

  private get isOpen(): boolean {
    return this.lower < this.best!;
  }

  /** Gives each addend in turn, the widest first, the lightest case that those before it allow. */
  private beGreedy(): void {
    const { search } = this;
    const sorted = this.addends.map((addend) => addend.toSorted((a, b) => Number(a.weight - b.weight)));
    sorted.sort((a, b) => Number(spanOf(b) - spanOf(a)));
    search.assuming([], () => {
      for (const addend of sorted) addend.some(({ literal }) => search.prefer(literal));
      if (this.improve([]) && isLexicographic(sorted)) this.raise(this.best!);
    });
  }

  /** Ends when the allowance is spent. The smallest step may take as much again. */
  private descend(allowance: number): void {
    const { unit } = this;
    const { effort } = this.search;
    const end = effort.work + allowance;
    for (let step = this.best! - this.lower; this.isOpen && effort.work < end;) {
      const half = ((this.best! - this.lower + unit) / unit / 2n) * unit;
      if (step > half) step = half;
      const bound = this.best! - step;
      const found = effort.attempt(step > unit ? Math.max(allowance / 8, FIRST_ALLOWANCE) : allowance, () =>
        this.probe(bound),
      );
      if (found === undefined && step === unit) return;
      step = found === undefined ? (step / unit / 8n || 1n) * unit : 2n * step;
    }
  }

  private probe(bound: bigint): boolean {
    const gate = this.search.circuit.atMost(this.addends, bound);
    try {
      const found = this.improve([gate]);
      if (!found) this.raise(bound + this.unit);
      return found;
    } finally {
      this.search.forget([gate]);
    }
  }

  private ascend(allowance: number): void {
    const { relaxation } = this;
    try {
      this.search.effort.attempt(allowance, () => {
        while (relaxation.settle(() => this.improve([])) && !this.improve(relaxation.assumptions));
      });
    } finally {
      this.raise(this.least + relaxation.cost);
    }
  }

  private raise(lower: bigint): void {
    if (lower <= this.lower) return;
    this.lower = lower;
    this.progress.onBound?.(lower);
  }

  /** Whether the literals allow a solution, which it takes if it is better. */
  private improve(literals: readonly Literal[]): boolean {
    const { search } = this;
    return search.assuming(literals, () => {
      if (!this.solveAccepted()) return false;
      const cases = this.addends.flatMap((addend) => addend.find(({ literal }) => search.holds(literal)) ?? []);
      const value = cases.reduce((sum, { weight }) => sum + weight, 0n);
      if (this.best === undefined || value < this.best) {
        this.best = value;
        this.bestCases = cases.map(({ literal }) => literal);
        this.progress.onSolution?.(value);
      }
      return true;
    });
  }

  private solveAccepted(): boolean {
    while (this.search.solve()) if (this.progress.accept?.() ?? true) return true;
    return false;
  }
}
