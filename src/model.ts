import type { Diagnostic } from "../model/diagnostics.js";
import { versionText } from "../model/versions.js";
import { needed } from "./formats/table.js";
import { typeScriptOf } from "./formats/typescript/writer.js";
import type { Loaded } from "./loading/load.js";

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

/** Keeps what is behind a model out of its users' reach. */
export const loadedModels = new WeakMap<Model, Loaded>();

export function modelOf(loaded: Loaded): Model {
  const { checked, sources, warnings } = loaded;
  const projects = checked.projects.map(({ name, version, span, imports }) => ({
    name,
    ...(version && { version: versionText(version) }),
    file: span.file.name,
    imports: [...new Set(imports.map(({ project }) => project.name))],
  }));
  const model = Object.freeze({
    name: checked.main.name,
    projects,
    sources: new Map(sources),
    diagnostics: warnings,
    toTypeScript: () => typeScriptOf(checked),
    toUvl: () => needed(loaded.formats.uvlOf, "toUvl", "uvl")(loaded),
  });
  loadedModels.set(model, loaded);
  return model;
}
