/** The tables among the sources. They are read once the model is checked, since their cells are read by its types. */
import { projectFileOf } from "../../model/builder.js";
import type { TypedModel } from "../../model/declarations.js";
import type { SourceFile } from "../../model/source.js";
import { formatOf, type Formats } from "../formats/format.js";
import type { FileSet } from "./file-set.js";

/** Adds each as a statement of the main project, and returns their files. */
export function addTables(given: readonly string[], files: FileSet, formats: Formats, model: TypedModel): SourceFile[] {
  const { limits, diagnostics } = files;
  return given.flatMap((name) => {
    const format = formatOf(name, formats);
    if (format?.holds !== "constraints" || !format.read) return [];
    // A table that was built for a project lapses with it.
    const owner = projectFileOf(name);
    if (owner !== undefined && given.includes(owner) && !files.used.has(owner)) return [];
    const file = files.text(name);
    diagnostics.absorb(files.diagnosticsOf(name));
    const table = format.read({ file, limits, diagnostics }, model);
    if (table) model.main.statements.push(table);
    return [file];
  });
}
