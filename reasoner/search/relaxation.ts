/**
 * Finds the least total weight of soft literals that must be false, from below, by cores (the OLL method). A core costs
 * its least weight. Its members give up that much, and "at most one of them is false" becomes a soft literal in their
 * place; when that is in a core, "at most two" follows. Independent conflicts never meet in one count.
 */
import { not, TRUE, weighted, type Addend, type Literal } from "./circuit.js";
import type { Search } from "./search.js";

/** "At most so many of a core's members are false." */
interface Count {
  readonly addends: readonly Addend[];
  readonly most: bigint;
  readonly weight: bigint;
}

/** The work that may go into showing that a core does not need one of its members. */
const SHRINKING_WORK = 100;
const LARGEST_SHRUNK = 100;
const CORES_PER_SWEEP = 16;
const WINDOW = 128;
const WORK_PER_LITERAL = 1 / 256;

export class Relaxation {
  /** No solution costs less. */
  cost = 0n;
  /** The counts that it has made, for the search to forget. */
  readonly gates: Literal[] = [];
  private readonly weights = new Map<Literal, bigint>();
  /** The counts that have not been in a core yet. */
  private readonly counts = new Map<Literal, Count>();
  /** Counts wait until the other soft literals have a solution, which keeps the cores small and disjoint. */
  private readonly waiting: Count[] = [];
  /** Lighter literals are left out for now. */
  private stratum = 0n;

  constructor(
    private readonly search: Search,
    soft: readonly { readonly literal: Literal; readonly weight: bigint }[],
  ) {
    for (const { literal, weight } of soft) this.add(literal, weight);
    for (const weight of this.weights.values()) if (weight > this.stratum) this.stratum = weight;
  }

  /** Once settled, these hold in exactly the solutions of the least cost. */
  get assumptions(): Literal[] {
    return [...this.weights.keys()];
  }

  /**
   * Raises the cost until a solution has it, which is then current; false if there is no solution. It may be called
   * again after an interruption, or with the search's assumptions made stronger. Heavy literals are taken first, and
   * `onSolution` is called with each solution of those taken so far.
   */
  settle(onSolution?: () => void): boolean {
    for (let cores = 0; ;) {
      const taken = this.assumptions.filter((literal) => this.weights.get(literal)! >= this.stratum);
      this.search.effort.spend(this.weights.size * WORK_PER_LITERAL);
      const core = this.search.core(taken);
      if (core) {
        if (!this.relax(core)) return false;
        if (++cores % CORES_PER_SWEEP === 0 && taken.length > 2 * WINDOW && !this.sweep(taken)) return false;
        continue;
      }
      if (this.waiting.length === 0 && taken.length === this.weights.size) return true;
      onSolution?.();
      if (this.waiting.length === 0) this.stratum /= 2n;
      for (const count of this.waiting.splice(0)) this.addCount(count);
    }
  }

  /** Takes the cores among neighbours, each at the price of a few assumptions rather than of all. */
  private sweep(literals: readonly Literal[]): boolean {
    for (let start = 0; start < literals.length;) {
      const core = this.search.core(
        literals.slice(start, start + WINDOW).filter((literal) => this.weights.has(literal)),
      );
      if (!core) start += WINDOW;
      else if (!this.relax(core)) return false;
    }
    return true;
  }

  private add(literal: Literal, weight: bigint): void {
    const sum = (this.weights.get(literal) ?? 0n) + weight;
    if (sum === 0n || literal === TRUE) this.weights.delete(literal);
    else this.weights.set(literal, sum);
  }

  private addCount(count: Count): void {
    const gate = this.search.circuit.atMost(count.addends, count.most);
    if (gate === TRUE) return;
    this.gates.push(gate);
    this.counts.set(gate, count);
    this.add(gate, count.weight);
  }

  /** False if the core turns out to be empty. */
  private relax(found: Literal[]): boolean {
    const core = this.shrunk(found);
    if (core.length === 0) return false;
    const weight = core.map((literal) => this.weights.get(literal)!).reduce((a, b) => (a < b ? a : b));
    this.cost += weight;
    for (const literal of core) {
      this.add(literal, -weight);
      const count = this.counts.get(literal);
      if (count) this.waiting.push({ ...count, most: count.most + 1n });
      this.counts.delete(literal);
    }
    if (core.length > 1)
      this.waiting.push({ addends: core.map((literal) => weighted(not(literal), 1n)), most: 1n, weight });
    return true;
  }

  private shrunk(core: Literal[]): Literal[] {
    const { search } = this;
    let members = core;
    if (core.length > 1 && core.length <= LARGEST_SHRUNK)
      for (const member of core) {
        const others = members.filter((other) => other !== member);
        if (others.length < members.length)
          members = search.effort.attempt(SHRINKING_WORK, () => search.core(others)) ?? members;
      }
    return members;
  }
}
