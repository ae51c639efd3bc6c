/** `resolvent/cadical`: CaDiCaL, as WebAssembly, in place of the built-in MiniSat. It can be interrupted, and its heap grows. */
import type { SatSolver } from "../index.js";
import { instantiate } from "./instance.js";
import { cadicalSolvers } from "./solver.js";

export interface CadicalOptions {
  /** The URL or the content of `resolvent/cadical.wasm`. By default it is looked for beside this module. */
  readonly wasm?: string | URL | BufferSource | WebAssembly.Module;
}

/** Gives a `createSolver` for `createEngine`. It fails where WebAssembly is forbidden, or the file cannot be read. */
export async function loadCadical({ wasm }: CadicalOptions = {}): Promise<() => SatSolver> {
  const source = wasm ?? new URL("./cadical.wasm", import.meta.url);
  const content = typeof source === "string" || "href" in source ? await read(String(source)) : source;
  const compiled = content instanceof WebAssembly.Module ? content : await WebAssembly.compile(content);
  return cadicalSolvers(() => instantiate(compiled));
}

async function read(url: string): Promise<BufferSource> {
  if (url.startsWith("file:") && "process" in globalThis) {
    // Node's fetch reads no files. The name is hidden from bundlers, which would look for the module in a browser too.
    const name = ["node:fs", "promises"].join("/");
    const { readFile } = await import(/* @vite-ignore */ /* webpackIgnore: true */ name);
    return readFile(new URL(url));
  }
  const response = await fetch(url);
  // A development server answers with its page where it has no such file.
  const isPage = response.headers.get("content-type")?.startsWith("text/html");
  if (response.ok && !isPage) return response.arrayBuffer();
  const cause = response.ok ? "it is a web page" : `status ${response.status}`;
  throw new Error(`cannot load CaDiCaL from ${url} (${cause}); give the URL of resolvent/cadical.wasm as \`wasm\``);
}
