/**
 * The choice of a type for a compound, or of a length for a container. What is not encoded stays possible as one more
 * case, `beyond`, about which nothing is known. So "no" is right however little is encoded.
 */
import {
  baseOf,
  elementOf,
  familyOf,
  INTEGER,
  type CollectionType,
  type CompoundType,
  type Type,
} from "../../../model/types.js";
import { FALSE, not, TRUE, type Literal } from "../../search/circuit.js";
import { Collection, Instance } from "../../state/values.js";
import { boundsOfType } from "../encoding/bounds.js";
import type { Encoder } from "../encoding/encoder.js";
import { Shape, type Place } from "../terms/places.js";
import { flag } from "../terms/sums.js";
import { List, MISSING, Struct, Sum, UNKNOWN, type Case } from "../terms/terms.js";
import { holdsDecision, isDecidable } from "./roles.js";

/** Open structure is encoded without being asked for only up to about this many places. */
const MOST_INVENTED = 3000;
/** Enough for the longest container that there can be. */
const LENGTH_BITS = 20;

/** The shapes that a decision gives a place; `invented` ones stand for a question's decision. */
type Decided = readonly (Case & { readonly invented: boolean })[];

export const concreteTypes = (type: CompoundType): CompoundType[] => familyOf(type).filter(({ abstract }) => !abstract);

/** How many compounds around the place could be of the type that it holds. */
export function recursionDepth(place: Place): number {
  let held = baseOf(place.type);
  while (held.kind === "collection") held = baseOf(held.element);
  let depth = 0;
  for (let { owner } = place; owner; owner = owner.place.owner)
    if (owner instanceof Shape && owner.type.lineage.has(held as CompoundType)) depth++;
  return depth;
}

function weightOf(type: Type): number {
  const base = baseOf(type);
  return base.kind === "compound" ? concreteTypes(base).reduce((sum, { slots }) => sum + slots.size + 1, 0) : 1;
}

/** The width to start with: `wanted`, unless that is too deep or too much. */
function startingWidth(place: Place, wanted: number, weight: number, encoder: Encoder): number {
  const { knowledge, settings } = encoder;
  let copies = 1;
  for (let { owner } = place; owner; owner = owner.place.owner)
    if (owner instanceof List && owner.writer.invented) copies *= owner.entries.length;
  const isAsked = place.cell === settings.asked;
  if (!isAsked && (recursionDepth(place) >= settings.scope || knowledge.invented + copies * weight > MOST_INVENTED))
    return 0;
  knowledge.invented += wanted > 0 ? copies * weight : 0;
  return wanted;
}

function widthOf(place: Place, starting: () => number, encoder: Encoder): number {
  const { usage, cell } = place;
  const wanted = encoder.settings.widths?.get(cell) ?? 0;
  if (usage.width !== undefined && usage.width < wanted) encoder.widen(() => (usage.width = wanted));
  return (usage.width ??= Math.max(starting(), wanted));
}

/** The types that a question can give the place. */
export function typesOffered(place: Place, { settings }: Encoder): CompoundType[] {
  const { soleType } = place.usage;
  const types = concreteTypes(baseOf(place.type) as CompoundType);
  const isAlways = place.cell === settings.asked || place.decision !== undefined;
  return isAlways ? types : types.filter((type) => type !== soleType);
}

function typeChoice(place: Place, eager: boolean, encoder: Encoder): Decided {
  const { circuit, settings } = encoder;
  const { usage, decision } = place;
  const types = typesOffered(place, encoder);
  if (decision === null) usage.nullable = true;
  if (types.length === 0 && !usage.nullable) return [];
  const width = widthOf(
    place,
    () =>
      decision !== undefined
        ? types.length
        : startingWidth(place, eager ? types.length : 0, weightOf(place.type), encoder),
    encoder,
  );
  const values = [
    ...types.slice(0, width).map((type) => new Struct(type, new Map())),
    ...(usage.nullable ? [null] : []),
    ...(width < types.length ? [UNKNOWN] : []),
  ];
  // A compound that contains itself has to end somewhere; without `null`, it ends where it is left alone.
  const optional = (recursionDepth(place) > 0 && !usage.nullable) || usage.computed;
  const isSure = place.cell === settings.asked || decision !== undefined || (usage.given === "never" && !optional);
  const decided = isSure ? TRUE : circuit.input();
  const literals = circuit.domain(values.length).map((literal) => circuit.and(decided, literal));
  const isKept = (value: unknown): boolean =>
    value === decision || (value instanceof Struct && decision instanceof Instance && value.type === decision.type);
  place.choice = {
    decided,
    term: MISSING,
    isShape: true,
    optional,
    beyond: values.at(-1) === UNKNOWN ? literals.at(-1) : undefined,
  };
  if (decision !== undefined) place.keeps = literals[values.findIndex(isKept)] ?? FALSE;
  return values.map((value, i) => ({ when: literals[i], value, invented: !isKept(value) }));
}

