/**
 * The type of a compound that has no value yet is open: it may still get any refinement of its declared type. What
 * depends on that type is undefined, unless all of those types agree.
 */
import { baseOf, conforms, familyOf, sameType, targetOf, type CompoundType, type Type } from "../../model/types.js";
import { Cell } from "./cell.js";
import { isGiven } from "./instances.js";
import type { Reader } from "./reader.js";
import { dynamicType } from "./runtime-type.js";
import { Instance, Reference, Undefined, type Item, type Value } from "./values.js";

interface OpenType {
  readonly cell: Cell;
  /** Never empty. */
  readonly types: readonly CompoundType[];
}

const concreteFamilies = new WeakMap<CompoundType, CompoundType[]>();

function concreteFamilyOf(type: CompoundType): CompoundType[] {
  let family = concreteFamilies.get(type);
  if (!family) {
    family = familyOf(type).filter(({ abstract }) => !abstract);
    concreteFamilies.set(type, (family = family.length > 0 ? family : [type]));
  }
  return family;
}

/** Nothing if the item, behind any references, is no compound or has its type for certain. */
export function openTypeOf(item: Item, reader: Reader): OpenType | undefined {
  const value = reader.follow(item);
  if (value instanceof Instance) {
    const { type, cell } = value;
    return type.refinements.length === 0 || isGiven(cell, reader) ? undefined : { cell, types: concreteFamilyOf(type) };
  }
  // A compound that contains itself has no instance in that slot until it is given one.
  const cell = value instanceof Undefined && (item instanceof Cell || item instanceof Reference) && value.cell;
  const declared = cell && reader.typeOf(cell);
  const type = declared && baseOf(declared);
  return cell && type && type.kind === "compound" ? { cell, types: concreteFamilyOf(type) } : undefined;
}

/** Tests the type of a value; a reference is tested by its target. */
export function hasType(
  value: Value,
  type: Type,
  exactly: boolean,
  reader: Reader,
  declared?: Type,
): boolean | Undefined {
  const test = (actual: Type): boolean =>
    actual.kind !== "null" && (exactly ? sameType : conforms)(actual, targetOf(type));
  const open = openTypeOf(value, reader);
  if (!open) return test(targetOf(dynamicType(value, reader, declared)));
  const result = test(open.types[0]);
  return open.types.every((other) => test(other) === result) ? result : open.cell.missing;
}
