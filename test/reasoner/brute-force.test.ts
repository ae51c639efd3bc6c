/** Random arithmetic and iterators, and whether reasons, repairs and completions are minimal, by trying every product. */
import fc from "fast-check";
import { configure, engine, load, texts } from "../support/models.js";
import { chooser, explaining, seeded } from "../support/seeds.js";

const DOMAINS = {
  p: [false, true],
  q: [false, true],
  hue: ["red", "green", "blue"],
  m: [-2, -1, 0, 1, 2],
  "unit.n": [0, 1, 2, 3],
  "unit.on": [false, true],
};
const PATHS = Object.keys(DOMAINS);
const PRODUCTS = PATHS.reduce(
  (products, path) => products.flatMap((product) => DOMAINS[path].map((value) => ({ ...product, [path]: value }))),
  [{}],
);

function expressions({ below, pick }) {
  const number = (depth) =>
    depth === 0
      ? pick(["m", "unit.n", "link.n", String(below(4)), "hue.ordinal()"])
      : pick([
          () => number(0),
          () => `(${number(depth - 1)} ${pick(["+", "-", "*"])} ${number(depth - 1)})`,
          () => `${pick(["min", "max", "div", "mod"])}(${number(depth - 1)}, ${number(0)})`,
          () => `abs(${number(depth - 1)})`,
          () => `if ${flag(depth - 1)} then ${number(0)} else ${number(depth - 1)} endif`,
          () => `twice(${number(depth - 1)})`,
          () => `numbers->select(x | x > ${number(0)}).${pick(["size", "sum"])}()`,
          () => `numbers->iterate(x; Integer t = 0 | t = t * 2 + x)`,
          () => `numbers.${pick(["max()", "asSet().size()", `count(${below(3)})`])}`,
        ])();
  const flag = (depth) =>
    depth === 0
      ? pick(["p", "q", "unit.on", "not p", "hue <> Hue::red", "hue < Hue::blue"])
      : pick([
          () => flag(0),
          () => `(${number(depth - 1)} ${pick(["<", "<=", "==", "<>", ">"])} ${number(depth - 1)})`,
          () => `(${number(depth - 1)} / ${number(0)} ${pick(["<", "=="])} ${pick(["0.5", "1", "-1.5"])})`,
          () => `(${flag(depth - 1)} ${pick(["and", "or", "xor", "implies", "iff"])} ${flag(depth - 1)})`,
          () => `not (${flag(depth - 1)})`,
          () => `numbers->${pick(["forAll", "exists", "one"])}(x | x ${pick(["<", "<>"])} ${number(0)})`,
          () => `numbers->isUnique(x | abs(x))`,
          () => `flags.includes(${flag(0)})`,
          () => `(let Integer k = ${number(depth - 1)} in k * k > k)`,
          () => `ready(unit)`,
        ])();
  return flag;
}

function randomModel(random) {
  const flag = expressions(random);
  const constraints = [...new Set([flag(2), ...random.some(3, () => flag(3))])];
  const defaults = Object.fromEntries(
    PATHS.filter(() => random.below(3) === 0).map((path) => [path, random.pick(DOMAINS[path])]),
  );
  return { constraints, defaults, claim: flag(2) };
}

function textOf({ constraints, defaults }) {
  const given = (path) => (path in defaults ? ` = ${path === "hue" ? "Hue::" : ""}${defaults[path]}` : "");
  return `project P {
    enum Hue { red = 0, green = 1, blue = 2 };
    typedef Signed Integer with (Signed >= -2 and Signed <= 2);
    typedef Small Integer with (Small >= 0 and Small < 4);
    compound Unit { Small n${given("unit.n")}; Boolean on${given("unit.on")}; }
    Boolean p${given("p")}; Boolean q${given("q")}; Hue hue${given("hue")}; Signed m${given("m")};
    Unit unit = {}; refTo(Unit) link = refBy(unit);
    sequenceOf(Integer) numbers = { m, unit.n, 1 }; sequenceOf(Boolean) flags = { p, unit.on };
    def Integer twice(Integer x) = x + x;
    def Boolean ready(Unit u) = u.on implies u.n > 1;
    ${constraints.map((text) => `${text};`).join("\n")}
  }`;
}

/** For each constraint, and last for the claim, its value in each product. Only the evaluator is asked. */
function truthTable({ constraints, claim }) {
  const verdicts = [...constraints, claim].map(
    (text, i) => `String verdict${i} = if isDefined(${text}) then (${text}).toString() else "undefined" endif`,
  );
  const configuration = engine.configure(load(textOf({ constraints: verdicts, defaults: {} })), { reason: false });
  return PRODUCTS.map((product, row) => {
    configuration.apply(differing(PRODUCTS[row - 1] ?? {}, product).map((path) => ({ path, value: product[path] })));
    const results = verdicts.map((_, i) => configuration.get(`verdict${i}`));
    return { product, results, valid: !results.slice(0, -1).includes("false") };
  });
}

