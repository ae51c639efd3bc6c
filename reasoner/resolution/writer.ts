/** Stores values in cells on behalf of one run, and starts the rules that the new values bring with them. */
import type { Variable } from "../../model/declarations.js";
import { ResolventError } from "../../model/diagnostics.js";
import { beyondLimit } from "../../model/limits.js";
import { locate } from "../../model/source.js";
import { ANY, baseOf, elementOf, slotWithDefault, type CompoundType, type Type } from "../../model/types.js";
import type { Evaluation } from "../evaluation/evaluation.js";
import { annotationNames } from "../state/annotations.js";
import type { Cell } from "../state/cell.js";
import type { Refusal, Run } from "../state/rule.js";
import { Collection, CompoundValue, Instance, Quote, Undefined, type Value } from "../state/values.js";
import { Rank, type Origin, type Source } from "../state/version.js";
import { freezeOf } from "./freezing.js";
import { comesTooLate, judge, type Filled } from "./precedence.js";
import { isStructured, RuleFactory } from "./rule-factory.js";
import type { Timeline } from "./timeline.js";

const NO_SLOTS: ReadonlyMap<string, Value> = new Map();

function partOrigin(origin: Origin, source: Source | undefined): Origin {
  const { kind, rule, project, rank, whole } = origin;
  return {
    kind,
    rule,
    project,
    rank,
    whole,
    span: source?.span ?? origin.span,
    trail: source ? source.trail : origin.trail,
    formula: source?.formula,
  };
}

export class Writer {
  constructor(
    private readonly timeline: Timeline,
    private readonly run: Run,
    private readonly evaluation: Evaluation,
  ) {}

  /** The model's current value of the cell. The run comes to depend on it. */
  touch(cell: Cell): Filled | undefined {
    this.timeline.noteTouch(this.run, cell);
    const version = cell.versionAt(this.run.time);
    return version?.origin && (version as Filled);
  }

  /** Offers a snapshot to a cell. Returns false if it, or a part of it, was refused or is undefined. */
  put(cell: Cell, value: Value, type: Type, origin: Origin): boolean {
    this.applyDecidedShape(cell, type, origin);
    const current = this.touch(cell);
    if (value instanceof Undefined) {
      if (!value.isError && comesTooLate({ cell, origin, evaluation: this.evaluation })) return false;
      return this.refuse({ kind: value.isError ? "failed" : "pending", cell, value, origin });
    }
    if (this.recursesForever(cell, value, origin)) return this.refuse({ kind: "endless", cell, value, origin });
    const verdict = judge({ cell, value, type, origin, current, evaluation: this.evaluation });
    switch (verdict) {
      case "replace":
        return this.replace(cell, value, type, origin, current);
      case "adopt":
        this.append(cell, current!.content, value, origin);
        return this.putParts(cell, value, type, origin);
      case "merge":
        return this.putParts(cell, value, type, origin);
      case "skip":
        // Only such a cell is never emptied, so that the rank of its value can only rise.
        if (cell.kind === "variable" && !isStructured(type) && origin.kind === "assignment")
          this.run.overridden = !!current && current.origin.rank > origin.rank && this.run.touched!.length === 1;
        return true;
      default:
        if (!current) this.prepare(cell, type, origin);
        return this.refuse({ ...verdict, cell, value, origin }) || verdict.kind === "outranked";
    }
  }

  /** Gives an empty cell its decided type or length or, if it is declared as a compound, its slots. */
  prepare(cell: Cell, type: Type, { rule, project, span }: Pick<Origin, "rule" | "project" | "span">): void {
    if (!isStructured(type)) return;
    const origin: Origin = {
      kind: "declaration",
      rule,
      project,
      span,
      rank: Rank.implicit,
      whole: false,
      trail: undefined,
    };
    this.applyDecidedShape(cell, type, origin);
    const compound = baseOf(type);
    const given = cell.decisionsInside > 0;
    if (this.touch(cell) || compound.kind !== "compound" || (!given && this.isRecursive(cell, compound))) return;
    this.replace(
      cell,
      new CompoundValue(compound, NO_SLOTS),
      type,
      given ? { ...origin, kind: "decision" } : origin,
      undefined,
    );
  }

