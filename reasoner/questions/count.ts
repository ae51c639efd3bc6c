/** Counts products without listing them, but for the parts that only the resolver can judge. */
import type { Count, CountOptions, Share, Unknown, ValueSet } from "../../src/api/questions.js";
import { not, TRUE, type Literal } from "../search/circuit.js";
import { compile, type Compiled } from "../search/counting/counter.js";
import { facetsOf, type Facet } from "../space/facets.js";
import type { Part } from "../space/parts.js";
import type { Space } from "../space/space.js";
import { StandIn } from "../space/terms/places.js";
import { atMost } from "../space/terms/sums.js";
import { Sum, UNKNOWN } from "../space/terms/terms.js";
import type { Cell } from "../state/cell.js";
import { toPlain } from "../state/plain-values.js";
import { Undefined, type Value } from "../state/values.js";
import { jobCause } from "./causes.js";
import { Confirmation } from "./confirmation.js";
import type { Inquiry } from "./inquiry.js";
import { valueSetOf } from "./options.js";
import type { Reasoner } from "./reasoner.js";
import type { Solved } from "./solution.js";
import { catalogueOf, combinations, exhaustive } from "./solutions.js";
import { notFound } from "./widening.js";

/** An Integer that can get this far from zero has no bound but that of the type itself. */
export const ENDLESS = 2n ** 51n;
const MOST_LISTED = 200_000;

const literalsOf = (facets: readonly Facet[]): Literal[] =>
  facets.flatMap(({ cases }) => cases.map(({ when }) => when));

/** The products of one inquiry: the exact parts compiled, and the others listed. */
interface Census {
  readonly compiled: Compiled;
  readonly shown: readonly Literal[];
  readonly assumptions: readonly Literal[];
  /** For each part that is listed, its products, each with the literals of its facets that hold. */
  readonly lists: readonly (readonly { readonly literals: ReadonlySet<Literal>; readonly solved: Solved }[])[];
  readonly exact: readonly Part[];
}

/** The latest compilation for each space, so that a count after a decision only walks it. */
const compilations = new WeakMap<Space, { readonly key: string; readonly compiled: Compiled }>();

function compiled(
  inquiry: Inquiry,
  parts: readonly Part[],
  shown: readonly Literal[],
  order: readonly Literal[],
  options: CountOptions,
): Pick<Census, "compiled" | "assumptions"> | undefined {
  const { space, effort } = inquiry;
  const [wanted, visible] = [new Set(parts), new Set(shown.map((literal) => literal >> 1))];
  const assumed = inquiry.assumptions
    .filter(({ place }) => wanted.has(space.partOf(place)))
    .map(({ literal }) => literal);
  const assumptions = assumed.filter((literal) => visible.has(literal >> 1));
  const limits = parts.flatMap(({ beyond }) => beyond.map(({ literal }) => not(literal)));
  const hidden = assumed.filter((literal) => !visible.has(literal >> 1));
  const key = JSON.stringify([
    options.over,
    parts.length === space.parts.length || parts.map((part) => space.parts.indexOf(part)),
    hidden,
  ]);
  if (compilations.get(space)?.key !== key) {
    compilations.delete(space);
    const required = [
      ...parts.flatMap(({ requirements }) => requirements.map(({ literal }) => literal)),
      ...limits,
      ...order,
      ...hidden,
    ];
    const result = compile(
      space.circuit,
      effort,
      { required: required.filter((literal) => literal !== TRUE), shown },
      { onProgress: (fraction) => options.onProgress?.({ fraction }) },
    );
    if (!result) return undefined;
    compilations.set(space, { key, compiled: result });
  }
  return { compiled: compilations.get(space)!.compiled, assumptions };
}

