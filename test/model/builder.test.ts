import fc from "fast-check";
import { DiagnosticList } from "../../model/diagnostics.js";
import { treeText } from "../../model/expression-tree.js";
import { parseIvmlExpression } from "../../src/formats/ivml/parser.js";
import { configure, engine, kinds, thrown } from "../support/models.js";
import { chooser, explaining, seeded } from "../support/seeds.js";

test("a built model resolves like its text", () => {
  const built = engine.build((model) => {
    model
      .project("Base", { version: "v1" })
      .annotation("cost", "Integer", 0)
      .enum("Tier", { low: 0, high: 1 })
      .typedef("Count", "Integer", "Count > 0")
      .compound("Db", (db) => db.slot("replicas", "Count", { default: 1 }).constraint("replicas < 5"))
      .variable("db", "Db", { default: { slots: {} } })
      .variable("tier", "Tier", { doc: "The plan.", annotations: { cost: 3 } })
      .variable("motto", "String", { default: { literal: 'say "hi"\n' } })
      .operation("twice", { n: "Integer" }, "Integer", { call: "*", args: [{ name: "n" }, 2] })
      .freeze("motto");
    model
      .project("Shop")
      .import("Base", { with: "Base.version >= v1" })
      .assign({ member: "replicas", of: { name: "db" } }, { call: "twice", args: [3] })
      .constraint({ call: "==", args: [{ name: "tier" }, { name: ["Tier", "high"] }] }, "premium");
  });
  const config = engine.configure(built);
  expect(config.values()).toMatchObject({
    "Base::db": { replicas: 6 },
    "Base::tier": "high",
    "Base::motto": 'say "hi"\n',
  });
  expect(config.variable("tier")).toMatchObject({ doc: "The plan.", annotations: { cost: 3 } });
  expect(config.variable("motto").state).toBe("frozen");
  expect(kinds(config)).toEqual(["constraint"]);
  expect(configure(Object.fromEntries(built.sources)).conflicts).toEqual(config.conflicts);
});

test("trees keep their grouping", () => {
  const sum = { call: "+", args: [1, 2] };
  const model = engine.build((m) =>
    m.project("P").variable("n", "Integer", { default: { call: "*", args: [sum, "4 - 1"] } }),
  );
  expect(engine.configure(model).get("n")).toBe(9);
});

test("a mistake gives the reader's diagnostic", () => {
  const error = thrown(() => engine.build((m) => m.project("P").variable("count", "Integer").constraint("cuont > 1")));
  expect(error.diagnostics).toMatchObject([
    { code: "unknown-name", message: expect.stringContaining("'count'"), location: { file: "P.ivml" } },
  ]);
});

const call = (name, ...args) => ({ call: name, args });

test.each([
  [call("==", "total", call("+", "cpu.price", call("*", "2", "size(parts)"))), "total == cpu.price + 2 * size(parts)"],
  [call("-", call("-", "a", "b"), call("-", "c", "d")), "a - b - (c - d)"],
  [call("implies", "a and b", call("not", "c or d")), "a and b implies not (c or d)"],
  [call("and", "a or b", "if c or d then e else f endif"), "(a or b) and if c or d then e else f endif"],
  [call("<", "a < b", 'f("x or y")'), '(a < b) < f("x or y")'],
  [{ member: "price", of: call("-", "cpu") }, "(-cpu).price"],
])("only the needed brackets are printed: %#", (tree, text) => expect(treeText(tree)).toBe(text));

test("printed text parses to the tree that brackets around everything give", () => {
  const parsed = (text) => {
    const diagnostics = new DiagnosticList();
    const syntax = parseIvmlExpression({ file: { name: "", text }, limits: engine.limits, diagnostics });
    diagnostics.throwErrors();
    const withoutSpans = JSON.stringify(syntax, (key, value) => (key === "span" ? undefined : value));
    // A minus sign before a number may be part of it.
    const isSigned = (node) => node?.name?.text === "-" && node.args[0].kind === "literal";
    return JSON.parse(withoutSpans, (_, node) =>
      isSigned(node) ? { ...node.args[0], value: -node.args[0].value } : node,
    );
  };
  const operators = "implies iff = and or xor == <> < <= > + - * /".split(" ");
  const texts = ["a", " 1.abs()", "-1", "let Integer n = 1 in n", "a // or", "`a or`", "a.and(b)", "+(1, 2)", "1e-3"];
  fc.assert(
    fc.property(fc.array(fc.nat(1000), { minLength: 60 }), (numbers) => {
      const { below, pick } = chooser(numbers);
      /** A tree, and its text with brackets around everything. */
      const generate = (depth) => {
        if (depth === 0 || below(5) === 0) {
          const leaf = pick([...texts, 2, -2.5, true]);
          return [leaf, `(${leaf}\n)`];
        }
        const [[a, x], [b, y]] = [generate(depth - 1), generate(depth - 1)];
        const [infix, prefix] = [pick(operators), pick(["not", "-"])];
        const [tree, text] = pick([
          [call(infix, a, b), `${x} ${infix} ${y}`],
          [call(infix, b, a), `${y} ${infix} ${x}`],
          [call(prefix, a), `${prefix} ${x}`],
          [{ member: "m", of: a }, `${x}.m`],
          [call("f", a, b), `f(${x}, ${y})`],
          [{ iterate: "exists", over: a, variable: "e", body: b }, `${x}->exists(e | ${y})`],
          [{ if: a, then: b, else: a }, `if ${x} then ${y} else ${x} endif`],
        ]);
        // As text, `x = 1` in a list would name an argument.
        return [below(3) === 0 && infix !== "=" ? treeText(tree) : tree, `(${text})`];
      };
      const [tree, text] = generate(3);
      explaining(tree, () => expect(parsed(treeText(tree))).toEqual(parsed(text)));
    }),
    seeded(300),
  );
});

test("a message for end users reaches the conflict", () => {
  const model = engine.build((builder) =>
    builder
      .project("P")
      .typedef("Small", "Integer", "Small < 5", { message: "Too large." })
      .variable("n", "Small", { default: 1 })
      .constraint("n < 6", { message: 'Not "six".' })
      .constraint("n < 7", { name: "seven", message: "Nor seven." })
      .compound("Box", (box) => box.constraint("n < 8", { name: "eight", message: "Nor eight." }))
      .variable("box", "Box", { default: "{}" }),
  );
  const configuration = engine.configure(model);
  configuration.decide("n", 9);
  const messages = configuration.conflicts.map(({ message }) => message).join();
  for (const text of ["Too large.", 'Not "six".', "Nor seven.", "Nor eight."]) expect(messages).toContain(text);
});
