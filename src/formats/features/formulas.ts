/**
 * The propositional constraints of formats that people do not read. Each is shown by a text made for it, and nothing
 * points at its parts. So all uses of a feature or its negation share their syntax, which spares most of the memory.
 */
import type { Span } from "../../../model/source.js";
import type { StatementSyntax, Syntax } from "../../../model/syntax.js";
import { binary, call, nameAt } from "./syntax-shorthands.js";

/** A constraint or a part of one, and its text as UVL would have it. */
export interface Formula {
  readonly syntax: Syntax;
  readonly text: string;
  negation?: Formula;
}

export const featureFormula = (name: string, span: Span): Formula => ({
  syntax: nameAt(name, span),
  text: name,
  negation: undefined,
});

/** The text as an operand of a connective. */
export const operandText = ({ syntax, text }: Formula): string => (syntax.kind === "binary" ? `(${text})` : text);

export function negationOf(formula: Formula): Formula {
  const { syntax } = formula;
  return (formula.negation ??= { syntax: call("not", [syntax], syntax.span), text: `!${operandText(formula)}` });
}

const SIGNS = { and: " & ", or: " | ", implies: " => ", iff: " <=> " };
export type Connective = keyof typeof SIGNS;

/** Joins the operands from the left, which the checker makes one flat `and` or `or` of. */
export function connected(operator: Connective, operands: readonly Formula[], span: Span): Formula {
  if (operands.length === 1) return operands[0];
  let { syntax } = operands[0];
  for (let i = 1; i < operands.length; i++) syntax = binary(operator, syntax, operands[i].syntax, span);
  return { syntax, text: operands.map(operandText).join(SIGNS[operator]) };
}

export function constraintOf({ syntax, text }: Formula, span: Span): StatementSyntax {
  return { kind: "statement", expression: syntax.span === span ? syntax : { ...syntax, span }, description: text };
}
