/** The variables that a host passes to `evaluate`. Their types are inferred from their values. */
import { ResolventError } from "../../model/diagnostics.js";
import { beyondLimit } from "../../model/limits.js";
import { tupleOf } from "../../model/operations/tuple-type.js";
import { ANY } from "../../model/types.js";
import type { Evaluation } from "../evaluation/evaluation.js";
import { fromPlain, isRecord } from "../state/plain-values.js";
import { dynamicType } from "../state/runtime-type.js";
import { Collection, CompoundValue, type Value } from "../state/values.js";

/** An array is a sequence, and an object without `$type` or `$ref` is a tuple. */
export function hostValue(plain: unknown, name: string, evaluation: Evaluation, depth = 0): Value {
  const { limits } = evaluation.store;
  if (depth > limits.nesting)
    throw new ResolventError("limit", beyondLimit("the nesting of the value", limits, "nesting"));
  if (Array.isArray(plain))
    return new Collection(
      "sequence",
      plain.map((part, i) => hostValue(part, `${name}[${i}]`, evaluation, depth + 1)),
    );
  if (!isRecord(plain) || "$type" in plain || "$ref" in plain) return fromPlain(plain, ANY, name, evaluation);
  const parts = Object.entries(plain).map(
    ([key, part]) => [key, hostValue(part, `${name}.${key}`, evaluation, depth + 1)] as const,
  );
  return new CompoundValue(tupleOf(parts.map(([key, value]) => [key, dynamicType(value, evaluation)])), new Map(parts));
}
