/** Completes a configuration to the product that is nearest to its present values. */
import type { UnwordedConflict } from "../../src/api/conflicts.js";
import type { QuestionOptions, Unknown } from "../../src/api/questions.js";
import { nearestProduct } from "./products.js";
import type { Reasoner } from "./reasoner.js";
import type { Proposal } from "./trial.js";
import { whyVoid } from "./unsatisfiable.js";
import { notFound } from "./widening.js";

type Completion =
  | { readonly outcome: "completed"; readonly proposal: Proposal }
  | { readonly outcome: "impossible"; readonly conflict: UnwordedConflict }
  | Unknown;

export function complete(reasoner: Reasoner, { scope, keepDefaults }: QuestionOptions): Completion {
  return reasoner.ask({ scope, keepDefaults }, (inquiry): Completion => {
    const found = nearestProduct(inquiry);
    if (found.outcome === "found") return { outcome: "completed", proposal: found.proposal };
    if (found.outcome === "unknown") return notFound("there is no product", found);
    return { outcome: "impossible", conflict: whyVoid(inquiry, found.confirmation.lemmas, reasoner) };
  });
}
