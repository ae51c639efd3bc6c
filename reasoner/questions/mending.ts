/** Turns what the search proposes into repairs that a person would accept, by trying them on the resolver. */
import { baseOf, elementOf } from "../../model/types.js";
import { findingsOf } from "../conflicts/findings.js";
import type { Evaluation } from "../evaluation/evaluation.js";
import { decidedPlain } from "../resolution/decisions.js";
import type { Resolution } from "../resolution/resolution.js";
import { supportOf } from "../space/parts.js";
import { concreteTypes } from "../space/resolving/structures.js";
import type { Place } from "../space/terms/places.js";
import { casesOf, Symbolic } from "../space/terms/terms.js";
import { compareCells, type Cell } from "../state/cell.js";
import { isGiven } from "../state/instances.js";
import { Collection, CompoundValue, Instance, Quote, type Value } from "../state/values.js";
import { Confirmation } from "./confirmation.js";
import type { Inquiry } from "./inquiry.js";
import { steerNear } from "./products.js";
import type { Reasoner } from "./reasoner.js";
import { decidedTerm, solved } from "./solution.js";
import { cellsIn, trying, type Proposal } from "./trial.js";

const MOST_REMOVALS = 40;

/** A decision that gives the cell its present value, without the slots that their type's defaults fill anyway. */
function asDecision(cell: Cell, evaluation: Evaluation): Value {
  const value = evaluation.read(cell);
  if (value instanceof Collection)
    return new Collection(
      value.kind,
      (value.items as Cell[]).map((element) => asDecision(element, evaluation)),
    );
  if (!(value instanceof Instance)) return value instanceof Quote ? cell.missing : value;
  const isByType = (slot: Cell): boolean =>
    slot.decision === undefined &&
    slot.decisionsInside === 0 &&
    (!slot.latest?.origin || slot.latest.origin.rule.subject === cell);
  const slots = [...value.type.slots.keys()].filter((name) => !isByType(cell.slot(name)));
  return isGiven(cell, evaluation)
    ? new CompoundValue(value.type, new Map(slots.map((name) => [name, asDecision(cell.slot(name), evaluation)])))
    : cell.missing;
}

/** The proposal with one element taken out of the container, or one added, in the place of a whole new container. */
export function lengthChanges(proposal: Proposal, lists: readonly Cell[], resolution: Resolution): Proposal[] {
  const evaluation = resolution.settle();
  const old = lists.length === 1 && asDecision(lists[0], evaluation);
  if (!(old instanceof Collection)) return [];
  const [cell] = lists;
  const others = [...proposal].filter(([other]) => !other.isWithin(cell));
  const element = baseOf(elementOf(evaluation.typeOf(cell)!));
  const additions =
    element.kind === "compound"
      ? concreteTypes(element).map((type) => new CompoundValue(type, new Map()))
      : [cell.missing];
  const variants = [
    ...old.items.slice(-MOST_REMOVALS).map((_, i) => old.items.toSpliced(old.items.length - 1 - i, 1)),
    ...additions.map((added) => [...old.items, added]),
  ];
  return variants.map((items) => new Map([...others, [cell, new Collection(old.kind, items)]]));
}

function isSameChange(a: Value | undefined, b: Value | undefined): boolean {
  if (a instanceof Collection && b instanceof Collection)
    return (
      a.items.length === b.items.length && a.items.every((item, i) => isSameChange(item as Value, b.items[i] as Value))
    );
  if (a instanceof CompoundValue && b instanceof CompoundValue)
    return (
      a.type === b.type &&
      a.slots.size === b.slots.size &&
      [...a.slots].every(([name, part]) => isSameChange(part, b.slots.get(name)))
    );
  return a === b;
}

/** Whether the repair makes all the changes of the other, and more. */
const exceeds = (repair: Proposal, other: Proposal): boolean =>
  repair.size > other.size &&
  [...other].every(([cell, value]) => repair.has(cell) && isSameChange(repair.get(cell), value));

/** A slot that only an implied type has is not there yet when `apply` looks for it. */
function isReachable({ parent, kind, name }: Cell, evaluation: Evaluation): boolean {
  if (!parent || kind !== "slot") return true;
  const around = evaluation.read(parent);
  const declared = evaluation.typeOf(parent);
  const type = around instanceof Instance ? around.type : declared && baseOf(declared);
  return type?.kind !== "compound" || type.slots.has(name);
}

export class Mending {
  /** None of them contains another. */
  repairs: Proposal[] = [];
  private readonly seen = new Set<string>();

  constructor(
    private readonly reasoner: Reasoner,
    private readonly most: number,
    private readonly isClear: () => boolean,
  ) {}

