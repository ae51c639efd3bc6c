/**
 * A formula joins features of the own project by `not`, `and`, `or` and `implies`. A feature model has up to a million
 * of them, and they need no inference, so they take this short way. It gives what the full check would.
 */
import type { Project } from "../declarations.js";
import type { Expression } from "../expression.js";
import type { Syntax, SyntaxOf } from "../syntax.js";
import { BOOLEAN } from "../types.js";

/** Anything deeper takes the full check, which enforces the limit on nesting. */
const DEEPEST = 20;

export class FormulaChecker {
  /** Each feature by its name, and its negation by that expression. */
  private readonly features = new Map<string, Expression>();
  private readonly negations = new Map<Expression, Expression>();

  constructor(
    private readonly project: Project,
    private readonly nesting: number,
  ) {}

  /** Gives nothing if the syntax is no formula. With `shared`, no part needs its own span, so literals are made once. */
  check(syntax: Syntax, shared: boolean, depth = 1): Expression | undefined {
    const { span } = syntax;
    if (depth > DEEPEST || depth >= this.nesting) return undefined;
    if (syntax.kind === "name")
      return syntax.path.length === 1 ? this.feature(syntax.path[0], syntax, shared) : undefined;
    if (syntax.kind === "call") {
      const operand =
        syntax.name.text === "not" && syntax.args.length === 1 && this.check(syntax.args[0], shared, depth + 1);
      if (!operand) return undefined;
      const isShared = shared && operand.kind === "variable";
      const known = isShared && this.negations.get(operand);
      if (known) return known;
      const negation: Expression = { kind: "builtin", operation: "not", args: [operand], type: BOOLEAN, span };
      if (isShared) this.negations.set(operand, negation);
      return negation;
    }
    if (syntax.kind !== "binary") return undefined;
    const { operator } = syntax;
    if (operator === "implies") {
      const condition = this.check(syntax.left, shared, depth + 1);
      const consequence = condition && this.check(syntax.right, shared, depth + 1);
      return consequence && { kind: "implies", condition, consequence, type: BOOLEAN, span };
    }
    if (operator !== "and" && operator !== "or") return undefined;
    let count = 1;
    for (let part: Syntax = syntax; part.kind === "binary" && part.operator === operator; part = part.left) count++;
    const operands = new Array<Expression>(count);
    for (let rest: Syntax = syntax; count-- > 0; rest = (rest as SyntaxOf<"binary">).left) {
      const operand = this.check(count > 0 ? (rest as SyntaxOf<"binary">).right : rest, shared, depth + 1);
      if (!operand) return undefined;
      operands[count] = operand;
    }
    return { kind: "logic", operator, operands, type: BOOLEAN, span };
  }

  private feature(name: string, { span }: Syntax, shared: boolean): Expression | undefined {
    const known = shared && this.features.get(name);
    if (known) return known;
    const variable = this.project.declarations.get(name);
    if (variable?.kind !== "variable" || !variable.feature) return undefined;
    const expression: Expression = { kind: "variable", variable, type: BOOLEAN, span };
    if (shared) this.features.set(name, expression);
    return expression;
  }
}
