/** Built-in operations on single cases that are open numbers. */
import type { OperationId } from "../../../model/operations/signatures.js";
import * as bits from "../../search/bits.js";
import { Bits, constantBits } from "../../search/bits.js";
import { not, type Circuit, type Literal } from "../../search/circuit.js";
import { NULL_OPERAND } from "../../state/values.js";
import { casesOf, Choice, Count, either, isInteger, Ratio, truthTerm, type Term } from "./terms.js";

/** Multiplying or dividing two open numbers gets hard quickly, and MiniSat has no time budget. */
const WIDEST_PRODUCT = 40;
const WIDEST_SUM = 120;
const MOST_ENUMERATED = 1024n;
const MOST_COMBINED = 4;
const LARGEST_COUNTED = 8;

function bitsOf(term: Term, circuit: Circuit): Bits | undefined {
  if (term instanceof Count) return bits.total(circuit, term.literals.map(bits.bitOf));
  return term instanceof Bits ? term : isInteger(term) ? constantBits(term) : undefined;
}

/** Choices among Integers as bit vectors, where going through all combinations would be larger. */
export function manyIntegers(args: readonly Term[], circuit: Circuit): Bits[] | undefined {
  const cases = args.map((argument) => casesOf(argument, circuit));
  if (!cases.flat().every(({ value }) => isInteger(value) || value instanceof Bits)) return undefined;
  if (
    cases.reduce((combinations, { length }) => combinations * length, 1) <= MOST_COMBINED &&
    !args.some((one) => one instanceof Bits)
  )
    return undefined;
  return cases.map((choice) =>
    bits.select(
      circuit,
      choice.map(({ when, value }) => [when, bitsOf(value, circuit)!]),
    ),
  );
}

/** A narrow number as a choice among its values, to which any operation can then be applied. */
export function enumerated(term: Term, circuit: Circuit): Choice | undefined {
  const constantDivisor = term instanceof Ratio && term.denominator.low === term.denominator.high;
  const vector = constantDivisor ? term.numerator : bitsOf(term, circuit);
  if (!vector || vector.high - vector.low >= MOST_ENUMERATED) return undefined;
  const divisor = constantDivisor ? Number(term.denominator.low) : 1;
  const values = Array.from({ length: Number(vector.high - vector.low) + 1 }, (_, i) => Number(vector.low) + i);
  return new Choice(
    values.map((value) => ({ when: circuit.all(bits.spelling(vector, value)), value: value / divisor })),
  );
}

function ratioOf(term: Term, circuit: Circuit): Ratio | undefined {
  if (term instanceof Ratio) return term;
  const whole = bitsOf(term, circuit);
  if (whole) return new Ratio(whole, constantBits(1));
  const decimal = typeof term === "number" && /^(-?\d+)\.(\d{1,9})$/.exec(String(term));
  return decimal
    ? new Ratio(constantBits(BigInt(decimal[1] + decimal[2])), constantBits(10 ** decimal[2].length))
    : undefined;
}

function product(circuit: Circuit, a: Bits, b: Bits): Bits | undefined {
  const constant = [a, b].find(({ low, high }) => low === high);
  if (constant?.low === 1n) return constant === a ? b : a;
  const narrowest = Math.min(a.bits.length, b.bits.length);
  const feasible = a.bits.length + b.bits.length <= (constant || narrowest <= 5 ? WIDEST_SUM : WIDEST_PRODUCT);
  return feasible ? bits.times(circuit, a, b) : undefined;
}

/** Each comparison, given ways to say `a < b`, `b < a` and `a = b`. */
type Comparison = (below: () => Literal, above: () => Literal, same: () => Literal) => Literal;

export const COMPARISONS: Partial<Record<OperationId, Comparison>> = {
  less: (below) => below(),
  greater: (_, above) => above(),
  atMost: (_, above) => not(above()),
  atLeast: (below) => not(below()),
  equal: (_, __, same) => same(),
  unequal: (_, __, same) => not(same()),
};

function compare(comparison: Comparison, a: Term, b: Term, circuit: Circuit): Literal | undefined {
  if (a instanceof Count && isInteger(b) && Math.min(b, a.literals.length - b) <= LARGEST_COUNTED) {
    const below = (): Literal => not(circuit.atLeast(b, a.literals));
    const above = (): Literal => circuit.atLeast(b + 1, a.literals);
    return comparison(below, above, () => circuit.and(not(below()), not(above())));
  }
  const [left, right] = [ratioOf(a, circuit), ratioOf(b, circuit)];
  const x = left && right && product(circuit, left.numerator, right.denominator);
  const y = x && product(circuit, right.numerator, left.denominator);
  if (!x || !y) return undefined;
  return comparison(
    () => bits.less(circuit, x, y),
    () => bits.less(circuit, y, x),
    () => bits.same(circuit, x, y),
  );
}

function division(operation: "divide" | "div" | "mod", a: Bits, b: Bits, circuit: Circuit): Term | undefined {
  const byZero = bits.same(circuit, b, constantBits(0));
  if (operation === "divide") {
    const numerator = bits.choose(circuit, b.at(Infinity), bits.minus(circuit, constantBits(0), a), a);
    return either(byZero, NULL_OPERAND, new Ratio(numerator, b.low >= 0n ? b : bits.absolute(circuit, b)), circuit);
  }
  if (b.low !== b.high && a.bits.length + b.bits.length > WIDEST_PRODUCT) return undefined;
  const { quotient, remainder } = bits.divide(circuit, a, b);
  return either(byZero, NULL_OPERAND, operation === "div" ? quotient : remainder, circuit);
}

/** The result as a circuit, or nothing if this operation on these arguments has none. */
export function calculate(operation: OperationId, args: readonly Term[], circuit: Circuit): Term | undefined {
  const comparison = COMPARISONS[operation];
  if (comparison) {
    const literal = compare(comparison, args[0], args[1], circuit);
    return literal === undefined ? undefined : truthTerm(literal);
  }
  const vectors = args.map((argument) => bitsOf(argument, circuit));
  if (vectors.some((vector) => !vector || vector.bits.length > WIDEST_SUM)) return undefined;
  const [a, b] = vectors as Bits[];
  switch (operation) {
    case "plus":
      return bits.plus(circuit, a, b);
    case "minus":
      return bits.minus(circuit, a, b);
    case "times":
      return product(circuit, a, b);
    case "negate":
      return bits.minus(circuit, constantBits(0), a);
    case "abs":
      return bits.absolute(circuit, a);
    case "floor":
    case "round":
      return a;
    case "lesserOf":
      return bits.choose(circuit, bits.less(circuit, a, b), a, b);
    case "greaterOf":
      return bits.choose(circuit, bits.less(circuit, a, b), b, a);
    case "divide":
    case "div":
    case "mod":
      return division(operation, a, b, circuit);
    default:
      return undefined;
  }
}
