/** The jobs are the work that may take a search, and so runs in a worker thread. They take and give plain data. */
import { conflictFinding, type Finding } from "../findings.js";
import { ResolventError, type Budget, type Configuration, type Model, type VariableInfo, type Why } from "../index.js";
import { Models, type EditorState } from "./models.js";

/** After that the hints found so far are shown. */
const HINT_MILLISECONDS = 20_000;

export type Resolved = Pick<VariableInfo, "path" | "type" | "value" | "state" | "origin"> &
  Pick<Why, "reason" | "frozenBy"> & { readonly model: string; readonly held?: Resolved };

export class Jobs {
  /** Aborted once the job at hand is stale. */
  signal: Budget["signal"];
  private readonly models = new Models();
  private readonly configurations = new WeakMap<Model, Configuration>();
  private readonly hintsByModel = new WeakMap<Model, Finding[]>();

  /** The diagnostics about the text of each model, and whether it loads. */
  load(state: EditorState): { key: string; findings: readonly Finding[]; loads: boolean }[] {
    return this.models
      .all(state)
      .map(({ key, diagnostics, inspection }) => ({ key, findings: diagnostics, loads: !!inspection?.model }));
  }

  conflicts(state: EditorState, key: string): Finding[] {
    const model = this.model(state, key);
    if (!model) return [];
    const { file } = model.projects.at(-1)!;
    const start = { file, line: 1, column: 1, end: { line: 1, column: 1 } };
    try {
      const { conflicts, diagnostics } = this.configuration(model);
      return [
        ...conflicts.map((conflict) => conflictFinding(conflict, model)),
        ...diagnostics.map((diagnostic) => ({ location: start, ...diagnostic })),
      ];
    } catch (error) {
      if (!(error instanceof ResolventError)) throw error;
      return [{ severity: "error", code: error.code, message: error.message, location: error.location ?? start }];
    }
  }

  hints(state: EditorState, key: string): Finding[] {
    const model = this.model(state, key);
    if (!model) return [];
    if (this.hintsByModel.has(model)) return this.hintsByModel.get(model)!;
    try {
      const hints = hintsOf(this.configuration(model), { signal: this.signal, timeLimit: HINT_MILLISECONDS });
      if (!this.signal?.aborted) this.hintsByModel.set(model, hints);
      return hints;
    } catch (error) {
      if (error instanceof ResolventError) return [];
      throw error;
    }
  }

  /** Nothing if the model has errors, or if the path leads nowhere under the present values. */
  resolved(state: EditorState, file: string, path: string): Resolved | null {
    const model = this.models.of(file, state)?.model;
    try {
      return model ? resolvedIn(this.configuration(model), path) : null;
    } catch (error) {
      if (error instanceof ResolventError) return null;
      throw error;
    }
  }

  private model(state: EditorState, key: string): Model | undefined {
    return this.models.all(state).find((model) => model.key === key)?.inspection?.model;
  }

  private configuration(model: Model): Configuration {
    if (!this.configurations.has(model)) this.configurations.set(model, this.models.engine.configure(model));
    return this.configurations.get(model)!;
  }
}

function resolvedIn(configuration: Configuration, wanted: string): Resolved {
  const { path, type, value, state, origin, feature } = configuration.variable(wanted);
  // `why` takes a search for an implied value, and has nothing to add for one.
  const { reason, frozenBy } = state === "implied" ? ({} as Partial<Why>) : configuration.why(path);
  const held = feature && configuration.variables().find(({ valueOfFeature }) => valueOfFeature === path);
  const model = configuration.model.name;
  return {
    path,
    type,
    value,
    state,
    origin,
    reason,
    frozenBy,
    model,
    held: held && resolvedIn(configuration, held.path),
  };
}

function hintsOf(configuration: Configuration, budget: Budget): Finding[] {
  const { dead, falseOptional, redundant } = configuration.analyze(budget);
  const model = configuration.model.name;
  const about = (paths: readonly string[], code: string, text: (info: VariableInfo) => string): Finding[] =>
    paths
      .map((path) => configuration.variable(path))
      // A Boolean that is frozen as false is meant to be.
      .filter(({ changeable }) => changeable)
      .map((info) => ({ severity: "hint", code, message: `${info.path} ${text(info)}`, location: info.location }));
  return [
    ...about(dead, "dead", ({ feature }) => `is dead: it is ${feature ? "" : "true "}in no product of ${model}`),
    ...about(falseOptional, "false-optional", () => "is not optional: it is selected whenever its parent is"),
    ...redundant.map(({ location }): Finding => {
      return {
        severity: "hint",
        code: "redundant",
        message: `this follows from the other constraints of ${model}`,
        location,
      };
    }),
  ];
}
