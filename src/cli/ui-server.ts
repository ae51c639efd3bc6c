/** Hands out the configurator page and the model's sources, to this computer alone. No request can name a file. */
import { readFileSync } from "node:fs";
import type { AddressInfo } from "node:net";
import { join } from "node:path";
import { ResolventError } from "../index.js";
import type { LiveProject } from "./ui-project.js";

const PAGE_FILES = {
  "/": ["index.html", "text/html"],
  "/page.js": ["page.js", "text/javascript"],
  "/page.css": ["page.css", "text/css"],
  "/worker.js": ["worker.js", "text/javascript"],
  "/cadical.wasm": ["../cadical.wasm", "application/wasm"],
};

const HEADERS = {
  "Content-Security-Policy":
    "default-src 'none'; script-src 'self' 'wasm-unsafe-eval'; style-src 'self'; connect-src 'self'; worker-src 'self'; img-src data:; base-uri 'none'; form-action 'none'; frame-ancestors 'none'",
  "X-Content-Type-Options": "nosniff",
  "Cross-Origin-Resource-Policy": "same-origin",
  "Referrer-Policy": "no-referrer",
  "Cache-Control": "no-store",
};

/** Resolves to the page's address once the server listens. */
export async function serve(pageFolder: string, project: LiveProject, port: number): Promise<string> {
  if (port > 65535) throw new ResolventError("invalid-argument", "a port is at most 65535");
  const routes = new Map<string, { type: string; body: () => Buffer | string }>([
    ["/project.json", { type: "application/json", body: () => JSON.stringify(project.current()) }],
    ["/revision.json", { type: "application/json", body: () => JSON.stringify(project.revision()) }],
  ]);
  for (const [route, [file, type]] of Object.entries(PAGE_FILES)) {
    const content = readFileSync(join(pageFolder, file));
    routes.set(route, { type, body: () => content });
  }

  // Loading this at the top would slow down every other command.
  const { createServer } = await import("node:http");
  const server = createServer(({ method, url = "", headers: { host = "" } }, response) => {
    const send = (status: number, type: string, body: Buffer | string): void => {
      const charset = type === "application/wasm" ? "" : "; charset=utf-8";
      response.writeHead(status, { ...HEADERS, "Content-Type": type + charset }).end(body);
    };
    const route = routes.get(url.split("?", 1)[0]);
    // Any other name could be a foreign site that has pointed its own DNS at this computer.
    if (!/^(127\.0\.0\.1|localhost)(:\d+)?$/i.test(host))
      send(403, "text/plain", "This server answers only to localhost and 127.0.0.1.\n");
    else if (method !== "GET" && method !== "HEAD") send(405, "text/plain", "Only GET is supported.\n");
    else if (!route) send(404, "text/plain", "There is no such page.\n");
    else send(200, route.type, route.body());
  });
  return new Promise((resolve, reject) => {
    server.once("error", ({ code, message }: NodeJS.ErrnoException) => {
      reject(
        new ResolventError(
          "port-unavailable",
          `cannot listen on port ${port}: ${code === "EADDRINUSE" ? "it is in use; choose another with --port" : message}`,
        ),
      );
    });
    server.listen(port, "127.0.0.1", () => resolve(`http://127.0.0.1:${(server.address() as AddressInfo).port}/`));
  });
}
