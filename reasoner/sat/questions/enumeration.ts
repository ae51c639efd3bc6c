/** Lists the products of a space one by one. */
import { lockOf } from "../../resolution/freezing.js";
import { Bits } from "../../search/bits.js";
import { not, TRUE, type Literal } from "../../search/circuit.js";
import type { Search } from "../../search/search.js";
import type { Value } from "../../state/values.js";
import type { Leaf } from "../encoding/leaf.js";
import { StandIn } from "../encoding/terms.js";
import type { Fact } from "../problem.js";
import { nearestIn, prefer, valueOf } from "./choosing.js";
import type { Space } from "./completion.js";
import type { Proposal } from "./trial.js";

interface Alternative {
  readonly literal: Literal;
  /** Absent for one bit of a number. */
  readonly value?: Value;
}

/** An endless class of values that no constraint tells apart counts once. */
function* alternativesOf(leaf: Leaf, current: Value, search: Search): Iterable<Alternative> {
  for (const { when: literal, value } of leaf.cases) {
    if (!search.isPossible(literal)) continue;
    const bounded =
      value instanceof StandIn &&
      leaf.type.kind === "integer" &&
      Math.max(-value.low, value.high) < Number.MAX_SAFE_INTEGER;
    if (bounded) for (let member = value.low; member <= value.high; member++) yield { literal, value: member };
    else
      yield {
        literal,
        value:
          value instanceof StandIn ? nearestIn(value, current) : value instanceof Bits ? undefined : (value as Value),
      };
  }
}

/** Walks the tree of choices depth first, so that memory stays flat however many products there are. */
export function* proposals({ premises }: Space, fixed: readonly Fact[]): Generator<Proposal> {
  const { search, problem, facts } = premises;
  const { evaluation } = problem.leaves;
  const bound = new Set([...facts, ...fixed].map(({ leaf }) => leaf));
  const free = [...problem.leaves.all.values()].filter((leaf) => !bound.has(leaf) && !lockOf(leaf.cell, evaluation));
  const levels = free.flatMap((leaf) => {
    const current = evaluation.read(leaf.cell);
    const bits = (leaf.bits?.bits ?? []).filter((bit) => bit > TRUE).toReversed();
    // The bits of a number that is null mean nothing, so they stay 0.
    const digits = bits.map((bit): Alternative[] => [
      { literal: not(bit) },
      { literal: problem.circuit.and(bit, not(leaf.isNull)) },
    ]);
    return [() => alternativesOf(leaf, current, search), ...digits.map((both) => () => both)].map((alternatives) => ({
      leaf,
      alternatives,
    }));
  });
  search.push(fixed.map(({ literal }) => literal));
  if (!search.solve()) return;
  const base = search.depth;
  const path: { rest: Iterator<Alternative>; value?: Value }[] = [];
  do {
    if (path.length < levels.length) path.push({ rest: levels[path.length].alternatives()[Symbol.iterator]() });
    else {
      const chosen = new Map(
        path.flatMap(({ value }, i) => (value === undefined ? [] : [[levels[i].leaf, value] as const])),
      );
      yield new Map(free.map((leaf) => [leaf.cell, chosen.has(leaf) ? chosen.get(leaf) : valueOf(leaf, search, 0)]));
    }
    for (let step = path.at(-1); step; step = path.at(-1)) {
      search.popTo(base + path.length - 1);
      const next = step.rest.next();
      if (next.done) path.pop();
      else if (prefer(search, next.value.literal)) {
        step.value = next.value.value;
        break;
      }
    }
  } while (path.length > 0);
}
