/** The entry point `resolvent`. Everything exported here is promised for good. */
export { ModelError, ResolventError } from "../model/diagnostics.js";
export { createEngine } from "./composition-root.js";
export { TOKENS } from "./extension.js";
export { inspect, type InspectOptions } from "./symbols/inspect.js";

export type * from "./api/index.js";
