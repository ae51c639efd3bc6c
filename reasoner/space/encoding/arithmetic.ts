/** Operations on open numbers: value by value while those are few, and as linear terms beyond that. */
import type { OperationId } from "../../../model/operations/signatures.js";
import { applyOperation, type Site } from "../../evaluation/operations/apply.js";
import { constantBits, divide } from "../../search/bits.js";
import { FALSE, not, TRUE, type Circuit, type Literal } from "../../search/circuit.js";
import { Undefined, type Value } from "../../state/values.js";
import { StandIn } from "../terms/places.js";
import * as sums from "../terms/sums.js";
import {
  branches,
  casesOf,
  combinationsOf,
  either,
  FAILED,
  isMissing,
  lift,
  mapCases,
  MISSING,
  Sum,
  Symbolic,
  truthTerm,
  UNKNOWN,
  whenCase,
  type Term,
} from "../terms/terms.js";
import type { Encoder } from "./encoder.js";
import { computedWith } from "./probe.js";

const MOST_COMBINED = 4096;
const MOST_COMPARED = 16;
const MOST_GAPS_COMPARED = 256;
/** A sum of two with more values than this propagates better as a linear term. */
const MOST_SUMS = 64;
const WIDEST_DIVISION = 40;
/** Each value of an open divisor takes a copy of the dividend. */
const MOST_QUOTIENT_ADDENDS = 2000;

/** Each comparison, given ways to say `a <= b` and `a >= b`. */
type Comparison = (atMost: () => Literal, atLeast: () => Literal, circuit: Circuit) => Literal;

export const COMPARISONS: Partial<Record<OperationId, Comparison>> = {
  less: (_, atLeast) => not(atLeast()),
  greater: (atMost) => not(atMost()),
  atMost: (atMost) => atMost(),
  atLeast: (_, atLeast) => atLeast(),
  equal: (atMost, atLeast, circuit) => circuit.and(atMost(), atLeast()),
};

export function compareSums(operation: OperationId, a: Sum, b: Sum, circuit: Circuit): Literal {
  const gap = sums.difference(a, b);
  return COMPARISONS[operation]!(
    () => sums.atMost(gap, 0n, circuit),
    () => not(sums.atMost(gap, -1n, circuit)),
    circuit,
  );
}

/** Whether all of the gap lies below the number (-1) or above it (1). A number inside becomes a value of its own. */
function sideOf(gap: StandIn, number: number, encoder: Encoder): -1 | 1 | undefined {
  const open = gap.kind === "real";
  if (gap.high < number || (open && gap.high === number)) return -1;
  if (gap.low > number || (open && gap.low === number)) return 1;
  comparedWith(gap, number, encoder);
  return undefined;
}

export function comparedWith({ place: { usage } }: StandIn, constant: number | string, encoder: Encoder): void {
  if (!usage.points?.has(constant)) encoder.learn(() => (usage.points ??= new Set()).add(constant));
}

/** Compares two single cases that are numbers, not both plain. */
export function compareNumbers(operation: OperationId, a: Term, b: Term, encoder: Encoder): Term {
  const { circuit } = encoder;
  const [left, right] = [sums.sumOf(a), sums.sumOf(b)];
  if (left && right) return truthTerm(compareSums(operation, left, right, circuit));
  let side: number | undefined;
  if (a === b) side = 0;
  else if (a instanceof StandIn && typeof b === "number") side = sideOf(a, b, encoder);
  else if (b instanceof StandIn && typeof a === "number") side = ((at) => at && -at)(sideOf(b, a, encoder));
  else {
    for (const one of [a, b]) if (one instanceof StandIn && one.kind === "integer") computedWith(one, encoder);
    if (a instanceof StandIn && b instanceof StandIn && a.kind === "real" && b.kind === "real")
      side = a.high <= b.low ? -1 : b.high <= a.low ? 1 : undefined;
  }
  if (side === undefined) return UNKNOWN;
  const literal = (holds: boolean) => (): Literal => (holds ? TRUE : FALSE);
  return truthTerm(COMPARISONS[operation]!(literal(side <= 0), literal(side >= 0), circuit));
}

/**
 * Two operands with many cases, of which one has gaps, as plain numbers in the same order: 2i + 1 for the i-th number of
 * the other operand, and 2i for all that lies just below it. They then compare as one linear term, not pair by pair.
 */
