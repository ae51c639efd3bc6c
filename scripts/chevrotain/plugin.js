// Takes about 20 kB, gzipped, off Chevrotain: what its settings in src/reading never reach, and lodash.
import { readFileSync } from "node:fs";
import { fileURLToPath } from "node:url";

/** Tests of those settings, by file. Once they are `false`, esbuild drops the code behind them. */
const NEVER_TRUE = {
  "lexer.js": ['options.positionTracking !== "onlyOffset"', "!options.safeMode"],
  "lexer_public.js": ["this.config.skipValidations === false"],
  "parser.js": ["isEmpty(resolverErrors) && this.skipValidations === false"],
};

export const leanChevrotain = {
  name: "lean-chevrotain",
  setup(hooks) {
    const path = fileURLToPath(new URL("collections.js", import.meta.url));
    hooks.onResolve({ filter: /^lodash-es$/ }, ({ importer }) => (/chevrotain/.test(importer) ? { path } : undefined));
    hooks.onLoad({ filter: /chevrotain[\\/]lib[\\/]src[\\/].*[\\/](lexer|lexer_public|parser)\.js$/ }, ({ path }) => ({
      contents: NEVER_TRUE[path.split(/[\\/]/).at(-1)].reduce(
        (text, test) => {
          if (!text.includes(`if (${test})`)) throw new Error(`${path} no longer tests ${test}`);
          return text.replaceAll(`if (${test})`, "if (false)");
        },
        readFileSync(path, "utf8"),
      ),
    }));
  },
};
