/** Values as JSON-safe data, the form in which they enter and leave the library. */
import { compoundsOf } from "../../model/declarations.js";
import { ResolventError } from "../../model/diagnostics.js";
import { beyondLimit } from "../../model/limits.js";
import { textOf } from "../../model/source.js";
import { didYouMean } from "../../model/suggestion.js";
import {
  ANY,
  baseOf,
  conforms,
  CONSTRAINT,
  EnumLiteral,
  familyOf,
  innermostElementOf,
  isUnique,
  typeName,
  type CollectionKind,
  type CompoundType,
  type EnumType,
  type Type,
} from "../../model/types.js";
import type { PlainValue } from "../../src/api/values.js";
import { keyOf, type Key } from "./equality.js";
import { isGiven } from "./instances.js";
import { findCell } from "./paths.js";
import type { Reader } from "./reader.js";
import { valueConforms } from "./runtime-type.js";
import {
  Collection,
  CompoundValue,
  Instance,
  Quote,
  Reference,
  TypeValue,
  Undefined,
  type Item,
  type Value,
} from "./values.js";

export const asElement = (value: PlainValue | undefined): PlainValue =>
  value === undefined ? { $undefined: true } : value;

/** With `asWritten`, the value of an initializer has only the slots that it names. */
export function toPlain(item: Item, reader: Reader, asWritten = false): PlainValue | undefined {
  const value = reader.load(item);
  if (value === null || typeof value !== "object") return value;
  if (value instanceof Undefined) return undefined;
  if (value instanceof EnumLiteral) return value.name;
  if (value instanceof Reference) return { $ref: value.target.path };
  if (value instanceof Quote) return { $constraint: textOf(value.expression.span) };
  if (value instanceof TypeValue) return typeName(value.type);
  const plain = (part: Item): PlainValue | undefined =>
    reader.nested(undefined, () => toPlain(part, reader, asWritten));
  if (value instanceof Collection) return value.items.map((part) => plain(part)).map(asElement);
  const entries: [string, PlainValue][] = value.type.project ? [["$type", value.type.name]] : [];
  for (const name of value.type.slots.keys()) {
    const slot =
      value instanceof CompoundValue && asWritten && !value.slots.has(name)
        ? undefined
        : plain(reader.slotOf(value, name));
    if (slot !== undefined) entries.push([name, slot]);
  }
  // A compound that was never given a value shows only if one of its slots has an implied one.
  const isValue = ([name]: [string, PlainValue]): boolean =>
    baseOf(innermostElementOf(value.type.slots.get(name)?.type ?? CONSTRAINT)) !== CONSTRAINT;
  return value instanceof Instance && !isGiven(value.cell, reader) && !entries.some(isValue)
    ? undefined
    : Object.fromEntries(entries);
}

/** A short form for messages. */
export function showPlain(value: unknown): string {
  let text: string | undefined;
  try {
    text = typeof value === "number" ? String(value) : JSON.stringify(value);
  } catch {
    // Circular data and BigInts have no JSON form.
  }
  text ??= typeof value;
  return text.length > 80 ? `${text.slice(0, 77)}...` : text;
}

export function isRecord(value: unknown): value is Record<string, unknown> {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}

class PlainParser {
  constructor(private readonly reader: Reader) {}

  read(plain: unknown, type: Type, where: string, depth = 0): Value {
    const { limits } = this.reader.store;
    if (depth > limits.nesting)
      throw new ResolventError("limit", beyondLimit("the nesting of the value", limits, "nesting"));
    const base = baseOf(type);
    const accepts = (kind: Type["kind"]): boolean => base.kind === kind || base.kind === "any";
    if (base.kind === "constraint") throw invalid(`${where} is a Constraint, which only a project can change`);
    if (plain === null) return null;
    if (typeof plain === "boolean" && accepts("boolean")) return plain;
    if (
      typeof plain === "number" &&
      ((base.kind === "integer" && Number.isSafeInteger(plain)) || (accepts("real") && Number.isFinite(plain)))
    )
      return plain + 0;
    if (typeof plain === "string") {
      if (accepts("string")) return plain;
      if (base.kind === "enum") return literal(plain, base, where);
      if (base.kind === "reference") return this.reference(plain, base.target, where);
    }
    if (Array.isArray(plain) && accepts("collection")) {
      const { collection, element } =
        base.kind === "collection" ? base : { collection: "sequence" as const, element: ANY };
      return this.collection(plain, collection, element, where, depth);
    }
    if (isRecord(plain) && typeof plain.$ref === "string") {
      if (accepts("reference")) return this.reference(plain.$ref, base.kind === "reference" ? base.target : ANY, where);
    } else if (isRecord(plain) && accepts("compound")) {
      return this.compound(plain, base.kind === "compound" ? base : undefined, where, depth);
    }
    throw invalid(`${where} takes ${typeName(base)}, not ${showPlain(plain)}`);
  }

