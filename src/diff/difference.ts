/**
 * The difference between two revisions of a model is told in products: whether the edit removed some, and whether it
 * added some. Products are compared by the values that both models have; a feature that one lacks is not selected in it.
 */
import type { Configuration } from "../api/configuration.js";
import type { QuestionOptions } from "../api/questions.js";
import { loadedModels } from "../model.js";
import { Counterparts, pathOf } from "./counterparts.js";
import { Inclusion, type Loss } from "./inclusion.js";
import { Rules } from "./rules.js";

export interface Difference {
  /** `unknown` if either of the two parts is. */
  readonly outcome: "neither" | "removed" | "added" | "both" | "unknown";
  readonly removed: Loss;
  readonly added: Loss;
  /** The paths of the variables that only one of the models has. */
  readonly removedVariables: readonly string[];
  readonly addedVariables: readonly string[];
}

/** The options are read anew for each of the questions that it takes. */
export function difference(
  older: Configuration,
  newer: Configuration,
  options: Omit<QuestionOptions, "keepDefaults"> = {},
): Difference {
  const [before, after] = [older, newer].map((one) => new Rules(loadedModels.get(one.model)!.checked, one));
  const counterparts = new Counterparts([before.model, after.model]);
  const lossFrom = (source: Rules, target: Rules): Loss => new Inclusion(source, target, counterparts, options).loss();
  const [removed, added] = [lossFrom(before, after), lossFrom(after, before)];
  const [removedVariables, addedVariables] = [before, after].map(({ variables }) =>
    variables.filter((one) => !counterparts.of(one)).map(pathOf),
  );
  const outcome = [removed.outcome, added.outcome].includes("unknown")
    ? "unknown"
    : removed.outcome === "some"
      ? added.outcome === "some"
        ? "both"
        : "removed"
      : added.outcome === "some"
        ? "added"
        : "neither";
  return { outcome, removed, added, removedVariables, addedVariables };
}
