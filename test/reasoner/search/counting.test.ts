import fc from "fast-check";
import { Circuit, FALSE, TRUE, valueIn, weighted } from "../../../reasoner/search/circuit.js";
import { compile } from "../../../reasoner/search/counting/counter.js";
import { Effort } from "../../../reasoner/search/effort.js";
import { Random } from "../../../reasoner/search/sampling/random.js";
import { coveringSample } from "../../../reasoner/search/sampling/t-wise.js";
import { Search } from "../../../reasoner/search/search.js";
import { pigeons, random, range, TruthTables } from "../../support/circuits.js";
import { seeded } from "../../support/seeds.js";

const newEffort = () =>
  new Effort(() => {
    throw new Error("these problems need no SAT solver");
  });
const inputs = (circuit, count) => range(count).map(() => circuit.input());

/** Gates of every kind, groups under a guard, and clauses of two, of which some are required. */
function randomProblem(seed, mostAssignments) {
  const choices = random(seed);
  const { below, pick, some } = choices;
  const tables = new TruthTables(choices, below(3) > 0, mostAssignments);
  const values = tables.variables.flat();
  const value = () => pick(values) ^ Number(below(4) === 0);
  const required = [];
  const atMostOne = (members) =>
    tables.define(
      tables.circuit.atLeast(2, members) ^ 1,
      (at) => members.filter((member) => tables.holds(member, at)).length < 2,
    );
  const kinds = [
    () => void tables.gate(),
    () => void tables.gate(),
    () => required.push(tables.constraint(required)),
    () => required.push(tables.or([value(), tables.gate()])),
    () => some(4, () => required.push(tables.or([value() ^ 1, value() ^ below(2)]))),
    () => {
      const [guard, members] = [pick([TRUE, value(), tables.literal()]), some(8, value)];
      required.push(tables.or([guard ^ 1, atMostOne(members)]));
      if (below(2)) for (const member of members) required.push(tables.or([member ^ 1, guard]));
    },
  ];
  for (let left = below(16); left > 0; left--) {
    const { length } = required;
    pick(kinds)();
    if (below(20) > 0 && tables.solutions(required).length < 4) required.length = length;
  }
  return { tables, required, ...choices };
}

