/**
 * Finds a solution near a known one. The trail overrides the known solution; each clause that this breaks is mended by
 * flipping one more literal. The work depends on the size of the change, not on the size of the problem.
 */
import type { Propagator } from "./propagator.js";

/** `unknown` means that it gave up; `unsatisfiable` is a proof, since every way to mend was tried. */
export type Outcome = "satisfiable" | "unsatisfiable" | "unknown";

interface Branch {
  readonly literal: number;
  readonly trailLength: number;
  readonly nextOnTrail: number;
  readonly nextSuspect: number;
}

interface Mending {
  /** By literal: 1 if it is true in the known solution. */
  readonly solution: Uint8Array;
  /** The trail before this position agrees with the solution. */
  readonly from: number;
  /** Clauses that the known solution may break by itself. */
  readonly suspects: readonly (readonly number[])[];
  /** By literal: 1 if it is to be tried first. */
  readonly preferred: Uint8Array;
  readonly mostConflicts: number;
}

const SATISFIED = -1;
const NO_CANDIDATE = -2;

/** The literal to flip in a broken clause: a preferred one, else the one whose opposite the fewest clauses rely on. */
function candidate(clause: readonly number[], propagator: Propagator, { solution, preferred }: Mending): number {
  const { assigned, partners, occurrences } = propagator;
  for (let i = 0; i < clause.length; i++) {
    const literal = clause[i];
    if (assigned[literal] || (solution[literal] && !assigned[literal ^ 1])) return SATISFIED;
  }
  let best = NO_CANDIDATE;
  let least = Infinity;
  for (const literal of clause) {
    if (assigned[literal ^ 1]) continue;
    if (preferred[literal]) return literal;
    const reliant = (partners[literal ^ 1]?.length ?? 0) + (occurrences[literal ^ 1]?.length ?? 0);
    if (reliant < least) {
      best = literal;
      least = reliant;
    }
  }
  return best;
}

/** On success the trail holds the changes. Two-literal clauses need no look, as propagation has satisfied them. */
export function mend(propagator: Propagator, mending: Mending): Outcome {
  const { trail, occurrences } = propagator;
  const { solution, suspects } = mending;
  const branches: Branch[] = [];
  let nextOnTrail = mending.from;
  let nextSuspect = 0;
  let nextClause = 0;
  let conflicts = 0;
  for (let consistent = propagator.propagate(); ;) {
    while (!consistent) {
      const branch = branches.pop();
      if (!branch) return "unsatisfiable";
      if (++conflicts > mending.mostConflicts) return "unknown";
      propagator.backtrack(branch.trailLength);
      ({ nextOnTrail, nextSuspect } = branch);
      nextClause = 0;
      consistent = propagator.assign(branch.literal ^ 1) && propagator.propagate();
    }
    let literal = SATISFIED;
    while (literal === SATISFIED && nextOnTrail < trail.length) {
      const flipped = trail[nextOnTrail];
      const clauses = solution[flipped] ? undefined : occurrences[flipped ^ 1];
      if (clauses && nextClause < clauses.length) literal = candidate(clauses[nextClause++], propagator, mending);
      else {
        nextOnTrail++;
        nextClause = 0;
      }
    }
    while (literal === SATISFIED && nextSuspect < suspects.length) {
      literal = candidate(suspects[nextSuspect], propagator, mending);
      if (literal === SATISFIED) nextSuspect++;
    }
    if (literal === SATISFIED) return "satisfiable";
    if (literal !== NO_CANDIDATE) branches.push({ literal, trailLength: trail.length, nextOnTrail, nextSuspect });
    consistent = literal !== NO_CANDIDATE && propagator.assign(literal) && propagator.propagate();
  }
}
