import type { NumberOperationId } from "../../../model/operations/signatures.js";
import { Undefined } from "../../state/values.js";
import { add, divide, multiply, remainder } from "../decimals.js";
import type { Implementation } from "./apply.js";

const BY_ZERO = new Undefined("division-by-zero", "division by zero");

/** A Real as a literal: a whole number keeps its `.0`. */
export function realText(value: number): string {
  return /[.e]/.test(String(value)) ? String(value) : `${value}.0`;
}

export const NUMBER_OPERATIONS: Record<NumberOperationId, Implementation> = {
  plus: ([a, b]: number[]) => add(a, b),
  minus: ([a, b]: number[]) => add(a, -b),
  times: ([a, b]: number[]) => multiply(a, b),
  divide: ([a, b]: number[]) => (b === 0 ? BY_ZERO : divide(a, b)),
  div: ([a, b]: number[]) => (b === 0 ? BY_ZERO : (a - (a % b)) / b),
  mod: ([a, b]: number[]) => (b === 0 ? BY_ZERO : remainder(a, b)),
  negate: ([a]: number[]) => -a,
  abs: ([a]: number[]) => Math.abs(a),
  floor: ([a]: number[]) => Math.floor(a),
  round: ([a]: number[]) => Math.round(a),
  integerText: ([a]: number[]) => String(a),
  realText: ([a]: number[]) => realText(a),
};
