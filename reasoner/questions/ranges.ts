/**
 * The values that a wide Integer can take, as ranges. A block of values is ruled out by one search. It is ruled in when
 * one solution still works with the block's digits left undetermined; otherwise it is halved.
 */
import { EITHER, not, valueIn, type Literal } from "../search/circuit.js";
import type { Place } from "../space/terms/places.js";
import type { Confirmation } from "./confirmation.js";
import type { Inquiry } from "./inquiry.js";

export interface Range {
  readonly low: number;
  readonly high: number;
  readonly known: boolean;
}

/** Past this many blocks, the rest are reported as unknown. */
const MOST_BLOCKS = 4500;
/** A block that only the resolver can judge is tried value by value if it has at most this many digits. */
const MOST_TRIED_DIGITS = 6;

/** `given` says that the place is decided to be a number. */
export function possibleRanges(
  place: Place,
  given: readonly Literal[],
  inquiry: Inquiry,
  confirmation: Confirmation,
): Range[] {
  const { search, space } = inquiry;
  const { bits, sum } = place.choice!.digits!;
  const part = space.partOf(place);
  const certain = inquiry.certain(part);
  const assumed = inquiry.assumptions.filter((one) => space.partOf(one.place) === part);
  const roots = [...[...part.requirements, ...assumed].map(({ literal }) => literal), ...given, certain];
  const cone = space.circuit.cone(roots);
  const prefix = (start: bigint, free: number): Literal[] => [
    ...given,
    ...bits.flatMap((bit, i) => (i < free ? [] : (start >> BigInt(i)) & 1n ? bit : not(bit))),
  ];
  const worksThroughout = (sample: bigint, free: number): boolean =>
    search.assuming([...prefix(sample, 0), certain], () => {
      if (!search.solve()) return false;
      const values = search.inputs();
      for (const bit of bits.slice(0, free)) values[bit >> 1] = EITHER;
      space.circuit.simulate(cone, values);
      return roots.every((root) => valueIn(values, root) === 1);
    });
  const blocks = [{ start: 0n, free: bits.length }];
  const found: Range[] = [];
  for (const [position, { start, free }] of blocks.entries()) {
    if (!search.allows(prefix(start, free))) continue;
    const end = start + (1n << BigInt(free)) - 1n;
    const range = {
      low: Number(start + sum.constant),
      high: Math.min(Number(end + sum.constant), Number.MAX_SAFE_INTEGER),
    };
    const known = worksThroughout(start, free) || (free > 0 && worksThroughout(end, free));
    const isHopeless =
      !known && free > MOST_TRIED_DIGITS && !inquiry.isExact(part) && !search.allows([...prefix(start, free), certain]);
    if (known || isHopeless || position > MOST_BLOCKS) found.push({ ...range, known });
    else if (free > 0)
      blocks.push({ start, free: free - 1 }, { start: start + (1n << BigInt(free - 1)), free: free - 1 });
    else {
      const verdict = confirmation.allows(prefix(start, 0));
      if (verdict !== "no") found.push({ ...range, known: verdict === "yes" });
    }
  }
  return found.sort((a, b) => a.low - b.low);
}
