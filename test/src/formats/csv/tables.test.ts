import fc from "fast-check";
import { join } from "node:path";
import { columnsOf, csvLines } from "../../../../src/formats/csv/writer.js";
import { ModelError } from "../../../../src/index.js";
import { loadModel } from "../../../../src/node/index.js";
import { command, folderWith } from "../../../support/command.js";
import { configure, engine, errorsOf, load, thrown } from "../../../support/models.js";
import { chooser, explaining, seeded } from "../../../support/seeds.js";

const SHOP = `project Shop {
  enum Cpu { i3, i5, i7 };
  abstract compound Disk { Integer size; }
  compound Ssd refines Disk {}
  compound Hdd refines Disk { Integer rpm; }
  Cpu cpu; Boolean gaming; Integer memory; Real price; String label;
  Ssd fast = { size = 1 }; Hdd slow = { size = 4 }; sequenceOf(Disk) spares = { Ssd {}, Ssd {} };
  refTo(Disk) boot; Disk disk; setOf(Cpu) sockets; sequenceOf(Integer) ports;
}`;
const sources = (csv, model = SHOP) => ({ "shop.ivml": model, "t.csv": csv });

/** Whether the resolver finds no conflict under these decisions. */
function allows(model, values) {
  const configuration = engine.configure(model);
  configuration.apply(Object.entries(values).map(([path, value]) => ({ path, value })));
  return !configuration.conflicts.some(({ kind }) => kind === "constraint");
}

test.each([
  ["plain", "cpu,price\ni5,1299.5\n"],
  ["a byte-order mark, CRLF and blank rows", "\uFEFFcpu,price\r\n\r\n,\r\ni5,1299.5\r\n,,\r\n"],
  ["semicolons and decimal commas", "cpu;price\ni5;1.299,50\n"],
  ["tabs in UTF-16", Buffer.from("\uFEFFcpu\tprice\ni5\t1\u202F299,5", "utf16le")],
  ["a sep= line", "sep=:\ncpu:price\ni5:1299.5"],
  ["a title", 'Prices, by CPU;\n"Date:";2024\n\ncpu;price\ni5;1299,5'],
  ["a title that names a variable", "price\ncpu,price\ni5,1299.5"],
  ["margins, padding and capitals", ', CPU , Shop::price ,\n, Cpu.I5 ,"1,299.50",'],
  ["remarks", "# note,cpu,price,#\nnew!,i5,1299.5"],
  ["a repeated header", "cpu,price\ni3,1\ncpu,price\ni5,1299.5"],
])("a file with %s is read", (_, csv) => {
  const model = load(sources(csv));
  expect([1299.5, 1299].map((price) => allows(model, { cpu: "i5", price }))).toEqual([true, false]);
});

test("the other numbers of a file tell what 1.299 means", () => {
  expect(allows(load(sources("memory;price\n1.024;1.299\n8;9,5")), { memory: 1024, price: 1299 })).toBe(true);
  expect(allows(load(sources("memory;price\n4;1.299\n8;9.5")), { memory: 4, price: 1.299 })).toBe(true);
  expect(allows(load(sources("memory,price\n4,1.299")), { memory: 4, price: 1.299 })).toBe(true);
});

test.each([
  ["cpu;price\ni5;1.299", /^2:4 ambiguous-value: row 2, column 2 \(price\): '1.299' could be 1.299 or 1299/],
  ["cpu;price\ni3;1,5\ni7;1.5\ni5;1,299", /^4:4 ambiguous-value: row 4/],
  ["cpu,memory\ni5,1.000", /^2:4 ambiguous-value/],
  ["cpu,memory\ni5,2.5", /^2:4 invalid-value: .*takes Integer, not 2.5/],
  [
    'label,cpu\n"a ""b""\nc",i55\n\nd,i55',
    /^3:4 invalid-value: row 2, column 2 \(cpu\): .*'i5'\? \(and in 1 more row\)/,
  ],
  ["cpu,gaming\ni5,", /^2:4 invalid-value: .*empty; write a value, or \*/],
  ["label\nNULL", /^2:1 ambiguous-value/],
  ["cpu,gaming\ni5", /^2:1 syntax: row 2, column 2 \(gaming\)/],
  ["cpu,price\ni5,9,5", /^2:6 syntax: row 2, column 3/],
  ['cpu,label\ni5,"open\ni7,x', /^2:4 syntax: row 2: this quote/],
  ["cpu,memroy\ni5,8", /^1:5 unknown-path: row 1, column 2: .*did you mean 'memory'/],
  ["cpu,disk.speed\ni5,8", /^1:5 unknown-path: .*no slot 'speed'/],
  ["cpu,Shop::cpu\ni5,i5", /^1:5 duplicate-name/],
  ["bot\nfast\nslow", /^1:1 unknown-path: .*'boot'/],
  ["boot\nmemory", /^2:1 invalid-value: .*refers to Disk, but Shop::memory is Integer/],
  ["\n", /^1:1 syntax: a table needs a header/],
])("%j is refused with its place", (csv, message) =>
  expect(errorsOf(sources(csv))).toEqual([expect.stringMatching(message)]),
);

