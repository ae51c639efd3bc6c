/** Slots of compounds, references to cells, and the search for all compounds of a type. */
import { baseOf, conforms, slotWithDefault, type CompoundType, type Type } from "../../../model/types.js";
import { FALSE, not, TRUE, type Literal } from "../../search/circuit.js";
import { Cell, compareCells } from "../../state/cell.js";
import { allInstances, allObjects, habitatOf } from "../../state/instances.js";
import { CompoundValue, Instance, Reference, Undefined, type Value } from "../../state/values.js";
import { Blank, Listing, Place, Shape, shapeIn } from "../terms/places.js";
import {
  casesOf,
  either,
  FAILED,
  isMissing,
  List,
  mapCases,
  MISSING,
  Struct,
  UNKNOWN,
  whenCase,
  type Term,
} from "../terms/terms.js";
import type { Encoder } from "./encoder.js";
import { encodeValue } from "./expressions.js";
import { evaluated, Probe } from "./probe.js";

export function compoundTypeOf(term: Term): CompoundType | undefined {
  const isCompound = term instanceof Struct || term instanceof Instance || term instanceof CompoundValue;
  return isCompound ? term.type : shapeIn(term)?.type;
}

/** The slot of one case; it stays a place or cell, unread. */
export function slotOf(holder: Term, name: string, encoder: Encoder): Term {
  if (holder instanceof Reference)
    return mapCases(encoder.follow(holder), encoder.circuit, (one) => slotOf(one, name, encoder));
  if (holder instanceof Instance && holder.type.slots.has(name)) return holder.cell.slot(name);
  if (isMissing(holder)) return holder;
  if (holder instanceof Instance || holder instanceof CompoundValue)
    return evaluated((probe) => probe.slotOf(holder, name), encoder);
  const type = compoundTypeOf(holder);
  if (!type) return encoder.blindly();
  if (!type.slots.has(name)) {
    encoder.job.mayFail = true;
    return holder instanceof Blank ? MISSING : FAILED;
  }
  if (!(holder instanceof Struct)) return shapeIn(holder)!.slots.get(name)!;
  const given = holder.slots.has(name) ? holder.slots.get(name)! : MISSING;
  const fallback = slotWithDefault(type, name)?.default;
  const lacking = whenCase(given, encoder.circuit, (value) => value instanceof Undefined);
  if (!fallback || lacking === FALSE) return given;
  if (encoder.depth > 20) return encoder.blindly();
  encoder.depth++;
  const value = encodeValue(fallback.expression, [holder], encoder);
  encoder.depth--;
  return either(lacking, value, given, encoder.circuit);
}

const hasOwnCell = ({ owner }: Place): boolean =>
  !owner || ((owner instanceof Shape || owner.isDense) && hasOwnCell(owner.place));

export function referenceTo(item: Term, encoder: Encoder): Term {
  return mapCases(item, encoder.circuit, (one) => {
    const place = one instanceof Place ? one : shapeIn(one)?.place;
    if (place) return hasOwnCell(place) ? place.cell.reference : encoder.blindly();
    return one instanceof Cell ? one.reference : one instanceof Instance ? one.cell.reference : one;
  });
}

export const targetOfReference = (term: Term, encoder: Encoder): Term =>
  mapCases(encoder.load(term), encoder.circuit, (one) => (one instanceof Reference ? one.target : one));

/** Makes an item of one declared type fit another, where only one of the two is a reference. */
export function adapted(item: Term, from: Type, to: Type, encoder: Encoder): Term {
  const wanted = baseOf(to).kind === "reference";
  if (wanted === (baseOf(from).kind === "reference")) return item;
  return wanted ? referenceTo(item, encoder) : targetOfReference(item, encoder);
}

/** Sees only the variables outside the slice. */
class OutsideProbe extends Probe {
  constructor(private readonly outer: Encoder) {
    super(outer, new Map());
  }

  override read(cell: Cell): Value {
    return this.outer.roots.has(cell) ? null : super.read(cell);
  }
}

/** IVML's `allInstances` goes by declared types; OCL's, with `objects`, by the types of values. */
export function instancesOf(wanted: CompoundType, objects: boolean, encoder: Encoder): Term {
  const { circuit } = encoder;
  const habitat = habitatOf(wanted, encoder.store.model);
  const outside = (objects ? allObjects : allInstances)(wanted, new OutsideProbe(encoder));
  const found = new Map<Cell, Literal[]>(outside.items.map((item) => [(item as Reference).target, [TRUE]]));
  const unknown: Literal[] = [];
  const take = (place: Place, when: Literal): void => {
    if (hasOwnCell(place)) found.set(place.cell, found.get(place.cell)?.concat(when) ?? [when]);
    else unknown.push(when);
  };
  const visit = (place: Place, there: Literal): void => {
    if (!habitat.canHold(place.type)) return;
    const term = encoder.read(place);
    if (!objects && conforms(place.type, wanted)) {
      const doubtful = place.usage.nullable ? whenCase(term, circuit, (value) => value === UNKNOWN) : FALSE;
      unknown.push(circuit.and(there, doubtful));
      return take(place, circuit.all([there, not(doubtful), whenCase(term, circuit, (value) => value !== null)]));
    }
    for (const one of casesOf(term, circuit)) {
      const [{ value }, when] = [one, circuit.and(there, one.when)];
      if (value === UNKNOWN) unknown.push(when);
      if (objects && value instanceof Shape && conforms(value.type, wanted)) take(place, when);
      for (const slot of shapeIn(value)?.slots.values() ?? []) visit(slot, when);
      if (!(value instanceof Listing)) continue;
      for (const entry of value.entries) visit(entry.value as Place, circuit.and(when, entry.when));
      unknown.push(circuit.and(when, value.traits.tail?.when ?? FALSE));
    }
  };
  encoder.seesAllCells = true;
  for (const variable of habitat.variables) {
    const root = encoder.roots.get(encoder.store.roots.get(variable)!);
    if (root) visit(root, TRUE);
  }
  const cells = [...found.keys()].sort(compareCells);
  const entries = cells.map((cell) => ({ when: circuit.any(found.get(cell)!), value: cell.reference }));
  const more = circuit.any(unknown);
  return new List("set", entries, more === FALSE ? {} : { tail: { when: more, anywhere: true } });
}
