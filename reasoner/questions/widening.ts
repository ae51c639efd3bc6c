/** A "no" that rests on structure which is not encoded yet is asked again of a wider space, as long as that stays small. */
import { baseOf } from "../../model/types.js";
import type { Unknown } from "../../src/api/questions.js";
import { minimize } from "../search/optimum.js";
import type { Part } from "../space/parts.js";
import { recursionDepth, typesOffered } from "../space/resolving/structures.js";
import { Listing, type Place } from "../space/terms/places.js";
import { scaled } from "../space/terms/sums.js";
import { casesOf } from "../space/terms/terms.js";
import type { Cell } from "../state/cell.js";
import { Collection } from "../state/values.js";
import type { Inquiry } from "./inquiry.js";

/** A length that the constraints bound is searched in full up to this. */
const LONGEST = 128;
/** Beyond the scope, the search widens on the chance that the constraints set a bound, up to this many times the scope. */
const MOST_SCOPES = 3;
const MOST_PLACES = 20_000;
const MOST_PLACES_ON_CHANCE = 400;

/** The spaces that a question may ask to widen: whether also on the chance of a bound, and whether it asked in vain. */
export const widenable = new WeakMap<Inquiry["space"], { readonly onChance: boolean; inVain: boolean }>();

function wider(
  { place, literal }: Part["beyond"][number],
  { space, search }: Inquiry,
): { width: number; onChance: boolean } | undefined {
  const { scope } = space.settings;
  const width = place.usage.width;
  const depth = recursionDepth(place);
  if (width === undefined || depth >= MOST_SCOPES * scope) return undefined;
  if (baseOf(place.type).kind === "compound")
    return { width: typesOffered(place, space.encoder).length, onChance: depth >= scope };
  const list = casesOf(place.value, space.circuit)
    .map(({ value }) => value)
    .find((value) => value instanceof Listing && value.writer.invented) as Listing;
  const { addends } = list.traits.tail!.size!;
  const [least, most] = search.assuming([literal], () => [
    minimize(search, addends),
    minimize(search, scaled(list.traits.tail!.size!, -1n).addends),
  ]);
  if (least === undefined) return undefined;
  const [shortest, longest] = [width + Number(least), width - Number(most)];
  if (longest <= LONGEST) return { width: longest, onChance: false };
  const listed = place.cell.latest?.content;
  const usual = Math.max(scope, listed instanceof Collection && !place.invented ? listed.items.length + 1 : 0);
  if (width < usual) return { width: Math.max(usual, shortest <= LONGEST ? shortest : 0), onChance: depth >= scope };
  if (shortest > width + 1) return shortest <= LONGEST ? { width: shortest, onChance: false } : undefined;
  return width < MOST_SCOPES * scope
    ? { width: Math.min(2 * width + 1, MOST_SCOPES * scope), onChance: true }
    : undefined;
}

export class BeyondScope extends Error {
  constructor(
    readonly widths: ReadonlyMap<Cell, number>,
    /** It goes past the scope, although no bound is known. */
    readonly onChance: boolean,
  ) {
    super("the space is too narrow");
  }

  /** Throws, unless none of the places can be widened. */
  static raise(narrow: Part["beyond"], inquiry: Inquiry): void {
    const { space } = inquiry;
    const allowed = widenable.get(space);
    if (allowed) allowed.inVain = true;
    if (!allowed || space.places.length > MOST_PLACES) return;
    const steps = narrow.flatMap((one) => {
      const step = wider(one, inquiry);
      return step && step.width > (space.settings.widths?.get(one.place.cell) ?? 0)
        ? [{ cell: one.place.cell, ...step }]
        : [];
    });
    const sure = steps.filter(({ onChance }) => !onChance);
    const taken =
      sure.length > 0 ? sure : allowed.onChance && space.places.length <= MOST_PLACES_ON_CHANCE ? steps : [];
    if (taken.length === 0) return;
    throw new BeyondScope(
      new Map([...(space.settings.widths ?? []), ...taken.map(({ cell, width }) => [cell, width] as const)]),
      sure.length === 0,
    );
  }
}

/** Says how far the search went. `reason` completes a phrase such as "no counterexample". */
export function unknownBeyond(places: readonly Place[]): Unknown {
  const [place] = places;
  const { cell, usage, type } = place;
  const depth = recursionDepth(place);
  const copies = cell.variable.cutOff;
  const unknown = (scope: number, reason: string): Unknown => ({ outcome: "unknown", because: [], reason, scope });
  if (usage.width === undefined)
    return unknown(copies!, `with up to ${copies} copies of ${cell.name.replace(/\[\d+\]$/, "")}`);
  if (depth > 0 && usage.width === 0) return unknown(depth, `with up to ${depth} levels in ${cell.root.path}`);
  if (baseOf(type).kind === "compound")
    return unknown(0, `without another type for ${cell.path}, which is too large to search`);
  return unknown(usage.width, `with up to ${usage.width} elements in ${cell.path}`);
}

/** Puts what was looked for in front of how far the search went. */
export function notFound(what: string, unknown: Unknown): Unknown {
  return {
    ...unknown,
    reason: unknown.reason === undefined ? "it depends on what the solver cannot encode" : `${what} ${unknown.reason}`,
  };
}
