/** Warnings about IVML that is valid, but seldom does what its author means. */
import { partsOf, type Expression, type ExpressionOf, type Local } from "../expression.js";
import { kindOf } from "../operations/parameters.js";
import type { OperationId } from "../operations/signatures.js";
import type { Scope } from "./scope.js";

const COUNTS_REPEATS: ReadonlySet<OperationId> = new Set(["sum", "product", "average", "integerAverage"] as const);

/** Converting the result of a `collect` brings back nothing that it dropped. */
function unconverted(expression: Expression): Expression {
  const converts = expression.kind === "builtin" && /^(asSequence|flatten)$/.test(expression.operation);
  return converts ? unconverted(expression.args[0]) : expression;
}

/** `parts->collect(p | p.price)->sum()` over a set counts two equal prices once. */
export function warnOfLostValues(call: Expression, scope: Scope): void {
  if (call.kind !== "builtin" || !COUNTS_REPEATS.has(call.operation)) return;
  const loop = unconverted(call.args[0]);
  if (loop.kind !== "iterate" || (loop.iterator !== "collect" && loop.iterator !== "collectNested")) return;
  if (kindOf(loop.type) !== "set" || (loop.body.kind === "local" && loop.locals.includes(loop.body.local))) return;
  const message = `'${loop.iterator}' over a set gives a set, so equal values count only once here; write asSequence() before it`;
  scope.context.diagnostics.warning("collect-over-set", message, loop.span);
}

function isPartOf(place: Expression, local: Local): boolean {
  if (place.kind === "local") return place.local === local;
  const [whole] = partsOf(place);
  return !!whole && isPartOf(whole, local);
}

function assigns(expression: Expression, local: Local): boolean {
  if (expression.kind === "assign" && isPartOf(expression.target, local)) return true;
  return partsOf(expression).some((part) => assigns(part, local));
}

/** OCL's `iterate` takes the body's value as the next accumulator, but IVML's ignores it. */
export function warnOfIdleAccumulator({ accumulator, body }: ExpressionOf<"iterate">, scope: Scope): void {
  const { local } = accumulator!;
  if (assigns(body, local)) return;
  const message = `this never assigns '${local.name}', so the result is its initial value; write ${local.name} = ...`;
  scope.context.diagnostics.warning("unassigned-accumulator", message, body.span);
}
