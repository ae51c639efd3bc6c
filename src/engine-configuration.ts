/** A configuration, put together from the reasoner's parts and from what takes a file format. */
import { ResolventError, type Diagnostic } from "../model/diagnostics.js";
import type { Expression } from "../model/expression.js";
import { BOOLEAN } from "../model/types.js";
import { ask } from "../reasoner/configuration/asking.js";
import { valuesIn } from "../reasoner/configuration/changes.js";
import { Choices } from "../reasoner/configuration/choices.js";
import { Expressions, type ExpressionParser } from "../reasoner/configuration/expressions.js";
import { Products } from "../reasoner/configuration/products.js";
import { Situation, type ReasoningSettings } from "../reasoner/configuration/situation.js";
import { Steps } from "../reasoner/configuration/steps.js";
import { variableInfo } from "../reasoner/configuration/variable-info.js";
import { why } from "../reasoner/configuration/why.js";
import { StepContract } from "../reasoner/conflicts/contracts.js";
import { clausesOf } from "../reasoner/questions/clauses.js";
import { Resolution } from "../reasoner/resolution/resolution.js";
import { partsOfCell } from "../reasoner/state/inventory.js";
import { toPlain } from "../reasoner/state/plain-values.js";
import type { Configuration } from "./api/configuration.js";
import type { Cause, Conflict } from "./api/conflicts.js";
import type {
  Change,
  ChangeEvent,
  Decision,
  DroppedDecision,
  OperationCall,
  Repair,
  Snapshot,
} from "./api/decisions.js";
import type { Model } from "./api/model.js";
import type * as questions from "./api/questions.js";
import type { Typing } from "./api/typing.js";
import type { EvaluateOptions, PlainValue, VariableInfo, Why } from "./api/values.js";
import { NO_PROJECTS } from "./engine-settings.js";
import { dimacsText } from "./formats/dimacs/writer.js";
import { parseIvmlExpression } from "./formats/ivml/parser.js";
import { writeDecisions } from "./formats/ivml/writer.js";
import { restoreDecisions } from "./formats/json/restore.js";
import { writeSavedConfiguration } from "./formats/json/saved-configuration.js";
import { storedDecisions } from "./formats/stored-decisions.js";
import { needed } from "./formats/table.js";
import { load, type Loaded, type LoadSettings } from "./loading/load.js";
import { oneValueOf } from "./offered-value.js";
import { decode, type FileContent } from "./reading/decode.js";

const expressionParser =
  ({ checked, formats, limits }: Loaded): ExpressionParser =>
  (text, language, diagnostics, locals) => {
    const input = { file: decode("<expression>", text, limits), limits, diagnostics };
    const parse =
      language === "ocl" ? needed(formats.parseOclExpression, "an OCL expression", "ocl") : parseIvmlExpression;
    const syntax = parse(input);
    return formats.withAttributes ? formats.withAttributes(syntax, checked, diagnostics, locals) : syntax;
  };

const withOneValue = (change: Typing.AnyChange): Change =>
  "value" in change ? { ...change, value: oneValueOf(change.value) } : change;

/** `Engine.configure` gives it the types that only its caller knows. */
export class EngineConfiguration implements Omit<Configuration, "get" | "options"> {
  private readonly situation: Situation;
  private readonly steps: Steps;
  private readonly expressions: Expressions;
  private readonly choices: Choices;
  private readonly products: Products;

  constructor(
    readonly model: Model,
    private readonly loaded: Loaded,
    private readonly settings: ReasoningSettings & LoadSettings,
  ) {
    this.situation = new Situation(new Resolution(loaded.checked, settings.limits), settings);
    this.steps = new Steps(this.situation);
    this.expressions = new Expressions(loaded.checked, expressionParser(loaded));
    this.choices = new Choices(this.situation, this.steps);
    this.products = new Products(this.situation, this.steps, this.expressions);
  }

  readonly subscribe = (listener: (event: ChangeEvent) => void): (() => void) => this.steps.subscribe(listener);
  readonly getSnapshot = (): Snapshot => this.steps.snapshot;

  get conflicts(): readonly Conflict[] {
    return this.situation.conflicts;
  }

  get diagnostics(): Diagnostic[] {
    return this.situation.diagnostics;
  }

  get decisions(): Decision[] {
    return this.steps.decisions;
  }

  get canUndo(): boolean {
    return this.steps.history.canUndo;
  }

  get canRedo(): boolean {
    return this.steps.history.canRedo;
  }

  get(path: string): PlainValue | undefined {
    return toPlain(this.situation.cell(path), this.situation.view());
  }

  values(): Record<string, PlainValue> {
    return valuesIn(this.situation.view());
  }

  variable(path: string): VariableInfo {
    return variableInfo(this.situation.cell(path), this.situation);
  }

  variables(path?: string): VariableInfo[] {
    const { situation } = this;
    const evaluation = situation.shown().settle();
    const cells =
      path === undefined ? [...evaluation.store.roots.values()] : partsOfCell(situation.cell(path), evaluation);
    return cells.map((cell) => variableInfo(cell, situation));
  }

