/** Integers as two's complement bit vectors, lowest bit first. Each result is as wide as its range needs. */
import { FALSE, not, possibleCases, rangeOf, TRUE, type Addend, type Circuit, type Literal } from "./circuit.js";

export class Bits {
  constructor(
    readonly bits: readonly Literal[],
    readonly low: bigint,
    readonly high: bigint,
  ) {}

  /** Beyond its width, the sign repeats. */
  at(position: number): Literal {
    return this.bits[Math.min(position, this.bits.length - 1)];
  }
}

const least = (values: bigint[]): bigint => values.reduce((a, b) => (a < b ? a : b));
const greatest = (values: bigint[]): bigint => values.reduce((a, b) => (a > b ? a : b));
const magnitude = ({ low, high }: Bits): bigint => greatest([-low, high]);

function widthOf(low: bigint, high: bigint): number {
  const largest = greatest([-low - 1n, high]);
  return largest <= 0n ? 1 : largest.toString(2).length + 1;
}

/** `bit` is called for each position in turn. A sign that the range settles is a constant. */
function build(low: bigint, high: bigint, bit: (position: number) => Literal): Bits {
  const width = widthOf(low, high);
  const sign = low >= 0n ? FALSE : high < 0n ? TRUE : undefined;
  return new Bits(
    Array.from({ length: width }, (_, i) => (i === width - 1 && sign !== undefined ? sign : bit(i))),
    low,
    high,
  );
}

export function constantBits(value: number | bigint): Bits {
  const exact = BigInt(value);
  return build(exact, exact, (i) => Number((exact >> BigInt(i)) & 1n));
}

function adder(circuit: Circuit, a: Bits, b: Bits, subtract: boolean, low: bigint, high: bigint): Bits {
  let carry = subtract ? TRUE : FALSE;
  return build(low, high, (i) => {
    const [x, y] = [a.at(i), subtract ? not(b.at(i)) : b.at(i)];
    const half = circuit.xor(x, y);
    const sum = circuit.xor(half, carry);
    carry = circuit.or(circuit.and(x, y), circuit.and(half, carry));
    return sum;
  });
}

function plus(circuit: Circuit, a: Bits, b: Bits): Bits {
  return adder(circuit, a, b, false, a.low + b.low, a.high + b.high);
}

function minus(circuit: Circuit, a: Bits, b: Bits): Bits {
  return adder(circuit, a, b, true, a.low - b.high, a.high - b.low);
}

/** Adds in a balanced tree, which keeps most adders narrow. */
function total(circuit: Circuit, terms: readonly Bits[]): Bits {
  if (terms.length <= 1) return terms[0] ?? constantBits(0);
  const middle = terms.length >> 1;
  return plus(circuit, total(circuit, terms.slice(0, middle)), total(circuit, terms.slice(middle)));
}

/** The conditions exclude each other; if none holds, the result means nothing. */
function select(circuit: Circuit, cases: readonly (readonly [Literal, Bits])[]): Bits {
  const [low, high] = [least(cases.map(([, { low }]) => low)), greatest(cases.map(([, { high }]) => high))];
  return build(low, high, (i) => circuit.any(cases.map(([when, vector]) => circuit.and(when, vector.at(i)))));
}

/** Each addend counts from its least weight, so that weights which share no bit need no adder. */
export function sumBits(circuit: Circuit, addends: readonly Addend[]): Bits {
  const open = addends.map(possibleCases);
  const terms = open.map((addend) => {
    const { low, high } = rangeOf([addend]);
    const hasBit = (weight: bigint, i: number): boolean => (((weight - low) >> BigInt(i)) & 1n) === 1n;
    return build(0n, high - low, (i) =>
      circuit.any(addend.filter(({ weight }) => hasBit(weight, i)).map(({ literal }) => literal)),
    );
  });
  return plus(circuit, total(circuit, terms), constantBits(rangeOf(open).low));
}

function choose(circuit: Circuit, condition: Literal, then: Bits, otherwise: Bits): Bits {
  if (condition <= TRUE) return condition === TRUE ? then : otherwise;
  return select(circuit, [
    [condition, then],
    [not(condition), otherwise],
  ]);
}

const narrowed = (vector: Bits, low: bigint, high: bigint): Bits => build(low, high, (i) => vector.at(i));

export function less(circuit: Circuit, a: Bits, b: Bits): Literal {
  if (a.high < b.low || a.low >= b.high) return a.high < b.low ? TRUE : FALSE;
  const width = Math.max(a.bits.length, b.bits.length);
  let result = FALSE;
  for (let i = 0; i < width; i++) {
    const [x, y] = i === width - 1 ? [b.at(i), a.at(i)] : [a.at(i), b.at(i)];
    result = circuit.or(circuit.and(not(x), y), circuit.and(circuit.or(not(x), y), result));
  }
  return result;
}

function signed(circuit: Circuit, negative: Literal, vector: Bits): Bits {
  return negative === FALSE ? vector : choose(circuit, negative, minus(circuit, constantBits(0), vector), vector);
}

function absolute(circuit: Circuit, a: Bits): Bits {
  return narrowed(signed(circuit, a.at(Infinity), a), 0n, magnitude(a));
}

/** Long division that truncates toward zero; the remainder has the dividend's sign. The divisor must not be zero. */
export function divide(circuit: Circuit, a: Bits, b: Bits): { quotient: Bits; remainder: Bits } {
  const [dividend, divisor] = [absolute(circuit, a), absolute(circuit, b)];
  const digits: Literal[] = [];
  let rest = constantBits(0);
  for (let i = dividend.bits.length - 2; i >= 0; i--) {
    const shifted = new Bits([dividend.bits[i], ...rest.bits], 0n, 2n * rest.high + 1n);
    digits[i] = not(less(circuit, shifted, divisor));
    const bound = least([shifted.high, greatest([divisor.high - 1n, 0n])]);
    rest = narrowed(choose(circuit, digits[i], minus(circuit, shifted, divisor), shifted), 0n, bound);
  }
  const quotient = new Bits([...digits, FALSE], 0n, dividend.high);
  return {
    quotient: signed(circuit, circuit.xor(a.at(Infinity), b.at(Infinity)), quotient),
    remainder: signed(circuit, a.at(Infinity), rest),
  };
}
