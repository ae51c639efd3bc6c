// The two SAT solvers come as Emscripten's output, which these esbuild plugins fit to every bundle.
import { readFileSync, writeFileSync } from "node:fs";

/** Each change must find its place, so that another release of a package fails the build rather than a search. */
function changed(file, changes) {
  return changes.reduce(
    (text, [pattern, replacement]) => {
      const result = text.replace(pattern, replacement);
      if (result === text) throw new Error(`${file} no longer has ${pattern}`);
      return result;
    },
    readFileSync(file, "utf8"),
  );
}

const PLACEHOLDER = "MINISAT_AS_WRITTEN";

/**
 * esbuild drops "use asm", without which MiniSat is 2 to 4 times slower, so its code goes in after bundling.
 * The calls of eval in its runtime are never reached, and would make other bundlers warn.
 */
const miniSatAsWritten = {
  name: "minisat-as-written",
  setup(hooks) {
    let code;
    hooks.onLoad({ filter: /logic-solver[\\/]minisat\.js$/ }, ({ path }) => {
      code = changed(path, [
        [/^[^]*?^C_MINISAT=/m, ""],
        [/;if\(typeof module!=="undefined"\)\{module\.exports=C_MINISAT\}\s*$/, ""],
        [/\beval(\.call)?\(/g, "abort("],
      ]);
      return { contents: `export default ${PLACEHOLDER};` };
    });
    hooks.onEnd(({ metafile }) => {
      for (const file of code && metafile ? Object.keys(metafile.outputs) : []) {
        const text = readFileSync(file, "utf8");
        if (text.includes(PLACEHOLDER)) writeFileSync(file, text.split(PLACEHOLDER).join(code));
      }
    });
  },
};

/** CaDiCaL's runtime, made synchronous and blind to its surroundings. `instantiateWasm` returns the instance. */
const cadicalRuntime = {
  name: "cadical-runtime",
  setup(hooks) {
    hooks.onLoad({ filter: /cadical-wasm[\\/]dist[\\/]cadical\.js$/ }, ({ path }) => ({
      contents: changed(path, [
        [
          /^var ENVIRONMENT_IS_WEB = [^]*?^(?=var out = )/m,
          "var thisProgram = 'cadical', quit_ = (_, error) => { throw error; };\n",
        ],
        [/^var wasmBinaryFile;[^]*?^(?=function getWasmImports)/m, ""],
        [
          /^async (function createWasm[^]*?) {2}var instantiateWasm = [^]*?^\}/m,
          "$1return receiveInstance(Module.instantiateWasm(info));\n}",
        ],
        [/^async (?=function (createCadicalModule|run)\()/gm, ""],
        [/\bawait (?=createWasm\(|run\(|new Promise\(resolve => setTimeout)/g, ""],
      ]),
    }));
  },
};

export const solverPlugins = [miniSatAsWritten, cadicalRuntime];

/** What a CommonJS bundle needs in order to find cadical.wasm beside itself and read it. */
export const findingWasmFromCommonJs = {
  define: { "import.meta.url": "moduleUrl" },
  banner: { js: '"use strict";\nconst moduleUrl = require("node:url").pathToFileURL(__filename).href;' },
  supported: { "dynamic-import": false },
};
