/** Equality of values, and keys under which equal values meet. */
import { textOf } from "../../model/source.js";
import { EnumLiteral, isOrdered, typeName } from "../../model/types.js";
import type { Reader } from "./reader.js";
import {
  Collection,
  isCompound,
  Quote,
  Reference,
  TypeValue,
  Undefined,
  type Compound,
  type Item,
  type Value,
} from "./values.js";

export type Key = boolean | number | string | null | EnumLiteral;

function compoundText(value: Compound, reader: Reader): string {
  const { type } = value;
  const names = type.project ? [...type.slots.keys()] : [...type.slots.keys()].sort();
  const slots = names.map((name) => `${name}=${keyText(reader.load(reader.slotOf(value, name)), reader)}`);
  return `${type.project ? `${type.project.name}::${type.name}` : ""}{${slots.join()}}`;
}

function collectionText({ kind, items }: Collection, reader: Reader): string {
  const elements = items.map((item) => keyText(reader.load(item), reader));
  return `${kind}[${(isOrdered(kind) ? elements : elements.sort()).join()}]`;
}

function keyText(value: Value, reader: Reader): string {
  if (value === null || typeof value !== "object") return JSON.stringify(value);
  if (value instanceof Undefined) return "?";
  if (value instanceof Reference) return `@${value.target.id}`;
  if (value instanceof EnumLiteral) return `${value.type.project.name}::${value.type.name}::${value.name}`;
  if (value instanceof TypeValue) return `<${typeName(value.type)}>`;
  if (value instanceof Quote) return `(${textOf(value.expression.span).replace(/("(?:\\.|[^"\\])*")|\s+/g, "$1")})`;
  return reader.nested(undefined, () =>
    isCompound(value) ? compoundText(value, reader) : collectionText(value, reader),
  );
}

/** Two values have the same key exactly if they are equal. Inside a compound, two undefined slots are equal. */
export function keyOf(value: Value, reader: Reader): Key {
  if (typeof value === "string") return `"${value}`;
  return value === null || typeof value !== "object" || value instanceof EnumLiteral ? value : keyText(value, reader);
}

/** The values of a container's items, or the reason why one has none. */
export function valuesOf(items: readonly Item[], reader: Reader): Value[] | Undefined {
  const values = items.map((item) => reader.load(item));
  return values.find((value) => value instanceof Undefined) ?? values;
}

function equalCollections(a: Collection, b: Collection, reader: Reader): boolean | Undefined {
  if (a.kind !== b.kind || a.items.length !== b.items.length) return false;
  const [left, right] = [valuesOf(a.items, reader), valuesOf(b.items, reader)];
  if (isOrdered(a.kind)) {
    const results = a.items.map((item, i) => equal(reader.load(item), reader.load(b.items[i]), reader));
    return results.includes(false) ? false : (results.find((result) => result !== true) ?? true);
  }
  if (left instanceof Undefined) return left;
  if (right instanceof Undefined) return right;
  const mixed = left.some((value) => value instanceof Reference) !== right.some((value) => value instanceof Reference);
  const [x, y] = [left, right].map(
    (values) => new Collection(a.kind, mixed ? values.map((value) => reader.follow(value)) : values),
  );
  return collectionText(x, reader) === collectionText(y, reader);
}

/** Two references are equal if they have the same target; against anything else, a reference is its target's value. */
export function equal(a: Value, b: Value, reader: Reader): boolean | Undefined {
  if (a instanceof Undefined) return b instanceof Undefined ? a.or(b) : a;
  if (b instanceof Undefined) return b;
  if (a === b) return true;
  if (a === null || b === null || (a instanceof Reference && b instanceof Reference)) return false;
  if (a instanceof Reference || b instanceof Reference) return equal(reader.follow(a), reader.follow(b), reader);
  if (typeof a !== "object" || typeof b !== "object") return false;
  if (a instanceof Collection && b instanceof Collection)
    return reader.nested(undefined, () => equalCollections(a, b, reader));
  return keyOf(a, reader) === keyOf(b, reader);
}

/** Keeps the first of equal items. */
export function distinct(items: readonly Item[], reader: Reader): Item[] | Undefined {
  const values = valuesOf(items, reader);
  if (values instanceof Undefined) return values;
  const seen = new Set<Key>();
  return items.filter((_, i) => seen.size < seen.add(keyOf(values[i], reader)).size);
}
