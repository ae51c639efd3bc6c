/** Which variables a filter and a search let through. */
import type { Conflict, VariableInfo } from "../../index.js";
import { elementsOf, isCompound, isEditable, isMultiSelect, valueText } from "../format.js";
import type { Filter } from "../views.js";

export const isOpen = (variable: VariableInfo): boolean => variable.state === "undefined" && isEditable(variable);

export function filterFor(filter: Filter, conflicts: readonly Conflict[]): (variable: VariableInfo) => boolean {
  const involved = new Set(conflicts.flatMap(({ variables }) => variables.map(({ path }) => path)));
  const tests: Record<Filter, (variable: VariableInfo) => boolean> = {
    all: () => true,
    open: isOpen,
    decided: ({ state, origin }) => state === "decided" || origin?.kind === "decision",
    changeable: isEditable,
    conflict: ({ path }) => involved.has(path),
  };
  return tests[filter];
}

/** `search` is in lower case. A part's value counts for the part alone, not for what holds it. */
export function hasValue(variable: VariableInfo, search: string): boolean {
  const { value } = variable;
  const held = isMultiSelect(variable) ? elementsOf(value) : value === undefined || Array.isArray(value) ? [] : [value];
  return held.some(
    (one) =>
      valueText(one).toLowerCase().includes(search) ||
      (!isCompound(one) && typeof one !== "string" && JSON.stringify(one) === search),
  );
}
