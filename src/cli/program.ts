/** The command line: its commands, their common flags, and the way from arguments to an exit status. */
import { Command as Commander, CommanderError, InvalidArgumentError } from "commander";
import manifest from "../../package.json" with { type: "json" };
import { ResolventError } from "../index.js";
import type { Command, Flags, Invocation, Streams, Tool } from "./command.js";
import { check } from "./commands/check.js";
import { diff } from "./commands/diff.js";
import { exportModel, types } from "./commands/documents.js";
import { draw } from "./commands/draw.js";
import { lsp } from "./commands/lsp.js";
import { QUESTIONS } from "./commands/questions.js";
import { ui } from "./commands/ui.js";
import { evaluate, resolve, why } from "./commands/values.js";
import { reportAnswer, reportFailure } from "./report.js";
import { saveAsAsked } from "./saving.js";
import { openWorkspace } from "./workspace.js";

const COMMANDS = [check, resolve, why, evaluate, ...QUESTIONS, diff, types, exportModel, draw, ui, lsp];

const collect = (value: string, earlier: string[]): string[] => [...earlier, value];

function wholeNumber(text: string): number {
  if (!/^\d+$/.test(text)) throw new InvalidArgumentError("It must be a whole number.");
  return Number(text);
}

async function execute(
  command: Command,
  [file, ...args]: string[],
  flags: Flags,
  repeated: Invocation["repeated"],
  streams: Streams,
): Promise<number> {
  const workspace = openWorkspace(file, flags);
  const answer = await command.run({ ...workspace, ...streams, args, flags, repeated });
  saveAsAsked(workspace, flags);
  return reportAnswer(answer, workspace, !!flags.json, streams);
}

function declare(program: Commander, command: Command | Tool): Commander {
  const { usage, summary, flags = [] } = command;
  const declared = program.command("run" in command ? usage.replace(/^\S+/, "$& <model>") : usage).description(summary);
  if ("start" in command && command.bare)
    return flags.reduce((one, { flag, help }) => one.option(flag, help), declared);
  for (const { flag, help, number } of flags) {
    if (number) declared.option(flag, help, wholeNumber);
    else declared.option(flag, help);
  }
  return declared
    .option("--project <name>", "the main project, if the file has several that could be it")
    .option("-I, --include <folder>", "also look for imports in this folder and below; repeatable", collect, [])
    .option("--constraints <path>", "add an OCL file, a CSV table, or a folder of them; repeatable", collect, [])
    .option("--config <file>", "start from a saved or FeatureIDE configuration")
    .option("--deselect-others", "deselect the features that the FeatureIDE configuration leaves out")
    .option("--set <path=value>", "decide a value, or with path:=json a JSON value; repeatable", collect, [])
    .option("--save <file>", "save the decisions as JSON or, if the name ends in .ivml, as a project")
    .option(
      "--template-prefix <prefix>",
      "what the names of templates start with, for TemplatePart; repeatable",
      collect,
      [],
    )
    .option("--no-templates", "take no project for a template")
    .option("--limit <name=number>", "change a limit; repeatable", collect, [])
    .option("--scope <number>", "how far to search a length that nothing bounds (default: 4)", wholeNumber)
    .option("--keep-defaults", "only the products that keep every default and assignment")
    .option("--time-limit <seconds>", "stop a long search", wholeNumber)
    .option("--json", "print one JSON object");
}

/** Returns the exit status: 0 for no conflict, 1 for conflicts, 2 for unusable input or an unusable call. */
export async function run(argv: readonly string[], streams: Streams): Promise<number> {
  let status = 0;
  const json = argv.includes("--json");
  const program = new Commander("resolvent")
    .description(manifest.description)
    .version(manifest.version)
    .exitOverride()
    .configureOutput({
      writeOut: (text) => streams.stdout.write(text),
      writeErr: (text) => streams.stderr.write(text),
      outputError: () => {},
    });
  for (const command of COMMANDS) {
    const declared = declare(program, command);
    const repeated: [string, string][] = [];
    for (const { flag } of command.flags?.filter(({ repeatable }) => repeatable) ?? []) {
      const [name] = /(?<=--)[\w-]+/.exec(flag)!;
      declared.on(`option:${name}`, (argument: string) => repeated.push([name, argument]));
    }
    declared.action(async () => {
      const [args, flags] = [declared.args, declared.opts<Flags>()];
      status = await ("run" in command
        ? execute(command, args, flags, repeated, streams)
        : command.start(args, flags, streams, repeated));
    });
  }
  try {
    await program.parseAsync(argv, { from: "user" });
    return status;
  } catch (error) {
    if (!(error instanceof CommanderError)) return reportFailure(error, json, streams);
    if (error.exitCode === 0) return 0;
    const message =
      error.code === "commander.help" ? "name a command" : error.message.replace(/^error: /, "").replaceAll("\n", " ");
    return reportFailure(new ResolventError("usage", `${message} (see resolvent --help)`), json, streams);
  }
}
