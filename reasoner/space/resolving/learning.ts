/** What one pass shows about the places, for the next one. */
import { baseOf, type Type } from "../../../model/types.js";
import { isAboutTemplate } from "../../resolution/templates.js";
import { TRUE } from "../../search/circuit.js";
import { habitatOf } from "../../state/instances.js";
import { Undefined } from "../../state/values.js";
import { within, type Range } from "../encoding/bounds.js";
import type { Encoder } from "../encoding/encoder.js";
import { Blank, Shape, shapeIn, type Job, type Place, type Writer } from "../terms/places.js";
import { casesOf, whenCase, type Term } from "../terms/terms.js";
import { MOST_VALUES, rangeOfPlace } from "./domains.js";
import { hasParts, isDecidable } from "./roles.js";
import { typesOffered } from "./structures.js";

export const isOpen = (value: Term): boolean => value instanceof Undefined || value instanceof Blank;

/** The default or plain assignment that has the last word. */
export function winnerOf({ writers = [] }: Place): Writer | undefined {
  let winner: Writer | undefined;
  for (const writer of writers) {
    if (writer.kind !== "default" && writer.kind !== "assignment") continue;
    if (!winner || writer.rank > winner.rank || (writer.rank === winner.rank && writer.computed)) winner = writer;
  }
  return winner;
}

const earlyReaders = ({ readers, writes }: Place): Job[] =>
  [...(readers ?? [])].flatMap(([job, seen]) => (seen < writes.length ? [job] : []));

function learnStructure(place: Place, encoder: Encoder): void {
  const { circuit } = encoder;
  const { usage, writes, choice } = place;
  const open = whenCase(place.model, circuit, isOpen);
  if (!choice && !usage.givenBySlots && (usage.given || !isDecidable(place, encoder))) {
    const blank = casesOf(place.value, circuit).find(({ value }) => value instanceof Blank)?.value as Blank | undefined;
    if (blank && !blank.shape.type.abstract && [...blank.shape.slots.values()].some((slot) => slot.choice))
      encoder.widen(() => (usage.givenBySlots = true));
  }
  if (place.decision !== undefined || !isDecidable(place, encoder) || !hasParts(place, encoder)) return;
  const byModel = writes.filter(({ writer }) => writer.kind !== "decision" && writer.kind !== "declaration");
  const isWritten = !!place.writers || byModel.length > 0;
  const isAlways = isWritten && !encoder.isPossible(open) && (choice?.decided !== TRUE || usage.given === "always");
  const shapes = new Set(byModel.map(({ content }) => content));
  const [sole] = shapes;
  const isEarly = byModel[0]?.writer.kind === "default" || earlyReaders(place).length === 0;
  const soleType = isAlways && shapes.size === 1 && sole instanceof Shape && isEarly ? sole.type : undefined;
  if (usage.given === undefined) {
    usage.given = isAlways ? "always" : isWritten ? "sometimes" : "never";
    usage.soleType = soleType;
    const isSettled = soleType && !usage.nullable && typesOffered(place, encoder).length === 0;
    if (!isSettled) encoder.widen(() => {});
  } else if (
    choice?.decided !== TRUE &&
    usage.given === "always" &&
    (!isAlways || (usage.soleType && usage.soleType !== soleType))
  ) {
    encoder.widen(() =>
      Object.assign(usage, { given: isAlways ? "always" : "sometimes", soleType: undefined, width: undefined }),
    );
  } else if (usage.given === "never" && isWritten) encoder.widen(() => (usage.given = "sometimes"));
}

/** A place that only `x == formula` gives a value is computed, unless the formula depends on it. */
function learnEquations(jobs: readonly Job[], encoder: Encoder): void {
  const formulas = new Map<Place, readonly Place[]>();
  const inputsOf = (place: Place): readonly Place[] =>
    formulas.get(place) ??
    (place.usage.computed || place.isLocked ? (place.writers ?? []).flatMap(({ job }) => job.reads) : []);
  const leadsTo = (inputs: readonly Place[], target: Place): boolean => {
    const reached = new Set(inputs);
    for (const place of reached) if (place !== target) for (const input of inputsOf(place)) reached.add(input);
    return reached.has(target);
  };
  const equations = jobs
    .filter((job) => job.equations)
    .flatMap((job) => job.equations!.map((equation) => ({ ...equation, job })));
  for (const { place, inputs } of equations)
    if (place.usage.equated === true && !formulas.has(place)) formulas.set(place, inputs);
  for (const { place, inputs, bare, job } of equations) {
    const { usage } = place;
    if (usage.equated === true && bare && encoder.isPossible(whenCase(place.model, encoder.circuit, isOpen)))
      encoder.widen(() => (usage.equated = "never"));
    if (
      usage.equated ||
      place.isLocked ||
      winnerOf(place) ||
      baseOf(place.type).kind === "compound" ||
      !isUnconditional(job, place)
    )
      continue;
    // Deciding it would let an earlier project see the value.
    const isSeenEarlier = earlyReaders(place).some(({ rule }) => rule!.stage < job.rule!.stage);
    if (isSeenEarlier || !isDecidable(place, encoder) || leadsTo(inputs, place)) continue;
    if (place.decision !== undefined && !encoder.settings.revisable) {
      if (place.choice) encoder.widen(() => (usage.builtIn = true));
      continue;
    }
    if (place.decision !== undefined || place.cell === encoder.settings.asked) continue;
    formulas.set(place, inputs);
    encoder.widen(() => (usage.equated = true));
  }
}

