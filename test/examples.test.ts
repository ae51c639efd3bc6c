import { spawnSync } from "node:child_process";
import { readdirSync, readFileSync } from "node:fs";
import { configure } from "./support/models.js";

const pages = [
  "README.md",
  ...readdirSync("docs")
    .filter((file) => file.endsWith(".md"))
    .map((file) => `docs/${file}`),
];
const blocks = (language) =>
  pages.flatMap((page) =>
    [...readFileSync(page, "utf8").matchAll(new RegExp(`^\`\`\`${language}\\n([^]*?)^\`\`\``, "gm"))].map(
      ([, code]) => [page, code],
    ),
  );
const examples = readdirSync("examples")
  .filter((file) => file.endsWith(".js"))
  .map((file) => [file, readFileSync(`examples/${file}`, "utf8")]);

test.each(examples)("%s prints what its comments say, and nothing else", (file, code) => {
  const { stdout, stderr } = spawnSync(process.execPath, [`examples/${file}`], { encoding: "utf8" });
  const promised = [...code.matchAll(/console\.log.*; \/\/ (.*)/g)].map(([, line]) => `${line}\n`);
  expect([stdout, stderr]).toEqual([promised.join(""), ""]);
});

test.each(blocks("js"))("a program in %s is one of the examples", (_, code) =>
  expect(examples.map(([, text]) => text)).toContain(code),
);

test.each([...blocks("ivml").map((block) => [...block, "ivml"]), ...blocks("uvl").map((block) => [...block, "uvl"])])(
  "a model in %s is valid",
  (_, code, format) => expect(configure({ [`m.${format}`]: code }).conflicts).toEqual([]),
);

test.each(blocks("ocl"))("the constraints in %s hold for the company", (_, code) =>
  expect(configure({ "m.ivml": readFileSync("fixtures/company/company.ivml"), "m.ocl": code }).conflicts).toEqual([]),
);

test.each(blocks("sh").flatMap(([, code]) => code.match(/^resolvent (?!ui).*/gm) ?? []))("%s succeeds", (line) => {
  const { status, stderr } = spawnSync("sh", ["-c", line.replace("resolvent", "node dist/cli.cjs")], {
    encoding: "utf8",
  });
  expect([status, stderr]).toEqual([0, ""]);
});
