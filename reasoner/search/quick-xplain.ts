/** Minimal unsatisfiable subsets. MiniSat gives no cores, so they are found by asking again and again. */
import { valueIn, type Circuit, type Literal } from "./circuit.js";
import { Search, type SearchHost } from "./search.js";

interface Member {
  readonly literal: Literal;
  readonly leaves: { readonly length: number };
}

/**
 * Junker's QuickXplain: a subset that the search's assumptions cannot satisfy, and from which no member can be
 * dropped. Earlier members are preferred. All the members together must be unsatisfiable.
 */
export function quickXplain<Kind extends Member>(search: Search, members: readonly Kind[]): Kind[] {
  const within = (added: readonly Kind[], candidates: readonly Kind[]): Kind[] =>
    search.assuming(
      added.map(({ literal }) => literal),
      () => (search.solve() ? split(candidates) : []),
    );
  const split = (candidates: readonly Kind[]): Kind[] => {
    if (candidates.length <= 1) return [...candidates];
    const [first, second] = [candidates.slice(0, candidates.length >> 1), candidates.slice(candidates.length >> 1)];
    const fromSecond = within(first, second);
    return [...within(fromSecond, first), ...fromSecond];
  };
  return within([], members);
}

/** After this many rounds, growing costs more than it saves. */
const MOST_ROUNDS = 100;

/**
 * A minimal subset of the members that contradicts the goal, or nothing if there is none. It starts from the goal
 * alone and adds only the members that the current solution breaks, so most of a large model is never looked at.
 * `near` should satisfy most members.
 */
export function minimalConflict<Kind extends Member>(
  circuit: Circuit,
  host: SearchHost,
  goal: readonly Literal[],
  members: readonly Kind[],
  near?: Uint8Array,
): Kind[] | undefined {
  const search = new Search(circuit, host, near);
  const nodes = Int32Array.from({ length: circuit.size }, (_, node) => node);
  const involved = new Set<Kind>();
  search.push(goal);
  for (let round = 0; search.solve(); round++) {
    const values = search.inputs();
    circuit.simulate(nodes, values);
    const broken = members.filter(({ literal }) => valueIn(values, literal) === 0);
    if (broken.length === 0) return undefined;
    // Members with few leaves go first: they are quicker to reason about, and easier to understand.
    const fewest = broken.reduce((least, { leaves }) => Math.min(least, leaves.length), Infinity);
    const added = (round < MOST_ROUNDS ? broken : members).filter(
      (member) => !involved.has(member) && member.leaves.length <= 4 * fewest + 16,
    );
    for (const member of added) involved.add(member);
    search.push(added.map(({ literal }) => literal));
  }
  search.popTo(1);
  return quickXplain(
    search,
    members.filter((member) => involved.has(member)),
  );
}
