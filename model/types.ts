/** The types of a model and when one may stand for another. */
import type { Project, Statement, Variable } from "./declarations.js";

export type CollectionKind = "set" | "sequence" | "bag" | "orderedSet";

/** `null` is the type of `null` and of no element; `error` silences follow-up diagnostics; `variable` is freeze's. */
interface PrimitiveType {
  readonly kind: "boolean" | "integer" | "real" | "string" | "any" | "constraint" | "null" | "error" | "variable";
  readonly name: string;
}

export class EnumLiteral {
  constructor(
    readonly type: EnumType,
    readonly name: string,
    readonly ordinal: number,
  ) {}
}

export interface EnumType {
  readonly kind: "enum";
  readonly name: string;
  readonly project: Project;
  readonly ordered: boolean;
  readonly literals: Map<string, EnumLiteral>;
}

export interface CompoundType {
  readonly kind: "compound";
  readonly name: string;
  /** Absent for a tuple, which is a compound compared by its structure. */
  readonly project?: Project;
  readonly abstract: boolean;
  readonly parents: CompoundType[];
  /** This type and all it refines, each before its own parents, with the number of refinement steps. */
  readonly lineage: Map<CompoundType, number>;
  readonly refinements: CompoundType[];
  readonly ownSlots: Map<string, Variable>;
  /** Own and inherited slots after shadowing, inherited ones first. */
  readonly slots: Map<string, Variable>;
  readonly statements: Statement[];
}

export interface CollectionType {
  readonly kind: "collection";
  readonly collection: CollectionKind;
  readonly element: Type;
  /** OCL's `Collection(T)`: each value keeps its own kind, and `collection` only says which operations it has. */
  readonly anyKind?: boolean;
}

export interface Typedef {
  readonly kind: "typedef";
  readonly name: string;
  readonly project: Project;
  base: Type;
  restriction?: Statement;
}

export type BaseType =
  | PrimitiveType
  | EnumType
  | CompoundType
  | CollectionType
  | { readonly kind: "reference"; readonly target: Type }
  | { readonly kind: "type"; readonly of: Type };

export type Type = BaseType | Typedef;

export const BOOLEAN: BaseType = { kind: "boolean", name: "Boolean" };
export const INTEGER: BaseType = { kind: "integer", name: "Integer" };
export const REAL: BaseType = { kind: "real", name: "Real" };
export const STRING: BaseType = { kind: "string", name: "String" };
export const ANY: BaseType = { kind: "any", name: "Any" };
export const CONSTRAINT: BaseType = { kind: "constraint", name: "Constraint" };
export const NULL: BaseType = { kind: "null", name: "null" };
export const ERROR: BaseType = { kind: "error", name: "?" };
export const VARIABLE: BaseType = { kind: "variable", name: "Variable" };

export const BASIC_TYPES: ReadonlyMap<string, Type> = new Map(
  [BOOLEAN, INTEGER, REAL, STRING, ANY, CONSTRAINT].map((type) => [typeName(type), type]),
);

export function collectionOf(collection: CollectionKind, element: Type): CollectionType {
  return { kind: "collection", collection, element };
}

export function anyCollectionOf(element: Type, usedAs: CollectionKind = "bag"): CollectionType {
  return { kind: "collection", collection: usedAs, element, anyKind: true };
}

export function hasAnyKind(type: Type): boolean {
  const base = baseOf(type);
  return base.kind === "collection" && !!base.anyKind;
}

export function referenceTo(target: Type): Type {
  return { kind: "reference", target };
}

export function isUnique(kind: CollectionKind): boolean {
  return kind === "set" || kind === "orderedSet";
}

export function isOrdered(kind: CollectionKind): boolean {
  return kind === "sequence" || kind === "orderedSet";
}

export function baseOf(type: Type): BaseType {
  while (type.kind === "typedef") type = type.base;
  return type;
}

/** The base type after following references. */
export function targetOf(type: Type): BaseType {
  let base = baseOf(type);
  while (base.kind === "reference") base = baseOf(base.target);
  return base;
}

export function elementOf(type: Type): Type {
  const base = baseOf(type);
  return base.kind === "collection" ? base.element : base.kind === "error" ? ERROR : ANY;
}

export function innermostElementOf(type: Type): Type {
  while (baseOf(type).kind === "collection") type = elementOf(type);
  return type;
}

