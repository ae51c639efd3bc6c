/**
 * A template is a project whose values are placeholders, to be copied and filled in. A constraint on its variables is
 * evaluated as any other, but failing on those placeholders is only a warning.
 */
import type { Cell } from "../state/cell.js";
import type { Rule } from "../state/rule.js";

/** Whether a constraint on the subject can be false without a conflict, and so proves nothing about the products. */
export function isAboutTemplate({ subject }: { readonly subject?: Cell }): boolean {
  return !!subject?.variable.project.template;
}

/** A decision or another project has put a value of its own in the place of the template's. */
function isFilledIn(cell: Cell): boolean {
  const { project } = cell.variable;
  const origin = cell.latest?.origin;
  return project.template && (cell.decision !== undefined || (!!origin && origin.rule.stage !== project.stage));
}

/** Whether the constraint, if false, read nothing of a template but what the template itself left there. */
export function readsOnlyPlaceholders(rule: Rule): boolean {
  return isAboutTemplate(rule) && !rule.lastRun!.reads.some(isFilledIn);
}
