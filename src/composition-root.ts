/** Puts the whole engine together: every format, and the parts that its container gives. */
import { Container, type ServiceIdentifier } from "inversify";
import { ResolventError } from "../model/diagnostics.js";
import type { Engine } from "./api/engine.js";
import { NO_PROJECTS, STANDARD_WORDING } from "./engine-settings.js";
import { engineOf } from "./engine.js";
import { TOKENS, type EngineOptions } from "./extension.js";
import { createMiniSat } from "./extras/minisat.js";
import { regularExpressions } from "./extras/regular-expressions.js";
import { FORMATS } from "./formats/formats.js";

export function createEngine({ parent, modules, ...options }: EngineOptions = {}): Engine {
  if (parent !== undefined && !(parent instanceof Container))
    throw new ResolventError("invalid-argument", "the parent is a Container of the inversify that Resolvent uses");
  const container = new Container({ parent });
  const bind = <Service>(token: ServiceIdentifier<Service>, ...services: (Service | undefined)[]): void => {
    for (const service of services) if (service) container.bind(token).toConstantValue(service);
  };
  const bindDefault = <Service>(token: ServiceIdentifier<Service>, service: Service): void => {
    if (!parent?.isBound(token)) bind(token, service);
  };
  bindDefault(TOKENS.projectSource, NO_PROJECTS);
  bindDefault(TOKENS.wording, STANDARD_WORDING);
  bindDefault(TOKENS.createSolver, createMiniSat);
  container.loadSync(...(modules ?? []));
  bind(TOKENS.projectSource, options.projectSource);
  bind(TOKENS.wording, options.wording);
  bind(TOKENS.createSolver, options.createSolver);
  bind(TOKENS.operation, ...(options.operations ?? []));
  bind(TOKENS.listener, ...(options.listeners ?? []));

  const last = <Service>(token: ServiceIdentifier<Service>): Service => container.getAll(token).at(-1)!;
  /** The host's come first, so that the engine's own operation replaces one of the same name. */
  const all = <Service>(token: ServiceIdentifier<Service>): Service[] => [
    ...(parent?.getAll(token, { chained: true }) ?? []),
    ...(container.isCurrentBound(token) ? container.getAll(token) : []),
  ];
  const parts = {
    projectSource: last(TOKENS.projectSource),
    wording: last(TOKENS.wording),
    createSolver: last(TOKENS.createSolver),
    operations: all(TOKENS.operation),
    listeners: all(TOKENS.listener),
  };
  return engineOf({ ...options, ...parts, regularExpressions }, FORMATS);
}
