/** Positions in a container whose entries may be absent: the second element is the second entry that is there. */
import { FALSE, not, TRUE, type Literal } from "../../search/circuit.js";
import { either, oneOf, UNKNOWN, type Case, type List, type Term } from "../terms/terms.js";
import type { Encoder } from "./encoder.js";

/** Finding the positions takes gates in the square of the entries. */
const MOST_MOVING = 150;

interface Positions {
  /** The number of positions that can be taken. */
  readonly length: number;
  /** The element at a position, with `otherwise` where the container is shorter. */
  at(position: number, otherwise: Term): Term;
}

const known = new WeakMap<List, Case[][]>();

/** By position: the entries that can be there, each with the condition for that. */
function candidatesOf(list: List, { circuit }: Encoder): Case[][] {
  if (list.isDense) return list.entries.map((entry) => [entry]);
  const candidates: Case[][] = list.entries.map(() => []);
  let counts: Literal[] = [TRUE];
  for (const { when, value } of list.entries) {
    const lands = counts.map((count) => circuit.and(count, when));
    lands.forEach((literal, position) => literal !== FALSE && candidates[position].push({ when: literal, value }));
    counts = [...counts, FALSE].map((count, i) => circuit.or(circuit.and(count, not(when)), lands[i - 1] ?? FALSE));
  }
  return candidates;
}

export function densely(list: List, encoder: Encoder): Positions {
  const { circuit } = encoder;
  const { length } = list.entries;
  if (list.traits.shuffled || (!list.isDense && length > MOST_MOVING)) return { length, at: () => encoder.blindly() };
  if (!known.has(list)) known.set(list, candidatesOf(list, encoder));
  const candidates = known.get(list)!;
  const longer = list.traits.tail?.when ?? FALSE;
  return {
    length,
    at(position, otherwise) {
      const found = candidates[position] ?? [];
      const none = not(circuit.any(found.map(({ when }) => when)));
      const further = position < 0 ? FALSE : longer;
      const rest = [
        { when: circuit.and(none, further), value: UNKNOWN },
        { when: circuit.and(none, not(further)), value: otherwise },
      ];
      const element = oneOf([...found, ...rest], circuit);
      return list.traits.tail?.anywhere ? either(further, UNKNOWN, element, circuit) : element;
    },
  };
}
