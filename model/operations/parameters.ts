/** The vocabulary in which operation signatures are written. */
import type { Dialect } from "../syntax.js";
import {
  ANY,
  anyCollectionOf,
  baseOf,
  BOOLEAN,
  collectionOf,
  commonType,
  conforms,
  elementOf,
  hasAnyKind,
  INTEGER,
  isNumeric,
  isOrdered,
  isUnique,
  REAL,
  STRING,
  targetOf,
  type CollectionKind,
  type Type,
} from "../types.js";

/** Whether a parameter takes an argument of this type, given the type of the first argument. */
export type Accepts = (argument: Type, operand: Type) => boolean;

/** A fixed type, or one computed from the types of the arguments. */
export type Result = Type | ((...args: Type[]) => Type);

export interface Signature {
  /** Its names in each language that has it. */
  readonly names: Readonly<Record<Dialect, readonly string[]>>;
  readonly parameters: readonly Accepts[];
  /** The last parameter may be repeated. */
  readonly variadic?: boolean;
  readonly result: Result;
}

function define(ivml: string, ocl: string, parameters: Accepts[], result: Result): Signature {
  const split = (names: string): string[] => (names ? names.split(" ") : []);
  return { names: { ivml: split(ivml), ocl: split(ocl) }, parameters, result };
}

export const both = (names: string, parameters: Accepts[], result: Result): Signature =>
  define(names, names, parameters, result);
export const ivml = (names: string, parameters: Accepts[], result: Result): Signature =>
  define(names, "", parameters, result);
export const ocl = (names: string, parameters: Accepts[], result: Result): Signature =>
  define("", names, parameters, result);
export const named = define;

const of =
  (expected: Type): Accepts =>
  (argument) =>
    conforms(argument, expected);

export const anything: Accepts = () => true;
export const boolean = of(BOOLEAN);
export const integer = of(INTEGER);
export const number = of(REAL);
export const string = of(STRING);
export const kind =
  (expected: Type["kind"]): Accepts =>
  (argument) =>
    baseOf(argument).kind === expected;
export const type = kind("type");
export const collection = kind("collection");

export const collectionKind =
  (test: (kind: CollectionKind) => boolean): Accepts =>
  (argument) => {
    const base = baseOf(argument);
    return base.kind === "collection" && test(base.collection);
  };
export const ordered = collectionKind(isOrdered);
export const sequence = collectionKind((collection) => collection === "sequence");
export const sameKind: Accepts = (argument, operand) =>
  collection(argument, operand) &&
  kindOf(argument) === kindOf(operand) &&
  !hasAnyKind(argument) &&
  !hasAnyKind(operand);
export const numbers: Accepts = (argument, operand) =>
  collection(argument, operand) && conforms(targetOf(elementOf(argument)), REAL);
export const element: Accepts = (argument, operand) => conforms(argument, elementOf(operand));

/** Numbers, strings, or literals of one ordered enum. */
export const comparable: Accepts = (argument, operand) => {
  const base = baseOf(operand);
  if (isNumeric(base)) return number(argument, operand);
  return (base.kind === "string" || (base.kind === "enum" && base.ordered)) && conforms(argument, base);
};

export function kindOf(type: Type): CollectionKind {
  const base = baseOf(type);
  return base.kind === "collection" ? base.collection : "sequence";
}

export function denotedBy(type: Type): Type {
  return type.kind === "type" ? type.of : ANY;
}

export const operand = (type: Type): Type => baseOf(type);
export const widest = (a: Type, b: Type): Type => commonType(baseOf(a), baseOf(b));
export const numericElement = (type: Type): Type => (targetOf(elementOf(type)) === REAL ? REAL : INTEGER);
export const as =
  (collection: CollectionKind) =>
  (type: Type): Type =>
    collectionOf(collection, elementOf(type));
export const withElement = (a: Type, element: Type): Type =>
  hasAnyKind(a) ? anyCollectionOf(element, kindOf(a)) : collectionOf(kindOf(a), element);
export const extended = (a: Type, added: Type): Type => withElement(a, commonType(elementOf(a), added));
export const merged = (a: Type, b: Type): Type => extended(a, elementOf(b));
export const narrowed = (a: Type, to: Type): Type => withElement(a, denotedBy(to));

type KindRule = (a: CollectionKind, b: CollectionKind) => CollectionKind;

export const unionKind: KindRule = (a, b) => (a === b ? a : isUnique(a) && isUnique(b) ? "set" : "bag");
export const intersectionKind: KindRule = (a, b) => (isUnique(a) || isUnique(b) ? (a === b ? a : "set") : "bag");

export const combined =
  (rule: KindRule) =>
  (a: Type, b: Type): Type => {
    const element = commonType(elementOf(a), elementOf(b));
    const kind = rule(kindOf(a), kindOf(b));
    return (hasAnyKind(a) || hasAnyKind(b)) && kind !== "set" ? anyCollectionOf(element) : collectionOf(kind, element);
  };