describe("counting", () => {
  test("counts, shares and draws agree with brute force", () => {
    const check = (seed) => {
      const { tables, required, below, pick, some } = randomProblem(seed, seed % 8 === 0 ? 3000 : 300);
      const projected = below(2) === 0;
      const shown = [
        ...tables.variables.filter(() => !projected || below(2)).flat(),
        ...some(below(2) * 4, () => tables.literal()),
      ];
      const compiled = compile(tables.circuit, newEffort(), { required, shown });
      for (let round = 0; round < 3; round++) {
        const assumptions = shown.length === 0 ? [] : some(2 * round, () => pick(shown) ^ below(2));
        const text = (holds) => shown.map((literal) => Number(holds(literal))).join("");
        const solutions = tables.solutions([...required, ...assumptions]);
        const expected = [...new Set(solutions.map((at) => text((literal) => tables.holds(literal, at))))];
        expect(`${compiled.count(assumptions)}: ${compiled.shares(assumptions)}`).toBe(
          `${expected.length}: ${shown.map((_, i) => expected.filter((one) => one[i] === "1").length)}`,
        );
        if (expected.length > 0) expect(expected).toContain(text(compiled.sampler(assumptions)(new Random(seed))));
      }
    };
    fc.assert(fc.property(fc.noBias(fc.nat()), check), seeded(120));
  });

  test("draws are uniform, under an assumption and with hidden inputs", () => {
    const circuit = new Circuit();
    const [size, [a, b, c, free], hidden] = [circuit.domain(3), inputs(circuit, 4), inputs(circuit, 3)];
    const required = [circuit.or(size[0] ^ 1, a), circuit.any([a ^ 1, b, c]), circuit.any([size[1], ...hidden])];
    const shown = [...size, a, b, c, free];
    const compiled = compile(circuit, newEffort(), { required, shown });
    const [draw, numbers, seen] = [compiled.sampler([size[2] ^ 1]), new Random(1), new Map()];
    for (let i = 0; i < 10_000; i++) {
      const key = shown.map(draw(numbers)).join();
      seen.set(key, (seen.get(key) ?? 0) + 1);
    }
    expect(seen.size).toBe(20);
    // With 19 degrees of freedom, chi-square exceeds 43.8 once in a thousand times.
    expect([...seen.values()].reduce((sum, times) => sum + (times - 500) ** 2 / 500, 0)).toBeLessThan(43.8);
  });

  test("large random numbers are spread evenly below their bound", () => {
    const [numbers, thirds] = [new Random(2), [0, 0, 0]];
    for (let i = 0; i < 3000; i++) thirds[Number(numbers.belowBig(3n << 70n) >> 70n)]++;
    expect(thirds.map((times) => Math.round(times / 200))).toEqual([5, 5, 5]);
  });

  test("constants and literals that nothing constrains", () => {
    const circuit = new Circuit();
    const [a, b] = inputs(circuit, 2);
    const compiled = compile(circuit, newEffort(), { required: [], shown: [a, a ^ 1, TRUE, FALSE] });
    expect(compiled.shares([])).toEqual([1n, 1n, 2n, 0n]);
    expect(() => compiled.count([b])).toThrow("not shown");
    expect(compile(circuit, newEffort(), { required: [FALSE], shown: [a] }).count([])).toBe(0n);
  });

  test("tables that leave the same values open but in other rows are told apart", () => {
    const circuit = new Circuit();
    const [x, y, z] = range(3).map(() => circuit.domain(3));
    const sums = range(9).flatMap((row) => [row % 3, Math.floor(row / 3), (row + Math.floor(row / 3)) % 3]);
    const differ = [0, 1, 0, 2, 1, 0, 1, 2, 2, 0, 2, 1];
    for (const [a, b, c] of [
      [x, y, z],
      [y, z, x],
      [z, x, y],
    ]) {
      const required = [
        circuit.table([a, b, c], Int32Array.from(sums)),
        circuit.table([b, c], Int32Array.from(differ)),
      ];
      expect(
        compile(circuit, newEffort(), { required, shown: [...a, ...b, ...c] })
          .shares([])
          .slice(0, 3),
      ).toEqual([0n, 3n, 3n]);
    }
  });

  test("binary numbers are counted digit by digit", () => {
    const circuit = new Circuit();
    const [x, y] = [inputs(circuit, 40), inputs(circuit, 40)];
    const times = (sign, bits) => bits.map((bit, i) => weighted(bit, sign << BigInt(i)));
    const limit = 10n ** 12n;
    const required = [circuit.atMost(times(1n, y), limit), circuit.atMost([...times(1n, x), ...times(-1n, y)], -1n)];
    const effort = newEffort();
    const compiled = effort.attempt(1000, () => compile(circuit, effort, { required, shown: [...x, ...y] }));
    expect(compiled.count([])).toBe((limit * (limit + 1n)) / 2n);
  });

  test("a long chain and a deep circuit take little work and no stack", () => {
    const circuit = new Circuit();
    const chain = inputs(circuit, 600);
    let all = TRUE;
    for (let i = 1; i < chain.length; i++) all = circuit.and(all, circuit.or(chain[i - 1], chain[i] ^ 1));
    for (let i = 0; i < 10_000; i++) all = circuit.and(all, circuit.or(chain[0], chain[1] ^ 1));
    const effort = newEffort();
    expect(effort.attempt(10_000, () => compile(circuit, effort, { required: [all], shown: chain })).count([])).toBe(
      601n,
    );
  });

  test("a hard problem ends at its memory limit or its time limit, and reports progress", () => {
    const circuit = new Circuit();
    const required = [pigeons(circuit, 30, 30)];
    const problem = { required, shown: [...circuit.domains.keys()].map((node) => 2 * node) };
    const fractions = [];
    const options = { memory: 300_000, onProgress: (fraction) => fractions.push(fraction) };
    expect(compile(circuit, newEffort(), problem, options)).toBeUndefined();
    expect(fractions.length).toBeGreaterThan(0);
    expect([0, ...fractions, 1]).toEqual([0, ...fractions, 1].sort((a, b) => a - b));
    const effort = newEffort();
    expect(() => effort.within({ timeLimit: 20 }, () => compile(circuit, effort, problem))).toThrow("ran out of time");
  });
});

