/** Traces values back to the defaults, assignments, constraints and decisions behind them. */
import type { Freeze, Statement, Variable } from "../../model/declarations.js";
import { locate, textOf } from "../../model/source.js";
import type { Cause, InvolvedVariable } from "../../src/api/conflicts.js";
import type { PlainValue, ValueState } from "../../src/api/values.js";
import { compile } from "../evaluation/compile.js";
import type { Evaluation } from "../evaluation/evaluation.js";
import { lockOf } from "../resolution/freezing.js";
import { annotationStatement } from "../state/annotations.js";
import type { Cell } from "../state/cell.js";
import { showPlain, toPlain } from "../state/plain-values.js";
import type { Rule } from "../state/rule.js";
import { Collection, Instance, type Frame, type Item } from "../state/values.js";
import { Rank, type Origin, type Trail, type Version } from "../state/version.js";

/** A `value` property, unless there is no value. */
export function valued(item: Item | undefined, evaluation: Evaluation): { value?: PlainValue } {
  const value = item === undefined ? undefined : toPlain(item, evaluation, true);
  return value === undefined ? {} : { value };
}

/** A `message` property, if the statement has one. One that is computed needs the statement's locals and values. */
export function messageOf({ message }: Statement, frame?: Frame, evaluation?: Evaluation): { message?: string } {
  const text =
    message?.kind === "constant"
      ? message.value
      : message && frame && evaluation?.guarded(message.span, () => compile(message)([...frame], evaluation));
  return typeof text === "string" && text !== "" ? { message: text } : {};
}

export function statementCause(statement: Statement, instance?: Cell): Cause {
  const { project, span, name, description } = statement;
  return {
    kind: "constraint",
    project: project.name,
    location: locate(span),
    text: description ?? textOf(span),
    ...(description !== undefined && { described: true }),
    ...(name !== undefined && { name }),
    ...(instance && { path: instance.path }),
    ...messageOf(statement),
  };
}

/** With an evaluation, a message that is computed from values is there too. */
export function ruleCause({ task, subject, frame }: Rule, evaluation?: Evaluation): Cause {
  // A Constraint slot is about the compound that holds it.
  const instance =
    task.kind === "constraint-value" ? task.target.named.parent : task.kind === "restriction" ? task.target : subject;
  return { ...statementCause(task.statement!, instance), ...messageOf(task.statement!, frame, evaluation) };
}

export function decisionCause(cell: Cell, evaluation: Evaluation): Cause {
  const { project, span } = evaluation.declarationOf(cell.named) ?? cell.variable;
  const given = valued(cell, evaluation);
  const text = `${cell.path} = ${showPlain(given.value)}`;
  return {
    kind: "decision",
    project: project.name,
    location: locate(span),
    text,
    described: true,
    path: cell.path,
    ...given,
  };
}

export function originCause(origin: Origin, cell: Cell, value: Item | undefined, evaluation: Evaluation): Cause {
  if (origin.kind === "decision") return decisionCause(cell, evaluation);
  const kind = origin.kind === "default" ? "default" : origin.rule.isConstraint ? "constraint" : "assignment";
  const { span, name } = kind === "constraint" ? origin.rule.task.statement! : { span: origin.span, name: undefined };
  const source = { location: locate(span), text: textOf(span), ...(name !== undefined && { name }) };
  const message = kind !== "default" && messageOf(origin.rule.task.statement!);
  return { kind, project: origin.project.name, ...source, ...message, path: cell.path, ...valued(value, evaluation) };
}

export function lockCause(lock: Freeze | Variable, cell: Cell, value: Item | undefined, evaluation: Evaluation): Cause {
  const { project, span } = lock;
  return {
    kind: "freeze",
    project: project.name,
    location: locate(span),
    text: textOf(span),
    path: cell.path,
    ...valued(value, evaluation),
  };
}

function isDecided(cell: Cell, evaluation: Evaluation): boolean {
  return (
    cell.decision !== undefined &&
    (evaluation.decidedValue(cell) !== undefined || cell.latest?.origin?.rank === Rank.decision)
  );
}

