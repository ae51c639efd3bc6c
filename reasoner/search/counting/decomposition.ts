/**
 * A tree decomposition of a formula's variables, found by eliminating the one with the fewest neighbours again and
 * again. Constraints stay cliques and are never written out as edges (the quotient graph of sparse matrix ordering).
 * Deciding the variables of a bag separates those below it from the rest.
 */
import { HIDDEN } from "./formula.js";
import type { Propagator } from "./propagator.js";

export interface Bag {
  /** The variables that are in no bag further up, and those that it shares with its parent. */
  readonly own: readonly number[];
  readonly shared: readonly number[];
  /** Its position among the bags, or -1. */
  parent: number;
}

interface Clique {
  /** Emptied when a larger clique takes it in. */
  members: readonly number[];
  readonly bag?: Bag;
  /** How many members lie outside the newest clique, as of the elimination `seenAt`. */
  outside: number;
  seenAt: number;
}

const NONE: readonly number[] = [];

/** The bags, each before its parent. Hidden variables come first, since they are decided last. */
export function decompose(propagator: Propagator, scopes: readonly (readonly number[])[]): Bag[] {
  const { size } = propagator;
  const { roles } = propagator.formula;
  const cliquesOf = Array.from({ length: size }, (): Clique[] => []);
  const degrees = new Int32Array(size);
  for (const members of scopes) {
    const clique = { members, outside: 0, seenAt: -1 };
    for (const member of members) {
      cliquesOf[member].push(clique);
      degrees[member] += members.length - 1;
    }
  }
  // By degree, with stale entries left in.
  const buckets: (number[] | undefined)[] = Array<undefined>(2 * size);
  let lowest = 0;
  const enqueue = (variable: number, degree: number): void => {
    degrees[variable] = Math.min(degree, size - 1) + (roles[variable] === HIDDEN ? 0 : size);
    (buckets[degrees[variable]] ??= []).push(variable);
    lowest = Math.min(lowest, degrees[variable]);
  };
  for (let variable = 1; variable < size; variable++) enqueue(variable, degrees[variable]);

  const bags: Bag[] = [];
  const seenAt = new Int32Array(size).fill(-1);
  while (lowest < buckets.length) {
    const pivot = buckets[lowest]?.pop();
    if (pivot === undefined) lowest++;
    if (pivot === undefined || degrees[pivot] !== lowest) continue;
    const now = bags.length;
    const [own, shared, neighbours]: number[][] = [[pivot], [], []];
    const bag: Bag = { own, shared, parent: -1 };
    const absorb = (clique: Clique): void => {
      if (clique.bag) clique.bag.parent = now;
      clique.members = NONE;
    };
    seenAt[pivot] = now;
    for (const clique of cliquesOf[pivot]) {
      if (clique.members === NONE) continue;
      for (const member of clique.members) {
        if (seenAt[member] !== now) neighbours.push(member);
        seenAt[member] = now;
      }
      absorb(clique);
    }
    for (const neighbour of neighbours) {
      propagator.steps += 4 * cliquesOf[neighbour].length;
      for (const clique of cliquesOf[neighbour]) {
        if (clique.seenAt !== now) clique.outside = clique.members.length;
        clique.seenAt = now;
        clique.outside--;
      }
    }
    const merged: Clique = { members: shared, bag, outside: 0, seenAt: -1 };
    for (const neighbour of neighbours) {
      const cliques = cliquesOf[neighbour];
      let [kept, outside] = [0, 0];
      for (const clique of cliques) {
        if (clique.members === NONE) continue;
        if (clique.outside === 0) absorb(clique);
        else [cliques[kept++], outside] = [clique, outside + clique.outside];
      }
      cliques.length = kept;
      cliques.push(merged);
      degrees[neighbour] = outside;
      (kept === 0 && (roles[pivot] !== HIDDEN || roles[neighbour] === HIDDEN) ? own : shared).push(neighbour);
    }
    for (const variable of own) degrees[variable] = -1;
    for (const variable of shared) enqueue(variable, degrees[variable] + shared.length - 1);
    bags.push(bag);
    propagator.report();
  }
  return bags;
}
