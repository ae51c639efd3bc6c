/** The entry point `resolvent/node`: models and configurations as files. Everything exported here is promised for good. */
import { readdirSync } from "node:fs";
import { basename, dirname, isAbsolute, normalize, relative, resolve } from "node:path";
import { createEngine, type Configuration, type Engine, type Model } from "../index.js";
import { constraintFiles } from "./constraint-files.js";
import { causeOf, fileError, readFile, replaceFile } from "./files.js";
import { folderSource, withSlashes } from "./folder-source.js";

export interface LoadModelOptions {
  /** The main project, where the file holds several that could be it. */
  readonly project?: string;
  /** Folders to search for imports, beside the file's own. */
  readonly include?: readonly string[];
  /** OCL files, CSV tables, or folders, of which every such file is taken. */
  readonly constraints?: readonly string[];
  /** The number of copies for a feature with a cardinality such as `[1..*]`. */
  readonly scope?: number;
  readonly engine?: Engine;
}

/** Imports are found by project name in the file, in its folder and below, and in each `include` folder and below. */
export function loadModel(
  path: string,
  { project, include = [], constraints = [], scope, engine = createEngine() }: LoadModelOptions = {},
): Model {
  const file = withSlashes(normalize(path));
  const sources = new Map([[file, readFile(file, engine.limits)]]);
  for (const name of constraints.flatMap(constraintFiles)) sources.set(name, readFile(name, engine.limits));
  for (const folder of include) {
    try {
      readdirSync(folder);
    } catch (error) {
      throw fileError("unreadable-file", folder, `cannot search this folder: ${causeOf(error)}`);
    }
  }
  // Nearness is judged by the paths, so they all have to start from the same place.
  const folders = include.map((folder) => (isAbsolute(file) ? resolve(folder) : relative(".", folder) || "."));
  return engine.load(sources, {
    file,
    project,
    scope,
    projectSource: folderSource([dirname(file), ...folders], file, engine.limits),
  });
}

/** Replaces the file atomically: with an IVML project if its name ends in `.ivml`, else with the JSON document. */
export function saveConfiguration<Values>(configuration: Configuration<Values>, file: string): void {
  if (!/\.ivml$/i.test(file)) return replaceFile(file, configuration.save());
  const name = basename(file)
    .slice(0, -".ivml".length)
    .replace(/\W/g, "_")
    .replace(/^(?=\d|$)/, "_");
  replaceFile(
    file,
    configuration.toIvml(configuration.model.projects.some((project) => project.name === name) ? undefined : name),
  );
}
