/** The values of one cell that still lead to a valid product. */
import { baseOf, isUnique, type Type } from "../../model/types.js";
import type { Cause } from "../../src/api/conflicts.js";
import type { Option, OptionsOptions, ValueSet } from "../../src/api/questions.js";
import { distinctCauses, ruleCause } from "../conflicts/causes.js";
import type { Evaluation } from "../evaluation/evaluation.js";
import { lockOf } from "../resolution/freezing.js";
import { EITHER, not, TRUE, valueIn, type Literal } from "../search/circuit.js";
import { facetsOf } from "../space/facets.js";
import type { Part } from "../space/parts.js";
import { isAssumable } from "../space/resolving/learning.js";
import { Shape, StandIn, type Place } from "../space/terms/places.js";
import { casesOf, Sum, Truth, UNKNOWN, type Term } from "../space/terms/terms.js";
import type { Cell } from "../state/cell.js";
import { toPlain } from "../state/plain-values.js";
import { Collection, Instance, isCompound, Undefined, type Value } from "../state/values.js";
import { jobCause } from "./causes.js";
import { Confirmation, type Verdict } from "./confirmation.js";
import type { Inquiry } from "./inquiry.js";
import { possibleRanges, type Range } from "./ranges.js";
import type { Framing, Reasoner } from "./reasoner.js";
import { whyNot } from "./why-not.js";

/** Up to this many Integers are listed one by one. */
const MOST_LISTED = 256;

function joined(ranges: readonly Range[]): Range[] {
  const result: Range[] = [];
  for (const range of ranges) {
    const last = result.at(-1);
    if (last?.known === range.known && last.high + 1 === range.low)
      result[result.length - 1] = { ...last, high: range.high };
    else result.push(range);
  }
  return result;
}

function integerOptions(found: readonly Range[], because: () => readonly Cause[]): Option[] {
  const ranges = joined(found);
  const few = ranges.reduce((count, { low, high }) => count + high - low + 1, 0) <= MOST_LISTED;
  return ranges.flatMap(({ low, high, known }): Option[] => {
    const sets: ValueSet[] =
      few || low === high ? Array.from({ length: high - low + 1 }, (_, i) => low + i) : [{ $range: [low, high] }];
    return known ? sets : sets.map(($unknown) => ({ $unknown, because: because() }));
  });
}

export function valueSetOf(value: Term, evaluation: Evaluation): ValueSet {
  if (value instanceof Shape) return { $type: value.type.name };
  if (!(value instanceof StandIn)) return toPlain(value as Value, evaluation) as ValueSet;
  if (value.kind === "string" || value.kind === "any")
    return { $except: [...(value.place.usage.points ?? [])].map(String) };
  if (value.kind === "integer") return { $range: [value.low, value.high] };
  const bound = (limit: number): number | null => (Number.isFinite(limit) ? limit : null);
  return { $between: [bound(value.low), bound(value.high)] };
}

function entries(verdict: Verdict, set: ValueSet): Option[] {
  return verdict === "no" ? [] : [verdict === "yes" ? set : { $unknown: set, because: verdict.because }];
}

/** The parts that the cell's value belongs to. */
export function partsAround(cell: Cell, { space }: Inquiry): Part[] {
  const inside = cell.decisionsInside > 0 || cell.decision instanceof Instance || cell.decision instanceof Collection;
  const places = inside
    ? space.places.filter((place) => place.cell.isWithin(cell) && place.varies)
    : space.placesOf(cell);
  return [...new Set(places.map((place) => space.partOf(place)))];
}

/** The options that a value leaves when it cannot change. */
function onlyOptions(value: Value, evaluation: Evaluation): ValueSet[] {
  if (value instanceof Undefined) return [];
  if (isCompound(value)) return [{ $type: value.type.name }];
  if (!(value instanceof Collection)) return [toPlain(value, evaluation) as ValueSet];
  const members = value.items.map((item) => evaluation.load(item));
  if (!isUnique(value.kind) || members.some((member) => isCompound(member) || member instanceof Undefined))
    return [{ $length: members.length }];
  return members.map((member) => ({ $member: toPlain(member, evaluation)!, required: true }));
}

