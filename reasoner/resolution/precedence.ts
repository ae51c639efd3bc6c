/** Judges one write to one cell: who wins, and when a disagreement is a conflict. */
import { baseOf, type Type } from "../../model/types.js";
import type { Evaluation } from "../evaluation/evaluation.js";
import type { Cell } from "../state/cell.js";
import { keyOf } from "../state/equality.js";
import type { Refusal } from "../state/rule.js";
import { compareTimes } from "../state/time.js";
import { Collection, CompoundValue, Instance, Undefined, type Value } from "../state/values.js";
import { Rank, type Origin, type Trail, type Version } from "../state/version.js";
import { constantAround, freezeOf } from "./freezing.js";

/** A version that holds a value. */
export type Filled = Version & { readonly origin: Origin };

/**
 * `replace` stores the value. `adopt` and `merge` keep the cell's content and go on to its parts; with `adopt` the
 * writer becomes its origin. `skip` does nothing, and nothing is wrong.
 */
type Verdict = "replace" | "adopt" | "merge" | "skip" | Pick<Refusal, "kind" | "rival">;

interface Offer {
  readonly cell: Cell;
  readonly origin: Origin;
  readonly evaluation: Evaluation;
}

interface Write extends Offer {
  readonly value: Value;
  readonly type: Type;
  readonly current: Filled | undefined;
}

/** Compounds agree if they have one type, since their slots are then judged one by one. */
function agrees({ value, evaluation }: Write, { content, written }: Version): boolean {
  if (value instanceof CompoundValue) return content instanceof Instance && content.type === value.type;
  return (
    value === written || (!(content instanceof Instance) && keyOf(value, evaluation) === keyOf(written, evaluation))
  );
}

function isFrozen({ cell, origin, evaluation }: Offer): boolean {
  if (freezeOf(cell, evaluation)) return true;
  // A constant is still completed by its own default and by the statements of its own compound.
  const constant = origin.kind === "default" ? undefined : constantAround(cell, evaluation);
  return !!constant && !origin.rule.subject?.isWithin(constant.cell);
}

/** The cell was locked before the rule first ran, so no input can ever make the rule give it a value. */
export function comesTooLate(offer: Offer): boolean {
  const freeze = freezeOf(offer.cell, offer.evaluation);
  return freeze ? freeze.project.stage < offer.origin.rule.firstTurn!.stage : isFrozen(offer);
}

function hasFrozenSlot({ current, cell, evaluation }: Write): boolean {
  const content = current?.content;
  return (
    content instanceof Instance && [...content.type.slots.keys()].some((name) => freezeOf(cell.slot(name), evaluation))
  );
}

/** The versions of the cell so far, latest first, back to when it was last emptied. */
function* earlierVersions({ cell, evaluation }: Write): Iterable<Filled> {
  for (let i = cell.history.length - 1; i >= 0; i--) {
    const version = cell.history[i];
    // While a run is redone, the history can still hold what came after it.
    if (compareTimes(version.time, evaluation.time) > 0) continue;
    if (!version.origin) return;
    yield version as Filled;
  }
}

type Writing = Pick<Origin, "kind" | "whole" | "rule">;

export function contradictsDefault(assignment: Writing, byDefault: Writing): boolean {
  const assigns = assignment.kind === "assignment" || assignment.kind === "nested";
  return (
    assigns &&
    byDefault.kind === "default" &&
    assignment.whole &&
    byDefault.whole &&
    assignment.rule.stage === byDefault.rule.stage
  );
}

function judgeDefault(write: Write): Verdict {
  const { value, origin, current } = write;
  if (!current || current.origin.rank < origin.rank) {
    return isFrozen(write) ? "skip" : current && agrees(write, current) ? "adopt" : "replace";
  }
  if (contradictsDefault(current.origin, origin) && !agrees(write, current)) return { kind: "default", rival: current };
  // A default never follows later changes, but it does fill in the parts that were undefined at first.
  if (value instanceof Collection) {
    const { content } = current;
    return current.origin.rule === origin.rule &&
      content instanceof Collection &&
      content.items.length === value.items.length
      ? "merge"
      : "skip";
  }
  if (!(value instanceof CompoundValue) || !agrees(write, current)) return "skip";
  return origin.whole || [...earlierVersions(write)].some((version) => version.origin.rule === origin.rule)
    ? "merge"
    : "skip";
}

