/** Compiles each expression once into a closure. Logic is Kleene's: undefined is neither true nor false. */
import type { Expression, ExpressionOf } from "../../model/expression.js";
import { Cell } from "../state/cell.js";
import { equal } from "../state/equality.js";
import {
  Instance,
  isCompound,
  NULL_OPERAND,
  Quote,
  Reference,
  TypeValue,
  Undefined,
  type Frame,
  type Item,
  type Value,
} from "../state/values.js";
import { compileAssignment, compileTarget } from "./assignments.js";
import { compileCall, compileHostCall } from "./calls.js";
import type { Evaluation } from "./evaluation.js";
import { compileInitializer } from "./initializers.js";
import { compileIteration } from "./iteration.js";
import { applyOperation } from "./operations/apply.js";
import { compileTable } from "./tables.js";

export type Code<Result = Value> = (frame: Frame, evaluation: Evaluation) => Result;
export type Compiler = (expression: Expression) => Code;

export function cached<Result>(build: (expression: Expression) => Result): (expression: Expression) => Result {
  const cache = new WeakMap<Expression, Result>();
  return (expression) => {
    let result = cache.get(expression);
    if (result === undefined) cache.set(expression, (result = build(expression)));
    return result;
  };
}

/** Adds the reason why an undefined or `null` value gives no result to the one found so far. */
export function firstReason(earlier: Undefined | undefined, value: Value): Undefined {
  const reason = value instanceof Undefined ? value : NULL_OPERAND;
  return earlier ? earlier.or(reason) : reason;
}

/** Among alternatives, one that is still open may yet make up for one that has no result. */
export function alternativeReason(earlier: Undefined | undefined, value: Value): Undefined {
  const reason = firstReason(earlier, value);
  if (reason.isError || !reason.isInvalid) return reason;
  return earlier && !earlier.isInvalid ? earlier : value instanceof Undefined && !value.isInvalid ? value : reason;
}

/** Runs code that only matters if an undefined condition turns out a certain way, so it must not assign. */
function tentatively(code: Code, frame: Frame, evaluation: Evaluation): Value {
  evaluation.tentative++;
  const value = code(frame, evaluation);
  evaluation.tentative--;
  return value;
}

function logic({ operator, operands }: ExpressionOf<"logic">): Code {
  const decisive = operator === "or";
  const parts = operands.map(valueCode);
  return (frame, evaluation) => {
    let reason: Undefined | undefined;
    for (const part of parts) {
      const value = reason && decisive ? tentatively(part, frame, evaluation) : part(frame, evaluation);
      if (value === decisive) return decisive;
      if (value !== !decisive) reason = (decisive ? alternativeReason : firstReason)(reason, value);
    }
    return reason ?? !decisive;
  };
}

/** `implies`, `if`, `let` and blocks. `taken` compiles the parts that give the result. */
export function compileControl(expression: ExpressionOf<"implies" | "if" | "let" | "block">, taken: Compiler): Code {
  switch (expression.kind) {
    case "implies": {
      const [condition, consequence] = [valueCode(expression.condition), taken(expression.consequence)];
      return (frame, evaluation) => {
        const premise = condition(frame, evaluation);
        if (premise === false) return true;
        if (premise !== true) {
          const result = tentatively(consequence, frame, evaluation);
          const reason = firstReason(undefined, premise);
          return (
            result === true ||
            (result instanceof Undefined && !result.isError ? alternativeReason(reason, result) : reason)
          );
        }
        return consequence(frame, evaluation) ?? NULL_OPERAND;
      };
    }
    case "if": {
      const [condition, then, otherwise] = [
        valueCode(expression.condition),
        taken(expression.then),
        taken(expression.else),
      ];
      return (frame, evaluation) => {
        const choice = condition(frame, evaluation);
        return typeof choice === "boolean"
          ? (choice ? then : otherwise)(frame, evaluation)
          : firstReason(undefined, choice);
      };
    }
    case "let": {
      const [value, body, { index }] = [valueCode(expression.value), taken(expression.body), expression.local];
      return (frame, evaluation) => {
        frame[index] = value(frame, evaluation);
        return body(frame, evaluation);
      };
    }
    case "block": {
      const last = expression.statements.length - 1;
      const statements = expression.statements.map((statement, i) => (i === last ? taken : valueCode)(statement));
      return (frame, evaluation) => {
        let value: Value = true;
        for (const statement of statements) if ((value = statement(frame, evaluation)) instanceof Undefined) break;
        return value;
      };
    }
  }
}

/** The truth of a Constraint value; one that is `null` is switched off. */
export function truthOf(value: Value, compiler: Compiler, evaluation: Evaluation): Value {
  if (!(value instanceof Quote)) return value ?? NULL_OPERAND;
  const { expression, frame } = value;
  return evaluation.nested(expression.span, () => compiler(expression)([...frame], evaluation));
}