export function isNumeric(type: Type): boolean {
  const { kind } = baseOf(type);
  return kind === "integer" || kind === "real";
}

export function typeName(type: Type): string {
  switch (type.kind) {
    case "collection":
      return `${type.anyKind ? "Collection" : `${type.collection}Of`}(${typeName(type.element)})`;
    case "reference":
      return `refTo(${typeName(type.target)})`;
    case "type":
      return `type ${typeName(type.of)}`;
    default:
      return type.name;
  }
}

/** The restrictions that a value of this type has to meet, outermost typedef first. */
export function restrictionsOf(type: Type): Statement[] {
  const restrictions: Statement[] = [];
  for (; type.kind === "typedef"; type = type.base) if (type.restriction) restrictions.push(type.restriction);
  return restrictions;
}

function tupleDistance(from: CompoundType, to: CompoundType): number {
  if (from.slots.size !== to.slots.size) return Infinity;
  let sum = 0;
  for (const [name, part] of to.slots) {
    const given = from.slots.get(name);
    sum += given ? typeDistance(given.type, part.type) : Infinity;
  }
  return sum;
}

function kindDistance(from: CollectionType, to: CollectionType): number {
  if (!to.anyKind) return !from.anyKind && from.collection === to.collection ? 0 : Infinity;
  if (isOrdered(to.collection) && !isOrdered(from.collection)) return Infinity;
  return from.anyKind ? 0 : 1;
}

const DISTANCE_TO_ANY = 1000;

/** The number of refinement steps from one type up to another; Infinity if it does not conform. */
export function typeDistance(given: Type, expected: Type): number {
  const from = baseOf(given);
  const to = baseOf(expected);
  if (from === to || from.kind === "null" || from.kind === "error" || to.kind === "error") return 0;
  switch (to.kind) {
    case "any":
      return DISTANCE_TO_ANY;
    case "real":
      return from.kind === "integer" ? 1 : Infinity;
    case "compound":
      if (from.kind !== "compound") return Infinity;
      return !from.project && !to.project ? tupleDistance(from, to) : (from.lineage.get(to) ?? Infinity);
    case "collection":
      return from.kind === "collection" ? kindDistance(from, to) + typeDistance(from.element, to.element) : Infinity;
    case "reference":
      return from.kind === "reference" ? typeDistance(from.target, to.target) : Infinity;
    case "type":
      return from.kind === "type" ? 0 : Infinity;
    default:
      return Infinity;
  }
}

export function conforms(given: Type, expected: Type): boolean {
  return typeDistance(given, expected) !== Infinity;
}

export function sameType(a: Type, b: Type): boolean {
  return conforms(a, b) && conforms(b, a);
}

/** The most specific type that both conform to. */
export function commonType(a: Type, b: Type): Type {
  if (conforms(b, a)) return a;
  if (conforms(a, b)) return b;
  const left = baseOf(a);
  const right = baseOf(b);
  if (left.kind === "compound" && right.kind === "compound") {
    return [...left.lineage.keys()].find((ancestor) => right.lineage.has(ancestor)) ?? ANY;
  }
  if (left.kind === "collection" && right.kind === "collection" && left.collection === right.collection) {
    return { ...(right.anyKind ? right : left), element: commonType(left.element, right.element) };
  }
  if (left.kind === "reference" && right.kind === "reference") {
    return referenceTo(commonType(left.target, right.target));
  }
  return ANY;
}

export function newCompound(name: string, project: Project | undefined, abstract: boolean): CompoundType {
  const type: CompoundType = {
    kind: "compound",
    name,
    project,
    abstract,
    parents: [],
    lineage: new Map(),
    refinements: [],
    ownSlots: new Map(),
    slots: new Map(),
    statements: [],
  };
  type.lineage.set(type, 0);
  return type;
}

/** A compound and everything that refines it, directly or not. */
export function familyOf(type: CompoundType): CompoundType[] {
  const family = new Set([type]);
  for (const member of family) for (const refinement of member.refinements) family.add(refinement);
  return [...family];
}

/** The declaration that gives a slot its default: a redeclaration without one keeps the inherited default. */
export function slotWithDefault(type: CompoundType, name: string): Variable | undefined {
  for (const ancestor of type.lineage.keys()) {
    const slot = ancestor.ownSlots.get(name);
    if (slot?.default) return slot;
  }
  return undefined;
}