test.each([
  ["gaming,label\nYES,'*'\nFALSCH,*", { gaming: true, label: "*" }, { gaming: true, label: "x" }],
  ["boot\nfast\nspares[1]", { boot: "spares[1]" }, { boot: "spares[0]" }],
  ["boot\nShop::fast\nnull", { boot: null }, { boot: "slow" }],
  ["boot.size,cpu\n4,i3", { boot: "slow", cpu: "i3" }, { boot: "fast" }],
  ["disk,disk.rpm\nSsd,*\nHdd,7200", { disk: { $type: "Ssd" } }, { disk: { $type: "Hdd", rpm: 5400 } }],
  ['sockets\n"{i3, i7}"\n{}', { sockets: ["i7", "i3"] }, { sockets: ["i3", "i5", "i7"] }],
  ['ports\n"1, 2"\n3', { ports: [3] }, { ports: [2, 1] }],
  ["cpu,memory\n*,*", { cpu: "i3" }, undefined],
  ["cpu", undefined, {}],
])("%j allows what its rows list", (csv, good, bad) => {
  const model = load(sources(csv));
  if (good) expect(allows(model, good)).toBe(true);
  if (bad) expect(allows(model, bad)).toBe(false);
});

test("a header names features, and variables of several projects only with their project", () => {
  const uvl = 'features\n  Car\n    optional\n      "Radio v1.0"\n      Navi';
  const model = load({ "car.uvl": uvl, "t.csv": "Radio v1.0,Navi\nyes,*\nno,no" });
  expect([true, false].map((Navi) => allows(model, { "Radio v1.0": false, Navi }))).toEqual([false, true]);
  const two = "project A { Integer n; } project B { import A; Integer n; }";
  expect(errorsOf(sources("n\n1", two))).toEqual([expect.stringContaining("can mean A::n or B::n")]);
});

test("a conflict points at the header and the nearest rows", () => {
  const configuration = configure(sources('Title\ncpu,label,memory\ni3,a,4\ni5,"b\nc",16\n\ni7,*,8\n'));
  configuration.apply(
    Object.entries({ cpu: "i5", label: "b\nc", memory: 8 }).map(([path, value]) => ({ path, value })),
  );
  expect(configuration.conflicts).toMatchObject([
    {
      location: { file: "t.csv", line: 2 },
      constraint: { text: "cpu, label and memory must match a row of t.csv" },
      failing: { text: "cpu,label,memory" },
      nearestRows: [
        { text: 'i5,"b\nc",16', differs: ["memory"], location: { line: 4 } },
        { text: "i7,*,8", differs: ["cpu"], location: { line: 7 } },
      ],
    },
  ]);
  expect(configuration.toIvml()).toContain("Shop::memory = 8;");
});

test("the evaluator agrees with a look at every row", () =>
  fc.assert(
    fc.property(fc.array(fc.nat(1000), { minLength: 60 }), (numbers) => {
      const { pick, some } = chooser(numbers);
      const paths = ["a", "b", "c"];
      const rows = some(8, () => paths.map(() => pick([0, 1, 2, "*"])));
      const values = paths.map(() => pick([0, 1, 2, 3, undefined]));
      const declared = paths.map((path, i) => `Integer ${path}${values[i] === undefined ? "" : ` = ${values[i]}`};`);
      const csv = [paths, ...rows].map((row) => row.join()).join("\n");
      const fits = rows.some((row) => row.every((cell, i) => cell === "*" || [cell, undefined].includes(values[i])));
      explaining({ csv, values }, () =>
        expect(allows(load(sources(csv, `project P { ${declared.join(" ")} }`)), {})).toBe(fits),
      );
    }),
    seeded(60),
  ));

test("any text is a table or gives errors that lie in it", () => {
  const pieces = [...'\n\n,,;\t""\'*#{}[].: \uFEFF', "cpu", "boot", "price", "disk", "ports", "spares[0]", "size"];
  const more = ["i5", "1,5", "1.000", "null", "sep=", '{"$type":1}', '{"$ref":"boot"}', "__proto__", "1e999", "fast"];
  const header = fc.subarray(["cpu", "boot", "price", "disk", "sockets", "spares", "label"], { maxLength: 2 });
  fc.assert(
    fc.property(header, fc.array(fc.constantFrom(...pieces, ...more)), (names, parts) => {
      const csv = `${names.join()}\n${parts.join("")}`;
      let model;
      try {
        model = load(sources(csv));
      } catch (error) {
        if (!(error instanceof ModelError)) throw error;
        for (const { location } of error.diagnostics) {
          expect(location.file).toBe("t.csv");
          expect(location.column - 1).toBeLessThanOrEqual(csv.split("\n")[location.line - 1].length);
        }
        return;
      }
      allows(model, { cpu: "i5", boot: "fast", price: 1.5, disk: { $type: "Ssd" }, sockets: [], label: "" });
    }),
    seeded(150),
  );
});

