/** The bundle behind `resolvent lsp`. Its worker threads start from the same file. */
import { isMainThread } from "node:worker_threads";
import { createConnection } from "vscode-languageserver/node.js";
import { serveJobs } from "./background.js";
import { serve } from "./server.js";

if (isMainThread) serve(createConnection(process.stdin, process.stdout), __filename);
else serveJobs();
