import { spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { command, folderWith } from "../support/command.js";

const folder = folderWith({
  "m.ivml": `project P {
    enum Tier { low, high }; enum Case { ab, AB };
    Tier tier; Case case; Boolean on; String name = "\\u001b[2J"; Integer n = 1; Real r; setOf(Integer) ids;
    n < 10;
  }`,
});
const model = `${folder}/m.ivml`;
const json = async (...args) => {
  const { status, stdout } = await command(...args, "--json");
  return { status, ...JSON.parse(stdout) };
};

test.each([
  ["on=TRUE", true],
  ["tier=high", "high"],
  ["tier=Tier::high", "high"],
  ["tier=Tier.HIGH", "high"],
  ["name=two words", "two words"],
  ['name="a=b"', "a=b"],
  ["name=12", "12"],
  ["r=-1.5", -1.5],
  ["ids=1, 2", [1, 2]],
  ["n:=null", null],
])("--set %s gives %j", async (setting, value) =>
  expect((await json("resolve", model, "--set", setting)).values[`P::${/\w+/.exec(setting)}`]).toEqual(value),
);

test.each(["case=Ab", "r=1,5", "name=null"])("--set %s is ambiguous", async (setting) =>
  expect(await json("resolve", model, "--set", setting)).toMatchObject({
    status: 2,
    diagnostics: [{ code: "ambiguous-value" }],
  }),
);

test("standard output is one object, whatever the exit status", async () => {
  expect(await json("check", model)).toMatchObject({ status: 0, formatVersion: 1, project: "P", valid: true });
  expect(await json("check", model, "--set", "n=11")).toMatchObject({
    status: 1,
    valid: false,
    conflicts: [{ kind: "constraint" }],
  });
  expect(await json("check", `${folder}/none.ivml`)).toMatchObject({
    status: 2,
    diagnostics: [{ code: "unreadable-file" }],
  });
  expect(await json("check", model, "--nonsense")).toMatchObject({ status: 2, diagnostics: [{ code: "usage" }] });
});

test("--save and --config carry decisions over, and never replace the model", async () => {
  await command("check", model, "--set", "n=4", "--save", `${folder}/c.json`);
  expect((await json("resolve", model, "--config", `${folder}/c.json`)).values["P::n"]).toBe(4);
  expect((await command("check", model, "--save", model)).status).toBe(2);
  expect(readFileSync(model, "utf8")).toContain("enum Tier");
});

test.each([
  [["eval", "Sequence{n..3}->sum()", "--ocl"], "6"],
  [["eval", "r + 1"], "P::r has no value"],
  [["options", "tier"], "high"],
  [["prove", "n < 11"], "holds"],
  [["complete"], "P::on"],
  [["solutions", "--max", "2"], "tier"],
  [["export", "--set", "ids=1"], "p cnf"],
  [["export", "--format", "ivml", "--set", "n=3"], "n = 3;"],
])("%j prints %s", async ([name, ...args], text) =>
  expect((await command(name, model, ...args)).stdout).toContain(text),
);

test("a model's escapes do nothing on a terminal", async () => {
  const hostile = folderWith({ "m.ivml": 'project P { String s = "\u001b[2J"; s == "\u001b]0;x"; }' });
  const { stdout } = await command("resolve", `${hostile}/m.ivml`);
  expect(stdout).toContain("[2J");
  expect(stdout).not.toContain("\u001b");
});

test("the README shows the real report of the faulty shop", async () => {
  const { stdout } = await command("check", "fixtures/webshop/customer-faulty.ivml");
  expect(readFileSync("README.md", "utf8")).toContain(stdout);
});

test("a closed pipe is harmless", () => {
  const wide = folderWith({
    "m.ivml": `project P { ${Array.from({ length: 9000 }, (_, i) => `Integer v${i} = 1;`).join("")} }`,
  });
  const { stdout, stderr } = spawnSync("sh", ["-c", 'node dist/cli.cjs resolve "$0" | head -n 1', `${wide}/m.ivml`], {
    encoding: "utf8",
  });
  expect([stdout, stderr]).toEqual(["P\n", ""]);
});

test("export refuses a set that nothing bounds, since clauses would lose products", async () => {
  const { status, stderr } = await command(
    "export",
    `${folderWith({ "m.ivml": "project P { setOf(Integer) ids; }" })}/m.ivml`,
  );
  expect([status, stderr]).toEqual([2, expect.stringMatching(/not-encodable.*P::ids/)]);
});
