/** Values, decisions and subscriptions: the part of a configuration that needs no questions to the solver. */
import { ResolventError, type Diagnostic } from "../../model/diagnostics.js";
import type { Conflict } from "../../src/api/conflicts.js";
import type { Change, ChangeEvent, Decision, Snapshot } from "../../src/api/decisions.js";
import type { PlainValue, VariableInfo, Why } from "../../src/api/values.js";
import { warningsOf } from "../conflicts/findings.js";
import { decidedPlain, outermostDecisions } from "../resolution/decisions.js";
import { compareCells, type Cell } from "../state/cell.js";
import { partsOfCell } from "../state/inventory.js";
import { findCell, splitPath } from "../state/paths.js";
import { toPlain } from "../state/plain-values.js";
import { decidable, retractable } from "./changes.js";
import { History, type Decide } from "./history.js";
import type { Session } from "./session.js";
import { variableInfo } from "./variable-info.js";
import { Watcher } from "./watcher.js";
import { why } from "./why.js";

export class Configurator {
  private readonly history: History;
  private readonly listeners = new Set<{ readonly notify: (event: ChangeEvent) => void }>();
  private watcher: Watcher | undefined;
  protected revision = 0;
  private snapshot: Snapshot | undefined;

  constructor(protected readonly session: Session) {
    this.history = new History(session.resolution);
  }

  get conflicts(): readonly Conflict[] {
    return this.session.conflicts;
  }

  get diagnostics(): Diagnostic[] {
    return warningsOf(this.session.resolution);
  }

  get decisions(): Decision[] {
    const { resolution } = this.session;
    const evaluation = resolution.settle();
    return outermostDecisions(resolution)
      .sort(compareCells)
      .map((cell) => ({ path: cell.path, value: decidedPlain(cell, evaluation)! }));
  }

  get canUndo(): boolean {
    return this.history.canUndo;
  }

  get canRedo(): boolean {
    return this.history.canRedo;
  }

  get(path: string): PlainValue | undefined {
    return toPlain(this.cell(path), this.session.view());
  }

  values(): Record<string, PlainValue> {
    const view = this.session.view();
    const values: Record<string, PlainValue> = {};
    for (const cell of view.store.roots.values()) {
      const value = toPlain(cell, view);
      if (value !== undefined) values[cell.path] = value;
    }
    return values;
  }

  variable(path: string): VariableInfo {
    return variableInfo(this.cell(path), this.session);
  }

  variables(path?: string): VariableInfo[] {
    const evaluation = this.session.resolution.settle();
    const cells = path === undefined ? [...evaluation.store.roots.values()] : partsOfCell(this.cell(path), evaluation);
    return cells.map((cell) => variableInfo(cell, this.session));
  }

  why(path: string): Why {
    return why(this.cell(path), this.session);
  }

  decide(path: string, value: PlainValue): void {
    this.apply([{ path, value }]);
  }

  retract(path: string): void {
    this.apply([{ path, retract: true }]);
  }

  apply(changes: readonly Change[]): void {
    if (!Array.isArray(changes as unknown))
      throw new ResolventError(
        "invalid-argument",
        "the changes are an array of { path, value } or { path, retract: true }",
      );
    this.step((decide) => changes.forEach((change) => this.make(change, decide)));
  }

  undo(): boolean {
    return this.announce(this.history.undo());
  }

  redo(): boolean {
    return this.announce(this.history.redo());
  }

  readonly subscribe = (listener: (event: ChangeEvent) => void): (() => void) => {
    const subscription = { notify: listener };
    this.watcher ??= new Watcher(this.session);
    this.listeners.add(subscription);
    return () => {
      if (!this.listeners.delete(subscription) || this.listeners.size > 0) return;
      this.watcher?.stop();
      this.watcher = undefined;
    };
  };

  readonly getSnapshot = (): Snapshot => {
    const { revision, canUndo, canRedo } = this;
    return (this.snapshot ??= Object.freeze({ revision, conflicts: this.conflicts, canUndo, canRedo }));
  };

  protected cell(path: string): Cell {
    const { resolution } = this.session;
    const { root, steps } = splitPath(path, resolution.store);
    return steps.length === 0 ? root : findCell(path, resolution.settle());
  }

  protected make(change: Change, decide: Decide): void {
    const { resolution } = this.session;
    if ("retract" in change && change.retract) return decide(retractable(change.path, resolution), undefined);
    const cell = this.cell(change.path);
    decide(cell, decidable(cell, (change as Decision).value, resolution));
  }

  protected step(work: (decide: Decide) => void): void {
    this.announce(this.history.step(work));
  }

  /** Every listener hears of the change, even if an earlier one throws. */
  private announce(changed: boolean): boolean {
    if (!changed) return false;
    this.revision++;
    this.snapshot = undefined;
    this.session.solver.update();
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
}
