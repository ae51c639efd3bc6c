/** Reads the conflicts that evaluation found, and the warnings, off the resolved configuration. */
import type { Statement } from "../../model/declarations.js";
import { DiagnosticList, type Diagnostic } from "../../model/diagnostics.js";
import { textOf } from "../../model/source.js";
import { ANY } from "../../model/types.js";
import type { Evaluation } from "../evaluation/evaluation.js";
import { lockOf } from "../resolution/freezing.js";
import { refusalsAt } from "../resolution/refusals.js";
import { isShape, type Resolution } from "../resolution/resolution.js";
import { frameOf } from "../resolution/rule-execution.js";
import { snapshot } from "../resolution/snapshot.js";
import { readsOnlyPlaceholders } from "../resolution/templates.js";
import type { Cell } from "../state/cell.js";
import { keyOf } from "../state/equality.js";
import { showPlain } from "../state/plain-values.js";
import type { Refusal, Rule } from "../state/rule.js";
import { Instance, Undefined, type Frame, type Value } from "../state/values.js";
import { blame } from "./blame.js";
import { endpoints, stateOf, valued } from "./causes.js";
import { listOf } from "./wording.js";

/** A conflict that is known to exist; the details are worked out only when they are wanted. */
export type Finding =
  | { readonly kind: "false"; readonly rule: Rule }
  | { readonly kind: "contract"; readonly rule: Rule; readonly statement: Statement; readonly frame: Frame }
  | { readonly kind: "refusal"; readonly refusal: Refusal }
  /** `held` is what the model froze. */
  | { readonly kind: "decision"; readonly cell: Cell; readonly held: Value };

function isHidden(cell: Cell | undefined, evaluation: Evaluation): boolean {
  return !!cell && (evaluation.decidedValue(cell) !== undefined || isHidden(cell.parent, evaluation));
}

/** A decision overrides both sides of a disagreement between writers, and any value makes a failed default moot. */
function stands({ kind, cell, origin }: Refusal, evaluation: Evaluation): boolean {
  if (kind === "pending" || kind === "outranked" || isHidden(cell, evaluation)) return false;
  return kind !== "failed" || (origin.kind === "default" && stateOf(cell, evaluation) === "undefined");
}

/** What the model would have frozen in the place of a decision, if that is something else. */
function heldAgainst(cell: Cell, evaluation: Evaluation): Value | undefined {
  const { decision } = cell;
  if (!lockOf(cell, evaluation) || !evaluation.admits(cell, decision!)) return undefined;
  let held = evaluation.contentOf(cell, cell.latest);
  if (isShape(decision)) {
    const offer = refusalsAt(cell).find(({ kind }) => kind === "outranked");
    if (!offer && decision instanceof Instance) return undefined;
    held = offer ? offer.value : cell.missing;
  }
  const decided = snapshot(evaluation.read(cell), ANY, cell.variable.span, evaluation);
  return held instanceof Undefined || keyOf(held, evaluation) !== keyOf(decided, evaluation) ? held : undefined;
}

export function findingsOf(resolution: Resolution): Finding[] {
  const evaluation = resolution.check();
  const findings: Finding[] = [];
  for (const rule of resolution.findings) {
    const { result, refusals = [], notes = [] } = rule.lastRun!;
    if (result === false && rule.isConstraint && !readsOnlyPlaceholders(rule)) findings.push({ kind: "false", rule });
    for (const refusal of refusals) if (stands(refusal, evaluation)) findings.push({ kind: "refusal", refusal });
    for (const note of notes) if (note.kind === "contract") findings.push({ ...note, rule });
  }
  for (const cell of resolution.decided) {
    const held = heldAgainst(cell, evaluation);
    if (held !== undefined) findings.push({ kind: "decision", cell, held });
  }
  return findings;
}

function placeholderWarning(rule: Rule, evaluation: Evaluation): string {
  const { cells } = blame(rule.task.statement!.expression, frameOf(rule, evaluation)!, evaluation.store);
  const placeholders = endpoints(cells).filter((cell) => cell.variable.project.template);
  const values = (placeholders.length > 0 ? placeholders : [rule.subject!]).map((cell) => {
    const { value } = valued(cell, evaluation);
    return value === undefined ? `${cell.path} without a value` : `${cell.path} = ${showPlain(value)}`;
  });
  return `this does not hold for ${listOf(values)}, which is a template's placeholder`;
}

export function warningsOf(resolution: Resolution): Diagnostic[] {
  const evaluation = resolution.check();
  const warnings = new DiagnosticList();
  for (const rule of resolution.findings) {
    const { result, refusals = [], notes = [] } = rule.lastRun!;
    const instance = rule.subject ? ` for ${rule.subject.path}` : "";
    const values = rule.task.kind === "default" ? [] : [result, ...refusals.map(({ value }) => value)];
    for (const value of values) {
      if (!(value instanceof Undefined) || !value.isError || value.code === "broken-contract") continue;
      warnings.warning(
        value.code,
        `this cannot be evaluated${instance}: ${value.message}`,
        value.span ?? rule.task.statement!.span,
      );
    }
    const { statement } = rule.task;
    if (result === false && rule.isConstraint && readsOnlyPlaceholders(rule))
      warnings.warning("template-placeholder", placeholderWarning(rule, evaluation), statement!.span);
    for (const note of notes) {
      if (note.kind === "warning")
        warnings.warning("model-warning", `${textOf(note.span)} does not hold${instance}`, note.span);
      if (note.kind !== "no-verdict") continue;
      const name = statement!.name === undefined ? "" : `'${statement!.name}' `;
      const message = `the invariant ${name}is neither true nor false${instance}: ${note.reason.message}`;
      warnings.warning("invalid-invariant", message, note.reason.span ?? statement!.span);
    }
  }
  for (const cell of resolution.decided) {
    const holder = cell.kind === "annotation" ? cell.parent! : cell;
    if (stateOf(cell, evaluation) === "decided" && !isHidden(holder.parent, evaluation)) continue;
    warnings.warning(
      "resting-decision",
      `the decision on ${cell.path} has no effect, since the value around it has no such part now`,
    );
  }
  return warnings.sorted();
}
