/** Evaluates an expression over terms instead of values. It has to agree with the evaluator wherever it is not unknown. */
import { partsOf, type Expression, type ExpressionOf, type Step } from "../../../model/expression.js";
import type { OperationId } from "../../../model/operations/signatures.js";
import { baseOf } from "../../../model/types.js";
import { cached, itemCode } from "../../evaluation/compile.js";
import { FALSE, not, TRUE } from "../../search/circuit.js";
import { Cell } from "../../state/cell.js";
import { Instance, Quote, Reference, TypeValue, Undefined } from "../../state/values.js";
import { allOf, anyOf, negated, termOf } from "../terms/logic.js";
import { Place, shapeIn } from "../terms/places.js";
import {
  casesOf,
  Claim,
  either,
  isMissing,
  mapCases,
  MISSING,
  oneOf,
  Symbolic,
  UNKNOWN,
  whenCase,
  type Term,
  type TermFrame,
  type Truth,
} from "../terms/terms.js";
import { added, COMPARISONS } from "./arithmetic.js";
import { noteBounds } from "./bounds.js";
import { encodeCall, encodeHostCall } from "./calls.js";
import { referenceTo, slotOf, targetOfReference } from "./compounds.js";
import type { Encoder } from "./encoder.js";
import { equalTerms } from "./equality.js";
import { encodeInto } from "./initializers.js";
import { Accumulator, encodeIteration } from "./iterators.js";
import { operate } from "./operations.js";
import { evaluated, evaluatedAtOnce, type Probe } from "./probe.js";
import { encodeTable } from "./tables.js";

/** `enforced` is where `==` gives a value, as in evaluation/enforce.ts; `demanded` is where the part has to hold in every product. */
type Stance = "plain" | "enforced" | "demanded";

const evaluatorCode = cached(itemCode);

const PRESENCE_TESTS: ReadonlySet<OperationId> = new Set([
  "isDefined",
  "ifDefined",
  "isUndefined",
  "singleton",
] as const);

const evaluating =
  (expression: Expression, frame: TermFrame) =>
  (probe: Probe): Term =>
    evaluatorCode(expression)(
      frame.map((local) => probe.plain(local)),
      probe,
    );

/** A call or a loop that needs nothing open is far quicker in the evaluator. */
function atOnce(expression: Expression, frame: TermFrame, encoder: Encoder, stance: Stance): Term | undefined {
  return stance !== "plain" && encoder.job.canWrite
    ? undefined
    : evaluatedAtOnce(evaluating(expression, frame), encoder);
}

function byEvaluator(expression: Expression, frame: TermFrame, encoder: Encoder): Term {
  return evaluated(evaluating(expression, frame), encoder, () => encoder.unknownWrites(expression));
}

/** `null` is a choice for a place that the model tests for it. */
function testedForNull(item: Term, encoder: Encoder): void {
  if (!encoder.job.rule) return;
  for (const {
    value: { usage },
  } of encoder.placesIn(item))
    if (!usage.nullable) encoder.widen(() => (usage.nullable = true));
}

function operands(
  operation: OperationId,
  args: readonly Expression[],
  frame: TermFrame,
  encoder: Encoder,
  stance: Stance,
  between?: (items: Term[]) => void,
): Term[] {
  const isEquality = operation === "equal" || operation === "unequal";
  const bounds = stance === "demanded" && !!COMPARISONS[operation];
  if (!isEquality && !bounds && !PRESENCE_TESTS.has(operation))
    return args.map((argument) => encodeValue(argument, frame, encoder));
  const items = args.map((argument) => encodeItem(argument, frame, encoder));
  between?.(items);
  const values = items.map((item) => encoder.load(item));
  items.forEach((item, i) => {
    const other = values[1 - i];
    // A reference that may be null is compared with others all the time, which tests nothing.
    const mayBeNull =
      isEquality &&
      (other === null ||
        (casesOf(other, encoder.circuit).some(({ value }) => value === null) && item !== null && stance !== "plain"));
    if (mayBeNull || PRESENCE_TESTS.has(operation)) testedForNull(item, encoder);
  });
  if (bounds) noteBounds(operation, items, values, encoder);
  return values;
}

