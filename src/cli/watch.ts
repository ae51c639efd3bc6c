/** Runs a check again whenever a file that it could read changes. Folders are watched, since editors replace files. */
import { readdirSync, statSync, watch as watchFolder, type FSWatcher } from "node:fs";
import { basename, dirname, join } from "node:path";
import { causeOf, fileError } from "../node/files.js";
import type { Streams } from "./command.js";
import type { CommonFlags } from "./workspace.js";

/** Saving takes several steps, which should give one run. */
const QUIET_MILLISECONDS = 80;
const MODEL_FILE = /\.(ivml|uvl|xml|sxfm|splx|dimacs|cnf|ocl|csv)$/i;

function isFolder(path: string): boolean {
  try {
    return statSync(path).isDirectory();
  } catch {
    return false;
  }
}

/** The folders with all those below them, but no links, which could form a loop. */
function withSubfolders(roots: readonly string[]): Set<string> {
  const folders = new Set(roots);
  for (const folder of folders) {
    try {
      for (const entry of readdirSync(folder, { withFileTypes: true }))
        if (entry.isDirectory() && !/^(\.git|node_modules)$/.test(entry.name)) folders.add(join(folder, entry.name));
    } catch {
      folders.delete(folder);
    }
  }
  return folders;
}

/** It ends only with the process, or if the system refuses to watch a folder. */
export function watch(
  files: readonly string[],
  flags: CommonFlags,
  streams: Streams,
  run: () => unknown,
): Promise<number> {
  const { include, constraints, config } = flags;
  const named = [...files, ...constraints, ...(config === undefined ? [] : [config])];
  const names = new Set(named.map((path) => basename(path)));
  let watchers: FSWatcher[] = [];
  let timer: NodeJS.Timeout | undefined;

  return new Promise((_, reject) => {
    const round = (): void => {
      for (const watcher of watchers) watcher.close();
      watchers = [];
      const searched = withSubfolders([...files.map(dirname), ...include]);
      const folders = new Set([...searched, ...named.map((path) => (isFolder(path) ? path : dirname(path)))]);
      const matters = (path: string): boolean =>
        MODEL_FILE.test(path) || names.has(basename(path)) || folders.has(path) || isFolder(path);
      const changed = (path: string): void => {
        if (!matters(path)) return;
        clearTimeout(timer);
        timer = setTimeout(round, QUIET_MILLISECONDS);
      };
      // Watching comes first, so that a change during the run is not missed.
      for (const folder of [...folders].filter(isFolder)) {
        try {
          const watcher = watchFolder(folder, (_event, name) => changed(join(folder, name ?? "")));
          watchers.push(watcher.on("error", () => changed(folder)));
        } catch (error) {
          if ((error as NodeJS.ErrnoException).code === "ENOENT") continue;
          for (const watcher of watchers) watcher.close();
          return reject(fileError("unreadable-file", folder, `cannot watch this folder: ${causeOf(error)}`));
        }
      }
      if (streams.stdout.isTTY) streams.stdout.write("\x1b[2J\x1b[H");
      run();
      streams.stderr.write(
        `Checked at ${new Date().toTimeString().slice(0, 8)}; watching for changes (Ctrl+C stops it).\n`,
      );
    };
    round();
  });
}
