// The library's entry points: `resolvent/NAME` is `src/NAME/index.ts`. Within ESM, and within CommonJS, no code is there twice.
import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { basename, resolve } from "node:path";
import { bundle, miniSatOnDemand } from "./bundle.js";
import { findingWasmFromCommonJs } from "./solvers.js";

const external = Object.keys(JSON.parse(readFileSync("package.json", "utf8")).dependencies);
const ENGINE = { index: "src/index.ts", core: "src/core/index.ts", extras: "src/extras/index.ts" };
/** A module of their own lets `resolvent/worker` share the error classes without loading the engine. */
const ERRORS = { errors: "model/diagnostics.ts" };
const ADD_ONS = ["node", "cadical", "classes", "drawing", "worker"];

/** Leaves an import of one of these files to the module that is built from it. */
const importing = (modules, extension) => ({
  name: "shared-modules",
  setup(hooks) {
    const built = new Map(Object.entries(modules).map(([name, file]) => [resolve(file), `./${name}.${extension}`]));
    hooks.onResolve({ filter: /^\.\.?\/.*\.js$/ }, ({ path, resolveDir }) => {
      const module = built.get(resolve(resolveDir, path.replace(/js$/, "ts")));
      return module && { path: module, external: true };
    });
  },
});

async function addOn(name, format, extension) {
  const { inputs } = await bundle({
    entryPoints: [`src/${name}/index.ts`],
    outfile: `dist/${name}.${extension}`,
    format,
    platform: format === "cjs" || name === "node" ? "node" : "neutral",
    external,
    plugins: [importing({ ...ENGINE, ...ERRORS }, extension)],
    ...(name === "cadical" && format === "cjs" && findingWasmFromCommonJs),
  });
  const copied = Object.keys(inputs).find(
    (file) => /^(model|reasoner|src)\//.test(file) && !file.startsWith(`src/${name}/`),
  );
  if (copied) throw new Error(`resolvent/${name} would hold a copy of ${copied}; import from src/index.ts instead`);
}

/** As an entry point, each optional part gets a chunk of its own, which a user's bundler can leave out. */
async function engineAsEsm() {
  const extras = readdirSync("src/extras").flatMap((file) => (file === "index.ts" ? [] : `src/extras/${file}`));
  const parts = [...extras, "src/composition-root.ts", "src/symbols/inspect.ts"].map((file) => [
    `chunks/${basename(file, ".ts")}`,
    file,
  ]);
  const { outputs } = await bundle({
    entryPoints: { ...ENGINE, ...ERRORS, ...Object.fromEntries(parts) },
    outdir: "dist",
    chunkNames: "chunks/[hash]",
    splitting: true,
    format: "esm",
    platform: "neutral",
    external,
  });
  return Object.fromEntries(Object.keys(ENGINE).map((name) => [name, outputs[`dist/${name}.js`].exports]));
}

/** CommonJS cannot be split, so one file holds the engine and the entry points name their parts of it. */
async function engineAsCommonJs(exported) {
  const contents = Object.entries(ENGINE).map(([name, file]) => `export * as ${name} from "./${file}";`);
  const node = { format: "cjs", platform: "node", external };
  await bundle({ ...node, entryPoints: [ERRORS.errors], outfile: "dist/errors.cjs" });
  await bundle({
    ...node,
    stdin: { contents: contents.join("\n"), resolveDir: "." },
    outfile: "dist/engine.cjs",
    plugins: [miniSatOnDemand, importing(ERRORS, "cjs")],
  });
  for (const [name, names] of Object.entries(exported)) {
    const lines = [
      '"use strict";',
      'Object.defineProperty(exports, "__esModule", { value: true });',
      `const { ${name} } = require("./engine.cjs");`,
      ...names.map((one) => `exports.${one} = ${name}.${one};`),
    ];
    writeFileSync(`dist/${name}.cjs`, `${lines.join("\n")}\n`);
  }
}

export const library = () =>
  Promise.all([
    engineAsEsm().then(engineAsCommonJs),
    ...ADD_ONS.flatMap((name) => [addOn(name, "esm", "js"), addOn(name, "cjs", "cjs")]),
  ]);