function encodeEquals(
  { left, right, span }: ExpressionOf<"equals">,
  frame: TermFrame,
  encoder: Encoder,
  stance: Stance,
): Term {
  const { job } = encoder;
  const start = encoder.trail.length;
  const propagate = (items: Term[]): void => {
    if (stance === "plain" || !job.canWrite) return;
    const onTheWay = encoder.trail.slice(start);
    items.forEach((target, i) => {
      if (!casesOf(target, encoder.circuit).some(({ value }) => value instanceof Place || value instanceof Cell))
        return;
      const { length } = encoder.trail;
      const value = encoder.load(items[1 - i]);
      const [place] = encoder.placesIn(target);
      if (stance === "demanded" && place?.when === TRUE) {
        const inputs = [...onTheWay, ...encoder.trail.slice(length)].filter((read) => read instanceof Place);
        (job.equations ??= []).push({ place: place.value, inputs, bare: encoder.placesIn(items[1 - i]).length > 0 });
      }
      encoder.effects.propagate(target, value, span);
    });
  };
  const sides = operands("equal", [left, right], frame, encoder, stance, propagate);
  return equalTerms(sides[0], sides[1], encoder);
}

function encodeLogic(
  { operator, operands: parts }: ExpressionOf<"logic">,
  frame: TermFrame,
  encoder: Encoder,
  stance: Stance,
): Term {
  const isAnd = operator === "and";
  const { guards } = encoder;
  const { length } = guards;
  const truths: Truth[] = [];
  for (const part of parts) {
    const truth = encoder.truth(encodeValue(part, frame, encoder, isAnd ? stance : "plain"));
    truths.push(truth);
    if ((isAnd ? truth.no : truth.yes) === TRUE) break;
    // In a product no demanded part is false in the end, so a rule that runs only once reaches each of them.
    if (isAnd && stance === "demanded" && !encoder.knowledge.rerun.has(encoder.job.span)) encoder.job.runsOnce = true;
    else guards.push(isAnd ? not(truth.no) : truth.no);
  }
  guards.length = length;
  return termOf((isAnd ? allOf : anyOf)(truths, encoder.circuit));
}

function encodeChain({ first, steps }: ExpressionOf<"chain">, frame: TermFrame, encoder: Encoder): Term {
  const terms = [first, ...steps.map(({ operand }) => operand)].map((part) => encodeValue(part, frame, encoder));
  const isAdditive = ({ operation }: Step): boolean => operation === "plus" || operation === "minus";
  if (steps.length > 1 && steps.every(isAdditive) && terms.filter((term) => term instanceof Symbolic).length > 1)
    return added(terms, encoder, (i) => steps[i - 1]?.operation === "minus");
  return steps.reduce((left, step, i) => encoder.load(operate(step, [left, terms[i + 1]], encoder)), terms[0]);
}

/** Evaluates a part only where the condition holds. */
function where(when: number, part: Expression, frame: TermFrame, encoder: Encoder, stance: Stance): Term {
  const inner = when === TRUE || stance === "plain" ? stance : "enforced";
  return when === FALSE ? MISSING : encoder.under(when, () => encodeValue(part, frame, encoder, inner));
}

function encodeImplies(
  { condition, consequence }: ExpressionOf<"implies">,
  frame: TermFrame,
  encoder: Encoder,
  stance: Stance,
): Term {
  const premise = encoder.truth(encodeValue(condition, frame, encoder));
  if (premise.no === TRUE) return true;
  const inner = premise.yes === TRUE || stance === "plain" ? stance : "enforced";
  const result = encoder.under(premise.yes, () => encoder.truth(encodeValue(consequence, frame, encoder, inner)));
  return termOf(anyOf([negated(premise), result], encoder.circuit));
}

