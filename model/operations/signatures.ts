/**
 * The one table of built-in operations. Overloads are tried from top to bottom.
 * The evaluator has exactly one implementation for each key.
 */
import type { Dialect } from "../syntax.js";
import {
  ANY,
  baseOf,
  BOOLEAN,
  collectionOf,
  elementOf,
  innermostElementOf,
  INTEGER,
  NULL,
  REAL,
  referenceTo,
  STRING,
  type Type,
} from "../types.js";
import * as p from "./parameters.js";
import { both, ivml, named, ocl, type Signature } from "./parameters.js";
import { tupleOf } from "./tuple-type.js";

const STRINGS = collectionOf("sequence", STRING);

const GENERAL = {
  equal: ocl("=", [p.anything, p.anything], BOOLEAN),
  unequal: named("<> !=", "<>", [p.anything, p.anything], BOOLEAN),
  isDefined: ivml("isDefined", [p.anything], BOOLEAN),
  ifDefined: ivml("ifDefined", [p.anything], BOOLEAN),
  isUndefined: ocl("oclIsUndefined isUndefined", [p.anything], BOOLEAN),
  isInvalid: ocl("oclIsInvalid", [p.anything], BOOLEAN),
  invalid: ocl("invalid", [], NULL),
  /** Undefined, for the reason given. The checker inserts it. */
  noResult: ocl("", [p.string], NULL),
  /** `@pre`: its argument is evaluated in the state before the step at hand, if there is one. */
  atPre: ocl("", [p.anything], ANY),
  isNew: ocl("oclIsNew", [p.kind("compound")], BOOLEAN),
  singleton: ocl("oclAsSet", [p.anything], (type) => collectionOf("set", type)),
  typeOf: named("typeOf", "oclType", [p.anything], { kind: "type", of: ANY }),
  isTypeOf: named("isTypeOf", "oclIsTypeOf", [p.anything, p.type], BOOLEAN),
  isKindOf: named("isKindOf", "oclIsKindOf", [p.anything, p.type], BOOLEAN),
  asType: named("asType", "oclAsType", [p.anything, p.type], (_, type) => p.denotedBy(type)),
  copy: ivml("copy", [p.anything, p.string], (type) => type),
  locale: ivml("locale", [p.anything], STRING),
  setLocale: ivml("locale", [p.anything, p.string], STRING),
  allInstances: ivml("allInstances", [p.type], (type) => collectionOf("set", referenceTo(p.denotedBy(type)))),
  allObjects: ocl("allInstances", [p.type], (type) => collectionOf("set", p.denotedBy(type))),
  /** How OCL sees a model value: compounds become objects with an identity. The checker inserts it. */
  asObjects: ocl("", [p.anything], ANY),
  variableName: ivml("name getName", [p.kind("variable")], STRING),
  qualifiedName: ivml("qualifiedName getQualifiedName", [p.kind("variable")], STRING),
  ordinal: ivml("ordinal", [p.kind("enum")], INTEGER),
  less: both("<", [p.comparable, p.comparable], BOOLEAN),
  atMost: both("<=", [p.comparable, p.comparable], BOOLEAN),
  greater: both(">", [p.comparable, p.comparable], BOOLEAN),
  atLeast: both(">=", [p.comparable, p.comparable], BOOLEAN),
  lesserOf: both("min", [p.comparable, p.comparable], p.widest),
  greaterOf: both("max", [p.comparable, p.comparable], p.widest),
  compareTo: ocl("compareTo", [p.comparable, p.comparable], INTEGER),
};

const LOGICAL = {
  not: both("not", [p.boolean], BOOLEAN),
  xor: both("xor", [p.boolean, p.boolean], BOOLEAN),
  iff: ivml("iff", [p.boolean, p.boolean], BOOLEAN),
  warning: ivml("warning", [p.boolean], BOOLEAN),
  booleanText: ivml("toString", [p.boolean], STRING),
  /** How many of the arguments are true: the form of a feature group. */
  countTrue: { ...ivml("countTrue", [p.boolean], INTEGER), variadic: true },
};

const NUMERIC = {
  plus: both("+", [p.number, p.number], p.widest),
  minus: both("-", [p.number, p.number], p.widest),
  times: both("*", [p.number, p.number], p.widest),
  divide: both("/", [p.number, p.number], REAL),
  div: both("div", [p.integer, p.integer], INTEGER),
  mod: both("mod", [p.number, p.number], p.widest),
  negate: both("-", [p.number], p.operand),
  abs: both("abs", [p.number], p.operand),
  floor: both("floor", [p.number], INTEGER),
  round: both("round", [p.number], INTEGER),
  integerText: ivml("toString", [p.integer], STRING),
  realText: ivml("toString", [p.number], STRING),
};

