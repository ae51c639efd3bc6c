import { build } from "esbuild";
import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { gzipSync } from "node:zlib";
import { createEngine } from "../../src/index.js";

const output = (input) => execFileSync(process.execPath, ["--input-type=module"], { input, encoding: "utf8" });

async function shipped(contents) {
  const options = { bundle: true, minify: true, format: "esm", write: false, logLevel: "error" };
  const { outputFiles } = await build({ ...options, stdin: { contents, resolveDir: "." } });
  return gzipSync(outputFiles[0].text).length / 1000;
}

test("a bundler ships at most 220 kB of the core, gzipped, and of the rest only what is named", async () => {
  const CORE = 'export * from "resolvent/core";';
  const [alone, withCsv, withClasses, withDrawing, page] = await Promise.all([
    shipped(CORE),
    shipped(`${CORE} export { csv } from "resolvent/extras";`),
    shipped(`${CORE} export * from "resolvent/classes";`),
    shipped(`${CORE} export * from "resolvent/drawing";`),
    shipped('export * from "resolvent/worker";'),
  ]);
  expect(alone).toBeLessThanOrEqual(220);
  expect(withCsv - alone).toBeLessThan(20);
  expect(withClasses - alone).toBeLessThan(10);
  expect(withDrawing - alone).toBeLessThan(45);
  expect(page).toBeLessThan(10);
});

test("the entry points share their classes and models, in ESM and in CommonJS", () => {
  const input = `import { createRequire } from "node:module";
      for (const get of [(name) => import(name), createRequire(process.cwd() + "/")]) {
        const [main, core, worker] = await Promise.all(["", "/core", "/worker"].map((entry) => get("resolvent" + entry)));
        const model = main.createEngine().load({ "m.ivml": 'project P { Boolean b = "a".matches("."); }' });
        console.log(new Set([main, core, worker].map(({ ModelError }) => ModelError)).size, core.createEngine().configure(model).get("b"));
      }`;
  expect(output(input)).toBe("1 true\n1 true\n");
});

test("the trimmed Chevrotain reads damaged text as the whole one does", () => {
  const text = readFileSync("fixtures/webshop/platform.ivml", "utf8");
  const texts = Array.from({ length: 60 }, (_, i) => Math.floor((i * text.length) / 60)).map(
    (at) => text.slice(0, at) + text.slice(at + 4),
  );
  const outcomes = (engine, texts) =>
    texts.map((one) => {
      try {
        return engine.load({ "m.ivml": one }).name;
      } catch (error) {
        return error.diagnostics;
      }
    });
  const input = `import { createEngine } from "resolvent"; console.log(JSON.stringify((${outcomes})(createEngine(), ${JSON.stringify(texts)})));`;
  const expected = outcomes(createEngine(), texts);
  expect(expected.filter(Array.isArray).length).toBeGreaterThan(20);
  expect(JSON.parse(output(input))).toEqual(expected);
});
