import { readFileSync } from "node:fs";
import { createEngine } from "../../../src/index.js";
import { loadedModels } from "../../../src/model.js";
import { configure, errorsOf, kinds, load, texts, thrown, uvl } from "../../support/models.js";

const fixture = (name) => ({ [name]: readFileSync(`fixtures/features/${name}`) });
const group = (keyword, names, constraints = []) =>
  `features\n\tR\n\t\t${keyword}\n${names.map((name) => `\t\t\t${name}\n`).join("")}constraints\n${constraints.map((line) => `\t${line}\n`).join("")}`;
const products = (config) => [...config.solutions()].length;

test.each([
  ["mandatory", 1],
  ["optional", 16],
  ["or", 15],
  ["alternative", 4],
  ["[2..3]", 10],
  ["[2]", 6],
  ["[3..*]", 5],
])("a group %s of four has %i products", (keyword, count) =>
  expect(products(uvl(group(keyword, [..."ABCD"])))).toBe(count),
);

test.each([
  ["A => B & C", 5],
  ["A | B & !C", 5],
  ["A <=> B", 4],
  ["sum(cost) <= 3", 5],
  ["avg(cost) > 2", 2],
  ["A.cost + B.cost == 3", 2],
  ["A.cost + B.cost <= 2", 6],
  ["ceil(C.cost / 2) == 2", 4],
  ["A + B + C == 2", 3],
  ["!A.cost > 0 | B", 6],
  ["sum(cost) * 0.1 == 0.3", 2],
])("the constraint %s leaves %i products", (constraint, count) =>
  expect(products(uvl(group("optional", ["A {cost 1}", "B {cost 2}", "C {cost 3}"], [constraint])))).toBe(count),
);

test("an unknown attribute is an error at its line", () =>
  expect(errorsOf({ "m.uvl": group("optional", ["A {cost 1}"], ["sum(weight) < 3"]) })).toEqual([
    expect.stringMatching(/^6:.*weight/),
  ]));

test("typed features and aggregates take part in options", () => {
  const config = configure(fixture("e-bike.uvl"));
  config.decide("Trailer", true);
  expect([config.get("750 Wh"), config.options("Carbon"), config.options("Steel")]).toEqual([true, [false], [false]]);
  config.decide("Lights", false);
  expect(config.options("Top speed.value")).toEqual([20, 21, 22, 23, 24, 25]);
});

test("a feature cardinality makes copies", () => {
  const config = uvl("features\n R\n  mandatory\n   Seat cardinality [1..2]\n    optional\n     Heated\n");
  config.decide("Seat[2].Heated", true);
  expect(config.get("Seat[2]")).toBe(true);
});

test("an import is used through its alias", () => {
  const config = configure(
    {
      "main.uvl":
        "imports\n parts.motor as m\nfeatures\n Car\n  optional\n   m.Motor\n   Tow\nconstraints\n Tow => m.Big\n",
      "parts/motor.uvl": "features\n Motor\n  alternative\n   Big\n   Small\n",
    },
    { file: "main.uvl" },
  );
  expect(products(config)).toBe(4);
});

test("an IVML project uses features in defaults and constraints", () => {
  const config = configure({
    ...fixture("e-bike.uvl"),
    "shop.ivml":
      "project Shop { import EBike; Integer slots = if Trailer then 2 else 1 endif; Lights implies slots < 2; }",
  });
  config.decide("Trailer", true);
  expect(config.get("slots")).toBe(2);
  config.decide("Lights", true);
  expect(kinds(config)).toEqual(["constraint"]);
});

test("a dead feature is explained by groups and constraints", () => {
  const config = uvl(group("alternative", ["A", "B"], ["A => B"]));
  expect(config.analyze()).toMatchObject({ dead: ["R::A"], falseOptional: ["R::B"] });
  expect(texts(config.explain("A"))).toContain("A => B");
});

test("DIMACS names its variables, and grows linearly with an alternative group", () => {
  const dimacs = (size) =>
    uvl(
      group(
        "alternative",
        Array.from({ length: size }, (_, i) => `F${i}`),
      ),
    ).toDimacs();
  const clauses = (size) => Number(/^p cnf \d+ (\d+)/m.exec(dimacs(size))[1]);
  expect(dimacs(2)).toMatch(/^c \d+ F1$/m);
  expect(clauses(1000) / clauses(100)).toBeLessThan(12);
});

