/** The seams of the engine. Each can be given as an option, or bound to its token in an inversify module. */
import type { Container, ContainerModule, ServiceIdentifier } from "inversify";
import type { Limits } from "../model/limits.js";
import type { SatSolver } from "../reasoner/search/sat-solver.js";
import type { Configuration } from "./api/configuration.js";
import type { Conflict, Wording } from "./api/conflicts.js";
import type { ProjectSource } from "./api/engine.js";

/** An operation that models can call and the host computes. It must give the same result for the same arguments. */
export interface HostOperation {
  readonly name: string;
  /** IVML types, such as `Integer` or `setOf(String)`. */
  readonly parameters: readonly string[];
  readonly result: string;
  /** Takes and returns plain values. It is not called while an argument is undefined. */
  readonly run: (...args: never[]) => unknown;
}

/** Hears of each conflict when it arises, in the first resolution or after a step. */
export interface ConflictListener {
  /** Conflicts of the kind `default`. */
  readonly onDefaultConflict?: (conflict: Conflict, configuration: Configuration) => void;
  /** Conflicts of all other kinds. */
  readonly onConstraintConflict?: (conflict: Conflict, configuration: Configuration) => void;
}

export interface EngineOptions {
  readonly projectSource?: ProjectSource;
  readonly operations?: readonly HostOperation[];
  readonly wording?: Wording;
  readonly listeners?: readonly ConflictListener[];
  readonly createSolver?: () => SatSolver;
  /** A project named by one of these and a capital letter holds placeholders. `["TemplatePart"]` unless given. */
  readonly templatePrefixes?: readonly string[];
  readonly limits?: Partial<Limits>;
  /** Loaded into the engine's container. What an option gives as well comes after it, or replaces it. */
  readonly modules?: readonly ContainerModule[];
  /** The host's container. Its bindings of the tokens come before the modules', which can use its services. */
  readonly parent?: Container;
}

const tokenFor = <Service>(name: string): ServiceIdentifier<Service> => Symbol.for(`resolvent.${name}`);

/** Operations and listeners may be bound many times; of the others, the last binding counts. */
export const TOKENS = Object.freeze({
  projectSource: tokenFor<ProjectSource>("projectSource"),
  operation: tokenFor<HostOperation>("operation"),
  wording: tokenFor<Wording>("wording"),
  listener: tokenFor<ConflictListener>("listener"),
  createSolver: tokenFor<() => SatSolver>("createSolver"),
});
