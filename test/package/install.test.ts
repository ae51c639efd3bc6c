import { execFileSync, spawnSync } from "node:child_process";
import { resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { folderWith } from "../support/folders.js";
import { packedInto } from "../support/packed.js";

const BIRDS = [..."abcdefg"];
// Hard enough to need MiniSat.
const MODEL = `project P { enum Hole { u, v, w, x, y, z }; ${BIRDS.map((bird) => `Hole ${bird};`).join(" ")}
  ${BIRDS.flatMap((bird, i) => BIRDS.slice(0, i).map((other) => `${bird} <> ${other};`)).join(" ")} }`;
const program = (load) => `
  const state = () => [...Object.getOwnPropertyNames(globalThis), ...process.eventNames().map((name) => String(name) + process.listenerCount(name))];
  const before = state();
  (async () => {
    const { createEngine } = ${load}("resolvent");
    const { loadModel } = ${load}("resolvent/node");
    const [conflict] = createEngine().configure(loadModel("m.ivml")).conflicts;
    const changed = state().filter((name) => !before.includes(name));
    console.log(conflict.kind, changed);
  })();`;
const TYPED = `import { createEngine, type Conflict } from "resolvent"; import { loadModel } from "resolvent/node";
  export const conflicts: readonly Conflict[] = createEngine().configure(loadModel("m.ivml")).conflicts;`;

const SOURCES = {
  "npm pack": packedInto,
  "a git URL": () => `git+${pathToFileURL(".")}`,
};

test.each(Object.entries(SOURCES))(
  "installed from %s, the library, its types and the command work",
  (_, source) => {
    const cwd = folderWith({
      "package.json": "{}",
      "m.ivml": MODEL,
      "use.mjs": program("await import"),
      "use.cjs": program("require"),
      "typed.mts": TYPED,
      "typed.cts": TYPED,
    });
    execFileSync("npm", ["install", "--silent", "--no-audit", source(cwd)], { cwd });
    const run = (...args) => {
      const { status, stdout, stderr } = spawnSync(args[0], args.slice(1), { cwd, encoding: "utf8" });
      return [status, stdout + stderr];
    };
    expect(run("node", "use.mjs")).toEqual([0, "unsatisfiable []\n"]);
    expect(run("node", "use.cjs")).toEqual([0, "unsatisfiable []\n"]);
    expect(run("node_modules/.bin/resolvent", "check", "m.ivml")).toEqual([
      1,
      expect.stringMatching(/^conflict\[unsatisfiable\][^]*1 conflict\n$/),
    ]);
    expect(
      run(resolve("node_modules/.bin/tsc"), "--noEmit", "--strict", "--module", "node16", "typed.mts", "typed.cts"),
    ).toEqual([0, ""]);
  },
  600_000,
);
