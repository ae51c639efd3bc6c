/**
 * The entry point `resolvent/worker`. Everything exported here is promised for good. It imports only types from the
 * engine, which so stays out of a page's bundle.
 */
export { ModelError, ResolventError } from "../../model/diagnostics.js";
export type { Calls, Promised } from "./calls.js";
export { connect, type ConnectOptions, type RemoteConfiguration } from "./connect.js";
export type { WorkerLike } from "./line.js";
export type { Opening, Port } from "./protocol.js";
export { serve, type ServeOptions } from "./serve.js";