  private reference(path: string, target: Type, where: string): Reference {
    const { reader } = this;
    const cell = findCell(path, reader);
    const value = reader.read(cell);
    const declared = reader.typeOf(cell) ?? ANY;
    if (conforms(declared, target) || (value instanceof Instance && valueConforms(value, target, reader)))
      return cell.reference;
    throw invalid(`${where} refers to ${typeName(target)}, but ${cell.path} is ${typeName(declared)}`);
  }

  private collection(plain: unknown[], kind: CollectionKind, element: Type, where: string, depth: number): Collection {
    const { limits } = this.reader.store;
    if (plain.length > limits.containerSize)
      throw new ResolventError("limit", beyondLimit(where, limits, "containerSize"));
    const seen = new Set<Key>();
    const items = Array.from(plain, (part, i) => {
      if (isRecord(part) && part.$undefined === true) return new Undefined("no-result", "the element has no value");
      const value = this.read(part, element, `${where}[${i}]`, depth + 1);
      if (
        isUnique(kind) &&
        !(value instanceof CompoundValue) &&
        seen.size === seen.add(keyOf(value, this.reader)).size
      ) {
        throw invalid(`${where} is a set, but holds ${showPlain(part)} twice`);
      }
      return value;
    });
    return new Collection(kind, items);
  }

  private compound(
    plain: Record<string, unknown>,
    declared: CompoundType | undefined,
    where: string,
    depth: number,
  ): CompoundValue {
    const family = declared ? familyOf(declared) : compoundsOf(this.reader.store.model);
    const concrete = family.filter((type) => !type.abstract);
    const wanted = plain.$type ?? declared?.name;
    const type = concrete.find(({ name, project }) => wanted === name || wanted === `${project?.name}::${name}`);
    if (!type) {
      const names = concrete.map(({ name }) => name);
      const given = plain.$type === undefined ? "" : `, not ${showPlain(plain.$type)}`;
      throw invalid(
        `${where} needs a $type that is one of ${names.slice(0, 12).join(", ")}${names.length > 12 ? ", ..." : ""}${given}`,
      );
    }
    const slots = new Map<string, Value>();
    for (const [name, part] of Object.entries(plain)) {
      const slot = type.slots.get(name);
      // A Constraint that was read from a configuration and is handed back keeps its default.
      if (name === "$type" || part === undefined || (slot && baseOf(innermostElementOf(slot.type)) === CONSTRAINT))
        continue;
      if (!slot) throw invalid(`${where}: ${type.name} has no slot '${name}'${didYouMean(name, type.slots.keys())}`);
      slots.set(name, this.read(part, slot.type, `${where}.${name}`, depth + 1));
    }
    return new CompoundValue(type, slots);
  }
}

function invalid(message: string): ResolventError {
  return new ResolventError("invalid-value", message);
}

function literal(text: string, type: EnumType, where: string): EnumLiteral {
  const prefix = [`${type.project.name}::${type.name}::`, `${type.name}::`, `${type.name}.`].find((start) =>
    text.startsWith(start),
  );
  const found = type.literals.get(text) ?? type.literals.get(text.slice(prefix?.length));
  if (found) return found;
  const names = [...type.literals.keys()];
  throw invalid(
    `${where} takes ${type.name} (${names.slice(0, 12).join(", ")}${names.length > 12 ? ", ..." : ""}), not ${showPlain(text)}`,
  );
}

/** Checks plain data against a type. `where` names the value in the error. */
export function fromPlain(plain: unknown, type: Type, where: string, reader: Reader): Value {
  return new PlainParser(reader).read(plain, type, where);
}
