/**
 * A Real stands for its shortest decimal form: the double nearest to 0.1 means one tenth. An operation computes with
 * those decimals exactly and rounds once, to the nearest double, so `0.1 + 0.2` is `0.3`.
 */

/** The number `units / 10^scale`, where `scale` is not negative. */
interface Decimal {
  readonly units: bigint;
  readonly scale: number;
}

const shifted = (units: bigint, places: number): bigint => (places === 0 ? units : units * 10n ** BigInt(places));

/** The shortest decimal that reads back as the number, which must be finite. */
export function decimalOf(n: number): Decimal {
  if (Number.isSafeInteger(n)) return { units: BigInt(n), scale: 0 };
  const [digits, exponent = "0"] = String(n).split("e");
  const [whole, fraction = ""] = digits.split(".");
  const scale = fraction.length - Number(exponent);
  return { units: shifted(BigInt(whole + fraction), Math.max(0, -scale)), scale: Math.max(0, scale) };
}

/** The nearest double. */
export function numberOf({ units, scale }: Decimal): number {
  return Number(scale === 0 ? units : `${units}e-${scale}`);
}

function aligned(a: Decimal, b: Decimal): [a: bigint, b: bigint, scale: number] {
  const scale = Math.max(a.scale, b.scale);
  return [shifted(a.units, scale - a.scale), shifted(b.units, scale - b.scale), scale];
}

function plus(a: Decimal, b: Decimal): Decimal {
  const [left, right, scale] = aligned(a, b);
  return { units: left + right, scale };
}

const times = (a: Decimal, b: Decimal): Decimal => ({ units: a.units * b.units, scale: a.scale + b.scale });

/** Digits of a quotient that are worked out; a double holds 17. */
const QUOTIENT_DIGITS = 40;

function quotient(a: Decimal, b: Decimal): number {
  const [left, right] = aligned(a, b);
  const scale = QUOTIENT_DIGITS + String(right).length;
  return numberOf({ units: shifted(left, scale) / right, scale });
}

/** Doubles already give the rounded exact result for whole numbers, and an infinity has no decimal form. */
function needsNoDecimals(a: number, b: number): boolean {
  return (Number.isSafeInteger(a) && Number.isSafeInteger(b)) || !Number.isFinite(a) || !Number.isFinite(b);
}

export function add(a: number, b: number): number {
  return needsNoDecimals(a, b) ? a + b : numberOf(plus(decimalOf(a), decimalOf(b)));
}

export function multiply(a: number, b: number): number {
  return needsNoDecimals(a, b) ? a * b : numberOf(times(decimalOf(a), decimalOf(b)));
}

/** `b` must not be zero. */
export function divide(a: number, b: number): number {
  return needsNoDecimals(a, b) ? a / b : quotient(decimalOf(a), decimalOf(b));
}

/** Has the sign of `a`. `b` must not be zero. */
export function remainder(a: number, b: number): number {
  if (needsNoDecimals(a, b)) return a % b;
  const [left, right, scale] = aligned(decimalOf(a), decimalOf(b));
  return numberOf({ units: left % right, scale });
}

/** Folds with doubles, unless a number is finite but not whole or a step leaves the safe integers. */
function withoutDecimals(
  numbers: readonly number[],
  start: number,
  step: (total: number, n: number) => number,
): number | undefined {
  if (!numbers.every(Number.isFinite)) return numbers.reduce(step, start);
  let total = start;
  for (const n of numbers) if (!Number.isSafeInteger(n) || !Number.isSafeInteger((total = step(total, n)))) return;
  return total;
}

const wholeSum = (numbers: readonly number[]): number | undefined => withoutDecimals(numbers, 0, (a, b) => a + b);
const exactSum = (numbers: readonly number[]): Decimal => numbers.map(decimalOf).reduce(plus);

export function sum(numbers: readonly number[]): number {
  return wholeSum(numbers) ?? numberOf(exactSum(numbers));
}

/** The mean of no numbers is 0. */
export function mean(numbers: readonly number[]): number {
  const total = wholeSum(numbers);
  return total === undefined ? quotient(exactSum(numbers), decimalOf(numbers.length)) : total / (numbers.length || 1);
}

/** Multiplies by halves, since the digits of a running product would make a long one quadratic. */
function exactProduct(numbers: readonly number[]): Decimal {
  const half = numbers.length >> 1;
  if (half === 0) return decimalOf(numbers[0]);
  return times(exactProduct(numbers.slice(0, half)), exactProduct(numbers.slice(half)));
}

export function product(numbers: readonly number[]): number {
  return withoutDecimals(numbers, 1, (a, b) => a * b) ?? numberOf(exactProduct(numbers));
}