/** A variable that can take endlessly many values. */
export function endlessFacet(inquiry: Inquiry, facets: readonly Facet[]): Facet | Unknown | undefined {
  const { circuit } = inquiry.space;
  const wide = new Set<Cell>();
  let doubt: Unknown | undefined;
  for (const facet of facets) {
    const { cell, place, kind, cases } = facet;
    const sum = kind === "digit" && wide.size < wide.add(cell).size ? place.choice?.digits?.sum : undefined;
    const far = sum
      ? [
          circuit.all([
            place.there,
            place.choice!.decided,
            circuit.or(atMost(sum, -ENDLESS, circuit), not(atMost(sum, ENDLESS, circuit))),
          ]),
        ]
      : [];
    const classes = cases.flatMap(({ when, value }) => (value instanceof StandIn ? [when] : []));
    const unknown = cases.flatMap(({ when, value }) => (value === UNKNOWN ? [when] : []));
    if (far.length + classes.length + unknown.length === 0) continue;
    const part = inquiry.space.partOf(place);
    const confirmation = new Confirmation(inquiry, [part]);
    const isPossible = (literals: readonly Literal[], ...more: Literal[]): boolean =>
      literals.length > 0 && confirmation.within([circuit.any(literals), ...more], () => inquiry.search.solve());
    const boundedLength = cases.some(({ value }) => value instanceof StandIn && value.length);
    if (isPossible([...far, ...classes], inquiry.certain(part)) && !boundedLength) return facet;
    if (isPossible([...far, ...classes, ...unknown]))
      doubt ??= {
        outcome: "unknown",
        because: part.loose.map(({ job }) => jobCause(job, inquiry.space)),
        reason: `the values of ${cell.path} cannot be counted`,
      };
  }
  return doubt;
}

export function census(inquiry: Inquiry, facets: readonly Facet[], options: CountOptions): Census | Unknown {
  const { space } = inquiry;
  const { order } = catalogueOf(inquiry);
  const inside = (part: Part): Literal[] => part.beyond.map(({ literal }) => not(literal));
  const isLoose = (part: Part): boolean =>
    part.loose.length > 0 && inquiry.search.allows([...inside(part), not(inquiry.certain(part))]);
  const loose = space.parts.filter(isLoose);
  const groups = loose.some(({ blind }) => blind) ? [space.parts] : loose.map((part) => [part]);
  const listed = new Set(groups.flat());
  const exact = space.parts.filter((part) => !listed.has(part));
  const shown = literalsOf(facets.filter(({ place }) => !listed.has(space.partOf(place))));
  const result = compiled(inquiry, exact, shown, order, options);
  if (!result) return { outcome: "unknown", because: [], reason: "counting needs more memory than its limit" };
  const lists: Census["lists"][number][] = [];
  for (const parts of groups) {
    const own = inquiry.fresh();
    const confirmation = new Confirmation(own, parts);
    const theirs = facets.filter(({ place }) => parts.includes(space.partOf(place)));
    own.search.push([...confirmation.limits, ...order]);
    const list: Census["lists"][number][number][] = [];
    for (const solved of combinations(own, theirs, confirmation, parts)) {
      const literals = new Set(literalsOf(theirs).filter((literal) => own.search.holds(literal)));
      if (list.push({ literals, solved }) > MOST_LISTED)
        return {
          outcome: "unknown",
          because: parts.flatMap((part) => part.loose.map(({ job }) => jobCause(job, space))),
          reason: `more than ${MOST_LISTED} products would have to be tried one by one`,
        };
    }
    if (!confirmation.isCertain) return notFound("", confirmation.doubt);
    lists.push(list);
  }
  return { ...result, shown, lists, exact };
}

