/** The OCL files of a model. */
import type { SourceFile } from "../../model/source.js";
import { parseOcl } from "../formats/ocl/parser.js";
import type { FileSet } from "./file-set.js";

export function readOclFiles(
  names: readonly string[],
  files: FileSet,
): { attachments: ReturnType<typeof parseOcl>; oclFiles: SourceFile[] } {
  const { limits, diagnostics } = files;
  const oclFiles = names.map((name) => files.text(name));
  for (const name of names) diagnostics.absorb(files.diagnosticsOf(name));
  return { oclFiles, attachments: oclFiles.flatMap((file) => parseOcl({ file, limits, diagnostics })) };
}
