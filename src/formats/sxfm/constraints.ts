/** A constraint of SXFM, such as `c1: ~warm or dimmer`. SPLOT writes clauses; FeatureIDE also reads whole formulas. */
import { modelError } from "../../../model/diagnostics.js";
import { beyondLimit, type Limits } from "../../../model/limits.js";
import type { Span } from "../../../model/source.js";
import { didYouMean } from "../../../model/suggestion.js";
import type { StatementSyntax } from "../../../model/syntax.js";
import { shown } from "../../reading/syntax-errors.js";
import { connected, constraintOf, negationOf, type Connective, type Formula } from "../features/formulas.js";

/** The loosest first. */
const LEVELS: readonly (readonly [RegExp, Connective])[] = [
  [/^biimp$/i, "iff"],
  [/^imp$/i, "implies"],
  [/^or$/i, "or"],
  [/^and$/i, "and"],
];

export function readConstraint(
  line: string,
  span: Span,
  byId: ReadonlyMap<string, Formula>,
  limits: Limits,
): StatementSyntax {
  const words = line.slice(line.indexOf(":") + 1).match(/[~()]|[^\s~()]+/g) ?? [];
  let at = 0;
  const expected = (what: string): Error =>
    modelError(
      "syntax",
      `expected ${what}, but found ${at < words.length ? shown(words[at]) : "the end of the line"}`,
      span,
    );

  const operand = (depth: number): Formula => {
    if (depth > limits.nesting) throw modelError("limit", beyondLimit("the nesting here", limits, "nesting"), span);
    if (at === words.length || words[at] === ")") throw expected("the id of a feature");
    const word = words[at++];
    if (word === "~") return negationOf(operand(depth + 1));
    if (word === "(") {
      const inner = operation(0, depth + 1);
      if (words[at] !== ")") throw expected("')'");
      at++;
      return inner;
    }
    // A feature without an id goes by its name, which may hold blanks.
    let id = word;
    while (/^[^~()]/.test(words[at] ?? "") && !LEVELS.some(([pattern]) => pattern.test(words[at])))
      id += ` ${words[at++]}`;
    const feature = byId.get(id);
    if (feature) return feature;
    throw modelError("unknown-name", `no feature has the id '${id}'${didYouMean(id, byId.keys())}`, span);
  };
  const operation = (level: number, depth: number): Formula => {
    if (level === LEVELS.length) return operand(depth);
    const [pattern, operator] = LEVELS[level];
    const operands = [operation(level + 1, depth)];
    while (pattern.test(words[at] ?? "")) {
      // Tools disagree on how a chain of implications is grouped.
      if (operands.length === 2 && operator === "implies") throw expected("parentheses around one implication");
      at++;
      operands.push(operation(level + 1, depth));
    }
    return connected(operator, operands, span);
  };

  const formula = operation(0, 0);
  if (at < words.length) throw expected("'or'");
  return constraintOf(formula, span);
}