  /** Before a slot is assigned, the compound around it has to be there and counts as given. */
  give(cell: Cell, origin: Origin): boolean {
    if (cell.kind === "slot" && !this.give(cell.parent!, origin)) return false;
    const current = this.touch(cell);
    const implied = { ...origin, whole: false, formula: undefined };
    if (current?.content instanceof Instance) {
      const waiting = current.origin.kind === "declaration" && !freezeOf(cell, this.evaluation);
      if (waiting) this.append(cell, current.content, current.written, { ...implied, rank: Rank.implicit });
      return true;
    }
    const type = baseOf(this.evaluation.typeOf(cell) ?? ANY);
    if (type.kind === "compound") this.put(cell, new CompoundValue(type, NO_SLOTS), type, implied);
    return this.touch(cell)?.content instanceof Instance;
  }

  private applyDecidedShape(cell: Cell, type: Type, cause: Origin): void {
    const { decision } = cell;
    if (decision === undefined || !isStructured(type) || this.touch(cell)) return;
    const origin: Origin = {
      ...cause,
      kind: "decision",
      rank: Rank.decision,
      whole: false,
      trail: undefined,
      formula: undefined,
    };
    const declared = baseOf(type);
    if (decision instanceof Instance && this.evaluation.admits(cell, decision)) {
      this.replace(cell, new CompoundValue(decision.type, NO_SLOTS), type, origin, undefined);
    } else if (
      decision instanceof Collection &&
      (declared === ANY || (declared.kind === "collection" && declared.collection === decision.kind))
    ) {
      this.replace(
        cell,
        new Collection(
          decision.kind,
          decision.items.map((item) => (item as Cell).missing),
        ),
        type,
        origin,
        undefined,
      );
    }
  }

  /** A compound that contains itself gets that slot only on demand. */
  private isRecursive(cell: Cell, type: CompoundType): boolean {
    for (let outer = cell.parent; outer; outer = outer.parent) {
      const content = outer.versionAt(this.run.time)?.content;
      if (content instanceof Instance && content.type === type) return true;
    }
    return cell.depth > this.evaluation.store.limits.nesting;
  }

  /** A slot default that is a plain initializer and turns up again inside its own value will do so without end. */
  private recursesForever(cell: Cell, value: Value, { rule: { task } }: Origin): boolean {
    if (!(value instanceof CompoundValue || value instanceof Collection)) return false;
    if (cell.depth > this.evaluation.store.limits.nesting) return true;
    const kind = task.statement?.expression.kind;
    if (task.kind !== "default" || cell !== task.target || (kind !== "compound" && kind !== "container")) return false;
    let repeats = 0;
    for (let outer = cell.parent; outer; outer = outer.parent) {
      const earlier = outer.versionAt(this.run.time)?.origin?.rule.task;
      if (earlier?.kind === "default" && earlier.target === outer && earlier.statement === task.statement) repeats++;
    }
    return repeats > 1;
  }

  private replace(cell: Cell, value: Value, type: Type, origin: Origin, current: Filled | undefined): boolean {
    if (current) this.clearParts(cell, current.content);
    let content = value;
    if (value instanceof CompoundValue) content = new Instance(value.type, cell);
    if (value instanceof Collection)
      content = new Collection(
        value.kind,
        value.items.map((_, i) => cell.element(i)),
      );
    this.append(cell, content, value, origin);
    if (content instanceof Quote)
      this.rulesFor(cell, content).constraintValue(cell, content, origin, this.declarationOf(cell.named));
    if (content instanceof Instance) return this.startInstance(content, value as CompoundValue, type, origin);
    if (!(content instanceof Collection)) return true;
    const rules = this.rulesFor(cell, content);
    const stored = origin.kind === "decision" || this.putParts(cell, value, type, origin);
    for (const element of content.items as Cell[]) {
      rules.restrictions(element, elementOf(type));
      this.prepare(element, elementOf(type), origin);
    }
    return stored;
  }

