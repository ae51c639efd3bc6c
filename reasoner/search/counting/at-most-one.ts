/** Recognizes the gates that `Circuit.atLeast` builds for a count of two, which is how feature groups arrive. */
import { not, weighted, type Circuit, type LinearGate, type Literal } from "../circuit.js";

/** The node as a linear gate, if it says that at most one of some literals holds. */
export function asAtMostOne(circuit: Circuit, node: number): LinearGate | undefined {
  const operands = conjunctsOf(circuit, 2 * node);
  if (!operands || operands.length < 3) return undefined;
  const pairs: (readonly Literal[])[] = [];
  for (const operand of operands) {
    const pair = conjunctsOf(circuit, not(operand));
    if (pair?.length !== 2) return undefined;
    pairs.push(pair);
  }
  const members = ofAllPairs(pairs) ?? ofCounter(circuit, pairs);
  return members && { kind: "linear", addends: members.map((member) => weighted(member, 1n)), bound: 1n };
}

function conjunctsOf(circuit: Circuit, literal: Literal): readonly Literal[] | undefined {
  const node = literal >> 1;
  return literal & 1 || circuit.xorGates.has(node) || circuit.wholeGates.has(node) ? undefined : circuit.operands[node];
}

function ofAllPairs(pairs: readonly (readonly Literal[])[]): Literal[] | undefined {
  const size = (1 + Math.sqrt(1 + 8 * pairs.length)) / 2;
  if (!Number.isInteger(size)) return undefined;
  const members = [pairs[0][0], ...pairs.slice(0, size - 1).map(([, other]) => other)];
  let at = 0;
  for (let i = 0; i < size; i++)
    for (let j = i + 1; j < size; j++, at++)
      if (pairs[at][0] !== members[i] || pairs[at][1] !== members[j]) return undefined;
  return members;
}

/** Each pair is "some earlier member holds" and the next member. */
function ofCounter(circuit: Circuit, pairs: readonly (readonly Literal[])[]): Literal[] | undefined {
  for (let i = 1; i < pairs.length; i++) {
    const none = conjunctsOf(circuit, not(pairs[i][0]));
    if (none?.length !== 2 || none.some((literal, side) => literal !== not(pairs[i - 1][side]))) return undefined;
  }
  return [pairs[0][0], ...pairs.map(([, member]) => member)];
}
