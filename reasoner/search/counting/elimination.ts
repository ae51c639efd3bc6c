/**
 * Removes hidden variables by resolution where that adds few clauses (bounded variable elimination). The solutions stay
 * the same on all other variables, and it shows which of those really depend on each other.
 */
import { not, type Literal } from "../circuit.js";
import type { Effort } from "../effort.js";
import { HIDDEN, type Clause, type Formula } from "./formula.js";
import { simplify } from "./simplify.js";

/** By round, how many clauses an elimination may add. */
const GROWTH = [0, 4, 16, 64];
const MOST_PAIRS = 2000;
const LONGEST_RESOLVENT = 64;
const MOST_STEPS = 2e7;
const STEPS_PER_WORK = 1000;

export function withoutHidden(original: Formula, effort: Effort): Formula {
  let formula = original;
  for (const growth of GROWTH) {
    const candidates = eliminable(formula);
    if (candidates.length === 0) break;
    const result = new Elimination(formula, effort).run(candidates, growth);
    if (result) formula = simplify(result, effort);
  }
  return formula;
}

/** The hidden variables that are in clauses and nowhere else. */
function eliminable({ roles, clauses, groups, wholes }: Formula): number[] {
  if (!roles.includes(HIDDEN)) return [];
  const variables = new Set<number>();
  for (const { literals } of clauses)
    for (const one of literals) if (roles[one >> 1] === HIDDEN) variables.add(one >> 1);
  for (const literal of groups.flat()) variables.delete(literal >> 1);
  for (const { gate, output } of wholes) {
    const operands = gate.kind === "table" ? gate.columns.flat() : gate.addends.flat().map(({ literal }) => literal);
    for (const literal of [output, ...operands]) variables.delete(literal >> 1);
  }
  return [...variables];
}

class Elimination {
  private readonly clauses = new Set<Clause>();
  /** By literal. */
  private readonly occurrences: Set<Clause>[];
  private readonly helpers: Uint8Array;
  private steps = 0;

  constructor(
    private readonly formula: Formula,
    private readonly effort: Effort,
  ) {
    this.helpers = formula.helpers.slice();
    this.occurrences = Array.from({ length: 2 * formula.roles.length }, () => new Set());
    for (const clause of formula.clauses) this.add(clause);
  }

  /** Nothing if no variable could go. */
  run(candidates: number[], growth: number): Formula | undefined {
    const { occurrences, helpers } = this;
    const pairs = (variable: number): number => occurrences[2 * variable].size * occurrences[2 * variable + 1].size;
    let left = candidates;
    for (let before = Infinity; left.length < before;) {
      before = left.length;
      left = left
        .sort((a, b) => pairs(a) - pairs(b))
        .filter((one) => this.steps > MOST_STEPS || pairs(one) > MOST_PAIRS || !this.eliminate(one, growth));
    }
    return left.length < candidates.length ? { ...this.formula, clauses: [...this.clauses], helpers } : undefined;
  }

  private eliminate(variable: number, growth: number): boolean {
    const [positive, negative] = [[...this.occurrences[2 * variable]], [...this.occurrences[2 * variable + 1]]];
    const resolvents: Set<Literal>[] = [];
    for (const a of positive)
      for (const b of negative) {
        const literals = new Set(a.literals.concat(b.literals).filter((literal) => literal >> 1 !== variable));
        this.spend(10 + 4 * literals.size);
        if (b.literals.some((literal) => literals.has(not(literal))) || this.isSubsumed(literals)) continue;
        if (resolvents.push(literals) > positive.length + negative.length + growth) return false;
        if (literals.size > LONGEST_RESOLVENT) return false;
      }
    for (const clause of [...positive, ...negative]) {
      this.clauses.delete(clause);
      for (const literal of clause.literals) this.occurrences[literal].delete(clause);
      // What remains of the definition may constrain its other operands.
      this.helpers[clause.owner] = 0;
    }
    for (const literals of resolvents.sort((a, b) => a.size - b.size))
      if (!this.isSubsumed(literals)) this.add({ literals: [...literals], owner: 0 });
    return true;
  }

  /** Whether a clause that will stay has only literals from among these. */
  private isSubsumed(literals: ReadonlySet<Literal>): boolean {
    const lists = [...literals].map((literal) => this.occurrences[literal]).sort((a, b) => a.size - b.size);
    // A clause of two or more is in some list other than the longest.
    for (const list of lists.slice(0, -1)) {
      this.spend(list.size);
      for (const { literals: others, owner } of list)
        if (!this.helpers[owner] && others.every((other) => literals.has(other))) return true;
    }
    return false;
  }

  private add(clause: Clause): void {
    this.clauses.add(clause);
    for (const literal of clause.literals) this.occurrences[literal].add(clause);
    this.spend(10 * clause.literals.length);
  }

  private spend(steps: number): void {
    const batch = 50 * STEPS_PER_WORK;
    if ((this.steps % batch) + steps >= batch) this.effort.spend(batch / STEPS_PER_WORK);
    this.steps += steps;
  }
}