function scalarOptions(places: readonly Place[], inquiry: Inquiry, confirmation: Confirmation): Option[] {
  const { space, search } = inquiry;
  const { resolved } = space.encoder;
  const options = new Map<string, Option>();
  const ranges: Range[] = [];
  const doubts: Cause[] = [];
  for (const place of places) {
    const { term, decided } = place.choice!;
    const given = [place.there, decided].filter((literal) => literal !== TRUE);
    for (const { when, value } of casesOf(term, space.circuit)) {
      if (value === UNKNOWN || value instanceof Undefined) continue;
      if (value instanceof Sum) {
        ranges.push(...possibleRanges(place, [...given, when], inquiry, confirmation));
        continue;
      }
      const literals = given.concat(when);
      let verdict = confirmation.allows(literals);
      // One text or number that the resolver confirms does not speak for the others of its class.
      const part = space.partOf(place);
      if (
        verdict === "yes" &&
        value instanceof StandIn &&
        (value.length
          ? !anyLength(value, literals, inquiry)
          : !inquiry.isExact(part) && !search.allows([...literals, inquiry.certain(part)]))
      )
        verdict = { outcome: "unknown", because: causesAbout(place, inquiry) };
      if (verdict === "no") continue;
      if (verdict !== "yes") doubts.push(...verdict.because);
      const isWhole = baseOf(place.type).kind === "integer" && value !== null;
      if (isWhole)
        ranges.push({
          ...(value instanceof StandIn
            ? { low: value.low, high: value.high }
            : { low: value as number, high: value as number }),
          known: verdict === "yes",
        });
      else {
        const set = valueSetOf(value, resolved);
        const key = JSON.stringify(set);
        if (verdict === "yes" || !options.has(key)) options.set(key, entries(verdict, set)[0]);
      }
    }
  }
  const because = (): Cause[] =>
    distinctCauses(doubts.length > 0 ? doubts : places.flatMap((place) => causesAbout(place, inquiry)));
  return [...integerOptions(places.length > 1 ? disjoint(ranges) : ranges, because), ...options.values()];
}

/** Whether no constraint keeps the other texts to certain lengths. */
function anyLength({ length, place }: StandIn, literals: readonly Literal[], { search, space }: Inquiry): boolean {
  const part = space.partOf(place);
  const digits = length!.addends.map(([{ literal }]) => literal);
  const roots = part.requirements.map(({ literal }) => literal);
  return search.assuming([...literals, ...part.loose.map(({ literal }) => not(literal))], () => {
    if (!search.solve()) return false;
    const values = search.inputs();
    for (const digit of digits) values[digit >> 1] = EITHER;
    space.circuit.simulate(space.circuit.cone(roots), values);
    return roots.every((root) => valueIn(values, root) === 1);
  });
}

/** Where one slot is several places, their ranges can overlap. */
function disjoint(ranges: readonly Range[]): Range[] {
  const cuts = [...new Set(ranges.flatMap(({ low, high }) => [low, high + 1]))].sort((a, b) => a - b);
  return cuts.slice(1).flatMap((next, i) => {
    const covering = ranges.filter(({ low, high }) => low <= cuts[i] && cuts[i] <= high);
    return covering.length === 0 ? [] : [{ low: cuts[i], high: next - 1, known: covering.some(({ known }) => known) }];
  });
}

function causesAbout(place: Place, { space }: Inquiry): Cause[] {
  const { loose, requirements } = space.partOf(place);
  const jobs =
    loose.length > 0
      ? loose.map(({ job }) => job)
      : requirements.flatMap(({ job }) => (job.rule && job.reads.includes(place) ? [job] : []));
  return distinctCauses(jobs.map((job) => jobCause(job, space)));
}

function structureOptions(cell: Cell, inquiry: Inquiry, confirmation: Confirmation): Option[] {
  const { space } = inquiry;
  const { resolved } = space.encoder;
  const places = space.placesOf(cell);
  const given = places.length === 1 && places[0].choice ? [places[0].choice.decided] : [];
  const allows = (literal: Literal): Verdict => confirmation.allows([...given.filter((one) => one !== TRUE), literal]);
  const beyond = places.flatMap(({ choice }) => choice?.beyond ?? []);
  const options = facetsOf(space, (place) => place.cell === cell, [cell]).flatMap(({ kind, cases, about }) => {
    if (kind === "member") {
      const [verdict, without] = [cases[1], cases[0]].map(({ when }) => allows(when));
      return entries(verdict, { $member: toPlain(about as Value, resolved)!, required: without === "no" });
    }
    const listed = cases.filter(({ value }) => value !== UNKNOWN && !(value instanceof Undefined));
    return listed.flatMap(({ when, value }) =>
      entries(
        allows(space.circuit.all([when, ...beyond.map(not)])),
        kind === "length" && value !== null ? { $length: value as number } : valueSetOf(value, resolved),
      ),
    );
  });
  // What lies beyond the scope is one more entry, which may stand for any greater length.
  const further =
    beyond.length > 0 &&
    confirmation.none([space.circuit.any(beyond)]) !== "no" &&
    baseOf(places[0].type).kind === "collection";
  return further ? [...options, { $unknown: { $length: places[0].usage.width! + 1 }, because: [] }] : options;
}

