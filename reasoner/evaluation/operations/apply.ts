/** Applies a built-in operation: the rules common to all of them, around one implementation each. */
import type { Expression } from "../../../model/expression.js";
import type { OperationId } from "../../../model/operations/signatures.js";
import type { Span } from "../../../model/source.js";
import { INTEGER, type Type } from "../../../model/types.js";
import { Collection, NULL_OPERAND, Undefined, type Item, type Value } from "../../state/values.js";
import type { Evaluation } from "../evaluation.js";
import { COLLECTION_OPERATIONS } from "./collections.js";
import { GENERAL_OPERATIONS } from "./general.js";
import { NUMBER_OPERATIONS } from "./numbers.js";
import { STRING_OPERATIONS } from "./strings.js";

/** The place where an operation is applied. */
export interface Site {
  readonly operation: OperationId;
  readonly type: Type;
  readonly span: Span;
  readonly args?: readonly Expression[];
}

/** The checker has seen to the argument types, so each implementation states those it expects. */
export type Implementation = (args: never, evaluation: Evaluation, site: Site) => Item;

const IMPLEMENTATIONS: Readonly<Record<OperationId, Implementation>> = {
  ...GENERAL_OPERATIONS,
  ...NUMBER_OPERATIONS,
  ...STRING_OPERATIONS,
  ...COLLECTION_OPERATIONS,
};

/** These look at undefined and `null` arguments themselves. */
const TOTAL: ReadonlySet<OperationId> = new Set([
  "equal",
  "unequal",
  "isDefined",
  "ifDefined",
  "isUndefined",
  "isInvalid",
  "singleton",
  "asObjects",
  "atPre",
  "anyText",
  "warning",
  "locale",
] as const);

/** These can look for `null` or add it, so their last argument may be `null`. */
const NULL_AS_ELEMENT: ReadonlySet<OperationId> = new Set([
  "includes",
  "excludes",
  "count",
  "including",
  "includingOnce",
  "excluding",
  "indexOf",
  "indexOfFrom1",
  "insertAt",
  "insertAtFrom1",
  "append",
  "appendOther",
  "prepend",
  "prependOther",
] as const);

function missingArgument(operation: OperationId, args: readonly Value[]): Undefined | undefined {
  let missing: Undefined | undefined;
  for (let i = 0; i < args.length; i++) {
    const value = args[i];
    if (value instanceof Undefined) missing = missing?.or(value) ?? value;
    else if (value === null && (i < args.length - 1 || !NULL_AS_ELEMENT.has(operation)))
      missing = missing?.or(NULL_OPERAND) ?? NULL_OPERAND;
  }
  return missing && !TOTAL.has(operation) ? missing : undefined;
}

export function applyOperation(site: Site, args: readonly Value[], evaluation: Evaluation): Item {
  const result =
    missingArgument(site.operation, args) ?? IMPLEMENTATIONS[site.operation](args as never, evaluation, site);
  if (typeof result === "number") {
    // Adding zero turns -0 into 0.
    if (site.type === INTEGER ? Number.isSafeInteger(result) : Number.isFinite(result)) return result + 0;
    return new Undefined(
      "overflow",
      `the result is too large for ${site.type === INTEGER ? "an Integer" : "a Real"}`,
      undefined,
      site.span,
    );
  }
  if (typeof result === "string") evaluation.checkSize(result.length);
  if (result instanceof Collection) {
    evaluation.checkSize(result.items.length);
    // Building containers costs steps too, or a loop could copy ever longer ones for free.
    evaluation.store.spend(result.items.length >> 4, site.span);
  }
  return result instanceof Undefined ? result.at(site.span) : result;
}
