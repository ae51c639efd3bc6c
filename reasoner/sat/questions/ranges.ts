/**
 * The values that a wide Integer can take, as ranges. A block of values is ruled out by one search. It is ruled in when
 * one solution still works with the block's bits left undetermined; otherwise it is halved.
 */
import { constantBits, type Bits } from "../../search/bits.js";
import { EITHER, not, TRUE, valueIn, type Literal } from "../../search/circuit.js";
import type { Leaf } from "../encoding/leaf.js";
import type { Premises } from "../premises.js";
import type { Gap } from "../problem.js";

export interface Range {
  readonly low: number;
  readonly high: number;
  readonly known: boolean;
}

/** Past this many blocks, the rest are reported as unknown. */
const MOST_BLOCKS = 4500;

function prefix(vector: Bits, low: bigint, free: number): Literal[] {
  const wanted = constantBits(low);
  return vector.bits.flatMap((bit, i) => (i < free || bit <= TRUE ? [] : [wanted.at(i) === TRUE ? bit : not(bit)]));
}

export function possibleRanges(leaf: Leaf, premises: Premises, gaps: readonly Gap[]): Range[] {
  const { search, problem, components, facts } = premises;
  const vector = leaf.bits!;
  const certain = gaps.map((gap) => gap.certain);
  const tied = components.group([...problem.constraints.values(), ...facts]).get(components.of(leaf)) ?? [];
  const roots = [...tied.map(({ literal }) => literal), ...certain];
  const cone = problem.circuit.cone(roots);
  const hasValue = not(leaf.isNull);

  const worksThroughout = (sample: bigint, free: number): boolean =>
    search.assuming([hasValue, ...prefix(vector, sample, 0), ...certain], () => {
      if (!search.solve()) return false;
      if (free === 0) return true;
      const values = search.inputs();
      for (const bit of vector.bits.slice(0, free)) values[bit >> 1] = EITHER;
      problem.circuit.simulate(cone, values);
      return roots.every((root) => valueIn(values, root) === 1);
    });

  const sign = vector.bits.length - 1;
  const blocks = [...(vector.low < 0n ? [vector.low] : []), 0n].map((low) => ({ low, free: sign }));
  const found: Range[] = [];
  for (const [position, { low, free }] of blocks.entries()) {
    if (!search.allows([hasValue, ...prefix(vector, low, free)])) continue;
    const high = low + (1n << BigInt(free)) - 1n;
    const known = worksThroughout(low, free) || (free > 0 && worksThroughout(high, free));
    const hopeless =
      !known && certain.length > 0 && !search.allows([hasValue, ...prefix(vector, low, free), ...certain]) && free > 10;
    if (known || hopeless || free === 0 || position > MOST_BLOCKS) {
      found.push({ low: Math.max(Number(low), -Number.MAX_SAFE_INTEGER), high: Number(high), known });
    } else blocks.push({ low, free: free - 1 }, { low: low + (1n << BigInt(free - 1)), free: free - 1 });
  }
  return found.filter(({ low, high }) => low <= high).sort((a, b) => a.low - b.low);
}
