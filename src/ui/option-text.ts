/** Options in words, for the page and for the command line. */
import type { Option } from "../index.js";

export function optionText(option: Option): string {
  if (typeof option !== "object" || option === null) return JSON.stringify(option);
  if ("$ref" in option) return option.$ref;
  if ("$unknown" in option) return `perhaps ${optionText(option.$unknown)}`;
  if ("$except" in option) return option.$except.length > 0 ? "any other text" : "any text";
  const included = "$range" in option;
  if ("$type" in option) return option.$type;
  if ("$length" in option) return `${option.$length} element${option.$length === 1 ? "" : "s"}`;
  if ("$member" in option) return `${JSON.stringify(option.$member)}${option.required ? " (required)" : ""}`;
  const [low, high] = (included ? option.$range : option.$between).map((bound) =>
    Math.abs(bound ?? Infinity) < Number.MAX_SAFE_INTEGER ? bound : null,
  );
  if (low !== null && high !== null) return included ? `${low} to ${high}` : `between ${low} and ${high}`;
  if (low !== null) return included ? `${low} or more` : `above ${low}`;
  return high === null ? "any number" : included ? `${high} or less` : `below ${high}`;
}

/** Joins whole numbers that follow each other into ranges. */
export function withRuns(options: readonly Option[]): Option[] {
  const runs: Option[] = [];
  for (const option of options) {
    const last = runs.at(-1);
    const [low, high] =
      typeof last === "number" ? [last, last] : typeof last === "object" && last && "$range" in last ? last.$range : [];
    if (high !== undefined && option === high + 1) runs[runs.length - 1] = { $range: [low!, high + 1] };
    else runs.push(option);
  }
  return runs;
}
