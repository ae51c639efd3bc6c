/**
 * A setup says which model a file belongs to, as the flags of `resolvent check` would. It comes from the nearest
 * `resolvent.json` in the file's folder or above it, or else from the editor's settings.
 */
import { existsSync, readFileSync } from "node:fs";
import { dirname, join, resolve } from "node:path";
import { ResolventError } from "../index.js";
import { causeOf } from "../node/files.js";
import { withSlashes } from "../node/folder-source.js";

export const SETUP_FILE = "resolvent.json";

/** Its paths are absolute. */
export interface Setup {
  readonly model?: string;
  readonly project?: string;
  readonly include: readonly string[];
  readonly constraints: readonly string[];
}

export interface EditorSettings {
  readonly values?: unknown;
  /** The workspace's folders. Paths start from the one that holds the file, or else from the first. */
  readonly folders: readonly string[];
}

const KEYS = ["model", "project", "include", "constraints"];

function setupFrom(values: unknown, folder: string, origin: string): Setup {
  const refusal = (message: string): ResolventError => new ResolventError("invalid-setup", `${origin}: ${message}`);
  if (typeof values !== "object" || values === null || Array.isArray(values))
    throw refusal('expected an object such as { "model": "main.ivml" }');
  const given = values as Readonly<Record<string, unknown>>;
  const absolute = (path: string): string => withSlashes(resolve(folder, path));
  const text = (key: string): string | undefined => {
    const value = given[key] ?? "";
    if (typeof value !== "string") throw refusal(`'${key}' is a string`);
    return value || undefined;
  };
  const paths = (key: string): string[] => {
    const value = given[key] ?? [];
    if (Array.isArray(value) && value.every((path) => typeof path === "string")) return value.map(absolute);
    throw refusal(`'${key}' is a list of paths`);
  };
  const model = text("model");
  const setup = {
    model: model && absolute(model),
    project: text("project"),
    include: paths("include"),
    constraints: paths("constraints"),
  };
  const missing = [setup.model ?? [], setup.include, setup.constraints].flat().find((path) => !existsSync(path));
  if (missing !== undefined) throw refusal(`there is no file or folder ${missing}`);
  return setup;
}

function readSetup(file: string): Setup {
  let values: unknown;
  try {
    values = JSON.parse(readFileSync(file, "utf8").replace(/^\uFEFF/, ""));
  } catch (error) {
    throw new ResolventError("invalid-setup", `${file}: ${causeOf(error)}`);
  }
  const setup = setupFrom(values, dirname(file), file);
  const unknown = Object.keys(values as object).find((key) => !KEYS.includes(key));
  if (unknown === undefined) return setup;
  throw new ResolventError("invalid-setup", `${file}: there is no setting '${unknown}', only ${KEYS.join(", ")}`);
}

/** Throws a ResolventError if the setup is unusable. */
export function setupOf(file: string, { values, folders }: EditorSettings): Setup {
  for (let folder = dirname(file), inner = file; folder !== inner; [inner, folder] = [folder, dirname(folder)]) {
    if (existsSync(join(folder, SETUP_FILE))) return readSetup(join(folder, SETUP_FILE));
  }
  const base = folders.find((folder) => file.startsWith(`${folder}/`)) ?? folders[0] ?? dirname(file);
  // Lua has no empty object, so Neovim sends an empty list for one.
  return setupFrom(Array.isArray(values) && values.length === 0 ? {} : (values ?? {}), base, "the editor's settings");
}
