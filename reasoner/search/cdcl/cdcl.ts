/**
 * Conflict-driven search with clause learning, above the levels of the assumptions. Its decisions mend the kept
 * solution. Once a question has proved hard, the variables of its conflicts are decided first, by activity.
 */
import type { Effort } from "../effort.js";
import { Activity } from "./activity.js";
import { Learning } from "./learning.js";
import { Mender } from "./mender.js";
import type { Propagator } from "./propagator.js";
import type { Solution } from "./solution.js";
import { NO_REASON } from "./trail.js";
import { NO_CANDIDATE, SATISFIED } from "./whole.js";

export type Outcome =
  /** The literals that turn the kept solution into one that satisfies the trail and the goal. */
  | { readonly kind: "found"; readonly flips: number[]; readonly isNear: boolean }
  /** The assumptions allow no solution. */
  | { readonly kind: "refuted"; readonly conflict: number[] }
  /** The goal's negation is now on the trail. */
  | { readonly kind: "excluded" }
  | { readonly kind: "unknown" };

export const NO_GOAL = -1;

const MENDING_CONFLICTS = 30;
const COSTLY_FLIPS = 32;
const LOOKS_PER_FLIP = 8;
const RESTART_UNIT = 100;
/** A unit of work is a conflict, or this many steps. */
const STEPS_PER_WORK = 4096;
const STEPS_PER_DECISION = 16;
const FIRST_REDUCTION = 2000;
const REDUCTION_STEP = 150;

/** 1, 1, 2, 1, 1, 2, 4, ... for positions from 1. */
function luby(position: number): number {
  const half = 1 << (31 - Math.clz32(position));
  return position === 2 * half - 1 ? half : luby(position - half + 1);
}

export class Cdcl {
  readonly learning: Learning;
  private readonly activity = new Activity();
  readonly mender: Mender;
  /** By variable: the sign that it last had. */
  private phases = new Uint8Array(0);
  /** By level above the assumptions: the mender's progress when the next was opened. */
  private readonly progress: number[] = [];
  private mostLearned = FIRST_REDUCTION;

  constructor(
    private readonly propagator: Propagator,
    private readonly solution: Solution,
    private readonly effort: Effort,
    /** May know a more general reason than propagation does why the trail fails, as a clause that is false on it. */
    private readonly secondOpinion: (base: number) => number[] | undefined,
  ) {
    this.learning = new Learning(propagator, this.activity);
    this.mender = new Mender(propagator, solution);
  }

  /** However it ends, the trail is back at its level, with at most some implied literals more. */
  run(goal: number, hints: readonly number[], mostConflicts: number, steers = false): Outcome {
    const { trail } = this.propagator;
    const base = trail.level;
    if (this.phases.length < trail.variables) this.phases = new Uint8Array(2 * trail.variables);
    this.activity.startRound(trail.variables);
    this.mender.start(hints, steers);
    this.progress[0] = this.mender.progress;
    try {
      const outcome = this.search(base, goal, mostConflicts);
      if (!steers || outcome.kind !== "found" || outcome.flips.length < COSTLY_FLIPS) return outcome;
      this.takeAlong(goal, outcome.flips.length);
      return { ...outcome, flips: this.flips() };
    } finally {
      trail.backtrack(base);
    }
  }

