import fc from "fast-check";
import { loadCadical } from "../../../dist/cadical.cjs";
import { sumBits } from "../../../reasoner/search/bits.js";
import { Cdcl } from "../../../reasoner/search/cdcl/cdcl.js";
import { Shortcut } from "../../../reasoner/search/cdcl/shortcut.js";
import { EITHER, valueIn } from "../../../reasoner/search/circuit.js";
import { Cnf, toDimacs } from "../../../reasoner/search/cnf.js";
import { combine } from "../../../reasoner/search/combination.js";
import { minimalConflict } from "../../../reasoner/search/cores.js";
import { corrections } from "../../../reasoner/search/corrections.js";
import { Effort } from "../../../reasoner/search/effort.js";
import { MiniSat } from "../../../reasoner/search/minisat.js";
import { minimize } from "../../../reasoner/search/optimum.js";
import { Search } from "../../../reasoner/search/search.js";
import { random, range, solutionsOfClauses, TruthTables } from "../../support/circuits.js";
import { seeded } from "../../support/seeds.js";

const effort = (createSolver = () => new MiniSat()) => new Effort(createSolver);

function property(name, runs, check, mostAssignments = 400) {
  test(name, () =>
    fc.assert(
      fc.property(fc.noBias(fc.nat()), (seed) => check(new TruthTables(random(seed), seed % 4 > 0, mostAssignments))),
      seeded(runs),
    ),
  );
}

/** Quicker than `expect`, which these tests would call too often. */
function same(actual, expected) {
  if (actual !== expected) expect(actual).toEqual(expected);
}

function constrained(tables, most, createSolver) {
  const search = new Search(tables.circuit, effort(createSolver));
  const required = [];
  tables.some(most, () => required.push(tables.constraint(required)));
  for (const literal of required) search.require(literal);
  return { search, required };
}

function anyCalls(tables, createSolver, steps = 40) {
  const { search, required } = constrained(tables, 6, createSolver);
  // Copies of a literal make its solutions costly, which the search then shares among other literals.
  const { circuit } = tables;
  for (const literal of tables.some(2, () => tables.literal()))
    for (let i = 0; i < 32; i++) search.require(circuit.xor(literal, circuit.input()));
  const levels = [];
  const given = () => [...required, ...levels.flat()];
  const allows = (...literals) => tables.solutions([...given(), ...literals]).length > 0;
  const literals = () => tables.some(3, () => tables.literal());
  const checkSolution = () => {
    const at = tables.find((literal) => search.holds(literal));
    same(tables.solutions(given()).includes(at), true);
    for (const literal of [tables.gate(), ...literals()]) same(search.holds(literal), tables.holds(literal, at));
  };
  const options = () => {
    const asked = [...tables.variables.flat(), ...literals()];
    search.prepare(asked);
    for (const literal of asked) same(search.isPossible(literal), allows(literal));
  };
  const calls = [
    () => search.require(required[required.push(tables.constraint(required)) - 1]),
    () => search.push(levels[levels.push([tables.constraint(given())]) - 1]),
    () => search.push(levels[levels.push(literals()) - 1]),
    () => search.popTo((levels.length = tables.below(levels.length + 1))),
    () => search.popTo((levels.length = tables.below(levels.length + 1))),
    options,
    options,
    () => {
      same(search.solve(), allows());
      if (allows()) checkSolution();
    },
    () => {
      const literal = tables.literal();
      same(search.prefer(literal), allows(literal));
      if (allows(literal)) levels.push([literal]);
      if (allows()) checkSolution();
    },
    () => {
      const asked = [...literals(), tables.gate(), ...literals()];
      const core = search.core(asked);
      same(core === undefined, allows(...asked));
      if (core) same(allows(...core) || core.some((literal) => !asked.includes(literal)), false);
    },
  ];
  for (let i = 0; i < steps; i++) {
    const step = tables.pick(calls);
    if (tables.below(4) > 0) step();
    else search.effort.attempt(tables.below(30) / 256, step);
    same(search.depth, levels.length);
  }
}