function trailsInside(value: Value): (Trail | undefined)[] {
  if (!(value instanceof Collection || value instanceof CompoundValue)) return [];
  const parts = value instanceof Collection ? (value.items as Value[]) : [...value.slots.values()];
  return [...[...(value.sources?.values() ?? [])].map(({ trail }) => trail), ...parts.flatMap(trailsInside)];
}

/**
 * Whether the new value was computed from the one it would replace. In a ring of assignments a value takes several turns
 * to come round, so the more often the cell has changed in this stage, the older the values that count.
 */
function feedsOnItself({ cell, value, origin }: Write, current: Filled): boolean {
  const recent = cell.history.filter(
    ({ time }) => time.stage === current.time.stage && compareTimes(time, current.time) <= 0,
  );
  const since = recent[recent.length - 1 - (recent.length >> 2)].time;
  const seen = new Set<Version>();
  const trails = [origin.trail, ...trailsInside(value)];
  while (trails.length > 0) {
    for (let step = trails.pop(); step; step = step.earlier) {
      const { version } = step;
      if (!version || compareTimes(version.time, since) < 0 || seen.has(version)) continue;
      if (step.cell.isWithin(cell)) return true;
      seen.add(version);
      for (const trail of [version.origin?.trail, ...trailsInside(version.written)]) trails.push(trail);
    }
  }
  return false;
}

function judgeRivalry(write: Write): Verdict | undefined {
  const { origin } = write;
  for (const rival of earlierVersions(write)) {
    if (rival.origin.rank > origin.rank) continue;
    if (rival.origin.rule === origin.rule && rival.time !== write.evaluation.time) return undefined;
    const kind =
      rival.origin.rank === origin.rank
        ? "reassignment"
        : contradictsDefault(origin, rival.origin)
          ? "default"
          : undefined;
    return kind && !agrees(write, rival) ? { kind, rival } : undefined;
  }
  return undefined;
}

function judgeAssignment(write: Write): Verdict {
  const { cell, value, origin, current, evaluation } = write;
  const agreed = !!current && agrees(write, current);
  const frozen = isFrozen(write) || (!agreed && hasFrozenSlot(write));
  if (frozen && origin.kind === "propagation") return "skip";
  const rivalry = judgeRivalry(write);
  if (rivalry && !(frozen && constantAround(cell, evaluation))) return rivalry;
  if (current && current.origin.rank > origin.rank) return agreed && value instanceof CompoundValue ? "merge" : "skip";
  if (agreed) return current.origin.rank < origin.rank && !frozen ? "adopt" : "merge";
  if (frozen) {
    const held = current ? undefined : evaluation.contentOf(cell, undefined);
    const same =
      held !== undefined && !(held instanceof Undefined) && keyOf(held, evaluation) === keyOf(value, evaluation);
    return same ? "skip" : { kind: "frozen", rival: current };
  }
  // One change of mind in a stage is common, as inputs get overridden; only a second one is suspect.
  const before = cell.history[cell.history.indexOf(current!) - 1] as Version | undefined;
  const repeated = before?.origin?.rule === origin.rule && before.time.stage === evaluation.time.stage;
  return repeated && feedsOnItself(write, current!) ? { kind: "endless", rival: current } : "replace";
}

export function judge(write: Write): Verdict {
  const { cell, value, origin, current } = write;
  if (current?.origin.rank === Rank.decision) {
    if (value instanceof CompoundValue && agrees(write, current)) return "merge";
    return comesTooLate(write) ? "skip" : { kind: "outranked" };
  }
  const verdict = origin.kind === "default" ? judgeDefault(write) : judgeAssignment(write);
  // A compound with a decided slot cannot be null.
  const needed = value === null && cell.decisionsInside > 0 && baseOf(write.type).kind === "compound";
  return verdict === "replace" && needed ? { kind: "outranked" } : verdict;
}
