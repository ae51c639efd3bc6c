/** The flag `--save`, which never replaces a file of the model. */
import { ResolventError } from "../index.js";
import { isSameFile } from "../node/files.js";
import { saveConfiguration } from "../node/index.js";
import type { CommonFlags, Workspace } from "./workspace.js";

export function saveAsAsked({ configuration }: Workspace, { save }: CommonFlags): void {
  if (save === undefined) return;
  if ([...configuration.model.sources.keys()].some((source) => isSameFile(source, save)))
    throw new ResolventError("invalid-argument", `--save would replace ${save}, which is part of the model`);
  saveConfiguration(configuration, save);
}
