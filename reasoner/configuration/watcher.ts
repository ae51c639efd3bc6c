/** Works out which variables and conflicts a step has changed, looking only at what the step touched. */
import type { Conflict } from "../../src/api/conflicts.js";
import type { ChangeEvent } from "../../src/api/decisions.js";
import type { Evaluation } from "../evaluation/evaluation.js";
import type { ChangeLog } from "../resolution/resolution.js";
import { compareCells, type Cell } from "../state/cell.js";
import { allCells } from "../state/inventory.js";
import { toPlain } from "../state/plain-values.js";
import { Collection, Instance } from "../state/values.js";
import type { Situation } from "./situation.js";

export class Watcher {
  private readonly log: ChangeLog;
  /** The state and own value of each cell that has one. */
  private readonly looks = new Map<Cell, string>();
  private implied = new Set<Cell>();
  private conflicts: readonly Conflict[];

  constructor(private readonly situation: Situation) {
    this.log = situation.shown().startLog();
    this.changedAmong(allCells(situation.shown().settle()));
    this.conflicts = situation.conflicts;
  }

  stop(): void {
    this.situation.shown().stopLog(this.log);
  }

  changes(): ChangeEvent {
    const { situation, log, conflicts: before } = this;
    const { conflicts } = situation;
    const evaluation = situation.shown().settle();
    const candidates = new Set([...log.cells, ...this.implied]);
    for (const cell of situation.impliedCells()) candidates.add(cell);
    // An annotation can say whether its owner is frozen.
    for (const cell of log.cells)
      if (cell.kind === "annotation") for (const part of allCells(evaluation, [cell.parent!])) candidates.add(part);
    log.cells.clear();
    log.rules.clear();
    this.conflicts = conflicts;
    const known = new Map(before.map((conflict) => [conflict.id, JSON.stringify(conflict)]));
    const standing = new Set(conflicts.map(({ id }) => id));
    return {
      paths: this.changedAmong(candidates)
        .sort(compareCells)
        .map(({ path }) => path),
      addedConflicts: conflicts.filter((conflict) => known.get(conflict.id) !== JSON.stringify(conflict)),
      removedConflicts: before.filter(({ id }) => !standing.has(id)),
    };
  }

  private changedAmong(cells: Iterable<Cell>): Cell[] {
    const [evaluation, view] = [this.situation.shown().settle(), this.situation.view()];
    const changed: Cell[] = [];
    for (const cell of cells) {
      const state = this.situation.stateOf(cell, evaluation);
      const look = state === "undefined" ? undefined : `${state} ${ownValue(cell, view)}`;
      if (state === "implied") this.implied.add(cell);
      else this.implied.delete(cell);
      if (look !== this.looks.get(cell)) changed.push(cell);
      if (look) this.looks.set(cell, look);
      else this.looks.delete(cell);
    }
    return changed;
  }
}

function ownValue(cell: Cell, view: Evaluation): string {
  const value = view.read(cell);
  return value instanceof Instance
    ? value.type.name
    : value instanceof Collection
      ? `${value.items.length}`
      : JSON.stringify(toPlain(value, view));
}
