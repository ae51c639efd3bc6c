/** What every command starts from: the model, and a configuration with the decisions of `--config` and `--set`. */
import { readFileSync } from "node:fs";
import { showPlain } from "../../reasoner/state/plain-values.js";
import { cadicalOnDemand } from "../cadical/on-demand.js";
import {
  createEngine,
  ResolventError,
  type Configuration,
  type Diagnostic,
  type Limits,
  type QuestionOptions,
} from "../index.js";
import { readFile } from "../node/files.js";
import { loadModel } from "../node/index.js";
import { parseSetting } from "./typed-values.js";

// `require` is the launcher's, and so resolves from dist/.
const createSolver = cadicalOnDemand(() => readFileSync(require.resolve("./cadical.wasm")));

/** In milliseconds: a question that has used up the time still leaves this much to look for conflicts. */
const GRACE = 300;

export interface CommonFlags {
  readonly project?: string;
  readonly include: readonly string[];
  readonly constraints: readonly string[];
  readonly set: readonly string[];
  readonly config?: string;
  readonly deselectOthers?: boolean;
  readonly save?: string;
  readonly limit: readonly string[];
  readonly templatePrefix: readonly string[];
  readonly templates: boolean;
  readonly timeLimit?: number;
  readonly scope?: number;
  readonly keepDefaults?: boolean;
  readonly json?: boolean;
}

export interface Workspace {
  readonly configuration: Configuration;
  readonly limits: Limits;
  /** About the model's text, and about saved decisions that do not fit. */
  readonly warnings: readonly Diagnostic[];
  /** For each question. Its time limit is what is left of the command's. */
  readonly budget: QuestionOptions;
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
  {
    project,
    include,
    constraints,
    set,
    config,
    deselectOthers,
    limit,
    timeLimit,
    templates,
    templatePrefix,
    scope,
    keepDefaults,
  }: CommonFlags,
): Workspace {
  if (deselectOthers && config === undefined)
    throw new ResolventError("invalid-argument", "--deselect-others goes with --config");
  const deadline = timeLimit === undefined ? Infinity : Date.now() + 1000 * timeLimit;
  const templatePrefixes = !templates ? [] : templatePrefix.length > 0 ? templatePrefix : undefined;
  const engine = createEngine({ limits: limitsFrom(limit), templatePrefixes, createSolver });
  const model = loadModel(file, { project, include, constraints, engine, scope });
  const afterGrace = {
    get aborted(): boolean {
      return Date.now() > deadline + GRACE;
    },
  };
  const configuration = engine.configure(model, timeLimit === undefined ? {} : { signal: afterGrace });
  const dropped =
    config === undefined
      ? []
      : configuration.restore(readFile(config, engine.limits), config, { deselectOthers }).dropped;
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
    budget: {
      scope,
      keepDefaults,
      get timeLimit(): number | undefined {
        return timeLimit === undefined ? undefined : Math.max(0, deadline - Date.now());
      },
    },
  };
}
