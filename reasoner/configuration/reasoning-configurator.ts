/** Adds the questions that take the solver, and expressions from outside the model. */
import { checkRoot } from "../../model/checker/check-expression.js";
import type { CheckedModel } from "../../model/checker/check-model.js";
import { DiagnosticList, ResolventError } from "../../model/diagnostics.js";
import type { Expression } from "../../model/expression.js";
import type { Location } from "../../model/source.js";
import type { Dialect, Syntax } from "../../model/syntax.js";
import { baseOf, BOOLEAN, conforms, typeName, type Type } from "../../model/types.js";
import type { Cause } from "../../src/api/conflicts.js";
import type { Decision, Repair } from "../../src/api/decisions.js";
import type {
  Analysis,
  Budget,
  CompletionResult,
  Option,
  OptionsOptions,
  Product,
  Progress,
  Proof,
  WhyNot,
} from "../../src/api/questions.js";
import type { EvaluateOptions, PlainValue } from "../../src/api/values.js";
import { traceCauses } from "../conflicts/causes.js";
import { compile } from "../evaluation/compile.js";
import { analyze, explainAnomaly, explainConstraint } from "../sat/questions/analysis.js";
import { completion, productSpace } from "../sat/questions/completion.js";
import { proposals } from "../sat/questions/enumeration.js";
import { optionsOf, whyNot } from "../sat/questions/options.js";
import { proof } from "../sat/questions/proof.js";
import { repairsOf } from "../sat/questions/repairs.js";
import { targetOptions, whyNotTarget } from "../sat/questions/targets.js";
import { confirm, trying, type Proposal } from "../sat/questions/trial.js";
import type { Cell } from "../state/cell.js";
import { allCells } from "../state/inventory.js";
import { toPlain } from "../state/plain-values.js";
import { dynamicType } from "../state/runtime-type.js";
import { Instance, Reference, Undefined } from "../state/values.js";
import { changesOf, decidable, describeRepair } from "./changes.js";
import { Configurator } from "./configurator.js";
import { hostValue } from "./host-variables.js";
import type { Session } from "./session.js";
import { declaredType } from "./variable-info.js";

export type ExpressionParser = (text: string, language: Dialect, diagnostics: DiagnosticList) => Syntax | undefined;

const MOST_REPAIRS = 10;

export class ReasoningConfigurator extends Configurator {
  constructor(
    session: Session,
    private readonly checked: CheckedModel,
    private readonly parse: ExpressionParser,
  ) {
    super(session);
  }

  evaluate(
    text: string,
    variables: Readonly<Record<string, PlainValue>> = {},
    { language = "ivml", onUndefined }: EvaluateOptions = {},
  ): PlainValue | undefined {
    const view = this.session.view();
    const frame = Object.entries(variables).map(([name, plain]) => hostValue(plain, name, view));
    const locals = Object.keys(variables).map((name, i) => [name, dynamicType(frame[i], view)] as const);
    const expression = this.expressionOf(text, language, undefined, locals);
    const value = view.guarded(expression.span, () => compile(expression)(frame, view));
    const plain = toPlain(value, view);
    const missing = value instanceof Instance ? value.cell.missing : value;
    if (plain === undefined && missing instanceof Undefined)
      onUndefined?.({ code: missing.code, message: missing.reason });
    return plain;
  }

  options(path: string, options?: OptionsOptions): Option[] {
    const { solver } = this.session;
    const cell = this.cell(path);
    const found = options
      ? solver.within(options, () => optionsOf(cell, !!options.reconsider, solver))
      : optionsOf(cell, false, solver);
    if (found) return found;
    const own = options?.reconsider ? undefined : cell.decision;
    if (own === null) return [null];
    const targets = this.targets(cell).filter((target) => own === undefined || own === target.reference);
    return solver.within(options ?? {}, () => targetOptions(cell, targets, solver));
  }

  whyNot(path: string, value: PlainValue, options: OptionsOptions = {}): WhyNot {
    const { solver, resolution } = this.session;
    const cell = this.cell(path);
    const wanted = decidable(cell, value, resolution);
    return solver.within(options, (): WhyNot => {
      const found = whyNot(cell, wanted, !!options.reconsider, solver);
      if (found || !(wanted instanceof Reference)) return found ?? { outcome: "unknown", causes: [] };
      const contradicted = !options.reconsider && cell.decision !== undefined && cell.decision !== wanted;
      return contradicted
        ? { outcome: "impossible", causes: traceCauses([cell], resolution.settle()) }
        : whyNotTarget(cell, wanted, solver);
    });
  }

