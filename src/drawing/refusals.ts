/**
 * Refusals of input, ours and the engine's. The folders below get them from here, since the build shares the main
 * bundle only with files that import it as `../index.js`.
 */
import { ResolventError } from "../index.js";

export const invalidArgument = (message: string): ResolventError => new ResolventError("invalid-argument", message);

/** The answer, or nothing if the engine refuses the question. */
export function unlessRefused<Answer>(ask: () => Answer): Answer | undefined {
  try {
    return ask();
  } catch (error) {
    if (error instanceof ResolventError) return undefined;
    throw error;
  }
}
