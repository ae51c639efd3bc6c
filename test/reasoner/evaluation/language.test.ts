import { decimalOf, numberOf } from "../../../reasoner/evaluation/decimals.js";
import { createEngine } from "../../../src/index.js";
import { configure, errorsOf, kinds, load, sourcesOf } from "../../support/models.js";

describe("decimal arithmetic", () => {
  const config = configure("sequenceOf(Real) prices = { 0.1, 0.2, 0.3 };");

  test.each([
    ["0.1 + 0.2 <= 0.3", true],
    ["0.3 - 0.1", 0.2],
    ["1.1 * 1.1", 1.21],
    ["19.99 * 100", 1999],
    ["0.3 / 0.1", 3],
    ["-0.1 / 0.3", -1 / 3],
    ["prices->sum()", 0.6],
    ["prices->product()", 0.006],
    ["prices->avg()", 0.2],
  ])("%s is %s", (expression, value) => expect(config.evaluate(expression)).toBe(value));

  test.each([
    [12.5, 125n, 1],
    [-1.5e-7, -15n, 8],
    [1e23, 10n ** 23n, 0],
    [7, 7n, 0],
  ])("%s has a decimal form that reads back", (n, units, scale) => {
    expect(decimalOf(n)).toEqual({ units, scale });
    expect(numberOf({ units, scale })).toBe(n);
  });
});

describe("the type of a compound without a value", () => {
  const MODEL = `
    abstract compound Disk { Integer size; }
    compound Ssd refines Disk { Integer cells = 3; }
    compound Hdd refines Disk {}
    abstract compound Fan {}
    compound Quiet refines Fan { Integer noise = 1; }
    Disk disk; Fan fan;
    setOf(refTo(Disk)) disks = { refBy(disk) };
    def Integer watts(Disk d) = 8;
    def Integer watts(Ssd d) = d.cells;
    def String name(Fan f) = "fan";
    def String name(Quiet f) = "quiet";`;

  test.each([
    ["disk.isTypeOf(Ssd)", undefined, true],
    ["disk.isKindOf(Hdd)", undefined, false],
    ["disk.isKindOf(Disk)", true, true],
    ["disk.isTypeOf(Disk)", false, false],
    ["disk.typeOf() == Ssd", undefined, true],
    ["disks->selectByKind(Ssd)->size()", undefined, 1],
    ["watts(disk)", undefined, 3],
    ["name(fan)", "quiet", "quiet"],
    ["fan.asType(Quiet).noise", undefined, undefined],
  ])("%s is %s, then %s", (expression, before, after) => {
    const config = configure(MODEL);
    expect([config.evaluate(expression), kinds(config)]).toEqual([before, []]);
    config.decide("disk", { $type: "Ssd" });
    expect(config.evaluate(expression)).toBe(after);
  });

  test("is implied by a constraint that tests it", () => {
    const config = configure(`${MODEL} disk.isTypeOf(Ssd);`);
    expect([config.variable("disk").state, config.evaluate("watts(disk)"), kinds(config)]).toEqual(["implied", 3, []]);
  });
});

const messages = (config) => config.conflicts.map(({ message }) => message);
const codes = ({ diagnostics }) => diagnostics.map(({ code }) => code);

test("a bare annotation in a compound is the instance's, unless a variable has that name", () => {
  const config = configure(`
    annotate Integer level = 1 to .; annotate Integer rank = 1 to .; Integer rank = 7;
    compound Job { Integer size; Integer seen; level = size + rank; seen = level; }
    Job a = { size = 1 }; Job b = { size = 2 };`);
  expect(["a.level", "b.level", "b.seen", "b.rank"].map((path) => config.get(path))).toEqual([8, 9, 9, 1]);
  expect(errorsOf("annotate Integer level to .; level > 1;")).toEqual([expect.stringContaining("unknown-name")]);
});

test.each([
  ["q->iterate(x, Integer t = 0 | t = t + x)", 9],
  ["q->apply(Integer x, t = 1 | t = t * x)", 24],
  ["q->iterate(x, y, t = 0 | t = t + 1)", 9],
  ["q->select(n | n > 2)->iterate(x; Integer i = 0; Integer t = 0 | (i = i + 1) and (t = t + i * x))", 11],
  ["q->iterate(x; Integer a, b = 5; Integer t = a | t = t + b)", 20],
  ["Size.allInstances()", ["small", "large"]],
  ["allInstances(Big)", ["large"]],
  ["Boolean.allInstances()->size()", 2],
])("%s is %j", (expression, value) => {
  const config = configure(`sequenceOf(Integer) q = { 2, 3, 4 }; enum Size { small, large };
    typedef Big Size with (Big <> Size::small);`);
  expect(config.evaluate(expression)).toEqual(value);
});

