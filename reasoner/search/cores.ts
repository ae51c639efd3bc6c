/** A minimal conflict is a set of members that contradicts a goal, and from which no member can be dropped. */
import type { Circuit, Literal } from "./circuit.js";
import type { Effort } from "./effort.js";
import { Search } from "./search.js";

interface Member {
  readonly literal: Literal;
  /** How many variables it reads. */
  readonly size: number;
}

/** After this many rounds, growing costs more than it saves. */
const MOST_ROUNDS = 100;

const literalsOf = (members: readonly Member[]): Literal[] => members.map(({ literal }) => literal);

/**
 * A minimal conflict in the members' order, or nothing if there is none. It starts from the goal alone and adds only
 * the members that the current solution breaks, so most of a large model is never looked at. `near` should satisfy
 * most members.
 */
export function minimalConflict<Kind extends Member>(
  circuit: Circuit,
  effort: Effort,
  goal: readonly Literal[],
  members: readonly Kind[],
  near?: Uint8Array,
): Kind[] | undefined {
  const search = new Search(circuit, effort, near);
  const involved = new Set<Kind>();
  for (const literal of goal) search.require(literal);
  for (let round = 0; search.solve(); round++) {
    const broken = members.filter((member) => !involved.has(member) && !search.holds(member.literal));
    if (broken.length === 0) return undefined;
    // Small members go first: they are quicker to reason about, and easier to understand.
    const least = broken.reduce((least, { size }) => Math.min(least, size), Infinity);
    const added = (round < MOST_ROUNDS ? broken : members).filter(
      (member) => !involved.has(member) && member.size <= 4 * least + 16,
    );
    for (const member of added) involved.add(member);
    search.push(literalsOf(added));
  }
  search.popTo(0);
  return quickXplain(
    search,
    members.filter((member) => involved.has(member)),
  );
}

/** Junker's QuickXplain, which prefers earlier members. All of them together must contradict the assumptions. */
function quickXplain<Kind extends Member>(search: Search, members: readonly Kind[]): Kind[] {
  // Whatever comes after the last member of a core is not needed.
  const upToCore = (candidates: readonly Kind[]): readonly Kind[] | undefined => {
    const literals = literalsOf(candidates);
    const core = search.core(literals);
    return core && candidates.slice(0, literals.indexOf(core[core.length - 1]) + 1);
  };
  // The assumptions have a solution, but none with all the candidates.
  const split = (candidates: readonly Kind[]): Kind[] => {
    if (candidates.length <= 1) return [...candidates];
    const [first, second] = [candidates.slice(0, candidates.length >> 1), candidates.slice(candidates.length >> 1)];
    const enough = upToCore(first);
    if (enough) return split(enough);
    const fromSecond = search.assuming(literalsOf(first), () => split(second));
    const fromFirst = search.assuming(literalsOf(fromSecond), () => (search.solve() ? split(first) : []));
    return [...fromFirst, ...fromSecond];
  };
  return search.solve() ? split(upToCore(members)!) : [];
}
