import type { Cell } from "../state/cell.js";
import type { Refusal, Run } from "../state/rule.js";
import { compareTimes } from "../state/time.js";

const refusalIndexes = new WeakMap<Run, Map<Cell, Refusal>>();

/** What the latest runs of the cell's writers had for it but did not store, the one that would prevail first. */
export function refusalsAt(cell: Cell): Refusal[] {
  const refusals = (cell.writers?.runs ?? []).flatMap((run) => {
    if (!run.refusals || run.rule.lastRun !== run) return [];
    if (!refusalIndexes.has(run))
      refusalIndexes.set(run, new Map(run.refusals.map((refusal) => [refusal.cell, refusal])));
    return refusalIndexes.get(run)!.get(cell) ?? [];
  });
  return refusals.sort(
    ({ origin: a }, { origin: b }) => b.rank - a.rank || compareTimes(a.rule.firstTurn!, b.rule.firstTurn!),
  );
}
