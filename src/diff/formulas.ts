/** Typed expressions that nobody wrote. */
import type { Operation, Project, Variable } from "../../model/declarations.js";
import type { Expression, ExpressionOf, Local } from "../../model/expression.js";
import type { OperationId } from "../../model/operations/signatures.js";
import { startOf } from "../../model/source.js";
import { BOOLEAN, elementOf, type CompoundType, type Type } from "../../model/types.js";

export const NO_FILE = "<diff>";
const span = startOf({ name: NO_FILE, text: "" });

export const constant = (value: ExpressionOf<"constant">["value"], type: Type): Expression => ({
  kind: "constant",
  value,
  type,
  span,
});
export const read = (variable: Variable): Expression => ({ kind: "variable", variable, type: variable.type, span });
export const readLocal = (local: Local): Expression => ({ kind: "local", local, type: local.type, span });
export const slotOf = (target: Expression, { name, type }: Variable): Expression => ({
  kind: "slot",
  target,
  name,
  type,
  span,
});
export const refBy = (target: Expression, type: Type): Expression => ({ kind: "refBy", target, type, span });

export function builtin(operation: OperationId, args: readonly Expression[], type: Type = BOOLEAN): Expression {
  return { kind: "builtin", operation, args, type, span };
}

export const not = (operand: Expression): Expression => builtin("not", [operand]);
export const equal = (left: Expression, right: Expression): Expression => builtin("equal", [left, right]);

export function implies(condition: Expression, consequence: Expression): Expression {
  return { kind: "implies", condition, consequence, type: BOOLEAN, span };
}

export function joined(operator: "and" | "or", operands: readonly Expression[]): Expression {
  if (operands.length < 2) return operands[0] ?? constant(operator === "and", BOOLEAN);
  return { kind: "logic", operator, operands, type: BOOLEAN, span };
}

const typeValue = (of: Type): Expression => ({ kind: "type", of, type: { kind: "type", of }, span });
export const isTypeOf = (value: Expression, type: CompoundType): Expression =>
  builtin("isTypeOf", [value, typeValue(type)]);
export const asType = (value: Expression, type: CompoundType): Expression =>
  builtin("asType", [value, typeValue(type)], type);

/** `index` is the number of locals that are bound around it. */
export function quantified(
  iterator: "forAll" | "exists",
  source: Expression,
  index: number,
  body: (element: Expression) => Expression,
): Expression {
  const local = { name: "each", type: elementOf(source.type), index };
  return {
    kind: "iterate",
    iterator,
    source,
    locals: [local],
    depth: 1,
    body: body(readLocal(local)),
    type: BOOLEAN,
    span,
  };
}

/** An operation gives an expression a frame of its own, in which its locals keep their numbers. */
export function operationOf(project: Project, parameters: readonly Local[], result: Type): Operation {
  const body = constant(null, result);
  const operation: Operation = {
    name: "<diff>",
    span,
    project,
    parameters,
    result,
    static: true,
    body,
    cases: [],
    preconditions: [],
    postconditions: [],
  };
  operation.cases = [operation];
  return operation;
}

export function call(operation: Operation, args: readonly Expression[]): Expression {
  return { kind: "call", operation, args, type: operation.result, span };
}

/** The body, in which local 0 is the argument, if there is one. */
export function applied(project: Project, body: Expression, ...args: Expression[]): Expression {
  const parameters = args.map(({ type }, index) => ({ name: "self", type, index }));
  return call(Object.assign(operationOf(project, parameters, body.type), { body }), args);
}
