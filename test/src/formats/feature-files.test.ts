/** The formats of feature models beside UVL, and the exports that read back the same. */
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { FORMATS } from "../../../src/formats/formats.js";
import { folderSource } from "../../../src/node/folder-source.js";
import { command, folderWith } from "../../support/command.js";
import { configure, engine, errorsOf, kinds, load, thrown } from "../../support/models.js";

const fixture = (name) => ({ [name]: readFileSync(`fixtures/features/${name}`) });
const products = (config) => [...config.solutions()].length;
const names = (config) => config.variables().map(({ name }) => name);
const decided = ({ decisions }) => Object.fromEntries(decisions.map(({ path, value }) => [path.split("::")[1], value]));
const oneError = (sources, pattern) => expect(errorsOf(sources)).toEqual([expect.stringMatching(pattern)]);
const ide = (features, ...rules) =>
  `<featureModel><struct><and name="R">${features}</and></struct>\n<constraints>\n${rules.map((rule) => `<rule>${rule}</rule>\n`).join("")}</constraints></featureModel>`;
const ABC = '<feature name="A"/><feature name="B"/><feature name="C"/>';

describe("a FeatureIDE model", () => {
  test.each([
    ["<imp><var>A</var><not><var>B</var></not></imp>", 6],
    ["<eq><var>A</var><conj><var>B</var><var>C</var></conj></eq>", 4],
    ["<disj><var>A</var><disj><not><var>B</var></not><var>C</var></disj></disj>", 7],
    ["<atmost1><var>A</var><not><var>B</var></not><conj><var>B</var><var>C</var></conj></atmost1>", 5],
    ["<not><not><var>\n  A\n</var></not></not>", 4],
    ["<!-- <var>B</var> --><var><![CDATA[A]]></var>", 4],
  ])("with %s has %i products, and so has its UVL", (rule, count) => {
    const config = configure({ "m.xml": ide(ABC, rule) });
    expect([products(config), products(configure({ "m.uvl": config.model.toUvl() }))]).toEqual([count, count]);
  });

  test("tells a name that ends in a blank from the one without", () => {
    const features = '<feature name="A "/><feature name="A"/><feature name="B&amp;C "/>';
    const config = configure({ "m.xml": ide(features, "<var>A </var>", "<not><var>B&amp;C</var></not>") });
    expect(["A ", "A", "B&C "].map((name) => config.get(name))).toEqual([true, undefined, false]);
  });

  test("has empty rules and unknown elements passed over with a warning", () => {
    const rules = ["<description>later</description>", "<var>A</var><note/>", "<var>B</var><var>C</var>"];
    const config = configure({ "m.xml": ide(`${ABC}<sketch/>`, ...rules) });
    const warnings = config.model.diagnostics.map(({ location, code }) => `${location.line} ${code}`);
    expect([products(config), warnings]).toEqual([4, [1, 3, 4, 5].map((line) => `${line} ignored-element`)]);
  });

  test("shows a broken rule at its own line, though others share its features", () => {
    const config = configure({
      "m.xml": ide(ABC, "<disj><not><var>A</var></not><var>B</var></disj>", "<not><var>A</var></not>"),
    });
    config.apply([..."AB"].map((path) => ({ path, value: true })));
    expect(config.conflicts.map(({ constraint, location }) => [constraint.text, location.line])).toEqual([["!A", 4]]);
  });

  test.each([
    [`<!DOCTYPE a [<!ENTITY x "xx">]>${ide(ABC)}`, /^1:1 .*DOCTYPE/],
    [ide(ABC, "<var>D</var>"), /^3:7 unknown-name: there is no feature 'D'/],
    [ide(ABC, "<imp><var>A</var></imp>"), /^3:7 .*<imp> with 1 operands/],
    [ide(ABC, "<var>A</vars>"), /^3:13 .*expected <\/var>/],
    [ide("<feature name=\u201CA\u201D/>"), /typographic quotes/],
    [ide(ABC).slice(0, -15), /^1:1 .*never closed/],
    ["<configuration/>", /is a FeatureIDE configuration/],
  ])("is refused: %j", (text, pattern) => oneError({ "m.xml": text }, pattern));
});

