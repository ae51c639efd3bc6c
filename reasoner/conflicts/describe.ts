/** Works out the details of a finding: the failing part, the values involved and their causes. */
import type { Statement } from "../../model/declarations.js";
import { isPlace, type Expression } from "../../model/expression.js";
import { locate, textOf, type Span } from "../../model/source.js";
import type { Cause, UnwordedConflict } from "../../src/api/conflicts.js";
import type { Evaluation } from "../evaluation/evaluation.js";
import { lockOf } from "../resolution/freezing.js";
import { frameOf } from "../resolution/rule-execution.js";
import { Cell, compareCells } from "../state/cell.js";
import type { Refusal } from "../state/rule.js";
import { Instance, Undefined, type Frame, type Value } from "../state/values.js";
import { blame } from "./blame.js";
import {
  decisionCause,
  distinctCauses,
  endpoints,
  involved,
  lockCause,
  messageOf,
  originCause,
  ruleCause,
  statementCause,
  stateOf,
  traceCauses,
} from "./causes.js";
import type { Finding } from "./findings.js";
import { nearestRows } from "./nearest-rows.js";
import { lacksRestrictedValue } from "./wording.js";

export function conflictId(kind: string, ...causes: readonly Cause[]): string {
  const text = JSON.stringify(
    causes.map(({ project, text, path, name, location }) => [
      project,
      path,
      name,
      text,
      location.line,
      location.column,
    ]),
  );
  let [a, b] = [0x811c9dc5, 0x1505];
  for (let i = 0; i < text.length; i++) {
    a = Math.imul(a ^ text.charCodeAt(i), 0x01000193);
    b = Math.imul(b, 33) ^ text.charCodeAt(i);
  }
  return `${kind}-${[a, b].map((half) => (half >>> 0).toString(16).padStart(8, "0")).join("")}`;
}

const failingAt = (span: Span): UnwordedConflict["failing"] => ({ text: textOf(span), location: locate(span) });

/** The cell, if all that is wrong is that `isDefined` found no value in it. */
function neededBy(part: Expression, cells: readonly Cell[], evaluation: Evaluation): Cell | undefined {
  if (part.kind !== "builtin" || part.operation !== "isDefined" || !isPlace(part.args[0])) return undefined;
  const last = cells.at(-1);
  return last && stateOf(last, evaluation) === "undefined" ? last : undefined;
}

function describeFalse(
  statement: Statement,
  cause: Cause,
  frame: Frame,
  evaluation: Evaluation,
  restricted?: Cell,
): UnwordedConflict {
  const { part, cells: read } = blame(statement.expression, frame, evaluation.store);
  const constraint = { ...cause, ...messageOf(statement, frame, evaluation) };
  const cells = endpoints(read);
  const needed = neededBy(part, cells, evaluation);
  const variables = cells.map((cell) => involved(cell, evaluation));
  const byDefault = restricted && restricted.decision === undefined && restricted.latest?.origin?.kind === "default";
  const kind =
    byDefault &&
    !cells.some(
      (cell) => cell.isWithin(restricted) && (cell.decision !== undefined || cell.latest?.origin?.kind !== "default"),
    )
      ? "default"
      : "constraint";
  const failing = failingAt(statement.description === undefined ? part.span : statement.span);
  const causes = distinctCauses([constraint, ...traceCauses(cells, evaluation)]);
  return {
    id: conflictId(kind, constraint),
    kind,
    location: constraint.location,
    constraint,
    failing,
    ...(needed && { needsValue: [needed.path] }),
    variables,
    causes,
    ...nearestRows(causes, evaluation),
  };
}

