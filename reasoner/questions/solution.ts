/** Reads a solution of a space as decisions, and picks the one that is nearest to the present values. */
import { isShape } from "../resolution/resolution.js";
import { FALSE, not, TRUE, type Literal } from "../search/circuit.js";
import { minimize } from "../search/optimum.js";
import type { Search } from "../search/search.js";
import { Listing, Shape, StandIn, type Place } from "../space/terms/places.js";
import { atMost, scaled, valueOfSum } from "../space/terms/sums.js";
import { casesOf, List, Sum, UNKNOWN, type Case, type Term } from "../space/terms/terms.js";
import type { Cell } from "../state/cell.js";
import { Collection, CompoundValue, Undefined, type Value } from "../state/values.js";
import type { Proposal } from "./trial.js";

/** The value that a new one should be near to. */
function presentValue({ cell, invented }: Place): Value | undefined {
  if (invented) return undefined;
  return cell.decision !== undefined && !isShape(cell.decision)
    ? cell.decision
    : cell.latest?.origin
      ? cell.latest.content
      : undefined;
}

export const caseIn = (term: Term, search: Search): Case =>
  casesOf(term, search.circuit).find(({ when }) => search.holds(when))!;

function realNear({ low, high }: StandIn, target: number): number {
  if (target > low && target < high) return target;
  const whole = target <= low ? Math.floor(low) + 1 : Math.ceil(high) - 1;
  return whole > low && whole < high ? whole : low / 2 + high / 2;
}

function otherText({ place, length }: StandIn, target: Value | undefined, search: Search): string {
  const size = length && Number(valueOfSum(length, (literal) => search.holds(literal)));
  const taken = place.usage.points ?? new Set();
  // The cell's name differs from that of other cells, and tells a reader that the text is made up.
  const name = place.cell.path.slice(place.cell.variable.project.name.length + 2);
  let text =
    typeof target === "string" && (size ?? target.length) === target.length
      ? target
      : name.padEnd(size ?? 0, "x").slice(-(size ?? 0));
  for (let letter = 97; taken.has(text); letter++) text = text.slice(0, -1) + String.fromCharCode(letter);
  return text;
}

/** The value among those of a stand-in that is nearest to the target. */
function nearestIn(standIn: StandIn, target: Value | undefined, search: Search): Value {
  const number = typeof target === "number" ? target : 0;
  if (standIn.kind === "integer") return Math.min(Math.max(number, standIn.low), standIn.high);
  return standIn.kind === "real" ? realNear(standIn, number) : otherText(standIn, target, search);
}

/** What has to be decided for a place to hold that case. Its slots and elements are decided by themselves. */
export function valueOfCase(value: Term, place: Place, search: Search): Value {
  if (value instanceof StandIn) return nearestIn(value, presentValue(place), search);
  if (value instanceof Sum)
    return Number(valueOfSum(value, (literal) => search.holds(literal))) / Number(value.denominator);
  if (value instanceof Shape) return new CompoundValue(value.type, new Map());
  if (!(value instanceof List)) return value as Value;
  const there = value.entries.filter(({ when }) => search.holds(when));
  return new Collection(
    value.kind,
    there.map((entry) => (value instanceof Listing ? (entry.value as Place).cell.missing : (entry.value as Value))),
  );
}

export const decidedTerm = ({ choice, value }: Place): Term => (choice!.isShape ? value : choice!.term);

export interface Solved {
  readonly proposal: Proposal;
  /** Those of its cells to which the model may give the same value anyway. */
  readonly derivable: readonly Cell[];
}

/** The decisions on the places that lead to the search's solution. `revised` says that present decisions may have changed. */
export function solved(places: Iterable<Place>, search: Search, revised = false): Solved {
  const proposal: Proposal = new Map();
  const derivable: Cell[] = [];
  for (const place of places) {
    const { cell, keeps, followsModel, there, choice } = place;
    const isDecided =
      cell.decision !== undefined && !place.invented && (place.decision !== undefined || !place.owner?.place.varies);
    if ((isDecided && !revised) || !search.holds(there) || (keeps !== undefined && search.holds(keeps))) continue;
    if (!search.holds(choice!.decided)) {
      if (isDecided) proposal.set(cell, undefined);
      continue;
    }
    proposal.set(cell, valueOfCase(caseIn(decidedTerm(place), search).value, place, search));
    if (place.writers && (choice!.decided !== TRUE || (followsModel !== undefined && search.holds(followsModel))))
      derivable.push(cell);
  }
  return { proposal, derivable };
}