describe("a FeatureIDE configuration", () => {
  const restored = (text, file, options?, sources = fixture("printer.xml")) => {
    const config = configure(sources);
    return { config, dropped: config.restore(text, file, options).dropped.map(({ path }) => path) };
  };
  const office = readFileSync("fixtures/features/printer-office.xml");

  test("gives its manual choices", () =>
    expect(decided(restored(office, "c.xml").config)).toEqual({ Laser: true, Scanner: false }));

  test("as a list may have several names on a line", () => {
    const sources = { "m.xml": ide(`${ABC}<feature name="D E"/><feature name="F G "/>`) };
    const { config, dropped } = restored('# C\nA\t"F G "  X\nD E\n', "c.equation", {}, sources);
    expect([decided(config), dropped]).toEqual([{ A: true, "D E": true, "F G ": true }, ["X"]]);
  });

  test("can deselect the concrete features that it leaves out", () => {
    const options = { deselectOthers: true };
    const off = ({ config }) =>
      Object.keys(decided(config))
        .filter((name) => !decided(config)[name])
        .sort();
    expect(off(restored(office, "c.xml", options))).toEqual(["Ethernet", "Fax", "Network", "Scanner", "Wi-Fi"]);
    expect(kinds(restored("Engine Laser", "c.config", options).config)).toEqual([]);
    expect(kinds(restored("Engine Laser Network", "c.config", options).config)).toContain("constraint");
    const saved = configure(fixture("printer.xml")).save();
    expect(thrown(() => restored(saved, "c.json", options)).code).toBe("invalid-argument");
  });

  test("is written with values, and reads back the same", () => {
    const sources = {
      "m.uvl": 'features\n R\n  optional\n   String "<A&B>"\n   Real W\n   S cardinality [2]\n    optional\n     H\n',
    };
    const config = configure(sources);
    const values = { "<A&B>.value": '12 "x"\n', W: true, "W.value": -2.5e-7, "S[2].H": false, H: true };
    config.apply(Object.entries(values).map(([path, value]) => ({ path, value })));
    const text = config.toFeatureIde();
    expect(text).toContain('<extendedConfiguration>\n\t<feature automatic="selected" manual="undefined" name="R"/>');
    expect(decided(restored(text, "c.xml", {}, sources).config)).toEqual(values);
  });

  test("is not written if a decision would be lost", () => {
    const config = configure({ ...fixture("printer.xml"), "m.ivml": "project Shop { import Printer; Boolean gift; }" });
    config.decide("gift", true);
    expect(thrown(() => config.toFeatureIde()).message).toMatch(/no place for the decision on Shop::gift/);
  });
});

describe("SXFM", () => {
  const sxfm = (tree, constraints = "") => ({
    "m.xml": `<feature_model>\n<feature_tree>\n${tree}\n</feature_tree>\n<constraints>\n${constraints}\n</constraints></feature_model>`,
  });
  const GROUP = ":r R\n\t:g [0,2]\n\t\t: Red (a)\n\t\t: Red (b)\n\t\t: Deep blue";

  test("is read with its groups and clauses", () => {
    const config = configure(fixture("kettle.sxfm"));
    expect([config.model.name, products(config), config.variable("Beep").feature.group]).toEqual(["Kettle", 10, "or"]);
  });

  test("tells repeated names apart, and takes whole formulas", () => {
    const config = configure(sxfm(GROUP, "c1: ~(a AND b) and (Deep blue imp a)"));
    expect([names(config), products(config)]).toEqual([["R", "Red", "Red (b)", "Deep blue"], 4]);
  });

  test.each([
    [sxfm(GROUP, "c1: a or c"), /^10:1 unknown-name: no feature has the id 'c'/],
    [sxfm(":r R\n\t: A"), /^4:2 .*under a group/],
    [sxfm(":r R\n\t:g [2,1]"), /^4:2 .*n at most m/],
    [sxfm(":r R (a)\n\t:o A (a)"), /^4:2 duplicate-name/],
  ])("is refused: %j", (sources, pattern) => oneError(sources, pattern));
});

