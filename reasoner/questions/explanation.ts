/**
 * Explains why there is no product: a set of causes that fails by itself, and from which none can be dropped. The space
 * takes short cuts: fixed values are constants in it, and Integers are only as wide as their bounds. So the first core
 * is encoded again without them, and minimized once more.
 */
import type { Expression } from "../../model/expression.js";
import { baseOf } from "../../model/types.js";
import type { Cause } from "../../src/api/conflicts.js";
import { distinctCauses, ruleCause, traceCauses } from "../conflicts/causes.js";
import { not, TRUE, type Literal } from "../search/circuit.js";
import { minimalConflict } from "../search/cores.js";
import { supportOf, type Part } from "../space/parts.js";
import type { Requirement } from "../space/requirements.js";
import { winnerOf } from "../space/resolving/learning.js";
import { Space } from "../space/space.js";
import type { Job, Place } from "../space/terms/places.js";
import { compareCells, type Cell } from "../state/cell.js";
import type { Rule } from "../state/rule.js";
import { Collection, Instance, Quote, Undefined } from "../state/values.js";
import { jobCause, placeCause, requirementCauses, writerCause } from "./causes.js";
import type { Lemma } from "./confirmation.js";
import type { Inquiry } from "./inquiry.js";

/** The second look is left out for more numbers than this, and given up after this much work. */
const MOST_WIDE = 40;
const SECOND_LOOK = 4000;
/** More constants than this are a catalogue, which is no help as a list of causes. */
const MOST_TRACED = 24;

export interface Riddle {
  readonly parts: readonly Part[];
  /** The cells that the goal is about, and the goal in any space that has places for them. */
  readonly cells?: readonly Cell[];
  readonly goal?: (space: Space) => readonly Literal[];
  /** The cell whose decision is the question, and so no cause. */
  readonly given?: Cell;
  readonly lemmas?: readonly Lemma[];
  /** The constraints that are no causes. */
  readonly except?: (rule: Rule) => boolean;
}

export interface Explanation {
  readonly causes: Cause[];
  /** The variables that take part. */
  readonly cells: Cell[];
}

interface Member {
  readonly literal: Literal;
  readonly size: number;
  readonly job?: Job;
  readonly places: readonly Place[];
  readonly causes: () => readonly Cause[];
}

function membersOf(requirements: readonly Requirement[], space: Space, except?: Riddle["except"]): Member[] {
  const members: Member[] = [];
  for (const requirement of requirements) {
    const { job, kind, place } = requirement;
    const literal = kind === "constraint" ? space.circuit.and(job.enabled, requirement.literal) : requirement.literal;
    if (kind === "inherent" || literal === TRUE || (job.rule && except?.(job.rule))) continue;
    const places = place ? [place, ...job.reads] : job.reads;
    members.push({ literal, size: places.length, job, places, causes: () => requirementCauses(requirement, space) });
  }
  return members;
}

const factOf = (place: Place, literal: Literal, space: Space): Member => ({
  literal,
  size: 1,
  places: [place],
  causes: () => [placeCause(place, space)],
});

function coreOf(
  space: Space,
  requirements: readonly Requirement[],
  members: readonly Member[],
  riddle: Riddle,
  inquiry: Inquiry,
): Member[] | undefined {
  const inherent = requirements.flatMap(({ kind, literal }) => (kind === "inherent" ? [literal] : []));
  return minimalConflict(space.circuit, inquiry.effort, [...inherent, ...(riddle.goal?.(space) ?? [])], members);
}

const isStructure = ({ type }: Place): boolean => /compound|collection|constraint/.test(baseOf(type).kind);

/** What a core takes for granted. */
class Background {
  readonly places: Place[];
  readonly jobs: Set<Job>;
  /** The places whose value is no choice, and the cells outside the slice. */
  readonly fixed: Place[];
  readonly constants: Cell[];
  readonly bounds: Rule[];

