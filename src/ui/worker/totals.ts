/** The totals of a model: its computed numbers, and the sum of each numeric attribute over the selected features. */
import type { Configuration, VariableInfo } from "../../index.js";
import type { Total } from "../views.js";

/** Totals with such names come first, and a number with one counts even if only constraints give it its value. */
const LIKELY_NAMES = [/total/i, /price|cost/i];

const rankOf = (name: string): number => [...LIKELY_NAMES, /(?:)/].findIndex((pattern) => pattern.test(name));

const isLikely = (name: string): boolean => rankOf(name) < LIKELY_NAMES.length;

const quoted = ({ project, name }: VariableInfo): string => `\`${project}\`::\`${name}\``;

export function totalsOf(configuration: Configuration): Total[] {
  const totals: Total[] = [];
  const attributes = new Set<string>();
  for (const variable of configuration.variables()) {
    const { name, type, computed, changeable, feature } = variable;
    const likely = isLikely(name);
    if ((type.kind === "integer" || type.kind === "real") && changeable && (computed || likely))
      totals.push({ label: name, expression: quoted(variable), likely });
    for (const [attribute, amount] of Object.entries(feature?.attributes ?? {}))
      if (typeof amount === "number") attributes.add(attribute);
  }
  for (const label of attributes) totals.push({ label, expression: `sum(\`${label}\`)`, likely: isLikely(label) });
  return totals.sort((a, b) => rankOf(a.label) - rankOf(b.label));
}
