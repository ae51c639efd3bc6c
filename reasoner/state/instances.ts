/** Finding the compounds of a configuration. */
import { compoundsOf, type TypedModel, type Variable } from "../../model/declarations.js";
import { baseOf, conforms, elementOf, innermostElementOf, type CompoundType, type Type } from "../../model/types.js";
import type { Cell } from "./cell.js";
import type { Reader } from "./reader.js";
import { Collection, Instance, type Reference } from "./values.js";

/** A compound variable has its slots from the start, but counts as defined only once it is given a value. */
export function isGiven(cell: Cell, reader: Reader): boolean {
  return reader.read(cell) instanceof Instance && reader.versionOf(cell)?.origin?.kind !== "declaration";
}

/** The compound that a declaration holds, perhaps inside containers; "any" if it can be anything. */
function heldBy(type: Type): CompoundType | "any" | undefined {
  const base = baseOf(innermostElementOf(type));
  return base.kind === "compound" ? base : base.kind === "any" ? "any" : undefined;
}

const ownerIndexes = new WeakMap<TypedModel, Map<CompoundType | "any" | undefined, Set<CompoundType>>>();

/** For each compound, those that declare a slot for it. */
function ownersIn(model: TypedModel): ReadonlyMap<CompoundType | "any" | undefined, ReadonlySet<CompoundType>> {
  let owners = ownerIndexes.get(model);
  if (owners) return owners;
  ownerIndexes.set(model, (owners = new Map<CompoundType | "any" | undefined, Set<CompoundType>>()));
  for (const owner of compoundsOf(model)) {
    for (const { type } of owner.ownSlots.values()) {
      const held = heldBy(type);
      if (held) owners.set(held, (owners.get(held) ?? new Set<CompoundType>()).add(owner));
    }
  }
  return owners;
}

/** Which declarations can lead to a compound of one type. Searching only these keeps dependencies exact. */
class Habitat {
  readonly variables: Variable[];
  private readonly holders = new Set<CompoundType | "any" | undefined>(["any"]);

  constructor(model: TypedModel, wanted: CompoundType) {
    const owners = ownersIn(model);
    const carriers = new Set([wanted, ...(owners.get("any") ?? [])]);
    for (const carrier of carriers) {
      for (const refinement of carrier.refinements) carriers.add(refinement);
      for (const ancestor of carrier.lineage.keys()) {
        if (this.holders.has(ancestor)) continue;
        this.holders.add(ancestor);
        for (const owner of owners.get(ancestor) ?? []) carriers.add(owner);
      }
    }
    this.variables = model.projects.flatMap((project) => project.variables.filter(({ type }) => this.canHold(type)));
  }

  canHold(type: Type): boolean {
    return this.holders.has(heldBy(type));
  }
}

const habitats = new WeakMap<CompoundType, Habitat>();

export function habitatOf(wanted: CompoundType, model: TypedModel): Habitat {
  if (!habitats.has(wanted)) habitats.set(wanted, new Habitat(model, wanted));
  return habitats.get(wanted)!;
}

/** `judge` says whether a cell belongs to the result, and whether to look inside it. */
function search(
  type: Type,
  reader: Reader,
  judge: (cell: Cell, declared: Type) => "take" | "enter" | "both" | "skip",
): Collection {
  const wanted = baseOf(type);
  if (wanted.kind !== "compound") return new Collection("set", []);
  const habitat = habitatOf(wanted, reader.store.model);
  const found: Reference[] = [];
  const visit = (cell: Cell, declared: Type): void => {
    const verdict = judge(cell, declared);
    if (verdict === "take" || verdict === "both") found.push(cell.reference);
    if (verdict === "take" || verdict === "skip") return;
    const value = reader.read(cell);
    if (value instanceof Collection) for (const item of value.items) visit(item as Cell, elementOf(declared));
    if (!(value instanceof Instance)) return;
    for (const slot of value.type.slots.values())
      if (habitat.canHold(slot.type)) visit(cell.slot(slot.name), slot.type);
  };
  for (const variable of habitat.variables) visit(reader.store.roots.get(variable)!, variable.type);
  return new Collection("set", found);
}

/** IVML: every cell that is declared with the type and is not `null`, without looking inside those. */
export function allInstances(type: Type, reader: Reader): Collection {
  return search(type, reader, (cell, declared) => {
    if (!conforms(declared, type)) return "enter";
    return reader.read(cell) === null ? "skip" : "take";
  });
}

/** OCL: every compound whose value has the type, wherever it is. */
export function allObjects(type: Type, reader: Reader): Collection {
  return search(type, reader, (cell) => {
    const value = reader.read(cell);
    return value instanceof Instance && conforms(value.type, type) && isGiven(cell, reader) ? "both" : "enter";
  });
}
