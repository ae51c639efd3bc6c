/** A sum of addends against a bound. What remains of it under an assignment is its open addends and the bound left. */
import { not, possibleCases, type Addend, type Literal } from "../circuit.js";
import type { Fingerprint } from "./fingerprint.js";
import type { Assignment, Whole } from "./whole.js";

interface Sum {
  readonly addends: readonly Addend[];
  readonly bound: bigint;
}

const ascending = (a: bigint, b: bigint): number => (a < b ? -1 : a > b ? 1 : 0);

/** The same inequality without constants, each addend's weights ascending from 0. */
function normalized(sum: Sum): Sum {
  let { bound } = sum;
  const addends: Addend[] = [];
  for (const addend of sum.addends) {
    const cases = possibleCases(addend).toSorted((a, b) => ascending(a.weight, b.weight));
    const least = cases[0]?.weight ?? 0n;
    bound -= least;
    if (cases.some(({ weight }) => weight > least))
      addends.push(cases.map(({ literal, weight }) => ({ literal, weight: weight - least })));
  }
  return { addends, bound };
}

/** The literals of which the inequality, or with `negated` its opposite, allows at most one, if it says just that. */
export function exclusiveIn(sum: Sum, negated: boolean): Literal[] | undefined {
  const opposite = (addend: Addend): Addend => addend.map(({ literal, weight }) => ({ literal, weight: -weight }));
  const { addends, bound } = normalized(negated ? { addends: sum.addends.map(opposite), bound: -sum.bound - 1n } : sum);
  const heavy = addends.flat().filter(({ weight }) => weight > 0n);
  const isExclusive = bound >= 0n && heavy.every(({ weight }) => weight <= bound && 2n * weight > bound);
  return isExclusive ? heavy.map(({ literal }) => literal) : undefined;
}

const spanOf = (addend: Addend): bigint => addend[addend.length - 1].weight;

/** So many weights, each twice the last, are taken for a binary number. */
const FEWEST_DIGITS = 5;

function digitSpansIn(addends: readonly Addend[]): Set<bigint> {
  const spans = new Set(addends.filter(({ length }) => length === 2).map(spanOf));
  const runs = [...spans].map((span) => Array.from({ length: FEWEST_DIGITS }, (_, i) => span << BigInt(i)));
  const digits = new Set(runs.filter((run) => run.every((span) => spans.has(span))).flat());
  // Among many prices some double by chance.
  return 2 * digits.size > spans.size ? digits : new Set();
}

export class Linear implements Whole {
  readonly variables: readonly number[];
  readonly cost: number;
  /** Whether it only compares two or three values, however large their domains. */
  readonly isComparison: boolean;
  private readonly bound: bigint;
  /** The cases of all addends in a row; those of addend i begin at `starts[i]`. */
  private readonly literals: Int32Array;
  private readonly weights: bigint[];
  private readonly starts: number[] = [0];
  /** By addend, its lightest and heaviest case that is still possible. */
  private readonly lightest: Int32Array;
  private readonly heaviest: Int32Array;
  /** By the variable of a binary digit, how many cases belong to heavier addends. */
  private readonly digits = new Map<number, number>();
  private firstMark = -1;
  private readonly marksOfRests = new Map<bigint, number>();

  constructor(
    sum: Sum,
    readonly output: Literal,
  ) {
    const { addends: unsorted, bound } = normalized(sum);
    const addends = unsorted.toSorted((a, b) => ascending(spanOf(b), spanOf(a)));
    const cases = addends.flat();
    this.bound = bound;
    this.isComparison = addends.length <= 3;
    this.literals = Int32Array.from(cases, ({ literal }) => literal);
    this.weights = cases.map(({ weight }) => weight);
    for (const { length } of addends) this.starts.push(this.starts.at(-1)! + length);
    this.lightest = new Int32Array(addends.length);
    this.heaviest = new Int32Array(addends.length);
    this.variables = [...new Set([output, ...this.literals].map((literal) => literal >> 1))];
    this.cost = 2 * cases.length;
    const digitSpans = digitSpansIn(addends);
    let heavier = 0;
    addends.forEach((addend, i) => {
      if (i > 0 && spanOf(addend) < spanOf(addends[i - 1])) heavier = this.starts[i];
      if (addend.length === 2 && digitSpans.has(spanOf(addend))) this.digits.set(addend[1].literal >> 1, heavier);
    });
  }

