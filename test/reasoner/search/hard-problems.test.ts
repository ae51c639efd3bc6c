import fc from "fast-check";
import { readdirSync, readFileSync } from "node:fs";
import { loadCadical } from "../../../dist/cadical.cjs";
import { Circuit, not, weighted } from "../../../reasoner/search/circuit.js";
import { Cnf } from "../../../reasoner/search/cnf.js";
import { corrections } from "../../../reasoner/search/corrections.js";
import { Effort, SearchError } from "../../../reasoner/search/effort.js";
import { MiniSat } from "../../../reasoner/search/minisat.js";
import { minimize } from "../../../reasoner/search/optimum.js";
import { Search } from "../../../reasoner/search/search.js";
import { pigeons, random, range } from "../../support/circuits.js";
import { seeded } from "../../support/seeds.js";

const noSolver = () => ({ addClause() {}, solve: () => expect("the SAT solver").toBe("not asked") });
const searchOn = (circuit, createSolver = noSolver) => new Search(circuit, new Effort(createSolver));

/** A search in which `crowded` needs more pigeons than holes. */
function aviary(birds, createSolver) {
  const circuit = new Circuit();
  const crowded = circuit.input();
  const search = searchOn(circuit, createSolver);
  search.require(circuit.or(not(crowded), pigeons(circuit, birds, birds - 1)));
  return { search, crowded, effort: search.effort };
}

/** Sums, tables and clauses over few variables each, with a plain test of each beside its gate. */
function randomProblem({ below, pick }, size) {
  const circuit = new Circuit();
  const domains = range(size).map(() => circuit.domain(2 + below(4)));
  const scopeOf = (length) => [...new Set(range(length).map(() => below(size)))];
  const linear = () => {
    const scope = scopeOf(6);
    const weights = scope.map((i) => domains[i].map(() => below(20) - 10));
    const addends = scope.map((i, k) => domains[i].map((literal, v) => ({ literal, weight: BigInt(weights[k][v]) })));
    const holds = (values) => scope.reduce((sum, i, k) => sum + weights[k][values[i]], 0) <= 0;
    return { scope, holds, gate: circuit.atMost(addends, 0n) };
  };
  const table = () => {
    const scope = scopeOf(4);
    const rows = range(40).map(() => scope.map((i) => (below(20) ? below(domains[i].length) : -1)));
    const holds = (values) => rows.some((row) => row.every((cell, k) => cell < 0 || cell === values[scope[k]]));
    return {
      scope,
      holds,
      gate: circuit.table(
        scope.map((i) => domains[i]),
        Int32Array.from(rows.flat()),
      ),
    };
  };
  const either = () => {
    const [a, b] = [pick([linear, table])(), pick([linear, table])()];
    const holds = (values) => a.holds(values) || !b.holds(values);
    return { scope: [...a.scope, ...b.scope], holds, gate: circuit.or(a.gate, not(b.gate)) };
  };
  return { circuit, domains, rules: range(size + 4).map(() => pick([linear, table, either])()) };
}

function allSolutions({ domains, rules }) {
  const due = domains.map((_, i) => rules.filter(({ scope }) => Math.max(...scope) === i));
  return domains.reduce(
    (partial, domain, i) =>
      partial
        .flatMap((values) => domain.map((_, value) => [...values, value]))
        .filter((values) => due[i].every(({ holds }) => holds(values))),
    [[]],
  );
}

test("what is learned from sums and tables loses no solution", () => {
  const check = (seed) => {
    const problem = randomProblem(random(seed), 9);
    const { circuit, domains, rules } = problem;
    const expected = allSolutions(problem);
    const search = searchOn(circuit);
    search.push(rules.map(({ gate }) => gate));
    expect(domains.map((domain) => domain.map((literal) => search.isPossible(literal)))).toEqual(
      domains.map((domain, i) => domain.map((_, value) => expected.some((values) => values[i] === value))),
    );
    const found = [];
    while (search.effort.attempt(1e9, () => search.solve())) {
      const values = domains.map((domain) => domain.findIndex((literal) => search.holds(literal)));
      found.push(values.join(""));
      search.require(not(circuit.all(values.map((value, i) => domains[i][value]))));
    }
    expect(found.sort()).toEqual(expected.map((values) => values.join("")));
  };
  fc.assert(fc.property(fc.noBias(fc.nat()), check), seeded(8));
});

