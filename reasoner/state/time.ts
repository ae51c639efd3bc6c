/**
 * Resolution follows a fixed timetable, so the moment at which a rule runs does not depend on unrelated rules:
 *
 *     for each project (stage)
 *       repeat (round)
 *         repeat (pass)
 *           repeat (sweep)  the defaults that are due, in order
 *           the assignments that are due, in order
 *         the constraints that are due, in order
 *
 * That is what lets a decision redo only part of the timeline and still end where a fresh resolution does.
 */
import { compareCells } from "./cell.js";
import type { Rule } from "./rule.js";

export interface Time {
  readonly stage: number;
  readonly round: number;
  /** LAST while constraints run. */
  readonly pass: number;
  /** LAST while assignments or constraints run. */
  readonly sweep: number;
  /** Absent only at the start and end of a stage. */
  readonly rule?: Rule;
}

const LAST = 2 ** 30;

export function startOfStage(stage: number): Time {
  return { stage, round: 0, pass: 0, sweep: -1, rule: undefined };
}

export function endOfStage(stage: number): Time {
  return { stage, round: LAST, pass: LAST, sweep: LAST, rule: undefined };
}

/** When all values are final. Constraints that cannot assign are checked only then. */
export const END = endOfStage(LAST);

export function compareRules(a: Rule | undefined, b: Rule | undefined): number {
  if (a === b || !a || !b) return 0;
  if (a.early !== b.early) return a.early ? -1 : 1;
  // A variable's own rules come before those of the value that it holds.
  if (a.subject && b.subject)
    return (
      compareCells(a.subject, b.subject) || Number(!!a.lastsWhile) - Number(!!b.lastsWhile) || a.position - b.position
    );
  return a.subject ? 1 : b.subject ? -1 : a.stage - b.stage || a.position - b.position;
}

export function compareTimes(a: Time, b: Time): number {
  return a.stage - b.stage || a.round - b.round || a.pass - b.pass || a.sweep - b.sweep || compareRules(a.rule, b.rule);
}

/** The rule's first turn after the given moment. */
export function nextTurn(rule: Rule, now: Time): Time {
  const { stage, round, pass, sweep } = now;
  const passed = compareRules(rule, now.rule) <= 0;
  const inConstraints = pass === LAST;
  const inAssignments = !inConstraints && sweep === LAST;
  switch (rule.phase) {
    case "default":
      if (inConstraints) return { stage, round: round + 1, pass: 0, sweep: 0, rule };
      if (inAssignments) return { stage, round, pass: pass + 1, sweep: 0, rule };
      return { stage, round, pass, sweep: passed ? sweep + 1 : sweep, rule };
    case "assignment":
      if (inConstraints) return { stage, round: round + 1, pass: 0, sweep: LAST, rule };
      return { stage, round, pass: inAssignments && passed ? pass + 1 : pass, sweep: LAST, rule };
    case "constraint":
      return { stage, round: inConstraints && passed ? round + 1 : round, pass: LAST, sweep: LAST, rule };
    case "check":
      return END;
  }
}
