/** Short ways to write the syntax that a feature model stands for. */
import type { Span } from "../../../model/source.js";
import type { Syntax } from "../../../model/syntax.js";

export const nameAt = (name: string, span: Span): Syntax => ({ kind: "name", path: [name], span });
export const binary = (operator: string, left: Syntax, right: Syntax, span: Span): Syntax => ({
  kind: "binary",
  operator,
  left,
  right,
  span,
});
export const call = (name: string, args: readonly Syntax[], span: Span): Syntax => ({
  kind: "call",
  name: { text: name, span },
  args,
  span,
});

export function literal(value: boolean | number | string, span: Span): Syntax {
  return { kind: "literal", value, real: typeof value === "number" && !Number.isSafeInteger(value), span };
}

/** Joins the operands in a balanced tree, so that its depth is no concern. */
export function joinAll(operator: string, operands: readonly Syntax[], span: Span): Syntax {
  if (operands.length === 1) return operands[0];
  const middle = operands.length >> 1;
  return binary(
    operator,
    joinAll(operator, operands.slice(0, middle), span),
    joinAll(operator, operands.slice(middle), span),
    span,
  );
}

/** What stands for the value of a deselected feature. */
export function nothingOf(type: string, span: Span): Syntax {
  const value = type === "String" ? "" : type === "Boolean" ? false : 0;
  return { kind: "literal", value, real: type === "Real", span };
}

/** The name of the variable that holds the value of a typed feature. */
export const valueName = (feature: string): string => `${feature}.value`;
