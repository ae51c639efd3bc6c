/** An engine turns text or code into models, and models into configurations. */
import type { ModelBuilder } from "../../model/builder.js";
import type { Limits } from "../../model/limits.js";
import type { FileContent } from "../reading/decode.js";
import type { Configuration } from "./configuration.js";
import type { Model } from "./model.js";
import type { Budget } from "./questions.js";
import type { PlainValue } from "./values.js";

/** File contents by file name; the extension gives the format. */
export type Sources = Readonly<Record<string, FileContent>> | ReadonlyMap<string, FileContent>;

/** Where imported projects come from. File names use `/` and end in the format's extension. */
export interface ProjectSource {
  /** Called only if the model has imports. */
  list(): Iterable<string>;
  read(file: string): FileContent;
}

export interface LoadOptions {
  /** The file that holds the main project. The other files then matter only if they are imported. */
  readonly file?: string;
  /** The name of the main project, where more than one could be it. */
  readonly project?: string;
  /** Where else to look for imports, before the engine's own project source. */
  readonly projectSource?: ProjectSource;
  /** The number of copies for a feature with a cardinality such as `[1..*]`; 4 unless the model asks for more. */
  readonly scope?: number;
}

export interface Engine {
  readonly limits: Limits;
  /** Throws a ModelError with all diagnostics if there is an error among them. */
  load(sources: Sources, options?: LoadOptions): Model;
  /** Like `load`, for projects made in code. `sources` are files that they import, or OCL for them. */
  build(define: (model: ModelBuilder) => unknown, options?: LoadOptions & { readonly sources?: Sources }): Model;
  /**
   * Resolves the model. With `reason: false` only the resolver runs: no conflicts, no implied values. A budget bounds
   * each search behind `conflicts` and implied values, in the place of the default allowance.
   */
  configure<Values = Record<string, PlainValue>>(
    model: Model,
    options?: Budget & { readonly reason?: boolean },
  ): Configuration<Values>;
}
