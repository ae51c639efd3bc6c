/** Evaluates an expression over terms instead of values. It has to agree with the evaluator wherever it is not unknown. */
import type { Expression, ExpressionOf } from "../../../model/expression.js";
import type { Span } from "../../../model/source.js";
import { BOOLEAN, targetOf } from "../../../model/types.js";
import { adapted, callHost, contractOf, dispatch } from "../../evaluation/calls.js";
import { cached, itemCode, referenceTo } from "../../evaluation/compile.js";
import { Abort } from "../../evaluation/evaluation.js";
import { isStructured } from "../../resolution/rule-factory.js";
import { FALSE, not, TRUE } from "../../search/circuit.js";
import { Cell } from "../../state/cell.js";
import { Instance, NULL_OPERAND, Quote, Reference, Undefined, type Frame, type Item } from "../../state/values.js";
import { scalarType } from "./cell-roles.js";
import { allOf, anyOf, collectionFrom, negated, slotTerm } from "./containers.js";
import type { Encoding } from "./encoding.js";
import { encodeIteration } from "./iterators.js";
import { apply, applyToTerms } from "./operations.js";
import {
  Choice,
  either,
  isMissing,
  isSymbolic,
  lift,
  oneOf,
  OpenCompound,
  truthTerm,
  UNKNOWN,
  type Term,
  type Truth,
} from "./terms.js";

export type TermFrame = Term[];

/** A recursion on open values never reaches its end by itself, so unrolling stops here. */
const DEEPEST_CALL = 40;
const MOST_WORK = 200_000;

const evaluatorCode = cached(itemCode);

export function spend(encoding: Encoding, span: Span): void {
  if (++encoding.work > MOST_WORK) throw new Abort(new Undefined("limit", "too large to encode", undefined, span));
}

/** What the evaluator makes of the expression, provided that the locals are plain values. */
function evaluated(expression: Expression, frame: TermFrame, encoding: Encoding): ReturnType<Encoding["evaluate"]> {
  if (frame.some(isSymbolic)) return { exact: false, term: () => UNKNOWN };
  return encoding.evaluate((evaluation) =>
    evaluation.guarded(expression.span, () => evaluatorCode(expression)([...frame] as Frame, evaluation)),
  );
}

function encodeLogic({ operator, operands }: ExpressionOf<"logic">, frame: TermFrame, encoding: Encoding): Term {
  const isAnd = operator === "and";
  const truths: Truth[] = [];
  for (const operand of operands) {
    const truth = encoding.truth(encodeValue(operand, frame, encoding));
    if ((isAnd ? truth.no : truth.yes) === TRUE) return !isAnd;
    truths.push(truth);
  }
  const { yes, no } = (isAnd ? allOf : anyOf)(truths, encoding.circuit);
  return truthTerm(yes, no);
}

function encodeIf(expression: ExpressionOf<"if">, frame: TermFrame, encoding: Encoding): Term {
  const { circuit } = encoding;
  const condition = encoding.truth(encodeValue(expression.condition, frame, encoding));
  const branch = (when: number, part: Expression): { when: number; value: Term } => ({
    when,
    value: when === FALSE ? null : encoding.under(when, () => encodeValue(part, frame, encoding)),
  });
  const neither = { when: circuit.and(not(condition.yes), not(condition.no)), value: NULL_OPERAND };
  return oneOf([branch(condition.yes, expression.then), branch(condition.no, expression.else), neither], circuit);
}

/** Inside a constraint, an assignment says that the cell has that value. */
function encodeAssignment({ target, value, span }: ExpressionOf<"assign">, frame: TermFrame, encoding: Encoding): Term {
  const { circuit, guard, rule } = encoding;
  const place = encodeItem(target, frame, encoding);
  const assigned = encodeValue(value, frame, encoding);
  if (!(place instanceof Cell)) {
    if (target.kind !== "local") return UNKNOWN;
    frame[target.local.index] = either(guard, assigned, place, circuit);
    return true;
  }
  if (rule && encoding.leaves.isOverridden(place, rule)) return true;
  encoding.leaves.assignedTo(place);
  const leaf = encoding.leaves.of(place);
  if (leaf) encoding.mayBecome(leaf, assigned);
  if (leaf && rule) (leaf.overriders ??= []).push({ when: guard, rule });
  if (leaf || scalarType(place, encoding.leaves.evaluation))
    return apply("equal", BOOLEAN, span, [place, assigned], encoding);
  return guard === TRUE || UNKNOWN;
}

function encodeCall(call: ExpressionOf<"call">, outer: TermFrame, encoding: Encoding): Term {
  const attempt = evaluated(call, outer, encoding);
  if (attempt.exact || encoding.depth >= DEEPEST_CALL) return attempt.term();
  const { parameters } = call.operation;
  const args: TermFrame = [];
  call.args.forEach((argument, i) =>
    args.push(
      argument ? encodeItem(argument, outer, encoding) : encodeValue(parameters[i].default!, [...args], encoding),
    ),
  );
  if (args.some((argument, i) => argument instanceof Undefined && call.args[i]?.kind !== "local")) return NULL_OPERAND;
  const enter = (given: TermFrame): Term => {
    const plain = given.map((argument): Item => (isSymbolic(argument) ? null : argument));
    const operation = dispatch(call, plain, encoding.probe);
    if (
      [
        ...contractOf(call.operation, operation, "preconditions"),
        ...contractOf(call.operation, operation, "postconditions"),
      ].length > 0
    )
      return attempt.term();
    const frame = given.map((argument, i) =>
      isSymbolic(argument)
        ? argument
        : adapted(argument, parameters[i].type, operation.parameters[i].type, encoding.probe),
    );
    spend(encoding, call.span);
    encoding.depth++;
    const result = encodeValue(operation.body, frame, encoding);
    encoding.depth--;
    return result;
  };
  // Dispatch needs to know which compound an argument is.
  const open = args.findIndex(
    (argument, i) => argument instanceof Choice && isStructured(targetOf(parameters[i].type)),
  );
  if (open >= 0) return lift([args[open]], encoding.circuit, ([value]) => enter(args.with(open, value)));
  return args.some((argument, i) => argument === UNKNOWN && isStructured(targetOf(parameters[i].type)))
    ? UNKNOWN
    : enter(args);
}