  repairs({ most = MOST_REPAIRS, ...budget }: Budget & { readonly most?: number } = {}): Repair[] {
    const { session } = this;
    if (session.isClear()) return [];
    const found = session.solver.within(budget, () => repairsOf(session.solver, most, () => session.isClear()));
    return found.map((proposal) => describeRepair(proposal, session));
  }

  complete(budget: Budget = {}): CompletionResult {
    const { session } = this;
    const result = session.solver.within(budget, () => completion(session.solver));
    if (result.outcome === "impossible") return { outcome: "impossible", conflict: session.worded(result.conflict) };
    if (result.outcome === "unknown") return result;
    const decisions = changesOf(result.proposal, session.resolution) as Decision[];
    this.step((decide) => result.proposal.forEach((value, cell) => decide(cell, value)));
    return { outcome: "completed", decisions };
  }

  *solutions({ keepDefaults = false, signal, timeLimit }: Budget & { readonly keepDefaults?: boolean } = {}): Generator<
    Product,
    "exhausted" | "unknown"
  > {
    const { solver, resolution } = this.session;
    const deadline = Date.now() + (timeLimit ?? Infinity);
    const within = <Result>(work: () => Result): Result =>
      solver.within({ signal, timeLimit: deadline - Date.now() }, work);
    const space = within(() => productSpace(solver));
    const found = proposals(space, keepDefaults ? space.soft : []);
    const { revision } = this;
    for (;;) {
      if (revision !== this.revision)
        throw new ResolventError("stale", "the decisions changed while their solutions were being listed");
      const next = within(() => found.next());
      if (next.done) return space.premises.gaps.length > 0 ? "unknown" : "exhausted";
      if (confirm(next.value, resolution, () => undefined).length === 0) yield this.productOf(next.value);
    }
  }

  prove(text: string, { language = "ivml", ...budget }: Budget & { readonly language?: Dialect } = {}): Proof {
    const { solver } = this.session;
    const expression = this.expressionOf(text, language, BOOLEAN, []);
    const result = solver.within(budget, () => proof(expression, solver));
    return result.outcome === "counterexample"
      ? { outcome: "counterexample", product: this.productOf(result.proposal) }
      : result;
  }

  analyze({
    onProgress = () => {},
    ...budget
  }: Budget & { readonly onProgress?: (progress: Progress) => void } = {}): Analysis {
    const { solver } = this.session;
    return solver.within(budget, () => analyze(solver, onProgress));
  }

  explain(
    subject?: string | (Pick<Location, "file" | "line"> & { readonly column?: number }),
    budget: Budget = {},
  ): Cause[] {
    const { solver } = this.session;
    return solver.within(budget, () =>
      typeof subject === "object"
        ? explainConstraint(subject, solver)
        : explainAnomaly(subject === undefined ? undefined : this.cell(subject), solver),
    );
  }

  private productOf(proposal: Proposal): Product {
    const { resolution } = this.session;
    return trying(proposal, resolution, () => ({
      decisions: changesOf(proposal, resolution) as Decision[],
      values: this.values(),
    }));
  }

  /** What a reference can point to. The solver takes references as given, so it cannot say which of these are valid. */
  private targets(cell: Cell): Cell[] {
    const evaluation = this.session.resolution.settle();
    const type = baseOf(declaredType(cell, evaluation));
    if (type.kind !== "reference") {
      throw new ResolventError(
        "invalid-argument",
        `${cell.path} is ${typeName(type)}; ask for the options of its slots or elements`,
      );
    }
    return [...allCells(evaluation)].filter((other) => {
      const value = evaluation.read(other);
      return (
        other !== cell &&
        value !== null &&
        conforms(value instanceof Instance ? value.type : declaredType(other, evaluation), type.target)
      );
    });
  }

  private expressionOf(
    text: string,
    language: Dialect,
    expected: Type | undefined,
    locals: readonly (readonly [string, Type])[],
  ): Expression {
    if (typeof text !== "string" || (language !== "ivml" && language !== "ocl")) {
      throw new ResolventError("invalid-argument", 'an expression is a string, and its language is "ivml" or "ocl"');
    }
    const diagnostics = new DiagnosticList();
    const syntax = this.parse(text, language, diagnostics);
    diagnostics.throwErrors();
    const scope = locals.reduce(
      (outer, [name, type]) => outer.bind(name, type, { open: name === "self" }),
      this.checked.scope(diagnostics, language),
    );
    const expression = checkRoot(syntax!, expected, scope);
    diagnostics.throwErrors();
    return expression;
  }
}
