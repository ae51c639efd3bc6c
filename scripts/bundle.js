// The settings that all bundles share.
import { build } from "esbuild";
import { leanChevrotain } from "./chevrotain/plugin.js";
import { solverPlugins } from "./solvers.js";

/** The folders of the packages that have gone into a bundle. */
export const bundled = new Set();

/** Gives esbuild's account of the inputs and outputs. */
export async function bundle(options) {
  const { metafile } = await build({
    bundle: true,
    target: "es2023",
    metafile: true,
    legalComments: "none",
    logLevel: "warning",
    mainFields: ["module", "main"],
    ...options,
    plugins: [...(options.plugins ?? []), leanChevrotain, ...solverPlugins],
  });
  for (const input of Object.keys(metafile.inputs)) {
    const folder = /^.*node_modules\/(@[^/]+\/)?[^/]+/.exec(input);
    if (folder) bundled.add(folder[0]);
  }
  return metafile;
}

/** Where `require` exists, MiniSat's code is not even read until a solver is made. */
export const miniSatOnDemand = {
  name: "minisat-on-demand",
  setup(hooks) {
    hooks.onResolve({ filter: /^logic-solver\// }, ({ path }) => ({ path, namespace: "on-demand" }));
    hooks.onResolve({ filter: /^\.\/minisat\.cjs$/ }, ({ path }) => ({ path, external: true }));
    hooks.onLoad({ filter: /./, namespace: "on-demand" }, () => ({
      contents: 'export default () => require("./minisat.cjs")();',
    }));
  },
};
