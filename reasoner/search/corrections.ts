/**
 * A correction is a set of soft literals to give up so that the others can hold. The next one is the best assignment
 * that gives up no superset of an earlier one, found by one objective after the other.
 */
import { not, type Literal } from "./circuit.js";
import { Relaxation } from "./relaxation.js";
import type { Search } from "./search.js";

export interface Soft {
  readonly literal: Literal;
  readonly tier: number;
}

/**
 * The minimal corrections under the search's assumptions, as positions. They come by size, then with the fewest members
 * of the highest tier, of the next and so on, then in the order of their positions. At each yield the other soft
 * literals are pushed and solved. `accept` sees that solution first; if it says no, it has required what excludes it.
 */
export function* corrections(
  search: Search,
  soft: readonly Soft[],
  accept: () => boolean = () => true,
): Generator<number[]> {
  const { depth, circuit } = search;
  const bySize = new Relaxation(
    search,
    soft.map(({ literal }) => ({ literal, weight: 1n })),
  );
  const noSupersets: Literal[] = [];
  try {
    for (; ; search.popTo(depth)) {
      search.push([...noSupersets]);
      if (!bySize.settle()) return;
      const correction = bestOfSize(search, soft, bySize.assumptions);
      const given = new Set(correction);
      search.popTo(depth);
      search.push(soft.filter((_, position) => !given.has(position)).map(({ literal }) => literal));
      let accepted = false;
      while (!accepted && search.solve()) accepted = accept();
      if (!accepted) continue;
      noSupersets.push(circuit.any(correction.map((position) => soft[position].literal)));
      yield correction;
    }
  } finally {
    search.popTo(depth);
    search.forget(bySize.gates);
  }
}

/** The first of the corrections that the literals allow, which are all of one size. */
function bestOfSize(search: Search, soft: readonly Soft[], ofSize: readonly Literal[]): number[] {
  const kept = new Set(ofSize);
  const suspects = soft.flatMap(({ literal, tier }, position) =>
    kept.has(literal) ? [] : { literal, tier, position },
  );
  const tiers = [...new Set(suspects.map(({ tier }) => tier))].sort((a, b) => b - a);
  // The count in the lowest tier follows from the others.
  const byTier = tiers.slice(0, -1).map((tier) => {
    const members = suspects.filter((suspect) => suspect.tier === tier);
    return new Relaxation(
      search,
      members.map(({ literal }) => ({ literal, weight: 1n })),
    );
  });
  try {
    return search.assuming(ofSize, () => {
      for (const relaxation of byTier) {
        relaxation.settle();
        search.push(relaxation.assumptions);
      }
      return suspects.filter(({ literal }) => search.prefer(not(literal))).map(({ position }) => position);
    });
  } finally {
    for (const { gates } of byTier) search.forget(gates);
  }
}
