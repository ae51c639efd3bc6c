/** Declares a schema's enums and compounds through the builder. The initial values of fields become defaults. */
import type { CompoundBuilder, ExpressionTree, ProjectBuilder } from "../index.js";
import { mistake } from "./decorators.js";
import { innermostName, type CompoundSchema, type Schema } from "./schema.js";

const same = (a: unknown, b: unknown): boolean => JSON.stringify(a) === JSON.stringify(b);

class Defaults {
  constructor(private readonly schema: Schema) {}

  /** The value of a field in `holder`, as an expression. `outer` are the objects that hold this one. */
  of(
    compound: CompoundSchema,
    field: string,
    holder: object,
    outer: readonly object[] = [],
  ): ExpressionTree | undefined {
    const value: unknown = Reflect.get(holder, field);
    if (value === undefined) return undefined;
    return this.tree(value, compound.slots.get(field)!.type, `${compound.name}.${field}`, [...outer, holder]);
  }

  private tree(value: unknown, type: string, slot: string, outer: readonly object[]): ExpressionTree {
    if (value === null) return null;
    if (outer.includes(value as object)) throw mistake(`the initial value of ${slot} contains itself`);
    if (Array.isArray(value) || value instanceof Set)
      return { elements: Array.from(value, (item) => this.tree(item, type, slot, [...outer, value])) };
    if (/\brefTo\s*\(/.test(type))
      throw mistake(`${slot} is a reference, so name its target, as in @Slot("${type}", { default: "refBy(x)" })`);
    const name = innermostName(type);
    const literals = this.schema.enums.get(name);
    if (literals) {
      const [literal] = [...literals].find(([, one]) => one === value) ?? [];
      if (literal === undefined) throw mistake(`the initial value of ${slot} is no member of ${name}`);
      return { name: [name, literal] };
    }
    if (typeof value === "string" || typeof value === "boolean" || Number.isFinite(value))
      return { literal: value as string | boolean | number };
    const compound = this.schema.compoundOf(value?.constructor);
    if (!compound)
      throw mistake(`the initial value of ${slot} is no plain value, and of no class given to defineClasses`);
    // Slots that are as the class starts them are left to their own defaults.
    const slots = [...compound.slots.keys()].flatMap((field) => {
      const given = this.of(compound, field, value!, outer);
      return given === undefined || same(given, this.of(compound, field, compound.fresh, outer))
        ? []
        : [[field, given]];
    });
    return { type: compound.name, slots: Object.fromEntries(slots) as Record<string, ExpressionTree> };
  }
}

function declareMembers(compound: CompoundSchema, defaults: Defaults, builder: CompoundBuilder): void {
  const { notes, parent, fresh, slots } = compound;
  for (const [field, { type, doc, default: written }] of slots) {
    const own = notes?.slots.has(field);
    if (own && written !== undefined) {
      builder.slot(field, type, { doc, default: written });
      continue;
    }
    // A subclass changes a default by giving the field another initial value, with or without a decorator.
    if (!own && Object.is(fresh[field], parent!.fresh[field])) continue;
    const initial = defaults.of(compound, field, fresh);
    const inherited = parent?.slots.has(field) && same(initial, defaults.of(parent, field, parent.fresh));
    if (own || !inherited) builder.slot(field, type, { doc, default: inherited ? undefined : initial });
  }
  for (const { expression, options } of notes?.constraints ?? []) builder.constraint(expression, options);
}

export function declare(schema: Schema, project: ProjectBuilder): void {
  for (const [name, literals] of schema.enums) {
    const ordered = [...literals.values()].every(Number.isInteger);
    project.enum(name, ordered ? (Object.fromEntries(literals) as Record<string, number>) : [...literals.keys()]);
  }
  const defaults = new Defaults(schema);
  for (const compound of schema.compounds.values()) {
    project.compound(compound.name, (builder) => declareMembers(compound, defaults, builder), {
      refines: compound.parent ? [compound.parent.name] : [],
      abstract: compound.notes?.abstract,
    });
  }
}
