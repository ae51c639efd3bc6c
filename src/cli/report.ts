/** Prints a command's answer with the conflicts and diagnostics, for a person or as one JSON object. */
import { jsonText } from "../formats/json/saved-configuration.js";
import { ModelError, ResolventError, type Diagnostic } from "../index.js";
import type { Answer, Streams } from "./command.js";
import { Renderer } from "./render/findings.js";
import { count, firstOf, safe, styleFor } from "./render/style.js";
import type { Workspace } from "./workspace.js";

export const FORMAT_VERSION = 1;
const MOST_FINDINGS = 50;

export function print(stream: Streams["stdout"], lines: readonly string[]): void {
  if (lines.length > 0) stream.write(`${lines.join("\n")}\n`);
}

function diagnosticLines(
  diagnostics: readonly Diagnostic[],
  sources: ReadonlyMap<string, string>,
  { stderr }: Streams,
): string[] {
  const renderer = new Renderer(sources, styleFor(stderr, process.env));
  return firstOf(diagnostics, MOST_FINDINGS, (diagnostic) => renderer.diagnostic(diagnostic), "");
}

/** Returns the exit status. */
export function reportAnswer(
  answer: Answer,
  { configuration, warnings }: Workspace,
  json: boolean,
  streams: Streams,
): number {
  const { model } = configuration;
  if (answer.document !== undefined && !json) {
    print(streams.stderr, diagnosticLines(warnings, model.sources, streams));
    streams.stdout.write(answer.document);
    return 0;
  }
  const { conflicts } = configuration;
  const diagnostics = [...warnings, ...configuration.diagnostics];
  if (json) {
    streams.stdout.write(
      jsonText({
        formatVersion: FORMAT_VERSION,
        project: model.name,
        valid: conflicts.length === 0,
        diagnostics,
        conflicts,
        ...answer.json?.(),
      }),
    );
  } else {
    const renderer = new Renderer(model.sources, styleFor(streams.stdout, process.env));
    const { green, red } = renderer.style;
    const verdict = conflicts.length === 0 ? green("no conflicts") : red(count(conflicts.length, "conflict"));
    print(streams.stderr, diagnosticLines(diagnostics, model.sources, streams));
    const found = firstOf(conflicts, MOST_FINDINGS, (conflict) => renderer.conflict(conflict), "");
    print(streams.stdout, [...found, ...(answer.text?.(renderer) ?? []), `${safe(model.name)}: ${verdict}`]);
  }
  return answer.document === undefined && (conflicts.length > 0 || answer.negative) ? 1 : 0;
}

export function diagnosticsOf(error: unknown): readonly Diagnostic[] {
  if (error instanceof ModelError) return error.diagnostics;
  if (error instanceof ResolventError)
    return [
      {
        severity: "error",
        code: error.code,
        message: error.message,
        ...(error.location && { location: error.location }),
      },
    ];
  return [
    {
      severity: "error",
      code: "internal",
      message: `this is a fault in Resolvent: ${error instanceof Error ? error.message : String(error)}`,
    },
  ];
}

/** Returns the exit status. */
export function reportFailure(error: unknown, json: boolean, streams: Streams): number {
  const diagnostics = diagnosticsOf(error);
  if (json)
    streams.stdout.write(
      jsonText({ formatVersion: FORMAT_VERSION, project: null, valid: false, diagnostics, conflicts: [] }),
    );
  else {
    const errors = diagnostics.filter(({ severity }) => severity === "error").length;
    print(streams.stderr, [
      ...diagnosticLines(diagnostics, error instanceof ModelError ? error.sources : new Map(), streams),
      count(errors, "error"),
    ]);
  }
  return 2;
}
