/** The language server is a bundle of its own beside the command's, so that no other command pays for loading it. */
import { realpathSync } from "node:fs";
import { createRequire } from "node:module";
import type { Tool } from "../command.js";

export const lsp: Tool = {
  usage: "lsp",
  summary: "run the language server on standard input and output",
  bare: true,
  // Clients add these unasked. The protocol's library reads the second for itself.
  flags: [
    { flag: "--stdio", help: "changes nothing, since there is no other transport" },
    { flag: "--clientProcessId <id>", help: "end when this process has ended" },
  ],
  start: () => {
    createRequire(realpathSync(process.argv[1]))("./lsp.cjs");
    return 0;
  },
};