/** Applies a step to each case of the term. With a single case the result may stay a cell. */
function eachCase(term: Term, encoding: Encoding, step: (value: Term) => Term): Term {
  return term instanceof Choice ? lift([term], encoding.circuit, ([value]) => encoding.load(step(value))) : step(term);
}

function encodeItem(expression: Expression, frame: TermFrame, encoding: Encoding): Term {
  const value = (part: Expression): Term => encodeValue(part, frame, encoding);
  switch (expression.kind) {
    case "constant":
      return expression.value;
    case "variable":
      return encoding.leaves.evaluation.store.roots.get(expression.variable)!;
    case "local":
      return frame[expression.local.index];
    case "slot":
      return eachCase(value(expression.target), encoding, (holder) => {
        if (holder === null && expression.target.type.kind === "reference") return NULL_OPERAND;
        return slotTerm(holder instanceof Reference ? encoding.load(holder.target) : holder, expression.name, encoding);
      });
    case "dereference":
      return eachCase(value(expression.target), encoding, (holder) =>
        holder instanceof Reference ? holder.target : holder,
      );
    case "refBy":
      return eachCase(encodeItem(expression.target, frame, encoding), encoding, (item) =>
        item instanceof Cell || item instanceof Instance ? referenceTo(item) : isMissing(item) ? item : UNKNOWN,
      );
    case "holds":
      return eachCase(value(expression.target), encoding, (quote) => {
        if (!(quote instanceof Quote) || encoding.depth >= DEEPEST_CALL)
          return isMissing(quote) ? NULL_OPERAND : UNKNOWN;
        spend(encoding, expression.span);
        encoding.depth++;
        const truth = encodeValue(quote.expression, [...quote.frame], encoding);
        encoding.depth--;
        return truth;
      });
    case "builtin":
      return applyToTerms(expression, expression.args.map(value), encoding);
    case "chain":
      return expression.steps.reduce(
        (left, step) => encoding.load(applyToTerms(step, [left, value(step.operand)], encoding)),
        value(expression.first),
      );
    case "equals":
      return apply("equal", BOOLEAN, expression.span, [value(expression.left), value(expression.right)], encoding);
    case "logic":
      return encodeLogic(expression, frame, encoding);
    case "implies": {
      const condition = encoding.truth(value(expression.condition));
      if (condition.no === TRUE) return true;
      const consequence = encoding.under(not(condition.no), () => encoding.truth(value(expression.consequence)));
      const { yes, no } = anyOf([negated(condition), consequence], encoding.circuit);
      return truthTerm(yes, no);
    }
    case "if":
      return encodeIf(expression, frame, encoding);
    case "let":
      frame[expression.local.index] = value(expression.value);
      return value(expression.body);
    case "block":
      return expression.statements.map(value).reduce((before, last) => (before instanceof Undefined ? before : last));
    case "assign":
      return encodeAssignment(expression, frame, encoding);
    case "call":
      return encodeCall(expression, frame, encoding);
    case "iterate": {
      const attempt =
        expression.accumulator || frame.some(isSymbolic) ? undefined : evaluated(expression, frame, encoding);
      if (attempt?.exact) return attempt.term();
      const term = encodeIteration(expression, frame, encoding);
      return term !== undefined ? term : (attempt ?? evaluated(expression, frame, encoding)).term();
    }
    case "container":
      return collectionFrom(
        expression.collection,
        expression.items.map((item) => ({ when: TRUE, value: value(item) })),
        expression.span,
        encoding,
      );
    case "compound": {
      const attempt = evaluated(expression, frame, encoding);
      if (attempt.exact || expression.self) return attempt.term();
      return new OpenCompound(
        expression.compound,
        new Map(
          expression.entries.filter((entry) => !entry.annotation).map((entry) => [entry.slot, value(entry.value)]),
        ),
      );
    }
    case "host": {
      const plain = lift(expression.args.map(value), encoding.circuit, (args) => {
        if (args.some(isSymbolic)) return UNKNOWN;
        return encoding.evaluate((evaluation) => callHost(expression, args as Item[], evaluation)).term();
      });
      return plain === UNKNOWN || (plain instanceof Choice && plain.cases.some((one) => one.value === UNKNOWN))
        ? evaluated(expression, frame, encoding).term()
        : plain;
    }
    case "type":
    case "table":
    case "quote":
    case "annotation":
      return evaluated(expression, expression.kind === "type" ? [] : frame, encoding).term();
  }
}

export function encodeValue(expression: Expression, frame: TermFrame, encoding: Encoding): Term {
  // These make up a feature model, and need none of the closures that encodeItem sets up.
  if (expression.kind === "variable")
    return encoding.load(encoding.leaves.evaluation.store.roots.get(expression.variable)!);
  if (expression.kind === "logic") return encodeLogic(expression, frame, encoding);
  return encoding.load(encodeItem(expression, frame, encoding));
}
