/** Changes the decisions step by step, and tells subscribers what each step has changed. */
import { ResolventError } from "../../model/diagnostics.js";
import type { Change, ChangeEvent, Decision, Snapshot } from "../../src/api/decisions.js";
import { decidedPlain, outermostDecisions } from "../resolution/decisions.js";
import { compareCells, type Cell } from "../state/cell.js";
import { findCell, splitPath } from "../state/paths.js";
import type { Value } from "../state/values.js";
import { decidable, retractable, withoutReferences } from "./changes.js";
import { History, type Decide } from "./history.js";
import type { Situation } from "./situation.js";
import { Watcher } from "./watcher.js";

export class Steps {
  readonly history: History;
  /** Grows with every step, undo and redo. */
  revision = 0;
  private readonly listeners = new Set<{ readonly notify: (event: ChangeEvent) => void }>();
  private watcher: Watcher | undefined;
  private ownSnapshot: Snapshot | undefined;

  constructor(private readonly situation: Situation) {
    this.history = new History(situation.decided());
  }

  get decisions(): Decision[] {
    const resolution = this.situation.decided();
    const evaluation = resolution.settle();
    return outermostDecisions(resolution)
      .sort(compareCells)
      .map((cell) => ({ path: cell.path, value: decidedPlain(cell, evaluation)! }));
  }

  get snapshot(): Snapshot {
    const {
      revision,
      history: { canUndo, canRedo },
    } = this;
    return (this.ownSnapshot ??= Object.freeze({ revision, conflicts: this.situation.conflicts, canUndo, canRedo }));
  }

  subscribe(listener: (event: ChangeEvent) => void): () => void {
    const subscription = { notify: listener };
    this.watcher ??= new Watcher(this.situation);
    this.listeners.add(subscription);
    return () => {
      if (!this.listeners.delete(subscription) || this.listeners.size > 0) return;
      this.watcher?.stop();
      this.watcher = undefined;
    };
  }

  /** Makes the work's decisions as one step, or none of them if it throws. */
  step(work: (decide: Decide) => void): void {
    this.move(() => this.history.step(work));
  }

  /** Every listener hears of the change, even if an earlier one throws. */
  move(change: () => boolean): boolean {
    this.situation.decided();
    if (!change()) return false;
    this.situation.forget();
    this.revision++;
    this.ownSnapshot = undefined;
    const event = this.watcher?.changes();
    const failures: unknown[] = [];
    for (const { notify } of [...this.listeners]) {
      try {
        notify(event!);
      } catch (error) {
        failures.push(error);
      }
    }
    if (failures.length > 0) throw failures[0];
    return true;
  }

  /**
   * Prepares changes for a step. A path that leads through something implied means what the user sees now, and the
   * implied type or length is decided with it.
   */
  prepared(changes: readonly Change[]): (decide: Decide) => void {
    const { situation } = this;
    if (!Array.isArray(changes as unknown))
      throw new ResolventError(
        "invalid-argument",
        "the changes are an array of { path, value } or { path, retract: true }",
      );
    const seen = new Map<Change, { cell: Cell; around: [Cell, Value][] }>();
    const isFirstInRoot = new Set<Cell>();
    for (const change of changes) {
      const { root, steps } = splitPath(change.path, situation.decided().store);
      const isFirst = isFirstInRoot.size < isFirstInRoot.add(root).size;
      const cell =
        steps.length > 0 && isFirst && !isRetraction(change) ? attempt(() => situation.cell(change.path)) : undefined;
      if (
        cell &&
        (situation.impliedAround(cell).length > 0 ||
          !attempt(() => findCell(change.path, situation.decided().settle())))
      )
        seen.set(change, { cell, around: situation.impliedAround(cell) });
    }
    return (decide) => {
      const deferred: Change[] = [];
      for (const change of changes) {
        for (const [outer, value] of seen.get(change)?.around ?? [])
          if (outer.decision === undefined) decide(outer, value);
        if (!this.makeInPart(change, decide, seen.get(change)?.cell)) deferred.push(change);
      }
      for (const change of deferred) this.make(change, decide, seen.get(change)?.cell);
    };
  }

  /** Inside a step. */
  make(change: Change, decide: Decide, known?: Cell): void {
    const resolution = this.situation.decided();
    if (isRetraction(change)) return decide(retractable(change.path, resolution), undefined);
    const { root, steps } = splitPath(change.path, resolution.store);
    const cell = known ?? (steps.length === 0 ? root : findCell(change.path, resolution.settle()));
    decide(cell, decidable(cell, (change as Decision).value, resolution));
  }

  /** Makes the structure that references among the decisions may point into, as far as it fits. */
  makeRoomFor(decisions: readonly Decision[], decide: Decide): void {
    for (const decision of decisions) if (hasReference(decision)) attempt(() => this.makeInPart(decision, decide));
  }

  /** Makes the change, or else all of it but its references; returns whether it is made in full. */
  private makeInPart(change: Change, decide: Decide, known?: Cell): boolean {
    try {
      this.make(change, decide, known);
      return true;
    } catch (error) {
      if (!(error instanceof ResolventError) || error.code === "limit" || isRetraction(change)) throw error;
      const { path, value: whole } = change as Decision;
      if (!hasReference(change as Decision)) throw error;
      const value = withoutReferences(whole);
      if (value !== undefined) this.make({ path, value }, decide, known);
      return false;
    }
  }
}

const hasReference = ({ value }: Decision): boolean =>
  typeof value === "object" && !!attempt(() => JSON.stringify(value))?.includes('"$ref"');

const isRetraction = (change: Change): boolean => "retract" in change && change.retract;

function attempt<Result>(work: () => Result): Result | undefined {
  try {
    return work();
  } catch (error) {
    if (error instanceof ResolventError || error instanceof TypeError) return undefined;
    throw error;
  }
}
