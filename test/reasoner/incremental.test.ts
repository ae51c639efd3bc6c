import fc from "fast-check";
import { Situation } from "../../reasoner/configuration/situation.js";
import { findingsOf } from "../../reasoner/conflicts/findings.js";
import { Resolution } from "../../reasoner/resolution/resolution.js";
import { Collection, Instance, Reference } from "../../reasoner/state/values.js";
import { ResolventError } from "../../src/index.js";
import { configure, engine, load } from "../support/models.js";
import { chooser, explaining, seeded } from "../support/seeds.js";

const NUMBERS = [
  "a",
  "b",
  "c",
  "d",
  "box.size",
  "box.spare",
  "other.size",
  "list[0].size",
  "list[1].spare",
  "link.size",
  "xs[0]",
  "xs[1]",
];
const FLAGS = ["p", "q", "box.open"];

/** Three layers of random defaults, assignments, constraints and freezes over one set of declarations. */
function randomModel({ below, pick, some }) {
  const number = (depth = 2) =>
    pick([
      () => String(below(4)),
      () => pick(NUMBERS),
      () => pick(NUMBERS),
      () => (depth ? `(${number(depth - 1)} + ${number(depth - 1)})` : "1"),
      () => (depth ? `if ${flag(depth - 1)} then ${number(0)} else ${number(0)} endif` : "2"),
      () => pick(["xs.sum()", "list.size()", "weight(box)", "allInstances(Box).size()", "a.level", "6.div(b)"]),
    ])();
  const flag = (depth = 1) =>
    pick([
      () => pick(FLAGS),
      () => `${number(depth)} ${pick(["<", "==", "<>"])} ${number(0)}`,
      () => `isDefined(${pick(["a", "b", "box", "other"])})`,
      () => `not ${pick(FLAGS)}`,
    ])();
  const box = () =>
    pick([
      () => "Box {}",
      () => `Box { size = ${number(0)} }`,
      () => `Crate { lids = ${number(0)} }`,
      () => "other",
      () => "null",
    ])();
  const statement = () =>
    pick([
      () => `${pick(NUMBERS)} = ${number()};`,
      () => `${pick(NUMBERS)} == ${number()};`,
      () => `${pick(FLAGS)} = ${flag()};`,
      () => `${flag()} implies ${pick(NUMBERS)} ${pick(["=", "=="])} ${number(1)};`,
      () => `${flag()} or ${flag()};`,
      () => `box = ${box()};`,
      () => `${flag(0)} implies box = ${box()};`,
      () => `list = { ${some(2, box).join(", ")} };`,
      () => `xs = { ${some(3, () => number(0)).join(", ")} };`,
      () => `link = refBy(${pick(["box", "other"])});`,
      () => `list->forAll(e | e.spare == ${number(0)});`,
      () => `rule = ${flag()};`,
      () => `a.level = ${number(0)};`,
    ])();
  const maybe = (make) => (below(2) ? ` = ${make()}` : "");
  const freeze = () =>
    below(3) ? "" : `freeze { ${pick(["a", "b", "box", "list", "p"])}; } ${below(2) ? "but (f | f.level > 1)" : ""}`;
  return `
    project Base {
      annotate Integer level = 0 to .;
      typedef Small Integer with (Small < 5);
      compound Box { Small size = ${pick(["1", "a", "spare"])}; Integer spare${maybe(() => "size + 1")}; Boolean open; open implies size > 1; }
      compound Crate refines Box { Integer lids = 2; Small size = 3; lids <= size; ${below(2) ? "spare = lids;" : ""} }
      def Integer weight(Box b) = b.size;
      def Integer weight(Crate b) = b.lids + d;
      ${["a", "b", "c", "d"].map((name) => `Integer ${name}${maybe(number)};`).join(" ")}
      Boolean p${maybe(flag)}; Boolean q;
      Box box${maybe(box)}; Box other${maybe(() => "{ spare = c }")};
      sequenceOf(Box) list${maybe(() => "{ {}, Crate {} }")}; sequenceOf(Integer) xs${maybe(() => "{ a, 2 }")};
      refTo(Box) link${maybe(() => "refBy(box)")}; Constraint rule${maybe(flag)};
      ${some(3, statement).join("\n")} ${freeze()}
    }
    project Middle { import Base; ${some(3, statement).join("\n")} ${freeze()} }
    project Top { import Middle; ${some(3, statement).join("\n")} }`;
}

function randomStep(configuration, { below, pick }) {
  pick([
    () => configuration.decide(pick([...NUMBERS, "a.level", "box.lids"]), below(6)),
    () => configuration.decide(pick(NUMBERS), below(3)),
    () => configuration.decide(pick(FLAGS), below(2) === 0),
    () =>
      configuration.decide(
        pick(["box", "other", "list[0]"]),
        pick([null, {}, { size: 2 }, { $type: "Crate" }, { $type: "Crate", lids: 9 }]),
      ),
    () =>
      configuration.decide(
        ...pick([
          ["xs", [1]],
          ["xs", [3, 4, 5]],
          ["list", [{ size: 4 }]],
          ["link", "other"],
          ["a", null],
        ]),
      ),
    () => configuration.retract(pick([...NUMBERS, ...FLAGS, "box", "xs", "list"])),
    () => configuration.retract(pick(configuration.decisions)?.path ?? "a"),
    () => configuration.undo(),
    () => configuration.redo(),
  ])();
}

