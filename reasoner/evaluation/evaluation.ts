/** One evaluation: reads the configuration as it is at one moment. By itself it changes nothing. */
import type { Project, Statement, Variable } from "../../model/declarations.js";
import { ResolventError } from "../../model/diagnostics.js";
import { beyondLimit, isStackOverflow } from "../../model/limits.js";
import { locate, type Span } from "../../model/source.js";
import { ANY, elementOf, slotWithDefault, type Type } from "../../model/types.js";
import { annotationDeclaration, annotationDefault } from "../state/annotations.js";
import { Cell } from "../state/cell.js";
import { equal } from "../state/equality.js";
import { openTypeOf } from "../state/open-types.js";
import type { Reader } from "../state/reader.js";
import type { Note } from "../state/rule.js";
import { valueConforms } from "../state/runtime-type.js";
import type { Store } from "../state/store.js";
import { END, type Time } from "../state/time.js";
import {
  Collection,
  Instance,
  Reference,
  Undefined,
  type Compound,
  type Frame,
  type Item,
  type Value,
} from "../state/values.js";
import type { Source, Trail, Version } from "../state/version.js";
import { compile } from "./compile.js";

/** Ends the whole evaluation at once, where carrying on with an undefined result could take forever. */
export class Abort extends ResolventError {
  constructor(readonly result: Undefined) {
    super("limit", result.message, result.span && locate(result.span));
  }
}

export class Evaluation implements Reader {
  locale = "en";
  notes: Note[] | undefined;
  trail: Trail | undefined;
  /** Above zero in a part that may not be reached at all, where `=` must not assign. */
  tentative = 0;
  /** The state before the step whose postconditions are being checked. */
  earlier: Evaluation | undefined;
  private depth = 0;
  /** The slots of detached compounds whose defaults are being evaluated. */
  private defaulting: { compound: Compound; name: string }[] | undefined;

  constructor(
    readonly store: Store,
    public time: Time = END,
  ) {}

  /** The project being resolved; its imports supply the cases of dynamic dispatch. */
  get project(): Project {
    const { projects, main } = this.store.model;
    return projects[this.time.stage] ?? main;
  }

  /** Called for each read. `version` is absent if the value is decided, undefined or an annotation's default. */
  protected observe(_cell: Cell, _version: Version | undefined, _value: Value): void {}

  versionOf(cell: Cell): Version | undefined {
    return this.time === END ? cell.latest : cell.versionAt(this.time);
  }

  read(cell: Cell): Value {
    const decided = this.decidedValue(cell);
    const version = decided === undefined ? this.versionOf(cell) : undefined;
    const value = decided !== undefined ? decided : this.contentOf(cell, version);
    this.observe(cell, version, value);
    return value;
  }

  /** The value that the model gives the cell, whatever was decided for it. */
  contentOf(cell: Cell, version: Version | undefined): Value {
    if (version?.origin) return version.content;
    return cell.kind === "annotation" ? annotationDefault(cell, this) : cell.missing;
  }

  /** A decided type or length is written by the resolver; any other decision simply hides the model's value. */
  decidedValue(cell: Cell): Value | undefined {
    const { decision } = cell;
    if (decision === undefined || decision instanceof Instance || decision instanceof Collection) return undefined;
    return this.admits(cell, decision) ? decision : undefined;
  }

  /** A decision rests while its cell is not part of the current value, or has a type that it does not fit. */
  admits(cell: Cell, decision: Value): boolean {
    if (!cell.parent) return true;
    const type = this.typeOf(cell);
    return type !== undefined && valueConforms(decision, type, this);
  }

  load(item: Item): Value {
    return item instanceof Cell ? this.read(item) : item;
  }

  follow(item: Item): Value {
    let value = this.load(item);
    for (let hops = 0; value instanceof Reference; hops++) {
      if (hops > this.store.limits.nesting) return new Undefined("endless-recursion", "the references form a circle");
      value = this.read(value.target);
    }
    return value;
  }

  slotOf(compound: Compound, name: string): Item {
    if (!compound.type.slots.has(name)) {
      const open = openTypeOf(compound, this);
      if (open?.types.some(({ slots }) => slots.has(name))) return open.cell.missing;
      return new Undefined("wrong-type", `${compound.type.name} has no slot '${name}'`);
    }
    if (compound instanceof Instance) return compound.cell.slot(name);
    const given = compound.slots.get(name);
    if (given !== undefined && !(given instanceof Undefined)) return given;
    const fallback = slotWithDefault(compound.type, name)?.default;
    if (!fallback) return given ?? new Undefined("no-result", `the slot '${name}' has no value`);
    if (this.defaulting?.some((outer) => outer.compound === compound && outer.name === name)) {
      return new Undefined("no-result", `the default of '${name}' waits for itself`);
    }
    const outer = this.defaulting;
    this.defaulting = [...(outer ?? []), { compound, name }];
    try {
      return this.valueOfDefault(fallback, [compound]);
    } finally {
      this.defaulting = outer;
    }
  }

  valueOfDefault({ expression, span }: Statement, frame: Frame): Value {
    return this.nested(span, () => compile(expression)(frame, this));
  }

  declarationOf(cell: Cell): Variable | undefined {
    if (cell.kind === "variable") return cell.variable;
    if (cell.kind === "annotation") return annotationDeclaration(cell.parent!, cell.key as string, this);
    const owner = cell.kind === "slot" && this.read(cell.parent!);
    return owner instanceof Instance ? owner.type.slots.get(cell.key as string) : undefined;
  }

  typeOf(cell: Cell): Type | undefined {
    if (cell.kind !== "element") return this.declarationOf(cell)?.type;
    const owner = this.read(cell.parent!);
    if (!(owner instanceof Collection) || (cell.key as number) >= owner.items.length) return undefined;
    return elementOf(this.typeOf(cell.parent!) ?? ANY);
  }

  nested<Result>(span: Span | undefined, work: () => Result): Result {
    this.enter(span);
    const result = work();
    this.leave();
    return result;
  }

  enter(span: Span | undefined): void {
    if (span) this.store.spend(1, span);
    if (++this.depth <= this.store.limits.recursion) return;
    throw new Abort(
      new Undefined("endless-recursion", beyondLimit("the recursion", this.store.limits, "recursion"), undefined, span),
    );
  }

  leave(): void {
    this.depth--;
  }

  /** Starts an evaluation, and turns an abort into its undefined result. */
  guarded<Result>(span: Span, work: () => Result): Result | Undefined {
    const { depth, tentative, time } = this;
    try {
      return work();
    } catch (error) {
      Object.assign(this, { depth, tentative, time });
      if (error instanceof Abort) return error.result.at(span);
      if (!isStackOverflow(error)) throw error;
      return new Undefined("endless-recursion", "the recursion is too deep for the stack", undefined, span);
    }
  }

  checkSize(size: number): void {
    const { limits } = this.store;
    if (size > limits.containerSize)
      throw new Abort(new Undefined("limit", beyondLimit(`a size of ${size}`, limits, "containerSize")));
  }

  /** Carries out `target = value`. Where nothing may change, it holds if the two are equal. */
  assign(target: Cell, value: Value, _source: Source): Value {
    return equal(this.read(target), value, this);
  }

  /** Gives the value to one side of an `==` that has to hold, if that side has none. */
  propagate(_target: Cell, _value: Value, _source: Source): void {}
}

/** An evaluation that keeps the cells it reads. */
export class RecordingEvaluation extends Evaluation {
  reads: Cell[] = [];

  protected override observe(cell: Cell): void {
    this.reads.push(cell);
  }
}
