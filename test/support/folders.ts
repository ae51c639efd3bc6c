import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";

const folders = [];
afterAll(() => folders.forEach((folder) => rmSync(folder, { recursive: true })));

export function folderWith(files) {
  const folder = mkdtempSync(join(tmpdir(), "resolvent-"));
  folders.push(folder);
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), content);
  }
  return folder;
}