describe("t-wise samples", () => {
  /** Each way to take one value from each of t of the variables. */
  const combinations = (variables, t) =>
    t === 0
      ? [[]]
      : variables.flatMap((values, i) =>
          combinations(variables.slice(i + 1), t - 1).flatMap((rest) => values.map((value) => [value, ...rest])),
        );

  function searchOf(circuit, required) {
    const search = new Search(circuit, newEffort());
    for (const literal of required) search.require(literal);
    return search;
  }

  function freeOptions(count) {
    const circuit = new Circuit();
    return { search: searchOf(circuit, []), variables: range(count).map(() => circuit.domain(2)) };
  }

  test("rows are solutions, and cover what brute force finds possible", () => {
    const check = (seed) => {
      const { tables, required, below, some } = randomProblem(seed, seed % 8 === 0 ? 3000 : 300);
      const t = 1 + below(3);
      const variables = [
        ...tables.variables.filter(() => below(6) > 0).map((values) => values.filter(() => below(10) > 0)),
        ...some(2, () => tables.cases()),
      ];
      const assumed = some(below(2), () => tables.literal());
      // These are known only to `accept`, which requires one when it finds it broken.
      const secret = below(3) === 0 ? required.splice(below(required.length + 1)) : undefined;
      const search = searchOf(tables.circuit, required);
      search.push(assumed);
      const accept = () => {
        const broken = secret.find((literal) => !search.holds(literal));
        if (broken !== undefined) search.require(broken);
        return broken === undefined;
      };
      let moves = 0;
      let largest = 0;
      const { rows, complete } = coveringSample(search, variables, t, {
        seed,
        required: below(5) > 0 ? [...required, ...assumed] : undefined,
        accept: secret && accept,
        onProgress: (size) => (largest = Math.max(largest, size)),
        stop: () => ++moves > 5000 + 20 * largest,
      });
      const solutions = tables.solutions([...required, ...assumed, ...(secret ?? [])]);
      const found = rows.map((row) => tables.find((literal) => valueIn(row, literal) === 1));
      const isIn = (assignments, values) => assignments.some((at) => values.every((value) => tables.holds(value, at)));
      expect({
        complete,
        depth: search.depth,
        empty: rows.length === 0,
        invalid: found.filter((at) => !solutions.includes(at)),
        missed: combinations(variables, Math.min(t, variables.length)).filter(
          (values) => !isIn(found, values) && isIn(solutions, values),
        ),
      }).toEqual({ complete: true, depth: 1, empty: solutions.length === 0, invalid: [], missed: [] });
    };
    fc.assert(fc.property(fc.noBias(fc.nat()), check), seeded(20));
  });

  test("shrinking reaches the known minimum for free options, and a seed repeats it", () => {
    const [first, second] = range(2).map(() => {
      const { search, variables } = freeOptions(10);
      return coveringSample(search, variables, 2, { seed: 7, required: [] });
    });
    expect(first.rows).toHaveLength(6);
    expect(second).toEqual(first);
  });

  test("a stop or the deadline gives what there is, and a signal cancels", () => {
    const { search, variables } = freeOptions(40);
    const sample = (onProgress, stop) =>
      coveringSample(search, variables, 2, { seed: 1, required: [], onProgress, stop });
    const sizes = [];
    const note = (size) => sizes.push(size);
    expect(sample(note, () => sizes.length === 2)).toMatchObject({ complete: false, rows: { length: 2 } });
    const shrunk = sample(note, () => sizes.length > 4 && sizes.at(-1) < sizes.at(-2));
    expect(shrunk).toMatchObject({ complete: true, rows: { length: Math.max(...sizes) - 1 } });

    const clock = jest.spyOn(Date, "now").mockReturnValue(0);
    const late = search.effort.within({ timeLimit: 1000 }, () => sample(() => clock.mockReturnValue(2000)));
    clock.mockRestore();
    expect(late.complete).toBe(false);

    const signal = { aborted: false };
    expect(() => search.effort.within({ signal }, () => sample(() => (signal.aborted = true)))).toThrow("cancelled");
  });
});