function modelCause(cell: Cell, version: Version | undefined, evaluation: Evaluation): Cause | undefined {
  const origin = version?.origin;
  if (origin) {
    const onlyImplied = origin.kind === "declaration" || (origin.kind === "decision" && origin.rank !== Rank.decision);
    return onlyImplied
      ? undefined
      : originCause(origin, cell, origin.rank === Rank.implicit ? cell : version.written, evaluation);
  }
  if (cell.kind !== "annotation") return undefined;
  const found = annotationStatement(cell.parent!, cell.key as string, evaluation);
  if (found)
    return {
      ...statementCause(found.statement, cell),
      kind: "default",
      ...valued(evaluation.contentOf(cell, undefined), evaluation),
    };
  const outer = cell.parent!.parent?.annotation(cell.key as string);
  return outer && originOf(outer, evaluation);
}

/** What gave the cell its value. */
export function originOf(cell: Cell, evaluation: Evaluation): Cause | undefined {
  return isDecided(cell, evaluation) ? decisionCause(cell, evaluation) : modelCause(cell, cell.latest, evaluation);
}

/** The values that the cell had from the model before it got its current one, latest first. */
export function overriddenAt(cell: Cell, evaluation: Evaluation): Cause[] {
  const lastEmptied = cell.history.findLastIndex((version) => !version.origin);
  const versions = cell.history.slice(lastEmptied + 1, evaluation.decidedValue(cell) === undefined ? -1 : undefined);
  const lookedUp = cell.kind === "annotation" && (cell.latest || cell.decision !== undefined) ? [undefined] : [];
  const written = versions.filter(({ origin }) => origin!.rank !== Rank.implicit && origin!.kind !== "decision");
  return [...written.reverse(), ...lookedUp].flatMap((version) => modelCause(cell, version, evaluation) ?? []);
}

export function stateOf(cell: Cell, evaluation: Evaluation): ValueState {
  if (isDecided(cell, evaluation)) return "decided";
  const origin = cell.latest?.origin;
  const hasValue = origin
    ? origin.kind !== "declaration"
    : cell.kind === "annotation" && "value" in valued(cell, evaluation);
  if (!hasValue) return "undefined";
  if (lockOf(cell, evaluation)) return "frozen";
  if (origin?.kind === "decision") return "decided";
  return !origin || origin.kind === "default" ? "default" : "derived";
}

export function involved(cell: Cell, evaluation: Evaluation): InvolvedVariable {
  const origin = originOf(cell, evaluation);
  return { path: cell.path, ...valued(cell, evaluation), state: stateOf(cell, evaluation), ...(origin && { origin }) };
}

/** Drops the compounds and containers that were only passed through on the way to a part. */
export function endpoints(cells: Iterable<Cell>): Cell[] {
  const all = new Set(cells);
  for (const cell of [...all]) for (let outer = cell.parent; outer; outer = outer.parent) all.delete(outer);
  return [...all];
}

export const causeKey = ({ kind, location, path, text }: Cause): string => JSON.stringify([kind, location, path, text]);

export function distinctCauses(causes: readonly Cause[]): Cause[] {
  return [...new Map(causes.map((cause) => [causeKey(cause), cause])).values()];
}

/** The origin of each cell's value, then those of the values that it was computed from, and so on. */
export function traceCauses(
  cells: readonly Cell[],
  evaluation: Evaluation,
  trails: readonly (Trail | undefined)[] = [],
): Cause[] {
  const causes: Cause[] = [];
  const seen = new Set<Cell | Version>();
  const queue: Omit<Trail, "earlier">[] = cells.map((cell) => ({ cell, version: cell.latest }));
  const follow = (trail: Trail | undefined): void => {
    const steps: Trail[] = [];
    for (let step = trail; step; step = step.earlier) steps.push(step);
    const ends = new Set(endpoints(steps.map(({ cell }) => cell)));
    for (const step of steps.reverse())
      if (ends.has(step.cell) && !(step.version?.content instanceof Instance)) queue.push(step);
  };
  trails.forEach(follow);
  for (const { cell, version } of queue) {
    const decided = isDecided(cell, evaluation);
    if (seen.size === seen.add(decided || !version ? cell : version).size) continue;
    const cause = decided ? decisionCause(cell, evaluation) : modelCause(cell, version, evaluation);
    if (cause) causes.push(cause);
    if (decided) continue;
    follow(version?.origin?.trail);
    if (version?.written instanceof Collection) version.written.sources?.forEach(({ trail }) => follow(trail));
  }
  return distinctCauses(causes);
}