function describeRefusal(
  { kind: reason, cell, value, origin, rival }: Refusal,
  evaluation: Evaluation,
): UnwordedConflict {
  const own = originCause(origin, cell, value, evaluation);
  const other = rival?.origin && originCause(rival.origin, cell, rival.written, evaluation);
  const lock = reason === "frozen" ? (lockOf(cell, evaluation) ?? cell.variable) : undefined;
  const freeze = lock && lockCause(lock, cell, evaluation.contentOf(cell, rival), evaluation);
  // A default that had to wait meets the assignment that contradicts it only afterwards.
  const [constraint, contradicts] =
    reason === "default" && own.kind === "default" ? [other!, own] : [own, freeze ?? other];
  const endless = { code: "endless-recursion", message: "its value depends on itself" };
  const error =
    reason === "endless"
      ? endless
      : value instanceof Undefined
        ? { code: value.code, message: value.message }
        : undefined;
  const kind =
    reason === "failed" || reason === "endless"
      ? origin.kind === "default"
        ? "default"
        : "reassignment"
      : (reason as "default");
  const inputs = traceCauses([], evaluation, [origin.trail, rival?.origin?.trail]);
  return {
    id: conflictId(kind, constraint),
    kind,
    location: constraint.location,
    constraint,
    failing:
      value instanceof Undefined && value.span
        ? failingAt(value.span)
        : { text: constraint.text, location: constraint.location },
    ...(error ? { error } : contradicts && { contradicts }),
    variables: [involved(cell, evaluation)],
    causes: distinctCauses([own, ...(other ? [other] : []), ...(freeze ? [freeze] : []), ...inputs]),
  };
}

function describeDecision(cell: Cell, held: Value, evaluation: Evaluation): UnwordedConflict {
  const constraint = decisionCause(cell, evaluation);
  const contradicts = lockCause(lockOf(cell, evaluation)!, cell, held, evaluation);
  const origin = cell.latest?.origin;
  const frozenValue =
    origin && origin.kind !== "decision" && origin.kind !== "declaration"
      ? [originCause(origin, cell, held, evaluation)]
      : [];
  const { text, location } = contradicts;
  const causes = [constraint, ...frozenValue, contradicts];
  return {
    id: conflictId("frozen", constraint),
    kind: "frozen",
    location,
    constraint,
    failing: { text, location },
    contradicts,
    variables: [involved(cell, evaluation)],
    causes,
  };
}

export function describeFinding(finding: Finding, evaluation: Evaluation): UnwordedConflict {
  switch (finding.kind) {
    case "false": {
      const { rule } = finding;
      const frame = frameOf(rule, evaluation)!;
      const restricted = rule.task.kind === "restriction" ? (frame[0] as Cell) : undefined;
      const cause = restricted ? statementCause(rule.task.statement!, restricted) : ruleCause(rule);
      return describeFalse(rule.task.statement!, cause, frame, evaluation, restricted);
    }
    case "contract": {
      const [self] = finding.frame;
      const instance = self instanceof Cell ? self : evaluation.follow(self ?? null);
      const cause = statementCause(
        finding.statement,
        instance instanceof Instance ? instance.cell : instance instanceof Cell ? instance : undefined,
      );
      const conflict = describeFalse(finding.statement, cause, finding.frame, evaluation);
      return {
        ...conflict,
        causes: [
          ...conflict.causes,
          { ...ruleCause(finding.rule), kind: finding.rule.task.kind === "default" ? "default" : "constraint" },
        ],
      };
    }
    case "refusal":
      return describeRefusal(finding.refusal, evaluation);
    case "decision":
      return describeDecision(finding.cell, finding.held, evaluation);
  }
}

function together([first, ...others]: readonly UnwordedConflict[]): UnwordedConflict {
  if (others.length === 0) return first;
  const all = [first, ...others];
  return {
    ...first,
    id: conflictId(first.kind, { ...first.constraint, path: undefined }),
    needsValue: all.flatMap(({ needsValue }) => needsValue!),
    variables: all.flatMap(({ variables }) => variables),
    causes: distinctCauses(all.flatMap(({ causes }) => causes)),
  };
}

/** One conflict for each finding, but only one for all the values that a type's restriction finds missing. */
export function describeFindings(findings: readonly Finding[], evaluation: Evaluation): UnwordedConflict[] {
  const conflicts: UnwordedConflict[] = [];
  const byRestriction = new Map<Statement, { cell: Cell; conflict: UnwordedConflict }[]>();
  for (const finding of findings) {
    const conflict = describeFinding(finding, evaluation);
    const task = finding.kind === "false" ? finding.rule.task : undefined;
    if (task?.kind !== "restriction" || !lacksRestrictedValue(conflict)) conflicts.push(conflict);
    else if (byRestriction.has(task.statement))
      byRestriction.get(task.statement)!.push({ cell: task.target, conflict });
    else byRestriction.set(task.statement, [{ cell: task.target, conflict }]);
  }
  for (const group of byRestriction.values())
    conflicts.push(together(group.sort((a, b) => compareCells(a.cell, b.cell)).map(({ conflict }) => conflict)));
  return conflicts;
}
