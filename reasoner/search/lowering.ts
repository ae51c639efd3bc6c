/** Whole gates as plain ones, for a SAT solver or a DIMACS file. The plain gates are added to the circuit, once. */
import { constantBits, less, sumBits } from "./bits.js";
import type { Addend, Circuit, LinearGate, Literal, TableGate, WholeGate } from "./circuit.js";
import { FALSE, not, rangeOf, TRUE } from "./circuit.js";

/** A decision diagram propagates better than adders do, but can be far larger. */
const MOST_DIAGRAM_EDGES = 40_000;
const DEEPEST_DIAGRAM = 1000;
const FEWEST_DIGITS = 6n;

const made = new WeakMap<WholeGate, Literal[]>();

/** A literal of plain gates that equals the gate, or its negation. */
export function lowered(circuit: Circuit, gate: WholeGate, negated: boolean): Literal {
  const literals = made.get(gate) ?? [];
  made.set(gate, literals);
  return (literals[Number(negated)] ??=
    gate.kind === "table"
      ? loweredTable(circuit, gate, negated)
      : loweredLinear(circuit, negated ? opposite(gate) : gate));
}

/** The linear gate that holds exactly when this one does not. */
export function opposite({ addends, bound }: LinearGate): LinearGate {
  const negative = addends.map((addend) => addend.map(({ literal, weight }) => ({ literal, weight: -weight })));
  return { kind: "linear", addends: negative, bound: -bound - 1n };
}

/** Whether the sum holds a number in binary: a long run of weights, each twice the one before. */
export function isPositional({ addends }: LinearGate): boolean {
  const spans = new Set(addends.map((addend) => rangeOf([addend])).map(({ low, high }) => high - low));
  for (const span of spans) {
    let digits = 1n;
    while (spans.has(span << digits)) if (++digits === FEWEST_DIGITS) return true;
  }
  return false;
}

function loweredTable(circuit: Circuit, { columns, cells }: TableGate, negated: boolean): Literal {
  const width = columns.length;
  const rows = Array.from({ length: cells.length / width }, (_, row) =>
    circuit.all(columns.map((column, i) => column[cells[row * width + i]] ?? TRUE)),
  );
  if (negated) return not(circuit.any(rows));
  // That each value needs a row of its own says nothing new, but lets unit propagation rule out values.
  const supports = columns.flatMap((column, i) => {
    const rowsOf = Array.from({ length: column.length + 1 }, (): Literal[] => []);
    rows.forEach((literal, row) => rowsOf[cells[row * width + i] + 1].push(literal));
    const wildcard = circuit.any(rowsOf[0]);
    return column.map((value, cell) => circuit.any([not(value), wildcard, ...rowsOf[cell + 1]]));
  });
  return circuit.all([circuit.any(rows), ...supports]);
}

/** "The addends from here on are at most b", which is the same function for each b from `low` to `high`. */
interface DiagramNode {
  readonly low: bigint;
  readonly high: bigint;
  /** One for each case of the addend; a leaf has none. */
  readonly children: readonly DiagramNode[];
  literal?: Literal;
}

function loweredLinear(circuit: Circuit, { addends, bound }: LinearGate): Literal {
  const spanOf = (addend: Addend): bigint => addend[addend.length - 1].weight - addend[0].weight;
  const sorted = addends
    .map((addend) => addend.toSorted((a, b) => Number(a.weight - b.weight)))
    .sort((a, b) => Number(spanOf(b) - spanOf(a)));
  const root = sorted.length <= DEEPEST_DIAGRAM ? diagram(sorted, bound) : undefined;
  if (!root) return not(less(circuit, constantBits(bound), sumBits(circuit, addends)));
  // The lightest case leaves the most room, so what it needs is needed in every case.
  const literalOf = (node: DiagramNode, depth: number): Literal =>
    (node.literal ??= circuit.all(
      node.children.map((child, i) =>
        i > 0 && child === node.children[0]
          ? TRUE
          : circuit.or(i === 0 ? FALSE : not(sorted[depth][i].literal), literalOf(child, depth + 1)),
      ),
    ));
  return literalOf(root, 0);
}

/** A reduced decision diagram by the interval method of Abío and others, unless it gets too large. */
function diagram(addends: readonly Addend[], bound: bigint): DiagramNode | undefined {
  const whole = rangeOf(addends);
  const far = 2n * (whole.high - whole.low) + 1n;
  let { low, high } = whole;
  // Each layer is ordered by interval, and starts with its two leaves.
  const layers = [...addends, []].map((addend): DiagramNode[] => {
    const leaves = [
      { low: low - far, high: low - 1n, children: [], literal: FALSE },
      { low: high, high: high + far, children: [], literal: TRUE },
    ];
    const range = rangeOf([addend]);
    low -= range.low;
    high -= range.high;
    return leaves;
  });
  let edges = 0;
  const nodeFor = (depth: number, rest: bigint): DiagramNode | undefined => {
    const layer = layers[depth];
    let at = 0;
    for (let end = layer.length - 1; at < end;) {
      const middle = (at + end) >> 1;
      if (layer[middle].high < rest) at = middle + 1;
      else end = middle;
    }
    if (layer[at].low <= rest) return layer[at];
    if ((edges += addends[depth].length) > MOST_DIAGRAM_EDGES) return undefined;
    const node = { low: rest - far, high: rest + far, children: [] as DiagramNode[] };
    for (const { weight } of addends[depth]) {
      const child = nodeFor(depth + 1, rest - weight);
      if (!child) return undefined;
      node.children.push(child);
      if (child.low + weight > node.low) node.low = child.low + weight;
      if (child.high + weight < node.high) node.high = child.high + weight;
    }
    layer.splice(at, 0, node);
    return node;
  };
  return nodeFor(0, bound);
}