const agrees = (product, values) => Object.entries(values).every(([path, value]) => product[path] === value);
const differing = (product, values) => Object.keys(values).filter((path) => product[path] !== values[path]);
const productOf = (get) => Object.fromEntries(PATHS.map((path) => [path, get(path)]));
const valuesOf = ({ values }) =>
  productOf((path) => path.split(".").reduce((value, key, i) => value[i === 0 ? `P::${key}` : key], values));
const short = (path) => path.replace("P::", "");

/** Type restrictions are part of the products' domains here, so they are left out of the comparison. */
function expectMinimal(causes, table, model, goal = {}) {
  const members = causes.filter(({ name, path }) => name === undefined && !/numbers|flags/.test(path ?? ""));
  const indexOf = ({ location }) => location.line - 11;
  const allows = (some) =>
    table.some(
      ({ product, results }) =>
        agrees(product, goal) &&
        some.every((cause) =>
          cause.kind === "constraint"
            ? results[indexOf(cause)] !== "false"
            : product[short(cause.path)] === cause.value,
        ),
    );
  expect({ model, causes: texts(causes), fails: !allows(members) }).toMatchObject({ fails: true });
  // The table knows only values within their types, and containers as they are declared.
  const said = members.map(({ text }) => text).join();
  const bounded = (mention, type) => !mention.test(said) || causes.some(({ name }) => name === type);
  const judgeable = bounded(/\bm\b/, "Signed") && bounded(/\b(n|ready)\b/, "Small") && !/numbers|flags/.test(said);
  for (const member of judgeable ? members : []) {
    expect({
      model,
      causes: texts(causes),
      member: member.text,
      needed: allows(members.filter((other) => other !== member)),
    }).toMatchObject({ needed: true });
  }
}

function checkModel(model, decisions) {
  const table = truthTable(model);
  const configuration = configure(textOf(model));
  configuration.apply(Object.entries(decisions).map(([path, value]) => ({ path, value })));
  const valid = table.filter((row) => row.valid).map(({ product }) => product);
  const allowed = valid.filter((product) => agrees(product, decisions));
  const current = { ...model.defaults, ...decisions };
  const completions = valid.filter((product) => agrees(product, current));

  expect(configuration.conflicts.length === 0).toBe(completions.length > 0);
  for (const { kind, causes } of configuration.conflicts)
    if (kind === "unsatisfiable") expectMinimal(causes, table, model);

  for (const path of PATHS) {
    const possible = DOMAINS[path].filter((value) => allowed.some((product) => product[path] === value));
    const options = configuration.options(path);
    // Without any product, the parts that are not to blame keep their options.
    if (allowed.length > 0) expect({ path, options }).toEqual({ path, options: possible });
    const impossible = DOMAINS[path].find((value) => !options.includes(value));
    if (impossible !== undefined)
      expectMinimal(configuration.whyNot(path, impossible).causes, table, model, { [path]: impossible });
    const left = new Set(completions.map((product) => product[path]));
    if (left.size > 0)
      expect({ path, value: configuration.get(path) }).toEqual({
        path,
        value: left.size === 1 ? [...left][0] : undefined,
      });
  }

  const refuting = table
    .filter((row) => row.valid && agrees(row.product, decisions) && row.results.at(-1) !== "true")
    .map(({ product }) => product);
  const proof = configuration.prove(model.claim);
  expect(proof.outcome).toBe(refuting.length > 0 ? "counterexample" : "holds");
  if (proof.outcome === "counterexample") expect(refuting).toContainEqual(valuesOf(proof.product));

  const repairs = configuration.repairs({ most: 30 });
  const ofVariables = repairs.filter(({ changes }) => changes.every(({ path }) => PATHS.includes(short(path))));
  if (completions.length === 0 && valid.length > 0) {
    expect(ofVariables[0].changes).toHaveLength(
      Math.min(...valid.map((product) => differing(product, current).length)),
    );
  } else expect(ofVariables).toEqual([]);
  for (const { changes } of repairs) {
    configuration.apply(changes);
    expect(configuration.conflicts).toEqual([]);
    configuration.undo();
  }

  expect(configuration.complete().outcome).toBe(allowed.length > 0 ? "completed" : "impossible");
  if (allowed.length === 0) return;
  const completed = productOf((path) => configuration.get(path));
  expect(allowed).toContainEqual(completed);
  expect(differing(completed, current)).toHaveLength(
    Math.min(...allowed.map((product) => differing(product, current).length)),
  );
}

test("conflicts, options, implied values, proofs, repairs and completions agree with enumeration", () => {
  fc.assert(
    fc.property(fc.array(fc.nat(9999), { minLength: 250, maxLength: 250 }), (numbers) => {
      const random = chooser(numbers);
      const model = randomModel(random);
      const decisions = Object.fromEntries(
        PATHS.filter(() => random.below(3) === 0).map((path) => [path, random.pick(DOMAINS[path])]),
      );
      explaining({ ...model, decisions }, () => checkModel(model, decisions));
    }),
    seeded(4),
  );
});
