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
  /** The readers of large files give all uses of a literal the same syntax, and so they get the same expression. */
  private readonly literals = new Map<Syntax, Expression>();

  constructor(
    private readonly project: Project,
    private readonly nesting: number,
  ) {}

  /** Gives nothing if the syntax is no formula. `shared` says that other formulas may have the same parts. */
  check(syntax: Syntax, shared: boolean, depth = 1): Expression | undefined {
    if (depth > DEEPEST || depth >= this.nesting) return undefined;
    if (syntax.kind !== "binary") {
      const known = shared && this.literals.get(syntax);
      if (known) return known;
      const made = this.unary(syntax, shared, depth);
      if (made && shared) this.literals.set(syntax, made);
      return made;
    }
    const { operator, span } = syntax;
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

  private unary(syntax: Syntax, shared: boolean, depth: number): Expression | undefined {
    const { span } = syntax;
    if (syntax.kind === "name") {
      const variable = syntax.path.length === 1 ? this.project.declarations.get(syntax.path[0]) : undefined;
      if (variable?.kind !== "variable" || !variable.feature) return undefined;
      return { kind: "variable", variable, type: BOOLEAN, span };
    }
    const isNegation = syntax.kind === "call" && syntax.name.text === "not" && syntax.args.length === 1;
    const operand = isNegation ? this.check(syntax.args[0], shared, depth + 1) : undefined;
    return operand && { kind: "builtin", operation: "not", args: [operand], type: BOOLEAN, span };
  }
}
