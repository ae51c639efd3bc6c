/** The types that values have at run time. */
import {
  ANY,
  baseOf,
  BOOLEAN,
  collectionOf,
  commonType,
  conforms,
  CONSTRAINT,
  EnumLiteral,
  INTEGER,
  NULL,
  REAL,
  referenceTo,
  STRING,
  targetOf,
  type Type,
} from "../../model/types.js";
import type { Reader } from "./reader.js";
import { Collection, isCompound, Quote, Reference, TypeValue, Undefined, type Value } from "./values.js";

/** A number does not remember whether it was a Real, so `declared` settles that. */
export function dynamicType(value: Value, reader: Reader, declared: Type = ANY): Type {
  if (typeof value === "boolean") return BOOLEAN;
  if (typeof value === "string") return STRING;
  if (typeof value === "number") return Number.isInteger(value) && targetOf(declared) !== REAL ? INTEGER : REAL;
  if (value === null || value instanceof Undefined) return NULL;
  if (value instanceof EnumLiteral || isCompound(value)) return value.type;
  if (value instanceof Quote) return CONSTRAINT;
  if (value instanceof TypeValue) return { kind: "type", of: value.type };
  if (value instanceof Reference) {
    const target = reader.follow(value);
    const known = target !== null && !(target instanceof Undefined);
    return referenceTo(known ? dynamicType(target, reader, declared) : (reader.typeOf(value.target) ?? NULL));
  }
  const elements = value.items.map((item) => reader.nested(undefined, () => dynamicType(reader.load(item), reader)));
  return collectionOf(value.kind, elements.reduce(commonType, NULL));
}

/** A reference passes for its target, since it is followed wherever a value is needed. */
export function valueConforms(value: Value, type: Type, reader: Reader): boolean {
  const base = baseOf(type);
  if (base === ANY) return true;
  if (value instanceof Collection && base.kind === "collection") {
    return (
      (value.kind === base.collection || !!base.anyKind) &&
      value.items.every((item) => valueConforms(reader.load(item), base.element, reader))
    );
  }
  const actual = dynamicType(value, reader);
  return conforms(actual, base) || (actual.kind === "reference" && conforms(actual.target, base));
}
