/** The OCL files of a model: those that were given, and those that they include. Each is read once. */
import { ModelError } from "../../model/diagnostics.js";
import type { SourceFile } from "../../model/source.js";
import type { AttachmentSyntax, Name } from "../../model/syntax.js";
import { folderOf } from "./closeness.js";
import type { FileSet } from "./file-set.js";

function normalized(path: string): string {
  const parts: string[] = [];
  for (const part of path.split(/[/\\]/)) {
    if (part === ".." && parts.length > 0 && parts.at(-1) !== "..") parts.pop();
    else if (part !== ".") parts.push(part);
  }
  return parts.join("/");
}

/** A path starts at the including file. Of a URI such as `platform:/resource/a/b.ocl`, only the last part counts. */
function pathOf({ text, span }: Name): string {
  const path = /^\w{2,}:/.test(text) ? text.replace(/^.*[/:]/s, "") : text;
  return normalized(/^([/\\]|\w:)/.test(path) ? path : [...folderOf(span.file.name), path].join("/"));
}

function included(name: Name, files: FileSet): SourceFile | undefined {
  const path = pathOf(name);
  const listed = files.names().find((file) => normalized(file) === path);
  if (listed !== undefined) return files.text(listed);
  let cause = `there is no file ${path}`;
  try {
    const file = files.text(path);
    if (file.text !== "") return file;
  } catch (error) {
    if (!(error instanceof ModelError)) throw error;
    cause = `${path}: ${error.diagnostics[0].message}`;
  }
  files.diagnostics.error("unknown-import", cause, name.span);
  return undefined;
}

export function readOclFiles(
  names: readonly string[],
  files: FileSet,
): { attachments: AttachmentSyntax[]; oclFiles: SourceFile[] } {
  const { limits, diagnostics } = files;
  const found = new Set(names.map((name) => files.text(name)));
  const clauses: (readonly AttachmentSyntax[])[] = [];
  const read = files.formats.models.flatMap((format) => (format.holds === "constraints" && format.clauses) || [])[0];
  for (const file of found) {
    diagnostics.absorb(files.diagnosticsOf(file.name));
    const { attachments, includes } = read({ file, limits, diagnostics });
    clauses.push(attachments);
    for (const name of includes) found.add(included(name, files) ?? file);
  }
  return { oclFiles: [...found], attachments: clauses.flat() };
}
