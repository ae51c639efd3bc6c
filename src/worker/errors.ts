/** Errors on their way out of a worker. `structuredClone` alone would drop the code and the diagnostics. */
import { ModelError, ResolventError } from "../../model/diagnostics.js";

export type SentError = Pick<Error, "name" | "message" | "stack"> &
  Partial<Pick<ModelError, "code" | "location" | "diagnostics" | "sources">>;

export function sentError(error: unknown): SentError {
  if (typeof error !== "object" || error === null) return { name: "Error", message: String(error) };
  const { name, message, stack, code, location, diagnostics, sources } = error as SentError;
  return { name, message, stack, code, location, diagnostics, sources };
}

export function receivedError({ name, message, stack, code, location, diagnostics, sources }: SentError): Error {
  const error = diagnostics
    ? new ModelError(diagnostics, sources)
    : typeof code === "string"
      ? new ResolventError(code, message, location)
      : new Error(message);
  return Object.assign(error, { name, message, stack });
}
