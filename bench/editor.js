// The language server: from an edit to its diagnostics, against a whole `check` of the same model.
import { spawn, spawnSync } from "node:child_process";
import { existsSync, readFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { pathToFileURL } from "node:url";
import lsp from "vscode-languageserver-protocol/node.js";
import { median, quantile, repeat, report, time } from "./measure.js";

const EDITS = 21;

/** Each edit changes the value of a new variable in `edited`, so that every other one breaks a constraint there. */
async function edits(name, model, include, edited) {
  const server = spawn(process.execPath, ["dist/cli.cjs", "lsp"], { stdio: ["pipe", "pipe", "inherit"] });
  const client = lsp.createProtocolConnection(server.stdout, server.stdin);
  const uri = pathToFileURL(resolve(edited)).href;
  const original = readFileSync(edited, "utf8");
  const textOf = (version) =>
    original.replace(/\}\s*$/, `Integer benchValue = ${version}; mod(benchValue, 2) == 0;\n}\n`);
  const diagnosed = (version) =>
    new Promise((done) =>
      client.onNotification("textDocument/publishDiagnostics", (params) => {
        const conflicts = params.diagnostics.filter(({ code }) => code.startsWith("conflict"));
        if (params.uri === uri && params.version === version && conflicts.length === version % 2) done();
      }),
    );
  client.listen();
  const rootUri = pathToFileURL(".").href;
  await client.sendRequest("initialize", { rootUri, capabilities: {}, initializationOptions: { model, include } });
  await client.sendNotification("initialized", {});
  const textDocument = { uri, languageId: "ivml", version: 1, text: textOf(1) };
  await Promise.all([diagnosed(1), client.sendNotification("textDocument/didOpen", { textDocument })]);

  const times = [];
  for (let version = 2; times.length < EDITS; version++) {
    const change = { textDocument: { uri, version }, contentChanges: [{ text: textOf(version) }] };
    const start = performance.now();
    await Promise.all([diagnosed(version), client.sendNotification("textDocument/didChange", change)]);
    times.push(performance.now() - start);
  }
  server.kill();
  client.dispose();
  const check = ["dist/cli.cjs", "check", model, ...include.flatMap((folder) => ["-I", folder])];
  const checks = repeat(11, () => time(() => spawnSync(process.execPath, check)));
  const [edit, cold] = [median(times), median(checks)];
  const figures = `${edit.toFixed(0)} ms (90th percentile ${quantile(times, 0.9).toFixed(0)} ms), cold check ${cold.toFixed(0)} ms (1/${(cold / edit).toFixed(1)})`;
  report(`diagnostics after an edit, ${name}`, figures, edit <= cold / 3);
}

export async function editor(folder) {
  if (!folder || !existsSync(join(folder, "oktoflow"))) return;
  const paths = ["simpleMesh/PlatformConfiguration.ivml", "platform/meta/DataTypes.ivml", "platform", "common"];
  const [file, base, ...include] = paths.map((path) => join(folder, "oktoflow", path));
  await edits("oktoflow's main file", file, include, file);
  await edits("oktoflow's base layer", file, include, base);
}
