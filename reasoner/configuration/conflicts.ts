/** The conflicts of a configuration: what evaluation finds, and the parts that only a search shows to have no completion. */
import type { UnwordedConflict } from "../../src/api/conflicts.js";
import { describeFinding, describeFindings } from "../conflicts/describe.js";
import type { Finding } from "../conflicts/findings.js";
import type { Reasoner } from "../questions/reasoner.js";
import { cellsIn } from "../questions/trial.js";
import { unsatisfiableConflict } from "../questions/unsatisfiable.js";
import { lockOf } from "../resolution/freezing.js";
import type { Cell } from "../state/cell.js";
import type { Rule } from "../state/rule.js";
import { Undefined } from "../state/values.js";
import type { Outlook, Spoiled, Unasked } from "./outlook.js";

const ruleOf = (finding: Finding): Rule | undefined =>
  finding.kind === "refusal" ? finding.refusal.origin.rule : finding.kind === "decision" ? undefined : finding.rule;

function liesIn(finding: Finding, { inquiry: { space }, part }: Spoiled): boolean {
  const rule = ruleOf(finding);
  if (
    cellsIn(finding).some((cell) => space.placesOf(cell).some((place) => place.varies && space.partOf(place) === part))
  )
    return true;
  return part.requirements.some(
    ({ job }) =>
      job.rule &&
      job.rule.task.statement?.expression === rule?.task.statement?.expression &&
      job.rule.subject === rule?.subject,
  );
}

/** The open cells that a false constraint is waiting for, if some values for them would make it true. */
function awaited(finding: Finding, outlook: Outlook, reasoner: Reasoner): Cell[] {
  if (
    finding.kind !== "false" ||
    !finding.rule.lastRun!.open ||
    outlook.spoiled.some((spoiled) => liesIn(finding, spoiled))
  )
    return [];
  const evaluation = reasoner.resolution.settle();
  const isOpen = (cell: Cell): boolean =>
    evaluation.read(cell) instanceof Undefined &&
    !lockOf(cell, evaluation) &&
    !!outlook
      .inquiryAbout(cell)
      ?.space.placesOf(cell)
      .some(({ varies }) => varies);
  return [...new Set(cellsIn(finding))].filter(isOpen);
}

export function conflictsOf(outlook: Outlook, reasoner: Reasoner, unasked: Unasked): UnwordedConflict[] {
  const { findings } = outlook;
  const evaluation = reasoner.resolution.settle();
  const waiting = new Map(
    findings.flatMap((finding) =>
      ((cells) => (cells.length > 0 ? [[describeFinding(finding, evaluation).id, cells] as const] : []))(
        awaited(finding, outlook, reasoner),
      ),
    ),
  );
  const found = describeFindings(findings, evaluation).map((conflict) =>
    conflict.needsValue || !waiting.has(conflict.id)
      ? conflict
      : { ...conflict, needsValue: waiting.get(conflict.id)!.map(({ path }) => path) },
  );
  const hidden = outlook.spoiled.filter((spoiled) => !findings.some((finding) => liesIn(finding, spoiled)));
  const described = hidden.map(({ inquiry, part, lemmas }) =>
    outlook.asAsked(() => {
      const current = inquiry.space.settings.present ? inquiry : reasoner.inquiry();
      return (
        unasked(() => unsatisfiableConflict(current, [part], lemmas, reasoner)) ??
        unsatisfiableConflict(current, [part], lemmas, reasoner, false)
      );
    }),
  );
  return [...found, ...described];
}