function sharesOf(
  { compiled, shown, assumptions, lists }: Census,
  facets: readonly Facet[],
  total: bigint,
  { space }: Inquiry,
): Share[] {
  const { resolved } = space.encoder;
  const listedTotal = lists.reduce((product, { length }) => product * BigInt(length), 1n);
  const products = new Map(compiled.shares(assumptions).map((share, i) => [shown[i], share * listedTotal]));
  for (const list of lists) {
    for (const { literals } of list)
      for (const literal of literals)
        products.set(literal, (products.get(literal) ?? 0n) + total / BigInt(list.length));
  }
  return facets.flatMap(({ cell: { path }, kind, about, cases }) => {
    const share = (when: Literal, value: ValueSet): Share => ({
      path,
      value,
      products: when === TRUE ? total : (products.get(when) ?? 0n),
    });
    if (kind === "digit") return [];
    if (kind === "member")
      return [
        share(cases[1].when, {
          $member: toPlain(about as Value, resolved)!,
          required: share(cases[1].when, null).products === total,
        }),
      ];
    const named = cases.filter(
      ({ value }) =>
        !(value instanceof Sum || value instanceof StandIn || value instanceof Undefined || value === UNKNOWN),
    );
    return named.map(({ when, value }) =>
      share(when, kind === "length" && value !== null ? { $length: value as number } : valueSetOf(value, resolved)),
    );
  });
}

export function count(reasoner: Reasoner, over: readonly Cell[] | undefined, options: CountOptions): Count {
  const { inquiry, beyond } = exhaustive(reasoner, options);
  const { space } = inquiry;
  if (inquiry.isVoid) return { outcome: "exact", products: 0n, ...(options.shares && { shares: [] }) };
  const { facets: all, kept } = catalogueOf(inquiry);
  const facets = over ? facetsOver(space, over) : all;
  const endless = endlessFacet(inquiry, facets);
  const doubt = beyond && (!over || mattersTo(inquiry, facets)) ? beyond : undefined;
  if (endless && "outcome" in endless) return endless;
  if (endless) {
    const verdict = new Confirmation(inquiry).allows([]);
    return verdict === "yes"
      ? { outcome: "infinite", path: endless.cell.path }
      : verdict === "no"
        ? { outcome: "exact", products: 0n }
        : notFound("there is no product", verdict);
  }
  const found = doubt && !over ? undefined : census(inquiry, facets, options);
  if (found && "outcome" in found) return found;
  const products =
    found?.lists.reduce((product, { length }) => product * BigInt(length), found.compiled.count(found.assumptions)) ??
    0n;
  if (!found || (doubt && !isSameBeyond(inquiry, facets, products)) || (beyond && products === 0n))
    return notFound("there may be more products than those", beyond!);
  return {
    outcome: "exact",
    products,
    ...(options.shares && { shares: sharesOf(found, facets, products, inquiry) }),
    ...(kept.length > 0 && { kept }),
  };
}

const overs = new WeakMap<Space, Map<string, Facet[]>>();

function facetsOver(space: Space, cells: readonly Cell[]): Facet[] {
  if (!overs.has(space)) overs.set(space, new Map());
  const [known, key] = [overs.get(space)!, cells.map(({ id }) => id).join()];
  if (!known.has(key))
    known.set(
      key,
      facetsOf(space, ({ varies }) => varies, cells),
    );
  return known.get(key)!;
}

/** Whether structure beyond the scope has a bearing on the facets. */
function mattersTo({ space }: Inquiry, facets: readonly Facet[]): boolean {
  return facets.some(({ place }) => space.partOf(place).beyond.length > 0);
}

/** Whether even the relaxed encoding of what lies beyond the scope allows no further combination. */
function isSameBeyond({ space, effort, assumptions }: Inquiry, facets: readonly Facet[], products: bigint): boolean {
  if (
    facets.some(({ cell }) =>
      space.places.some(
        (place) => place.choice?.beyond !== undefined && (place.cell.isWithin(cell) || cell.isWithin(place.cell)),
      ),
    )
  )
    return false;
  const required = [...space.requirements, ...assumptions].map(({ literal }) => literal);
  return compile(space.circuit, effort, { required, shown: literalsOf(facets) })?.count([]) === products;
}
