import type { Diagnostic } from "../../model/diagnostics.js";
import type { FileContent } from "../reading/decode.js";
import type { Cause, Conflict } from "./conflicts.js";
import type { ChangeEvent, Decision, DroppedDecision, OperationCall, Repair, Snapshot } from "./decisions.js";
import type { Model } from "./model.js";
import type {
  Analysis,
  AnalyzeOptions,
  Bounds,
  CompletionResult,
  Count,
  CountOptions,
  ExpressionOptions,
  Objective,
  Optimum,
  OptionsOptions,
  Product,
  Proof,
  QuestionOptions,
  Sample,
  SampleOptions,
  SearchOptions,
  WhyNot,
} from "./questions.js";
import type { Typing } from "./typing.js";
import type { EvaluateOptions, PlainValue, VariableInfo, Why } from "./values.js";

/**
 * The values of a model under a user's decisions. All calls are synchronous. One that throws changes nothing.
 * `Values` maps paths to types; `resolvent types` writes it for a model.
 */
export interface Configuration<Values = Record<string, PlainValue>> {
  readonly model: Model;
  readonly conflicts: readonly Conflict[];
  /** Warnings, such as a constraint that divides by zero. */
  readonly diagnostics: readonly Diagnostic[];
  readonly decisions: readonly Decision[];

  get<Path extends keyof Values & string>(path: Path): Values[Path] | Typing.Erased<Path> | undefined;
  /** Every project-level variable that has a value, by its full path. */
  values(): Record<string, PlainValue>;
  variable<Path extends string = string>(path: Typing.PathIn<Values, Path>): VariableInfo;
  /** The project-level variables or, given a path, its slots or elements. */
  variables<Path extends string = string>(path?: Typing.PathIn<Values, Path>): VariableInfo[];
  why<Path extends string = string>(path: Typing.PathIn<Values, Path>): Why;
  /** Evaluates an expression in the main project. It assigns nothing. */
  evaluate(
    text: string,
    variables?: Readonly<Record<string, PlainValue>>,
    options?: EvaluateOptions,
  ): PlainValue | undefined;

  /**
   * Takes a value or an option. `$unknown` stands for its value, `$range` and `$between` for the simplest number in them
   * (a whole one nearest to zero), and `$except` for the first of "", "1", "2", ... that it allows.
   */
  decide<Path extends keyof Values & string>(
    path: Path,
    value: Typing.Decidable<Values[Path]> | Typing.Erased<Path>,
  ): void;
  /** Decides, and in the same step retracts the fewest and oldest decisions in its way. Returns those. */
  choose<Path extends keyof Values & string>(
    path: Path,
    value: Typing.Decidable<Values[Path]> | Typing.Erased<Path>,
    options?: QuestionOptions,
  ): Decision[];
  /** Takes back the decisions on the path and on its parts. */
  retract<Path extends string = string>(path: Typing.PathIn<Values, Path>): void;
  /** Makes several changes as one step. With `as`, a broken contract refuses the step with `broken-contract`. */
  apply<const Changes extends readonly Typing.AnyChange[], Path extends string = string>(
    changes: Changes & Typing.Passed<Typing.ChangeFits<Values, Changes[number]>>,
    options?: { readonly as?: Omit<OperationCall, "on"> & { readonly on?: Typing.PathIn<Values, Path> } },
  ): void;
  readonly canUndo: boolean;
  readonly canRedo: boolean;
  /** Both return whether there was a step to take. */
  undo(): boolean;
  redo(): boolean;
  /** Calls the listener after each step, and returns a function that ends the subscription. Needs no `this`. */
  readonly subscribe: (listener: (event: ChangeEvent) => void) => () => void;
  /** Needs no `this`. */
  readonly getSnapshot: () => Snapshot;

  /** The values that still lead to a valid product. Defaults and assignments count as changeable, decisions as fixed. */
  options<Path extends string = string>(
    path: Typing.PathIn<Values, Path>,
    options?: OptionsOptions,
  ): Typing.Options<Typing.ValueAt<Values, Path>>;
  whyNot<Path extends string = string, const Given extends PlainValue | object = PlainValue>(
    path: Typing.PathIn<Values, Path>,
    value: Given & Typing.Passed<Typing.Fits<Given, Typing.ValueAt<Values, Path>>>,
    options?: OptionsOptions,
  ): WhyNot;
  /** The smallest ways to clear all conflicts, best first. Pass one's `changes` to `apply`. */
  repairs(options?: QuestionOptions & { readonly most?: number }): Repair[];
  /** Decides what is open, as one step, keeping as many defaults as possible. */
  complete(options?: QuestionOptions): CompletionResult;
  /** The generator's own result says whether the solver may have missed products. */
  solutions(options?: QuestionOptions): Generator<Product, "exhausted" | "unknown">;
  /** Whether the expression is true in every product that the decisions allow. */
  prove(expression: string, options?: ExpressionOptions): Proof;
  /** The exact number of products. */
  count<Path extends string = string>(
    options?: Omit<CountOptions, "over"> & { readonly over?: readonly Typing.PathIn<Values, Path>[] },
  ): Count;
  /** The best product by the objectives, in order of rank. It changes no decision. */
  optimize(objectives: readonly Objective[], options?: SearchOptions): Optimum;
  /** The lowest and highest value that a numeric expression can still take. */
  bounds(expression: string, options?: ExpressionOptions): Bounds;
  sample(options: SampleOptions): Sample;
  analyze(options?: AnalyzeOptions): Analysis;
  /**
   * Explains a finding of `analyze`: given a path, why it is dead, core or false-optional; given a location, why that
   * constraint is redundant; given nothing, why the model is void.
   */
  explain<Path extends string = string>(
    subject?: Typing.PathIn<Values, Path> | { readonly file: string; readonly line: number; readonly column?: number },
    options?: QuestionOptions,
  ): Cause[];

  /** The decisions as a JSON document. */
  save(): string;
  /**
   * Replaces all decisions, as one step, with those of a saved document or a FeatureIDE configuration.
   * `file` names it in errors; ending in `.config` or `.equation`, it marks FeatureIDE's plain list of features.
   * `deselectOthers` deselects the concrete features that a FeatureIDE configuration leaves out.
   */
  restore(
    content: FileContent,
    file?: string,
    options?: { readonly deselectOthers?: boolean },
  ): { readonly dropped: readonly DroppedDecision[] };
  /** A project that imports the model and resolves to the same values. */
  toIvml(projectName?: string): string;
  /** The decisions on a feature model as a FeatureIDE configuration. */
  toFeatureIde(): string;
  /** The constraints and decisions as a CNF, with the variables' names in comments. */
  toDimacs(): string;
}
