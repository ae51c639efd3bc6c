/**
 * The kept solution, and witnesses: other solutions, each stored as the literals to flip in the kept one. A witness
 * stays good until the trail contradicts it, or a constraint on one of its variables is added or loses a true literal.
 */
import { SIZE } from "./clauses.js";
import type { Propagator } from "./propagator.js";
import { grown } from "./trail.js";
import type { Overlay, Whole } from "./whole.js";

interface Witness {
  readonly flips: readonly number[];
  /** The epoch in which it was last seen to be good, or SPOILED. */
  checkedAt: number;
}

const SPOILED = -1;

export class Solution implements Overlay {
  /** By literal. It satisfies all constraints but the suspects, and the trail up to `agreed`. */
  values = new Uint8Array(64);
  suspects: (readonly number[] | Whole)[] = [];
  agreed = 0;
  /** By literal: 1 if it will be asked about. */
  asked = new Uint8Array(64);
  /** By variable. */
  private readonly witnesses: (Witness | undefined)[] = [];
  private readonly disturbedAt: number[] = [];
  epoch = 0;

  constructor(private readonly propagator: Propagator) {}

  get isCurrent(): boolean {
    return this.agreed === this.propagator.trail.length && this.suspects.length === 0;
  }

  addVariable(value: boolean): void {
    const literal = 2 * (this.witnesses.push(undefined) - 1);
    this.disturbedAt.push(0);
    if (literal >= this.values.length) {
      this.values = grown(this.values, 2 * literal);
      this.asked = grown(this.asked, 2 * literal);
    }
    this.values[value ? literal : literal ^ 1] = 1;
  }

  /** Notes that a constraint on these literals has been added or has become weaker. */
  disturb(literals: ArrayLike<number>, from = 0, to = literals.length): void {
    const epoch = ++this.epoch;
    for (let i = from; i < to; i++) this.disturbedAt[literals[i] >> 1] = epoch;
  }

  holds(literal: number): boolean {
    const { assigned } = this.propagator.trail;
    return assigned[literal] === 1 || (this.values[literal] === 1 && assigned[literal ^ 1] === 0);
  }

  /** Whether a solution with it would likely answer an open question. A full check would see the guesses on the trail. */
  isWanted(literal: number): boolean {
    if (this.asked[literal] === 0 || this.values[literal] === 1) return false;
    const witness = this.witnesses[literal >> 1];
    return !witness || witness.checkedAt < this.disturbedAt[literal >> 1];
  }

  /** Whether a known solution has the literal. The kept one must be current. */
  shows(literal: number): boolean {
    return this.values[literal] === 1 || this.isGood(this.witnesses[literal >> 1]);
  }

  /** The flips that last made the literal true, good or not. */
  lastWitness(literal: number): readonly number[] | undefined {
    return this.witnesses[literal >> 1]?.flips;
  }

  addWitness(flips: readonly number[]): void {
    const witness = { flips, checkedAt: this.epoch };
    for (const literal of flips) if (!this.isGood(this.witnesses[literal >> 1])) this.witnesses[literal >> 1] = witness;
  }

  /** Takes in flips that make it current. */
  move(flips: readonly number[]): void {
    const { trail, clauses, memberships } = this.propagator;
    this.epoch++;
    if (this.suspects.length > 0) this.suspects = [];
    this.agreed = trail.length;
    if (flips.length === 0) return;
    const weakened = new Set<number | Whole>();
    this.disturb(flips);
    for (const literal of flips) {
      this.values[literal] = 1;
      this.values[literal ^ 1] = 0;
      this.disturb(clauses.partners[literal ^ 1] ?? []);
      for (const place of clauses.occurrences[literal ^ 1] ?? []) weakened.add(place);
      for (const { whole } of memberships[literal ^ 1] ?? []) weakened.add(whole);
    }
    for (const constraint of weakened) {
      if (typeof constraint !== "number") this.disturbWhole(constraint);
      else this.disturb(clauses.store, constraint, constraint + clauses.store[constraint + SIZE]);
    }
  }

  disturbWhole({ guard, literals }: Whole): void {
    this.disturb([guard]);
    this.disturb(literals);
  }

  private isGood(witness: Witness | undefined): boolean {
    if (!witness || witness.checkedAt === SPOILED) return false;
    const { flips, checkedAt } = witness;
    if (checkedAt === this.epoch) return true;
    const { assigned } = this.propagator.trail;
    witness.checkedAt = SPOILED;
    for (let i = 0; i < flips.length; i++)
      if (assigned[flips[i] ^ 1] || this.disturbedAt[flips[i] >> 1] > checkedAt) return false;
    witness.checkedAt = this.epoch;
    return true;
  }
}
