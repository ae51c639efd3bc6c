/** Every public type of `resolvent` and `resolvent/core`. Each is promised for good. */
export type {
  CompoundBuilder,
  ConstraintOptions,
  ModelBuilder,
  ProjectBuilder,
  VariableOptions,
} from "../../model/builder.js";
export type { Diagnostic } from "../../model/diagnostics.js";
export type { ExpressionTree } from "../../model/expression-tree.js";
export type { Limits } from "../../model/limits.js";
export type { RegularExpression, RegularExpressions } from "../../model/regular-expressions.js";
export type { Location } from "../../model/source.js";
export type { AttributeValue, Feature } from "../../model/syntax.js";
export type { TableCell } from "../../model/table-text.js";
export type { SatSolver } from "../../reasoner/search/sat-solver.js";
export type { ConflictListener, EngineOptions, HostOperation } from "../extension.js";
export type { FileContent } from "../reading/decode.js";
export type * from "./configuration.js";
export type * from "./conflicts.js";
export type * from "./decisions.js";
export type * from "./engine.js";
export type * from "./extras.js";
export type * from "./model.js";
export type * from "./questions.js";
export type * from "./symbols.js";
export type * from "./typing.js";
export type * from "./values.js";
