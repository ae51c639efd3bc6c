/**
 * The truth of a formula: features joined by `not`, `and`, `or` and `implies`. It is read off the tree, since closures
 * for the formulas of a large feature model would take several times the memory of the model itself.
 */
import type { Expression } from "../../model/expression.js";
import { NULL_OPERAND, type Undefined, type Value } from "../state/values.js";
import { firstReason } from "./compile.js";
import type { Evaluation } from "./evaluation.js";

/** Reads the same cells, and gives the same result, as the compiled expression. */
export function formulaValue(expression: Expression, evaluation: Evaluation): Value {
  switch (expression.kind) {
    case "variable":
      return evaluation.read(evaluation.store.roots.get(expression.variable)!);
    case "builtin": {
      const operand = formulaValue(expression.args[0], evaluation);
      return typeof operand === "boolean" ? !operand : firstReason(undefined, operand).at(expression.span);
    }
    case "logic": {
      const decisive = expression.operator === "or";
      let reason: Undefined | undefined;
      for (const operand of expression.operands) {
        const value = formulaValue(operand, evaluation);
        if (value === decisive) return decisive;
        if (value !== !decisive) reason = firstReason(reason, value);
      }
      return reason ?? !decisive;
    }
    case "implies": {
      const premise = formulaValue(expression.condition, evaluation);
      if (premise === false) return true;
      const consequence = formulaValue(expression.consequence, evaluation);
      return premise === true ? (consequence ?? NULL_OPERAND) : consequence === true || firstReason(undefined, premise);
    }
    default:
      throw new Error(`a formula has no part of the kind '${expression.kind}'`);
  }
}