export function slotItem(holder: Value, name: string, evaluation: Evaluation): Item {
  const owner = holder instanceof Reference ? evaluation.follow(holder) : holder;
  if (isCompound(owner)) return evaluation.slotOf(owner, name);
  if (owner instanceof Undefined || owner === null) return owner;
  return new Undefined("wrong-type", `this value has no slot '${name}'`);
}

function annotationItem({ target, annotation }: ExpressionOf<"annotation">): Code<Item> {
  const owner = itemCode(target);
  return (frame, evaluation) => {
    const item = owner(frame, evaluation);
    const cell = item instanceof Reference ? item.target : item instanceof Instance ? item.cell : item;
    if (cell instanceof Cell) return cell.annotation(annotation.name);
    if (cell instanceof Undefined) return cell;
    return annotation.default ? compile(annotation.default.expression)([], evaluation) : NULL_OPERAND;
  };
}

export function referenceTo(item: Item): Value {
  if (item instanceof Cell) return item.reference;
  if (item instanceof Instance) return item.cell.reference;
  // A value that lives nowhere stands in for a reference to itself.
  return item;
}

/** Like valueCode, but an expression that denotes a cell gives the cell, unread. */
export function itemCode(expression: Expression): Code<Item> {
  switch (expression.kind) {
    case "variable": {
      const { variable } = expression;
      return (_, evaluation) => evaluation.store.roots.get(variable)!;
    }
    case "local": {
      const { index } = expression.local;
      return (frame) => frame[index];
    }
    case "slot": {
      const [target, { name, span }] = [valueCode(expression.target), expression];
      const nullHasNoSlots = expression.target.type.kind === "reference";
      return (frame, evaluation) => {
        const holder = target(frame, evaluation);
        if (holder !== null || !nullHasNoSlots) return slotItem(holder, name, evaluation);
        return new Undefined("no-result", `'${name}' is read from null`, undefined, span);
      };
    }
    case "annotation":
      return annotationItem(expression);
    case "dereference": {
      const target = valueCode(expression.target);
      return (frame, evaluation) => {
        const value = target(frame, evaluation);
        return value instanceof Reference ? value.target : value;
      };
    }
    case "builtin": {
      const args = expression.args.map(valueCode);
      const readsEarlier = expression.operation === "atPre";
      return (frame, present) => {
        const evaluation = (readsEarlier && present.earlier) || present;
        const values = args.map((argument) => argument(frame, evaluation));
        return applyOperation(expression, values, evaluation);
      };
    }
    case "iterate":
      return compileIteration(expression, valueCode);
    default:
      return valueCode(expression);
  }
}

export function valueCode(expression: Expression): Code {
  switch (expression.kind) {
    case "constant":
    case "type": {
      const value = expression.kind === "type" ? new TypeValue(expression.of) : expression.value;
      return () => value;
    }
    case "variable": {
      const { variable } = expression;
      return (_, evaluation) => evaluation.read(evaluation.store.roots.get(variable)!);
    }
    case "local":
    case "slot":
    case "annotation":
    case "dereference":
    case "builtin":
    case "iterate": {
      const item = itemCode(expression);
      return (frame, evaluation) => evaluation.load(item(frame, evaluation));
    }
    case "refBy": {
      const target = compileTarget(expression.target);
      return (frame, evaluation) => referenceTo(target(frame, evaluation));
    }
    case "quote":
      return (frame) => new Quote(expression.body, [...frame]);
    case "holds": {
      const target = valueCode(expression.target);
      return (frame, evaluation) => truthOf(target(frame, evaluation), compile, evaluation);
    }
    case "chain": {
      const first = valueCode(expression.first);
      const steps = expression.steps.map((step) => ({ step, operand: valueCode(step.operand) }));
      return (frame, evaluation) => {
        let value = first(frame, evaluation);
        for (const { step, operand } of steps) {
          value = evaluation.load(applyOperation(step, [value, operand(frame, evaluation)], evaluation));
        }
        return value;
      };
    }
    case "logic":
      return logic(expression);
    case "implies":
    case "if":
    case "let":
    case "block":
      return compileControl(expression, valueCode);
    case "equals": {
      const [left, right] = [valueCode(expression.left), valueCode(expression.right)];
      return (frame, evaluation) => equal(left(frame, evaluation), right(frame, evaluation), evaluation);
    }
    case "assign":
      return compileAssignment(expression);
    case "call":
      return compileCall(expression, compile);
    case "host":
      return compileHostCall(expression);
    case "compound":
    case "container":
      return compileInitializer(expression);
    case "table":
      return compileTable(expression, valueCode);
  }
}

/** The code of a whole statement or body. The parts of an expression are compiled with it and not cached. */
export const compile: Compiler = cached(valueCode);
