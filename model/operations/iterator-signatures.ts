/** The table of iterators: what the body has to be, and the type of the result. */
import type { Dialect } from "../syntax.js";
import {
  ANY,
  baseOf,
  BOOLEAN,
  collectionOf,
  hasAnyKind,
  innermostElementOf,
  isOrdered,
  isUnique,
  type CollectionKind,
  type Type,
} from "../types.js";
import { kindOf } from "./parameters.js";

interface Inputs {
  readonly kind: CollectionKind;
  /** The type of the iterator variable. */
  readonly element: Type;
  readonly source: Type;
  /** The type of the body, or of the accumulator if there is one. */
  readonly body: Type;
  readonly depth: number;
}

export interface IteratorSignature {
  readonly ivml?: readonly string[];
  readonly ocl?: readonly string[];
  readonly body: "boolean" | "comparable" | "successors" | "accumulator" | "any";
  /** Takes several variables, which range over all combinations. */
  readonly combinations?: boolean;
  readonly result: (inputs: Inputs) => Type;
}

const both = (name: string): Pick<IteratorSignature, Dialect> => ({ ivml: [name], ocl: [name] });
const truth = (): Type => BOOLEAN;
const element = (inputs: Inputs): Type => inputs.element;
const body = (inputs: Inputs): Type => inputs.body;
const filtered = (inputs: Inputs): Type =>
  inputs.depth > 1 ? collectionOf(inputs.kind, inputs.element) : baseOf(inputs.source);
const countingKind = (kind: CollectionKind): CollectionKind => (isOrdered(kind) ? "sequence" : "bag");

function mirrored(source: Type, depth: number, leaf: Type): Type {
  const base = baseOf(source);
  if (depth === 0 || base.kind !== "collection") return leaf;
  return collectionOf(base.collection, mirrored(base.element, depth - 1, leaf));
}

const TABLE = {
  forAll: { ...both("forAll"), body: "boolean", combinations: true, result: truth },
  exists: { ...both("exists"), body: "boolean", combinations: true, result: truth },
  one: { ...both("one"), body: "boolean", result: truth },
  any: { ...both("any"), body: "boolean", result: element },
  isUnique: { ...both("isUnique"), body: "any", result: truth },
  select: { ...both("select"), body: "boolean", result: filtered },
  reject: { ...both("reject"), body: "boolean", result: filtered },
  collect: { ivml: ["collect"], body: "any", combinations: true, result: (i) => collectionOf(i.kind, i.body) },
  collectNested: { ivml: ["collectNested"], body: "any", result: (i) => mirrored(i.source, i.depth, i.body) },
  collectFlat: {
    ocl: ["collect"],
    body: "any",
    result: (i) => collectionOf(countingKind(i.kind), innermostElementOf(i.body)),
  },
  collectEach: { ocl: ["collectNested"], body: "any", result: (i) => collectionOf(countingKind(i.kind), i.body) },
  sortedBy: { ivml: ["sortedBy"], body: "comparable", result: filtered },
  orderedBy: {
    ocl: ["sortedBy"],
    body: "comparable",
    result: (i) => collectionOf(isUnique(i.kind) ? "orderedSet" : "sequence", i.element),
  },
  min: { ivml: ["min"], body: "comparable", result: element },
  max: { ivml: ["max"], body: "comparable", result: element },
  closure: { ivml: ["closure"], body: "successors", result: (i) => collectionOf("set", i.element) },
  reachable: {
    ocl: ["closure"],
    body: "successors",
    result: (i) => collectionOf(isOrdered(i.kind) ? "orderedSet" : "set", i.element),
  },
  isAcyclic: { ivml: ["isAcyclic"], body: "successors", result: truth },
  /** The body assigns the accumulator. */
  apply: { ivml: ["iterate", "apply"], body: "any", combinations: true, result: body },
  /** The body's value is the next accumulator. */
  fold: { ocl: ["iterate"], body: "accumulator", result: body },
} satisfies Record<string, IteratorSignature>;

export type IteratorId = keyof typeof TABLE;

export const ITERATOR_SIGNATURES: Readonly<Record<IteratorId, IteratorSignature>> = TABLE;

const IDS = Object.keys(TABLE) as IteratorId[];
const byName = (dialect: Dialect): ReadonlyMap<string, IteratorId> =>
  new Map(IDS.flatMap((id) => ITERATOR_SIGNATURES[id][dialect]?.map((name) => [name, id] as const) ?? []));
const BY_NAME = { ivml: byName("ivml"), ocl: byName("ocl") };

/** The kind of collection that an iterator gives for a source of this kind. */
export function resultKindOf(iterator: IteratorId, kind: CollectionKind): CollectionKind {
  const source = collectionOf(kind, ANY);
  return kindOf(ITERATOR_SIGNATURES[iterator].result({ kind, element: ANY, source, body: ANY, depth: 1 }));
}

/** From a `Collection(T)`, the kind of a resulting collection is known only at run time too. */
export function iteratorResult(iterator: IteratorId, inputs: Inputs): Type {
  const type = ITERATOR_SIGNATURES[iterator].result(inputs);
  const follows = hasAnyKind(inputs.source) && iterator !== "any" && iterator !== "fold";
  return follows && type.kind === "collection" ? { ...type, anyKind: true } : type;
}

export function iteratorNamed(name: string, dialect: Dialect): IteratorId | undefined {
  return BY_NAME[dialect].get(name);
}

export function iteratorNames(dialect: Dialect): string[] {
  return [...BY_NAME[dialect].keys()];
}
