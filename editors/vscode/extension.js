// Starts `resolvent lsp`, which does all the work.
/* eslint-disable @typescript-eslint/no-require-imports -- VS Code loads extensions as CommonJS. */
const { existsSync } = require("node:fs");
const { join } = require("node:path");
const { commands, window, workspace } = require("vscode");
const { LanguageClient, TransportKind } = require("vscode-languageclient/node");

let client;

/** The setting, else the workspace's own package, else the command on the PATH. */
function server() {
  const installed = (workspace.workspaceFolders ?? []).map(({ uri }) =>
    join(uri.fsPath, "node_modules/resolvent/dist/cli.cjs"),
  );
  const path = workspace.getConfiguration("resolvent").get("path") || installed.find(existsSync);
  if (path?.endsWith(".cjs")) return { module: path, args: ["lsp"], transport: TransportKind.stdio };
  // On Windows npm installs a batch file, which only a shell can start.
  return { command: path ?? "resolvent", args: ["lsp"], options: { shell: !path && process.platform === "win32" } };
}

async function start() {
  client = new LanguageClient("resolvent", "Resolvent", server(), {
    documentSelector: ["ivml", "uvl", "ocl"].map((language) => ({ scheme: "file", language })),
    initializationOptions: () => workspace.getConfiguration().get("resolvent"),
    synchronize: { configurationSection: "resolvent" },
  });
  try {
    await client.start();
  } catch {
    window.showErrorMessage("Resolvent did not start. Install the package resolvent, or set resolvent.path.");
  }
}

const stop = () => (client?.isRunning() ? client.stop() : undefined);

exports.activate = (context) => {
  context.subscriptions.push(commands.registerCommand("resolvent.restart", async () => (await stop(), start())));
  return start();
};

exports.deactivate = stop;