function lengthChoice(place: Place, type: CollectionType, eager: boolean, encoder: Encoder): Decided {
  const { circuit, settings } = encoder;
  const { usage, decision, cell } = place;
  const present = decision ?? cell.latest?.content;
  const wanted = Math.max(
    settings.scope,
    present instanceof Collection && !place.invented ? present.items.length + 1 : 0,
  );
  const width = widthOf(
    place,
    () => startingWidth(place, eager ? wanted : 0, wanted * weightOf(type.element), encoder),
    encoder,
  );
  const lengths = circuit.domain(width + 2);
  const longer = lengths.at(-1)!;
  const entries = Array.from({ length: width }, (_, i) => ({
    when: not(circuit.any(lengths.slice(0, i + 1))),
    value: MISSING,
  }));
  const digits = Array.from({ length: LENGTH_BITS }, (_, i) =>
    flag(circuit.and(longer, circuit.input()), 1n << BigInt(i)),
  );
  const least = baseOf(type.element) === INTEGER ? boundsOfType(elementOf(type)).low : undefined;
  const list = new List(type.collection, entries, {
    dense: true,
    tail: { when: longer, size: new Sum([flag(longer), ...digits]), least },
  });

  const isSure = cell === settings.asked || (usage.given === "never" && decision === undefined);
  const decided = isSure ? TRUE : circuit.input();
  const isNull = usage.nullable || decision === null ? circuit.input() : FALSE;
  const chosen = circuit.and(decided, not(isNull));
  place.choice = {
    decided: decision === undefined ? decided : TRUE,
    term: MISSING,
    isShape: true,
    optional: usage.computed,
    beyond: circuit.and(chosen, longer),
  };
  if (decision !== undefined) place.keeps = not(decided);
  return [
    { when: chosen, value: list, invented: true },
    { when: circuit.and(decided, isNull), value: null, invented: true },
    ...(decision === undefined ? [] : made(place, not(decided))),
  ];
}

/** The user's own decision. */
function made({ decision }: Place, when: Literal): Decided {
  if (decision instanceof Instance) return [{ when, value: new Struct(decision.type, new Map()), invented: false }];
  if (!(decision instanceof Collection)) return decision === null ? [{ when, value: null, invented: false }] : [];
  return [
    {
      when,
      value: new List(
        decision.kind,
        decision.items.map(() => ({ when: TRUE, value: MISSING })),
      ),
      invented: false,
    },
  ];
}

/** Makes the place's choice, if it has one. */
export function decidedShapes(place: Place, encoder: Encoder): Decided {
  const { settings } = encoder;
  const { usage, decision, cell } = place;
  const type = baseOf(place.type);
  if (place.choice || place.fixed !== undefined) return [];
  const isSoft = decision !== undefined && !!settings.revisable && !place.isLocked;
  if (decision !== undefined && !isSoft) return made(place, TRUE);
  if ((type.kind !== "compound" && type.kind !== "collection") || place.held) return [];
  if (!isSoft && (!isDecidable(place, encoder) || usage.given === undefined)) return [];
  if (!settings.revisable && holdsDecision(place, encoder)) {
    place.held =
      type.kind === "collection" ||
      usage.given !== "always" ||
      usage.nullable ||
      typesOffered(place, encoder).length > 0;
    return [];
  }
  const eager = usage.given !== "always" || !!settings.exhaustive || !!settings.revisable || cell === settings.asked;
  if (type.kind === "compound") return typeChoice(place, eager, encoder);
  return settings.exhaustive && usage.given === "always" ? [] : lengthChoice(place, type, eager, encoder);
}
