/** The main project is the named one, or else the one that no other in the main files imports. */
import { startOf } from "../../model/source.js";
import { didYouMean } from "../../model/suggestion.js";
import type { ProjectSyntax } from "../../model/syntax.js";
import { compareVersions } from "../../model/versions.js";
import { projectNameOf } from "../formats/features/feature-model.js";
import type { Catalog } from "./catalog.js";
import type { FileSet } from "./file-set.js";

interface Candidate {
  readonly name: string;
  readonly file: string;
  /** Absent for a feature model, which is turned into a project only if it is used. */
  readonly project?: ProjectSyntax;
}

function candidatesIn(file: string, files: FileSet): Candidate[] {
  const { projects, features } = files.parse(file);
  return features
    ? [{ name: projectNameOf(features).text, file }]
    : projects.map((project) => ({ name: project.name.text, file, project }));
}

function notImported(candidates: readonly Candidate[], files: FileSet, catalog: Catalog): Candidate[] {
  if (candidates.length < 2) return [...candidates];
  const imports = candidates.flatMap(
    ({ name: importer, file, project }) => project?.imports.map((syntax) => ({ ...syntax, importer, file })) ?? [],
  );
  const names = new Set(imports.map(({ name }) => name.text));
  const prefixes = imports.filter(({ wildcard }) => wildcard);
  const declared = new Set(candidates.flatMap(({ name, project }) => (project ? [name] : [])));
  const featureFiles = new Set([
    ...imports.flatMap(({ name, file, wildcard }) =>
      wildcard || declared.has(name.text) ? [] : [catalog.featureFileNamed(name.text, file)],
    ),
    ...candidates.flatMap(
      ({ file }) => files.parse(file).features?.imports.map((wanted) => catalog.fileImportedBy(wanted)) ?? [],
    ),
  ]);
  return candidates.filter(({ name, file, project }) =>
    project
      ? !names.has(name) && !prefixes.some((prefix) => prefix.importer !== name && name.startsWith(prefix.name.text))
      : !featureFiles.has(file),
  );
}

/** Gives nothing after reporting why there is none. */
export function mainProject(
  mainFiles: readonly string[],
  wanted: string | undefined,
  files: FileSet,
  catalog: Catalog,
): ProjectSyntax | undefined {
  const { diagnostics } = files;
  const all = mainFiles.flatMap((file) => candidatesIn(file, files));
  const fitting = wanted === undefined ? notImported(all, files, catalog) : all.filter(({ name }) => name === wanted);
  const [main] = fitting.toSorted((a, b) => compareVersions(b.project?.version, a.project?.version));
  // A file that yields no project at all may have been meant as the main one.
  const broken =
    wanted === undefined &&
    mainFiles.some((file) => candidatesIn(file, files).length === 0 && files.parse(file).diagnostics.errorCount > 0);
  if (main && !broken && fitting.every(({ name }) => name === main.name)) {
    files.use(main.file);
    return main.project ?? catalog.featureProject(main.file);
  }
  for (const file of mainFiles) files.use(file);
  if (diagnostics.errorCount > 0) return undefined;
  const names = (fitting.length > 0 ? fitting : all).map(({ name }) => name);
  const place = mainFiles.length === 1 ? startOf(files.text(mainFiles[0])) : undefined;
  if (all.length === 0) diagnostics.error("no-main-project", "there is no project to load", place);
  else if (wanted !== undefined)
    diagnostics.error(
      "no-main-project",
      `there is no project '${wanted}'${didYouMean(wanted, names) || `; found ${names.join(", ")}`}`,
      place,
    );
  else
    diagnostics.error(
      "no-main-project",
      `any of ${names.slice(0, 20).join(", ")} could be the main project; name one with --project or the option 'project'`,
      place,
    );
  return undefined;
}