/** For a cell that is no place, such as an annotation: each value is tried as a decision. */
function triedOptions(cell: Cell, type: Type, reasoner: Reasoner, options: OptionsOptions): Option[] {
  const base = baseOf(type);
  const values =
    base.kind === "boolean" ? [false, true] : base.kind === "enum" ? [...base.literals.values()] : undefined;
  const evaluation = reasoner.resolution.settle();
  if (values)
    return values.flatMap((value) => {
      const { outcome, causes } = whyNot(cell, value, reasoner, options, false);
      return entries(
        outcome === "unknown" ? { outcome, because: causes } : outcome === "possible" ? "yes" : "no",
        valueSetOf(value, evaluation),
      );
    });
  const everything: Partial<Record<string, ValueSet>> = {
    integer: { $range: [-Number.MAX_SAFE_INTEGER, Number.MAX_SAFE_INTEGER] },
    real: { $between: [null, null] },
    string: { $except: [] },
  };
  const set = everything[base.kind];
  if (!set) return onlyOptions(evaluation.read(cell), evaluation);
  reasoner.resolution.check();
  const readers = (cell.readers?.runs ?? []).flatMap(({ discarded, rule }) =>
    discarded || !rule.task.statement ? [] : [ruleCause(rule)],
  );
  return readers.length === 0 ? [set] : [{ $unknown: set, because: distinctCauses(readers) }];
}

/** The framing in which the cell is decided by the question, whatever else would give it a value. */
export function askingAbout(cell: Cell, { scope, keepDefaults }: OptionsOptions): Framing {
  const ignored = (other: Cell): boolean => other.isWithin(cell) || (other.decision === null && cell.isWithin(other));
  return { scope, keepDefaults, asked: cell, ignored, ignoring: "asked" };
}

/** The one place of the cell, if deciding it changes nothing else in the space. */
function plainPlace(cell: Cell, { space }: Inquiry): Place | undefined {
  const places = space.placesOf(cell);
  return places.length === 1 && isAssumable(places[0]) ? places[0] : undefined;
}

/** The term of a Boolean place that every product decides, if deciding it changes nothing else in the space. */
export function plainTruth(place: Place): Truth | undefined {
  const { choice } = place;
  return choice?.term instanceof Truth && choice.decided === TRUE && isAssumable(place) ? choice.term : undefined;
}

/** For a plain truth in an exact part. */
export function truthOptions({ yes, no }: Truth, inquiry: Inquiry): boolean[] {
  inquiry.prepare();
  const canBeFalse = inquiry.search.isPossible(no);
  const canBeTrue = inquiry.search.isPossible(yes);
  return canBeFalse ? (canBeTrue ? [false, true] : [false]) : [true];
}

export function optionsOf(cell: Cell, type: Type, reasoner: Reasoner, options: OptionsOptions): Option[] {
  const { scope, keepDefaults, reconsider } = options;
  const isOwn = cell.decision !== undefined && !reconsider;
  const framing = {
    scope,
    keepDefaults,
    except: !isOwn && (cell.decision !== undefined || keepDefaults) ? cell : undefined,
  };
  const common = reasoner.inquiry(framing);
  const place = plainPlace(cell, common);
  const truth = place && plainTruth(place);
  if (truth && common.spoiled.size === 0 && common.isExact(common.space.partOf(place)))
    return truthOptions(truth, common);

  const evaluation = reasoner.resolution.settle();
  const isStructure = /compound|collection/.test(baseOf(type).kind);
  const isLocked = !!lockOf(cell, evaluation);
  const isHeld = isOwn || (isStructure && cell.decisionsInside > 0 && !reconsider);
  if (isLocked && !common.space.placesOf(cell).some(({ varies }) => varies))
    return onlyOptions(evaluation.contentOf(cell, cell.latest), evaluation);
  const [sole, other] = common.space.placesOf(cell);
  const isSettled =
    !isLocked &&
    !other &&
    sole?.usage.soleType &&
    !sole.choice &&
    !sole.held &&
    sole.there === TRUE &&
    !sole.usage.computed;
  if (isHeld || isSettled) {
    const only = onlyOptions(evaluation.read(cell), evaluation);
    const verdict = reasoner.ask(framing, (inquiry) =>
      new Confirmation(inquiry, partsAround(cell, inquiry)).allows([]),
    );
    return only.flatMap((set) => entries(verdict, set));
  }
  if (cell.kind === "annotation") return triedOptions(cell, type, reasoner, options);
  return reasoner.ask(
    place && (framing.except === undefined || !common.space.builtIn.has(cell)) ? framing : askingAbout(cell, options),
    (inquiry) => {
      const places = inquiry.space.placesOf(cell);
      const confirmation = new Confirmation(inquiry, [...new Set(places.map((one) => inquiry.space.partOf(one)))]);
      inquiry.prepare();
      if (places.length === 0) return triedOptions(cell, type, reasoner, options);
      return isStructure
        ? structureOptions(cell, inquiry, confirmation)
        : scalarOptions(
            places.filter(({ choice }) => choice),
            inquiry,
            confirmation,
          );
    },
  );
}
