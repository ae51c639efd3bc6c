/** Runs one rule at one moment of the timeline, recording all that it reads and writes. */
import { ANY, baseOf, CONSTRAINT, innermostElementOf, typeName } from "../../model/types.js";
import { sourceOf } from "../evaluation/assignments.js";
import { cached, compile } from "../evaluation/compile.js";
import { enforce } from "../evaluation/enforce.js";
import { Evaluation } from "../evaluation/evaluation.js";
import { formulaValue } from "../evaluation/formulas.js";
import { compileInto } from "../evaluation/initializers.js";
import type { Cell } from "../state/cell.js";
import { equal } from "../state/equality.js";
import { isGiven } from "../state/instances.js";
import type { Rule, Run, Task } from "../state/rule.js";
import { valueConforms } from "../state/runtime-type.js";
import type { Store } from "../state/store.js";
import { Instance, Reference, Undefined, type Frame, type Value } from "../state/values.js";
import { Rank, type Origin, type Source, type Version } from "../state/version.js";
import { snapshot } from "./snapshot.js";
import type { Timeline } from "./timeline.js";
import { Writer } from "./writer.js";

const defaultCode = cached(compileInto);

/** The locals with which a rule starts, or nothing if the rule does not apply at the evaluation's moment. */
export function frameOf({ subject, lastsWhile, task, frame }: Rule, evaluation: Evaluation): Frame | undefined {
  if (lastsWhile !== undefined && evaluation.read(subject!) !== lastsWhile) return undefined;
  // The parts of a compound that the user decided to be null are still stored, but no longer seen.
  for (let outer = lastsWhile !== undefined && subject!.parent; outer; outer = outer.parent) {
    if (evaluation.read(outer) === null) return undefined;
  }
  if (task.kind !== "restriction" || !task.referenced) return [...frame];
  const reference = evaluation.read(task.target);
  return reference instanceof Reference ? [reference.target] : undefined;
}

/** A later project that replaced the value around a cell has the last word over an earlier constant assignment. */
function isSuperseded(cell: Cell, rank: number, evaluation: Evaluation): boolean {
  for (let outer = cell.parent; outer; outer = outer.parent) {
    const content = evaluation.versionOf(outer)?.content;
    const origin = outer.history.find((version) => version.content === content)?.origin;
    if (origin && origin.rank > rank && origin.kind !== "decision") return true;
  }
  return false;
}

/** An importer may override an assignment that stands inside a constraint, and the constraint then has no say. */
function isOverridden(cell: Cell, rule: Rule, evaluation: Evaluation): boolean {
  const origin = evaluation.versionOf(cell)?.origin;
  return !!origin && origin.kind !== "decision" && origin.rank > Rank.assignment(rule.stage);
}

export class RuleExecution extends Evaluation {
  private readonly rule: Rule;
  private ownWriter: Writer | undefined;

  constructor(
    store: Store,
    private readonly timeline: Timeline,
    private readonly run: Run,
  ) {
    super(store, run.time);
    this.rule = run.rule;
  }

  execute(): void {
    const { rule, run } = this;
    const { task } = rule;
    const frame = frameOf(rule, this);
    if (!frame) return;
    this.trail = undefined;
    const { span } = task.kind === "default" ? (task.statement ?? task.declaration) : task.statement;
    this.store.spend(1, span);
    if (task.kind === "default") run.result = this.applyDefault(task, frame);
    else if (task.statement.formula) run.result = formulaValue(task.statement.expression, this);
    else {
      const code = (rule.phase === "check" ? compile : enforce)(task.statement.expression);
      run.result = this.guarded(span, () => code(frame, this));
      if (task.statement.invariant) this.noteMissingVerdict(run.result);
    }
    run.notes = this.notes;
  }