  constructor(
    core: readonly Member[],
    private readonly space: Space,
    riddle: Riddle,
  ) {
    const { places, jobs } = supportOf([
      ...core.flatMap((member) => member.places),
      ...(riddle.cells ?? []).flatMap((cell) => space.placesOf(cell)),
    ]);
    this.places = [...places];
    this.jobs = new Set([...core.flatMap(({ job }) => job ?? []), ...jobs]);
    const isGiven = ({ cell }: Place): boolean => !!riddle.given && cell.isWithin(riddle.given);
    this.fixed = this.places.filter(
      (place) => !place.choice && !isGiven(place) && (place.decision !== undefined || place.writers),
    );
    this.constants = [...new Set([...this.jobs].flatMap(({ constants }) => constants ?? []))].filter((cell) => {
      const value = space.encoder.resolved.read(cell);
      return !(value instanceof Instance || value instanceof Undefined || value instanceof Quote);
    });
    const numbers = this.places.filter((place) => baseOf(place.type).kind === "integer");
    const restrictions = space.jobs.filter(
      ({ rule, setting }) => rule!.task.kind === "restriction" && numbers.includes(setting?.target as Place),
    );
    this.bounds = [
      ...restrictions.filter(({ setting }) => setting!.target!.choice).map(({ rule }) => rule!),
      ...numbers.flatMap(({ usage }) => usage.bounds?.by ?? []),
    ];
  }

  get isEmpty(): boolean {
    return (
      this.fixed.every((place) => !this.matters(place)) &&
      this.constants.length + this.bounds.length === 0 &&
      [...this.jobs].every((job) => !job.canWrite)
    );
  }

  /** All of it as causes, of which some may not be needed. */
  causes(only: (place: Place) => boolean = () => true): Cause[] {
    const { space } = this;
    const fixed = this.fixed.filter((place) => only(place) && this.matters(place));
    const [deliberate, plain] = [true, false].map((wanted) =>
      fixed.filter((place) => (place.decision !== undefined || place.usage.computed) === wanted),
    );
    const isCatalogue = plain.length + this.constants.length > MOST_TRACED;
    const causesOf = (place: Place): Cause[] =>
      place.decision !== undefined || winnerOf(place)
        ? [placeCause(place, space)]
        : place.writers!.map((writer) => writerCause(writer, place, space));
    return [...deliberate, ...(isCatalogue ? [] : plain)]
      .flatMap(causesOf)
      .concat(isCatalogue ? [] : traceCauses(this.constants, space.resolution.settle()));
  }

  /** A compound that can have only one type is no reason for anything. */
  private matters(place: Place): boolean {
    const type = baseOf(place.type);
    if (type.kind === "constraint") return false;
    return type.kind !== "compound" || type.refinements.length > 0 || place.value === null;
  }
}

