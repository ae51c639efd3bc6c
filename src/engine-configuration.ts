/** Completes the reasoner's configuration with what takes a file format. */
import { ResolventError } from "../model/diagnostics.js";
import type { Limits } from "../model/limits.js";
import type { SourceFile } from "../model/source.js";
import { ReasoningConfigurator, type ExpressionParser } from "../reasoner/configuration/reasoning-configurator.js";
import { Session, type SessionSettings } from "../reasoner/configuration/session.js";
import { Resolution } from "../reasoner/resolution/resolution.js";
import { clausesOf } from "../reasoner/sat/questions/dimacs.js";
import type { Configuration } from "./api/configuration.js";
import type { Decision, DroppedDecision } from "./api/decisions.js";
import { dimacsText } from "./formats/dimacs/writer.js";
import { parseFeatureIdeConfiguration, parseFeatureList } from "./formats/featureide/reader.js";
import { parseIvmlExpression } from "./formats/ivml/parser.js";
import { writeDecisions } from "./formats/ivml/writer.js";
import { restoreDecisions } from "./formats/json/restore.js";
import { readSavedConfiguration, writeSavedConfiguration } from "./formats/json/saved-configuration.js";
import { parseOclExpression } from "./formats/ocl/parser.js";
import { load, type Loaded, type LoadSettings } from "./loading/load.js";
import type { Model } from "./model.js";
import { decode, type FileContent } from "./reading/decode.js";

const expressionParser =
  (limits: Limits): ExpressionParser =>
  (text, language, diagnostics) =>
    (language === "ocl" ? parseOclExpression : parseIvmlExpression)({
      file: decode("<expression>", text, limits),
      limits,
      diagnostics,
    });

function decisionsIn(file: SourceFile, limits: Limits): Decision[] {
  if (/^\s*</.test(file.text)) return parseFeatureIdeConfiguration(file);
  if (/\.config$/i.test(file.name) && !/^\s*\{/.test(file.text)) return parseFeatureList(file);
  // The document itself takes three levels.
  return readSavedConfiguration(file, limits.nesting + 3);
}

export class EngineConfiguration extends ReasoningConfigurator implements Configuration {
  constructor(
    readonly model: Model,
    private readonly loaded: Loaded,
    private readonly settings: SessionSettings & LoadSettings,
  ) {
    super(
      new Session(new Resolution(loaded.checked, settings.limits), settings),
      loaded.checked,
      expressionParser(settings.limits),
    );
  }

  save(): string {
    return writeSavedConfiguration(this.model.name, this.decisions);
  }

  restore(content: FileContent, file = "<configuration>"): { dropped: DroppedDecision[] } {
    const { limits } = this.settings;
    const decisions = decisionsIn(decode(file, content, limits), limits);
    let dropped: DroppedDecision[] = [];
    this.step((decide) => {
      for (const cell of [...this.session.resolution.decided]) decide(cell, undefined);
      dropped = restoreDecisions(decisions, (decision) => this.make(decision, decide));
    });
    return { dropped };
  }

  toIvml(projectName = `${this.model.name}Decisions`): string {
    const { loaded, settings } = this;
    const file = "<decisions>.ivml";
    if (this.model.projects.some(({ name }) => name === projectName)) {
      throw new ResolventError("invalid-argument", `the model already has a project '${projectName}'`);
    }
    return writeDecisions(projectName, this.session.resolution, (text) => {
      const projectSource = { list: () => [], read: () => "" };
      const { checked } = load(new Map([...loaded.sources, [file, text]]), { file }, { ...settings, projectSource });
      return new Resolution(checked, settings.limits).settle();
    });
  }

  toDimacs(): string {
    return dimacsText(clausesOf(this.session.solver));
  }
}