const TEXTUAL = {
  length: both("size", [p.string], INTEGER),
  concat: both("+ concat", [p.string, p.string], STRING),
  substring: ivml("substring", [p.string, p.integer, p.integer], STRING),
  substringFrom1: ocl("substring", [p.string, p.integer, p.integer], STRING),
  characterAt: ivml("at", [p.string, p.integer], STRING),
  characterAtFrom1: ocl("at", [p.string, p.integer], STRING),
  find: ivml("indexOf", [p.string, p.string], INTEGER),
  findFrom1: ocl("indexOf", [p.string, p.string], INTEGER),
  findLastFrom1: ocl("lastIndexOf", [p.string, p.string], INTEGER),
  startsWith: ocl("startsWith", [p.string, p.string], BOOLEAN),
  endsWith: ocl("endsWith", [p.string, p.string], BOOLEAN),
  trim: ocl("trim", [p.string], STRING),
  words: ocl("tokenize", [p.string], STRINGS),
  tokens: ocl("tokenize", [p.string, p.string], STRINGS),
  tokensAndDelimiters: ocl("tokenize", [p.string, p.string, p.boolean], STRINGS),
  characters: both("characters", [p.string], STRINGS),
  toUpperCase: named("toUpperCase", "toUpperCase toUpper", [p.string], STRING),
  toLowerCase: named("toLowerCase", "toLowerCase toLower", [p.string], STRING),
  equalsIgnoreCase: both("equalsIgnoreCase", [p.string, p.string], BOOLEAN),
  matches: both("matches", [p.string, p.string], BOOLEAN),
  substitutes: named("substitutes", "replaceAll", [p.string, p.string, p.string], STRING),
  replaceFirst: ocl("replaceFirst", [p.string, p.string, p.string], STRING),
  substituteAll: ocl("substituteAll", [p.string, p.string, p.string], STRING),
  substituteFirst: ocl("substituteFirst", [p.string, p.string, p.string], STRING),
  toInteger: both("toInteger", [p.string], INTEGER),
  toReal: both("toReal", [p.string], REAL),
  toBoolean: ivml("toBoolean", [p.string], BOOLEAN),
  isTrueText: ocl("toBoolean", [p.string], BOOLEAN),
  sameText: ivml("toString", [p.string], STRING),
  anyText: ocl("toString", [p.anything], STRING),
};

const unique = p.collectionKind((kind) => kind === "set" || kind === "orderedSet");