test("the builder's table is a source, and lapses with its project", () => {
  const define = (builder) => {
    builder
      .project("A")
      .variable("n", "Integer")
      .variable("s", "String")
      .table(
        ["n", "s"],
        [
          [-1, 'a,"b"'],
          [2, "*"],
          [3, null],
        ],
        "pairs",
      );
    builder.project("B").import("A").variable("n", "Integer");
    builder.project("C");
  };
  const model = engine.build(define, { project: "B" });
  expect(model.sources.get("A.ivml.pairs.csv")).toBe('A::n,A::s\n-1,"a,""b"""\n2,*\n3,null\n');
  expect([-1, 2, 3].map((n) => allows(model, { "A::n": n, s: 'a,"b"' }))).toEqual([true, true, false]);
  expect([...engine.build(define, { project: "C" }).sources.keys()]).toEqual(["C.ivml"]);
  expect(thrown(() => engine.build((b) => b.project("P").table(["a", "b"], [[1]]))).message).toMatch(/^row 1 of/);
});

test("a folder gives its tables and OCL files", async () => {
  const folder = folderWith({
    "shop.ivml": SHOP,
    "rules/a.csv": "cpu,memory\ni3,4\ni5,8",
    "rules/b.ocl": "context Shop inv: memory > 0",
    "rules/.~lock.a.csv": "?",
    "rules/notes.txt": "?",
  });
  const [file, rules] = [join(folder, "shop.ivml"), join(folder, "rules")];
  expect(
    [...loadModel(file, { constraints: [rules] }).sources.keys()].map((name) => name.slice(folder.length)).sort(),
  ).toEqual(["/rules/a.csv", "/rules/b.ocl", "/shop.ivml"]);
  const { status, stdout } = await command(
    "check",
    file,
    "--constraints",
    rules,
    "--set",
    "cpu=i3",
    "--set",
    "memory=8",
  );
  expect([status, stdout]).toEqual([1, expect.stringContaining("i3,4  (differs in memory)")]);
  expect(thrown(() => loadModel(file, { constraints: [folder] })).message).toContain("holds no .ocl or .csv file");
});

describe("products as CSV", () => {
  const written = (model, products, wanted?) =>
    [
      ...csvLines(
        products.map((values) => ({ values, decisions: [] })),
        columnsOf(model, wanted),
      ),
    ].join("");
  const valuesUnder = (model, decisions) => {
    const configuration = engine.configure(model, { reason: false });
    configuration.apply(Object.entries(decisions).map(([path, value]) => ({ path, value })));
    return configuration.values();
  };

  test("slots have columns, a formula stays text and a negative number a number", () => {
    const model = load(SHOP);
    const values = valuesUnder(model, { memory: -4, label: "=1+1", disk: { $type: "Ssd", size: 2 } });
    expect(written(model, [values], (path) => /memory|label|disk/.test(path))).toBe(
      "Shop::memory,Shop::label,Shop::disk,Shop::disk.size,Shop::disk.rpm\n-4,'=1+1',Ssd,2,*\n",
    );
  });

  test("read back, they allow themselves and nothing that differs", () => {
    const model = load(SHOP);
    const label = fc.oneof(
      fc.string({ unit: fc.constantFrom(..."a1=-@*'\",;\t\r\n {") }),
      fc.constantFrom("null", "NULL", null),
    );
    const disk = fc.constantFrom(null, { $type: "Ssd", size: 1 }, { $type: "Hdd", size: 1, rpm: 2 });
    const product = fc.record({
      label,
      disk,
      price: fc.constantFrom(1.234, -0.5, 1e21, 1000),
      boot: fc.constantFrom("fast", "slow"),
      sockets: fc.subarray(["i3", "i5"]),
      spares: fc.array(disk, { maxLength: 2 }),
    });
    fc.assert(
      fc.property(
        product,
        product,
        fc.constantFrom("label", "disk", "price", "boot", "sockets", "spares"),
        (one, other, path) => {
          const csv = written(model, [valuesUnder(model, one)]);
          const table = load(sources(csv));
          explaining(csv, () => {
            expect(allows(table, one)).toBe(true);
            const same = JSON.stringify(one[path]) === JSON.stringify(other[path]);
            expect(allows(table, { ...one, [path]: other[path] })).toBe(same);
          });
        },
      ),
      seeded(30),
    );
  });
});
