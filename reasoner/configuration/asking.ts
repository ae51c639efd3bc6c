/** Puts a caller's question to the reasoner: under the user's decisions alone, and within the caller's budget. */
import { ResolventError } from "../../model/diagnostics.js";
import type { QuestionOptions } from "../../src/api/questions.js";
import type { Reasoner } from "../questions/reasoner.js";
import { SearchError } from "../search/effort.js";
import { searching, type Situation } from "./situation.js";

export function checkWhole(value: unknown, what: string, least: number, most = Infinity): void {
  if (value === undefined || (Number.isInteger(value) && (value as number) >= least && (value as number) <= most))
    return;
  throw new ResolventError(
    "invalid-argument",
    `${what} is a whole number ${most < Infinity ? `from ${least} to ${most}` : `of at least ${least}`}`,
  );
}

export function ask<Result>(
  situation: Situation,
  options: QuestionOptions,
  question: (reasoner: Reasoner) => Result,
): Result {
  const { reasoner } = situation;
  checkWhole(options.scope, "the scope", 0, 1000);
  situation.decided();
  const isBounded = options.signal || options.timeLimit !== undefined;
  return searching(() => (isBounded ? reasoner.effort.within(options, () => question(reasoner)) : question(reasoner)));
}

/** For a question whose answer can say that time ran out. */
export function askUntil<Result>(
  situation: Situation,
  options: QuestionOptions,
  question: (reasoner: Reasoner) => Result,
  late: (reason: string) => Result,
): Result {
  return ask(situation, { scope: options.scope }, (reasoner) => {
    try {
      return reasoner.effort.within(options, () => question(reasoner));
    } catch (error) {
      if (error instanceof SearchError && error.code === "cancelled") return late(error.message);
      throw error;
    }
  });
}