  private startInstance(instance: Instance, value: CompoundValue, type: Type, origin: Origin): boolean {
    const { cell } = instance;
    const isGiven = (name: string): boolean => value.slots.has(name) && !(value.slots.get(name) instanceof Undefined);
    this.rulesFor(cell, instance).instance(instance, isGiven);
    const stored = this.putParts(cell, value, type, origin);
    for (const slot of instance.type.slots.values()) {
      if (isStructured(slot.type) && !isGiven(slot.name) && !slotWithDefault(instance.type, slot.name)) {
        this.prepare(cell.slot(slot.name), slot.type, origin);
      }
    }
    return stored;
  }

  private putParts(cell: Cell, value: Value, type: Type, origin: Origin): boolean {
    let stored = true;
    const put = (part: Cell, partValue: Value, partType: Type, source: Source | undefined): void => {
      stored = this.put(part, partValue, partType, partOrigin(origin, source)) && stored;
    };
    if (value instanceof Collection) {
      value.items.forEach((item, i) => put(cell.element(i), item as Value, elementOf(type), value.sources?.[i]));
    } else if (value instanceof CompoundValue) {
      for (const [name, slot] of value.slots)
        put(cell.slot(name), slot, value.type.slots.get(name)!.type, value.sources?.get(name));
      for (const { slot, name, value: annotation, source } of value.annotations ?? []) {
        const part = cell.slot(slot).annotation(name);
        put(part, annotation, this.evaluation.typeOf(part) ?? ANY, source);
      }
    }
    return stored;
  }

  private clearParts(cell: Cell, content: Value): void {
    let parts: readonly Cell[] = content instanceof Collection ? (content.items as Cell[]) : [];
    if (content instanceof Instance) {
      const slots = [...content.type.slots.keys()].map((name) => cell.slot(name));
      parts = slots.flatMap((slot) => [
        ...annotationNames(slot, this.evaluation).map((name) => slot.annotation(name)),
        slot,
      ]);
    }
    for (const part of parts) {
      const current = this.touch(part);
      if (!current) continue;
      this.clearParts(part, current.content);
      this.append(part, part.missing, part.missing, undefined);
    }
  }

  /** Unlike the evaluation's, this reads nothing that the run would then depend on. */
  private declarationOf({ kind, parent, name, variable }: Cell): Variable | undefined {
    const owner = kind === "slot" && parent!.versionAt(this.run.time)?.content;
    return owner instanceof Instance ? owner.type.slots.get(name) : parent ? undefined : variable;
  }

  private rulesFor(subject: Cell, lastsWhile: Value): RuleFactory {
    const { run, timeline } = this;
    return new RuleFactory({ stage: run.time.stage, subject, lastsWhile }, (rule) => timeline.add(rule, run.time, run));
  }

  private append(cell: Cell, content: Value, written: Value, origin: Origin | undefined): void {
    const { store } = this.evaluation;
    const { limits } = store;
    // A long history makes each further write dearer, which stops any cycle that was not recognized as one.
    if (origin) store.spend(10 * cell.history.length, origin.span);
    this.timeline.append(this.run, cell, { time: this.run.time, content, written, origin });
    if (!origin || this.timeline.filledCells <= limits.variables) return;
    throw new ResolventError(
      "limit",
      beyondLimit("the configuration's size", limits, "variables"),
      locate(origin.span),
    );
  }

  private refuse(refusal: Refusal): false {
    (this.run.refusals ??= []).push(refusal);
    return false;
  }
}