/** Literals that hold in the solution and together fix what is decided for the place; `endless` if that is a whole class of values. */
export function pinning(place: Place, search: Search): { literals: Literal[]; endless: boolean } {
  const { choice, there } = place;
  const asItIs = (literal: Literal): Literal => (search.holds(literal) ? literal : not(literal));
  if (!search.holds(there)) return { literals: [], endless: false };
  if (!search.holds(choice!.decided)) return { literals: [not(choice!.decided)], endless: false };
  const { when, value } = caseIn(decidedTerm(place), search);
  const inner =
    value instanceof List
      ? value.entries.map((entry) => entry.when)
      : value instanceof Sum
        ? (choice!.digits?.bits ?? [])
        : [];
  const length = value instanceof StandIn ? (value.length?.addends.map(([{ literal }]) => literal) ?? []) : [];
  return { literals: [choice!.decided, when, ...[...inner, ...length].map(asItIs)], endless: value instanceof StandIn };
}

/** Gives the number the possible value that is nearest to the target, the higher of two that are equally near. */
function pinNear(sum: Sum, target: bigint, search: Search): void {
  const { circuit } = search;
  const below = atMost(sum, target - 1n, circuit);
  const up = search.assuming([not(below)], () => minimize(search, sum.addends));
  const down =
    up !== undefined && up + sum.constant === target
      ? undefined
      : search.assuming([below], () => minimize(search, scaled(sum, -1n).addends));
  const [above, under] = [
    up === undefined ? undefined : up + sum.constant,
    down === undefined ? undefined : sum.constant - down,
  ];
  const value = under === undefined || (above !== undefined && above - target <= target - under) ? above! : under;
  search.push(
    sum.addends.map(([{ literal }], i) => (((value - sum.constant) >> BigInt(i)) & 1n ? literal : not(literal))),
  );
  search.solve();
}

function distance(value: Term, target: Value | undefined, search: Search): number {
  if (value === target || value instanceof Sum) return 0;
  if (value === UNKNOWN || value instanceof Undefined) return Infinity;
  if (value === null) return Number.MAX_VALUE;
  const number = value instanceof StandIn && /integer|real/.test(value.kind) ? nearestIn(value, target, search) : value;
  if (typeof number === "number") return Math.abs(number - (typeof target === "number" ? target : 0));
  // A text that the model names is better than an invented one.
  return value instanceof StandIn ? 2 : 1;
}

function pinMembers(list: List, target: Value | undefined, search: Search): void {
  const held = target instanceof Collection ? (target.items as Cell[]) : [];
  const members = new Set<Term>(
    held.map((cell) => (cell.decision !== undefined ? cell.decision : (cell.latest?.content ?? null))),
  );
  const wanted = list.entries.map(({ when, value }, i) =>
    (list instanceof Listing ? i < held.length : members.has(value)) ? when : not(when),
  );
  // From the end, so that a member is added as early in the declared order as can be.
  for (const literal of wanted.toReversed()) if (!search.prefer(literal)) search.push([not(literal)]);
  search.solve();
}

/** Pushes assumptions that give the place the possible value nearest to its present one. The search must have a solution. */
export function chooseNear(place: Place, search: Search): void {
  const { choice, there } = place;
  if (there !== TRUE && !search.prefer(there)) return;
  if (choice!.decided !== TRUE && search.prefer(not(choice!.decided))) return;
  const target = presentValue(place);
  const cases = casesOf(decidedTerm(place), search.circuit);
  const ranked = cases
    .map((one) => ({ one, far: distance(one.value, target, search) }))
    .sort((a, b) => (a.far < b.far ? -1 : Number(a.far > b.far)));
  const { value } = ranked.find(({ one }) => one.when !== FALSE && search.prefer(one.when))!.one;
  if (value instanceof Sum) pinNear(value, BigInt(typeof target === "number" ? target : 0), search);
  else if (value instanceof List) pinMembers(value, target, search);
  else if (value instanceof StandIn && value.length)
    pinNear(value.length, BigInt(typeof target === "string" ? target.length : 1), search);
}
