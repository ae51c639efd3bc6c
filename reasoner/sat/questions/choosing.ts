/** Picks values for leaves, leaving the search's assumptions so that they keep them. */
import { Bits, constantBits, less } from "../../search/bits.js";
import { not, TRUE, type Literal } from "../../search/circuit.js";
import type { Search } from "../../search/search.js";
import { Undefined, type Value } from "../../state/values.js";
import type { Leaf } from "../encoding/leaf.js";
import { StandIn, type Case } from "../encoding/terms.js";

/** The value among those of a stand-in that is nearest to the target. */
export function nearestIn(standIn: StandIn, target: Value): Value {
  const { leaf, low, high, sample } = standIn;
  if (typeof target !== typeof sample) return sample;
  if (leaf.type.kind === "integer") return Math.min(Math.max(target as number, low), high);
  return leaf.caseOf(target)?.value === standIn ? target : sample;
}

/** Assumes the literal if that leaves a solution. */
export function prefer(search: Search, literal: Literal): boolean {
  const { depth } = search;
  search.push([literal]);
  if (search.solve()) return true;
  search.popTo(depth);
  return false;
}

export function valueOf(leaf: Leaf, search: Search, target: Value): Value {
  search.solve();
  const value = leaf.valueUnder((input) => search.holds(input));
  return value instanceof StandIn ? nearestIn(value, target) : value;
}

/** The least value at or above the target, or the greatest below it, whichever is nearer. */
function nearestInteger(leaf: Leaf, vector: Bits, target: number, search: Search): number {
  const below = less(search.circuit, vector, constantBits(target));
  const extremes = [true, false].flatMap((least) =>
    search.assuming([least ? not(below) : below], () => {
      if (!search.solve()) return [];
      vector.bits.toReversed().forEach((bit, i) => {
        const wanted = least === (i === 0) ? bit : not(bit);
        if (bit > TRUE && !prefer(search, wanted)) search.push([not(wanted)]);
      });
      return [valueOf(leaf, search, target) as number];
    }),
  );
  return extremes.reduce((a, b) => (Math.abs(b - target) < Math.abs(a - target) ? b : a));
}

/** Gives the leaf the possible value that is nearest to the target; "no value" comes last. The search must be satisfiable. */
export function chooseNear(leaf: Leaf, wanted: Value, search: Search): Value {
  const target =
    wanted instanceof Undefined || wanted === null
      ? leaf.type.kind === "integer" || leaf.type.kind === "real"
        ? 0
        : wanted
      : wanted;
  const distance = ({ value }: Case): number => {
    const candidate = value instanceof StandIn ? nearestIn(value, target) : value;
    if (candidate === null) return Infinity;
    // A string that the model names is better than an invented one.
    if (typeof candidate !== "number")
      return candidate === target || value instanceof Bits ? 0 : value instanceof StandIn ? 2 : 1;
    return Math.abs(candidate - (target as number));
  };
  const chosen = leaf.cases.toSorted((a, b) => distance(a) - distance(b)).find(({ when }) => prefer(search, when))!;
  if (!(chosen.value instanceof Bits)) return valueOf(leaf, search, target);
  const value = nearestInteger(leaf, chosen.value, target as number, search);
  search.push(leaf.literalsFor(value));
  return value;
}
