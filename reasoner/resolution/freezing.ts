/** Whether a cell is frozen is worked out when someone asks, by looking back at the end of the freezing project. */
import type { Freeze, Variable } from "../../model/declarations.js";
import { compile } from "../evaluation/compile.js";
import type { Evaluation } from "../evaluation/evaluation.js";
import type { Cell } from "../state/cell.js";
import { endOfStage } from "../state/time.js";

function isExempt(cell: Cell, { except, project }: Freeze, evaluation: Evaluation): boolean {
  if (!except) return false;
  let judged = cell;
  while (judged.kind === "annotation") judged = judged.parent!;
  const { time, trail } = evaluation;
  evaluation.time = endOfStage(project.stage);
  evaluation.tentative++;
  const exempt = evaluation.guarded(except.span, () => compile(except)([judged.reference], evaluation));
  evaluation.tentative--;
  Object.assign(evaluation, { time, trail });
  return exempt === true;
}

/** The first freeze, by a project that is already resolved, that covers the cell. */
export function freezeOf(cell: Cell, evaluation: Evaluation): Freeze | undefined {
  return evaluation.store.model.freezes
    .get(cell.variable)
    ?.find((freeze) => freeze.project.stage < evaluation.time.stage && !isExempt(cell, freeze, evaluation));
}

/** The constant that the cell is, or is part of. */
export function constantAround(cell: Cell, evaluation: Evaluation): { cell: Cell; declaration: Variable } | undefined {
  for (let part: Cell | undefined = cell; part && part.kind !== "annotation"; part = part.parent) {
    const declaration = evaluation.declarationOf(part);
    if (declaration?.constant) return { cell: part, declaration };
  }
  return undefined;
}

/** The freeze or the `const` declaration that forbids changing the cell. */
export function lockOf(cell: Cell, evaluation: Evaluation): Freeze | Variable | undefined {
  return constantAround(cell, evaluation)?.declaration ?? freezeOf(cell, evaluation);
}
