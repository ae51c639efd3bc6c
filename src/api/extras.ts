/** What an engine from `resolvent/core` can be given. The values come from `resolvent/extras`. */
import type { RegularExpressions } from "../../model/regular-expressions.js";
import type { EngineOptions } from "../extension.js";

/** A format beside IVML. Later releases may add names. */
export interface FileFormat {
  readonly name: "ocl" | "uvl" | "featureIde" | "sxfm" | "dimacs" | "csv";
}

/** A model or a call that needs what was not given is refused with the code `missing-extra`. */
export interface CoreEngineOptions extends Omit<EngineOptions, "modules" | "parent"> {
  readonly formats?: readonly FileFormat[];
  readonly regularExpressions?: RegularExpressions;
}