property("any sequence of calls agrees with the truth tables, also when some are cut short", 40, (tables) =>
  anyCalls(tables),
);

property("the shortcut for large domains is right on small ones too", 20, (tables) => {
  const suits = jest.spyOn(Shortcut.prototype, "suits").mockReturnValue(true);
  anyCalls(tables);
  suits.mockRestore();
});

property("a combination of linear gates refutes only what has no solution", 30, (tables) => {
  const gates = range(5).map(() => {
    const addends = tables.addends(4).filter((addend) => addend.every(({ literal }) => literal > 1));
    return { kind: "linear", addends, bound: tables.sum(addends, tables.pick(tables.all)) - 1n };
  });
  const falsified = tables.some(2, () => tables.literal());
  const found = combine(tables.circuit, gates, (literal) => falsified.includes(literal), Infinity);
  if (found?.kind !== "refuted") return;
  const solutions = tables.solutions(found.literals.map((literal) => literal ^ 1));
  same(
    found.literals.every((literal) => falsified.includes(literal)),
    true,
  );
  same(
    solutions.some((at) => found.gates.every((i) => tables.sum(gates[i].addends, at) <= gates[i].bound)),
    false,
  );
});

describe("with every question handed to the SAT solver", () => {
  let createCadical;
  beforeAll(async () => (createCadical = await loadCadical()));
  afterEach(() => jest.restoreAllMocks());

  const SOLVERS = {
    MiniSat: [2, () => new MiniSat()],
    CaDiCaL: [10, () => createCadical()],
    "a solver with two methods": [10, () => withTwoMethods(createCadical())],
  };
  const withTwoMethods = (solver) => ({ addClause: (c) => solver.addClause(c), solve: (a) => solver.solve(a) });
  const { run } = Cdcl.prototype;

  for (const [name, [runs, createSolver]] of Object.entries(SOLVERS))
    property(name, runs, (tables) => {
      let givesUp = false;
      jest.spyOn(Cdcl.prototype, "run").mockImplementation(function (goal, hints, mostConflicts, steers) {
        // A solver that cannot be interrupted is not always asked, so the second turn is the search's own.
        givesUp = mostConflicts > 0 && !givesUp;
        return givesUp ? { kind: "unknown" } : run.call(this, goal, hints, mostConflicts, steers);
      });
      anyCalls(tables, createSolver, 25);
    });
});

property("simulation is exact on full inputs, and never wrong on partial ones", 30, (tables) => {
  const gates = range(10).map(() => tables.gate());
  const at = tables.pick(tables.all);
  for (const known of [tables.variables, tables.variables.filter(() => tables.below(3) > 0)]) {
    const values = new Uint8Array(tables.circuit.size).fill(EITHER, 1);
    const given = known.flat().filter((literal) => tables.holds(literal, at));
    for (const literal of known.flat()) values[literal >> 1] = Number(tables.holds(literal & ~1, at));
    tables.circuit.simulate(tables.circuit.cone(gates), values);
    for (const gate of gates) {
      const value = valueIn(values, gate);
      if (value === EITHER) expect(known).not.toBe(tables.variables);
      else expect(tables.solutions([...given, gate ^ value])).toEqual([]);
    }
  }
});

property(
  "equivalent clauses have as many solutions as the circuit",
  25,
  (tables) => {
    const { required } = constrained(tables, 3);
    const clauses = [];
    let variables = 0;
    const sink = { addVariable: () => variables++, addClause: (clause) => clauses.push(clause.map(toDimacs)) };
    const cnf = new Cnf(tables.circuit, sink, true);
    for (const literal of tables.variables.flat()) cnf.literal(literal);
    for (const literal of required) cnf.require(literal);
    const found = [...solutionsOfClauses(clauses, variables)].map((holds) =>
      tables.find((literal) => holds(toDimacs(cnf.known(literal)))),
    );
    expect(found.sort((a, b) => a - b)).toEqual(tables.solutions(required));
  },
  60,
);