test("slots of one name from two parents need related types", () => {
  const model = (type) => `compound Top { Real v; } compound A refines Top {} compound B { ${type} v; }
    compound C refines A, B {} compound D refines C {}`;
  expect(errorsOf(model("Boolean"))).toEqual([
    expect.stringContaining("C inherits 'v' as Real from A and as Boolean from B"),
  ]);
  expect(load(model("Integer")).diagnostics).toEqual([]);
});

test.each([
  ["s->collect(x | x * x)->sum()", ["collect-over-set"]],
  ["avg(s->collect(x | x * x)->asSequence())", ["collect-over-set"]],
  ["s->asSequence()->collect(x | x * x)->sum()", []],
  ["s->collect(x | x * x)->size()", []],
  ["s->iterate(x; Integer t = 0 | t + x)", ["unassigned-accumulator"]],
  ["s->iterate(x; Integer t = 0 | x > 0 implies t = x)", []],
  ["s->iterate(x; setOf(Integer) t = {} | t.add(x))->size()", []],
])("%s warns of %j", (expression, expected) => {
  expect(codes(load(`setOf(Integer) s = { -1, 1 }; Integer n = ${expression};`))).toEqual(expected);
});

test("the values that one restriction misses are one conflict, which names the cure", () => {
  const config = configure(`typedef Name String with (isDefined(Name) and Name.size() > 0);
    compound Pet { Name name; Name breed; } Pet cat = { breed = "" }; Pet dog = {};`);
  expect(config.conflicts.map(({ needsValue }) => needsValue)).toEqual(
    expect.arrayContaining([["P::cat.name", "P::dog.breed", "P::dog.name"], undefined]),
  );
  expect(messages(config).filter((message) => message.includes("ifDefined(Name)"))).toHaveLength(1);
  expect(config.conflicts).toHaveLength(2);
});

describe("templates", () => {
  const model = (
    name,
    more = "",
  ) => `project Base { compound Pipe { Integer bore; Integer wall = 1; bore > 0; wall > 0; } }
    project ${name} { import Base; Pipe pipe = { bore = 0 }; } project Main { import ${name}; ${more} }`;
  const withPrefixes = (templatePrefixes, name) => {
    const engine = createEngine({ templatePrefixes });
    return kinds(engine.configure(engine.load(sourcesOf(model(name)))));
  };

  test("a placeholder is a warning that names slot and value", () => {
    const config = configure(model("TemplatePartPipe"));
    expect([kinds(config), codes(config)]).toEqual([[], ["template-placeholder"]]);
    expect(config.diagnostics[0].message).toContain("TemplatePartPipe::pipe.bore = 0");
  });

  test("a value from a decision or another project is no placeholder", () => {
    expect(kinds(configure(model("TemplatePartPipe", "pipe.bore = -1;")))).toEqual(["constraint"]);
    const config = configure(model("TemplatePartPipe"));
    config.decide("pipe.wall", 0);
    expect(config.conflicts.map(({ failing }) => failing.text)).toEqual(["wall > 0"]);
  });

  test.each([
    [undefined, "TemplatePartners", ["constraint"]],
    [undefined, "TemplatePart", ["constraint"]],
    [[], "TemplatePartPipe", ["constraint"]],
    [["Draft"], "TemplatePartPipe", ["constraint"]],
    [["Draft"], "DraftPipe", []],
  ])("with the prefixes %j, %s has the conflicts %j", (prefixes, name, expected) => {
    expect(withPrefixes(prefixes, name)).toEqual(expected);
  });
});

describe("messages", () => {
  test.each([
    `Integer n = 1; @message("Too few") n > 1;`,
    `Integer n = 1; @message("Too few") Constraint enough = n > 1;`,
    `compound C { Integer n = 1; @message("Too few") setOf(Constraint) all = { n > 1 }; } C c = {};`,
    `compound C { Integer n = 1; eval { @message("Too few") n > 1; } } C c = {};`,
    `@message("Too few") typedef Many Integer with (Many > 1); Many n = 1;`,
    `const Integer n = 1; @message("Too few") true implies n = 2;`,
  ])("%s", (model) => {
    const { conflicts } = configure(model);
    expect(conflicts.map(({ message, constraint }) => [message, constraint.message])).toEqual([["Too few", "Too few"]]);
  });

  test("whyNot and the wording option get the message", () => {
    const engine = createEngine({ wording: (_, standard) => `${standard}!` });
    const config = engine.configure(engine.load(sourcesOf(`Boolean gpu; @message("Sold out") not gpu;`)));
    expect(JSON.stringify(config.whyNot("gpu", true))).toContain(`"message":"Sold out"`);
    config.decide("gpu", true);
    expect(messages(config)).toEqual(["Sold out!"]);
  });

  test.each([`@message("m") Integer n;`, `@message("m") typedef T Integer;`, `@message(1) true;`])(
    "%s is refused",
    (model) => expect(errorsOf(model)).toHaveLength(1),
  );
});
