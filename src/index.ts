/** The entry point `resolvent`. Everything exported here is promised for good. */
export { ModelError, ResolventError } from "../model/diagnostics.js";
export { createEngine } from "./composition-root.js";
export { TOKENS } from "./extension.js";
export { inspect } from "./symbols/inspect.js";

export type {
  CompoundBuilder,
  ConstraintOptions,
  ModelBuilder,
  ProjectBuilder,
  VariableOptions,
} from "../model/builder.js";
export type { Diagnostic } from "../model/diagnostics.js";
export type { ExpressionTree } from "../model/expression-tree.js";
export type { Limits } from "../model/limits.js";
export type { Location } from "../model/source.js";
export type { TableCell } from "../model/table-text.js";
export type { SatSolver } from "../reasoner/search/sat-solver.js";
export type { Configuration } from "./api/configuration.js";
export type * from "./api/conflicts.js";
export type * from "./api/decisions.js";
export type * from "./api/questions.js";
export type * from "./api/symbols.js";
export type * from "./api/values.js";
export type { Engine } from "./engine.js";
export type { ConflictListener, EngineOptions, HostOperation } from "./extension.js";
export type { ProjectSource } from "./loading/file-set.js";
export type { Model } from "./model.js";