describe("DIMACS", () => {
  test("gives named features, and explains in their names", () => {
    const config = configure(fixture("fan.dimacs"));
    config.decide("Remote control", true);
    expect([config.model.name, config.get("Timer")]).toEqual(["fan", true]);
    config.decide("Timer", false);
    expect(config.conflicts[0]).toMatchObject({
      constraint: { text: "!Remote control | Timer" },
      location: { line: 11 },
    });
  });

  test.each([
    ["p cnf 2 1\n1 -2 0", ["x1", "x2"], []],
    ['c 1 "A \\n"\nc 3 x2\np cnf 3 2\n1\n2 0 -2 3\n', ["A \n", "_x2", "x2"], ["_x2"]],
    ["c 1 A\nc 2 B\nc p show 1 3 0\np cnf 3 0\n", ["A", "B", "x3"], ["B"]],
    ["c 1 A\nc 2$ B\np  cnf 2 1 \nc 9 is no variable\n1 2 0\n%\n0\n", ["A", "B"], ["B"]],
  ])("%j has the variables %j, with %j as abstract helpers", (text, all, auxiliary) => {
    const variables = configure({ "m.cnf": text }).variables();
    const helpers = variables.filter(({ feature }) => feature.abstract);
    expect([variables, helpers].map((some) => some.map(({ name }) => name))).toEqual([all, auxiliary]);
  });

  test("reads an export back with the same options", () => {
    const config = configure(fixture("printer.xml"));
    const again = configure({ "m.dimacs": config.toDimacs() });
    const options = (one) => (one.decide("Inkjet", true), names(config).map((name) => one.options(name)));
    expect(options(again)).toEqual(options(config));
  });

  test("is imported only if no other model has its name", () => {
    const sources = { "m.ivml": "project P { import fan; }", ...fixture("fan.dimacs") };
    const imported = (all) => load(all, { file: "m.ivml" }).projects[0].file;
    expect([sources, { ...sources, "far/fan.uvl": "features\n R" }].map(imported)).toEqual([
      "fan.dimacs",
      "far/fan.uvl",
    ]);
  });

  test.each([
    ["1 2 0", /has a line such as 'p cnf/],
    ["p cnf 2 2\n1 2 0", /^1:1 .*announces 2 clauses, but the file has 1/],
    ["p cnf 2 1\n1 3 0", /^2:3 .*'3' names a variable beyond the 2/],
    ["p cnf 2 1\n1 2x 0", /^2:3 .*expected a literal, but found '2x'/],
    ["p cnf 99999999999 0", /^1:1 limit/],
  ])("is refused: %j", (text, pattern) => oneError({ "m.cnf": text }, pattern));
});

test.each([
  ["m.xml", '<?xml version="1.0"?><feature-model><feature name="R"/></feature-model>', "FaMa"],
  ["m.afm", "", "AFM"],
  ["m.uvl", "%Relationships\nR: A [B];", "AFM"],
  ["m.cfr", "Car", "Clafer"],
])("the refusal of %s names its format", (file, text, format) =>
  oneError({ [file]: text }, `unknown-format: .* ${format} format`),
);

describe("the export as UVL", () => {
  const shape = (sources) =>
    configure(sources)
      .variables()
      .map(({ name, type, feature, doc }) => ({ name, type, feature, doc }));

  test.each(["e-bike.uvl", "printer.xml", "kettle.sxfm"])("of %s has the same features and clauses", (name) => {
    const again = { "again.uvl": load(fixture(name)).toUvl() };
    expect(shape(again)).toEqual(shape(fixture(name)));
    expect(configure(again).analyze().dead).toEqual(configure(fixture(name)).analyze().dead);
  });

  test("quotes keywords and odd names, and keeps text as text", () => {
    const features = `<feature name="or"/><feature name="a.b // c"><description>it's\n"x"</description></feature><feature name="15&quot;"/>`;
    const config = configure({ "m.uvl": load({ "m.xml": ide(features, "<var>or</var>", '<var>15"</var>') }).toUvl() });
    expect([names(config), config.variable("a.b // c").doc]).toEqual([
      ["R", "or", "a.b // c", "15\u2033"],
      'it\u2019s\n"x"',
    ]);
  });

  test("is refused for what is no feature model", () =>
    expect(thrown(() => load("Boolean a;").toUvl()).code).toBe("not-encodable"));
});

test("the command exports both, and never over the model", async () => {
  const folder = folderWith({ ...fixture("printer.xml"), ...fixture("printer-hall.config") });
  const [model, list] = ["printer.xml", "printer-hall.config"].map((name) => join(folder, name));
  const full = await command("export", model, "--format", "featureide", "--config", list, "--deselect-others");
  expect(full.stdout).toContain('manual="unselected" name="Fax"');
  expect((await command("export", model, "--format", "uvl")).stdout).toContain("\tFax => (Scanner & Laser)\n");
  expect(await command("export", model, "--format", "uvl", "-o", model)).toMatchObject({ status: 2 });
});

test("a folder offers the files of every format that can be imported", () => {
  const files = FORMATS.models.flatMap(({ holds, extensions }) => (holds === "constraints" ? [] : extensions));
  const folder = folderWith(Object.fromEntries(["txt", ...files].map((extension) => [`m.${extension}`, ""])));
  const listed = folderSource([folder], join(folder, "m.txt"), engine.limits).list();
  expect(new Set([...listed].map((file) => file.split(".").at(-1)))).toEqual(new Set(files));
});
