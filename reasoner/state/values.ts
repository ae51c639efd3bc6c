/** What expressions evaluate to. */
import type { Expression } from "../../model/expression.js";
import type { Span } from "../../model/source.js";
import type { CollectionKind, CompoundType, EnumLiteral, Type } from "../../model/types.js";
import type { Cell } from "./cell.js";
import type { Source } from "./version.js";

export type Value =
  boolean | number | string | null | EnumLiteral | TypeValue | Reference | Compound | Collection | Quote | Undefined;

/** A value, or a cell that stands for its own value and is read only when that is needed. */
export type Item = Value | Cell;

/** The locals of one expression or operation body. */
export type Frame = Item[];

type ErrorCode =
  | "division-by-zero"
  | "overflow"
  | "index-out-of-range"
  | "invalid-pattern"
  | "invalid-number"
  | "invalid"
  | "wrong-type"
  | "host-failure"
  | "broken-contract"
  | "endless-recursion"
  | "limit";

/** No value, with the reason: a cell that has none yet, an operation with nothing to work on, or an error. */
export class Undefined {
  constructor(
    readonly code: "missing" | "no-result" | ErrorCode,
    readonly message: string,
    readonly cell?: Cell,
    readonly span?: Span,
  ) {}

  get isError(): boolean {
    return this.code !== "missing" && this.code !== "no-result";
  }

  /** OCL's `invalid`: no further value will mend it. */
  get isInvalid(): boolean {
    return this.code !== "missing";
  }

  /** Of two reasons, an error says most, and a missing value least. */
  or(other: Undefined): Undefined {
    return (other.isError && !this.isError) || (other.isInvalid && !this.isInvalid) ? other : this;
  }

  get reason(): string {
    return this.cell ? `${this.cell.path} ${this.message}` : this.message;
  }

  at(span: Span): Undefined {
    return this.span || this.cell ? this : new Undefined(this.code, this.message, undefined, span);
  }
}

export const NULL_OPERAND = new Undefined("no-result", "an operand is null");

export class TypeValue {
  constructor(readonly type: Type) {}
}

export class Reference {
  constructor(readonly target: Cell) {}
}

/** A compound that lives in the configuration: its slots are the children of its cell. */
export class Instance {
  constructor(
    readonly type: CompoundType,
    readonly cell: Cell,
  ) {}
}

/** A compound that lives nowhere, such as the value of an initializer. A slot left out has its default. */
export class CompoundValue {
  constructor(
    readonly type: CompoundType,
    readonly slots: ReadonlyMap<string, Value>,
    /** Where each slot's value was written. */
    readonly sources?: ReadonlyMap<string, Source>,
    readonly annotations?: readonly { slot: string; name: string; value: Value; source: Source }[],
  ) {}
}

export type Compound = Instance | CompoundValue;

export function isCompound(value: Item): value is Compound {
  return value instanceof Instance || value instanceof CompoundValue;
}

/** A container. In one that lives in the configuration, the items are the element cells. */
export class Collection {
  constructor(
    readonly kind: CollectionKind,
    readonly items: readonly Item[],
    readonly sources?: readonly Source[],
  ) {}
}

/** The value of a Constraint: an unevaluated expression with the locals it can see. */
export class Quote {
  constructor(
    readonly expression: Expression,
    readonly frame: Frame,
  ) {}
}