  override assign(target: Cell, given: Value, source: Source): Value {
    if (this.rule.phase === "check") return super.assign(target, given, source);
    const { trail } = this;
    const kind =
      this.rule.isConstraint || source.span !== this.rule.task.statement?.expression.span ? "nested" : "assignment";
    const origin = this.origin(kind, Rank.assignment(this.rule.stage), target, source);
    const constant =
      source.formula &&
      "expression" in source.formula &&
      /^(constant|compound|container)$/.test(source.formula.expression.kind);
    if (kind === "assignment" && constant && isSuperseded(target, origin.rank, this)) return true;
    const stored = this.write(target, given, origin);
    const decided = kind === "nested" && !isOverridden(target, this.rule, this) ? this.read(target) : undefined;
    this.trail = trail;
    if (stored instanceof Undefined) return stored;
    if (decided !== undefined && this.decidedValue(target) !== undefined) return equal(decided, given, this);
    return stored || new Undefined("no-result", `${target.path} did not get the whole value`);
  }

  override propagate(target: Cell, value: Value, source: Source): void {
    const current = this.writer.touch(target);
    const { content } = current ?? { content: this.contentOf(target, undefined) };
    const hasNoSlotValues =
      content instanceof Instance &&
      (current?.origin.kind === "declaration" ||
        [...content.type.slots.keys()].every((name) => !this.writer.touch(target.slot(name))));
    const filling =
      hasNoSlotValues &&
      current?.origin.kind !== "propagation" &&
      (value !== null || current?.origin.kind === "declaration");
    if (content instanceof Undefined || filling)
      this.write(target, value, this.origin("propagation", Rank.propagation, target, source));
  }

  protected override observe(cell: Cell, version: Version | undefined, value: Value): void {
    this.timeline.noteRead(this.run, cell);
    if (value instanceof Undefined) this.run.open = true;
    if (this.rule.phase !== "check" && this.trail?.cell !== cell) this.trail = { cell, version, earlier: this.trail };
  }

  /** An evaluation error is reported for any constraint, and a value that is still open for none. */
  private noteMissingVerdict(result: Value): void {
    const reason = result === null ? new Undefined("no-result", "the result is null") : result;
    if (reason instanceof Undefined && reason.code === "no-result")
      (this.notes ??= []).push({ kind: "no-verdict", reason });
  }

  private get writer(): Writer {
    return (this.ownWriter ??= new Writer(this.timeline, this.run, this));
  }

  private write(target: Cell, given: Value, origin: Origin): boolean | Undefined {
    if (target.kind === "slot" && !(given instanceof Undefined) && !this.writer.give(target.parent!, origin))
      return false;
    const type = this.typeOf(target) ?? ANY;
    this.trail = origin.trail;
    let value = snapshot(given, type, origin.span, this);
    // A refinement may have narrowed the slot since the checker saw it.
    if (target.parent && !valueConforms(value, type, this)) {
      value = new Undefined("wrong-type", `${target.path} takes only ${typeName(type)}`, undefined, origin.span);
    }
    const stored = this.writer.put(target, value, type, origin);
    return value instanceof Undefined ? value : stored;
  }

  private applyDefault({ target, declaration, statement }: Extract<Task, { kind: "default" }>, frame: Frame): Value {
    const { type } = declaration;
    // Slot defaults wait until their compound has a value, but its Constraints hold from the start.
    const waits =
      target.kind === "slot" && baseOf(innermostElementOf(type)) !== CONSTRAINT && !isGiven(target.parent!, this);
    let stored = false;
    this.trail = undefined;
    if (statement && !waits) {
      const { expression, span } = statement;
      const value = this.guarded(span, () => snapshot(defaultCode(expression)(frame, this, target), type, span, this));
      const origin = this.origin("default", Rank.default(target), target, sourceOf(span, expression, frame, this));
      stored = this.guarded(span, () => this.writer.put(target, value, type, origin)) === true;
    }
    if (!stored)
      this.writer.prepare(target, type, { rule: this.rule, project: declaration.project, span: declaration.span });
    return stored;
  }

  private origin(kind: Origin["kind"], rank: number, target: Cell, { span, trail, formula }: Source): Origin {
    const { rule } = this;
    return { kind, rule, project: rule.task.statement!.project, rank, whole: !target.parent, span, trail, formula };
  }
}
