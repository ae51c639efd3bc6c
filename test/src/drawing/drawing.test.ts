import fc from "fast-check";
import { XMLParser } from "fast-xml-parser";
import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { draw } from "../../../src/drawing/index.js";
import { positionsAcross } from "../../../src/drawing/svg/tree-layout.js";
import { command, folderWith } from "../../support/command.js";
import { configure, thrown, uvl } from "../../support/models.js";

const fixture = (name) => readFileSync(`fixtures/drawing/${name}`, "utf8");
const parser = new XMLParser({
  preserveOrder: true,
  ignoreAttributes: false,
  attributeNamePrefix: "",
  htmlEntities: true,
  parseTagValue: false,
});

/** Every element of an SVG, which must be well-formed, with its attributes and the text that it shows. */
function elementsOf(svg) {
  const flat = (node) => {
    const tag = Object.keys(node).find((key) => key !== ":@");
    if (tag === "#text") return [];
    const inner = node[tag].flatMap(flat);
    const texts =
      tag === "text" ? [node[tag][0]["#text"]] : inner.filter((one) => one.tag === "text").flatMap((one) => one.texts);
    return [{ tag, ...node[":@"], texts, inner }, ...inner];
  };
  return parser.parse(svg, true).flatMap(flat);
}

const having = (drawing, name) =>
  elementsOf(drawing.toSvg()).filter((one) => one.class?.split(" ").includes(`rv-${name}`));
const pathsOf = (drawing, name) =>
  [...new Set(having(drawing, name).map((one) => one["data-path"].replace(/^\w+::/, "")))].sort();
const textsOf = (drawing, name) => having(drawing, name).map(({ texts }) => texts.join(" "));

