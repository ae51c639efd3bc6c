import fc from "fast-check";
import { difference } from "../../../src/diff/difference.js";
import { command, folderWith } from "../../support/command.js";
import { configure, uvl } from "../../support/models.js";
import { chooser, explaining, seeded } from "../../support/seeds.js";

/** `«a¦b»` is `a` in the old model and `b` in the new one. */
const sides = (text) => [1, 2].map((side) => text.replace(/«([^«¦»]*)¦([^«»]*)»/g, `$${side}`));

function expectOutcome(open, text, outcome) {
  const [older, newer] = sides(text).map(open);
  const found = difference(older, newer);
  expect(found.outcome === outcome ? outcome : found).toBe(outcome);
}

/** The two endless variables keep a listing of the products from settling the matter. */
const typed = (text) =>
  configure(text.startsWith("project") ? text : `Integer low, high; low < high; enum Size { s, m, l }; ${text}`);

test.each([
  ["Integer n; n > 0; n < «10¦5»;", "removed"],
  ["Integer n; «n > 0 and n < 5¦n >= 1; n <= 4»;", "neither"],
  ["Integer n; n > «0¦1»; n < «5¦6»;", "both"],
  ["Integer n = «1¦2»; n > 0;", "neither"],
  ["const Integer MOST = «5¦9»; Integer n; n <= MOST;", "added"],
  ["Boolean a = true; «¦freeze { a; }»", "removed"],
  ["Boolean a, b; «¦a implies b = true;»", "removed"],
  ["enum E { a, b«¦, c» }; E e;", "added"],
  ["enum E { «a, b¦b, a» }; E e; e.ordinal() == 0;", "both"],
  ["enum E { a«¦, c», b }; E e; Boolean x; «¦e == E.c implies x;»", "added"],
  ["typedef N Integer with (N > «0¦1»); N n;", "removed"],
  ["Size size; Integer price = if size == Size.l then «30¦35» else 10 endif;", "both"],
  ["Size size; Integer price = if size == Size.l then «30¦35» else 10 endif; size <> Size.l;", "neither"],
  ["Integer n; n > 0; n < 9; Integer twice = «n + n¦2 * n»;", "neither"],
  ["Integer n; n > 0; n < 9; «¦Integer twice = 2 * n; twice < 9;»", "removed"],
  ["def Boolean fits(Integer n) = n < «5¦7»; Integer k; fits(k);", "added"],
  ["Integer n; Constraint small = n < «5¦7»;", "added"],
  ["Boolean a, b; «a or b;¦Boolean c; c implies a; not c implies b;»", "neither"],
  ["Boolean a, b; «¦Boolean c; c implies a; not c implies b;»", "removed"],
  ["compound C { Integer n; n > «0¦2»; } compound D { C inner; } D d = { inner = { n = 3 } };", "removed"],
  ["compound C { Integer n; «n > 0¦n >= 1»; } C c = { n = «3¦4» };", "neither"],
  ["compound C { Integer n; n > «0¦2»; } sequenceOf(C) all = { { n = 3 } }; all.size() == 1;", "removed"],
  ["compound C { Integer n = 1; n > 0; } «¦compound D refines C {}» C c = {};", "added"],
  ["compound C { Integer n = «1¦2»; } C c = {}; freeze { c; }", "both"],
  ["setOf(Size) sizes; «¦sizes.excludes(Size.l);»", "removed"],
  ["project «Old¦New» { Integer n; n > «0¦1»; }", "removed"],
  ["project B { Integer n = 1; n > 0; } project T { import B; n = «2¦3»; }", "neither"],
  // The default keeps the value that it got from the base layer.
  ["project B { Integer n = 1; Integer d = n + 1; n > 0; } project T { import B; n = «2¦3»; }", "both"],
  ["Boolean a; «¦a and not a;»", "removed"],
])("%s: %s", (text, outcome) => expectOutcome(typed, text, outcome));

const tree = (lines, constraints = "") => `features\n  R\n${lines}\nconstraints\n  R\n${constraints}`;

test.each([
  [tree("    optional\n      A«¦\n      B»"), "added"],
  [tree("    optional\n      A«¦\n    mandatory\n      B»"), "both"],
  [tree("    «or¦alternative»\n      A\n      B"), "removed"],
  [tree("    «optional¦alternative»\n      A\n      B", "«  A <=> !B¦»"), "neither"],
  [tree("    optional«\n      A\n      B¦\n      G {abstract}\n        or\n          A\n          B»"), "neither"],
  [tree("    mandatory\n      A cardinality [1..«2¦3»]"), "added"],
  [tree("    mandatory\n      A cardinality [1..«4¦*»]"), "unknown"],
  [tree("    mandatory\n      A cardinality [1..«6¦*»]"), "unknown"],
  [tree("    optional\n      A {w «2¦4»}\n      B {w 2}", "  sum(w) <= 5"), "removed"],
])("the feature model %#", (text, outcome) => expectOutcome(uvl, text, outcome));

