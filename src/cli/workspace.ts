/** What every command starts from: the model, and a configuration with the decisions of `--config` and `--set`. */
import { showPlain } from "../../reasoner/state/plain-values.js";
import { createEngine, ResolventError, type Configuration, type Diagnostic, type Limits } from "../index.js";
import { readFile } from "../node/files.js";
import { loadModel } from "../node/index.js";
import { parseSetting } from "./typed-values.js";

export interface CommonFlags {
  readonly project?: string;
  readonly include: readonly string[];
  readonly constraints: readonly string[];
  readonly set: readonly string[];
  readonly config?: string;
  readonly save?: string;
  readonly limit: readonly string[];
  readonly timeLimit?: number;
  readonly json?: boolean;
}

export interface Workspace {
  readonly configuration: Configuration;
  readonly limits: Limits;
  /** About the model's text, and about saved decisions that do not fit. */
  readonly warnings: readonly Diagnostic[];
  /** For the solver. */
  readonly budget: { readonly timeLimit?: number };
}

function limitsFrom(settings: readonly string[]): Partial<Limits> {
  return Object.fromEntries(
    settings.map((setting) => {
      const [, name, value] = /^(\w+)=(\d+)$/.exec(setting) ?? [];
      if (!name) throw new ResolventError("invalid-argument", `--limit takes NAME=NUMBER, not '${setting}'`);
      return [name, Number(value)];
    }),
  );
}

export function openWorkspace(
  file: string,
  { project, include, constraints, set, config, limit, timeLimit }: CommonFlags,
): Workspace {
  const engine = createEngine({ limits: limitsFrom(limit) });
  const model = loadModel(file, { project, include, constraints, engine });
  const configuration = engine.configure(model);
  const dropped = config === undefined ? [] : configuration.restore(readFile(config, engine.limits), config).dropped;
  for (const setting of set) configuration.apply([parseSetting(setting, configuration)]);
  const unfit = dropped.map(({ path, value, reason }): Diagnostic => {
    return {
      severity: "warning",
      code: "dropped-decision",
      message: `${config}: ${path} = ${showPlain(value)} is not applied: ${reason}`,
    };
  });
  return {
    configuration,
    limits: engine.limits,
    warnings: [...model.diagnostics, ...unfit],
    budget: { timeLimit: timeLimit && 1000 * timeLimit },
  };
}
