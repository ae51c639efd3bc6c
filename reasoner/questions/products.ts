/** Finds whole products: one that is near the present values, as few decisions as lead to it, and its values. */
import type { Unknown } from "../../src/api/questions.js";
import { findingsOf } from "../conflicts/findings.js";
import { applyEdits, editsFor, revertEdits } from "../resolution/decisions.js";
import type { Resolution } from "../resolution/resolution.js";
import { not, type Literal } from "../search/circuit.js";
import { corrections, type Soft } from "../search/corrections.js";
import { winnerOf } from "../space/resolving/learning.js";
import type { Place } from "../space/terms/places.js";
import type { Cell } from "../state/cell.js";
import { toPlain } from "../state/plain-values.js";
import { Confirmation, type Check } from "./confirmation.js";
import type { Inquiry } from "./inquiry.js";
import { chooseNear, solved, type Solved } from "./solution.js";
import { trying, type Proposal } from "./trial.js";

/** After this much work, values are kept one by one: none is changed needlessly, though fewer changes might do. */
const SMALLEST_CORRECTION = 100_000;

/** A default is less deliberate than an assignment, and that than a decision. Overriding a computed value comes last. */
export function tierOf(place: Place): number {
  if (place.decision !== undefined) return 2;
  if (place.usage.computed || place.usage.equated === true) return 3;
  return winnerOf(place)?.kind === "default" ? 0 : 1;
}

export const softOf = (place: Place, { space }: Inquiry): Soft => ({
  literal: space.circuit.or(not(place.there), place.keeps!),
  tier: tierOf(place),
});

/** Pushes assumptions that keep as many defaults and assignments as can be, and give every other choice its nearest value. */
export function steerNear(inquiry: Inquiry, places: readonly Place[]): void {
  const { search, space } = inquiry;
  const soft = places
    .filter(({ keeps, cell, invented }) => keeps !== undefined && (invented || cell.decision === undefined))
    .map((place) => softOf(place, inquiry));
  const dropped = inquiry.effort.attempt(SMALLEST_CORRECTION, () => {
    const [first] = corrections(search, soft);
    return new Set(first);
  });
  if (dropped) search.push(soft.flatMap(({ literal }, i) => (dropped.has(i) ? [] : literal)));
  else for (const { literal } of soft.toSorted((a, b) => b.tier - a.tier)) search.prefer(literal);
  for (const part of space.parts) if (part.loose.length > 0) search.prefer(inquiry.certain(part));
  search.solve();
  for (const place of places) chooseNear(place, search);
}

/** Drops the decisions that the resolver would derive from the others. Nothing if the proposal is no product after all. */
export function leanest(
  { proposal, derivable }: Solved,
  resolution: Resolution,
  confirm: boolean,
): Proposal | undefined {
  if (derivable.length === 0 && !confirm) return proposal;
  const lean = new Map(proposal);
  return trying(proposal, resolution, () => {
    if (confirm && findingsOf(resolution).length > 0) return undefined;
    const lookOf = (cell: Cell): string | undefined => JSON.stringify(toPlain(cell.root, resolution.settle()));
    const made = derivable.toReversed().flatMap((cell) => {
      if (cell.decisionsInside > 0 && [...lean.keys()].some((other) => other !== cell && other.isWithin(cell)))
        return [];
      // The log must start from the values with the decision, not from those of the last trial.
      resolution.settle();
      const log = resolution.startLog();
      const edits = applyEdits(editsFor(cell, undefined, resolution), resolution);
      const isValid = findingsOf(resolution).length === 0;
      resolution.stopLog(log);
      const roots = [...new Set([...log.cells].map(({ root }) => root))];
      const without = roots.map(lookOf);
      revertEdits(edits, resolution);
      if (!isValid || roots.some((root, i) => lookOf(root) !== without[i])) return [];
      lean.delete(cell);
      return applyEdits(edits, resolution);
    });
    revertEdits(made, resolution);
    return lean;
  });
}

/** What is left to say when the resolver refutes a solution that should have been a product. */
export const UNCONFIRMED: Unknown = {
  outcome: "unknown",
  because: [],
  reason: "the resolver did not confirm the product that the search found",
};

type Found =
  | { readonly outcome: "found"; readonly proposal: Proposal }
  | { readonly outcome: "none"; readonly confirmation: Confirmation }
  | Unknown;

/** The product that makes the literals true and is nearest to the present values. */
export function nearestProduct(inquiry: Inquiry, literals: readonly Literal[] = [], check?: Check): Found {
  const { search, space } = inquiry;
  const confirmation = new Confirmation(inquiry, space.parts, { check });
  if (inquiry.isVoid) return { outcome: "none", confirmation };
  const places = inquiry.choicesIn();
  const found = confirmation.within(literals, () =>
    confirmation.find(
      () => solved(places, search),
      () => steerNear(inquiry, places),
    ),
  );
  if (!found) {
    const verdict = confirmation.none(literals);
    return verdict === "no" ? { outcome: "none", confirmation } : verdict;
  }
  const proposal = leanest(found, space.resolution, true);
  return proposal && (!check || trying(proposal, space.resolution, check.passes))
    ? { outcome: "found", proposal }
    : UNCONFIRMED;
}
