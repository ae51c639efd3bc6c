/**
 * A whole constraint says "the guard implies this sum, or this table", and is propagated as such. Like a clause it is
 * monotone: only a literal that becomes false can break it. It keeps no state that backtracking would have to restore.
 */
import type { Trail } from "./trail.js";

/** The values that mending works on: those of the trail, and elsewhere those of the kept solution. */
export interface Overlay {
  /** The kept solution, by literal. */
  readonly values: Uint8Array;
  /** It grows whenever the kept solution changes. */
  readonly epoch: number;
  holds(literal: number): boolean;
}

export const SATISFIED = -1;
export const NO_CANDIDATE = -2;

/** A clause or domain with more literals is too long to be scanned for each of them. */
export const LONG = 64;

export abstract class Whole {
  /** The reason that it gives for what it implies. */
  reason = 0;
  /** A literal that becomes false takes its cost from this. While it is not negative, there is nothing to propagate. */
  margin = -1;
  queued = false;
  /** The last time that a walk over many literals came by, so that it is looked at once. */
  visitedAt = 0;
  /** How often conflict analysis has needed it. */
  explanations = 0;
  /** The literals whose falsity can break it, but for the guard's negation, and the cost of each. */
  abstract readonly literals: ArrayLike<number>;
  abstract readonly costs: ArrayLike<number>;

  constructor(
    protected readonly trail: Trail,
    readonly guard: number,
  ) {}

  /** Whether the trail leaves a way to satisfy it. If so, and the guard holds, it assigns what follows. */
  abstract propagate(): boolean;

  /** Adds false literals, from before that position, which with the guard imply the literal, or else a conflict. */
  abstract explain(implied: number | undefined, position: number, clause: number[]): void;

  /** A literal without a value that brings the overlay closer to satisfying it, SATISFIED or NO_CANDIDATE. */
  abstract candidate(overlay: Overlay): number;

  /**
   * The same, where the overlay is the kept solution with these flips, in a time that does not grow with the domains.
   * It may miss a candidate, and even that it is satisfied.
   */
  abstract candidateAfter(flips: readonly number[], overlay: Overlay): number;
}
