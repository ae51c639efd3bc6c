/** `closure` and `isAcyclic`. The relation is a matrix of literals, and Warshall's algorithm closes it. */
import { FALSE, not, TRUE, type Literal } from "../../search/circuit.js";
import { Instance, Reference, Undefined } from "../../state/values.js";
import { shapeIn } from "../terms/places.js";
import { casesOf, Symbolic, UNKNOWN, type Case, type Term } from "../terms/terms.js";
import type { Encoder } from "./encoder.js";
import { listOf } from "./equality.js";

const MOST_NODES = 300;

interface Walk {
  /** Each node, there if it is reached. */
  readonly nodes: readonly Case[];
  /** Where a circle is reached. */
  readonly cyclic: () => Literal;
  /** Where a node without a value is reached, and where something unknown is. */
  readonly missing: Literal;
  readonly unknown: Literal;
}

/** `successors` gives the body's value for one node. */
export function walk(start: readonly Case[], successors: (node: Term) => Term, encoder: Encoder): Walk {
  const { circuit } = encoder;
  // Row 0 is the start. Columns 1 and 2 stand for a missing and an unknown successor.
  const items: Term[] = [null, null, null];
  const positions = new Map<Term, number>();
  const edges: Map<number, Literal>[] = [new Map(), new Map(), new Map()];
  const positionOf = (value: Term): number => {
    if (value instanceof Undefined) return 1;
    const key =
      value instanceof Reference ? value.target : value instanceof Instance ? value.cell : (shapeIn(value) ?? value);
    if (value === UNKNOWN || (key instanceof Symbolic && !shapeIn(key)) || listOf(value) || items.length > MOST_NODES)
      return 2;
    if (!positions.has(key)) {
      positions.set(key, items.push(value) - 1);
      edges.push(new Map());
    }
    return positions.get(key)!;
  };
  const connect = (from: number, to: number, when: Literal): void => {
    if (when !== FALSE) edges[from].set(to, circuit.or(edges[from].get(to) ?? FALSE, when));
  };
  const lead = (from: number, { when, value: item }: Case, opened: boolean): void => {
    for (const one of casesOf(encoder.load(item), circuit)) {
      const [list, both] = [opened && listOf(one.value), circuit.and(when, one.when)];
      if (!list) {
        if (one.value !== null && both !== FALSE) connect(from, positionOf(one.value), both);
        continue;
      }
      for (const entry of list.entries) lead(from, { when: circuit.and(both, entry.when), value: entry.value }, false);
      connect(from, 2, circuit.and(both, list.traits.tail?.when ?? FALSE));
    }
  };
  for (const entry of start) lead(0, entry, false);
  for (let from = 3; from < items.length; from++) lead(from, { when: TRUE, value: successors(items[from]) }, true);

  for (let via = 3; via < items.length; via++) {
    encoder.effort.spend();
    const onward = [...edges[via]].filter(([to]) => to !== via);
    edges.forEach((row, from) => {
      const there = from === via ? undefined : row.get(via);
      if (there !== undefined) for (const [to, when] of onward) connect(from, to, circuit.and(there, when));
    });
  }
  const reached = (position: number): Literal => edges[0].get(position) ?? FALSE;
  const nodes = items.map((value, i) => ({ when: reached(i), value })).slice(3);
  return {
    nodes,
    cyclic: () => circuit.any(nodes.map(({ when }, i) => circuit.and(when, edges[i + 3].get(i + 3) ?? FALSE))),
    missing: circuit.and(reached(1), not(reached(2))),
    unknown: reached(2),
  };
}
