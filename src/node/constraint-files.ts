/** The files that add constraints to a model: OCL and CSV tables, named one by one or by their folder. */
import { readdirSync, statSync } from "node:fs";
import { join } from "node:path";
import { causeOf, fileError } from "./files.js";
import { withSlashes } from "./folder-source.js";

const EXTENSION = /\.(ocl|csv)$/i;
/** Hidden files, and the locks that spreadsheets put beside an open file. */
const NOT_CONTENT = /^(\.|~\$)/;

/** Of a folder, the files directly in it, in the order of their names. */
export function constraintFiles(path: string): string[] {
  let names: string[] | undefined;
  try {
    if (statSync(path).isDirectory()) names = readdirSync(path);
  } catch (error) {
    throw fileError("unreadable-file", path, `cannot read this file: ${causeOf(error)}`);
  }
  if (!names) {
    if (EXTENSION.test(path)) return [path];
    const hint = /\.(xlsx?|ods|tsv)$/i.test(path) ? "; save the sheet as CSV" : "";
    throw fileError("unknown-format", path, `the name of a constraints file ends in .ocl or .csv${hint}`);
  }
  const files = names.filter((name) => EXTENSION.test(name) && !NOT_CONTENT.test(name)).sort();
  if (files.length === 0) throw fileError("unknown-format", path, "this folder holds no .ocl or .csv file");
  return files.map((name) => withSlashes(join(path, name)));
}
