/** Whether an expression is true in every product that the decisions allow. */
import type { Expression } from "../../model/expression.js";
import type { QuestionOptions, Unknown } from "../../src/api/questions.js";
import { compile } from "../evaluation/compile.js";
import type { Resolution } from "../resolution/resolution.js";
import { not } from "../search/circuit.js";
import { Truth } from "../space/terms/terms.js";
import type { Value } from "../state/values.js";
import { nearestProduct } from "./products.js";
import type { Reasoner } from "./reasoner.js";
import type { Proposal } from "./trial.js";
import { notFound } from "./widening.js";

type ProofResult =
  { readonly outcome: "holds" } | { readonly outcome: "counterexample"; readonly proposal: Proposal } | Unknown;

export function valueNow(expression: Expression, resolution: Resolution): Value {
  const evaluation = resolution.settle();
  return evaluation.guarded(expression.span, () => compile(expression)([], evaluation));
}

export function prove(claim: Expression, reasoner: Reasoner, { scope, keepDefaults }: QuestionOptions): ProofResult {
  return reasoner.ask({ scope, keepDefaults, goals: [claim], once: true }, (inquiry): ProofResult => {
    const [{ job, term }] = inquiry.space.goals;
    const passes = (): boolean => valueNow(claim, reasoner.resolution) !== true;
    const found = nearestProduct(inquiry, term instanceof Truth ? [not(term.yes)] : [], { job, passes });
    if (found.outcome === "found") return { outcome: "counterexample", proposal: found.proposal };
    return found.outcome === "none" ? { outcome: "holds" } : notFound("no counterexample", found);
  });
}
