/** From files to a checked model. */
import { checkModel, type CheckedModel } from "../../model/checker/check-model.js";
import type { HostSignature } from "../../model/checker/scope.js";
import { DiagnosticList, modelError, ResolventError, type Diagnostic } from "../../model/diagnostics.js";
import { isStackOverflow, type Limits } from "../../model/limits.js";
import { link } from "../../model/linking.js";
import type { RegularExpressions } from "../../model/regular-expressions.js";
import { startOf } from "../../model/source.js";
import type { LoadOptions, ProjectSource } from "../api/engine.js";
import { unknownFormat } from "../formats/foreign.js";
import { formatOf, type Formats } from "../formats/format.js";
import { missingFormat } from "../formats/table.js";
import type { FileContent } from "../reading/decode.js";
import { Catalog } from "./catalog.js";
import { FileSet } from "./file-set.js";
import { mainProject } from "./main-project.js";
import type { ObservedLoadOptions } from "./observer.js";
import { readOclFiles } from "./ocl-files.js";
import { addTables } from "./tables.js";

export interface LoadSettings {
  readonly limits: Limits;
  readonly hosts: ReadonlyMap<string, HostSignature>;
  readonly projectSource: ProjectSource;
  readonly formats: Formats;
  readonly regularExpressions?: RegularExpressions;
  readonly templatePrefixes?: readonly string[];
}

export interface Loaded extends Pick<LoadSettings, "formats" | "limits">, Pick<LoadOptions, "scope"> {
  readonly checked: CheckedModel;
  readonly sources: ReadonlyMap<string, string>;
  readonly warnings: readonly Diagnostic[];
}

function read(
  given: ReadonlyMap<string, FileContent>,
  { observer, ...options }: LoadOptions & ObservedLoadOptions,
  { limits, hosts, projectSource, formats, regularExpressions, templatePrefixes }: LoadSettings,
): Loaded {
  const { scope } = options;
  if (scope !== undefined && !(Number.isInteger(scope) && scope >= 0))
    throw new ResolventError("invalid-argument", "the scope is a whole number");
  const isAttached = (file: string): boolean => formatOf(file, formats)?.holds === "constraints";
  const diagnostics = new DiagnosticList();
  for (const name of given.keys()) {
    if (formatOf(name, formats)) continue;
    const [missing, start] = [missingFormat(name), startOf({ name, text: "" })];
    if (missing) diagnostics.error("missing-extra", missing, start);
    else diagnostics.error("unknown-format", unknownFormat(name, given.get(name)!, formats), start);
  }
  if (options.file !== undefined && (!given.has(options.file) || isAttached(options.file))) {
    diagnostics.error("no-main-project", `'${options.file}' is not among the projects and feature models to load`);
  }
  diagnostics.throwErrors();

  const sources = options.projectSource ? [options.projectSource, projectSource] : [projectSource];
  const files = new (observer?.FileSet ?? FileSet)(given, sources, limits, diagnostics, formats);
  const catalog = new Catalog(files, scope);
  const { attachments, oclFiles } = readOclFiles(
    [...given.keys()].filter((name) => formatOf(name, formats)?.name === "ocl"),
    files,
  );
  observer?.reached({ files, catalog, attachments });
  const mainFiles = options.file === undefined ? [...given.keys()].filter((name) => !isAttached(name)) : [options.file];
  const main = mainProject(mainFiles, options.project, files, catalog);
  if (!main) throw diagnostics.toError();

  const before = diagnostics.errorCount;
  const graph = link(main, catalog, limits, diagnostics);
  const linked = diagnostics.errorCount === before;
  for (const { name } of graph.keys()) files.use(name.span.file.name);
  if (!linked) for (const error of catalog.unreadable) diagnostics.absorbError(error);
  const checked = checkModel({
    graph,
    attachments,
    hosts,
    regularExpressions,
    limits,
    diagnostics,
    templatePrefixes,
    incomplete: !linked,
    observer,
  });
  observer?.reached({ graph, checked });
  diagnostics.throwErrors();
  const tableFiles = addTables([...given.keys()], files, formats, checked);
  diagnostics.throwErrors();
  return {
    checked,
    sources: new Map([...files.used, ...[...oclFiles, ...tableFiles].map(({ name, text }) => [name, text] as const)]),
    warnings: diagnostics.sorted(),
    formats,
    limits,
    scope,
  };
}

export function load(given: ReadonlyMap<string, FileContent>, options: LoadOptions, settings: LoadSettings): Loaded {
  try {
    return read(given, options, settings);
  } catch (error) {
    if (!isStackOverflow(error)) throw error;
    throw modelError(
      "limit",
      "the model is nested too deeply for the stack",
      startOf({ name: options.file ?? [...given.keys()][0], text: "" }),
    );
  }
}
