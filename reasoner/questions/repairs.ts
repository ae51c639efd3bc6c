/**
 * The smallest changes that clear all conflicts. The search finds which decisions, assignments and defaults have to go;
 * each then gets the value nearest to its old one, and the resolver confirms the whole.
 */
import { baseOf } from "../../model/types.js";
import type { QuestionOptions } from "../../src/api/questions.js";
import { findingsOf } from "../conflicts/findings.js";
import { not } from "../search/circuit.js";
import { corrections } from "../search/corrections.js";
import type { Part } from "../space/parts.js";
import { Listing, type Place } from "../space/terms/places.js";
import { casesOf, List } from "../space/terms/terms.js";
import { compareCells, type Cell } from "../state/cell.js";
import { Collection } from "../state/values.js";
import { Confirmation } from "./confirmation.js";
import type { Inquiry } from "./inquiry.js";
import { lengthChanges, Mending } from "./mending.js";
import { softOf, tierOf } from "./products.js";
import type { Reasoner } from "./reasoner.js";
import { chooseNear, solved } from "./solution.js";
import { cellsIn, trying, type Proposal } from "./trial.js";

const MOST_MEMBER_CHANGES = 4;
/** Corrections that the resolver does not confirm as repairs are not looked past for ever. */
const MOST_FAILURES = 30;
/** The work that the search for each repair after the first may take. */
const FURTHER_REPAIR = 15_000;

const isInNewList = ({ owner }: Place): boolean =>
  !!owner && ((owner instanceof Listing && !!owner.writer.invented) || isInNewList(owner.place));

/** The order among repairs of one size: defaults, then assignments, then decisions, the oldest first. */
function softPlaces(inquiry: Inquiry): Place[] {
  const places = inquiry.choicesIn().filter((place) => place.keeps !== undefined && !isInNewList(place));
  const age = ({ decision, cell }: Place): number => (decision === undefined ? 0 : cell.decidedAt);
  return places.sort((a, b) => tierOf(a) - tierOf(b) || age(a) - age(b) || compareCells(a.cell, b.cell));
}

/**
 * A slot has a place for each type that its compound can have. To change it is one change whatever the type, or else each
 * repair would come again with a needless switch of type. The place that is there now gives the rank.
 */
function bySlot(places: readonly Place[]): Place[][] {
  const groups = new Map<string, Place[]>();
  for (const place of places.toSorted((a, b) => Number(!!a.invented) - Number(!!b.invented))) {
    const key = `${place.cell.id} ${tierOf(place) === 3}`;
    groups.set(key, [...(groups.get(key) ?? []), place]);
  }
  const byFirst = new Map([...groups.values()].map((group) => [group[0], group]));
  return places.flatMap((place) => (byFirst.has(place) ? [byFirst.get(place)!] : []));
}

/** The parts that a conflict lies in. Elsewhere nothing has to be confirmed. */
function troubledParts(inquiry: Inquiry, soft: readonly Place[]): Part[] {
  const { space, search } = inquiry;
  const troubled = new Set(
    findingsOf(space.resolution)
      .flatMap(cellsIn)
      .flatMap((cell) => space.placesOf(cell))
      .map((place) => space.partOf(place)),
  );
  for (const part of space.parts) {
    if (troubled.has(part) || inquiry.isExact(part)) continue;
    const kept = soft.filter((place) => space.partOf(place) === part).map((place) => softOf(place, inquiry).literal);
    if (!search.allows(kept)) troubled.add(part);
  }
  return [...troubled];
}

/** New values for the places that a correction gives up. A set gets each of its smallest changes. */
function* newValues(dropped: readonly Place[], inquiry: Inquiry, confirmation: Confirmation): Generator<Proposal> {
  const { search, space } = inquiry;
  const lists = dropped.filter(({ choice, type }) => choice!.isShape && baseOf(type).kind === "collection");
  const places = inquiry
    .choicesIn()
    .filter(
      (place) => dropped.includes(place) || (isInNewList(place) && lists.some(({ cell }) => place.cell.isWithin(cell))),
    );
  const nearest = (): Proposal | undefined =>
    confirmation.find(
      () => solved(places, search, true).proposal,
      () => places.forEach((place) => chooseNear(place, search)),
    );
  const [only] = dropped;
  const set = dropped.length === 1 && !only.choice!.isShape && casesOf(only.choice!.term, space.circuit)[0].value;
  if (!(set instanceof List)) return yield* [nearest()].filter((proposal) => proposal !== undefined);
  const content = space.resolution.settle().read(only.cell);
  const members = new Set<unknown>(
    content instanceof Collection ? content.items.map((item) => space.encoder.resolved.load(item)) : [],
  );
  const soft = set.entries.map(({ when, value }) =>
    members.has(value) ? { literal: when, tier: 0 } : { literal: not(when), tier: 1 },
  );
  let count = 0;
  for (const changed of corrections(search, soft, confirmation.accept)) {
    const proposal = changed.length > 0 && nearest();
    if (proposal) yield proposal;
    if (++count === MOST_MEMBER_CHANGES) return;
  }
}

