/**
 * The models behind the open files. A file belongs to the main model of its setup if that uses it, and is otherwise the
 * main file of a model of its own. Each thread keeps its own set, and loads a model again only if its text has changed.
 */
import { existsSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { cadicalOnDemand } from "../cadical/on-demand.js";
import { createEngine, inspect, ModelError, ResolventError, type Diagnostic, type Inspection } from "../index.js";
import { constraintFiles } from "../node/constraint-files.js";
import { readFile } from "../node/files.js";
import { folderSource } from "../node/folder-source.js";
import { SETUP_FILE, setupOf, type EditorSettings, type Setup } from "./setup.js";

/** What the editor has told the server. */
export interface EditorState {
  /** The text of each open file, the one edited last at the end. */
  readonly texts: ReadonlyMap<string, string>;
  readonly settings: EditorSettings;
  /** Goes up whenever anything but the text of an open file may have changed. */
  readonly epoch: number;
}

interface OpenModel {
  readonly key: string;
  /** Absent if a file that the setup names cannot be read. */
  readonly inspection?: Inspection;
  /** Each has a location. */
  readonly diagnostics: readonly Diagnostic[];
}

const isOcl = (file: string): boolean => /\.ocl$/i.test(file);

/** What has no place of its own is shown at the start of the file. */
function placed(diagnostics: readonly Diagnostic[], file: string): Diagnostic[] {
  const location = { file, line: 1, column: 1, end: { line: 1, column: 1 } };
  return diagnostics.map((diagnostic) => ({ location, ...diagnostic }));
}

function failure(error: unknown, key: string, file: string): OpenModel {
  if (!(error instanceof ResolventError)) throw error;
  const { code, message } = error;
  return { key, diagnostics: placed([{ severity: "error", code, message }], file) };
}

export class Models {
  /** With the command's solver, so that both find the same within the same effort. */
  readonly engine = createEngine({
    createSolver: cadicalOnDemand(() => readFileSync(join(__dirname, "cadical.wasm"))),
  });
  private known = new Map<string, { readonly state: EditorState; readonly model: OpenModel }>();
  private latest: Inspection | undefined;

  /** Those of the file edited last come first. */
  all(state: EditorState): OpenModel[] {
    const found = [...state.texts.keys()].reverse().flatMap((file) => this.around(file, state));
    const models = new Map(found.map((model) => [model.key, model]));
    this.known = new Map([...this.known].filter(([key]) => models.has(key)));
    return [...models.values()];
  }

  /** The model that answers questions about the file. */
  of(file: string, state: EditorState): Inspection | undefined {
    return this.around(file, state)[0]?.inspection;
  }

  /** The file's own model, if it needs one, and the main model. */
  private around(file: string, state: EditorState): OpenModel[] {
    if (!/\.(ivml|uvl|ocl)$/i.test(file)) return [];
    let setup: Setup;
    try {
      setup = setupOf(file, state.settings);
    } catch (error) {
      const alone = this.ownModel(file, { include: [], constraints: [] }, state);
      return [alone, failure(error, `setup of ${file}`, file)];
    }
    if (!setup.model) return [this.ownModel(file, setup, state)];
    const main = this.load(setup, state);
    return main.inspection?.files.includes(file) ? [main] : [this.ownModel(file, setup, state), main];
  }

  private ownModel(file: string, setup: Setup, state: EditorState): OpenModel {
    const { model, include, constraints } = setup;
    if (!isOcl(file))
      return this.load(
        { model: file, include: model ? [...include, dirname(model)] : include, constraints: [] },
        state,
      );
    const namesake = ["ivml", "uvl"].map((extension) => file.slice(0, -"ocl".length) + extension).find(existsSync);
    return this.load({ ...setup, model: model ?? namesake, constraints: [...constraints, file] }, state);
  }

  private load(setup: Setup, state: EditorState): OpenModel {
    const key = JSON.stringify([setup.model, setup.project, setup.include, setup.constraints]);
    const earlier = this.known.get(key);
    if (earlier && isCurrent(earlier.model, earlier.state, state)) return earlier.model;
    const home = setup.model ?? setup.constraints.at(-1)!;
    let model: OpenModel;
    try {
      const inspection = (this.latest = this.inspect(setup, state));
      const diagnostics = inspection.diagnostics.map((one) => (setup.model ? one : withoutModel(one)));
      model = { key, inspection, diagnostics: placed(diagnostics, home) };
    } catch (error) {
      model =
        error instanceof ModelError ? { key, diagnostics: placed(error.diagnostics, home) } : failure(error, key, home);
    }
    this.known.set(key, { state, model });
    return model;
  }

  /** As `loadModel` does, but the text of an open file comes from the editor, and need not be on disk yet. */
  private inspect({ model, project, include, constraints }: Setup, { texts }: EditorState): Inspection {
    const { engine } = this;
    const read = (file: string): string | Uint8Array => texts.get(file) ?? readFile(file, engine.limits);
    const attached = constraints.flatMap((path) => (texts.has(path) ? path : constraintFiles(path)));
    const sources = new Map([...(model ? [model] : []), ...attached].map((file) => [file, read(file)]));
    const folders = model ? [dirname(model), ...include].filter(existsSync) : [];
    const list = (): string[] => [
      ...folderSource(folders, model!, engine.limits).list(),
      ...[...texts.keys()].filter((file) => folders.some((folder) => file.startsWith(`${folder}/`))),
    ];
    const projectSource = model === undefined ? undefined : { list, read };
    return inspect(sources, { file: model, project, projectSource, engine, previous: this.latest });
  }
}

/** A model with errors may be mended by any file, since one of its imports may be missing. */
function isCurrent({ inspection }: OpenModel, then: EditorState, now: EditorState): boolean {
  if (then.epoch !== now.epoch) return false;
  const files = inspection?.model ? inspection.files : [...now.texts.keys()];
  return files.every((file) => then.texts.get(file) === now.texts.get(file));
}

function withoutModel(diagnostic: Diagnostic): Diagnostic {
  if (diagnostic.code !== "no-main-project") return diagnostic;
  const message = `only the syntax is checked; name the model of these constraints in ${SETUP_FILE}`;
  return { ...diagnostic, severity: "warning", message };
}