test("nine queens have their 352 solutions, through restarts and the dropping of learned clauses", () => {
  const circuit = new Circuit();
  const rows = range(9).map(() => circuit.domain(9));
  const search = searchOn(circuit);
  for (const slope of [-1, 0, 1])
    for (let line = -9; line < 18; line++) {
      const queens = rows.flatMap((row, i) => row[line + slope * i] ?? []);
      search.require(
        circuit.atMost(
          queens.map((queen) => weighted(queen, 1n)),
          1n,
        ),
      );
    }
  let count = 0;
  for (; search.solve(); count++) search.require(not(circuit.all(rows.flat().filter((queen) => search.holds(queen)))));
  expect(count).toBe(352);
  expect(search.effort.work).toBeGreaterThan(3000);
});

test("a solver that cannot be interrupted is asked only while nothing bounds the effort", () => {
  const solve = jest.spyOn(MiniSat.prototype, "solve");
  const bounded = aviary(7, () => new MiniSat());
  expect(bounded.effort.attempt(1e6, () => bounded.search.isPossible(bounded.crowded))).toBe(false);
  expect(solve).not.toHaveBeenCalled();
  const { search, crowded } = aviary(7, () => new MiniSat());
  expect(search.isPossible(crowded)).toBe(false);
  expect(solve).toHaveBeenCalledTimes(1);
  solve.mockRestore();
});

test("a full heap leaves the question to the search, and a solver's other errors pass", () => {
  const failing = (error) => () => ({
    addClause() {},
    solve() {
      throw error;
    },
  });
  const full = aviary(7, failing(new SearchError("solver-memory", "full")));
  expect(full.search.allows([full.crowded])).toBe(false);
  const broken = aviary(7, failing(new Error("broken")));
  expect(() => broken.search.allows([broken.crowded])).toThrow("broken");
  expect(broken.search.solve()).toBe(true);
  const lying = aviary(7, () => ({ addClause() {}, solve: () => () => true }));
  expect(() => lying.search.allows([lying.crowded])).toThrow("does not satisfy");
});

test("an allowance and a signal end a hopeless search, with either solver", async () => {
  for (const createSolver of [noSolver, await loadCadical({ wasm: readFileSync("dist/cadical.wasm") })]) {
    const [first, second] = range(2).map(() => {
      const { search, crowded, effort } = aviary(14, createSolver);
      expect(effort.attempt(1600, () => search.allows([crowded]))).toBeUndefined();
      expect(search.solve()).toBe(true);
      return effort.work;
    });
    expect(second).toBe(first);
    const { search, crowded, effort } = aviary(14, createSolver);
    let looks = 0;
    const signal = {
      get aborted() {
        return effort.work > 1000 && ++looks > 2000;
      },
    };
    expect(() => effort.within({ signal }, () => search.allows([crowded]))).toThrow("cancelled");
  }
});

test("CaDiCaL's solvers stay right when they outnumber the native ones", async () => {
  const createSolver = await loadCadical();
  const solvers = range(10).map(() => createSolver());
  solvers.forEach((solver, i) => solver.addClause([-20, i + 1]));
  for (let round = 0; round < 2; round++)
    solvers.forEach((solver, i) => {
      expect(solver.solve([20])(i + 1)).toBe(true);
      expect(solver.solve([15, 20, -i - 1])).toBeUndefined();
      expect(solver.core()).toEqual([20, -i - 1]);
    });
  await expect(loadCadical({ wasm: new URL("file:///no/such/cadical.wasm") })).rejects.toThrow("cadical.wasm");
});

test("MiniSat keeps its asm.js in every bundle", () => {
  const bundles = readdirSync("dist", { recursive: true })
    .filter((file) => /\.c?js$/.test(file))
    .map((file) => readFileSync(`dist/${file}`, "utf8"))
    .filter((text) => text.includes("asmGlobalArg"));
  // One each for ES modules, CommonJS and the page.
  expect(bundles.map((text) => text.includes('"use asm";'))).toEqual([true, true, true]);
});

test("independent conflicts among thousands of soft literals take work in proportion", () => {
  const circuit = new Circuit();
  const soft = range(3000).map(() => ({ literal: circuit.input(), tier: 0 }));
  const search = searchOn(circuit);
  const clashing = range(300).map((i) => 10 * i);
  for (const i of clashing) search.require(not(circuit.and(soft[i].literal, soft[i + 1].literal)));
  expect(search.effort.attempt(1000, () => corrections(search, soft).next().value)).toEqual(clashing);
});

