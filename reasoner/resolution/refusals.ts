import type { Cell } from "../state/cell.js";
import type { Refusal, Run } from "../state/rule.js";
import { compareTimes } from "../state/time.js";
import type { Origin } from "../state/version.js";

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

/** A default or plain assignment that is waiting for its inputs and will then take the cell over. */
export function pendingOrigin(cell: Cell): Origin | undefined {
  if (!cell.writers) return undefined;
  const held = cell.latest?.origin?.rank ?? -Infinity;
  return refusalsAt(cell).find(
    ({ kind, origin }) =>
      kind === "pending" && (origin.kind === "default" || origin.kind === "assignment") && origin.rank > held,
  )?.origin;
}