  why(path: string): Why {
    return why(this.situation.cell(path), this.situation);
  }

  evaluate(
    text: string,
    variables: Readonly<Record<string, PlainValue>> = {},
    options: EvaluateOptions = {},
  ): PlainValue | undefined {
    return this.expressions.evaluate(text, variables, options, this.situation.view());
  }

  decide(path: string, value: unknown): void {
    this.apply([{ path, value: value as PlainValue }]);
  }

  choose(path: string, value: unknown, options: questions.QuestionOptions = {}): Decision[] {
    return this.choices.choose(path, oneValueOf(value), options);
  }

  retract(path: string): void {
    this.apply([{ path, retract: true }]);
  }

  apply(changes: readonly Typing.AnyChange[], { as: call }: { readonly as?: OperationCall } = {}): void {
    const { situation, steps } = this;
    const make = steps.prepared(Array.isArray(changes) ? changes.map(withOneValue) : (changes as Change[]));
    const contract = call === undefined ? undefined : new StepContract(call, situation.view());
    steps.step((decide) => {
      make(decide);
      if (contract) situation.onTrial((view) => contract.checkAfter(view));
    });
  }

  undo(): boolean {
    return this.steps.move(() => this.steps.history.undo());
  }

  redo(): boolean {
    return this.steps.move(() => this.steps.history.redo());
  }

  options(path: string, options: questions.OptionsOptions = {}): questions.Option[] {
    return this.choices.options(path, options);
  }

  whyNot(path: string, value: unknown, options: questions.OptionsOptions = {}): questions.WhyNot {
    return this.choices.whyNot(path, oneValueOf(value), options);
  }

  repairs(options: Parameters<Configuration["repairs"]>[0] = {}): Repair[] {
    return this.choices.repairs(options);
  }

  explain(subject?: Parameters<Configuration["explain"]>[0], options: questions.QuestionOptions = {}): Cause[] {
    return this.choices.explain(subject, options);
  }

  complete(options: questions.QuestionOptions = {}): questions.CompletionResult {
    return this.products.complete(options);
  }

  solutions(options: questions.QuestionOptions = {}): Generator<questions.Product, "exhausted" | "unknown"> {
    return this.products.solutions(options);
  }

  prove(text: string, options: questions.ExpressionOptions = {}): questions.Proof {
    return this.proveChecked(this.expressions.check(text, options.language, BOOLEAN), options);
  }

  /** For claims that have no text, such as the rules that `diff` carries from one model to another. */
  proveChecked(claim: Expression, options: questions.QuestionOptions = {}): questions.Proof {
    return this.products.prove(claim, options);
  }

  count(options: questions.CountOptions = {}): questions.Count {
    return this.products.count(options);
  }

  optimize(objectives: readonly questions.Objective[], options: questions.SearchOptions = {}): questions.Optimum {
    return this.products.optimize(objectives, options);
  }

  bounds(text: string, options: questions.ExpressionOptions = {}): questions.Bounds {
    return this.products.bounds(text, options);
  }

  sample(options: questions.SampleOptions): questions.Sample {
    return this.products.sample(options);
  }

  analyze(options: questions.AnalyzeOptions = {}): questions.Analysis {
    return this.products.analyze(options);
  }

  save(): string {
    return writeSavedConfiguration(this.model.name, this.decisions);
  }

  restore(
    content: FileContent,
    file = "<configuration>",
    { deselectOthers = false } = {},
  ): { dropped: DroppedDecision[] } {
    const { situation, steps, loaded } = this;
    const decisions = storedDecisions(decode(file, content, loaded.limits), loaded, deselectOthers);
    let dropped: DroppedDecision[] = [];
    steps.step((decide) => {
      for (const cell of [...situation.decided().decided]) decide(cell, undefined);
      steps.makeRoomFor(decisions, decide);
      dropped = restoreDecisions(decisions, (decision) => steps.make(decision, decide));
    });
    return { dropped };
  }

  toIvml(projectName = `${this.model.name}Decisions`): string {
    const { loaded, settings, situation } = this;
    if (this.model.projects.some(({ name }) => name === projectName))
      throw new ResolventError("invalid-argument", `the model already has a project '${projectName}'`);
    const readBack = (text: string): Situation => {
      const file = "<decisions>.ivml";
      const { checked } = load(
        new Map([...loaded.sources, [file, text]]),
        { file, scope: loaded.scope },
        { ...settings, projectSource: NO_PROJECTS },
      );
      return new Situation(new Resolution(checked, settings.limits), settings);
    };
    return writeDecisions(projectName, situation, readBack);
  }

  toFeatureIde(): string {
    return needed(this.loaded.formats.featureIdeText, "toFeatureIde", "featureIde")(this.variables(), this.decisions);
  }

  toDimacs(): string {
    return dimacsText(ask(this.situation, {}, clausesOf));
  }
}
