import { Container, ContainerModule } from "inversify";
import { readFileSync } from "node:fs";
import * as core from "../../src/core/index.js";
import * as extras from "../../src/extras/index.js";
import { createEngine, TOKENS } from "../../src/index.js";
import { configure, errorsOf, load, sourcesOf, thrown } from "../support/models.js";

const FEATURES = "features\n  Root\n    optional\n      A {price 3}\n";
const configured = (engine, text) => engine.configure(engine.load(sourcesOf(text)));

describe("resolvent/core", () => {
  const bare = core.createEngine();
  const project = "project P { Integer n; }";

  test.each([
    ["uvl", { "m.uvl": FEATURES }],
    ["dimacs", { "m.cnf": "p cnf 1 1\n1 0\n" }],
    ["featureIde", { "m.xml": '<featureModel><struct><feature name="A"/></struct></featureModel>' }],
    ["sxfm", { "m.sxfm": '<feature_model name="m"><feature_tree>\n:r Root(root)\n</feature_tree></feature_model>' }],
    ["ocl", { "m.ivml": "project P { compound C { Integer n; } }", "m.ocl": "context C inv: n > 0" }],
    ["csv", { "m.ivml": project, "m.csv": "n\n4\n" }],
  ])("reads %s only when given it", (name, sources) => {
    expect(errorsOf(sources, {}, bare)).toEqual([expect.stringMatching(`missing-extra: .*${name}.*resolvent/extras`)]);
    expect(configured(core.createEngine({ formats: [extras[name]] }), sources).values()).toEqual(
      configure(sources).values(),
    );
  });

  test("refuses a pattern at its place, unless it is given regular expressions", () => {
    const text = 'project P {\nBoolean b = "ab".matches("a\\\\p{Lower}"); }';
    expect(errorsOf(text, {}, bare)).toEqual([expect.stringMatching(/^2:18 missing-extra: 'matches' needs/)]);
    expect(configured(core.createEngine({ regularExpressions: extras.regularExpressions }), text).get("b")).toBe(true);
  });

  test("names the extra that a call needs", () => {
    const config = configured(bare, project);
    const calls = [
      () => config.evaluate("1", {}, { language: "ocl" }),
      () => config.restore("<configuration/>"),
      () => config.toFeatureIde(),
      () => config.model.toUvl(),
    ];
    expect(calls.map(thrown).map(({ code, message }) => `${code} ${/format (\w+)/.exec(message)[1]}`)).toEqual(
      ["ocl", "featureIde", "featureIde", "uvl"].map((name) => `missing-extra ${name}`),
    );
  });

  test.each([{ formats: ["uvl"] }, { regularExpressions: true }, { modules: [] }])("refuses %j", (options) =>
    expect(thrown(() => core.createEngine(options)).code).toBe("invalid-argument"),
  );

  test("answers a hard question without a SAT solver", () => {
    const birds = [..."abcdefg"];
    const differ = birds.flatMap((bird, i) => birds.slice(0, i).map((other) => `${bird} <> ${other};`));
    const config = configured(
      bare,
      `enum Hole { u, v, w, x, y, z }; ${birds.map((bird) => `Hole ${bird};`).join(" ")} ${differ.join(" ")}`,
    );
    expect(config.complete().outcome).toBe("impossible");
  });
});

describe("the host's container as parent", () => {
  const operation = (name, result) => ({ name, parameters: [], result: "Integer", run: () => result });
  const text = "Integer a = one(); Integer b = two(); Integer c = three(); a > 1;";

  test("gives its bindings and services, and is left as it was", () => {
    const parent = new Container();
    parent.bind("rate").toConstantValue(3);
    parent.bind(TOKENS.wording).toConstantValue(() => "the host's");
    for (const name of ["one", "two"]) parent.bind(TOKENS.operation).toConstantValue(operation(name, 1));
    const module = new ContainerModule(({ bind }) => {
      bind(TOKENS.operation).toDynamicValue((context) => operation("three", context.get("rate")));
    });
    const options = { parent, modules: [module], operations: [operation("two", 2)] };
    const config = configured(createEngine(options), text);
    expect([Object.values(config.values()), config.conflicts[0].message]).toEqual([[1, 2, 3], "the host's"]);
    expect(configured(createEngine({ ...options, wording: () => "own" }), text).conflicts[0].message).toBe("own");
    expect([parent.getAll(TOKENS.operation).length, parent.isBound(TOKENS.createSolver)]).toEqual([2, false]);
  });

  test("may be empty, but must be a container", () => {
    expect(configured(createEngine({ parent: new Container() }), "Integer a = 1;").get("a")).toBe(1);
    expect(thrown(() => createEngine({ parent: {} })).code).toBe("invalid-argument");
  });
});

describe("an option as a value", () => {
  const model = load(readFileSync("test/types/model.ivml", "utf8"));

  test.each(["tier", "workers", "share", "name", "secure", "tiers", "db", "hosts", "best"])(
    "each one of %s can be decided",
    (path) => {
      const config = createEngine().configure(model);
      const options = config.options(path);
      expect(options).not.toEqual([]);
      for (const option of options) {
        expect(config.whyNot(path, option).outcome).toBe("possible");
        for (const call of ["decide", "choose"]) {
          config[call](path, option);
          expect([config.conflicts, config.decisions.length]).toEqual([[], 1]);
          config.undo();
        }
      }
    },
  );

  test.each([
    ["Integer", { $range: [-9, -3] }, -3],
    ["Integer", { $unknown: { $range: [-1, 5] }, because: [] }, 0],
    ["Real", { $between: [0, null] }, 1],
    ["Real", { $between: [null, -2.5] }, -3],
    ["Real", { $between: [0.25, 0.5] }, 0.375],
    ["String", { $except: ["", "1"] }, "2"],
  ])("%s %j stands for %j", (type, value, one) => {
    const config = configure(`${type} x;`);
    config.apply([{ path: "x", value }]);
    expect(config.get("x")).toBe(one);
  });

  test("an empty range is refused", () =>
    expect(thrown(() => configure("Integer x;").decide("x", { $range: [2, 1] })).code).toBe("invalid-value"));
});
