/** The commands that write a model in another language. */
import { ResolventError, type Configuration } from "../../index.js";
import { isSameFile, replaceFile } from "../../node/files.js";
import type { Answer, Command, Invocation } from "../command.js";

const OUTPUT_FLAG = { flag: "-o, --output <file>", help: "write to this file instead of standard output" };

function delivered(document: string, { configuration, flags: { output } }: Invocation): Answer {
  if (output === undefined) return { document, json: () => ({ document }) };
  if ([...configuration.model.sources.keys()].some((source) => isSameFile(source, output as string)))
    throw new ResolventError("invalid-argument", `-o would replace ${output}, which is part of the model`);
  replaceFile(output as string, document);
  return { document: "" };
}

export const types: Command = {
  usage: "types",
  summary: "write TypeScript declarations for the model's paths and values",
  flags: [OUTPUT_FLAG],
  run: (invocation) => delivered(invocation.configuration.model.toTypeScript(), invocation),
};

const WRITERS = new Map<string, (configuration: Configuration) => string>([
  ["dimacs", (configuration) => configuration.toDimacs()],
  ["uvl", ({ model }) => model.toUvl()],
  ["ivml", (configuration) => configuration.toIvml()],
  ["featureide", (configuration) => configuration.toFeatureIde()],
]);

export const exportModel: Command = {
  usage: "export",
  summary: "write the model as DIMACS or UVL, or the decisions as an IVML project or a FeatureIDE configuration",
  flags: [{ flag: "--format <format>", help: "dimacs (the default), uvl, ivml or featureide" }, OUTPUT_FLAG],
  run: (invocation) => {
    const { configuration, flags } = invocation;
    const format = String(flags.format ?? "dimacs").toLowerCase();
    const write = WRITERS.get(format);
    if (!write)
      throw new ResolventError("invalid-argument", `--format takes dimacs, uvl, ivml or featureide, not '${format}'`);
    return delivered(write(configuration), invocation);
  },
};