function encodeBlock({ statements }: ExpressionOf<"block">, frame: TermFrame, encoder: Encoder, stance: Stance): Term {
  let reached = TRUE;
  for (const statement of statements.slice(0, -1))
    reached = encoder.circuit.and(reached, encoder.isDefined(where(reached, statement, frame, encoder, "plain")));
  return either(
    reached,
    where(reached, statements[statements.length - 1], frame, encoder, stance),
    MISSING,
    encoder.circuit,
  );
}

function encodeAssignment({ target, value, span }: ExpressionOf<"assign">, frame: TermFrame, encoder: Encoder): Term {
  const local = target.kind === "local" ? frame[target.local.index] : undefined;
  const holdsPlace =
    local !== undefined &&
    (local instanceof Cell ||
      casesOf(local, encoder.circuit).some((one) => one.value instanceof Place || one.value instanceof Cell));
  if (target.kind !== "local" || holdsPlace) return encoder.effects.assign(target, value, frame, span);
  const assigned = encodeValue(value, frame, encoder);
  if (local instanceof Accumulator)
    local.term = either(encoder.circuit.all(encoder.guards.slice(local.guards)), assigned, local.term, encoder.circuit);
  else frame[target.local.index] = either(encoder.guard, assigned, local!, encoder.circuit);
  return either(encoder.isDefined(assigned), true, MISSING, encoder.circuit);
}

const assignedLocals = cached((body: Expression): ReadonlySet<number> => {
  const parts = [body];
  for (const part of parts) for (const inner of partsOf(part)) parts.push(inner);
  return new Set(
    parts.flatMap((part) => (part.kind === "assign" && part.target.kind === "local" ? [part.target.local.index] : [])),
  );
});

/** A local that the body assigns has to be shared by all the frames that are copied from this one. */
export function bindLocal(index: number, term: Term, body: Expression, encoder: Encoder): Term {
  const isPlace = (): boolean =>
    casesOf(term, encoder.circuit).some(({ value }) => value instanceof Place || value instanceof Cell);
  return assignedLocals(body).has(index) && !isPlace() ? new Accumulator(term, encoder.guards.length) : term;
}

function truthOfClaim(term: Term, expression: Expression, encoder: Encoder, stance: Stance): Term {
  const { circuit } = encoder;
  const results = casesOf(term, circuit).map(({ when, value }) => {
    if (!(value instanceof Claim || value instanceof Quote))
      return { when, value: value === UNKNOWN ? encoder.blindly() : (value ?? MISSING) };
    if (encoder.depth > 40) return { when, value: encoder.blindly() };
    encoder.spend(expression.span);
    encoder.depth++;
    const truth = where(when, value.expression, [...value.frame], encoder, stance);
    encoder.depth--;
    return { when, value: truth };
  });
  return oneOf(results, circuit);
}

function annotationOf(expression: ExpressionOf<"annotation">, frame: TermFrame, encoder: Encoder): Term {
  const { annotation } = expression;
  return mapCases(encodeItem(expression.target, frame, encoder), encoder.circuit, (item) => {
    const place = item instanceof Place ? item : shapeIn(item)?.place;
    const cell = place?.cell ?? (item instanceof Reference ? item.target : item instanceof Instance ? item.cell : item);
    if (cell instanceof Cell) return cell.annotation(annotation.name);
    if (cell instanceof Undefined || cell === UNKNOWN) return cell;
    return annotation.default ? encodeValue(annotation.default.expression, [], encoder) : MISSING;
  });
}

