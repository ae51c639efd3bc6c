/** `target = value`: finds the cell, and leaves it to the evaluation whether the value is stored. */
import type { Expression, ExpressionOf } from "../../model/expression.js";
import type { Span } from "../../model/source.js";
import { baseOf } from "../../model/types.js";
import { Cell } from "../state/cell.js";
import { equal } from "../state/equality.js";
import { Undefined, type Frame, type Item } from "../state/values.js";
import type { Source } from "../state/version.js";
import { itemCode, slotItem, type Code } from "./compile.js";
import type { Evaluation } from "./evaluation.js";
import { compileInto } from "./initializers.js";

export function sourceOf(span: Span, expression: Expression, frame: Frame, evaluation: Evaluation): Source {
  return { span, trail: evaluation.trail, formula: { expression, frame: frame.length > 0 ? [...frame] : frame } };
}

/** Like itemCode, but the slots of a compound that is `null` or undefined are cells too. */
export function compileTarget(expression: Expression): Code<Item> {
  if (expression.kind !== "slot") return itemCode(expression);
  const { name } = expression;
  const owner = compileTarget(expression.target);
  const direct = baseOf(expression.target.type).kind === "compound";
  return (frame, evaluation) => {
    const item = owner(frame, evaluation);
    const holder = evaluation.load(item);
    const empty = holder === null || holder instanceof Undefined;
    return direct && empty && item instanceof Cell ? item.slot(name) : slotItem(holder, name, evaluation);
  };
}

export function compileAssignment({ target, value, span }: ExpressionOf<"assign">): Code {
  const place = compileTarget(target);
  const assigned = compileInto(value);
  return (frame, evaluation) => {
    const cell = place(frame, evaluation);
    const result = assigned(frame, evaluation, cell instanceof Cell ? cell : undefined);
    if (!(cell instanceof Cell)) {
      if (target.kind !== "local") return equal(cell, result, evaluation);
      frame[target.local.index] = result;
      return result instanceof Undefined ? result : true;
    }
    if (evaluation.tentative > 0) return equal(evaluation.read(cell), result, evaluation) || cell.missing;
    return evaluation.assign(cell, result, sourceOf(span, value, frame, evaluation));
  };
}
