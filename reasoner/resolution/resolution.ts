/** The assignment resolver: the values of one configuration, kept up to date as decisions come and go. */
import type { TypedModel } from "../../model/declarations.js";
import type { Limits } from "../../model/limits.js";
import { Evaluation } from "../evaluation/evaluation.js";
import type { Cell } from "../state/cell.js";
import type { Refusal, Rule, Run } from "../state/rule.js";
import { Store } from "../state/store.js";
import { compareTimes, startOfStage } from "../state/time.js";
import { Collection, Instance, Undefined, type Value } from "../state/values.js";
import { RuleExecution } from "./rule-execution.js";
import { RuleFactory } from "./rule-factory.js";
import { isAboutTemplate } from "./templates.js";
import { Timeline } from "./timeline.js";

export function isShape(decision: Value | undefined): decision is Instance | Collection {
  return decision instanceof Instance || decision instanceof Collection;
}

/** What has changed since its owner last emptied it. */
export interface ChangeLog {
  readonly cells: Set<Cell>;
  readonly rules: Set<Rule>;
}

function hasFindings({ lastRun: run }: Rule): boolean {
  if (!run) return false;
  const { result, refusals, notes } = run;
  const failed =
    (result === false && run.rule.task.kind !== "default") || (result instanceof Undefined && result.isError);
  return failed || !!notes || !!refusals?.some(({ kind }) => kind !== "pending" && kind !== "outranked");
}

/** The first decision inside a compound gives it a value, which changes nothing if it has one all along. */
function isAlwaysGiven(cell: Cell): boolean {
  const { history, writers } = cell;
  const given = history.every(
    ({ content, origin }) => isShape(content) && origin?.kind !== "declaration" && origin?.kind !== "decision",
  );
  const unopposed = ({ discarded, time, refusals }: Run): boolean =>
    discarded || (compareTimes(time, history[0].time) >= 0 && !refusals?.some((refusal) => refusal.cell === cell));
  return history.length > 0 && given && writers!.runs.every(unopposed);
}

function keepIf<Member>(set: Set<Member>, member: Member, condition: boolean): void {
  if (condition) set.add(member);
  else if (set.size > 0) set.delete(member);
}

export class Resolution {
  readonly store: Store;
  readonly decided = new Set<Cell>();
  /** Every constraint instance. */
  readonly constraints = new Set<Rule>();
  /** After `check`, the rules that failed, were refused or raised a warning. */
  readonly findings = new Set<Rule>();
  /** Grows with every change of a decision. */
  revision = 0;
  /** What the last run of each default and plain assignment could not store. */
  private readonly refusals = new Map<Rule, readonly Refusal[]>();
  private readonly timeline: Timeline;
  private readonly logs = new Set<ChangeLog>();

  constructor(model: TypedModel, limits: Limits) {
    const store = (this.store = new Store(model, limits));
    const timeline: Timeline = (this.timeline = new Timeline({
      execute: (run) => new RuleExecution(store, timeline, run).execute(),
      cellChanged: (cell) => this.logs.forEach((log) => log.cells.add(cell)),
      ruleChanged: (rule) => this.ruleChanged(rule),
    }));
    for (const { stage, variables, statements } of model.projects) {
      const start = startOfStage(stage);
      const add = (rule: Rule): void => timeline.add(rule, start);
      for (const variable of variables) {
        const subject = store.roots.get(variable)!;
        new RuleFactory({ stage, subject }, add).variable(subject);
      }
      const rules = new RuleFactory({ stage }, add);
      for (const statement of statements) rules.statement(statement);
    }
  }

  /** Brings all values up to date, and returns a way to read them. */
  settle(): Evaluation {
    this.store.renewBudget();
    this.timeline.settle();
    return new Evaluation(this.store);
  }

  /** Also brings the results of all constraints up to date. */
  check(): Evaluation {
    const evaluation = this.settle();
    this.timeline.runChecks();
    return evaluation;
  }

  startLog(): ChangeLog {
    const log = { cells: new Set<Cell>(), rules: new Set<Rule>() };
    this.logs.add(log);
    return log;
  }

  stopLog(log: ChangeLog): void {
    this.logs.delete(log);
  }

  /** Sets or, with `undefined`, removes the decision on one cell. Nothing is evaluated until the next `settle`. */
  setDecision(cell: Cell, decision: Value | undefined): void {
    const before = cell.decision;
    if (before === decision) return;
    this.revision++;
    cell.decision = decision;
    keepIf(this.decided, cell, decision !== undefined);
    const structured = cell.history.some(({ content }) => isShape(content));
    this.timeline.revisit(cell, isShape(before) || isShape(decision) || structured || cell.decisionsInside > 0);
    const change = Number(decision !== undefined) - Number(before !== undefined);
    for (let part = cell; change !== 0 && part.parent && part.kind !== "annotation"; part = part.parent) {
      const outer = part.parent;
      outer.decisionsInside += change;
      if (outer.decisionsInside === Math.max(change, 0) && !isAlwaysGiven(outer)) this.timeline.revisit(outer, true);
    }
  }

  private ruleChanged(rule: Rule): void {
    const { isConstraint, withdrawn } = rule;
    if (isConstraint && !isAboutTemplate(rule)) {
      keepIf(this.constraints, rule, !withdrawn);
    }
    for (const log of this.logs) log.rules.add(rule);
    if (!isConstraint) this.keepRefusals(rule, withdrawn ? undefined : rule.lastRun?.refusals);
    keepIf(this.findings, rule, !withdrawn && hasFindings(rule));
  }

  /** A cell can start or stop waiting for a value while its own stays the same. */
  private keepRefusals(rule: Rule, now: readonly Refusal[] | undefined): void {
    const before = this.refusals.get(rule);
    if (before === now) return;
    if (now) this.refusals.set(rule, now);
    else this.refusals.delete(rule);
    for (const log of this.logs) for (const { cell } of [...(before ?? []), ...(now ?? [])]) log.cells.add(cell);
  }
}
