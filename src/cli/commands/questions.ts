/** The commands that take a search. */
import { analyze } from "./analyze.js";
import { complete, options, prove, repairs, solutions, whyNot } from "./choices.js";
import { count, optimize, sample } from "./products.js";

export const QUESTIONS = [options, whyNot, repairs, complete, solutions, prove, count, optimize, sample, analyze];
