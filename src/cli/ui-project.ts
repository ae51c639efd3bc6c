/**
 * The model that the configurator page is served, kept current with its files. They are looked at when the page asks
 * and not watched, which works on any file system and with editors that replace a file.
 */
import { statSync } from "node:fs";
import { dirname } from "node:path";
import { ModelError, ResolventError, type Model } from "../index.js";
import type { ServedProject, ServedRevision } from "../ui/views.js";

function stampOf(path: string): string {
  try {
    const { mtimeMs, ctimeMs, size } = statSync(path);
    return `${mtimeMs} ${ctimeMs} ${size}`;
  } catch {
    return "missing";
  }
}

export class LiveProject {
  private project!: ServedProject;
  private error: string | undefined;
  private readonly stamps = new Map<string, string>();

  constructor(
    model: Model,
    private readonly fixed: Pick<ServedProject, "limits" | "templatePrefixes" | "scope" | "saved">,
    private readonly reload: () => Model,
    /** Where a new file can matter, beside the folders of the sources. */
    folders: readonly string[],
  ) {
    this.follow(folders);
    this.take(model);
  }

  current(): ServedProject {
    this.refresh();
    return this.project;
  }

  revision(): ServedRevision {
    return { revision: this.current().revision, error: this.error };
  }

  private refresh(): void {
    if ([...this.stamps].every(([path, stamp]) => stampOf(path) === stamp)) return;
    // Stamping comes first, so that a change during the load is not missed.
    for (const path of this.stamps.keys()) this.stamps.set(path, stampOf(path));
    try {
      this.take(this.reload());
      this.error = undefined;
    } catch (error) {
      if (error instanceof ModelError) this.follow([...error.sources.keys()]);
      this.error = error instanceof ResolventError ? error.message : `this is a fault in Resolvent: ${String(error)}`;
    }
  }

  private take({ name, projects, sources }: Model): void {
    const before = this.project as ServedProject | undefined;
    const same =
      before?.sources.length === sources.size && before.sources.every(([file, text]) => sources.get(file) === text);
    // The time tells the revisions of two servers apart too.
    const revision = same ? before.revision : String(performance.timeOrigin + performance.now());
    this.project = { ...this.fixed, revision, name, file: projects.at(-1)!.file, sources: [...sources] };
    this.follow([...sources.keys()].flatMap((file) => [file, dirname(file)]));
  }

  private follow(paths: readonly string[]): void {
    for (const path of paths) if (!this.stamps.has(path)) this.stamps.set(path, stampOf(path));
  }
}
