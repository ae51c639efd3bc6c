/** The built command runs under a cap on memory and time, with the stack that users have. */
import { spawnSync } from "node:child_process";
import { truncateSync } from "node:fs";
import { createEngine } from "../../src/index.js";
import { command, folderWith } from "../support/command.js";

const many = (count, make, separator = "\n") => Array.from({ length: count }, (_, i) => make(i)).join(separator);
const project = (body) => ({ "m.ivml": `project P { ${body} }` });
const imports = (count) => ({
  "m.ivml": `project L0 { Integer last = 1; }${many(count, (i) => `project L${i + 1} { import L${i}; last = ${i + 1}; }`)}`,
});

function capped(files, ...flags) {
  const args = [
    "--max-old-space-size=512",
    "dist/cli.cjs",
    "resolve",
    `${folderWith(files)}/${Object.keys(files)[0]}`,
    "--json",
    ...flags,
  ];
  const { stdout, stderr } = spawnSync(process.execPath, args, {
    encoding: "utf8",
    timeout: 60_000,
    maxBuffer: 2 ** 28,
  });
  expect(stderr).toBe("");
  return JSON.parse(stdout);
}

test.each([
  [
    "10,000 dependent defaults",
    project(`Integer last = v0; ${many(10_000, (i) => `Integer v${i} = v${i + 1} + 1;`)} Integer v10000 = 0;`),
    10_000,
  ],
  ["1,000 nested imports", imports(1000), 1000],
  ["a sum of 10,000 terms", project(`Integer one = 1; Integer last = ${many(10_000, () => "one", " + ")};`), 10_000],
  [
    "a constraint of 10,000 terms",
    project(
      `${many(9999, (i) => `Boolean b${i} = false;`)} Boolean last; ${many(9999, (i) => `b${i}`, " or ")} or last;`,
    ),
    true,
  ],
])("%s resolve", (_, files, last) => {
  const { valid, values } = capped(files);
  expect([valid, Object.entries(values).find(([path]) => path.endsWith("::last"))[1]]).toEqual([true, last]);
});

test.each([
  ["nesting", project(`${"(".repeat(100_000)}true${")".repeat(100_000)};`)],
  [
    "nesting",
    {
      "m.xml": `<featureModel><struct><feature name="R"/></struct><constraints><rule>${"<not>".repeat(5000)}<var>R</var>${"</not>".repeat(5000)}</rule></constraints></featureModel>`,
    },
  ],
  ["nesting", { "m.uvl": `features\n R\nconstraints\n ${"!(".repeat(50_000)}R${")".repeat(50_000)}` }],
  ["importDepth", imports(2100)],
  ["recursion", project("def Integer f(Integer n) = f(n + 1); Integer a = f(0);")],
  ["steps", project("def Integer f(Integer n) = if n == 0 then 0 else f(n - 1) + f(n - 1) endif; Integer a = f(60);")],
  [
    "containerSize",
    project('def String f(String s, Integer n) = if n == 0 then s else f(s + s, n - 1) endif; String a = f("x", 60);'),
  ],
  ["featureCardinality", { "m.uvl": "features\n R\n  optional\n   A cardinality [1..1000000000]\n" }],
])("past the limit %s comes a refusal that names it", (name, files) => {
  const { diagnostics, conflicts } = capped(files);
  expect([...diagnostics, ...conflicts].map(({ message }) => message).join()).toContain(`'${name}'`);
});

test("a file may have 100 MB, and one past the limit is refused unread", async () => {
  const file = `${folderWith({ "m.xml": "" })}/m.xml`;
  const { fileSize } = createEngine().limits;
  truncateSync(file, fileSize + 1);
  expect(fileSize).toBeGreaterThan(100e6);
  expect((await command("check", file, "--json")).stdout).toContain("'fileSize'");
});

test("a limit is adjustable", () =>
  expect(
    capped(project("Integer a; Integer b; Integer c;"), "--limit", "variables=2").diagnostics[0].message,
  ).toContain("'variables' of 2"));
