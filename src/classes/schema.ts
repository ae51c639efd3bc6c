/** A schema is what a set of classes and enums says: their names, who refines whom, and each slot's type. */
import { mistake, notesOf, type Class, type Notes, type SlotOptions } from "./decorators.js";

/** A TypeScript enum, an object like one, or an array of literals. With numbers for values, it is ordered. */
export type Enum = Readonly<Record<string, string | number>> | readonly string[];

export interface SlotSchema extends SlotOptions {
  readonly type: string;
  /** The field holds a Set, not an array. */
  readonly isSet: boolean;
}

export interface CompoundSchema {
  readonly name: string;
  readonly type: Class;
  readonly parent?: CompoundSchema;
  readonly notes?: Notes;
  /** A new instance, which shows the initial values. */
  readonly fresh: Readonly<Record<string, unknown>>;
  /** Own and inherited ones. */
  readonly slots: ReadonlyMap<string, SlotSchema>;
}

const BASIC_TYPES = new Map<unknown, string>([
  [Boolean, "Boolean"],
  [Number, "Real"],
  [String, "String"],
]);

/** `Part` for `setOf(refTo(Shop::Part))`. */
export const innermostName = (type: string): string => /([^(:]*?)[\s)]*$/.exec(type)![1].trim();

function literalsOf(name: string, definition: Enum): Map<string, string | number> {
  const members = Array.isArray(definition)
    ? definition.map((literal: string): [string, string] => [literal, literal])
    : Object.entries(definition);
  if (members.length === 0 || members.some(([, value]) => typeof value !== "string" && typeof value !== "number"))
    throw mistake(`${name} is neither a class nor an enum`);
  // An enum of numbers also maps each number back to its name.
  const values = new Map(members);
  return new Map(members.filter(([key, value]) => typeof values.get(String(value)) !== "number" || isNaN(Number(key))));
}

function freshInstance(name: string, type: Class): Record<string, unknown> {
  try {
    return Reflect.construct(type, []) as Record<string, unknown>;
  } catch (error) {
    const cause = error instanceof Error ? error.message : String(error);
    throw mistake(`${name} must be constructible without arguments, but that fails: ${cause}`);
  }
}

export class Schema {
  /** For each enum, the value of each literal. */
  readonly enums = new Map<string, ReadonlyMap<string, string | number>>();
  /** Each after its parent. */
  readonly compounds = new Map<string, CompoundSchema>();
  private readonly names = new Map<unknown, string>();

  constructor(definitions: Readonly<Record<string, Class | Enum>>) {
    if (typeof definitions !== "object" || definitions === null || Array.isArray(definitions))
      throw mistake("defineClasses takes the classes and enums by name, as in { Part, Color }");
    const classes: Class[] = [];
    for (const [name, definition] of Object.entries(definitions)) {
      if (this.names.has(definition)) throw mistake(`${name} and ${this.names.get(definition)} are the same`);
      this.names.set(definition, name);
      if (typeof definition === "function") classes.push(definition);
      else this.enums.set(name, literalsOf(name, definition ?? {}));
    }
    for (const type of classes) this.add(type);
  }

  compoundOf(type: unknown): CompoundSchema | undefined {
    return this.names.has(type) ? this.compounds.get(this.names.get(type)!) : undefined;
  }

  private add(type: Class): CompoundSchema {
    const name = this.names.get(type)!;
    if (this.compounds.has(name)) return this.compounds.get(name)!;
    const [parent, notes, fresh] = [this.parentOf(name, type), notesOf(type), freshInstance(name, type)];
    const slots = new Map(parent?.slots);
    for (const [field, note] of notes?.slots ?? []) {
      const emitted: unknown = Reflect.getMetadata("design:type", type.prototype as object, field);
      const slotType = note.type ?? slots.get(field)?.type ?? this.inferred(`${name}.${field}`, emitted, fresh[field]);
      slots.set(field, { ...note, type: slotType, isSet: emitted === Set || fresh[field] instanceof Set });
    }
    return this.compounds.set(name, { name, type, parent, notes, fresh, slots }).get(name)!;
  }

  /** A base class without decorators adds only behaviour, and need not be listed. */
  private parentOf(name: string, type: Class): CompoundSchema | undefined {
    const base: unknown = Object.getPrototypeOf(type);
    if (typeof base !== "function") return undefined;
    if (this.names.has(base)) return this.add(base as Class);
    if (notesOf(base as Class)) throw mistake(`${name} extends ${base.name}, so give that to defineClasses too`);
    return this.parentOf(name, base as Class);
  }

  private inferred(slot: string, emitted: unknown, initial: unknown): string {
    const known = (type: unknown): string | undefined => BASIC_TYPES.get(type) ?? this.names.get(type);
    // The metadata of an enum is that of its values.
    const [member] = [...this.enums].find(([, values]) => [...values.values()].includes(initial as string)) ?? [];
    if (member && typeof initial === "string")
      throw mistake(`${slot} could be a ${member} or a String; say which, as in @Slot("${member}")`);
    const type = known(emitted) ?? known(initial?.constructor);
    if (type) return type;
    const held = [emitted, initial?.constructor].find((one) => typeof one === "function" && notesOf(one as Class));
    if (held) throw mistake(`${slot} holds a ${(held as Class).name}, so give that to defineClasses too`);
    const example = [Array, Set].some((one) => emitted === one || initial instanceof one) ? "setOf(Part)" : "Integer";
    throw mistake(`the type of ${slot} is not known at run time; write it out, as in @Slot("${example}")`);
  }
}
