import type { Span } from "../../model/source.js";

/** Why the comparison cannot be sure of something, and the text that stands in the way. */
export class Doubt extends Error {
  constructor(
    reason: string,
    readonly span?: Span,
  ) {
    super(reason);
  }
}

/** Gives the doubt instead of throwing it. */
export function orDoubt<Result>(work: () => Result): Result | Doubt {
  try {
    return work();
  } catch (error) {
    if (error instanceof Doubt) return error;
    throw error;
  }
}
