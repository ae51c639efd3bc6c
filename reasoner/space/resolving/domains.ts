/** The values that a decision can give a place that has no parts of its own to decide. */
import { baseOf, elementOf, type BaseType, type Type } from "../../../model/types.js";
import { isAboutTemplate } from "../../resolution/templates.js";
import { type Circuit } from "../../search/circuit.js";
import { ANY_INTEGER, boundsOfType, within, type Range } from "../encoding/bounds.js";
import type { Encoder } from "../encoding/encoder.js";
import { StandIn, type Choice, type Place } from "../terms/places.js";
import { flag } from "../terms/sums.js";
import { Cases, List, oneOf, Sum, Truth, UNKNOWN, type Term } from "../terms/terms.js";

/** An Integer with more values than this is encoded by its digits. */
export const MOST_VALUES = 256;
/** Enough for any text that a model may compute. */
const LENGTH_BITS = 20;

function oneAmong(values: readonly Term[], circuit: Circuit): Term {
  const literals = circuit.domain(values.length);
  const cases = values.map((value, i) => ({ when: literals[i], value }));
  // Only a few values can make a Truth or a constant, and only equal ones need merging.
  return values.length > 3 && new Set(values).size === values.length ? new Cases(cases) : oneOf(cases, circuit);
}

function digitsFrom(low: bigint, width: number, circuit: Circuit): NonNullable<Choice["digits"]> {
  const bits = circuit.digits(width);
  return {
    bits,
    sum: new Sum(
      bits.map((bit, i) => flag(bit, 1n << BigInt(i))),
      low,
    ),
  };
}

export function rangeOfPlace({ type, cell, usage }: Place, { settings }: Encoder): Range {
  const byType = isAboutTemplate({ subject: cell }) ? ANY_INTEGER : boundsOfType(type);
  return within(byType, usage.bounds ?? settings.ranges?.get(cell) ?? ANY_INTEGER);
}

const integers = ({ low, high }: Range): number[] =>
  Array.from({ length: Math.max(1, high - low + 1) }, (_, i) => low + i);

/** The constants that the place is compared with, and the gaps between them. */
function integerClasses(place: Place, range: Range): Term[] {
  const points = [...(place.usage.points ?? [])].flatMap((point) => [
    Math.floor(point as number),
    Math.ceil(point as number),
  ]);
  const cuts = [...new Set(points)].filter((cut) => cut >= range.low && cut <= range.high).sort((a, b) => a - b);
  const values: Term[] = [];
  let { low } = range;
  for (const cut of [...cuts, range.high + 1]) {
    if (low < cut) values.push(low === cut - 1 ? low : new StandIn(place, "integer", low, cut - 1));
    if (cut <= range.high) values.push(cut);
    low = cut + 1;
  }
  return values;
}

const isEndless = ({ kind, low, high }: StandIn): boolean =>
  kind !== "integer" || low === ANY_INTEGER.low || high === ANY_INTEGER.high;

function integerDomain(place: Place, encoder: Encoder): Pick<Choice, "digits"> & { values: Term[] } {
  const range = rangeOfPlace(place, encoder);
  if (range.high - range.low < MOST_VALUES) return { values: integers(range) };
  if (!place.usage.arithmetic) {
    const classes = integerClasses(place, range);
    if (!encoder.settings.exhaustive) return { values: classes };
    // To list or count products, each value in a finite gap has to be one of its own.
    const gaps = classes.filter((value): value is StandIn => value instanceof StandIn && !isEndless(value));
    if (gaps.reduce((count, { low, high }) => count + high - low, 0) < MOST_VALUES)
      return {
        values: classes.flatMap((value): Term[] =>
          gaps.includes(value as StandIn) ? integers(value as StandIn) : [value],
        ),
      };
  }
  const digits = digitsFrom(
    BigInt(range.low),
    (BigInt(range.high) - BigInt(range.low)).toString(2).length,
    encoder.circuit,
  );
  return { values: [digits.sum], digits };
}

function outsideRange(place: Place, encoder: Encoder): Term[] {
  const { low, high } = rangeOfPlace(place, encoder);
  const sides = [
    { low: ANY_INTEGER.low, high: low - 1 },
    { low: Math.max(low, high) + 1, high: ANY_INTEGER.high },
  ];
  return sides.flatMap((side) => (side.low <= side.high ? integerClasses(place, side) : []));
}

function realClasses(place: Place): Term[] {
  const cuts = [-Infinity, ...([...(place.usage.points ?? [])] as number[]).sort((a, b) => a - b), Infinity];
  return cuts
    .slice(1)
    .flatMap((high, i) => [new StandIn(place, "real", cuts[i], high), ...(high < Infinity ? [high] : [])]);
}

function references(target: Type, place: Place, encoder: Encoder): Term[] {
  encoder.seesAllCells = true;
  const cells = encoder.knowledge.targets.of(target, encoder.resolved).filter((cell) => cell !== place.cell);
  return cells.map((cell) => cell.reference);
}

const mayPointBeyond = (type: BaseType, { knowledge }: Encoder): boolean =>
  type.kind === "reference" && !!knowledge.targets.asked.get(type.target);

/** All the values that the members of a set can have, if those are few. */
export function universeOf(place: Place, encoder: Encoder): Term[] | undefined {
  const set = baseOf(place.type);
  if (set.kind !== "collection" || set.collection !== "set") return undefined;
  const element = baseOf(set.element);
  if (element.kind === "boolean") return [false, true];
  if (element.kind === "enum") return [...element.literals.values()];
  if (element.kind === "reference") return references(element.target, place, encoder);
  const range = element.kind === "integer" ? boundsOfType(set.element) : ANY_INTEGER;
  return range.high - range.low < MOST_VALUES ? integers(range) : undefined;
}

/** What the place is where it is decided; nothing if its type has no value at all. */
export function domainOf(place: Place, encoder: Encoder): Pick<Choice, "term" | "digits"> | undefined {
  const { circuit } = encoder;
  const { usage } = place;
  const type = baseOf(place.type);
  if (type.kind === "boolean" && !usage.nullable) return { term: new Truth(circuit.input()) };
  let values: Term[];
  let digits: Choice["digits"];
  switch (type.kind) {
    case "boolean":
      values = [false, true];
      break;
    case "enum":
      values = [...type.literals.values()];
      break;
    case "integer":
      ({ values, digits } = integerDomain(place, encoder));
      if (encoder.settings.thawed) values = [...values, ...outsideRange(place, encoder)];
      break;
    case "real":
      values = realClasses(place);
      break;
    case "reference":
      values = references(type.target, place, encoder);
      if (mayPointBeyond(type, encoder)) values.push(UNKNOWN);
      break;
    case "collection": {
      const members = universeOf(place, encoder)!.map((value) => ({ when: circuit.input(), value }));
      const tail = mayPointBeyond(baseOf(elementOf(type)), encoder)
        ? { when: circuit.input(), anywhere: true }
        : undefined;
      values = [new List("set", members, { tail })];
      break;
    }
    default: {
      const length = type.kind === "string" && usage.arithmetic ? digitsFrom(1n, LENGTH_BITS, circuit).sum : undefined;
      values = [
        ...(usage.points ?? []),
        new StandIn(place, type.kind === "string" ? "string" : "any", undefined, undefined, length),
      ];
    }
  }
  if (usage.nullable) values.push(null);
  return values.length === 0 ? undefined : { term: oneAmong(values, circuit), digits };
}
