import { spawn } from "node:child_process";
import { once } from "node:events";
import { renameSync, writeFileSync } from "node:fs";
import { command, folderWith } from "../../support/command.js";

const HOSTILE = "[a](http://x) {0} 100%\\n::error::forged \\u001b[2J";
const layer = (body) => `project Top {\n  import Base;\n  ${body}\n}`;
const folder = folderWith({
  "a, b: #1/base.ivml": 'project Base {\n  String note = "";\n  note.size() < 5;\n}',
  "good.ivml": layer(""),
  "bad.ivml": layer(`note = "${HOSTILE}";`),
  "broken.ivml": layer("nope;"),
});
const [good, bad, broken] = ["good", "bad", "broken"].map((name) => `${folder}/${name}.ivml`);

const workspace = process.env.GITHUB_WORKSPACE;
beforeAll(() => void (process.env.GITHUB_WORKSPACE = folder));
afterAll(() => void (process.env.GITHUB_WORKSPACE = workspace ?? ""));

test("every model is checked, and the worst gives the exit status", async () => {
  expect((await command("check", good, good)).status).toBe(0);
  expect((await command("check", bad, good)).status).toBe(1);
  const { status, stdout, stderr } = await command("check", broken, bad, good);
  expect([status, stderr]).toEqual([2, expect.stringContaining("unknown name 'nope'")]);
  expect(stdout).toMatch(
    /Top: 1 conflict[^]*Top: no conflicts\n\n3 models: 1 without conflicts, 1 with conflicts, 1 with errors\n$/,
  );
  expect(JSON.parse((await command("check", broken, bad, good, "--json")).stdout)).toMatchObject({
    valid: false,
    diagnostics: [{ code: "unknown-name" }],
    conflicts: [{ kind: "constraint" }],
    models: [
      { file: broken, project: null, valid: false },
      { file: bad, project: "Top", valid: false },
      { file: good, project: "Top", valid: true, conflicts: [] },
    ],
  });
});

test("SARIF has each finding once, with its causes, and text that is neither link nor placeholder", async () => {
  const { status, stdout } = await command("check", bad, bad, broken, "--format", "sarif");
  const [{ results, tool }] = JSON.parse(stdout).runs;
  const at = (uri, startLine) => ({ physicalLocation: { artifactLocation: { uri }, region: { startLine } } });
  expect([status, tool.driver.rules]).toEqual([2, [{ id: "conflict/constraint" }, { id: "unknown-name" }]]);
  expect(results).toMatchObject([
    { level: "error", locations: [at("a%2C%20b%3A%20%231/base.ivml", 3)], relatedLocations: [at("bad.ivml", 3)] },
    { ruleId: "unknown-name", locations: [at("broken.ivml", 3)] },
  ]);
  expect(results[0].message.text).toContain("\\[a\\](http://x) {{0}}");
});

test("GitHub's annotations stand on the constraint and on the assignment, and no text becomes a command", async () => {
  const forged = folderWith({ "m.ivml": 'project `::error::x` { Integer n = 0;\n"a\n::error::forged" == "%0A"; }' });
  const { status, stdout } = await command("check", bad, `${forged}/m.ivml`, "--format", "github");
  expect([status, stdout.split("\n").map((line) => line.replace(/,title=.*/, ""))]).toEqual([
    1,
    [
      "::error file=a%2C b%3A #1/base.ivml,line=3,endLine=3,col=3,endColumn=17",
      expect.stringMatching(/^::error file=bad.ivml,line=3,/),
      `::error file=${forged}/m.ivml,line=2,endLine=3`,
      "2 models: 2 with conflicts",
      "",
    ],
  ]);
  expect(stdout).toContain("%250A");
  expect(stdout).not.toContain("\x1b");
});

test.each([
  [["--format", "xml"], "takes text, sarif or github"],
  [["--format", "sarif", "--json"], "exclude each other"],
  [[good, "--save", `${folder}/c.json`], "takes one model"],
])("the call %j is refused", async (args, message) =>
  expect(await command("check", good, ...args).then((run) => [run.status, run.stdout + run.stderr])).toEqual([
    2,
    expect.stringContaining(message),
  ]),
);

test("--watch notices an import that appears, and one that is replaced", async () => {
  const home = folderWith({ "top.ivml": layer("n = 2;"), "lib/.keep": "" });
  const child = spawn(process.execPath, ["dist/cli.cjs", "check", `${home}/top.ivml`, "--watch", "--format", "github"]);
  let output = "";
  child.stdout.on("data", (data) => (output += data));
  const reported = async (text) => {
    while (!output.endsWith(`1 model: 1 ${text}\n`)) await once(child.stdout, "data");
  };
  try {
    await reported("with errors");
    writeFileSync(`${home}/lib/base.ivml`, "project Base { Integer n; n < 2; }");
    await reported("with conflicts");
    writeFileSync(`${home}/lib/saved.tmp`, "project Base { Integer n; n < 3; }");
    renameSync(`${home}/lib/saved.tmp`, `${home}/lib/base.ivml`);
    await reported("without conflicts");
    expect(output).toMatch(/unknown-import[^]*n < 2 is false/);
  } finally {
    child.kill();
  }
});
