import type { PlainValue } from "../../index.js";
import { connect, ResolventError, type RemoteConfiguration } from "../../worker/index.js";
import type { ServedProject } from "../views.js";
import type { Extension } from "../worker/extension.js";

export type Remote = RemoteConfiguration<Record<string, PlainValue>, Extension>;

/** A configuration of the project in a worker of its own, until the signal closes it. */
export function openProject(
  { sources, file, name, limits, templatePrefixes, scope }: ServedProject,
  signal: AbortSignal,
): Promise<Remote> {
  const address = `worker.js?${new URLSearchParams({ engine: JSON.stringify({ limits, templatePrefixes }) })}`;
  return connect(() => new Worker(address), { sources: new Map(sources), file, project: name, scope, signal });
}

export const isCancellation = (error: unknown): boolean =>
  error instanceof ResolventError && error.code === "cancelled";