/** A new resolution that has the same decisions, cell for cell, before any rule has run. */
function freshTwin(configuration) {
  const twin = engine.configure(configuration.model);
  const old = configuration.situation.decided();
  const resolution = new Resolution(old.store.model, engine.limits);
  const cellOf = (cell) =>
    cell.parent ? cellOf(cell.parent)[cell.kind](cell.key) : resolution.store.roots.get(cell.variable);
  for (const cell of old.decided) {
    let copy = cell.decision;
    if (copy instanceof Instance) copy = new Instance(copy.type, cellOf(cell));
    else if (copy instanceof Collection) copy = new Collection(copy.kind, copy.items.map(cellOf));
    else if (copy instanceof Reference) copy = cellOf(copy.target).reference;
    resolution.setDecision(cellOf(cell), copy);
  }
  const situation = new Situation(resolution, configuration.settings);
  return Object.assign(twin, { situation });
}

const findingText = ({ kind, rule, refusal, cell }) =>
  [
    kind,
    rule?.task.statement?.expression.span.start,
    refusal?.kind,
    (rule?.subject ?? refusal?.cell ?? cell)?.path,
  ].join();

/** Of several minimal explanations the solver may find any, so only the presence of a hidden conflict is compared. */
const outcome = (configuration) => ({
  values: configuration.values(),
  states: configuration.variables().map(({ state, origin }) => [state, origin]),
  conflicts: configuration.conflicts.filter(({ kind }) => kind !== "unsatisfiable"),
  hidden: configuration.conflicts.some(({ kind }) => kind === "unsatisfiable"),
  findings: findingsOf(configuration.situation.decided()).map(findingText).sort(),
  diagnostics: configuration.diagnostics,
});

// Each step searches the open structure anew, so the reasoner gets fewer rounds.
test.each([
  ["resolution", false, 60],
  ["reasoning", true, 2],
])("any run of decisions, retractions and undos ends where fresh %s does", (_, reason, rounds) => {
  fc.assert(
    fc.property(fc.array(fc.nat(9999), { minLength: 400, maxLength: 400 }), (numbers) => {
      const random = chooser(numbers);
      const text = randomModel(random);
      const configuration = engine.configure(load(text), { reason });
      for (let step = 0; step < 12; step++) {
        try {
          randomStep(configuration, random);
        } catch (error) {
          if (!(error instanceof ResolventError) || error.code !== "unknown-path") throw error;
        }
        explaining({ text, decisions: configuration.decisions }, () =>
          expect(outcome(configuration)).toEqual(outcome(freshTwin(configuration))),
        );
      }
    }),
    seeded(rounds),
  );
});

test("a redone assignment meets its rival even though an importer later empties the slot", () => {
  const configuration =
    configure(`project A { compound Box { Integer n; } Box box = {}; Integer k = 1; box.n = 1; box.n = k; }
    project B { import A; Integer seen = box.n; seen == 1 implies box = null; }`);
  configuration.decide("k", 2);
  expect(configuration.get("seen")).toBe(1);
  expect(outcome(configuration)).toEqual(outcome(freshTwin(configuration)));
});

describe("the work for one decision", () => {
  const stepsFor = (configuration, work) => {
    const { store } = configuration.situation.decided();
    const before = (configuration.conflicts, store.steps);
    work();
    return (configuration.conflicts, store.steps - before);
  };
  const repeated = (count, make) => Array.from({ length: count }, (_, i) => make(i)).join("\n");

  test.each([10, 1000])("does not grow with %i unrelated variables", (count) => {
    const configuration = configure(repeated(count, (i) => `Integer a${i} = 1; Integer b${i} = a${i} + 1; b${i} < 9;`));
    expect(stepsFor(configuration, () => configuration.decide("a5", 20))).toBe(2);
    expect(configuration.conflicts).toHaveLength(1);
  });

  test("is kept per instance, not per slot declaration", () => {
    const configuration = configure(
      `compound Node { Integer port = 1; port > 0; } ${repeated(200, (i) => `Node n${i} = {};`)}`,
    );
    expect(stepsFor(configuration, () => configuration.decide("n7.port", 0))).toBe(1);
  });

  test("leaves the other elements of a container alone", () => {
    const configuration = configure(
      `typedef Positive Integer with (Positive > 0); sequenceOf(Positive) xs = { ${Array(500).fill(1).join()} };`,
    );
    expect(stepsFor(configuration, () => configuration.decide("xs[250]", 0))).toBe(1);
  });

  test("includes what an operation's body reads", () => {
    const configuration = configure("Integer limit = 5; def Boolean fits(Integer n) = n <= limit; fits(4);");
    configuration.decide("limit", 3);
    expect(configuration.conflicts).toHaveLength(1);
  });
});
