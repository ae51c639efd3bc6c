/** The totals of a model: its computed numbers, and the sum of each numeric attribute over the selected features. */
import type { Configuration, VariableInfo } from "../../index.js";
import type { Total } from "../views.js";

/** Totals with such names come first, and a number with one counts even if only constraints give it its value. */
const LIKELY_NAMES = [/total/i, /price|cost/i];

const rankOf = (name: string): number => [...LIKELY_NAMES, /(?:)/].findIndex((pattern) => pattern.test(name));

const quoted = ({ project, name }: VariableInfo): string => `\`${project}\`::\`${name}\``;

/** Halving keeps the nesting shallow. */
function sumOf(terms: readonly string[]): string {
  const half = terms.length >> 1;
  return half === 0 ? terms[0] : `(${sumOf(terms.slice(0, half))} + ${sumOf(terms.slice(half))})`;
}

export function totalsOf(configuration: Configuration): Total[] {
  const totals: Total[] = [];
  const terms = new Map<string, string[]>();
  for (const variable of configuration.variables()) {
    const { name, type, computed, changeable, feature } = variable;
    const likely = changeable && rankOf(name) < LIKELY_NAMES.length;
    if ((type.kind === "integer" || type.kind === "real") && (computed || likely))
      totals.push({ label: name, expression: quoted(variable) });
    for (const [attribute, amount] of Object.entries(feature?.attributes ?? {})) {
      if (typeof amount !== "number") continue;
      if (!terms.has(attribute)) terms.set(attribute, []);
      terms.get(attribute)!.push(`(if ${quoted(variable)} then ${amount} else 0 endif)`);
    }
  }
  for (const [label, summands] of terms) totals.push({ label, expression: sumOf(summands) });
  return totals.sort((a, b) => rankOf(a.label) - rankOf(b.label));
}