/** Whether the job applies wherever the place is there. */
function isUnconditional({ setting, rule }: Job, place: Place): boolean {
  const subject = setting?.subject;
  if (!subject) return !!setting || !rule!.subject || rule!.task.kind !== "restriction";
  const isThere = (one: Place): boolean =>
    !one.varies && one.writes.length === 1 && one.listed === TRUE && (!one.owner || isThere(one.owner.place));
  if (rule!.task.kind === "restriction") return setting.target === place && !rule!.task.referenced;
  return (subject.content instanceof Shape && place.isWithin(subject.content)) || isThere(subject.place);
}

/** The places whose early values can have a lasting effect. */
function learnTiming(written: readonly Place[], encoder: Encoder): void {
  const isRewritten = ({ writers = [] }: Place): boolean =>
    writers.length > 1 && writers.some(({ kind }) => kind !== "propagation");
  // An equation gives its value once, from the inputs as they are at that moment.
  const isEquatedEarly = (place: Place): boolean =>
    place.writers!.some(
      ({ kind, job }) => kind === "propagation" && job.reads.some((read) => read !== place && isRewritten(read)),
    );
  const lasting = (place: Place): boolean =>
    place.isLocked ||
    isEquatedEarly(place) ||
    !!winnerOf(place) ||
    hasParts(place, encoder) ||
    new Set(place.writers!.filter(({ kind }) => kind === "nested").map(({ rank }) => rank)).size > 1;
  const matter = new Set(written.filter(lasting));
  const jobs = new Set<Job>();
  for (const place of matter) {
    for (const { job } of place.writers!)
      if (jobs.size < jobs.add(job).size) for (const read of job.reads) if (read.writers) matter.add(read);
  }
  for (const place of written) {
    if (!place.choice || place.choice.isShape || place.usage.timed || place.choice.decided !== TRUE) continue;
    const hasOwn = !!winnerOf(place);
    if (earlyReaders(place).some((job) => hasOwn || jobs.has(job))) encoder.widen(() => (place.usage.timed = true));
  }
}

export function mayHold(holder: Type, target: Type, { store }: Encoder): boolean {
  const wanted = baseOf(target);
  return wanted.kind !== "compound" || habitatOf(wanted, store.model).canHold(holder);
}

export function learnTargets(encoder: Encoder): void {
  const { targets } = encoder.knowledge;
  if (targets.asked.size === 0) return;
  for (const place of encoder.places) {
    for (const { value } of place.invented || place.varies ? casesOf(place.value, encoder.circuit) : [])
      if (value !== null && targets.add(place.cell, shapeIn(value)?.type ?? place.type)) encoder.widen(() => {});
    if (place.choice?.beyond === undefined) continue;
    for (const [type, known] of targets.asked)
      if (!known && mayHold(place.type, type, encoder)) encoder.widen(() => targets.asked.set(type, true));
  }
}

/** A decision is an assumption only if it changes nothing but the value of one place. */
export function isAssumable(place: Place): boolean {
  for (let { owner } = place; owner; owner = owner.place.owner)
    if (
      owner.place.varies ||
      owner.place.held ||
      owner.place.choice ||
      owner.place.writes.some(({ content }) => (shapeIn(content) ?? content) !== owner)
    )
      return false;
  return !!place.choice && !place.choice.isShape && !place.choice.optional;
}

/** Once all rules that can write have run. */
export function learnRoles(jobs: readonly Job[], encoder: Encoder, isWhole: boolean): void {
  const { slice } = encoder.knowledge;
  const { revisable, thawed } = encoder.settings;
  const written = encoder.places.filter(({ writers }) => writers);
  for (const place of written) {
    if (place.usage.computed || !winnerOf(place)?.computed) continue;
    place.usage.computed = true;
    if (place.choice || place.constant) encoder.widen(() => {});
  }
  const size = slice.rules.size + slice.roots.size;
  for (const place of encoder.places) {
    if (/compound|collection/.test(baseOf(place.type).kind)) learnStructure(place, encoder);
    if (!isWhole && place.varies && place.cell.readers) slice.add(place.cell);
    if (place.decision !== undefined && place.choice && !revisable && !thawed?.has(place.cell) && !isAssumable(place))
      encoder.widen(() => (place.usage.builtIn = true));
  }
  if (slice.rules.size + slice.roots.size > size) encoder.widen(() => {});
  if (!thawed) learnEquations(jobs, encoder);
  if (!encoder.widened) learnTiming(written, encoder);
  learnTargets(encoder);
}

/** Once the constraints have been checked too. A narrower range is worth another pass only if it changes the encoding much. */
export function learnBounds(jobs: readonly Job[], encoder: Encoder, isWaived: (job: Job) => boolean): void {
  const { thawed, typeBoundsOnly } = encoder.settings;
  if (thawed || encoder.waivers.length > 0) return;
  const narrowed = new Map<Place, Range & { by: Job[] }>();
  for (const job of jobs) {
    if (
      !job.bounds ||
      isAboutTemplate(job.rule!) ||
      isWaived(job) ||
      (typeBoundsOnly && job.rule!.task.kind !== "restriction")
    )
      continue;
    for (const { place, ...range } of job.bounds) {
      if (!place.choice || !isUnconditional(job, place)) continue;
      const before = narrowed.get(place) ?? { ...rangeOfPlace(place, encoder), by: [] };
      const after = within(before, range);
      if (after.low > before.low || after.high < before.high)
        narrowed.set(place, { ...after, by: [...before.by, job] });
    }
  }
  for (const [place, { low, high, by }] of narrowed) {
    const before = rangeOfPlace(place, encoder);
    const [was, is] = [before.high - before.low, high - low];
    if (was < MOST_VALUES || (is >= MOST_VALUES && (!place.choice!.digits || 4 * is > was))) continue;
    encoder.learn(
      () =>
        (place.usage.bounds = { low, high, by: [...(place.usage.bounds?.by ?? []), ...by.map(({ rule }) => rule!)] }),
    );
  }
}