test("what cannot be shown is unknown, with the cause", () => {
  const text = "compound C { Integer n; Integer twice = «n + n¦2 * n»; n > 0; n < 5; } C c = { n = 1 };";
  expect(difference(...sides(text).map(typed))).toMatchObject({
    outcome: "unknown",
    added: { outcome: "unknown", reason: "the rules that give c its parts differ", location: { line: 1 } },
  });
});

test("random edits of layered models agree with trying every set of decisions", () => {
  const [flags, numbers] = [["a", "b"], ["n"]];
  const modelsOf = ({ pick, below }) => {
    const flag = () => pick([...flags, "n > 1", "n == 1", "t > 2", "not a", "not b"]);
    const rule = () => pick([`${flag()} or ${flag()};`, `${flag()} implies b = ${pick([true, false])};`, ""]);
    const parts = [
      () => `Boolean a${pick(["", " = true", " = false"])};`,
      () => `Boolean b${pick(["", "", " = true"])};`,
      () => `Integer n${pick(["", " = 1", " = 2"])}; n >= 0; n <= 2;`,
      () => pick(["Integer t = n + 1;", "Integer t = 1 + n;", "Integer t; t = n + 1;", "Integer t = 2 * n;"]),
      rule,
      () => "} project T { import B;",
      () => pick(["", "", "n = 0;", "n = 2;", "a = false;"]),
      rule,
    ];
    const older = parts.map((part) => part());
    const edited = [below(parts.length), below(parts.length)];
    const newer = older.map((text, i) => (edited.includes(i) ? parts[i]() : text));
    return [older, newer].map((texts) => `project B { ${texts.join(" ")} }`);
  };
  const productsOf = (configuration) => {
    const products = new Set();
    const options = [...flags.map((path) => [path, [true, false]]), ...numbers.map((path) => [path, [0, 1, 2]])];
    const all = options.reduce(
      (sets, [path, values]) => sets.flatMap((set) => [set, ...values.map((value) => [...set, { path, value }])]),
      [[]],
    );
    for (const decisions of all) {
      configuration.apply([...options.map(([path]) => ({ path, retract: true })), ...decisions]);
      const values = configuration.values();
      if (configuration.conflicts.length === 0 && Object.keys(values).length === 4)
        products.add(JSON.stringify(values));
    }
    return products;
  };
  let [known, asked] = [0, 0];
  const property = fc.property(fc.array(fc.nat(), { minLength: 60, maxLength: 60 }), (stream) => {
    const texts = modelsOf(chooser(stream));
    explaining(texts, () => {
      const { removed, added } = difference(...texts.map((text) => configure(text)));
      const [older, newer] = texts.map((text) => productsOf(configure(text)));
      for (const [loss, from, to] of [
        [removed, older, newer],
        [added, newer, older],
      ]) {
        asked++;
        if (loss.outcome === "unknown") continue;
        known++;
        const lost = [...from].filter((product) => !to.has(product));
        if (loss.outcome === "none") expect(lost).toEqual([]);
        else expect(lost).toContain(JSON.stringify(loss.example.values));
      }
    });
  });
  fc.assert(property, seeded(5));
  expect(known / asked).toBeGreaterThan(0.95);
});

test("the command compares tables, and shows an example with what stands against it", async () => {
  const folder = folderWith({
    "m.ivml": "project M { enum Cpu { slow, fast }; Cpu cpu; Integer price; }",
    "old.csv": "cpu,price\nslow,10\nfast,20\n",
    "new.csv": "cpu,price\nslow,10\n",
  });
  const args = ["diff", `${folder}/m.ivml`, `${folder}/m.ivml`, "--constraints", `${folder}/new.csv`];
  expect(await command(...args)).toMatchObject({ status: 0, stdout: expect.stringContaining("neither") });
  const { status, stdout } = await command(...args, "--old-constraints", `${folder}/old.csv`);
  expect([status, stdout]).toEqual([1, expect.stringMatching(/in the new model, .*new\.csv[^]*added products: none/)]);
  const { diff } = JSON.parse((await command(...args, "--old-constraints", `${folder}/old.csv`, "--json")).stdout);
  expect(diff).toMatchObject({
    outcome: "removed",
    removed: { example: { values: { "M::cpu": "fast", "M::price": 20 } } },
  });
});
