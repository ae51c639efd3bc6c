/** The ranges that constraints demand of Integers. They keep domains small, and are never relied on alone. */
import type { Expression } from "../../../model/expression.js";
import type { OperationId } from "../../../model/operations/signatures.js";
import { baseOf, INTEGER, restrictionsOf, type Type } from "../../../model/types.js";
import { TRUE } from "../../search/circuit.js";
import { Place } from "../terms/places.js";
import { rangeOf } from "../terms/sums.js";
import type { Term } from "../terms/terms.js";
import type { Encoder } from "./encoder.js";

export interface Range {
  readonly low: number;
  readonly high: number;
}

export const ANY_INTEGER: Range = { low: -Number.MAX_SAFE_INTEGER, high: Number.MAX_SAFE_INTEGER };

export const within = (a: Range, b: Range): Range => ({ low: Math.max(a.low, b.low), high: Math.min(a.high, b.high) });

/** The range of `x` in `x OPERATION other`, or with `swapped` in `other OPERATION x`. */
function rangeFor(operation: OperationId, [low, high]: readonly [number, number], swapped: boolean): Range {
  const strict = operation === "less" || operation === "greater";
  const below = { low: ANY_INTEGER.low, high: strict ? Math.ceil(high) - 1 : Math.floor(high) };
  const above = { low: strict ? Math.floor(low) + 1 : Math.ceil(low), high: ANY_INTEGER.high };
  if (operation === "equal") return within(below, above);
  if (operation === "less" || operation === "atMost") return swapped ? above : below;
  return operation === "greater" || operation === "atLeast" ? (swapped ? below : above) : ANY_INTEGER;
}

function constantIn(expression: Expression): number | undefined {
  if (expression.kind === "constant") return typeof expression.value === "number" ? expression.value : undefined;
  const negated =
    expression.kind === "builtin" && expression.operation === "negate" ? constantIn(expression.args[0]) : undefined;
  return negated === undefined ? undefined : -negated;
}

function demandedOfLocal(expression: Expression): Range {
  if (expression.kind === "logic" && expression.operator === "and")
    return expression.operands.map(demandedOfLocal).reduce(within);
  if (expression.kind !== "builtin" || expression.args.length !== 2) return ANY_INTEGER;
  const side = expression.args.findIndex(({ kind }) => kind === "local");
  const constant = side < 0 ? undefined : constantIn(expression.args[1 - side]);
  return constant === undefined ? ANY_INTEGER : rangeFor(expression.operation, [constant, constant], side === 1);
}

/** What the restrictions of a type say outright, which spares most models a second pass. */
export function boundsOfType(type: Type): Range {
  return restrictionsOf(type).reduce(
    (range, { expression }) => within(range, demandedOfLocal(expression)),
    ANY_INTEGER,
  );
}

/** Notes what a comparison that has to hold says of a side that is an Integer place. */
export function noteBounds(
  operation: OperationId,
  items: readonly Term[],
  values: readonly Term[],
  encoder: Encoder,
): void {
  items.forEach((item, side) => {
    const [first, ...others] = item instanceof Place ? [{ when: TRUE, value: item }] : encoder.placesIn(item);
    if (first?.when !== TRUE || others.length > 0 || baseOf(first.value.type) !== INTEGER) return;
    const range = rangeOf(values[1 - side], encoder.circuit);
    if (range) (encoder.job.bounds ??= []).push({ place: first.value, ...rangeFor(operation, range, side === 1) });
  });
}
