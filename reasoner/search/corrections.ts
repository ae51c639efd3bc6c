/**
 * A correction is a set of soft literals to give up so that the others can hold. The next one is the best assignment
 * that gives up no superset of an earlier one, found by one objective after the other.
 */
import { not, weighted, type Literal } from "./circuit.js";
import { minimize } from "./optimum.js";
import { Relaxation } from "./relaxation.js";
import type { Search } from "./search.js";

const FIRST_ALLOWANCE = 2000;
/** After a turn of this much work, the SAT solver may have the last word. */
const LAST_ALLOWANCE = 1_000_000;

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
  const bySize = new Fewest(search, soft);
  const noSupersets: Literal[] = [];
  try {
    for (; ; search.popTo(depth)) {
      search.push([...noSupersets]);
      const ofSize = bySize.find();
      if (!ofSize) return;
      const correction = bestOfSize(search, soft, ofSize);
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
    bySize.forget();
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
  const byTier = tiers.slice(0, -1).map(
    (tier) =>
      new Fewest(
        search,
        suspects.filter((suspect) => suspect.tier === tier),
      ),
  );
  try {
    return search.assuming(ofSize, () => {
      for (const fewest of byTier) search.push(fewest.find()!);
      return suspects.filter(({ literal }) => search.prefer(not(literal))).map(({ position }) => position);
    });
  } finally {
    for (const fewest of byTier) fewest.forget();
  }
}

/**
 * The fewest of some soft literals that must be false. Cores find that number where conflicts are small, however many.
 * Where one budget forces many changes, a bound on the count does. So the two take turns.
 */
class Fewest {
  private readonly relaxation: Relaxation;
  private readonly bounds: Literal[] = [];

  constructor(
    private readonly search: Search,
    private readonly soft: readonly Soft[],
  ) {
    this.relaxation = new Relaxation(
      search,
      soft.map(({ literal }) => ({ literal, weight: 1n })),
    );
  }

  /** Literals that hold in exactly the solutions with the fewest, or nothing if there is no solution. */
  find(): readonly Literal[] | undefined {
    const { search, relaxation, soft } = this;
    if (!search.solve()) return undefined;
    for (let allowance = FIRST_ALLOWANCE + soft.length; ; allowance *= 2) {
      if (search.effort.attempt(allowance > LAST_ALLOWANCE ? Infinity : allowance, () => relaxation.settle()))
        return relaxation.assumptions;
      const count = soft.map(({ literal }) => weighted(not(literal), 1n));
      const fewest = search.effort.attempt(allowance, () => minimize(search, count));
      if (fewest === undefined) continue;
      this.bounds.push(search.circuit.atMost(count, fewest));
      return this.bounds.slice(-1);
    }
  }

  forget(): void {
    this.search.forget([...this.relaxation.gates, ...this.bounds]);
  }
}
