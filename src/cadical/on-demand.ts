/** CaDiCaL for the command, which cannot wait for a promise and mostly needs no solver: it is compiled on first need. */
import type { SatSolver } from "../index.js";
import { instantiate } from "./instance.js";
import { cadicalSolvers } from "./solver.js";

/** A `createSolver`, or nothing where there is no WebAssembly, as under `node --jitless`. */
export function cadicalOnDemand(readWasm: () => BufferSource): (() => SatSolver) | undefined {
  if (typeof WebAssembly === "undefined") return undefined;
  return cadicalSolvers(() => instantiate(new WebAssembly.Module(readWasm())));
}
