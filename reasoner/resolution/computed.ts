/** A cell is computed if its winning default or unconditional assignment reads another variable. */
import type { Evaluation } from "../evaluation/evaluation.js";
import type { Cell } from "../state/cell.js";
import { Collection } from "../state/values.js";
import type { Origin, Trail } from "../state/version.js";
import { constantAround } from "./freezing.js";
import { refusalsAt } from "./refusals.js";

const isUnconditional = (origin: Origin | undefined): origin is Origin =>
  origin?.kind === "default" || origin?.kind === "assignment";

/** The highest default or plain assignment, also one that is waiting for its inputs or lost to a decision. */
function winningOrigin(cell: Cell): Origin | undefined {
  const waiting = cell.writers ? refusalsAt(cell).filter(({ kind }) => kind === "pending" || kind === "outranked") : [];
  const origins = [...cell.history, ...waiting].map(({ origin }) => origin).filter(isUnconditional);
  return origins.reduce<Origin | undefined>(
    (best, origin) => (best && best.rank > origin.rank ? best : origin),
    undefined,
  );
}

export function isComputed(cell: Cell, evaluation: Evaluation, seen = new Set<Cell>()): boolean {
  if (seen.size === seen.add(cell).size) return false;
  const readsVariable = (trail: Trail | undefined): boolean => {
    for (let step = trail; step; step = step.earlier) {
      if (
        !cell.isWithin(step.cell) &&
        (!constantAround(step.cell, evaluation) || isComputed(step.cell, evaluation, seen))
      )
        return true;
    }
    return false;
  };
  const equation = cell.latest?.origin?.kind === "propagation" ? cell.latest.origin : undefined;
  const written = cell.latest?.written;
  const entries = written instanceof Collection ? (written.sources ?? []) : [];
  return readsVariable((winningOrigin(cell) ?? equation)?.trail) || entries.some(({ trail }) => readsVariable(trail));
}
