import { readFileSync } from "node:fs";
import { createEngine, inspect } from "../../../src/index.js";

const engine = createEngine();

/** Inspects the files, of which the first is the main one. `¦` marks the position. */
function at(files) {
  const [[file, text]] = Object.entries(files).filter(([, one]) => one.includes("¦"));
  const lines = text.slice(0, text.indexOf("¦")).split("\n");
  const sources = { ...files, [file]: text.replace("¦", "") };
  const inspection = inspect(sources, { engine, file: Object.keys(files)[0] });
  return { inspection, position: { file, line: lines.length, column: lines.at(-1).length + 1 }, sources };
}

const BASE = `project Base {
  // How urgent it is.
  enum Level { low, high };
  typedef Port Integer with (Port > 0);
  annotate Level stage = Level.low to .;
  compound Host {
    // Where it listens.
    Port port = 80;
    Level level;
    port < 9000;
  }
  compound Proxy refines Host { refTo(Host) target; }
  def Integer twice(Integer n) = 2 * n;
  Host db;
  sequenceOf(Host) hosts;
  Boolean \`fast lane\`;
}`;
const app = (body) => ({ "app.ivml": `project App {\n  import Base;\n${body}\n}`, "base.ivml": BASE });
const ocl = (text) => ({ ...app(""), "rules.ocl": text });
const BIKE = `imports
  parts.Wheel as w
features
  Bike
    optional
      "Cargo box" {weight 9}
      Integer Gears
      w.Wheel
constraints
`;
const WHEEL = "features\n  Wheel\n    optional\n      Tubeless";
const bike = (constraint) => ({ "bike.uvl": BIKE + constraint, "parts/Wheel.uvl": WHEEL });

test.each([
  [app("db.po¦rt = 1;"), "slot port base.ivml:8 Base::db.port"],
  [app("d¦b.port = 1;"), "variable db base.ivml:14 Base::db"],
  [app("Ba¦se::db.port = 1;"), "project Base base.ivml:1"],
  [app("hosts[1].port¦ = 1;"), "slot port base.ivml:8 Base::hosts[1].port"],
  [app("db.st¦age == Level.low;"), "annotation stage base.ivml:5 Base::db.stage"],
  [app("Level l = Base::Le¦vel::high;"), "enum Level base.ivml:3"],
  [app("Level l = Level.hi¦gh;"), "literal high base.ivml:3"],
  [app("setOf(Po¦rt) ports;"), "typedef Port base.ivml:4"],
  [app("Proxy p = { po¦rt = 1 };"), "slot port base.ivml:8 App::p.port"],
  [app("hosts = { { port = 1 }, { po¦rt = 2 } };"), "slot port base.ivml:8 Base::hosts[1].port"],
  [app("Proxy p; p.target.le¦vel == Level.low;"), "slot level base.ivml:9 App::p.target.level"],
  [app("compound C refines Host { po¦rt > 1; }"), "slot port base.ivml:8"],
  [app("Integer db¦2 = twice(1);"), "variable db2 app.ivml:3 App::db2"],
  [app("Integer n = tw¦ice(1);"), "operation twice base.ivml:13"],
  [app("hosts->forAll(db |\n d¦b.port > 1);"), "local db app.ivml:3"],
  [app("def Integer f(Integer db) =\n let Integer x = d¦b in x;"), "local db app.ivml:3"],
  [app("freeze { d¦b; }"), "variable db base.ivml:14 Base::db"],
  [app("assign (sta¦ge = Level.high) to { Integer n; }"), "annotation stage base.ivml:5"],
  [app("Integer = ;\n d¦b.port = unknown;"), "variable db base.ivml:14 Base::db"],
  [{ ...app(""), "app.ivml": "project App { import Ba¦se; }" }, "project Base base.ivml:1"],
  [ocl("context Ho¦st inv: port > 1"), "compound Host base.ivml:6"],
  [ocl("context Host::po¦rt : Integer init: 1"), "slot port base.ivml:8"],
  [ocl("context App inv: hosts.po¦rt->sum() > 1"), "slot port base.ivml:8"],
  [ocl("context Host def: next : Integer = port + 1\ninv: self.ne¦xt > 1"), "operation next rules.ocl:1"],
  [ocl("package Ba¦se context Host inv: true endpackage"), "project Base base.ivml:1"],
  [ocl("context Proxy inv: target?.po¦rt > 1"), "slot port base.ivml:8"],
  [app('@message("Too low") db.po¦rt > 1;'), "slot port base.ivml:8 Base::db.port"],
  [bike('"Cargo¦ box".weight > 1'), "feature Cargo box bike.uvl:6 Bike::Cargo box"],
  [bike("Gears => w.Tube¦less"), "feature Tubeless parts/Wheel.uvl:4 Bike::w.Tubeless"],
  [bike("Ge¦ars => Bike\nGears &"), "feature Gears bike.uvl:7"],
  [{ "m.ivml": "project M { import Bike; not Ge¦ars; }", ...bike("") }, "feature Gears bike.uvl:7 Bike::Gears"],
  [app("db.port = 1¦0;"), undefined],
  [app("// d¦b"), undefined],
])("mention %#: it leads to the declaration", (files, expected) => {
  const { inspection, position } = at(files);
  const { symbol, path } = inspection.mentionAt(position) ?? {};
  const found = symbol && [symbol.kind, symbol.name, `${symbol.location.file}:${symbol.location.line}`, path ?? []];
  expect(found?.flat().join(" ")).toBe(expected);
});