function ranked(args: readonly Term[], encoder: Encoder): Term[] | undefined {
  const { circuit } = encoder;
  if (!args.every(branches) || combinationsOf(args) <= MOST_GAPS_COMPARED) return undefined;
  const sides = args.map((argument) => casesOf(argument, circuit).map(({ value }) => value));
  const plain = sides.find((values) => !values.some((value) => value instanceof StandIn));
  if (!plain || sides.flat().some((value) => value instanceof Sum)) return undefined;
  const numbers = plain.filter((value) => typeof value === "number");
  const rankOf = (value: Term): Term => {
    if (typeof value !== "number" && !(value instanceof StandIn)) return value;
    let rank = 0;
    for (const number of numbers) {
      const side = typeof value === "number" ? Math.sign(value - number) : sideOf(value, number, encoder);
      rank += (side ?? NaN) + 1;
    }
    return Number.isNaN(rank) ? UNKNOWN : rank;
  };
  return args.map((argument) => mapCases(argument, circuit, rankOf));
}

/** Applies a function to the operands as sums. The result is undefined where one is, and unknown where one is no sum. */
function onSums(args: readonly Term[], encoder: Encoder, apply: (operands: Sum[]) => Term): Term {
  const { circuit } = encoder;
  const terms = args.map((argument) => sums.coarse(argument, circuit));
  const operands = terms.map((term) => {
    const cases = casesOf(term, circuit);
    for (const { value } of cases)
      if (value instanceof StandIn && value.kind === "integer") computedWith(value, encoder);
    return cases.map(({ value }) => sums.sumOf(value)).find((sum) => sum);
  });
  const where = (test: (value: Term) => boolean): Literal =>
    circuit.any(terms.map((term) => whenCase(term, circuit, test)));
  const result = operands.includes(undefined) ? UNKNOWN : apply(operands as Sum[]);
  const known = either(
    where((value) => !sums.sumOf(value)),
    UNKNOWN,
    result,
    circuit,
  );
  const failed = where((value) => value instanceof Undefined && value.isError);
  return either(failed, FAILED, either(where(isMissing), MISSING, known, circuit), circuit);
}

/** The sum of the terms, of which those at the given positions count negatively. */
export function added(terms: readonly Term[], encoder: Encoder, isNegative?: (position: number) => boolean): Term {
  return onSums(terms, encoder, (operands) =>
    operands.some(sums.isRounded)
      ? UNKNOWN
      : sums.simplest(sums.total(operands.map((sum, i) => (isNegative?.(i) ? sums.scaled(sum, -1n) : sum)))),
  );
}

function picked(condition: Literal, then: Sum, otherwise: Sum, circuit: Circuit): Term {
  if (condition <= TRUE) return sums.simplest(condition === TRUE ? then : otherwise);
  const cases = [
    { when: condition, sum: then },
    { when: not(condition), sum: otherwise },
  ];
  return sums.selected(cases, circuit);
}

function floored(sum: Sum, circuit: Circuit): Sum {
  const { denominator, low } = sum;
  if (denominator === 1n) return sum;
  // Long division truncates, which rounds down only from above zero.
  const shift = low >= 0n ? 0n : -low / denominator + 1n;
  const raised = sums.bitsOf(new Sum(sum.addends, sum.constant + shift * denominator), circuit);
  const { addends, constant } = sums.fromBits(divide(circuit, raised, constantBits(denominator)).quotient);
  return new Sum(addends, constant - shift);
}

function quotient(operation: OperationId, a: Sum, b: Sum, encoder: Encoder): Term {
  const { circuit } = encoder;
  const isConstant = b.low === b.high;
  const byZero = compareSums("equal", b, new Sum([]), circuit);
  if (byZero !== FALSE) encoder.job.mayFail = true;
  if (byZero === TRUE) return FAILED;
  if (operation === "divide") {
    if (isConstant)
      return sums.scaled(a, b.low < 0n ? -b.denominator : b.denominator, a.denominator * (b.low < 0n ? -b.low : b.low));
    const divisors = sums.enumerated(b, circuit) ?? UNKNOWN;
    if (combinationsOf([divisors]) * a.addends.length > MOST_QUOTIENT_ADDENDS) return UNKNOWN;
    return mapCases(divisors, circuit, (one) =>
      sums.sumOf(one) ? quotient(operation, a, sums.sumOf(one)!, encoder) : UNKNOWN,
    );
  }
  const [dividend, divisor] = [sums.bitsOf(a, circuit), sums.bitsOf(b, circuit)];
  const tooWide = !isConstant && dividend.bits.length + divisor.bits.length > WIDEST_DIVISION;
  if (tooWide || a.denominator !== 1n || b.denominator !== 1n) return UNKNOWN;
  const result = divide(circuit, dividend, divisor)[operation === "div" ? "quotient" : "remainder"];
  return either(byZero, FAILED, sums.simplest(sums.fromBits(result)), circuit);
}

