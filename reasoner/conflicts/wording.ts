/** The one-line message of each kind of conflict. */
import type { Cause, UnwordedConflict } from "../../src/api/conflicts.js";
import { showPlain } from "../state/plain-values.js";

export function oneLine(text: string): string {
  const line = text.slice(0, 400).replace(/\s+/g, " ").trim();
  return line.length > 100 ? `${line.slice(0, 97)}...` : line;
}

const valueOf = (cause: Cause | undefined): string =>
  cause?.value === undefined ? "no value" : showPlain(cause.value);

export function listOf(names: readonly string[]): string {
  if (names.length > 5) return `${names.slice(0, 4).join(", ")} and ${names.length - 4} more`;
  return names.length > 1 ? `${names.slice(0, -1).join(", ")} and ${names.at(-1)}` : names[0];
}

function unsatisfiable({ variables, fault, causes, constraint }: UnwordedConflict): string {
  const paths = variables.map(({ path }) => path);
  const prefix = `${constraint.project}::`;
  const names = paths.every((path) => path.startsWith(prefix)) ? paths.map((path) => path.slice(prefix.length)) : paths;
  const about = names.length > 0 ? ` on ${listOf(names)}` : "";
  const constraints =
    causes.filter(({ kind }) => kind === "constraint").length === 1 ? "the constraint" : "the constraints";
  return fault === "model"
    ? `the model has no valid product: ${constraints}${about} cannot be met`
    : `the current values leave no valid product: ${constraints}${about} cannot be met with them`;
}

/** A type's restriction fails only because the variable of that type has no value. */
export function lacksRestrictedValue({ constraint, needsValue }: UnwordedConflict): boolean {
  return constraint.name !== undefined && !!needsValue && needsValue[0] === constraint.path;
}

function unsetRestricted({ constraint: { name }, needsValue: paths = [] }: UnwordedConflict): string {
  return (
    `${listOf(paths)} still ${paths.length > 1 ? "need" : "needs"} a value, since the type '${name}' says isDefined(${name}). ` +
    `EASy-Producer let that pass until April 2025; if the value is optional, write ifDefined(${name})`
  );
}

function violated(conflict: UnwordedConflict): string {
  if (lacksRestrictedValue(conflict)) return unsetRestricted(conflict);
  const { constraint, failing, needsValue } = conflict;
  const name = constraint.name ? `'${constraint.name}' ` : "";
  const instance = constraint.path ? ` for ${constraint.path}` : "";
  const what = constraint.described ? constraint.text : `${oneLine(failing.text)} is false`;
  return `the constraint ${name}fails${instance}: ${what}${needsValue ? `; ${needsValue[0]} still needs a value` : ""}`;
}

export function standardMessage(conflict: UnwordedConflict): string {
  const { constraint, contradicts, error, variables, failing } = conflict;
  const { path, project } = constraint;
  if (constraint.message !== undefined && conflict.kind !== "unsatisfiable" && !error) return constraint.message;
  switch (conflict.kind) {
    case "constraint":
      return violated(conflict);
    case "default":
      if (error) return `the default of ${path} cannot be evaluated: ${error.message}`;
      if (contradicts)
        return `${project} gives ${path} the default ${valueOf(contradicts)}, but also assigns ${valueOf(constraint)}`;
      return `the default ${showPlain(variables[0]?.value)} of ${path} is not a valid ${constraint.name}: ${oneLine(failing.text)} is false`;
    case "reassignment":
      if (error) return `the assignment to ${path} never settles: ${error.message}`;
      return `${project} assigns both ${valueOf(contradicts)} and ${valueOf(constraint)} to ${path}`;
    case "frozen": {
      const actor = constraint.kind === "decision" ? "it was decided to be" : `${project} assigns`;
      return `${path} is frozen with ${valueOf(contradicts)} in ${contradicts?.project}, but ${actor} ${valueOf(constraint)}`;
    }
    case "unsatisfiable":
      return unsatisfiable(conflict);
  }
}
