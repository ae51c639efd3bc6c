/** `check` reports the conflicts of any number of models, once or after every change, to a person or to a tool. */
import { conflictFinding, type Finding } from "../../findings.js";
import { jsonText } from "../../formats/json/saved-configuration.js";
import { ResolventError, type Conflict, type Diagnostic } from "../../index.js";
import { githubLines } from "../ci/github.js";
import { sarifLog } from "../ci/sarif.js";
import type { Flags, Streams, Tool } from "../command.js";
import { count, safe, styleFor } from "../render/style.js";
import { diagnosticsOf, FORMAT_VERSION, print, reportAnswer, reportFailure } from "../report.js";
import { saveAsAsked } from "../saving.js";
import { watch } from "../watch.js";
import { openWorkspace, type Workspace } from "../workspace.js";

/** What checking one model gave. Only this is kept of it, so that many models take no more memory than one. */
interface Report {
  readonly file: string;
  readonly project: string | null;
  readonly valid: boolean;
  readonly diagnostics: readonly Diagnostic[];
  readonly conflicts: readonly Conflict[];
  readonly findings: readonly Finding[];
}

const FORMATS = ["text", "sarif", "github"];

const statusOf = ({ project, valid }: Report): number => (project === null ? 2 : valid ? 0 : 1);

/** Models that share a file find the same things in it. */
const distinct = <Item>(items: readonly Item[]): Item[] => [
  ...new Map(items.map((item) => [JSON.stringify(item), item])).values(),
];

function open(file: string, flags: Flags): Workspace {
  const workspace = openWorkspace(file, flags);
  saveAsAsked(workspace, flags);
  return workspace;
}

function reportOn(file: string, flags: Flags): Report {
  const location = { file, line: 1, column: 1, end: { line: 1, column: 1 } };
  const placed = (diagnostic: Diagnostic): Finding => ({ location, ...diagnostic });
  try {
    const { configuration, warnings } = open(file, flags);
    const { model, conflicts } = configuration;
    const diagnostics = [...warnings, ...configuration.diagnostics];
    const findings = [...conflicts.map((conflict) => conflictFinding(conflict, model)), ...diagnostics.map(placed)];
    return { file, project: model.name, valid: conflicts.length === 0, diagnostics, conflicts, findings };
  } catch (error) {
    const diagnostics = diagnosticsOf(error);
    return { file, project: null, valid: false, diagnostics, conflicts: [], findings: diagnostics.map(placed) };
  }
}

/** It holds no text from a model, since a CI runner reads commands from any line. */
function summary(statuses: readonly number[]): string {
  const parts = ["without conflicts", "with conflicts", "with errors"].flatMap((label, status) => {
    const amount = statuses.filter((other) => other === status).length;
    return amount > 0 ? `${amount} ${label}` : [];
  });
  return `${count(statuses.length, "model")}: ${parts.join(", ")}`;
}

function checkForPerson(files: readonly string[], flags: Flags, streams: Streams): number[] {
  const { stdout } = streams;
  const several = files.length > 1;
  const statuses = files.map((file) => {
    if (several) print(stdout, [styleFor(stdout, process.env).bold(`${safe(file)}:`)]);
    try {
      return reportAnswer({}, open(file, flags), !!flags.json, streams);
    } catch (error) {
      return reportFailure(error, !!flags.json, streams);
    } finally {
      if (several) print(stdout, [""]);
    }
  });
  if (several) print(stdout, [summary(statuses)]);
  return statuses;
}

function checkForTool(files: readonly string[], flags: Flags, { stdout }: Streams): number[] {
  const reports = files.map((file) => reportOn(file, flags));
  const findings = distinct(reports.flatMap((report) => report.findings));
  const statuses = reports.map(statusOf);
  // Code hosts match paths against the repository, wherever in it the command is run.
  const root = process.env.GITHUB_WORKSPACE || process.cwd();
  if (flags.format === "github") print(stdout, [...githubLines(findings, root), summary(statuses)]);
  else if (flags.format === "sarif") stdout.write(jsonText(sarifLog(findings, root)));
  else {
    stdout.write(
      jsonText({
        formatVersion: FORMAT_VERSION,
        project: null,
        valid: reports.every(({ valid }) => valid),
        diagnostics: distinct(reports.flatMap(({ diagnostics }) => diagnostics)),
        conflicts: distinct(reports.flatMap(({ conflicts }) => conflicts)),
        models: reports.map((report) => ({ ...report, findings: undefined })),
      }),
    );
  }
  return statuses;
}

export const check: Tool = {
  usage: "check <model...>",
  summary: "report the conflicts of one or more models",
  flags: [
    { flag: "--format <format>", help: "text (the default), sarif, or github for annotations in GitHub Actions" },
    { flag: "--watch", help: "check again whenever a file changes" },
  ],
  start: (files, flags, streams) => {
    const format = String(flags.format ?? "text");
    const refuse = (message: string): never => {
      throw new ResolventError("invalid-argument", message);
    };
    if (!FORMATS.includes(format)) refuse(`--format takes text, sarif or github, not '${format}'`);
    if (flags.json && format !== "text") refuse(`--json and --format ${format} exclude each other`);
    if (flags.save !== undefined && (files.length > 1 || flags.watch)) refuse("--save takes one model, and no --watch");
    const forTool = format !== "text" || (flags.json && files.length > 1);
    const once = (): number => Math.max(...(forTool ? checkForTool : checkForPerson)(files, flags, streams));
    return flags.watch ? watch(files, flags, streams, once) : once();
  },
};
