/** A model, as its users see it. */
import type { Diagnostic } from "../../model/diagnostics.js";

export interface ProjectInfo {
  readonly name: string;
  readonly version?: string;
  readonly file: string;
  readonly imports: readonly string[];
}

/** A checked model. It never changes, so any number of configurations can share it. */
export interface Model {
  /** The name of the main project. */
  readonly name: string;
  /** In the order of resolution: innermost import first, the main project last. */
  readonly projects: readonly ProjectInfo[];
  /** The text of each file that the model is made of. */
  readonly sources: ReadonlyMap<string, string>;
  /** Warnings about the text. */
  readonly diagnostics: readonly Diagnostic[];
  /** Declarations for `engine.configure<Values>(model)`, which have the compiler check paths and values. */
  toTypeScript(): string;
  /** The main feature model as UVL, whichever format it was read from. */
  toUvl(): string;
}
