/** Random circuits beside their truth tables, which are computed without any of the search's code. */
import { Circuit, FALSE, TRUE } from "../../reasoner/search/circuit.js";

export const range = (length) => Array.from({ length }, (_, i) => i);

/** Choices that follow from one number, since these tests take thousands of them. */
export function random(seed) {
  let state = seed;
  const below = (bound) => ((state = (Math.imul(state, 1103515245) + 12345) >>> 0) >>> 8) % bound;
  return {
    below,
    pick: (items) => items[below(items.length)],
    some: (most, make) => Array.from({ length: below(most + 1) }, make),
  };
}

export class TruthTables {
  circuit = new Circuit();
  /** Each assignment gives the position of the value of each variable. */
  assignments = [[]];
  variables = [];
  literals = [];
  truth = new Map();

  constructor(choices, withWholeGates, mostAssignments = 400) {
    Object.assign(this, choices, { withWholeGates });
    while (this.assignments.length * 5 <= mostAssignments) {
      const size = this.pick([1, 2, 2, 2, 3, 4, 5]);
      this.variables.push(this.circuit.domain(size));
      this.assignments = this.assignments.flatMap((values) => range(size).map((value) => [...values, value]));
    }
    this.all = range(this.assignments.length);
    this.define(FALSE, () => false);
    this.variables.forEach((domain, i) =>
      domain.forEach((literal, value) => this.define(literal, (at) => this.assignments[at][i] === value)),
    );
  }

  holds(literal, at) {
    return this.truth.get(literal)[at];
  }

  solutions(literals) {
    return this.all.filter((at) => literals.every((literal) => this.holds(literal, at)));
  }

  /** The assignment that a function of literals describes, or -1. */
  find(holds) {
    const values = this.variables.map((domain) => range(domain.length).filter((value) => holds(domain[value])));
    if (values.some(({ length }) => length !== 1)) return -1;
    return values.reduce((at, [value], i) => at * this.variables[i].length + value, 0);
  }

  define(literal, meaning) {
    const truth = this.all.map(meaning);
    if (this.truth.get(literal)?.some((value, at) => value !== truth[at])) throw new Error("a gate was folded wrongly");
    this.truth.set(literal, truth).set(
      literal ^ 1,
      truth.map((value) => !value),
    );
    this.literals.push(literal);
    return literal;
  }

  literal() {
    return this.pick(this.literals) ^ this.below(2);
  }

  or(literals) {
    return this.define(this.circuit.any(literals), (at) => literals.some((literal) => this.holds(literal, at)));
  }

  and(literals) {
    return this.or(literals.map((literal) => literal ^ 1)) ^ 1;
  }

  /** Literals of which exactly one holds. */
  cases() {
    const [a, b] = [this.literal(), this.literal()];
    const kind = this.below(5);
    if (kind === 0) return [a, this.and([a ^ 1, b]), this.and([a ^ 1, b ^ 1])];
    return kind === 1 ? [a, a ^ 1] : this.pick(this.variables);
  }

  addends(most) {
    const scale = this.pick([1n, 1n, 1n, 1n, 7n, 10n ** 14n, 10n ** 20n]);
    const spread = this.pick([2, 6, 40]);
    const weight = () => BigInt(this.below(spread) - (spread >> 2)) * scale + BigInt(this.below(2));
    return this.some(most, () => this.cases().map((literal) => ({ literal, weight: weight() })));
  }

  sum(addends, at) {
    return addends.flat().reduce((sum, { literal, weight }) => (this.holds(literal, at) ? sum + weight : sum), 0n);
  }

  gate() {
    const { circuit } = this;
    const kind = this.below(this.withWholeGates ? 8 : 4);
    const [a, b, c] = range(3).map(() => this.literal());
    if (kind === 0) return this.define(circuit.xor(a, b), (at) => this.holds(a, at) !== this.holds(b, at));
    if (kind < 4) return kind === 1 ? this.or([a, b]) : this.or([a, b, c, ...this.some(1, () => this.literal())]);
    if (kind < 6) {
      const addends = this.addends(7);
      const bound = this.sum(addends, this.pick(this.all)) - BigInt(this.below(2));
      return this.define(circuit.atMost(addends, bound), (at) => this.sum(addends, at) <= bound);
    }
    const columns = range(1 + this.below(4)).map(() => this.cases().filter((_, i) => i === 0 || this.below(8) > 0));
    const wildcards = this.below(2);
    const rows = this.some(25, () =>
      columns.map(({ length }) => (wildcards && !this.below(6) ? -1 : this.below(length))),
    );
    return this.define(circuit.table(columns, Int32Array.from(rows.flat())), (at) =>
      rows.some((row) => row.every((cell, i) => this.holds(columns[i][cell] ?? TRUE, at))),
    );
  }

  /** A gate that leaves most of the solutions of the literals, so that many of them still have one. */
  constraint(literals) {
    const gate = this.gate();
    return 2 * this.solutions([...literals, gate]).length >= this.solutions(literals).length ? gate : gate ^ 1;
  }
}

/** Each pigeon has a hole of its own. */
export function pigeons(circuit, birds, holes) {
  const domains = range(birds).map(() => circuit.domain(holes));
  const apart = (a, b) => circuit.all(a.map((literal, hole) => circuit.and(literal, b[hole]) ^ 1));
  return circuit.all(domains.flatMap((a, i) => domains.slice(0, i).map((b) => apart(a, b))));
}

/** Every solution of DIMACS clauses, by plain backtracking. */
export function* solutionsOfClauses(clauses, variables, values = new Map()) {
  const valueOf = (literal) => values.get(literal);
  const set = (literal) => values.set(literal, true).set(-literal, false);
  for (let size = -1; size < values.size;) {
    size = values.size;
    for (const clause of clauses) {
      if (clause.some(valueOf)) continue;
      const open = clause.filter((literal) => !values.has(literal));
      if (open.length === 0) return;
      if (open.every((literal) => literal === open[0])) set(open[0]);
    }
  }
  const next = range(variables).find((i) => !values.has(i + 1)) + 1;
  if (!next) yield valueOf;
  else
    for (const literal of [next, -next])
      yield* solutionsOfClauses(clauses, variables, new Map(values).set(literal, true).set(-literal, false));
}
