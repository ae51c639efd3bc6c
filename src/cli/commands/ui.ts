import { realpathSync } from "node:fs";
import { dirname, join } from "node:path";
import { createEngine, type Model } from "../../index.js";
import { loadModel } from "../../node/index.js";
import type { Command } from "../command.js";
import { LiveProject } from "../ui-project.js";
import { serve } from "../ui-server.js";
import type { CommonFlags } from "../workspace.js";

const DEFAULT_PORT = 4173;

export const ui: Command = {
  usage: "ui",
  summary: "serve a configurator page for the model on this computer",
  flags: [{ flag: "--port <number>", help: `the port; 0 takes any free one (default: ${DEFAULT_PORT})`, number: true }],
  run: async ({ configuration, limits, flags }) => {
    const { model } = configuration;
    const { project: name, include, constraints, scope, templates, templatePrefix } = flags as unknown as CommonFlags;
    const options = {
      limits,
      templatePrefixes: !templates ? [] : templatePrefix.length > 0 ? templatePrefix : undefined,
    };
    const reload = (): Model =>
      loadModel(model.projects.at(-1)!.file, {
        project: name,
        include,
        constraints,
        scope,
        engine: createEngine(options),
      });
    const project = new LiveProject(model, { ...options, scope, saved: configuration.save() }, reload, [
      ...include,
      ...constraints,
    ]);
    const url = await serve(
      join(dirname(realpathSync(process.argv[1])), "ui"),
      project,
      Number(flags.port ?? DEFAULT_PORT),
    );
    return { document: `The configurator is at ${url} (Ctrl+C stops it).\n`, json: () => ({ url }) };
  },
};