/** The arrows of a graph's DOT as "from -label-> to". */
function arrowsOf(drawing) {
  const dot = drawing.toDot();
  const names = Object.fromEntries(
    [...dot.matchAll(/^ {2}(n\d+) \[.*tooltip="\w+::(.*?)"/gm)].map(([, id, path]) => [id, path]),
  );
  return [...dot.matchAll(/(n\d+) -> (n\d+) \[label="(.*?)"/g)]
    .map(([, from, to, label]) => `${names[from]} -${label}-> ${names[to]}`)
    .sort();
}

const STAFF = `
  compound Desk { Integer floor = 1; }
  compound Person { String name; Integer pay; refTo(Person) boss; Desk desk; }
  Person ada = { name = "Ada", pay = 9, boss = null, desk = null };
  Person bob = { name = "Bob", pay = 5, boss = refBy(ada), desk = { floor = 2 } };
  Integer budget = 20;
  bob.pay < bob.boss.pay;`;

const chain = (length) =>
  configure(
    `compound N { refTo(N) next; Integer v = 0; v < 9; } ${Array.from({ length }, (_, i) => `N n${i} = { next = ${i + 1 < length ? `refBy(n${i + 1})` : "null"} };`).join(" ")}`,
  );

describe("a graph", () => {
  test("has a box for each compound, rows for simple values, and arrows for references and parts", () => {
    const drawing = draw(configure(STAFF));
    expect(pathsOf(drawing, "node")).toEqual(["ada", "bob", "bob.desk"]);
    expect(textsOf(drawing, "row")).toEqual(expect.arrayContaining(["name Ada", "boss null", "floor 2", "budget 20"]));
    expect(arrowsOf(drawing)).toEqual(["bob -boss-> ada", "bob -desk-> bob.desk"]);
    expect(pathsOf(drawing, "containment")).toEqual(["bob.desk"]);
    expect(having(drawing, "conflict")).toEqual([]);
  });

  test("marks what a conflict involves, and words it", () => {
    const configuration = configure(STAFF);
    configuration.decide("bob.pay", 12);
    const drawing = draw(configuration);
    expect(pathsOf(drawing, "conflict")).toEqual(["ada", "ada.pay", "bob", "bob.boss", "bob.pay"]);
    expect(pathsOf(drawing, "decided")).toEqual(["bob.pay"]);
    expect(textsOf(drawing, "note")).toEqual([configuration.conflicts[0].message]);
  });

  test("shows a conflict about a container as a whole", () => {
    const drawing = draw(configure("compound D { Integer n = 1; } sequenceOf(D) all = { { n = 2 } }; all.size() > 1;"));
    expect(having(drawing, "row").filter((row) => row.class.includes("rv-conflict"))).toMatchObject([
      { "data-path": "P::all" },
    ]);
  });

  test("of a product has its parts, styled by their annotations, and leaves the configuration alone", () => {
    const configuration = configure(`
      annotate String drawAs = "" to .;
      compound Person { assign (drawAs = "label") to { String name; } refTo(Person) boss; }
      sequenceOf(Person) staff;`);
    const people = ["Ada", "Bob"].map((name) => ({ $type: "Person", name }));
    const boss = { $ref: "P::staff[0]" };
    const product = {
      decisions: [
        { path: "P::staff", value: people },
        ...[0, 1].map((i) => ({ path: `P::staff[${i}].boss`, value: boss })),
      ],
      values: { "P::staff": people.map((person) => ({ ...person, boss })) },
    };
    const drawing = draw(configuration, { product });
    expect(textsOf(drawing, "node").sort()).toEqual(["Ada", "Bob"]);
    expect(arrowsOf(drawing)).toEqual(["staff[0] -boss-> staff[0]", "staff[1] -boss-> staff[0]"]);
    expect(pathsOf(draw(configuration, { product, root: "staff[1]", depth: 0 }), "node")).toEqual(["staff[1]"]);
    expect([configuration.canUndo, configuration.canRedo]).toEqual([false, false]);
  });

  test("goes both ways from its root to the depth, and says what it leaves out", () => {
    const drawing = draw(chain(7), { root: "n3", depth: 1 });
    expect(pathsOf(drawing, "node")).toEqual(["n2", "n3", "n4"]);
    expect([drawing.omitted, textsOf(drawing, "more")]).toEqual([4, ["+1", "+1"]]);
    expect(pathsOf(draw(chain(7), { depth: 1 }), "node")).toEqual(["n0", "n1"]);
  });

  test("that is too large is cut down to the surroundings of its conflicts", () => {
    const configuration = chain(100);
    configuration.decide("n80.v", 9);
    const drawing = draw(configuration);
    expect(drawing.omitted).toBe(76);
    expect(pathsOf(drawing, "node")).toEqual(expect.arrayContaining(["n79", "n80", "n81"]));
  });
});

describe("a style", () => {
  test("in annotations makes a Petri net", () => {
    const drawing = draw(configure({ "mutex.ivml": fixture("mutex.ivml") }));
    expect(arrowsOf(drawing).filter((arrow) => arrow.includes("enterA"))).toEqual([
      "enterA --> workingA",
      "lock --> enterA",
      "waitingA --> enterA",
    ]);
    expect(having(drawing, "token")).toHaveLength(6);
    expect(textsOf(drawing, "node")).toContain("12 doneB");
  });

  test("as data reaches refinements and turns compounds into connectors, unless an end is loose", () => {
    const configuration = configure({ "mesh.ivml": fixture("mesh.ivml") });
    configuration.decide("routes[6].target", null);
    const drawing = draw(configuration, { style: JSON.parse(fixture("mesh.style.json")) });
    expect(arrowsOf(drawing)).toEqual(
      expect.arrayContaining(["orders -amqp-> events", "routes[6] -source-> payments"]),
    );
    expect(pathsOf(drawing, "connector")).toHaveLength(6);
    expect(textsOf(drawing, "node")).toContain("Ledger");
  });

  test("starts a connector without `from` at what refers to it, and reads labels through references", () => {
    const configuration = configure(`
      compound Impl { String name; } compound Step { refTo(Impl) impl; setOf(refTo(Pipe)) out; } compound Pipe { refTo(Step) next; }
      Impl reader = { name = "Reader" }; Step a = { impl = refBy(reader), out = { refBy(pipe) } }; Step b = {}; Pipe pipe = { next = refBy(b) };`);
    const types = {
      Impl: { hide: true },
      Step: { label: "{impl.name}", hide: ["impl"] },
      Pipe: { connector: { to: "next" } },
    };
    const drawing = draw(configuration, { style: { types } });
    expect(arrowsOf(drawing)).toEqual(["a -pipe-> b"]);
    expect(textsOf(drawing, "node").sort()).toEqual(["Reader", "b out ?"]);
  });

  test.each([
    [null, "style takes an object, not null"],
    [{ type: {} }, "style takes the keys direction, types, not 'type'"],
    [{ types: { Person: { color: 'red" onload="x' } } }, "style.types.Person.color takes #rgb"],
    [{ types: { Person: { shape: "star" } } }, "style.types.Person.shape takes one of box"],
    [{ types: { Person: { connector: {} } } }, "style.types.Person.connector.to takes text"],
    [{ types: { Persn: {} } }, "there is no type 'Persn'"],
    [{ types: { Person: { label: "{boss.nme}" } } }, "did you mean 'name'?"],
  ])("%j is refused", (style, message) => {
    expect(thrown(() => draw(configure(STAFF), { style }))).toMatchObject({
      code: "invalid-style",
      message: expect.stringContaining(message),
    });
  });

  test("in annotations is checked too", () => {
    const configuration = configure('compound D {} D d = {}; annotate String drawColor = "url(x)" to d;');
    expect(thrown(() => draw(configuration)).message).toMatch(/^P::d.drawColor takes #rgb/);
  });
});

describe("a feature diagram", () => {
  const CAR = `features
    Car
        optional
            Radio
            Roof
            Wings
            Hitch
            Mats
        alternative
            Petrol
            Diesel
        alternative
            Red
            Blue
        [1..*]
            Map
            Phone
constraints
    !Wings
    Petrol => Radio & !Hitch`;

  test("tells the states apart, also without colour, and dead features from those that decisions exclude", () => {
    const configuration = uvl(CAR);
    configuration.apply([
      { path: "Petrol", value: true },
      { path: "Mats", value: false },
    ]);
    const drawing = draw(configuration);
    const states = {
      selected: ["Petrol"],
      implied: ["Car", "Radio"],
      deselected: ["Mats"],
      excluded: ["Diesel", "Hitch"],
      dead: ["Wings"],
    };
    for (const [state, paths] of Object.entries(states)) expect(pathsOf(drawing, state)).toEqual(paths);
    const looks = [...Object.keys(states), "open"].map((state) =>
      having(drawing, state)[0]
        .inner.map((one) => [one.d, one["stroke-dasharray"]])
        .join(),
    );
    expect(new Set(looks).size).toBe(6);
  });

  test("says so when the search for dead features is stopped", () => {
    expect(textsOf(draw(uvl(CAR), { signal: { aborted: true } }), "note")).toEqual([
      expect.stringContaining("may be dead"),
    ]);
  });

  test("has an arc for each group", () => {
    const drawing = draw(uvl(CAR));
    const [branches] = having(drawing, "branches");
    expect(branches.inner.flatMap((one) => /rv-group rv-(\w+)/.exec(one.class)?.[1] ?? [])).toEqual([
      "alternative",
      "alternative",
      "cardinality",
    ]);
    expect(branches.texts).toEqual(["1..*"]);
    expect(drawing.toDot().match(/label="alternative"/g)).toHaveLength(2);
  });

  test("of a large model accounts for every feature, and shows the decisions", () => {
    const group = (name, indent, levels) =>
      `${indent}${name}\n${levels === 0 ? "" : `${indent} optional\n${[..."abcde"].map((letter) => group(name + letter, `${indent}  `, levels - 1)).join("")}`}`;
    const configuration = uvl(`features\n${group("F", " ", 3)}`);
    configuration.decide("Feee", true);
    const drawing = draw(configuration);
    expect(pathsOf(drawing, "selected")).toEqual(["Feee"]);
    expect(having(drawing, "feature").length + drawing.omitted).toBe(156);
    expect(drawing.omitted).toBeGreaterThan(0);
    expect(textsOf(drawing, "more").reduce((sum, text) => sum + Number(text), 0)).toBe(drawing.omitted);
    expect(pathsOf(draw(configuration, { root: "Fb", depth: 1 }), "feature")).toEqual([
      "Fb",
      "Fba",
      "Fbb",
      "Fbc",
      "Fbd",
      "Fbe",
    ]);
  });

  test("keeps the features of each level in order and apart", () => {
    const property = fc.property(
      fc.array(fc.tuple(fc.nat(), fc.integer({ min: 1, max: 99 })), { minLength: 1, maxLength: 40, size: "max" }),
      (shape) => {
        const nodes = shape.map(([, breadth]) => ({ breadth, children: [] }));
        shape.forEach(([parent], i) => i > 0 && nodes[parent % i].children.push(nodes[i]));
        const at = positionsAcross(nodes, ({ breadth }) => breadth, 10);
        for (let level = [nodes[0]]; level.length > 0; level = level.flatMap(({ children }) => children)) {
          const gaps = level
            .slice(1)
            .map((node, i) => at.get(node) - at.get(level[i]) - (node.breadth + level[i].breadth) / 2);
          expect(Math.min(...gaps)).toBeGreaterThan(9.99);
        }
      },
    );
    fc.assert(property, { seed: 1 });
  });
});

describe("the documents", () => {
  test("keep users' text as text", () => {
    const configuration = configure("String s;");
    configuration.decide("s", '</text><script>&amp;"\\N\u0001\ud800');
    const drawing = draw(configuration, { title: '"]; <a>' });
    expect(textsOf(drawing, "row")).toEqual(['s </text><script>&amp;"\\N\uFFFD\uFFFD']);
    expect(elementsOf(drawing.toSvg()).filter(({ tag }) => tag === "script" || tag === "a")).toEqual([]);
    expect(drawing.toDot()).toContain(String.raw`s = </text><script>&amp;amp;\"\\N`);
    expect(drawing.toDot()).toContain(String.raw`label="\"]; <a>"`);
  });

  test("have a title, and need a style element only to follow the reader's theme", () => {
    const drawing = draw(configure(STAFF));
    expect(drawing.toSvg()).toMatch(/^<svg [^>]*role="img".*\n<title>P<\/title>[^]*prefers-color-scheme:dark/);
    const [light, dark] = ["light", "dark"].map((theme) => drawing.toSvg({ theme }));
    expect(light + dark).not.toMatch(/<style| style=/);
    expect([light, dark].map((svg) => elementsOf(svg).find(({ tag }) => tag === "rect").fill)).toEqual([
      "#ffffff",
      "#14171c",
    ]);
  });
});

describe("the command", () => {
  test("still draws the manual's picture, which REFRESH=1 rewrites", async () => {
    const { stdout, status } = await command(
      "draw",
      "fixtures/drawing/mesh.ivml",
      "--style",
      "fixtures/drawing/mesh.style.json",
      "--set",
      "payments.tls=false",
    );
    if (process.env.REFRESH) writeFileSync("docs/mesh.svg", stdout);
    expect([status, stdout]).toEqual([0, readFileSync("docs/mesh.svg", "utf8")]);
  });

  test("draws products and counterexamples in the format of the file's name", async () => {
    const folder = folderWith({ "m.ivml": "project P { Boolean a; }" });
    const [model, read] = [join(folder, "m.ivml"), (name) => readFileSync(join(folder, name), "utf8")];
    await command("solutions", model, "--draw", join(folder, "p.dot"));
    expect(["p.dot", "p-2.dot"].map((name) => /a = (\w+)/.exec(read(name))[1]).sort()).toEqual(["false", "true"]);
    await command("prove", model, "a", "--draw", join(folder, "c.svg"));
    expect(elementsOf(read("c.svg"))[0].texts).toEqual(["A counterexample to a", "P", "project", "a", "false"]);
    expect((await command("prove", model, "a or not a", "--draw", join(folder, "none.svg"))).stderr).toContain(
      "no product to draw",
    );
    expect(existsSync(join(folder, "none.svg"))).toBe(false);
  });

  test("refuses what it cannot do, and names the cause", async () => {
    const folder = folderWith({ "m.ivml": "project P { Boolean a; }", "s.json": '{ "direction": "up" }' });
    const model = join(folder, "m.ivml");
    for (const [args, message] of [
      [["draw", model, "-o", join(folder, "x.png")], /ends in .svg or .dot/],
      [["draw", model, "-o", model, "--format", "svg"], /would replace/],
      [
        ["draw", model, "--style", join(folder, "s.json")],
        /style.direction takes one of right, down[^]*s\.json|s\.json[^]*style.direction/,
      ],
      [["draw", model, "--root", "b"], /no variable 'b'/],
      [["draw", model, "--view", "features"], /has no features/],
      [["solutions", model, "--root", "a"], /--root needs --draw/],
    ]) {
      expect(await command(...args)).toMatchObject({ status: 2, stderr: expect.stringMatching(message) });
    }
  });
});