  private search(base: number, goal: number, mostConflicts: number): Outcome {
    const { propagator, mender } = this;
    const { trail } = propagator;
    const { assigned } = trail;
    let conflicts = 0;
    let restarts = 0;
    let restartAt = MENDING_CONFLICTS;
    let [consultAt, pause] = [MENDING_CONFLICTS, 0];
    for (;;) {
      let conflict = propagator.propagate();
      if (!conflict) {
        if (goal !== NO_GOAL && assigned[goal ^ 1]) return { kind: "excluded" };
        if (conflicts > mostConflicts) return { kind: "unknown" };
        this.spend(0);
        if (conflicts >= restartAt) {
          restartAt = conflicts + RESTART_UNIT * luby(++restarts);
          this.backjump(base, base);
        }
        let literal = goal !== NO_GOAL && !assigned[goal] ? goal : restarts > 0 ? this.mostActive() : SATISFIED;
        if (literal === SATISFIED) literal = mender.next();
        if (literal === SATISFIED) return { kind: "found", flips: this.flips(), isNear: restarts === 0 };
        if (literal !== NO_CANDIDATE) {
          this.progress[trail.level - base] = mender.progress;
          trail.openLevel();
          trail.assign(literal, NO_REASON, trail.level);
          continue;
        }
        conflict = mender.conflict;
      }
      if (conflicts >= consultAt) {
        const general = this.secondOpinion(base);
        // Jumping back from it has to undo the conflict that it replaces.
        if (general && trail.highestLevel(general) <= trail.highestLevel(conflict)) conflict = general;
        pause = general ? 0 : 1.5 * pause + 1;
        consultAt = conflicts + pause;
      }
      const level = trail.highestLevel(conflict);
      if (level <= base) return { kind: "refuted", conflict };
      this.backjump(base, level);
      this.learn(base, conflict);
      conflicts++;
      this.spend(1);
    }
  }

  /**
   * Extends the solution on the trail by wanted literals that follow the goal. Neighbours often need the same costly
   * changes, which are then made once. Those that fail may waste about as much as the solution took.
   */
  private takeAlong(goal: number, cost: number): void {
    const { propagator, mender, solution } = this;
    const { trail } = propagator;
    const { assigned } = trail;
    const end = Math.min(2 * trail.variables, goal + LOOKS_PER_FLIP * cost);
    for (let wanted = goal + 1, wasted = 0; wanted < end && wasted < cost; wanted++) {
      if (assigned[wanted] || assigned[wanted ^ 1] || !solution.isWanted(wanted)) continue;
      const { level, length } = trail;
      trail.openLevel();
      let literal = wanted;
      while (literal >= 0) {
        trail.assign(literal, NO_REASON, level + 1);
        literal = propagator.propagate() ? NO_CANDIDATE : mender.next();
      }
      if (literal === SATISFIED) continue;
      wasted += trail.length - length;
      trail.backtrack(level);
      mender.resume(length);
    }
  }

  private spend(conflicts: number): void {
    const { trail } = this.propagator;
    const steps = trail.steps + STEPS_PER_DECISION;
    trail.steps = 0;
    this.effort.spend(conflicts + steps / STEPS_PER_WORK);
  }

  private learn(base: number, conflict: readonly number[]): void {
    const { trail, clauses } = this.propagator;
    const { clause, glue } = this.learning.analyze(conflict);
    let level = base;
    for (let i = 1; i < clause.length; i++) level = Math.max(level, trail.levels[clause[i] >> 1]);
    this.backjump(base, level);
    this.propagator.addClause(clause, glue);
    this.activity.decay();
    // A reduction takes time in proportion to the whole problem.
    if (clauses.droppable > this.mostLearned + (trail.variables >> 3)) {
      clauses.reduce(trail);
      this.mostLearned += REDUCTION_STEP;
    }
  }

  private backjump(base: number, level: number): void {
    const { trail } = this.propagator;
    if (level === trail.level) return this.mender.resume(this.mender.progress);
    for (let at = trail.starts[level]; at < trail.length; at++) {
      const literal = trail.literals[at];
      this.phases[literal >> 1] = literal & 1;
      this.activity.offer(literal >> 1);
    }
    trail.backtrack(level);
    this.mender.resume(this.progress[level - base]);
  }

  private mostActive(): number {
    const { assigned } = this.propagator.trail;
    for (let variable; (variable = this.activity.take()) >= 0;)
      if (!assigned[2 * variable] && !assigned[2 * variable + 1]) return 2 * variable + this.phases[variable];
    return SATISFIED;
  }

  private flips(): number[] {
    const { literals, length } = this.propagator.trail;
    const { values, agreed } = this.solution;
    const flips: number[] = [];
    for (let at = agreed; at < length; at++) if (values[literals[at]] === 0) flips.push(literals[at]);
    return flips;
  }
}
