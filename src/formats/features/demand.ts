/**
 * The copies that constraints evidently ask for: with `Table cardinality [1..*] {seats 4}`, `sum(seats) >= 20` asks
 * for five tables. This only sizes the tree. Too few copies cost certainty and too many cost time; neither is wrong.
 */
import type { Span } from "../../../model/source.js";
import type { StatementSyntax, Syntax } from "../../../model/syntax.js";
import type { Demand } from "./expansion.js";
import type { Occurrence } from "./occurrence.js";

/** A comparison that some product should be able to meet: `more` reaches `less` or, if strict, exceeds it. */
interface Goal {
  readonly more: Syntax;
  readonly less: Syntax;
  readonly strict: boolean;
}

const ALWAYS = "";

function goalsOf(constraints: readonly StatementSyntax[]): Goal[] {
  const goals: Goal[] = [];
  const pending = constraints.map(({ expression }): [Syntax, boolean] => [expression, true]);
  for (const [syntax, holds] of pending) {
    if (syntax.kind === "call" && syntax.name.text === "not") pending.push([syntax.args[0], !holds]);
    if (syntax.kind !== "binary") continue;
    const { operator, left, right } = syntax;
    if (operator === "and" || operator === "or") pending.push([left, holds], [right, holds]);
    else if (operator === "implies") pending.push([left, !holds], [right, holds]);
    else if (operator === "iff") pending.push([left, true], [right, true]);
    else if (operator === (holds ? "==" : "!="))
      goals.push({ more: left, less: right, strict: false }, { more: right, less: left, strict: false });
    else if (/^[<>]/.test(operator)) {
      const [more, less] = operator.startsWith(">") === holds ? [left, right] : [right, left];
      goals.push({ more, less, strict: (operator.length === 1) === holds });
    }
  }
  return goals;
}

const numberIn = (syntax: Syntax): number | undefined =>
  syntax.kind === "literal" && typeof syntax.value === "number" ? syntax.value : undefined;

/** For the value of each typed feature, the largest constant that it is compared with. */
function typicalValues(goals: readonly Goal[]): Map<string, number> {
  const values = new Map<string, number>();
  for (const { more, less } of goals) {
    const [name, constant] = more.kind === "name" ? [more, numberIn(less)] : [less, numberIn(more)];
    if (name.kind === "name" && constant !== undefined)
      values.set(name.path[0], Math.max(constant, values.get(name.path[0]) ?? constant));
  }
  return values;
}

/** What each feature adds to `more - less` when it is selected. What is not linear is left out. */
function weightsOf({ more, less }: Goal, values: ReadonlyMap<string, number>): Map<string, number> {
  const weights = new Map<string, number>();
  const pending: [Syntax, factor: number, feature: string][] = [
    [more, 1, ALWAYS],
    [less, -1, ALWAYS],
  ];
  for (const [syntax, factor, feature] of pending) {
    const add = (to: string, weight: number): unknown => weights.set(to, (weights.get(to) ?? 0) + factor * weight);
    const part = (inner: Syntax, by = 1): unknown => pending.push([inner, factor * by, feature]);
    if (syntax.kind === "literal") add(feature, numberIn(syntax) ?? 0);
    else if (syntax.kind === "name") add(feature, values.get(syntax.path[0]) ?? 0);
    else if (syntax.kind === "if")
      pending.push([syntax.then, factor, syntax.condition.kind === "name" ? syntax.condition.path[0] : feature]);
    else if (syntax.kind === "call" && syntax.name.text !== "countTrue")
      part(syntax.args[0], syntax.name.text === "-" ? -1 : 1);
    else if (syntax.kind === "binary") {
      const { operator, left, right } = syntax;
      const [first, second] = [numberIn(left), numberIn(right)];
      if (operator === "+" || operator === "-")
        [left, right].forEach((side, i) => part(side, i && operator === "-" ? -1 : 1));
      else if (operator === "*" && first !== undefined) part(right, first);
      else if (second && (operator === "*" || operator === "/")) part(left, operator === "*" ? second : 1 / second);
    }
  }
  return weights;
}

/** Each feature that was cut off is to meet each goal by itself, even through the least of its parts. */
export function copiesAskedFor(
  occurrences: readonly Occurrence[],
  constraints: readonly StatementSyntax[],
  most: number,
): Demand {
  const demand = new Map<Span, number>();
  if (!occurrences.some(({ cutOff }) => cutOff)) return demand;
  const byName = new Map(occurrences.map((one) => [one.name, one]));
  const goals = goalsOf(constraints);
  const values = typicalValues(goals);
  for (const goal of goals) {
    const weights = weightsOf(goal, values);
    let lack = 0;
    for (const [feature, weight] of weights) if (feature === ALWAYS || weight < 0) lack -= weight;
    for (const [feature, weight] of weights) {
      const needed = goal.strict ? Math.floor(lack / weight) + 1 : Math.ceil(lack / weight);
      if (weight <= 0 || needed > most) continue;
      for (let region = byName.get(feature)?.region; region?.copy; region = region.outer) {
        const { cutOff, node } = region.copy;
        if (cutOff && needed > (demand.get(node.name.span) ?? cutOff)) demand.set(node.name.span, needed);
      }
    }
  }
  return demand;
}
