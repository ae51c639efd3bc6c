import { existsSync, readdirSync, realpathSync, statSync } from "node:fs";
import { join, sep } from "node:path";
import type { Limits, ProjectSource } from "../index.js";
import { readFile } from "./files.js";

const SKIPPED: ReadonlySet<string> = new Set(["node_modules", ".git"]);
/** The extensions of projects and feature models in the table of formats, whose readers this bundle goes without. */
const IMPORTABLE = /\.(ivml|uvl|xml|sxfm|splx|dimacs|cnf)$/i;

export const withSlashes = (path: string): string => path.split(sep).join("/");

/** The model files in the folders and below. Each folder and file is taken once, however many links lead to it. */
export function folderSource(folders: readonly string[], except: string, limits: Limits): ProjectSource {
  const list = (): string[] => {
    const seen = new Set(existsSync(except) ? [realpathSync(except)] : []);
    const files: string[] = [];
    const visit = (path: string, real: string, isFolder: boolean): void => {
      if ((!isFolder && !IMPORTABLE.test(path)) || seen.size === seen.add(real).size) return;
      if (!isFolder) return void files.push(withSlashes(path));
      for (const entry of readdirSync(path, { withFileTypes: true }).sort((a, b) => (a.name < b.name ? -1 : 1))) {
        const inner = join(path, entry.name);
        try {
          if (entry.isSymbolicLink()) visit(inner, realpathSync(inner), statSync(inner).isDirectory());
          else if (!SKIPPED.has(entry.name)) visit(inner, join(real, entry.name), entry.isDirectory());
        } catch {
          // A dead link or a closed folder offers no projects.
        }
      }
    };
    for (const folder of folders) visit(folder, realpathSync(folder), true);
    return files;
  };
  return { list, read: (file) => readFile(file, limits) };
}