  /** The variables that are digits of binary numbers, heaviest first. */
  get digitVariables(): number[] {
    return [...this.digits.keys()];
  }

  /** If the variable is a digit of a binary number: an eligible variable of the heaviest addend that outweighs it. */
  heavierThanDigit(variable: number, isEligible: (variable: number) => boolean): number | undefined {
    for (let at = 0, end = this.digits.get(variable) ?? 0; at < end; at++)
      if (this.literals[at] >> 1 !== variable && isEligible(this.literals[at] >> 1)) return this.literals[at] >> 1;
    return undefined;
  }

  propagate(assignment: Assignment): "conflict" | "open" | "settled" {
    const { values } = assignment;
    const { literals, weights, lightest, heaviest, bound, output } = this;
    if (!this.findExtremes(values)) return "conflict";
    const [least, most] = [this.total(lightest), this.total(heaviest)];
    if (most <= bound || least > bound)
      return assignment.assign(most <= bound ? output : not(output)) ? "settled" : "conflict";
    if (!values[output] && !values[not(output)]) return "open";
    const below = values[output] === 1;
    const slack = below ? bound - least : most - bound - 1n;
    for (let i = 0; i < lightest.length; i++) {
      let [low, high] = [lightest[i], heaviest[i]];
      if (low === high) {
        if (!assignment.assign(literals[low])) return "conflict";
      } else if (below) {
        for (const limit = weights[low] + slack; weights[high] > limit; high--)
          if (!assignment.assign(not(literals[high]))) return "conflict";
      } else {
        for (const limit = weights[high] - slack; weights[low] < limit; low++)
          if (!assignment.assign(not(literals[low]))) return "conflict";
      }
    }
    return "open";
  }

  holds(values: Uint8Array): boolean {
    return this.findExtremes(values) && this.total(this.lightest) <= this.bound === (values[this.output] === 1);
  }

  describe(values: Uint8Array, fingerprint: Fingerprint): void {
    const { weights, lightest, heaviest, output } = this;
    if (this.firstMark < 0) this.firstMark = fingerprint.newMarks(lightest.length + 2);
    if (values[output] || values[not(output)]) fingerprint.add(this.firstMark + values[output]);
    this.findExtremes(values);
    let rest = this.bound;
    for (let i = 0; i < lightest.length; i++) {
      if (lightest[i] === heaviest[i]) rest -= weights[lightest[i]];
      else fingerprint.add(this.firstMark + 2 + i);
    }
    let mark = this.marksOfRests.get(rest);
    if (mark === undefined) this.marksOfRests.set(rest, (mark = fingerprint.newMarks(1)));
    fingerprint.add(mark);
  }

  /** False if some addend has no case left. */
  private findExtremes(values: Uint8Array): boolean {
    const { literals, starts, lightest, heaviest } = this;
    for (let i = 0; i < lightest.length; i++) {
      let low = -1;
      let high = -1;
      for (let at = starts[i], end = starts[i + 1]; at < end; at++) {
        if (values[literals[at] ^ 1]) continue;
        high = at;
        if (low < 0) low = at;
        if (!values[literals[at]]) continue;
        low = at;
        break;
      }
      if (low < 0) return false;
      lightest[i] = low;
      heaviest[i] = high;
    }
    return true;
  }

  private total(cases: Int32Array): bigint {
    let total = 0n;
    for (let i = 0; i < cases.length; i++) if (cases[i] !== this.starts[i]) total += this.weights[cases[i]];
    return total;
  }
}
