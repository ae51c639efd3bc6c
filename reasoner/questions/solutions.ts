/** Lists the products of a model one by one. */
import { baseOf } from "../../model/types.js";
import type { QuestionOptions, Unknown } from "../../src/api/questions.js";
import { FALSE, not, type Literal } from "../search/circuit.js";
import { distinguishing, facetsOf, orderedMembers, type Facet } from "../space/facets.js";
import type { Part } from "../space/parts.js";
import { isDecidable } from "../space/resolving/roles.js";
import { StandIn } from "../space/terms/places.js";
import { UNKNOWN } from "../space/terms/terms.js";
import { Confirmation } from "./confirmation.js";
import type { Inquiry } from "./inquiry.js";
import { leanest } from "./products.js";
import type { Framing, Reasoner } from "./reasoner.js";
import { solved, type Solved } from "./solution.js";
import { type Proposal } from "./trial.js";

/** All products, and what tells them apart. */
class Catalogue {
  readonly facets: Facet[];
  /** Of the ways to list the members of a set, only one meets these. */
  readonly order: Literal[];
  /** The containers that stay as the model lists them. */
  readonly kept: string[];

  constructor({ space, idle }: Inquiry) {
    const counts = distinguishing(space, idle);
    this.facets = facetsOf(space, counts);
    this.order = orderedMembers(space, counts);
    const listed = space.places.filter(
      (place) =>
        baseOf(place.type).kind === "collection" &&
        !place.choice &&
        !place.invented &&
        place.decision === undefined &&
        place.usage.given === "always" &&
        isDecidable(place, space.encoder),
    );
    this.kept = [...new Set(listed.map(({ cell }) => cell.path))];
  }
}

const catalogues = new WeakMap<Inquiry["space"], Catalogue>();

export function catalogueOf(inquiry: Inquiry): Catalogue {
  if (!catalogues.has(inquiry.space)) catalogues.set(inquiry.space, new Catalogue(inquiry));
  return catalogues.get(inquiry.space)!;
}

/** The inquiry into all products, as wide as the constraints ask for, and why there may be more than it has. */
export function exhaustive(
  reasoner: Reasoner,
  { scope, keepDefaults }: QuestionOptions,
  more: Framing = {},
): { inquiry: Inquiry; beyond?: Unknown } {
  return reasoner.ask({ scope, keepDefaults, exhaustive: true, ...more }, (inquiry) => {
    const further = inquiry.space.circuit.any(
      inquiry.space.parts.flatMap(({ beyond }) => beyond.map(({ literal }) => literal)),
    );
    const verdict = further === FALSE || inquiry.isVoid ? "no" : new Confirmation(inquiry).none([further]);
    return verdict === "no" ? { inquiry } : { inquiry, beyond: verdict };
  });
}

/** The literals of a facet, of which exactly one holds. */
function alternativesOf({ cases }: Facet, { space: { circuit } }: Inquiry): Literal[] {
  const literals = cases.map(({ when }) => when);
  return [...literals, not(circuit.any(literals))].filter((literal) => literal !== FALSE);
}

/**
 * Yields once for each combination of the facets that some product has, with that product as the search's solution. It
 * walks the tree of choices depth first, so that memory stays flat. The search must be the walk's own.
 */
export function* combinations(
  inquiry: Inquiry,
  facets: readonly Facet[],
  confirmation: Confirmation,
  parts?: readonly Part[],
): Generator<Solved> {
  const { search } = inquiry;
  const places = inquiry.choicesIn(parts);
  const levels = facets.map((facet) => alternativesOf(facet, inquiry));
  const flags = places.filter(({ choice }) => choice!.decided > 1);
  const { depth } = search;
  const path: number[] = [];
  if (!search.solve()) return;
  do {
    if (path.length < levels.length) path.push(0);
    else {
      const found = confirmation.find(
        () => solved(places, search),
        () => flags.forEach(({ choice }) => search.prefer(not(choice!.decided))),
      );
      if (found) yield found;
    }
    while (path.length > 0) {
      const level = path.length - 1;
      search.popTo(depth + level);
      if (path[level] === levels[level].length) path.pop();
      else if (search.prefer(levels[level][path[level]++])) break;
    }
  } while (path.length > 0);
}

/** Each product as the decisions that lead to it. The result says whether some may have been missed. */
export function* solutions(
  reasoner: Reasoner,
  options: QuestionOptions,
): Generator<{ proposal: Proposal; kept: readonly string[] }, "exhausted" | "unknown"> {
  const found = exhaustive(reasoner, options);
  if (found.inquiry.isVoid) return "exhausted";
  const inquiry = found.inquiry.fresh();
  const { search, space } = inquiry;
  const { facets, order, kept } = catalogueOf(inquiry);
  const confirmation = new Confirmation(inquiry);
  // A class of values that no constraint tells apart counts once, and what is unknown may hide differences.
  const vague = facets.flatMap(({ cases }) =>
    cases.flatMap(({ when, value }) => (value instanceof StandIn || value === UNKNOWN ? [when] : [])),
  );
  search.push([...confirmation.limits, ...order]);
  let isComplete = !found.beyond && !search.allows([space.circuit.any(vague)]);
  for (const product of combinations(inquiry, facets, confirmation)) {
    const proposal = leanest(product, space.resolution, true);
    if (proposal) yield { proposal, kept };
    else isComplete = false;
  }
  return isComplete && confirmation.isCertain ? "exhausted" : "unknown";
}