test("references reach across imports and languages, each once", () => {
  const { inspection, position, sources } = at({
    ...app("Host a, b = { port = 1 };\nHost.port > 2 and hosts->forAll(h | h.port > 3);\nInteger port;"),
    "rules.ocl": "context Host inv: po¦rt > 4",
  });
  const textAt = ({ file, line, column, end }) => sources[file].split("\n")[line - 1].slice(column - 1, end.column - 1);
  expect(inspection.references(position).map((one) => `${one.file}:${one.line} ${textAt(one)}`)).toEqual([
    "app.ivml:3 port",
    "app.ivml:4 port",
    "app.ivml:4 port",
    "base.ivml:10 port",
    "rules.ocl:1 port",
  ]);
});

test("the outline has types and doc comments, even without a main project", () => {
  const inspection = inspect({ "two.ivml": `${BASE}\nproject Other { Integer; }` }, { engine });
  const [base, other] = inspection.symbols("two.ivml");
  expect([inspection.model, other.name]).toEqual([undefined, "Other"]);
  expect(base.children).toMatchObject([
    { kind: "enum", doc: "How urgent it is.", children: [{ name: "low" }, { name: "high" }] },
    { kind: "typedef", type: "Integer" },
    { kind: "annotation" },
    { name: "Host", children: [{ kind: "slot", type: "Port", doc: "Where it listens." }, { name: "level" }] },
    { name: "Proxy", type: "Host" },
    { name: "twice", type: "(Integer n): Integer" },
    { name: "db" },
    { type: "sequenceOf(Host)" },
    { name: "fast lane" },
  ]);
});

