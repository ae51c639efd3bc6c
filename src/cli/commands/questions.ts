/** The commands that take a search. */
import { analyze } from "./analyze.js";
import { complete, options, prove, repairs, solutions, whyNot } from "./choices.js";

export const QUESTIONS = [options, whyNot, repairs, complete, solutions, prove, analyze];
