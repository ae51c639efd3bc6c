/** Reading and writing single files, with errors that name the file and the cause. */
import {
  closeSync,
  existsSync,
  fsyncSync,
  openSync,
  readFileSync,
  realpathSync,
  renameSync,
  rmSync,
  statSync,
  writeFileSync,
} from "node:fs";
import { basename, dirname, join } from "node:path";
import { ModelError, type Limits } from "../index.js";

const CAUSES: Readonly<Record<string, string>> = {
  ENOENT: "there is no such file or folder",
  ENOTDIR: "a part of its path is not a folder",
  EISDIR: "it is a folder",
  EACCES: "permission is denied",
  ELOOP: "its symbolic links form a loop",
  ENOSPC: "the disk is full",
};

export function fileError(code: string, file: string, message: string): ModelError {
  return new ModelError([
    { severity: "error", code, message, location: { file, line: 1, column: 1, end: { line: 1, column: 1 } } },
  ]);
}

export function causeOf(error: unknown): string {
  const { code = "", message } = error as NodeJS.ErrnoException;
  return CAUSES[code] ?? message;
}

/** The size is checked first, so that a huge file is never read. Only regular files are, since a pipe could block. */
export function readFile(file: string, { fileSize }: Limits): Uint8Array {
  try {
    const stats = statSync(file);
    if (stats.size > fileSize)
      throw fileError("limit", file, `the size of this file exceeds the limit 'fileSize' of ${fileSize}`);
    if (!stats.isFile()) throw new Error(stats.isDirectory() ? CAUSES.EISDIR : "it is not a regular file");
    return readFileSync(file);
  } catch (error) {
    throw error instanceof ModelError
      ? error
      : fileError("unreadable-file", file, `cannot read this file: ${causeOf(error)}`);
  }
}

/** Readers see the old content or the new, never a part. A symbolic link stays one, and the file keeps its mode. */
export function replaceFile(file: string, content: string | Iterable<string>): void {
  let temporary: string | undefined;
  try {
    const existing = statSync(file, { throwIfNoEntry: false });
    if (existing && !existing.isFile())
      throw new Error(existing.isDirectory() ? CAUSES.EISDIR : "it is not a regular file");
    const target = existing ? realpathSync(file) : file;
    temporary = join(dirname(target), `.${basename(target)}.${process.pid}.${Date.now()}.tmp`);
    const descriptor = openSync(temporary, "wx", existing?.mode);
    try {
      for (const text of typeof content === "string" ? [content] : content) writeFileSync(descriptor, text);
      fsyncSync(descriptor);
    } finally {
      closeSync(descriptor);
    }
    renameSync(temporary, target);
  } catch (error) {
    if (temporary && statSync(dirname(temporary), { throwIfNoEntry: false })?.isDirectory())
      rmSync(temporary, { force: true });
    throw fileError("unwritable-file", file, `cannot write this file: ${causeOf(error)}`);
  }
}

export function isSameFile(a: string, b: string): boolean {
  return existsSync(a) && existsSync(b) && realpathSync(a) === realpathSync(b);
}
