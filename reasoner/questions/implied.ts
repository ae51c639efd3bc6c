/** The only value that a cell without one can still take. What is left free only adds possibilities, so it cannot make this wrong. */
import { baseOf, type CompoundType } from "../../model/types.js";
import type { Cause } from "../../src/api/conflicts.js";
import { FALSE, not, TRUE, type Literal } from "../search/circuit.js";
import { compareSums } from "../space/encoding/arithmetic.js";
import type { Part } from "../space/parts.js";
import { concreteTypes } from "../space/resolving/structures.js";
import type { Space } from "../space/space.js";
import { Blank, Listing, Shape, StandIn, type Place } from "../space/terms/places.js";
import { sumOf } from "../space/terms/sums.js";
import { casesOf, Claim, List, Sum, UNKNOWN, type Term } from "../space/terms/terms.js";
import type { Cell } from "../state/cell.js";
import { Collection, CompoundValue, Undefined, type Value } from "../state/values.js";
import { Confirmation } from "./confirmation.js";
import { explain } from "./explanation.js";
import type { Inquiry } from "./inquiry.js";
import { caseIn, valueOfCase } from "./solution.js";

/** Whether the resolver can settle what the encoding has left free, by trying finitely many values. */
export function isFinite({ places, loose }: Part, { space }: Inquiry): boolean {
  const isEndless = (value: Term): boolean => value instanceof StandIn || value instanceof Sum;
  return (
    loose.length > 0 &&
    places.every(
      ({ choice }) =>
        choice!.beyond === undefined && !casesOf(choice!.term, space.circuit).some(({ value }) => isEndless(value)),
    )
  );
}

/** Where the place holds the value; of a compound or a sequence only the type or length counts. */
function holding({ value: term, there }: Place, value: Value, { circuit }: Space): Literal {
  const ways = casesOf(term, circuit).flatMap((one): Literal[] => {
    const held = one.value;
    if (held === value) return [one.when];
    if (held instanceof Sum && typeof value === "number")
      return [circuit.and(one.when, compareSums("equal", held, sumOf(value)!, circuit))];
    if (held instanceof Shape && value instanceof CompoundValue) return held.type === value.type ? [one.when] : [];
    if (!(held instanceof List && value instanceof Collection)) return [];
    const wanted = held.entries.map(({ when, value: member }, i) =>
      (held instanceof Listing ? i < value.items.length : value.items.includes(member as Value)) ? when : not(when),
    );
    return [circuit.all([one.when, ...wanted, not(held.traits.tail?.when ?? 0)])];
  });
  return circuit.and(there, circuit.any(ways));
}

function candidate(place: Place, inquiry: Inquiry): Value | undefined {
  const { search } = inquiry;
  const { value } = caseIn(place.value, search);
  if (
    value instanceof StandIn ||
    value instanceof Undefined ||
    value instanceof Blank ||
    value instanceof Claim ||
    value === UNKNOWN
  )
    return undefined;
  const isStructure = value instanceof Shape || value instanceof List;
  // Structure that the model computes comes with values of its own, and one possible type is no news.
  if (isStructure && (!place.choice || (value instanceof Listing && !value.writer.invented))) return undefined;
  if (
    value instanceof Shape &&
    (!value.writer.invented ||
      (concreteTypes(baseOf(place.type) as CompoundType).length === 1 && !place.usage.nullable))
  )
    return undefined;
  return valueOfCase(value, place, search);
}

export function impliedValue(cell: Cell, inquiry: Inquiry): Value | undefined {
  const { space, search } = inquiry;
  const [place, other] = space.placesOf(cell);
  if (!place || (other && other.there !== FALSE) || place.there !== TRUE || !(place.varies || place.writers))
    return undefined;
  const part = space.partOf(place);
  if (inquiry.spoiled.has(part) || !search.solve()) return undefined;
  if (inquiry.isExact(part) || !isFinite(part, inquiry)) {
    inquiry.prepare();
    const value = candidate(place, inquiry);
    return value === undefined || search.isPossible(not(holding(place, value, space))) ? undefined : value;
  }
  const confirmation = new Confirmation(inquiry, [part]);
  const [value] = confirmation.within([], () => confirmation.find(() => [candidate(place, inquiry)])) ?? [];
  return value !== undefined && confirmation.allows([not(holding(place, value, space))]) === "no" ? value : undefined;
}

/** A minimal set of causes that leaves the cell no other value. */
export function explainImplied(cell: Cell, value: Value, inquiry: Inquiry): Cause[] {
  const { space } = inquiry;
  const parts = [space.partOf(space.placesOf(cell)[0])];
  const goal = (asked: Space): Literal[] => [
    not(asked.circuit.any(asked.placesOf(cell).map((place) => holding(place, value, asked)))),
  ];
  const confirmation = new Confirmation(inquiry, parts);
  if (isFinite(parts[0], inquiry)) confirmation.allows(goal(space));
  return explain(inquiry, { parts, goal, cells: [cell], lemmas: confirmation.lemmas }).causes;
}