/** Showing that there is no further correction can be far harder than finding the first, and is not worth any wait. */
function* patiently(listing: Generator<number[]>, mending: Mending, { effort }: Inquiry): Generator<number[]> {
  try {
    for (;;) {
      const step = mending.repairs.length > 0 ? effort.attempt(FURTHER_REPAIR, () => listing.next()) : listing.next();
      if (!step || step.done) return;
      yield step.value;
    }
  } finally {
    listing.return(undefined);
  }
}

function searched(inquiry: Inquiry, mending: Mending, overriding: boolean): void {
  const { search } = inquiry;
  if (inquiry.isVoid) return;
  const places = softPlaces(inquiry);
  if (overriding && !places.some((place) => tierOf(place) === 3)) return;
  const confirmation = new Confirmation(inquiry, troubledParts(inquiry, places), { revised: true });
  const slots = bySlot(places);
  const kept = new Map(places.map((place) => [place, softOf(place, inquiry).literal]));
  const soft = slots.map((slot) => ({
    literal: search.circuit.all(slot.map((place) => kept.get(place)!)),
    tier: tierOf(slot[0]),
  }));
  let failures = 0;
  confirmation.within([], () => {
    for (const positions of patiently(corrections(search, soft, confirmation.accept), mending, inquiry)) {
      const dropped = positions
        .map((position) => slots[position])
        .flatMap((slot) => slot.filter((place) => slot.length === 1 || search.isPossible(not(kept.get(place)!))));
      if (overriding && !dropped.some((place) => tierOf(place) === 3)) {
        if (++failures > 20 * MOST_FAILURES) break;
        continue;
      }
      const proposals = [...newValues(dropped, inquiry, confirmation)];
      const lists = dropped
        .filter(({ choice, type }) => choice!.isShape && baseOf(type).kind === "collection")
        .map(({ cell }) => cell);
      const simpler = proposals
        .slice(0, 1)
        .flatMap((proposal) => lengthChanges(proposal, lists, inquiry.space.resolution));
      if (!mending.offer(simpler, true) && !mending.offer(proposals) && ++failures > MOST_FAILURES) break;
      if (mending.isFull) break;
    }
  });
  // Nothing within the encoded structure does not mean nothing at all.
  if (mending.repairs.length === 0) confirmation.none([]);
}

/** `isClear` says whether the configuration, as it is at the moment, is free of conflicts. */
export function repairs(
  reasoner: Reasoner,
  { most, scope }: QuestionOptions & { most: number },
  isClear: () => boolean,
): Proposal[] {
  const { resolution } = reasoner;
  const againstFrozen: Proposal = new Map(
    findingsOf(resolution).flatMap((finding) => (finding.kind === "decision" ? [[finding.cell, undefined]] : [])),
  );
  const found = trying(againstFrozen, resolution, () => {
    if (againstFrozen.size > 0 && isClear()) return [new Map<Cell, undefined>()];
    const mending = new Mending(reasoner, most, isClear);
    const hasComputed = reasoner.ask({ scope, revisable: true }, (inquiry) => {
      searched(inquiry, mending, false);
      return inquiry.space.places.some(
        ({ usage, isLocked }) => (usage.computed && !isLocked) || usage.equated === true,
      );
    });
    // A decision that the search does not see, such as one on an annotation, can still be taken back.
    if (mending.repairs.length === 0)
      mending.offer(
        [...resolution.decided].slice(0, 200).map((cell) => new Map([[cell, undefined]])),
        true,
      );
    mending.repairs.sort((a, b) => a.size - b.size);
    if (!mending.isFull && hasComputed)
      reasoner.ask({ scope, revisable: "computed" }, (inquiry) => searched(inquiry, mending, true));
    return mending.repairs;
  });
  return found.slice(0, most).map((proposal) => new Map([...againstFrozen, ...proposal]));
}