test.each([
  [app("db.¦"), ["port", "level"], ["db", "size"]],
  [app("db.po¦ = 1;\nInteger later;"), ["port", "level"], []],
  [app("Proxy p;\ntwice(p.target.¦\nInteger later;"), ["port", "level"], ["target"]],
  [app("Boolean b = if db.level == ¦"), ["Level.low", "Level.high"], []],
  [app("Level l = Level.¦"), ["low", "high"], ["db"]],
  [app("Level l = Level::¦"), ["low", "high"], ["db"]],
  [app("Base::¦"), ["Level", "Port", "Host", "Proxy", "db", "hosts", "`fast lane`"], []],
  [app("`fast l¦\nInteger later;"), ["later"], []],
  [app("hosts->select(h | h.port > 1)->forAll(each | ¦"), ["each"], ["h"]],
  [app("hosts->¦"), ["forAll"], ["port", "abs"]],
  [app("Proxy p = {\n port = 1,\n ¦\n};"), ["level", "target"], ["port", "db"]],
  [app("hosts = { Proxy { port = 1 }, { level = ¦"), ["Level.low"], []],
  [app("compound C refines Host {\n Integer own;\n ¦\n}"), ["port", "level", "own"], []],
  [app("compound C refines ¦"), ["C", "Level", "Port", "Host"], ["db"]],
  [app("assign (¦"), ["stage"], ["db"]],
  [app("assign (stage = ¦"), ["Level.low"], []],
  [app("annotate Level mine = Level.¦"), ["low"], []],
  [app("def Integer f(Integer a, setOf(¦"), ["Level", "Port", "Host"], ["db"]],
  [app("refTo(¦"), ["Level", "Port", "Host"], ["db"]],
  [app("Integer = ;\nfreeze { ¦ }"), ["Level"], ["if"]],
  [{ ...app(""), "app.ivml": "project App {\n import ¦" }, ["App", "Base"], []],
  [{ ...app(""), "app.ivml": "project App { import Base; db.¦" }, ["port", "level"], []],
  [ocl("context Host inv: self.¦\ncontext Proxy inv: true"), ["port", "level"], ["target"]],
  [ocl("context App inv: hosts->exists(h | h.level = ¦"), ["Level::low", "Level::high"], []],
  [ocl("context App inv: hosts->¦"), ["forAll"], ["port"]],
  [ocl("context Proxy inv: target?.¦"), ["port", "level"], ["target"]],
  [ocl("context ¦"), ["Level", "Port", "Host"], ["db"]],
  [bike("(Gears & ¦"), ["Bike", '"Cargo box"', "Gears", "w"], []],
  [bike("Gears => w.¦"), ["Wheel", "Tubeless"], ["Bike"]],
  [bike('"Cargo box".¦'), ["weight"], ["Bike"]],
])("completion %#: the likeliest come first", (files, first, absent) => {
  const { inspection, position } = at(files);
  const texts = inspection.completions(position).map(({ text }) => text);
  expect(texts.slice(0, first.length)).toEqual(first);
  expect(texts.filter((text) => absent.includes(text))).toEqual([]);
});

test.each([app("// db.¦"), app('String s = "db.¦'), app("Integer na¦"), app("Real r = 1.¦5;"), bike("// ¦")])(
  "nothing is offered in a comment, a string, a number or a new name: %#",
  (files) => {
    const { inspection, position } = at(files);
    expect(inspection.completions(position)).toEqual([]);
  },
);

test("a completion replaces the name that is begun, with its quote", () => {
  const { inspection, position } = at(bike('Gears => "Cargo b¦'));
  expect(inspection.completions(position)[1]).toMatchObject({
    text: '"Cargo box"',
    replaces: { column: 10, end: { column: 18 } },
  });
});

test("an inspection that builds on a previous one sees the edit, and leaves the previous one as it was", () => {
  const previous = inspect(app("db.port = 0;"), { engine });
  const broken = inspect({ ...app("db.port = 0;"), "base.ivml": BASE.replace("Host db", "Host main") }, { previous });
  const mended = inspect(app("db.port = 1;"), { previous: broken });
  expect(broken.diagnostics).toMatchObject([{ code: "unknown-name", location: { file: "app.ivml" } }]);
  expect([previous, mended].map(({ model }) => engine.configure(model).conflicts.length)).toEqual([1, 0]);
});

test("a file cut off anywhere is still answered", () => {
  const company = readFileSync("fixtures/company/company.ivml", "utf8");
  for (const name of ["company/company.ivml", "company/company.ocl", "features/e-bike.uvl"]) {
    const whole = readFileSync(`fixtures/${name}`, "utf8");
    for (let cut = 0; cut < whole.length; cut += Number(process.env.RUNS ? 1 : 211)) {
      const text = `${whole.slice(0, cut)}¦`;
      const { inspection, position } = at(
        name.endsWith("ocl") ? { "c.ivml": company, [name]: text } : { [name]: text },
      );
      for (const { replaces } of inspection.completions(position).slice(0, 1))
        expect(replaces.end.column).toBe(position.column);
      for (const use of inspection.references(position))
        expect(inspection.mentionAt(use).symbol).toBe(inspection.mentionAt(position).symbol);
    }
  }
});
