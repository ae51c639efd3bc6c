import { isAbsolute, relative, resolve } from "node:path";
import { withSlashes } from "../../node/folder-source.js";

/** The path from the repository's root, or nothing for a file outside of it. */
export function repositoryPath(file: string, root: string): string | undefined {
  const path = withSlashes(relative(root, resolve(file)));
  return path.startsWith("../") || isAbsolute(path) ? undefined : path;
}