test("where one budget forces many changes, the first correction gives up the fewest", () => {
  const circuit = new Circuit();
  const items = range(36).map((i) => ({ literal: circuit.input(), tier: 0, price: 100 + 10 * i }));
  const search = searchOn(circuit);
  const total = items.map(({ literal, price }) => weighted(literal, BigInt(price)));
  search.require(circuit.atMost(total, BigInt(items.slice(0, 22).reduce((sum, { price }) => sum + price, 0))));
  expect(search.effort.attempt(50_000, () => corrections(search, items).next().value)).toEqual(range(36).slice(22));
});

test("the least number of 54 bits above a bound is found exactly", () => {
  const circuit = new Circuit();
  const number = range(54).map((i) => weighted(circuit.input(), 1n << BigInt(i)));
  const search = searchOn(circuit);
  search.require(not(circuit.atMost(number, 2n ** 53n + 12345n)));
  expect(search.effort.attempt(1000, () => minimize(search, number))).toBe(2n ** 53n + 12346n);
});

test.each([24, 54])("x < y < z < x is refuted for numbers of %i bits, and the core names just these", (width) => {
  const circuit = new Circuit();
  const [x, y, z, other] = range(4).map(() => range(width).map(() => circuit.input()));
  const times = (bits, factor) => bits.map((bit, i) => weighted(bit, factor << BigInt(i)));
  const less = (a, b) => circuit.atMost([...times(a, 1n), ...times(b, -1n)], -1n);
  const ring = [less(x, y), less(y, z), less(z, x)];
  const search = searchOn(circuit);
  expect(search.effort.attempt(2000, () => search.core([less(x, other), ...ring]))).toEqual(ring);
});

test("thirty loads that exceed the room on eight hosts are refuted by adding up", () => {
  const circuit = new Circuit();
  const loads = range(30).map((i) => ({ size: BigInt(3 + (i % 7)), hosts: circuit.domain(8) }));
  const room = (loads.reduce((sum, { size }) => sum + size, 0n) - 1n) / 8n;
  const fits = (host, most) =>
    circuit.atMost(
      loads.map(({ size, hosts }) => weighted(hosts[host], size)),
      most,
    );
  const search = searchOn(circuit);
  const allows = (most) => search.effort.attempt(5000, () => search.allows(range(8).map((host) => fits(host, most))));
  expect([allows(room), allows(room + 1n)]).toEqual([false, true]);
});

test("the options of a long price list under a budget take work in proportion", () => {
  const circuit = new Circuit();
  const [article, price, extra] = [circuit.domain(2000), circuit.domain(2000), circuit.input()];
  const priceOf = (i) => (i * 7) % 2000;
  const search = searchOn(circuit);
  search.require(circuit.table([article, price], Int32Array.from(range(2000).flatMap((i) => [i, priceOf(i)]))));
  const cost = price.map((literal, i) => ({ literal, weight: BigInt(i) }));
  search.require(circuit.atMost([cost, weighted(not(extra), 900n)], 1499n));
  const options = search.effort.attempt(500, () => article.map((literal) => search.isPossible(literal)));
  expect(options).toEqual(range(2000).map((i) => priceOf(i) < 1500));
});

test("a circuit of any depth is searched and written as clauses", () => {
  const circuit = new Circuit();
  const top = range(20_000).reduce(
    (below, i) => circuit[i % 2 ? "and" : "or"](below, circuit.input()),
    circuit.input(),
  );
  const search = searchOn(circuit);
  expect(search.prefer(top) && search.holds(top)).toBe(true);
  let variables = 0;
  new Cnf(circuit, { addVariable: () => variables++, addClause() {} }, true).require(top);
  expect(variables).toBeGreaterThan(20_000);
});

test("solutions stay near the start, and do not depend on what else the circuit holds", () => {
  const solutionWith = (clutter) => {
    const circuit = new Circuit();
    const [a, b, c] = range(3).map(() => (range(clutter).forEach(() => circuit.input()), circuit.domain(4)));
    const start = new Uint8Array(circuit.size);
    start[b[2] >> 1] = 1;
    const search = new Search(circuit, new Effort(noSolver), start);
    search.require(circuit.all([not(a[0]), circuit.or(c[3], b[2])]));
    search.solve();
    return [a, b, c].map((domain) => domain.findIndex((literal) => search.holds(literal)));
  };
  expect([0, 5].map(solutionWith)).toEqual([
    [1, 2, 0],
    [1, 2, 0],
  ]);
});