  get isFull(): boolean {
    return this.repairs.length >= this.most;
  }

  /** Keeps those that clear all conflicts, and returns whether there are any. Unless `asTheyAre`, values that are still missing are added. */
  offer(proposals: readonly Proposal[], asTheyAre = false): boolean {
    let found = false;
    for (const proposal of proposals) {
      if (found && this.isFull) break;
      const working = this.works(proposal) ? [proposal] : asTheyAre ? [] : this.supplied(proposal);
      for (const repair of working) this.add(this.gentlest(repair));
      found ||= working.length > 0;
    }
    return found;
  }

  private works(proposal: Proposal): boolean {
    this.reasoner.effort.spend();
    const { resolution } = this.reasoner;
    const canApply = (): boolean =>
      [...proposal].every(([cell, value]) => value === undefined || isReachable(cell, resolution.settle()));
    return proposal.size > 0 && trying(proposal, resolution, () => canApply() && this.isClear());
  }

  private add(repair: Proposal): void {
    if (this.repairs.some((other) => exceeds(repair, other))) return;
    const { resolution } = this.reasoner;
    const key = trying(repair, resolution, () =>
      JSON.stringify(
        [...repair.keys()].sort(compareCells).map((cell) => [cell.id, decidedPlain(cell, resolution.settle())]),
      ),
    );
    if (this.seen.size < this.seen.add(key).size)
      this.repairs = [...this.repairs.filter((other) => !exceeds(other, repair)), repair];
  }

  /** Taking a decision back is a smaller change than making another. */
  private gentlest(proposal: Proposal): Proposal {
    let result = proposal;
    for (const [cell, value] of proposal) {
      const isSingle = !(value instanceof Collection) && cell.kind !== "element";
      if (value === undefined || cell.decision === undefined || !isSingle) continue;
      const retracting: Proposal = new Map(
        [...result].flatMap(([other, given]) =>
          other === cell ? [[cell, undefined]] : other.isWithin(cell) ? [] : [[other, given]],
        ),
      );
      if (this.works(retracting)) result = retracting;
    }
    return result;
  }

  /** A conflict may only lack a value, or be a quarrel between writers that any decision settles. */
  private supplied(proposal: Proposal): Proposal[] {
    const { reasoner } = this;
    const additions = trying(proposal, reasoner.resolution, () =>
      reasoner.ask({ keepDefaults: true }, (inquiry) => this.additions(inquiry)),
    );
    const repairs = additions.singles
      .map((addition) => new Map([...proposal, ...addition]))
      .filter((repair) => this.works(repair));
    if (repairs.length > 0 || !additions.all) return repairs;
    const repair = new Map([...proposal, ...additions.all]);
    if (!this.works(repair)) return [];
    for (const cell of [...additions.all.keys()].reverse()) {
      const without = new Map([...repair].filter(([other]) => other !== cell));
      if (![...without.keys()].some((other) => other.isWithin(cell)) && this.works(without)) repair.delete(cell);
    }
    return [repair];
  }

  private additions(inquiry: Inquiry): { singles: Proposal[]; all?: Proposal } {
    const { space, search } = inquiry;
    const { resolution } = space;
    const involved = supportOf(
      findingsOf(resolution)
        .flatMap(cellsIn)
        .flatMap((cell) => space.placesOf(cell)),
    ).places;
    const open = space.places.filter(
      (place) => involved.has(place) && place.choice && place.keeps === undefined && place.cell.decision === undefined,
    );
    const parts = [...new Set(open.map((place) => space.partOf(place)))];
    if (open.length === 0 || parts.some((part) => inquiry.spoiled.has(part))) return { singles: [] };
    const confirmation = new Confirmation(inquiry, parts);
    const decisionsFor = (places: readonly Place[], literals: readonly number[]): Proposal | undefined =>
      confirmation.within(literals, () =>
        confirmation.find(
          () => solved(places, search).proposal,
          () => steerNear(inquiry, places),
        ),
      );
    const singles = open.slice(0, this.most).flatMap((place) => {
      const cases = casesOf(decidedTerm(place), space.circuit);
      const isListed =
        cases.length <= 4 * this.most &&
        cases.every(({ value }) => typeof value !== "number" && !(value instanceof Symbolic && !place.choice!.isShape));
      const goals = isListed ? cases.map(({ when }) => [when]) : [[]];
      return goals.flatMap((goal) => decisionsFor([place], [place.there, place.choice!.decided, ...goal]) ?? []);
    });
    return { singles: singles.filter(({ size }) => size > 0), all: decisionsFor(open, []) };
  }
}
