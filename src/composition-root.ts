/** The one place where the engine's parts are put together. */
import { Container, type ServiceIdentifier } from "inversify";
import type { HostSignature } from "../model/checker/scope.js";
import { DiagnosticList, ResolventError } from "../model/diagnostics.js";
import { withDefaultLimits, type Limits } from "../model/limits.js";
import type { TypeSyntax } from "../model/syntax.js";
import { MiniSat } from "../reasoner/search/minisat.js";
import { engineOf, type Engine } from "./engine.js";
import { TOKENS, type EngineOptions, type HostOperation } from "./extension.js";
import { FORMATS } from "./formats/formats.js";
import { parseIvmlType } from "./formats/ivml/parser.js";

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

export function createEngine(options: EngineOptions = {}): Engine {
  const limits = withDefaultLimits(options.limits);
  const { templatePrefixes } = options;
  const isPrefix = (prefix: unknown): boolean => typeof prefix === "string" && prefix !== "";
  if (templatePrefixes !== undefined && !(Array.isArray(templatePrefixes) && templatePrefixes.every(isPrefix)))
    throw new ResolventError("invalid-argument", "the template prefixes are an array of texts that are not empty");
  const container = new Container();
  const bind = <Service>(token: ServiceIdentifier<Service>, ...services: (Service | undefined)[]): void => {
    for (const service of services) if (service) container.bind(token).toConstantValue(service);
  };
  bind(TOKENS.projectSource, { list: () => [], read: () => "" });
  bind(TOKENS.wording, (_, standard) => standard);
  bind(TOKENS.createSolver, () => new MiniSat());
  container.loadSync(...(options.modules ?? []));
  bind(TOKENS.projectSource, options.projectSource);
  bind(TOKENS.wording, options.wording);
  bind(TOKENS.createSolver, options.createSolver);
  bind(TOKENS.operation, ...(options.operations ?? []));
  bind(TOKENS.listener, ...(options.listeners ?? []));

  const last = <Service>(token: ServiceIdentifier<Service>): Service => container.getAll(token).at(-1)!;
  return engineOf({
    limits,
    formats: FORMATS,
    templatePrefixes,
    projectSource: last(TOKENS.projectSource),
    wording: last(TOKENS.wording),
    createSolver: last(TOKENS.createSolver),
    hosts: new Map(
      container.getAll(TOKENS.operation).map((operation) => [operation.name, signatureOf(operation, limits)]),
    ),
    listeners: container.getAll(TOKENS.listener),
  });
}
