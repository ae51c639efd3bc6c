/**
 * The decorators only take notes, which `defineClasses` reads. They work as standard decorators and as TypeScript's
 * experimental ones.
 */
import "reflect-metadata/lite";
import { ResolventError, type ConstraintOptions, type ExpressionTree } from "../index.js";

export type Class<Instance extends object = object> = abstract new () => Instance;

export interface SlotOptions {
  /** An expression, for a default that a field's initial value cannot give, such as a computed one or a reference. */
  readonly default?: ExpressionTree;
  readonly doc?: string;
}

export interface FieldDecorator {
  (prototype: object, field: string): void;
  (value: undefined, context: ClassFieldDecoratorContext): void;
}

export interface ClassOrFieldDecorator extends FieldDecorator {
  (type: Class, context?: ClassDecoratorContext): void;
}

/** What the decorators say of one class, without what it inherits. */
export interface Notes {
  abstract: boolean;
  readonly slots: Map<string, SlotOptions & { readonly type?: string }>;
  readonly constraints: { readonly expression: ExpressionTree; readonly options: ConstraintOptions }[];
}

const NOTES = "resolvent:notes";

/** Standard decorators reach their class only through this symbol, which most runtimes still lack. */
const METADATA = ((Symbol as { metadata?: symbol }).metadata ??= Symbol.for("Symbol.metadata"));

export const mistake = (message: string): ResolventError => new ResolventError("invalid-argument", message);

function isStandard(context: unknown): context is DecoratorContext {
  return typeof context === "object" && context !== null;
}

function notesFor(target: unknown, context: unknown): Notes {
  const holder = isStandard(context) ? context.metadata : typeof target === "function" ? target : target?.constructor;
  if (!holder)
    throw mistake("standard decorators need a compiler that supports their metadata, as TypeScript 5.2 does");
  if (!Reflect.hasOwnMetadata(NOTES, holder))
    Reflect.defineMetadata(NOTES, { abstract: false, slots: new Map(), constraints: [] }, holder);
  return Reflect.getOwnMetadata(NOTES, holder) as Notes;
}

export function notesOf(type: Class): Notes | undefined {
  const holder = Object.hasOwn(type, METADATA) ? (Reflect.get(type, METADATA) as object) : type;
  return Reflect.getOwnMetadata(NOTES, holder) as Notes | undefined;
}

/**
 * Makes a field a slot, and its initial value the default. `type` is written as in IVML, such as `setOf(refTo(Part))`.
 * Left out, it is taken from `emitDecoratorMetadata` or else from the initial value, and a number is a Real.
 */
export function Slot(type?: string, options: SlotOptions = {}): FieldDecorator {
  if (type !== undefined && typeof type !== "string")
    throw mistake('write @Slot(), or give it a type as text, such as @Slot("setOf(Part)")');
  return (target: unknown, context: unknown, descriptor?: PropertyDescriptor) => {
    const name: unknown = isStandard(context) ? context.name : context;
    const isField = isStandard(context)
      ? context.kind === "field" && !context.static && !context.private
      : typeof target !== "function" && !descriptor?.get && !descriptor?.value;
    if (!isField || typeof name !== "string")
      throw mistake(`@Slot goes on a public field that is not static, which ${String(name ?? "a class")} is not`);
    notesFor(target, context).slots.set(name, { ...options, type });
  };
}

/** A constraint on each instance. It may stand on the class or on any of its fields. */
export function Constraint(expression: ExpressionTree, options: ConstraintOptions = {}): ClassOrFieldDecorator {
  // Decorators are applied from the last to the first.
  return (target: unknown, context?: unknown) =>
    void notesFor(target, context).constraints.unshift({ expression, options });
}

/** Only refinements of the class can be chosen. TypeScript's own `abstract` leaves no trace at run time. */
export function Abstract(): (type: Class, context?: ClassDecoratorContext) => void {
  return (type, context) => void (notesFor(type, context).abstract = true);
}
