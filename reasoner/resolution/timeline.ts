/**
 * The timeline holds every run of every rule, and keeps them consistent: when a cell's history changes at some moment,
 * the later runs that depend on the cell are discarded with all that followed from them, and are run again.
 */
import { Observers, type Cell } from "../state/cell.js";
import { Run, type Rule } from "../state/rule.js";
import { compareTimes, END, nextTurn, type Time } from "../state/time.js";
import type { Version } from "../state/version.js";
import { TurnQueue } from "./turn-queue.js";

interface TimelineListener {
  execute(run: Run): void;
  cellChanged(cell: Cell): void;
  /** The rule is new, withdrawn, or has another last run. */
  ruleChanged(rule: Rule): void;
}

export class Timeline {
  /** The number of cells that have a history. */
  filledCells = 0;
  private readonly queue = new TurnQueue();
  private readonly checks = new Set<Rule>();

  constructor(private readonly listener: TimelineListener) {}

  add(rule: Rule, after: Time, parent?: Run): void {
    rule.firstTurn = nextTurn(rule, after);
    if (parent) (parent.spawned ??= []).push(rule);
    this.schedule(rule, rule.firstTurn);
    this.listener.ruleChanged(rule);
  }

  noteRead(run: Run, cell: Cell): void {
    if (!cell.readers) cell.readers = new Observers(run);
    else if (!cell.readers.add(run)) return;
    run.reads.push(cell);
  }

  noteTouch(run: Run, cell: Cell): void {
    if (!cell.writers) cell.writers = new Observers(run);
    else if (!cell.writers.add(run)) return;
    (run.touched ??= []).push(cell);
  }

  append(run: Run, cell: Cell, version: Version): void {
    this.noteTouch(run, cell);
    if (cell.readers || cell.writers!.runs.length > 1) this.discard(this.affectedRuns(cell, run.time, true));
    if (cell.history.length > 0) (cell.history as Version[]).push(version);
    else {
      cell.history = [version];
      this.filledCells++;
    }
    this.listener.cellChanged(cell);
  }

  /** Takes back everything that read the cell, and with `writersToo` everything that wrote it. */
  revisit(cell: Cell, writersToo: boolean): void {
    this.discard([...(cell.readers?.runs ?? []), ...((writersToo && cell.writers?.runs) || [])]);
    this.listener.cellChanged(cell);
  }

  /** Runs rules until no value changes any more. */
  settle(): void {
    for (let turn = this.queue.pop(); turn; turn = this.queue.pop()) {
      const rule = turn.rule!;
      if (rule.due !== turn) continue;
      rule.due = undefined;
      // The change that made the rule due may have been taken back since.
      if (compareTimes(this.nextDue(rule) ?? END, turn) === 0) this.run(rule, turn);
      const next = this.nextDue(rule);
      if (next) this.schedule(rule, next);
    }
  }

  runChecks(): void {
    for (const rule of this.checks) {
      this.checks.delete(rule);
      this.run(rule, END);
    }
  }

  private run(rule: Rule, time: Time): void {
    const run = new Run(rule, time);
    if (rule.runs.length > 0) rule.runs.push(run);
    else rule.runs = [run];
    try {
      this.listener.execute(run);
    } catch (error) {
      this.discard([run]);
      throw error;
    }
    // A growing array reserves far more room than most runs need.
    run.reads = run.reads.slice();
    run.touched = run.touched?.slice();
    this.listener.ruleChanged(rule);
  }

  /** A rule runs again after the first change to what its last run used; its own writes count only if it read them. */
  private nextDue(rule: Rule): Time | undefined {
    const run = rule.lastRun;
    if (!run) return rule.firstTurn;
    let first: Time | undefined;
    const consider = (cells: readonly Cell[], least: number): void => {
      for (const { history } of cells) {
        for (let i = history.length - 1; i >= 0 && compareTimes(history[i].time, run.time) >= least; i--) {
          if (!first || compareTimes(history[i].time, first) < 0) first = history[i].time;
        }
      }
    };
    consider(run.reads, 0);
    if (run.touched && !run.overridden) consider(run.touched, Number.MIN_VALUE);
    return first && nextTurn(rule, first);
  }

  private schedule(rule: Rule, turn: Time): void {
    if (rule.phase === "check") this.checks.add(rule);
    else if (!rule.due || compareTimes(turn, rule.due) < 0) this.queue.push((rule.due = turn));
  }

  /** The runs that cannot stand once the cell changes at that moment. With `wake`, the rules waiting on it become due. */
  private affectedRuns(cell: Cell, moment: Time, wake: boolean): Run[] {
    const affected: Run[] = [];
    for (const observers of [cell.readers, cell.writers]) {
      for (const run of observers?.runs ?? []) {
        if (run.discarded || run.time === moment) continue;
        if (compareTimes(run.time, moment) > 0) {
          affected.push(run);
          continue;
        }
        if (run.overridden && observers === cell.writers) continue;
        const { rule } = run;
        const following = rule.runs[rule.runs.lastIndexOf(run) + 1] as Run | undefined;
        if (following && compareTimes(following.time, moment) <= 0) continue;
        if (following) affected.push(following);
        if (wake) this.schedule(rule, nextTurn(rule, moment));
      }
    }
    return affected;
  }

  private discard(pending: Run[]): void {
    for (let first = pending.pop(); first; first = pending.pop()) {
      if (first.discarded) continue;
      const { rule } = first;
      const from = rule.runs.indexOf(first);
      const dropped = rule.runs.slice(from);
      rule.runs = rule.runs.slice(0, from);
      for (const run of dropped) run.discarded = true;
      for (const run of dropped) this.undo(run, pending);
      if (!rule.withdrawn) this.schedule(rule, first.time);
      this.listener.ruleChanged(rule);
    }
  }

  private undo(run: Run, pending: Run[]): void {
    for (const cell of run.touched ?? []) {
      if (!cell.history.some((version) => version.time === run.time)) continue;
      cell.history = cell.history.filter((version) => compareTimes(version.time, run.time) < 0);
      if (cell.history.length === 0) this.filledCells--;
      for (const affected of this.affectedRuns(cell, run.time, false)) pending.push(affected);
      this.listener.cellChanged(cell);
    }
    for (const rule of run.spawned ?? []) {
      rule.withdrawn = true;
      rule.due = undefined;
      this.checks.delete(rule);
      if (rule.runs.length > 0) pending.push(rule.runs[0]);
      this.listener.ruleChanged(rule);
    }
    run.reads = [];
    run.touched = run.spawned = run.refusals = run.notes = run.result = undefined;
  }
}
