/**
 * The entry point `resolvent/extras`: what `resolvent/core` leaves out. Everything exported here is promised for good.
 * Each file of this folder is built as a module of its own, so that a bundler takes only those that a program names.
 */
export { csv } from "./csv.js";
export { dimacs } from "./dimacs.js";
export { featureIde } from "./feature-ide.js";
export { createMiniSat } from "./minisat.js";
export { ocl } from "./ocl.js";
export { regularExpressions } from "./regular-expressions.js";
export { sxfm } from "./sxfm.js";
export { uvl } from "./uvl.js";