test.each(["A => !B | C", "!(A & B) & (C | !!A)", "(A => B) => C"])(
  "%s is broken just where it evaluates to false",
  (text) => {
    const config = uvl(group("optional", [..."ABC"], [text]));
    const ivml = text
      .replaceAll("=>", "implies")
      .replaceAll("|", "or")
      .replaceAll("&", "and")
      .replaceAll("!!", "")
      .replaceAll("!", "not ");
    for (let states = 0; states < 27; states++) {
      const digits = [...states.toString(3).padStart(3, "0")];
      config.apply(
        digits.map((digit, i) => ({
          path: "ABC"[i],
          ...(digit === "2" ? { retract: true } : { value: digit === "1" }),
        })),
      );
      expect([states, kinds(config).includes("constraint")]).toEqual([states, config.evaluate(ivml) === false]);
    }
  },
);

describe("a deselected feature", () => {
  test.each([
    ["Integer", 0, 7],
    ["Real", 0, 1.5],
    ["String", "", "x"],
  ])("of the type %s has the value %j", (type, nothing, other) => {
    const config = uvl(group("optional", [`${type} A`]));
    config.decide("A", false);
    expect([config.get("A.value"), kinds(config)]).toEqual([nothing, []]);
    config.decide("A.value", other);
    expect(config.conflicts[0].constraint.text).toMatch(/^A.value is (0|empty) without A$/);
  });

  test("repeats no product", () =>
    expect(products(uvl(group("optional", ["Integer A"], ["A => A >= 2 & A <= 3"])))).toBe(3));

  test.each([
    ["A.fast", 1],
    ["A.fast == false", 1],
    ["A.label == ''", 1],
    ["len(A.label) == 3", 1],
    ["len(A.label) < 4", 2],
    ["A.size.x == 0", 1],
  ])("has no attributes: %s leaves %i products", (constraint, count) =>
    expect(products(uvl(group("optional", ["A {fast, label 'red', size {x 2}}"], [constraint])))).toBe(count),
  );

  test("has no open attributes, and a selected one adds them to sums", () => {
    const config = uvl(group("optional", ["A {fee 1}", "B"], ["sum(fee) <= 4", "B => B.fee >= 2"]));
    config.apply([
      { path: "A", value: true },
      { path: "B", value: false },
    ]);
    expect(config.get("B.fee")).toBe(0);
    config.apply([
      { path: "B", value: true },
      { path: "B.fee", value: 3.5 },
    ]);
    expect([config.evaluate("sum(fee)"), config.conflicts[0].constraint.text]).toEqual([4.5, "sum(fee) <= 4"]);
  });

  test("counts copy by copy", () => {
    const seats = "features\n R\n  mandatory\n   Seat cardinality [2]\n    optional\n     A {w 2}\n     B {w 3}\n";
    expect(products(uvl(`${seats}constraints\n A.w + B.w <= 3\n`))).toBe(9);
  });
});

describe("an aggregate", () => {
  const BOAT = `features
 Boat
  optional
   Rig {cost {net 5}}
    optional
     Jib {cost {net 2.1}, kg 1}
   Oar cardinality [1..2] {cost {net 0.2}}
    optional
     Integer Grips
`;
  const boat = (sources = {}) => {
    const config = configure({ "boat.uvl": BOAT, ...sources });
    const chosen = {
      Rig: true,
      Jib: false,
      "Oar[1]": true,
      "Oar[2]": true,
      "Oar[1].Grips": true,
      "Oar[2].Grips": false,
    };
    config.apply(Object.entries({ ...chosen, "Oar[1].Grips.value": 6 }).map(([path, value]) => ({ path, value })));
    return config;
  };

  test.each([
    ["sum(cost.net)", 5.4],
    ["avg(cost.net)", 1.8],
    ["sum(cost.net, Oar)", 0.4],
    ["sum(Rig, cost.net)", 5],
    ["sum(Rig.cost.net)", 5],
    ["avg(kg)", 0],
    ["sum(Grips)", 6],
    ["Rig.cost.net + Jib.kg", 5],
  ])("%s is %d, in a question and in a constraint", (text, value) => {
    expect(boat().evaluate(text)).toBe(value);
    const conflicts = (operator) => kinds(boat({ "boat.uvl": `${BOAT}constraints\n ${text} ${operator} ${value}\n` }));
    expect([conflicts("=="), conflicts("!=")]).toEqual([[], ["constraint"]]);
  });

  test("in a question leaves the names of IVML alone", () => {
    const config = boat({ "m.ivml": "project Yard { import Boat; sequenceOf(Integer) kg = {3, 4}; Real cost = 1; }" });
    const texts = ["sum(kg)", "kg.sum()", "sum(cost.net) + cost", "let setOf(Integer) w = {1, 2} in sum(w)"];
    expect(texts.map((text) => config.evaluate(text))).toEqual([7, 7, 6.4, 3]);
    expect(boat().evaluate("sum(kg)", { kg: [5, 6] })).toBe(11);
    const crates = boat({
      "m.ivml": "project Y { import Boat; compound C { setOf(Integer) ws; } setOf(C) cs = {{ws = {1, 2}}}; }",
    });
    expect(crates.evaluate("cs->forAll(sum(ws) < sum(cost.net))")).toBe(true);
    expect(thrown(() => boat().evaluate("sum(kgs)")).message).toMatch(/no attribute 'kgs'.*'kg'/);
  });

  test("can be proved about", () => {
    const config = uvl(group("alternative", ["A {price 2}", "B {price 3}"]));
    expect(["<= 3", "< 3"].map((rest) => config.prove(`sum(price) ${rest}`).outcome)).toEqual([
      "holds",
      "counterexample",
    ]);
  });

  test("of an imported model ranges over that model, in each copy", () => {
    const sources = {
      "car.uvl": "imports\n pack\nfeatures\n Car {kg 90}\n  mandatory\n   pack.Pack cardinality [2]\n",
      "pack.uvl": group("optional", ["A {kg 2}", "B {kg 3}"], ["sum(kg) <= 3"]).replace("R", "Pack"),
    };
    expect(products(configure(sources, { file: "car.uvl" }))).toBe(9);
  });
});

