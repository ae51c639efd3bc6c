/**
 * The clauses of two literals, seen as a graph of implications. Generated models have them by the hundred thousand, and
 * most can go: those that exclude each other pairwise become a group, and those that follow from a chain are left out.
 * Definitions of helpers take no part, since they may be dropped later.
 */
import { not, type Literal } from "../circuit.js";
import type { Effort } from "../effort.js";
import type { Formula } from "./formula.js";
import { Lists } from "./lists.js";

const SMALLEST_GROUP = 4;
const MOST_STEPS = 5e7;
const STEPS_PER_WORK = 2000;

export function thinned(formula: Formula, effort: Effort): Formula {
  const graph = new Implications(formula, effort);
  const groups = formula.groups.concat(graph.extractGroups());
  graph.removeShortcuts();
  return { ...formula, groups, clauses: formula.clauses.filter((_, clause) => !graph.removed[clause]) };
}

class Implications {
  /** By clause. */
  readonly removed: Uint8Array;
  /** By literal, the literals that it implies, and in the same places the clauses that say so. */
  private readonly targets: Lists;
  private readonly reasons: Int32Array;
  private readonly literals: number;
  private steps = 0;

  constructor(
    { clauses, roles }: Formula,
    private readonly effort: Effort,
  ) {
    this.removed = new Uint8Array(clauses.length);
    this.literals = 2 * roles.length;
    const listing = (item: (target: Literal, clause: number) => number): Lists =>
      new Lists(this.literals, (add) =>
        clauses.forEach(({ literals, owner }, clause) => {
          if (literals.length !== 2 || owner > 0) return;
          add(not(literals[0]), item(literals[1], clause));
          add(not(literals[1]), item(literals[0], clause));
        }),
      );
    this.targets = listing((target) => target);
    this.reasons = listing((_, clause) => clause).items;
  }

  /** Finds cliques of literals that exclude each other, greedily, and removes their clauses. */
  extractGroups(): Literal[][] {
    const { removed, reasons } = this;
    const { starts, items } = this.targets;
    const groups: Literal[][] = [];
    // By literal: how many members of the growing clique exclude it, and the last member that did.
    const excludedBy = new Int32Array(this.literals);
    const lastBy = new Int32Array(this.literals);
    const isMember = new Uint8Array(this.literals);
    this.steps = 0;
    for (let seed = 2; seed < this.literals && this.steps < MOST_STEPS; seed++) {
      const candidates: Literal[] = [];
      this.spend(20 + 4 * (starts[seed + 1] - starts[seed]));
      for (let i = starts[seed]; i < starts[seed + 1]; i++) if (!removed[reasons[i]]) candidates.push(not(items[i]));
      if (candidates.length < SMALLEST_GROUP - 1) continue;
      const members = [seed];
      for (const candidate of candidates) [excludedBy[candidate], lastBy[candidate]] = [1, seed];
      // Models declare the members of a group side by side.
      for (const candidate of candidates.sort((a, b) => Math.abs(a - seed) - Math.abs(b - seed))) {
        if (excludedBy[candidate] !== members.length || isMember[candidate]) continue;
        members.push(candidate);
        isMember[candidate] = 1;
        for (let i = starts[candidate]; i < starts[candidate + 1]; i++) {
          const other = not(items[i]);
          if (lastBy[other] !== candidate) excludedBy[other]++;
          lastBy[other] = candidate;
        }
        this.spend(starts[candidate + 1] - starts[candidate]);
      }
      isMember[seed] = 1;
      if (members.length >= SMALLEST_GROUP) {
        groups.push(members);
        for (const member of members)
          for (let i = starts[member]; i < starts[member + 1]; i++)
            if (isMember[not(items[i])]) removed[reasons[i]] = 1;
      }
      for (const member of members) isMember[member] = 0;
    }
    return groups;
  }

  /** Removes each implication whose target an earlier one of the same literal reaches, trying the far-reaching first. */
  removeShortcuts(): void {
    const { removed, reasons } = this;
    const { starts, items } = this.targets;
    const reachedFrom = new Int32Array(this.literals);
    const breadth = (edge: number): number => starts[items[edge] + 1] - starts[items[edge]];
    this.steps = 0;
    for (let source = 2; source < this.literals && this.steps < MOST_STEPS; source++) {
      const edges: number[] = [];
      this.spend(20 + 4 * (starts[source + 1] - starts[source]));
      for (let i = starts[source]; i < starts[source + 1]; i++) if (!removed[reasons[i]]) edges.push(i);
      if (edges.length < 2) continue;
      // A chain through the source or its opposite might use the very clause that it is to replace.
      reachedFrom[source] = reachedFrom[not(source)] = source;
      for (const edge of edges.sort((a, b) => breadth(b) - breadth(a))) {
        if (reachedFrom[items[edge]] === source) {
          removed[reasons[edge]] = 1;
          continue;
        }
        reachedFrom[items[edge]] = source;
        const pending = [items[edge]];
        for (let literal = pending.pop(); literal !== undefined; literal = pending.pop()) {
          for (let i = starts[literal]; i < starts[literal + 1]; i++) {
            if (reachedFrom[items[i]] === source || removed[reasons[i]]) continue;
            reachedFrom[items[i]] = source;
            pending.push(items[i]);
          }
          this.spend(1 + starts[literal + 1] - starts[literal]);
        }
      }
    }
  }

  private spend(steps: number): void {
    const batch = 50 * STEPS_PER_WORK;
    if ((this.steps % batch) + steps >= batch) this.effort.spend(batch / STEPS_PER_WORK);
    this.steps += steps;
  }
}