const COLLECTIONS = {
  size: both("size", [p.collection], INTEGER),
  isEmpty: both("isEmpty", [p.collection], BOOLEAN),
  notEmpty: both("notEmpty", [p.collection], BOOLEAN),
  includes: both("includes", [p.collection, p.anything], BOOLEAN),
  excludes: both("excludes", [p.collection, p.anything], BOOLEAN),
  count: both("count", [p.collection, p.anything], INTEGER),
  includesAll: both("includesAll", [p.collection, p.collection], BOOLEAN),
  excludesAll: both("excludesAll", [p.collection, p.collection], BOOLEAN),
  sum: both("sum", [p.numbers], p.numericElement),
  product: ivml("product", [p.numbers], p.numericElement),
  integerAverage: ivml("avg", [(type) => p.numbers(type, type) && p.numericElement(type) === INTEGER], INTEGER),
  average: ivml("avg", [p.numbers], REAL),
  least: both("min", [p.numbers], p.numericElement),
  greatest: both("max", [p.numbers], p.numericElement),
  asSet: named("asSet toSet", "asSet", [p.collection], p.as("set")),
  asSequence: named("asSequence toSequence", "asSequence", [p.collection], p.as("sequence")),
  asBag: ocl("asBag", [p.collection], p.as("bag")),
  asOrderedSet: ocl("asOrderedSet", [p.collection], p.as("orderedSet")),
  flatten: both("flatten", [p.collection], (type) => p.withElement(type, innermostElementOf(type))),
  selectByType: both("selectByType", [p.collection, p.type], p.narrowed),
  selectByKind: named("selectByKind typeSelect", "selectByKind", [p.collection, p.type], p.narrowed),
  typeReject: ivml("typeReject", [p.collection, p.type], p.operand),
  includingOnce: ivml("including", [p.collection, p.anything], p.operand),
  including: ocl("including", [p.collection, p.anything], p.extended),
  includingAll: ocl("includingAll", [p.collection, p.collection], p.merged),
  excludingAll: ocl("excludingAll", [p.collection, p.collection], p.operand),
  excluding: both("excluding", [p.collection, p.anything], p.operand),
  union: both("union", [p.collection, p.sameKind], p.merged),
  mixedUnion: ocl("union", [p.collection, p.collection], p.combined(p.unionKind)),
  intersection: both("intersection", [unique, p.sameKind], p.operand),
  bagIntersection: ocl("intersection", [p.collection, p.collection], p.combined(p.intersectionKind)),
  difference: both("-", [unique, unique], p.operand),
  symmetricDifference: both("symmetricDifference", [unique, unique], (a, b) => p.as("set")(p.merged(a, b))),
  cartesianProduct: ocl("product", [p.collection, p.collection], (a, b) =>
    collectionOf(
      "set",
      tupleOf([
        ["first", elementOf(a)],
        ["second", elementOf(b)],
      ]),
    ),
  ),
  at: ivml("at []", [p.ordered, p.integer], elementOf),
  atFrom1: ocl("at", [p.ordered, p.integer], elementOf),
  first: both("first", [p.ordered], elementOf),
  last: both("last", [p.ordered], elementOf),
  append: both("append", [p.ordered, p.element], p.operand),
  appendOther: ocl("append", [p.ordered, p.anything], p.extended),
  prepend: both("prepend", [p.ordered, p.element], p.operand),
  prependOther: ocl("prepend", [p.ordered, p.anything], p.extended),
  appendAll: ocl("appendAll", [p.ordered, p.collection], p.merged),
  prependAll: ocl("prependAll", [p.ordered, p.collection], p.merged),
  insertAt: ivml("insertAt", [p.ordered, p.integer, p.element], p.operand),
  insertAtFrom1: ocl("insertAt", [p.ordered, p.integer, p.anything], (a, _, added) => p.extended(a, added)),
  indexOf: ivml("indexOf", [p.ordered, p.anything], INTEGER),
  indexOfFrom1: ocl("indexOf", [p.ordered, p.anything], INTEGER),
  subSequence: ivml("subSequence", [p.sequence, p.integer, p.integer], p.operand),
  subSequenceFrom1: ocl("subSequence", [p.sequence, p.integer, p.integer], p.operand),
  subOrderedSet: ocl(
    "subOrderedSet",
    [p.collectionKind((kind) => kind === "orderedSet"), p.integer, p.integer],
    p.operand,
  ),
  reverse: both("reverse", [p.ordered], p.operand),
  hasDuplicates: both("hasDuplicates", [p.collection], BOOLEAN),
  selectWithCount: ocl("selectWithCount", [p.collection, p.integer], p.operand),
  isSubsequenceOf: ivml("isSubsequenceOf", [p.sequence, p.sequence], BOOLEAN),
  overlaps: ivml("overlaps", [p.sequence, p.sequence], BOOLEAN),
  /** `first..last` inside an OCL collection literal. */
  range: ocl("..", [p.integer, p.integer], collectionOf("sequence", INTEGER)),
};

export type GeneralOperationId = keyof typeof GENERAL | keyof typeof LOGICAL;
export type NumberOperationId = keyof typeof NUMERIC;
export type StringOperationId = keyof typeof TEXTUAL;
export type CollectionOperationId = keyof typeof COLLECTIONS;
export type OperationId = GeneralOperationId | NumberOperationId | StringOperationId | CollectionOperationId;

export const SIGNATURES: Readonly<Record<OperationId, Signature>> = {
  ...GENERAL,
  ...LOGICAL,
  ...NUMERIC,
  ...TEXTUAL,
  ...COLLECTIONS,
};

const OVERLOADS: Record<Dialect, Map<string, OperationId[]>> = { ivml: new Map(), ocl: new Map() };
for (const id of Object.keys(SIGNATURES) as OperationId[]) {
  for (const dialect of ["ivml", "ocl"] as const) {
    for (const name of SIGNATURES[id].names[dialect]) {
      OVERLOADS[dialect].set(name, [...(OVERLOADS[dialect].get(name) ?? []), id]);
    }
  }
}

export function builtinNames(dialect: Dialect): Iterable<string> {
  return OVERLOADS[dialect].keys();
}

export function overloadsOf(name: string, dialect: Dialect): readonly OperationId[] {
  return OVERLOADS[dialect].get(name) ?? [];
}

const EXTENSIONS: Record<Dialect, ReadonlySet<string>> = {
  ivml: new Set(["hasDuplicates"]),
  ocl: new Set(
    `appendAll compareTo endsWith hasDuplicates isUndefined lastIndexOf prependAll replaceFirst selectWithCount
    startsWith substituteAll substituteFirst tokenize toString trim`.split(/\s+/),
  ),
};

/** Models written for tools that lack such an operation define it themselves, and theirs comes first. */
export function isExtension(name: string, dialect: Dialect): boolean {
  return EXTENSIONS[dialect].has(name);
}

export function parameterOf({ parameters, variadic }: Signature, position: number): p.Accepts | undefined {
  return parameters[variadic ? Math.min(position, parameters.length - 1) : position];
}

export function resultOf({ result }: Signature, args: Type[]): Type {
  return typeof result === "function" ? result(...args) : baseOf(result);
}