function secondLook(
  core: readonly Member[],
  background: Background,
  riddle: Riddle,
  inquiry: Inquiry,
): Explanation | undefined {
  const { space, effort } = inquiry;
  const numbers =
    background.places.filter(({ type }) => baseOf(type).kind === "integer").length + background.constants.length;
  if (numbers > MOST_WIDE || background.places.length > 50 * MOST_WIDE) return undefined;
  const facts = core.filter(({ job }) => !job).flatMap(({ places }) => places);
  const isScalar = (cell: Cell): boolean =>
    cell.kind !== "annotation" && !(space.encoder.resolved.read(cell) instanceof Collection);
  const places = [...background.fixed, ...facts].filter(
    (place) => !isStructure(place) && !(place.isLocked && place.decision !== undefined),
  );
  const thawed = new Set([...places.map(({ cell }) => cell), ...background.constants.filter(isScalar)]);
  const rules = new Map<Expression, Set<Cell | undefined>>();
  const keyOf = ({ task, subject }: Rule): Cell | undefined => (task.kind === "statement" ? subject : task.target);
  for (const rule of [...[...background.jobs].flatMap((job) => job.rule ?? []), ...background.bounds])
    if (rule.isConstraint)
      rules.set(
        rule.task.statement!.expression,
        (rules.get(rule.task.statement!.expression) ?? new Set()).add(keyOf(rule)),
      );
  const only = (rule: Rule): boolean =>
    !!rules.get(rule.task.statement!.expression)?.has(keyOf(rule)) || !!riddle.except?.(rule);
  const mentioned = new Set(background.places.map(({ cell }) => cell));
  const isIdle = (cell: Cell): boolean =>
    !thawed.has(cell) && !cell.parent && cell !== riddle.given && space.placesOf(cell)[0]?.choice !== undefined;
  const ignored = (cell: Cell): boolean =>
    !!space.settings.ignored?.(cell) ||
    isIdle(cell) ||
    (!thawed.has(cell) && !!space.placesOf(cell)[0]?.choice && mentioned.has(cell));

  const ranges = new Map(
    background.places.flatMap(({ cell, usage: { bounds } }) => (bounds ? [[cell, bounds] as const] : [])),
  );
  const wide = new Space(space.resolution, { ...space.settings, thawed, only, ignored, ranges }, effort);
  const keeping = wide.places.filter(({ cell, keeps }) => thawed.has(cell) && keeps !== undefined);
  const structural = core
    .filter(({ job, places: [place] }) => !job && isStructure(place))
    .flatMap(({ places: [{ cell }] }) => wide.placesOf(cell).filter(({ keeps }) => keeps !== undefined));
  const members = [
    ...membersOf(wide.requirements, wide, riddle.except),
    ...[...keeping, ...structural].map((place) => factOf(place, wide.circuit.or(not(place.there), place.keeps!), wide)),
  ];
  const second = coreOf(wide, wide.requirements, members, riddle, inquiry);
  if (!second) return undefined;
  const formulas = second.flatMap(({ job, places: [place] }) =>
    !job && place.decision === undefined && place.usage.computed ? [winnerOf(place)!.job] : [],
  );
  const rest = new Background(
    [...second.filter(({ job }) => job), ...formulas.map((job) => ({ ...second[0], job, places: job.reads }))],
    wide,
    riddle,
  );
  return described(second, rest.causes());
}

function described(core: readonly Member[], more: readonly Cause[]): Explanation {
  const places = core.flatMap((member) => member.places).filter((place) => !isStructure(place) || place.choice);
  return {
    causes: distinctCauses([...core.flatMap((member) => member.causes()), ...more]),
    cells: [...new Set(places.map(({ cell }) => cell))],
  };
}

/** The parts must have no product that meets the goal. */
export function explain(inquiry: Inquiry, riddle: Riddle, minimal = true): Explanation {
  const { space, effort } = inquiry;
  const parts = new Set(riddle.parts);
  const requirements = riddle.parts.flatMap((part) => part.requirements);
  const assumed = inquiry.assumptions.filter(({ place }) => parts.has(space.partOf(place)));
  const isGiven = ({ place }: { place: Place }): boolean => place.cell === riddle.given;
  const members = [
    ...membersOf(requirements, space, riddle.except),
    ...(riddle.lemmas ?? []).map(({ literal, places, causes }) => ({
      literal,
      places,
      size: places.length,
      causes: () => causes,
    })),
    ...assumed
      .filter((one) => !isGiven(one))
      .sort((a, b) => compareCells(a.place.cell, b.place.cell))
      .map(({ place, literal }) => factOf(place, literal, space)),
  ];
  const given = (asked: Space): Literal[] =>
    (asked === space ? assumed : (asked.assumptions() ?? [])).filter(isGiven).map(({ literal }) => literal);
  const whole = { ...riddle, goal: (asked: Space) => [...given(asked), ...(riddle.goal?.(asked) ?? [])] };
  const core = minimal ? (coreOf(space, requirements, members, whole, inquiry) ?? []) : members;
  const background = new Background(core, space, riddle);
  if (background.isEmpty) return described(core, []);
  const exact =
    riddle.lemmas?.length || !minimal
      ? undefined
      : effort.attempt(SECOND_LOOK, () => secondLook(core, background, whole, inquiry));
  const writers = [...background.jobs].filter(
    (job) => job.rule?.isConstraint && job.canWrite && !riddle.except?.(job.rule),
  );
  const bounds =
    background.bounds.length > MOST_TRACED
      ? [...new Map(background.bounds.map((rule) => [rule.task.statement, rule])).values()]
      : background.bounds;
  return (
    exact ??
    described(core, [
      ...writers.map((job) => jobCause(job, space)),
      ...background.causes(),
      ...bounds.map((rule) => ruleCause(rule)),
    ])
  );
}