function linear(operation: OperationId, [a, b]: Sum[], encoder: Encoder): Term {
  const { circuit } = encoder;
  if (COMPARISONS[operation]) return truthTerm(compareSums(operation, a, b, circuit));
  if (operation !== "floor" && operation !== "round" && [a, b ?? a].some(sums.isRounded)) return UNKNOWN;
  switch (operation) {
    case "plus":
      return sums.simplest(sums.total([a, b]));
    case "minus":
      return sums.simplest(sums.difference(a, b));
    case "negate":
      return sums.scaled(a, -1n);
    case "times": {
      const product = sums.product(a, b, circuit);
      return product ? sums.simplest(product) : UNKNOWN;
    }
    case "abs":
      return picked(sums.atMost(a, -1n, circuit), sums.scaled(a, -1n), a, circuit);
    case "lesserOf":
    case "greaterOf":
      return picked(compareSums(operation === "lesserOf" ? "atMost" : "atLeast", a, b, circuit), a, b, circuit);
    case "floor":
      return floored(a, circuit);
    case "round":
      return floored(sums.total([a, new Sum([], 1n, 2n)]), circuit);
    default:
      return quotient(operation, a, b, encoder);
  }
}

const ARITHMETIC: ReadonlySet<OperationId> = new Set([
  ...(["plus", "minus", "times", "divide", "div", "mod", "negate", "abs", "floor", "round"] as const),
  ...(["lesserOf", "greaterOf", "less", "atMost", "greater", "atLeast"] as const),
]);

function hasFewCases(operation: OperationId, args: readonly Term[], circuit: Circuit): boolean {
  const combinations = combinationsOf(args);
  if (args.filter(branches).length < 2) return true;
  if (COMPARISONS[operation]) return combinations <= MOST_COMPARED;
  if (combinations > MOST_COMBINED) return false;
  if ((operation !== "plus" && operation !== "minus") || combinations <= MOST_SUMS) return true;
  const ranges = args.map((argument) => sums.rangeOf(argument, circuit));
  return ranges.reduce((width, range) => width + (range ? range[1] - range[0] : Infinity), 0) <= MOST_SUMS;
}

/** The result of an operation on numbers, or nothing if it is another one. */
export function calculated(site: Site, args: readonly Term[], encoder: Encoder): Term | undefined {
  const { operation } = site;
  const { circuit } = encoder;
  if (!ARITHMETIC.has(operation)) return undefined;
  const values = args.flatMap((argument) => casesOf(argument, circuit).map(({ value }) => value));
  const isNumber = (value: Term): boolean =>
    typeof value === "number" || value instanceof Sum || (value instanceof StandIn && /integer|real/.test(value.kind));
  if (!values.every((value) => isNumber(value) || isMissing(value) || value === UNKNOWN)) return undefined;
  const comparesGaps = !!COMPARISONS[operation] && values.some((value) => value instanceof StandIn);
  const ranks = comparesGaps && ranked(args, encoder);
  if (ranks) return calculated(site, ranks, encoder);
  if (!comparesGaps && (values.some((value) => value instanceof Sum) || !hasFewCases(operation, args, circuit))) {
    const narrow = /^(div|mod)$/.test(operation) && args[0] instanceof Sum && sums.enumerated(args[0], circuit);
    if (narrow) return calculated(site, [narrow, args[1]], encoder);
    return onSums(args, encoder, (operands) => linear(operation, operands, encoder));
  }
  return lift(args, circuit, (cases) => {
    if (!cases.some((one) => one instanceof Symbolic)) {
      const result = applyOperation(site, cases as Value[], encoder.resolved);
      if (result instanceof Undefined && result.isError) encoder.job.mayFail = true;
      return result;
    }
    if (cases.some(isMissing)) return MISSING;
    if (comparesGaps) return compareNumbers(operation, cases[0], cases[1], encoder);
    return onSums(cases, encoder, () => UNKNOWN);
  });
}
