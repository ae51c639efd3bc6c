/** Operations that make one number of a container of numbers. */
import { Undefined, type Collection, type Value } from "../../state/values.js";
import { firstReason } from "../compile.js";
import { mean, product, sum } from "../decimals.js";
import type { Evaluation } from "../evaluation.js";

export const EMPTY = new Undefined("no-result", "the container is empty");

const aggregate =
  (compute: (numbers: number[]) => Value) =>
  ([{ items }]: Collection[], evaluation: Evaluation): Value => {
    const values = items.map((item) => evaluation.follow(item));
    const other = values.find((value) => typeof value !== "number");
    return other === undefined ? compute(values as number[]) : firstReason(undefined, other);
  };

export const AGGREGATES = {
  sum: aggregate(sum),
  product: aggregate(product),
  integerAverage: aggregate((numbers) => Math.trunc(mean(numbers))),
  average: aggregate(mean),
  least: aggregate((numbers) => (numbers.length > 0 ? numbers.reduce((a, b) => Math.min(a, b)) : EMPTY)),
  greatest: aggregate((numbers) => (numbers.length > 0 ? numbers.reduce((a, b) => Math.max(a, b)) : EMPTY)),
};
