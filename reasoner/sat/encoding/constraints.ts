/** Encodes whole constraints, and the facts that tie a leaf to its current value or to its formula. */
import type { Expression } from "../../../model/expression.js";
import type { OperationId } from "../../../model/operations/signatures.js";
import type { Span } from "../../../model/source.js";
import { compile } from "../../evaluation/compile.js";
import { frameOf } from "../../resolution/rule-execution.js";
import { Bits } from "../../search/bits.js";
import { TRUE } from "../../search/circuit.js";
import { Cell } from "../../state/cell.js";
import type { Rule } from "../../state/rule.js";
import { Undefined } from "../../state/values.js";
import type { Origin } from "../../state/version.js";
import { allOf } from "./containers.js";
import { encodeValue, type TermFrame } from "./encode.js";
import type { Encoded, Encoding } from "./encoding.js";
import type { Leaf } from "./leaf.js";
import { applyToTerms, equalTerms } from "./operations.js";
import { Choice, Count, Truth, UNKNOWN, type Term } from "./terms.js";

/** How far from the other side's range each comparison keeps its left side: [below, above]. */
const MARGINS: Partial<Record<OperationId, readonly [number, number]>> = {
  less: [Infinity, -1],
  atMost: [Infinity, 0],
  greater: [-1, Infinity],
  atLeast: [0, Infinity],
  equal: [0, 0],
};

function rangeOf(term: Term): [number, number] | undefined {
  if (typeof term === "number") return [Math.floor(term), Math.ceil(term)];
  if (term instanceof Bits) return [Number(term.low), Number(term.high)];
  if (term instanceof Count) return [0, term.literals.length];
  const ranges = term instanceof Choice ? term.cases.map(({ value }) => rangeOf(value)) : [undefined];
  return ranges.reduce((a, b) => a && b && [Math.min(a[0], b[0]), Math.max(a[1], b[1])]);
}

function noteBounds(
  term: Term,
  other: Term,
  [below, above]: readonly number[],
  { leaves, rule }: Encoding,
  byFormula = false,
): void {
  const leaf = leaves.ownerOf(term);
  const range = rule && leaf?.type.kind === "integer" && rangeOf(other);
  if (range) leaves.bounded(leaf, range[0] - below, range[1] + above, rule, byFormula);
}

/** The comparisons that a constraint demands outright also bound its Integers, which keeps their bit vectors short. */
function demanded(expression: Expression, frame: TermFrame, encoding: Encoding): Truth {
  if (expression.kind === "logic" && expression.operator === "and") {
    return allOf(
      expression.operands.map((operand) => demanded(operand, frame, encoding)),
      encoding.circuit,
    );
  }
  const site =
    expression.kind === "equals"
      ? { ...expression, operation: "equal" as const, args: [expression.left, expression.right] }
      : expression;
  const margins = "operation" in site && typeof site.operation === "string" && MARGINS[site.operation];
  if (!margins || !("args" in site)) return encoding.truth(encodeValue(expression, frame, encoding));
  const args = site.args.map((argument) => encodeValue(argument!, frame, encoding));
  noteBounds(args[0], args[1], margins, encoding);
  noteBounds(args[1], args[0], margins.toReversed(), encoding);
  return encoding.truth(
    applyToTerms({ operation: site.operation as OperationId, type: site.type, span: site.span }, args, encoding),
  );
}

function completed(span: Span, encoding: Encoding, work: () => Truth): Truth {
  const truth = encoding.leaves.evaluation.guarded(span, work);
  encoding.guard = TRUE;
  return truth instanceof Undefined ? encoding.truth(UNKNOWN) : truth;
}

export function encodeRule(rule: Rule, encoding: Encoding): Encoded {
  const { expression, span } = rule.task.statement!;
  const frame = rule.subject ? frameOf(rule, encoding.probe) : [];
  return encoding.finish(
    frame ? completed(span, encoding, () => demanded(expression, frame, encoding)) : new Truth(TRUE),
  );
}

/** Says that the expression is false or undefined. */
export function encodeRefutation(expression: Expression, encoding: Encoding): Encoded {
  const { yes, no } = completed(expression.span, encoding, () => encoding.truth(encodeValue(expression, [], encoding)));
  return encoding.finish(new Truth(no, yes));
}

/**
 * Says that the leaf equals what its origin computes. A default keeps its first value when an importer changes its
 * inputs; such a one has no formula. A `binding` formula is one that no question gives up.
 */
export function encodeFormula(leaf: Leaf, origin: Origin, binding: boolean, encoding: Encoding): Encoded | undefined {
  const { formula, span, trail } = origin;
  const { evaluation } = encoding.leaves;
  if (!formula || !trail) return undefined;
  const now =
    formula instanceof Cell
      ? evaluation.read(formula)
      : evaluation.guarded(span, () => compile(formula.expression)([...formula.frame], evaluation));
  const version = leaf.cell.latest;
  if (version?.origin === origin && now !== version.content) return undefined;
  const equality = (): Truth => {
    const term =
      formula instanceof Cell ? encoding.load(formula) : encodeValue(formula.expression, [...formula.frame], encoding);
    encoding.mayBecome(leaf, term);
    if (binding) noteBounds(leaf.term, term, MARGINS.equal!, encoding, true);
    return equalTerms(leaf.cell, term, span, encoding);
  };
  return encoding.finish(completed(span, encoding, equality));
}
