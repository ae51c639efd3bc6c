/** The questions about whole products, with their answers as plain data. */
import { ResolventError } from "../../model/diagnostics.js";
import type { Expression } from "../../model/expression.js";
import { REAL } from "../../model/types.js";
import type { Decision } from "../../src/api/decisions.js";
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
  Product,
  Proof,
  QuestionOptions,
  Sample,
  SampleOptions,
  SearchOptions,
  Unknown,
} from "../../src/api/questions.js";
import { analyze } from "../questions/analyze.js";
import { complete } from "../questions/complete.js";
import { count } from "../questions/count.js";
import { bounds, optimize, type Aim } from "../questions/optimize.js";
import { leanest } from "../questions/products.js";
import { prove } from "../questions/prove.js";
import { sample } from "../questions/sample.js";
import type { Solved } from "../questions/solution.js";
import { solutions } from "../questions/solutions.js";
import { trying, type Proposal } from "../questions/trial.js";
import type { Cell } from "../state/cell.js";
import { isRecord } from "../state/plain-values.js";
import type { Value } from "../state/values.js";
import { ask, askUntil, checkWhole } from "./asking.js";
import { changesIn, valuesIn } from "./changes.js";
import type { Expressions } from "./expressions.js";
import type { Situation } from "./situation.js";
import type { Steps } from "./steps.js";

const tooLate = (reason: string): Unknown => ({ outcome: "unknown", because: [], reason });

export class Products {
  constructor(
    private readonly situation: Situation,
    private readonly steps: Steps,
    private readonly expressions: Expressions,
  ) {}

  complete(options: QuestionOptions): CompletionResult {
    const { situation } = this;
    const result = ask(situation, options, (reasoner) => complete(reasoner, options));
    if (result.outcome === "impossible") return { outcome: "impossible", conflict: situation.worded(result.conflict) };
    if (result.outcome === "unknown") return result;
    const resolution = situation.decided();
    const decisions = trying(result.proposal, resolution, () =>
      changesIn(result.proposal, resolution.settle()),
    ) as Decision[];
    this.steps.step((decide) => result.proposal.forEach((value, cell) => decide(cell, value)));
    return { outcome: "completed", decisions };
  }

  *solutions(options: QuestionOptions): Generator<Product, "exhausted" | "unknown"> {
    const { situation, steps } = this;
    const deadline = Date.now() + (options.timeLimit ?? Infinity);
    const { revision } = steps;
    const listing = solutions(situation.reasoner, options);
    for (;;) {
      if (revision !== steps.revision)
        throw new ResolventError("stale", "the decisions changed while their solutions were being listed");
      const next = ask(situation, { ...options, timeLimit: deadline - Date.now() }, () => listing.next());
      if (next.done) return next.value;
      yield this.productOf(next.value.proposal, next.value.kept);
    }
  }

  prove(claim: Expression, options: QuestionOptions): Proof {
    const result = ask(this.situation, options, (reasoner) => prove(claim, reasoner, options));
    return result.outcome === "counterexample"
      ? { outcome: "counterexample", product: this.productOf(result.proposal) }
      : result;
  }

  analyze(options: AnalyzeOptions): Analysis {
    return ask(this.situation, { scope: options.scope }, (reasoner) => analyze(reasoner, options));
  }

  count(options: CountOptions): Count {
    const { situation } = this;
    if (options.over !== undefined && !Array.isArray(options.over as unknown))
      throw new ResolventError("invalid-argument", "`over` is an array of paths");
    const over = options.over && [...new Set(options.over.map((path) => situation.cell(path)))];
    return askUntil<Count>(situation, options, (reasoner) => count(reasoner, over, options), tooLate);
  }

  optimize(objectives: readonly Objective[], options: SearchOptions): Optimum {
    const { situation } = this;
    const isObjective = (one: unknown): boolean => isRecord(one) && "minimize" in one !== "maximize" in one;
    if (!Array.isArray(objectives as unknown) || objectives.length === 0 || !objectives.every(isObjective))
      throw new ResolventError(
        "invalid-argument",
        "the objectives are an array of one or more { minimize: expression } or { maximize: expression }",
      );
    const aims = objectives.map((one): Aim => ({
      maximize: "maximize" in one,
      expression: this.expressions.check("maximize" in one ? one.maximize : one.minimize, options.language, REAL),
    }));
    const result = askUntil<ReturnType<typeof optimize>>(
      situation,
      options,
      (reasoner) => optimize(aims, reasoner, options),
      tooLate,
    );
    if (result.outcome === "impossible") return { outcome: "impossible", conflict: situation.worded(result.conflict) };
    if (!("proposal" in result)) return result;
    const { outcome, objectives: values, proposal, kept, changed, bound } = result;
    return {
      outcome,
      objectives: values,
      product: this.productOf(proposal, kept),
      changedDefaults: changed.map(({ path }) => path),
      ...(bound && { bound }),
    };
  }

  bounds(text: string, options: ExpressionOptions): Bounds {
    const expression = this.expressions.check(text, options.language, REAL);
    return askUntil<Bounds>(this.situation, options, (reasoner) => bounds(expression, reasoner, options), tooLate);
  }

  sample(options: SampleOptions): Sample {
    const { situation } = this;
    const { tWise, random, seed } = (options ?? {}) as { tWise?: number; random?: number; seed?: number };
    if ((tWise === undefined) === (random === undefined))
      throw new ResolventError("invalid-argument", "a sample is either { tWise } or { random }");
    checkWhole(tWise, "tWise", 1, 3);
    checkWhole(random, "the size of a random sample", 0, 10_000_000);
    checkWhole(seed, "the seed", 0, Number.MAX_SAFE_INTEGER);
    const drawn = askUntil<ReturnType<typeof sample>>(
      situation,
      options,
      (reasoner) => sample(reasoner, options),
      (reason) => ({ products: [], kept: [], incomplete: tooLate(reason) }),
    );
    const decisions = new Map([...situation.decided().decided].map((cell) => [cell, cell.decision]));
    const products = drawn.products.map((solve) => this.lazyProduct(solve, decisions, drawn.kept));
    return { products, ...(drawn.incomplete && { incomplete: drawn.incomplete }) };
  }

  private productOf(proposal: Proposal, kept: readonly string[] = []): Product {
    const resolution = this.situation.decided();
    return trying(proposal, resolution, () => {
      const evaluation = resolution.settle();
      return {
        decisions: changesIn(proposal, evaluation) as Decision[],
        values: valuesIn(evaluation),
        ...(kept.length > 0 && { kept }),
      };
    });
  }

  /** A large sample of a large model would not fit in memory all at once. `then` are the decisions when it was drawn. */
  private lazyProduct(
    solve: () => Solved,
    then: ReadonlyMap<Cell, Value | undefined>,
    kept: readonly string[],
  ): Product {
    let known: WeakRef<Product> | undefined;
    const product = (): Product => {
      const held = known?.deref();
      if (held) return held;
      const resolution = this.situation.decided();
      const changed = [...new Set([...resolution.decided, ...then.keys()])]
        .filter((cell) => cell.decision !== then.get(cell))
        .map((cell) => [cell, cell.decision] as const);
      for (const [cell] of changed) resolution.setDecision(cell, then.get(cell));
      try {
        const made = this.productOf(leanest(solve(), resolution, false)!);
        known = new WeakRef(made);
        return made;
      } finally {
        for (const [cell, now] of changed) resolution.setDecision(cell, now);
        resolution.settle();
      }
    };
    return {
      get decisions() {
        return product().decisions;
      },
      get values() {
        return product().values;
      },
      ...(kept.length > 0 && { kept }),
    };
  }
}
