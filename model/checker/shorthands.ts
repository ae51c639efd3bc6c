/** Typed expressions that the checker writes itself, where one construct is short for others. */
import type { Expression } from "../expression.js";
import type { OperationId } from "../operations/signatures.js";
import type { Span } from "../source.js";
import { BOOLEAN, NULL, STRING, type Type } from "../types.js";
import { readLocal, type Scope } from "./scope.js";

export function builtin(operation: OperationId, args: readonly Expression[], type: Type, span: Span): Expression {
  return { kind: "builtin", operation, args, type, span };
}

export const nullAt = (span: Span): Expression => ({ kind: "constant", value: null, type: NULL, span });

export function noResult(reason: string, span: Span): Expression {
  return builtin("noResult", [{ kind: "constant", value: reason, type: STRING, span }], NULL, span);
}

/** `let name = value in ...`. The value may use the new local's place in the frame, so it has to come first. */
export function letIn(
  name: string,
  value: Expression,
  scope: Scope,
  within: (read: Expression, scope: Scope) => Expression,
): Expression {
  const inner = scope.bind(name, value.type);
  const { local } = inner.innermost;
  const body = within(readLocal(local, value.span), inner);
  return { kind: "let", local, value, body, type: body.type, span: body.span };
}

/** `if tested = null then instead else otherwise endif` */
export function unlessNull(tested: Expression, instead: Expression, otherwise: Expression): Expression {
  const { type, span } = otherwise;
  const condition = builtin("equal", [tested, nullAt(span)], BOOLEAN, span);
  return { kind: "if", condition, then: instead, else: otherwise, type, span };
}
