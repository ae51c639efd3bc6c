// Builds dist/: the library as ESM and CommonJS with types, the command, and the configurator page.
import { execFileSync, spawnSync } from "node:child_process";
import { chmodSync, cpSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { bundle, bundled, miniSatOnDemand } from "./bundle.js";
import { library } from "./library.js";

const WARM_UP_RUNS = [
  ["check", "fixtures/company/company.ivml", "--constraints", "fixtures/company/company.ocl"],
  ["resolve", "fixtures/webshop/customer.ivml", "--json"],
  ["repairs", "fixtures/webshop/customer-faulty.ivml"],
];
/** Leaves out the type declarations and the code cache, which take most of the time. */
const quick = process.argv.includes("--quick");

function declarations() {
  const tsc = createRequire(import.meta.url).resolve("typescript/bin/tsc");
  execFileSync(process.execPath, [tsc, "--project", "scripts/tsconfig.types.json"], { stdio: "inherit" });
  cpSync("dist/types/esm", "dist/types/cjs", { recursive: true });
  writeFileSync("dist/types/cjs/package.json", '{ "type": "commonjs" }\n');
}

function notices() {
  const texts = [...bundled].sort().map((folder) => {
    const { name, version, license } = JSON.parse(readFileSync(`${folder}/package.json`, "utf8"));
    const file = readdirSync(folder).find((entry) => /^licen[cs]e/i.test(entry));
    return `${name} ${version} (${license})\n\n${file ? readFileSync(`${folder}/${file}`, "utf8") : ""}`;
  });
  writeFileSync("dist/THIRD-PARTY-NOTICES.txt", texts.join(`\n${"-".repeat(80)}\n`));
}

function command() {
  const node = { format: "cjs", platform: "node" };
  return [
    bundle({
      ...node,
      entryPoints: ["src/cli/launcher.ts"],
      outfile: "dist/cli.cjs",
      banner: { js: "#!/usr/bin/env node" },
    }),
    bundle({
      ...node,
      entryPoints: ["src/cli/main.ts"],
      outfile: "dist/program.cjs",
      external: ["./cadical.wasm"],
      minifyWhitespace: true,
      supported: { "dynamic-import": false },
      banner: { js: '(function (require) { "use strict";' },
      footer: { js: "})" },
      plugins: [miniSatOnDemand],
    }),
    bundle({ ...node, entryPoints: ["src/lsp/main.ts"], outfile: "dist/lsp.cjs", plugins: [miniSatOnDemand] }),
  ];
}

function warmCodeCache() {
  const env = { ...process.env, RESOLVENT_WRITE_CODE_CACHE: "1" };
  for (const args of WARM_UP_RUNS) {
    const { status, stderr } = spawnSync(process.execPath, ["dist/cli.cjs", ...args], { env });
    if (status !== 0 && status !== 1) throw new Error(`resolvent ${args.join(" ")} failed:\n${stderr}`);
  }
}

function page() {
  cpSync("src/ui/page/index.html", "dist/ui/index.html");
  const entryPoints = { page: "src/ui/page/main.tsx", worker: "src/ui/worker/main.ts" };
  const define = { "import.meta.url": "location.href" };
  return bundle({ entryPoints, outdir: "dist/ui", platform: "browser", format: "iife", define });
}

rmSync("dist", { recursive: true, force: true });
await Promise.all([library(), ...command(), page()]);
cpSync("node_modules/logic-solver/minisat.js", "dist/minisat.cjs");
cpSync("node_modules/cadical-wasm/dist/cadical.wasm", "dist/cadical.wasm");
cpSync("src/formats/json/saved-configuration.schema.json", "dist/saved-configuration.schema.json");
chmodSync("dist/cli.cjs", 0o755);
if (!quick) {
  warmCodeCache();
  declarations();
  notices();
}