property("the bits of a sum spell its value", 20, (tables) => {
  const addends = tables.addends(6);
  const { bits } = sumBits(tables.circuit, addends);
  const { search } = constrained(tables, 3);
  if (!search.solve()) return;
  const value = bits.reduce((sum, bit, i) => sum + (BigInt(search.holds(bit)) << BigInt(i)), 0n);
  expect(BigInt.asIntN(bits.length, value)).toBe(
    tables.sum(
      addends,
      tables.find((literal) => search.holds(literal)),
    ),
  );
});

property("a minimal conflict is one, in the members' order", 40, (tables) => {
  const goal = tables.some(2, () => tables.literal());
  const members = range(14).map(() => ({ literal: tables.constraint([]), size: tables.below(30) }));
  const allows = (some) => tables.solutions([...goal, ...some.map(({ literal }) => literal)]).length > 0;
  const conflict = minimalConflict(tables.circuit, effort(), goal, members);
  expect(conflict === undefined).toBe(allows(members));
  if (!conflict) return;
  expect(conflict).toEqual(members.filter((member) => conflict.includes(member)));
  expect(allows(conflict)).toBe(false);
  for (const member of conflict) expect(allows(conflict.filter((other) => other !== member))).toBe(true);
});

/** An `accept` that knows a constraint which the search does not, and excludes one assignment at a time. */
function refusing(tables, search, hidden) {
  return () => {
    const holds = (literal) => search.holds(literal);
    if (tables.holds(hidden, tables.find(holds))) return true;
    search.require(tables.and(tables.variables.flat().filter(holds)) ^ 1);
    return false;
  };
}

property("corrections are all the minimal ones, in order", 40, (tables) => {
  const { search, required } = constrained(tables, 3);
  const [assumed, hidden] = [tables.constraint(required), tables.below(2) ? 1 : tables.constraint(required)];
  const soft = tables.some(12, () => ({ literal: tables.literal(), tier: tables.below(3) }));
  const broken = (at) => range(soft.length).filter((i) => !tables.holds(soft[i].literal, at));
  const sets = [
    ...new Set(tables.solutions([...required, assumed, hidden]).map((at) => JSON.stringify(broken(at)))),
  ].map((text) => JSON.parse(text));
  const key = (set) =>
    String.fromCharCode(set.length, ...[2, 1].map((tier) => set.filter((i) => soft[i].tier === tier).length), ...set);
  const expected = sets
    .filter((set) => !sets.some((other) => other !== set && other.every((i) => set.includes(i))))
    .sort((a, b) => (key(a) < key(b) ? -1 : 1));
  search.push([assumed]);
  const found = [];
  for (const correction of corrections(search, soft, refusing(tables, search, hidden))) {
    found.push(correction);
    expect(broken(tables.find((literal) => search.holds(literal)))).toEqual(correction);
    search.push([tables.literal()]);
  }
  expect(found).toEqual(expected);
  expect(search.depth).toBe(1);
});

property("minimize finds the least sum, and its bounds are true", 40, (tables) => {
  const { search, required } = constrained(tables, 4);
  const [assumed, hidden] = [tables.constraint(required), tables.below(2) ? 1 : tables.constraint(required)];
  const addends = tables.addends(8);
  const solutions = tables.solutions([...required, assumed, hidden]);
  const values = solutions.map((at) => tables.sum(addends, at)).sort((a, b) => Number(a - b));
  const current = () => tables.find((literal) => search.holds(literal));
  search.push([assumed]);
  const least = minimize(search, addends, {
    accept: refusing(tables, search, hidden),
    onSolution: (value) => same(value, tables.sum(addends, current())),
    onBound: (lower) => same(lower <= values[0], true),
  });
  same(least, values[0]);
  same(search.depth, 1);
  if (least !== undefined) same([solutions.includes(current()), tables.sum(addends, current())], [true, least]);
});
