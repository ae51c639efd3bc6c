/** From files to a checked model. */
import { projectFileOf } from "../../model/builder.js";
import { checkModel, type CheckedModel } from "../../model/checker/check-model.js";
import type { HostSignature } from "../../model/checker/scope.js";
import { DiagnosticList, modelError, type Diagnostic } from "../../model/diagnostics.js";
import { isStackOverflow, type Limits } from "../../model/limits.js";
import { link } from "../../model/linking.js";
import { startOf } from "../../model/source.js";
import { readTable } from "../formats/csv/reader.js";
import type { FileContent } from "../reading/decode.js";
import { Catalog } from "./catalog.js";
import { FileSet, formatOf, type ProjectSource } from "./file-set.js";
import { mainProject } from "./main-project.js";
import { readOclFiles } from "./ocl-files.js";

export interface LoadOptions {
  /** The file that holds the main project. The other files then matter only if they are imported. */
  readonly file?: string;
  /** The name of the main project, where more than one could be it. */
  readonly project?: string;
  /** Where else to look for imports, before the engine's own project source. */
  readonly projectSource?: ProjectSource;
}

export interface LoadSettings {
  readonly limits: Limits;
  readonly hosts: ReadonlyMap<string, HostSignature>;
  readonly projectSource: ProjectSource;
}

export interface Loaded {
  readonly checked: CheckedModel;
  readonly sources: ReadonlyMap<string, string>;
  readonly warnings: readonly Diagnostic[];
}

const isTable = (file: string): boolean => /\.csv$/i.test(file);
const isAttached = (file: string): boolean => isTable(file) || formatOf(file) === "ocl";

function read(
  given: ReadonlyMap<string, FileContent>,
  options: LoadOptions,
  { limits, hosts, projectSource }: LoadSettings,
): Loaded {
  const diagnostics = new DiagnosticList();
  for (const name of given.keys()) {
    if (!formatOf(name) && !isTable(name))
      diagnostics.error(
        "unknown-format",
        "the name of a model file ends in .ivml, .uvl, .xml, .ocl or .csv",
        startOf({ name, text: "" }),
      );
  }
  if (options.file !== undefined && (!given.has(options.file) || isAttached(options.file))) {
    diagnostics.error("no-main-project", `'${options.file}' is not among the IVML, UVL or XML files to load`);
  }
  diagnostics.throwErrors();

  const files = new FileSet(
    given,
    options.projectSource ? [options.projectSource, projectSource] : [projectSource],
    limits,
    diagnostics,
  );
  const catalog = new Catalog(files);
  const { attachments, oclFiles } = readOclFiles(
    [...given.keys()].filter((name) => formatOf(name) === "ocl"),
    files,
  );
  const mainFiles = options.file === undefined ? [...given.keys()].filter((name) => !isAttached(name)) : [options.file];
  const main = mainProject(mainFiles, options.project, files, catalog);
  if (!main) throw diagnostics.toError();

  const before = diagnostics.errorCount;
  const graph = link(main, catalog, limits, diagnostics);
  const linked = diagnostics.errorCount === before;
  for (const { name } of graph.keys()) files.use(name.span.file.name);
  if (!linked) for (const error of catalog.unreadable) diagnostics.absorbError(error);
  const checked = checkModel({ graph, attachments, hosts, limits, diagnostics, incomplete: !linked });
  diagnostics.throwErrors();
  // A table that was built for a project lapses with it.
  const applies = (table: string): boolean => {
    const owner = projectFileOf(table);
    return owner === undefined || !given.has(owner) || files.used.has(owner);
  };
  const tableFiles = [...given.keys()]
    .filter(isTable)
    .filter(applies)
    .map((name) => files.text(name));
  for (const file of tableFiles) {
    diagnostics.absorb(files.diagnosticsOf(file.name));
    const table = readTable({ file, limits, diagnostics }, checked);
    if (table) checked.main.statements.push(table);
  }
  diagnostics.throwErrors();
  return {
    checked,
    sources: new Map([...files.used, ...[...oclFiles, ...tableFiles].map(({ name, text }) => [name, text] as const)]),
    warnings: diagnostics.sorted(),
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
