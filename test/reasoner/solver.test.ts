import { MiniSat } from "../../reasoner/search/minisat.js";
import { createEngine } from "../../src/index.js";
import { configure, kinds, load, texts, thrown } from "../support/models.js";

/** Seven pigeons in six holes, which takes a real search to refute. */
const BIRDS = [..."abcdefg"];
const PIGEONS = `enum Hole { u, v, w, x, y, z }; ${BIRDS.map((bird) => `Hole ${bird};`).join(" ")} Boolean crowded = true;
  crowded implies (${BIRDS.flatMap((bird, i) => BIRDS.slice(0, i).map((other) => `${bird} <> ${other}`)).join(" and ")});`;

const SHOP = `
  enum Tier { low, mid, high }; typedef Count Integer with (Count >= 1 and Count <= 5);
  Tier tier; Count nodes; Boolean backup = false;
  tier == Tier::high implies nodes * 2 > 7;
  backup implies tier <> Tier::low;`;

test("options follow the decisions, and whyNot gives a minimal reason", () => {
  const config = configure(SHOP);
  config.decide("nodes", 2);
  config.decide("backup", true);
  expect(config.options("tier")).toEqual(["mid"]);
  expect(config.variable("tier")).toMatchObject({ value: "mid", state: "implied" });
  expect(
    config
      .whyNot("tier", "high")
      .causes.map(({ kind }) => kind)
      .sort(),
  ).toEqual(["constraint", "decision"]);
  expect(config.options("nodes", { reconsider: true })).toEqual([1, 2, 3, 4, 5]);
});

test("a constraint on a value that a waiting assignment will replace bears on that assignment's input", () => {
  const config = configure("project A { Boolean on = true; on; } project B { import A; Boolean input; on = input; }");
  expect(config.variable("input")).toMatchObject({ value: true, state: "implied" });
});

test("a refused conditional assignment is one conflict, whatever was asked before", () => {
  const config = configure("Integer a; Integer n = 1; a = 1; n > 0 implies a = 2;");
  config.options("n");
  config.decide("n", 2);
  expect(kinds(config)).toEqual(["reassignment"]);
});

test("a value that a conditional assignment may replace implies nothing, even beside arithmetic that is too wide", () => {
  const config =
    configure(`project A { Integer size = 1; Boolean open; open implies size > 1; Integer x; Integer y; x * y * x == 8; }
    project B { import A; Boolean large; large implies size = 5; }`);
  expect([config.get("open"), config.get("large")]).toEqual([undefined, undefined]);
});

test("an importer's conditional assignment may replace a listed element", () =>
  expect(
    configure(
      "project A { sequenceOf(Integer) xs = { 1, 2 }; } project B { import A; Boolean more; more implies xs[1] = 3; }",
    ).options("more"),
  ).toEqual([false, true]));

test("an importer's waiting assignment does not open a frozen value", () => {
  const config = configure(
    "project A { Boolean on = true; freeze { on; } } project B { import A; Boolean p; on = p; }",
  );
  expect(config.options("on")).toEqual([true]);
});

test("a constraint that holds now still rules out a conditional assignment that would break it", () => {
  const config = configure(
    "project A { Integer n = 1; n < 3; } project B { import A; Boolean big; big implies n = 5; }",
  );
  expect(config.variable("big")).toMatchObject({ value: false, state: "implied" });
});

test("a conditional assignment that waits on structure leaves its target open", () => {
  const config = configure(`project A { Integer size = 1; Boolean open; open implies size > 1; }
    project B { import A; sequenceOf(Integer) xs; xs.size() > 0 implies size = 5; }`);
  expect(config.get("open")).toBeUndefined();
});

test("a settled constraint that offers a way out is consulted before a hidden conflict is reported", () => {
  const config = configure(`project A { compound Box { Integer n; } Box box; Integer size = 1; Boolean open;
      open implies size > 1; not open implies size > 2; }
    project B { import A; isDefined(box) implies size = 5; }`);
  expect(kinds(config)).toEqual([]);
});

test("a conditional assignment has no say where an importer overrides it in every product", () => {
  const config = configure(`project A { Integer n; Boolean p; p implies n = 1; n > 1; }
    project B { import A; sequenceOf(Integer) xs; n = xs.size(); }`);
  expect(config.options("p")).toEqual([false, true]);
  config.decide("p", true);
  config.decide("xs", [1, 2]);
  expect([config.get("n"), kinds(config)]).toEqual([2, []]);
});

test("a frozen value follows its inputs once a decision gives them a place", () => {
  const config = configure(
    `project A { sequenceOf(Integer) xs; Integer n; Boolean p = xs[0] < n; p; freeze { p; } } project B { import A; xs = {}; }`,
  );
  config.options("n");
  config.decide("xs", [3]);
  expect(config.options("n")).toEqual([{ $range: [4, Number.MAX_SAFE_INTEGER] }]);
});

test("a frozen variable whose input arrives too late stops being a choice", () => {
  const config =
    configure(`project A { Boolean x; Boolean y; Boolean p = y; Boolean q; p or q; q implies p; freeze { p; } }
    project B { import A; y = x; }`);
  config.options("q");
  config.decide("x", true);
  expect([config.get("p"), config.get("q")]).toEqual([undefined, undefined]);
});

test("a waiting default between two circles of defaults still ties its value", () => {
  const config = configure(`Boolean p = p; Boolean tied = p or not p; Boolean q = q and tied;`);
  expect(config.get("tied")).toBe(true);
});

test("a variable that must equal one set to null may be null too", () => {
  const config = configure("Integer a; Integer b; Boolean same; same implies a == b;");
  config.decide("a", null);
  expect(config.options("same")).toEqual([false, true]);
});

