/**
 * Mending chooses decisions that lead to a solution near the kept one. The trail overrides the kept solution; each
 * constraint that this breaks is mended by one more literal, and when none is broken the two together are a solution.
 * So the work depends on the size of the change, not on that of the problem. Domains' exclusions and clauses of two
 * literals need no look, as propagation satisfies them.
 */
import { SIZE } from "./clauses.js";
import type { Propagator } from "./propagator.js";
import type { Solution } from "./solution.js";
import { NO_CANDIDATE, SATISFIED, type Whole } from "./whole.js";

/** What a value of a domain counts as when literals are compared by the clauses that rely on their opposite. */
const DOMAIN_RELIANCE = 2;

export class Mender {
  /** After NO_CANDIDATE: the false literals of what cannot be mended. */
  conflict: number[] = [];
  /** The suspects, and then the trail, have been looked at up to here. */
  progress = 0;
  private nextClause = 0;
  private visit = 0;
  /** By literal: 1 if it is to be tried first. */
  private hinted = new Uint8Array(0);
  private hints: readonly number[] = [];
  private steers = false;

  constructor(
    private readonly propagator: Propagator,
    private readonly solution: Solution,
  ) {}

  /** Hints that are a solution lead to one without a conflict. With `steers` it favours wanted literals. */
  start(hints: readonly number[], steers: boolean): void {
    const { values, agreed } = this.solution;
    for (let i = 0; i < this.hints.length; i++) this.hinted[this.hints[i]] = 0;
    if (this.hinted.length < values.length) this.hinted = new Uint8Array(values.length);
    for (let i = 0; i < hints.length; i++) this.hinted[hints[i]] = 1;
    this.hints = hints;
    this.steers = steers;
    this.resume(this.solution.suspects.length > 0 ? -this.solution.suspects.length : agreed);
  }

  /** After backtracking, with the progress that it had made at that level. */
  resume(progress: number): void {
    this.progress = progress;
    this.nextClause = 0;
  }

  /** The literal to decide next, SATISFIED or NO_CANDIDATE. */
  next(): number {
    const { trail, clauses, memberships } = this.propagator;
    const { values, suspects, agreed } = this.solution;
    const { store, occurrences } = clauses;
    this.visit++;
    while (this.progress < 0) {
      const suspect = suspects[suspects.length + this.progress];
      const literal = "guard" in suspect ? this.mendWhole(suspect) : this.mendClause(suspect, 0, suspect.length);
      if (literal !== SATISFIED) return literal;
      if (++this.progress === 0) this.progress = agreed;
    }
    for (; this.progress < trail.length; this.progress++) {
      const lost = trail.literals[this.progress] ^ 1;
      if (values[lost] === 0) continue;
      const wholes = memberships[lost];
      if (wholes)
        for (let i = 0; i < wholes.length; i++) {
          const literal = this.mendWhole(wholes[i].whole);
          if (literal !== SATISFIED) return literal;
        }
      const places = occurrences[lost];
      while (places && this.nextClause < places.length) {
        const place = places[this.nextClause];
        const literal = this.mendClause(store, place, place + store[place + SIZE]);
        if (literal !== SATISFIED) return literal;
        this.nextClause++;
      }
      this.nextClause = 0;
    }
    return SATISFIED;
  }

  /** One that agrees with the hints, else a wanted one, else the one whose opposite the fewest clauses rely on, else the oldest. */
  mendClause(literals: ArrayLike<number>, from: number, to: number): number {
    const { solution, propagator } = this;
    const { assigned } = propagator.trail;
    const { values } = solution;
    for (let at = from; at < to; at++) {
      const literal = literals[at];
      if (assigned[literal] || (values[literal] && !assigned[literal ^ 1])) return SATISFIED;
    }
    const { partners, occurrences } = propagator.clauses;
    let best = NO_CANDIDATE;
    let least = Infinity;
    for (let at = from; at < to; at++) {
      const literal = literals[at];
      if (assigned[literal ^ 1]) continue;
      if (this.hinted[literal]) return literal;
      let cost = propagator.domains[literal]
        ? DOMAIN_RELIANCE
        : (partners[literal ^ 1]?.length ?? 0) + (occurrences[literal ^ 1]?.length ?? 0);
      if (this.steers && solution.isWanted(literal)) cost -= 1 << 24;
      if (this.hinted[literal ^ 1]) cost += 1 << 25;
      if (cost < least || (cost === least && literal < best)) {
        best = literal;
        least = cost;
      }
    }
    if (best === NO_CANDIDATE) this.conflict = Array.from({ length: to - from }, (_, i) => literals[from + i]);
    return best;
  }

  private mendWhole(whole: Whole): number {
    const { solution, hinted } = this;
    const { assigned } = this.propagator.trail;
    const { guard, literals } = whole;
    if (whole.visitedAt === this.visit || !solution.holds(guard)) return SATISFIED;
    whole.visitedAt = this.visit;
    const candidate = whole.candidate(solution);
    if (candidate === SATISFIED) return SATISFIED;
    if (!assigned[guard] && (!hinted[guard] || candidate === NO_CANDIDATE)) return guard ^ 1;
    if (candidate === NO_CANDIDATE) this.conflict = this.propagator.conflictOf(whole);
    else if (this.hints.length > 0 && !hinted[candidate])
      for (let i = 0; i < literals.length; i++) {
        const literal = literals[i];
        if (hinted[literal] && !assigned[literal ^ 1] && !solution.holds(literal)) return literal;
      }
    return candidate;
  }
}