/** Like encodeValue, but an expression that denotes a place or a cell gives that, unread. */
export function encodeItem(expression: Expression, frame: TermFrame, encoder: Encoder, stance: Stance = "plain"): Term {
  const { circuit } = encoder;
  switch (expression.kind) {
    case "constant":
      return expression.value;
    case "type":
      return new TypeValue(expression.of);
    case "variable":
      return encoder.itemAt(encoder.store.roots.get(expression.variable)!);
    case "local": {
      const local = frame[expression.local.index];
      return local instanceof Accumulator ? local.term : local;
    }
    case "slot":
      return mapCases(encodeValue(expression.target, frame, encoder), circuit, (holder) =>
        holder === null && expression.target.type.kind === "reference"
          ? MISSING
          : slotOf(holder, expression.name, encoder),
      );
    case "annotation":
      return annotationOf(expression, frame, encoder);
    case "dereference":
      return targetOfReference(encodeItem(expression.target, frame, encoder), encoder);
    case "refBy":
      return referenceTo(encodeTarget(expression.target, frame, encoder), encoder);
    case "quote":
      return new Claim(expression.body, [...frame]);
    case "holds":
      return truthOfClaim(encodeValue(expression.target, frame, encoder), expression, encoder, stance);
    case "builtin":
      return operate(expression, operands(expression.operation, expression.args, frame, encoder, stance), encoder);
    case "chain":
      return encodeChain(expression, frame, encoder);
    case "equals":
      return encodeEquals(expression, frame, encoder, stance);
    case "logic":
      return encodeLogic(expression, frame, encoder, stance);
    case "implies":
      return encodeImplies(expression, frame, encoder, stance);
    case "if": {
      const { yes, no } = encoder.truth(encodeValue(expression.condition, frame, encoder));
      const cases = [
        { when: yes, value: where(yes, expression.then, frame, encoder, stance) },
        { when: no, value: where(no, expression.else, frame, encoder, stance) },
        { when: circuit.and(not(yes), not(no)), value: MISSING },
      ];
      return oneOf(cases, circuit);
    }
    case "let": {
      const local = bindLocal(
        expression.local.index,
        encodeValue(expression.value, frame, encoder),
        expression.body,
        encoder,
      );
      return encodeValue(
        expression.body,
        Object.assign([...frame], { [expression.local.index]: local }),
        encoder,
        stance,
      );
    }
    case "block":
      return encodeBlock(expression, frame, encoder, stance);
    case "assign":
      return encodeAssignment(expression, frame, encoder);
    case "call":
    case "iterate":
      return encodeNested(expression, frame, encoder, stance);
    case "host":
      return encodeHostCall(expression, frame, encoder);
    case "compound":
    case "container":
      return encodeInto(expression, frame, undefined, encoder).value;
    case "table":
      return encodeTable(expression, frame, encoder);
  }
}

function encodeNested(
  expression: ExpressionOf<"call" | "iterate">,
  frame: TermFrame,
  encoder: Encoder,
  stance: Stance,
): Term {
  let term = atOnce(expression, frame, encoder, stance);
  if (term !== undefined) return term;
  const inner = (): Stance => (stance === "demanded" && encoder.guard !== TRUE ? "enforced" : stance);
  if (expression.kind === "call")
    term = encodeCall(expression, frame, encoder, (body, locals) => encodeValue(body, locals, encoder, inner()));
  else
    term = encodeIteration(expression, frame, encoder, (part, locals, isBody) =>
      encodeValue(part, locals, encoder, isBody && expression.iterator === "forAll" ? inner() : "plain"),
    );
  return term !== undefined ? term : byEvaluator(expression, frame, encoder);
}

/** Like encodeItem, but the slots of a compound that is `null` or undefined are cells too. */
export function encodeTarget(expression: Expression, frame: TermFrame, encoder: Encoder): Term {
  if (expression.kind !== "slot") return encodeItem(expression, frame, encoder);
  const { name, target } = expression;
  return mapCases(encodeTarget(target, frame, encoder), encoder.circuit, (item) => {
    const [holder, cell] = [encoder.load(item), item instanceof Place ? item.cell : item];
    const isDirect = baseOf(target.type).kind === "compound" && cell instanceof Cell;
    if (isDirect && whenCase(holder, encoder.circuit, isMissing) !== FALSE) return cell.slot(name);
    return mapCases(holder, encoder.circuit, (one) => slotOf(one, name, encoder));
  });
}

export function encodeValue(
  expression: Expression,
  frame: TermFrame,
  encoder: Encoder,
  stance: Stance = "plain",
): Term {
  return encoder.load(encodeItem(expression, frame, encoder, stance));
}