test("a listed element is a constant again once its decision is retracted", () => {
  const config = configure(
    "Boolean a; sequenceOf(Integer) xs = { 2 }; Boolean c = if xs[0] > 1 then a or not a else c endif;",
  );
  config.decide("xs[0]", 3);
  config.get("c");
  config.retract("xs[0]");
  expect(config.get("c")).toBe(true);
});

test("wide Integers come as ranges", () =>
  expect(configure("Integer port; port >= 1 and port <= 65535; port < 100 or port > 1023;").options("port")).toEqual([
    { $range: [1, 99] },
    { $range: [1024, 65535] },
  ]));

test("slots, references, iterators and operations are reasoned about", () => {
  const config = configure(`
    compound Disk { Boolean fast; } Disk a = { fast = false }; Disk b = {}; freeze { a; }
    refTo(Disk) boot; def Boolean usable(Disk d) = d.fast; usable(refBy(boot));
    sequenceOf(Disk) pool = { {}, {} }; pool->one(d | d.fast);`);
  expect(config.options("boot")).toEqual(["P::b", "P::pool[0]", "P::pool[1]"].map(($ref) => ({ $ref })));
  expect(texts(config.whyNot("boot", { $ref: "P::a" }).causes)).toEqual(
    expect.arrayContaining(["usable(refBy(boot))", "fast = false"]),
  );
  config.decide("boot", { $ref: "P::b" });
  expect([config.options("boot"), config.get("b.fast")]).toEqual([[{ $ref: "P::b" }], true]);
  config.decide("pool[0].fast", true);
  expect(config.options("pool[1].fast")).toEqual([false]);
});

test("a repair is one undoable step", () => {
  const config = configure(SHOP);
  config.apply([
    { path: "tier", value: "high" },
    { path: "nodes", value: 1 },
  ]);
  config.apply(config.repairs()[0].changes);
  expect(kinds(config)).toEqual([]);
  config.undo();
  expect(kinds(config)).toEqual(["constraint"]);
});

test("complete keeps the defaults, solutions are distinct, and prove finds counterexamples", () => {
  const config = configure(SHOP);
  expect(new Set([...config.solutions()].map(({ values }) => JSON.stringify(values))).size).toBe(5 + 10 + 4);
  expect(config.prove("tier == Tier::high implies nodes > 3").outcome).toBe("holds");
  expect(config.prove("nodes > 1")).toMatchObject({
    outcome: "counterexample",
    product: { values: { "P::nodes": 1 } },
  });
  expect(config.complete().outcome).toBe("completed");
  expect(config.values()).toEqual({
    "P::backup": false,
    "P::tier": expect.any(String),
    "P::nodes": expect.any(Number),
  });
});

test("analyze finds and explains dead literals, core variables and redundant constraints", () => {
  const config = configure(
    "project P { enum E { x, y, z }; E e; Boolean a; Boolean b;\na;\na implies e <> E::x;\na or b;\n}",
  );
  const { core, deadLiterals, redundant } = config.analyze();
  expect([core, deadLiterals, texts(redundant)]).toEqual([["P::a"], [{ path: "P::e", literal: "x" }], ["a or b"]]);
  expect(texts(config.explain(redundant[0].location))).toEqual(["a"]);
});

test("what cannot be encoded is unknown, and names the constraint", () => {
  const config = configure('String s; Boolean a; a implies s.matches("x+y") and s.size() > 40;');
  expect(config.options("a")).toEqual([
    false,
    { $unknown: true, because: [expect.objectContaining({ text: expect.stringContaining("matches") })] },
  ]);
  expect(config.prove("a").outcome).toBe("counterexample");
  expect(config.prove("not a").outcome).toBe("unknown");
});

test("the size of a text is never negative", () => {
  const config = configure('String s; Boolean a; a implies s.matches("x+") and s.size() < 0;');
  expect([config.options("a"), config.prove("s.size() >= 0").outcome]).toEqual([[false], "holds"]);
});

test("a signal ends a long loop, and the configuration stays usable", () => {
  const config = configure(SHOP);
  const controller = new AbortController();
  const products = config.solutions({ signal: controller.signal });
  products.next();
  controller.abort();
  expect(thrown(() => products.next()).code).toBe("cancelled");
  expect(config.options("backup")).toEqual([false, true]);
});

test("no solver is made for a model that evaluation settles", () => {
  const createSolver = jest.fn(() => new MiniSat());
  const engine = createEngine({ createSolver });
  expect(engine.configure(load("Boolean a = true; Boolean b = true; a implies b;")).conflicts).toEqual([]);
  expect(createSolver).not.toHaveBeenCalled();
  expect(kinds(engine.configure(load(PIGEONS)))).toEqual(["unsatisfiable"]);
  expect(createSolver).toHaveBeenCalled();
});

test("a full heap prints nothing, and the search goes on without MiniSat", () => {
  const printed = ["log", "error", "warn"].map((method) => jest.spyOn(console, method));
  const solver = new MiniSat();
  const clause = Array.from({ length: 2000 }, (_, i) => i + 1);
  const fill = () => {
    for (let i = 0; i < 20_000; i++) solver.addClause(clause);
    solver.solve([]);
  };
  const error = thrown(fill);
  expect(error.code).toBe("solver-memory");
  expect(printed.flatMap(({ mock }) => mock.calls)).toEqual([]);

  const solve = jest.fn(() => {
    throw error;
  });
  const config = createEngine({ createSolver: () => ({ addClause: () => {}, solve }) }).configure(
    load(PIGEONS.replace("true", "false")),
  );
  expect(config.options("crowded")).toEqual([false]);
  expect(solve).toHaveBeenCalledTimes(1);
});
