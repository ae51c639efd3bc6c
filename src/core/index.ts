/** The entry point `resolvent/core`: IVML, the builder and every question. Everything exported here is promised for good. */
import { ResolventError } from "../../model/diagnostics.js";
import type { Engine } from "../api/engine.js";
import type { CoreEngineOptions } from "../api/extras.js";
import { engineOf } from "../engine.js";
import { tableOf } from "../formats/table.js";

export { ModelError, ResolventError } from "../../model/diagnostics.js";
export type * from "../api/index.js";

/** Without a `createSolver`, the engine's own search answers every question. */
export function createEngine(options: CoreEngineOptions = {}): Engine {
  if ("modules" in options || "parent" in options)
    throw new ResolventError("invalid-argument", 'resolvent/core has no container; use createEngine of "resolvent"');
  return engineOf(options, tableOf(options.formats ?? []));
}
