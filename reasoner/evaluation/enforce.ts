/**
 * Compiles an expression that has to hold. There `==` gives a value to an undefined side: at the top, under `and`
 * and `forAll`, in the taken branch of `implies` or `if`, and in the operations called from such places.
 */
import type { Operation } from "../../model/declarations.js";
import { isPlace, partsOf, type Expression, type ExpressionOf } from "../../model/expression.js";
import { Cell } from "../state/cell.js";
import { equal } from "../state/equality.js";
import { Undefined } from "../state/values.js";
import { sourceOf } from "./assignments.js";
import { compileCall } from "./calls.js";
import {
  cached,
  compileControl,
  firstReason,
  itemCode,
  truthOf,
  valueCode,
  type Code,
  type Compiler,
} from "./compile.js";
import { compileIteration } from "./iteration.js";

function propagating({ left, right, span }: ExpressionOf<"equals">): Code {
  const sides = [itemCode(left), itemCode(right)];
  return (frame, evaluation) => {
    const items = sides.map((side) => side(frame, evaluation));
    for (const [target, other, expression] of [
      [items[0], items[1], right] as const,
      [items[1], items[0], left] as const,
    ]) {
      if (!(target instanceof Cell) || evaluation.tentative > 0) continue;
      const { trail } = evaluation;
      const value = evaluation.load(other);
      if (!(value instanceof Undefined))
        evaluation.propagate(target, value, sourceOf(span, expression, frame, evaluation));
      evaluation.trail = trail;
    }
    return equal(evaluation.load(items[0]), evaluation.load(items[1]), evaluation);
  };
}

/** What one part reads says nothing about the values that another part gives. */
function isolated(expression: Expression): Code {
  const code = enforcedCode(expression);
  return (frame, evaluation) => {
    const { trail } = evaluation;
    const value = code(frame, evaluation);
    evaluation.trail = trail;
    return value;
  };
}

function conjunction(operands: readonly Expression[]): Code {
  const parts = operands.map(isolated);
  return (frame, evaluation) => {
    let reason: Undefined | undefined;
    for (const part of parts) {
      const value = part(frame, evaluation);
      if (value === false) return false;
      if (value !== true) reason = firstReason(reason, value);
    }
    return reason ?? true;
  };
}

function enforcedCode(expression: Expression): Code {
  switch (expression.kind) {
    case "equals":
      return propagating(expression);
    case "logic":
      return expression.operator === "and" ? conjunction(expression.operands) : valueCode(expression);
    case "implies":
    case "if":
    case "let":
    case "block":
      return compileControl(expression, enforcedCode);
    case "iterate":
      return expression.iterator === "forAll"
        ? (compileIteration(expression, isolated) as Code)
        : valueCode(expression);
    case "call":
      return compileCall(expression, enforce);
    case "holds": {
      const target = valueCode(expression.target);
      return (frame, evaluation) => truthOf(target(frame, evaluation), enforce, evaluation);
    }
    default:
      return valueCode(expression);
  }
}

export const enforce: Compiler = cached(enforcedCode);

/** The parts of an expression that have to hold if it does, given that they are reached. */
function enforcedParts(expression: Expression): readonly Expression[] {
  switch (expression.kind) {
    case "logic":
      return expression.operator === "and" ? expression.operands : [];
    case "implies":
      return [expression.consequence];
    case "if":
      return [expression.then, expression.else];
    case "let":
      return [expression.body];
    case "block":
      return expression.statements.slice(-1);
    case "iterate":
      return expression.iterator === "forAll" ? [expression.body] : [];
    default:
      return [];
  }
}

/** Whether the test holds for any part that `parts` leads to, also in the bodies of called operations. */
function anywhere(
  start: Expression,
  parts: (expression: Expression) => readonly Expression[],
  test: (expression: Expression) => boolean,
): boolean {
  let called: Set<Operation> | undefined;
  const pending = [start];
  for (let expression = pending.pop(); expression; expression = pending.pop()) {
    if (test(expression)) return true;
    for (const part of parts(expression)) pending.push(part);
    if (expression.kind !== "call") continue;
    called ??= new Set();
    for (const operation of expression.operation.cases)
      if (called.size < called.add(operation).size) pending.push(operation.body);
  }
  return false;
}

function containsAssignment(expression: Expression): boolean {
  return anywhere(expression, partsOf, (part) => part.kind === "assign");
}

/** Whether it can assign anything but a local. */
export function assignsCells(expression: Expression): boolean {
  return anywhere(expression, partsOf, (part) => part.kind === "assign" && part.target.kind !== "local");
}

/** A quick look that settles the many constraints of a feature model. */
function isPropositional(expression: Expression): boolean {
  if (expression.kind === "implies")
    return isPropositional(expression.condition) && isPropositional(expression.consequence);
  if (expression.kind === "logic") return expression.operands.every(isPropositional);
  return expression.kind === "builtin" ? expression.args.every(isPropositional) : expression.kind === "variable";
}

/** Whether enforcing the expression can change a value. If not, it needs checking only once, at the end. */
export function canWrite(expression: Expression): boolean {
  if (isPropositional(expression)) return false;
  const propagates = (part: Expression): boolean =>
    part.kind === "holds" || (part.kind === "equals" && (isPlace(part.left) || isPlace(part.right)));
  return anywhere(expression, enforcedParts, propagates) || containsAssignment(expression);
}
