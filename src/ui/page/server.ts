/** Follows the model that the server has. */
import type { ServedProject, ServedRevision } from "../views.js";

const POLLING_MILLISECONDS = 700;

async function get<Answer>(route: string): Promise<Answer> {
  const response = await fetch(route);
  if (!response.ok) throw new Error(`${route}: ${response.statusText}`);
  return (await response.json()) as Answer;
}

/** Rejects only if there is no model to begin with. Without its server the page works on, and waits for another. */
export async function followProject(
  onProject: (project: ServedProject) => void,
  onError: (error: string | undefined) => void,
): Promise<never> {
  let project = await get<ServedProject>("project.json");
  onProject(project);
  for (;;) {
    await new Promise((resolve) => setTimeout(resolve, POLLING_MILLISECONDS));
    if (document.hidden) continue;
    const now = await get<ServedRevision>("revision.json").catch(() => undefined);
    onError(now?.error);
    if (!now || now.revision === project.revision) continue;
    const next = await get<ServedProject>("project.json").catch(() => undefined);
    // A server for another model may have taken the port; this page's decisions are not meant for it.
    if (next && next.file !== project.file) location.reload();
    else if (next) onProject((project = next));
  }
}