describe("a cardinality without an upper bound", () => {
  const cutOffs = (text, options?) =>
    loadedModels
      .get(load({ "m.uvl": text }, options))
      .checked.main.variables.flatMap(({ name, cutOff }) => (cutOff ? [`${name} of ${cutOff}`] : []));
  const racks = (range, ...constraints) =>
    group("optional", [`Rack cardinality ${range} {slots 6}`, "Big {need 50}", "Integer Cards"], constraints);

  test.each([
    ["[0..*]", undefined, 4],
    ["[3..*]", undefined, 6],
    ["[1..*]", 9, 9],
    ["[1..*]", 2, 4],
  ])("%s with the scope %s has %i copies", (range, scope, copies) =>
    expect(cutOffs(racks(range), { scope })).toEqual([`Rack[${copies}] of ${copies}`]),
  );

  test.each([
    ["sum(slots) >= 36", 6],
    ["sum(slots) > 36", 7],
    ["Big => !(2 * sum(slots) < 90)", 8],
    ["Big.need <= sum(slots)", 9],
    ["Cards <= 60 & Cards <= sum(slots)", 10],
    ["sum(slots) <= 600", 4],
    ["sum(slots) >= 1000000", 4],
  ])("gets the copies that %s asks for", (constraint, copies) =>
    expect(cutOffs(racks("[1..*]", constraint))).toEqual([`Rack[${copies}] of ${copies}`]),
  );

  test("is marked only if it is cut off", () => expect(cutOffs(racks("[1..7]"), { scope: 2 })).toEqual([]));

  test("gives up the scope before the copies that it has without one", () => {
    const nested = `features\n${[..."RABC"].map((name, i) => `${"  ".repeat(i)} ${name}${i ? " cardinality [0..*]" : ""}\n${i < 3 ? `${"  ".repeat(i)}  optional\n` : ""}`).join("")}`;
    const model = createEngine({ limits: { variables: 6000 } }).load({ "m.uvl": nested }, { scope: 50 });
    expect(model.diagnostics.map(({ message }) => /\d+/.exec(message)[0])).toEqual(["3", "3", "3"]);
  });

  test("keeps its scope when the decisions are written as IVML", () => {
    const config = configure({ "m.uvl": racks("[1..*]") }, { scope: 6 });
    config.decide("Rack[6]", true);
    expect(config.toIvml()).toContain("`Rack[6]` = true");
  });
});

test("a long file with Windows line ends keeps its lines", () =>
  expect(errorsOf({ "m.uvl": `features\r\n R\r\n${"//\r\n".repeat(40_000)} S\r` })).toEqual([
    expect.stringMatching(/^40003:2 /),
  ]));

test.each([
  ["features\n R\nconstraints\n R && R\n R = R\n", [/^4:5 .*single '&'/, /^5:4 .*'=='/]],
  ["features\n R {a 1, a 2}\n  A\n", [/^2:10 duplicate-name/, /^3:3 .*expected a group/]],
  ["features\n R /* open\n", [/^2:4 .*never closed/]],
  ["features\n R\nconstraints\n (R |\n", [/^4:6 .*end of the line/]],
])("UVL errors are reported line by line: %j", (text, errors) =>
  expect(errorsOf({ "m.uvl": text })).toEqual(errors.map((pattern) => expect.stringMatching(pattern))),
);
