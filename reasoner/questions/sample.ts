/** Products to test: drawn uniformly at random, or few that cover every possible combination of some values. */
import { ResolventError } from "../../model/diagnostics.js";
import type { SampleOptions, Unknown } from "../../src/api/questions.js";
import { not, TRUE, valueIn, type Literal } from "../search/circuit.js";
import { Random } from "../search/sampling/random.js";
import { coveringSample } from "../search/sampling/t-wise.js";
import type { Facet } from "../space/facets.js";
import { UNKNOWN } from "../space/terms/terms.js";
import { Undefined } from "../state/values.js";
import { Confirmation } from "./confirmation.js";
import { census, endlessFacet } from "./count.js";
import type { Inquiry } from "./inquiry.js";
import type { Reasoner } from "./reasoner.js";
import { solved, type Solved } from "./solution.js";
import { catalogueOf, exhaustive } from "./solutions.js";
import { notFound } from "./widening.js";

interface Drawn {
  /** Each works out its decisions when it is called, from a search of its own. */
  readonly products: readonly (() => Solved)[];
  readonly kept: readonly string[];
  readonly incomplete?: Unknown;
}

/** The decisions of the product that has these facets. */
function withFacets(inquiry: Inquiry, literals: readonly Literal[], places = inquiry.choicesIn()): Solved {
  const { search } = inquiry;
  return search.assuming(literals, () => {
    for (const { choice } of places) if (choice!.decided !== TRUE) search.prefer(not(choice!.decided));
    search.solve();
    return solved(places, search);
  });
}

function random(size: number, inquiry: Inquiry, facets: readonly Facet[], options: SampleOptions): Omit<Drawn, "kept"> {
  const endless = endlessFacet(inquiry, facets);
  if (endless && !("outcome" in endless))
    throw new ResolventError(
      "invalid-argument",
      `no product can be drawn uniformly, since ${endless.cell.path} can take endlessly many values; bound or decide it`,
    );
  const found = endless ?? census(inquiry, facets, options);
  if ("outcome" in found) return { products: [], incomplete: found };
  const { compiled, assumptions, shown, lists, exact } = found;
  if (compiled.count(assumptions) === 0n || lists.some(({ length }) => length === 0)) return { products: [] };
  const draw = compiled.sampler(assumptions);
  const places = inquiry.choicesIn(exact);
  const seeds = new Random(options.seed ?? 0);
  const limits = exact.flatMap(({ beyond }) => beyond.map(({ literal }) => not(literal)));
  const product = (seed: number) => (): Solved => {
    const source = new Random(seed);
    const holds = draw(source);
    const parts = [
      withFacets(inquiry, [...limits, ...shown.map((literal) => (holds(literal) ? literal : not(literal)))], places),
      ...lists.map((list) => list[source.below(list.length)].solved),
    ];
    return {
      proposal: new Map(parts.flatMap(({ proposal }) => [...proposal])),
      derivable: parts.flatMap(({ derivable }) => derivable),
    };
  };
  return { products: Array.from({ length: size }, () => product(seeds.below(2 ** 32))) };
}

function covering(
  strength: 1 | 2 | 3,
  inquiry: Inquiry,
  facets: readonly Facet[],
  order: readonly Literal[],
  options: SampleOptions,
): Omit<Drawn, "kept"> {
  const { search, space } = inquiry;
  const confirmation = new Confirmation(inquiry);
  const concrete = facets.filter(
    ({ cell, kind }) => kind !== "digit" && !cell.variable.feature?.abstract && !cell.variable.auxiliary,
  );
  const variables = concrete.map(({ cases }) =>
    cases.flatMap(({ when, value }) => (value === UNKNOWN || value instanceof Undefined ? [] : when)),
  );
  const limits = [...confirmation.limits, ...order];
  const isExact = space.parts.every(({ loose }) => loose.length === 0);
  const { rows, complete } = search.assuming(limits, () =>
    coveringSample(search, variables, strength, {
      seed: options.seed ?? 0,
      required: [...[...space.requirements, ...inquiry.assumptions].map(({ literal }) => literal), ...limits],
      accept: isExact ? undefined : confirmation.accept,
      onProgress: (best) => options.onProgress?.({ best }),
    }),
  );
  const places = inquiry.choicesIn();
  const literals = facets.flatMap(({ cases }) => cases.map(({ when }) => when));
  const cone = space.circuit.cone([...literals, ...space.requirements.map(({ literal }) => literal)]);
  const inputs = [...cone].filter((node) => node > 0 && !space.circuit.operands[node]).map((node) => 2 * node);
  const products = rows.map(
    (row) => () =>
      withFacets(
        inquiry,
        inputs.map((input) => (valueIn(row, input) === 1 ? input : not(input))),
        places,
      ),
  );
  if (!complete)
    return {
      products,
      incomplete: { outcome: "unknown", because: [], reason: "time ran out before every combination was covered" },
    };
  if (!confirmation.isCertain) return { products, incomplete: notFound("", confirmation.doubt) };
  const wide = facets.find(({ kind, place }) => kind === "digit" && place.choice);
  if (!wide) return { products };
  const reason = `${wide.cell.path} has too many values to cover`;
  return { products, incomplete: { outcome: "unknown", because: [], reason } };
}

export function sample(reasoner: Reasoner, options: SampleOptions): Drawn {
  const { inquiry: shared, beyond } = exhaustive(reasoner, options);
  if (shared.isVoid) return { products: [], kept: [] };
  const inquiry = shared.fresh();
  const { facets, order, kept } = catalogueOf(inquiry);
  const drawn =
    "random" in options
      ? random(options.random, inquiry, facets, options)
      : covering(options.tWise as 1 | 2 | 3, inquiry, facets, order, options);
  return { kept, ...(beyond && { incomplete: notFound("it has only products", beyond) }), ...drawn };
}
