/** An engine's options, checked and with their defaults. */
import type { HostSignature } from "../model/checker/scope.js";
import { DiagnosticList, ResolventError } from "../model/diagnostics.js";
import { withDefaultLimits, type Limits } from "../model/limits.js";
import type { TypeSyntax } from "../model/syntax.js";
import type { ReasoningSettings } from "../reasoner/configuration/situation.js";
import type { Wording } from "./api/conflicts.js";
import type { ProjectSource } from "./api/engine.js";
import type { CoreEngineOptions } from "./api/extras.js";
import type { HostOperation } from "./extension.js";
import type { Formats } from "./formats/format.js";
import { parseIvmlType } from "./formats/ivml/parser.js";
import type { LoadSettings } from "./loading/load.js";

export const NO_PROJECTS: ProjectSource = { list: () => [], read: () => "" };
export const STANDARD_WORDING: Wording = (_, standard) => standard;

function signatureOf({ name, parameters, result, run }: HostOperation, limits: Limits): HostSignature {
  if (typeof name !== "string" || !Array.isArray(parameters as unknown) || typeof run !== "function") {
    throw new ResolventError(
      "invalid-argument",
      "a host operation has a name, an array of parameter types, a result type and a run function",
    );
  }
  const typeOf = (text: string): TypeSyntax => {
    const diagnostics = new DiagnosticList();
    const type = parseIvmlType({ file: { name: `<operation ${name}>`, text: String(text) }, limits, diagnostics });
    diagnostics.throwErrors();
    return type!;
  };
  return { name, run, parameters: parameters.map(typeOf), result: typeOf(result) };
}

export function settingsOf(
  options: CoreEngineOptions,
  formats: Formats,
): LoadSettings & Omit<ReasoningSettings, "reason" | "budget"> {
  const limits = withDefaultLimits(options.limits);
  const { templatePrefixes, regularExpressions, createSolver, operations = [] } = options;
  const isPrefix = (prefix: unknown): boolean => typeof prefix === "string" && prefix !== "";
  if (templatePrefixes !== undefined && !(Array.isArray(templatePrefixes) && templatePrefixes.every(isPrefix)))
    throw new ResolventError("invalid-argument", "the template prefixes are an array of texts that are not empty");
  if (regularExpressions !== undefined && typeof regularExpressions?.compile !== "function")
    throw new ResolventError("invalid-argument", 'regularExpressions is the value that "resolvent/extras" exports');
  return {
    limits,
    formats,
    templatePrefixes,
    regularExpressions,
    createSolver,
    projectSource: options.projectSource ?? NO_PROJECTS,
    wording: options.wording ?? STANDARD_WORDING,
    hosts: new Map(operations.map((operation) => [operation.name, signatureOf(operation, limits)])),
  };
}
