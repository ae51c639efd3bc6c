import { versionText } from "../model/versions.js";
import type { Model } from "./api/model.js";
import { needed } from "./formats/table.js";
import { typeScriptOf } from "./formats/typescript/writer.js";
import type { Loaded } from "./loading/load.js";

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
