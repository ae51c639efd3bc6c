/** Keeps the decisions over a reload, and hands them out as a file. */
import type { ServedProject } from "../views.js";

const keyOf = ({ name, file }: ServedProject): string => `resolvent:${file}:${name}`;

/** What was decided in this browser, unless the server was started with other decisions since. */
export function storedDecisions(project: ServedProject): string {
  try {
    const { served, saved } = JSON.parse(localStorage.getItem(keyOf(project)) ?? "{}") as {
      served?: string;
      saved?: string;
    };
    return served === project.saved && saved !== undefined ? saved : project.saved;
  } catch {
    return project.saved;
  }
}

/** Returns false if the browser has no room or forbids it. */
export function storeDecisions(project: ServedProject, saved: string): boolean {
  try {
    localStorage.setItem(keyOf(project), JSON.stringify({ served: project.saved, saved }));
    return true;
  } catch {
    return false;
  }
}

export function download(name: string, type: string, text: string): void {
  const href = URL.createObjectURL(new Blob([text], { type }));
  Object.assign(document.createElement("a"), { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}
