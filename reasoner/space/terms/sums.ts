/** Open numbers as linear terms over literals. Decimals are scaled to whole numerators, so nothing is rounded. */
import { decimalOf, divide } from "../../evaluation/decimals.js";
import * as bits from "../../search/bits.js";
import { FALSE, not, TRUE, type Addend, type Circuit, type Literal } from "../../search/circuit.js";
import { gcd } from "../../search/combination.js";
import { Cases, casesOf, oneOf, Sum, type Case, type Term } from "./terms.js";

/** A number with more decimal places is the rounded result of a division, not a price. */
const MOST_DECIMALS = 9;
const MOST_ENUMERATED = 256;
/** Products of two open numbers get hard quickly. */
const MOST_PARTIAL_PRODUCTS = 600;
const LARGEST_COUNTED = 8;

export function sumOf(term: Term): Sum | undefined {
  if (typeof term !== "number") return term instanceof Sum ? term : undefined;
  const { units, scale } = decimalOf(term);
  return scale > MOST_DECIMALS ? undefined : new Sum([], units, 10n ** BigInt(scale));
}

export const flag = (literal: Literal, weight = 1n): Addend => [
  { literal, weight },
  { literal: not(literal), weight: 0n },
];

export function countOf(literals: readonly Literal[]): Sum {
  const open = literals.filter((literal) => literal > TRUE).map((literal) => flag(literal));
  return new Sum(open, BigInt(literals.filter((literal) => literal === TRUE).length));
}

export const numberIn = (numerator: bigint, { denominator }: Sum): number =>
  divide(Number(numerator), Number(denominator));

/** A plain number if the sum can have only one value. */
export const simplest = (sum: Sum): Term => (sum.low === sum.high ? numberIn(sum.low, sum) : sum);

export function valueOfSum({ addends, constant }: Sum, holds: (literal: Literal) => boolean): bigint {
  return addends.reduce((total, addend) => total + addend.find(({ literal }) => holds(literal))!.weight, constant);
}

/** The evaluator rounds such a quotient, so that further arithmetic with it would not be exact. */
export function isRounded({ denominator }: Sum): boolean {
  return 10n ** 30n % denominator !== 0n;
}

export function scaled(sum: Sum, factor: bigint, denominator = sum.denominator): Sum {
  if (factor === 1n && denominator === sum.denominator) return sum;
  const addends = sum.addends.map((addend) =>
    addend.map(({ literal, weight }) => ({ literal, weight: weight * factor })),
  );
  return new Sum(factor === 0n ? [] : addends, sum.constant * factor, denominator);
}

function aligned(sums: readonly Sum[]): Sum[] {
  const common = sums.reduce((least, { denominator }) => (least * denominator) / gcd(least, denominator), 1n);
  return sums.map((sum) => scaled(sum, common / sum.denominator, common));
}

export function total(sums: readonly Sum[]): Sum {
  const parts = aligned(sums);
  const constant = parts.reduce((sum, part) => sum + part.constant, 0n);
  return new Sum(
    parts.flatMap(({ addends }) => addends),
    constant,
    parts[0]?.denominator,
  );
}

export const difference = (a: Sum, b: Sum): Sum => total([a, scaled(b, -1n)]);

/** Completes weights on literals that exclude each other with the weight 0 for none of them. */
function addendOf(weights: Addend, circuit: Circuit): Addend[] {
  const counting = weights.filter(({ literal, weight }) => weight !== 0n && literal !== FALSE);
  const none = not(circuit.any(counting.map(({ literal }) => literal)));
  return counting.length === 0 ? [] : [[...counting, { literal: none, weight: 0n }]];
}

/** The sum that each case has under its condition. The conditions exclude each other and leave nothing out. */
export function selected(cases: readonly { when: Literal; sum: Sum }[], circuit: Circuit): Sum {
  const sums = aligned(cases.map(({ sum }) => sum));
  // An accumulator adds to itself in one case and stays in the other; what both share needs no gate.
  const others = sums.slice(1).map(({ addends }) => new Set(addends));
  const shared = new Set(
    sums[0].addends.filter((addend, i, all) => others.every((set) => set.has(addend)) && all.indexOf(addend) === i),
  );
  const gated = sums.flatMap(({ addends }, i) =>
    addends
      .filter((addend, at) => !shared.has(addend) || addends.indexOf(addend) < at)
      .flatMap((addend) =>
        addendOf(
          addend.flatMap(({ literal, weight }) =>
            weight === 0n ? [] : [{ literal: circuit.and(cases[i].when, literal), weight }],
          ),
          circuit,
        ),
      ),
  );
  const { constant, denominator } = sums[0];
  if (sums.every((sum) => sum.constant === constant)) return new Sum([...shared, ...gated], constant, denominator);
  const constants = sums.map((sum, i) => ({ literal: cases[i].when, weight: sum.constant }));
  return new Sum([...shared, ...gated, constants], 0n, denominator);
}

/** The term with all its numbers merged into one case that is a Sum. */
export function coarse(term: Term, circuit: Circuit): Term {
  if (!(term instanceof Cases)) return term;
  const sums = term.cases.map(({ value }) => sumOf(value));
  const numeric = term.cases.filter((_, i) => sums[i]);
  if (numeric.length <= 1) return term;
  const filler = sums.find((sum) => sum)!;
  const value = selected(
    term.cases.map(({ when }, i) => ({ when, sum: sums[i] ?? filler })),
    circuit,
  );
  const rest = term.cases.filter((_, i) => !sums[i]);
  return oneOf([{ when: not(circuit.any(rest.map(({ when }) => when))), value }, ...rest], circuit);
}

/** Whether the numerator is at most the bound. */
export function atMost({ addends, constant, low, high }: Sum, bound: bigint, circuit: Circuit): Literal {
  if (high <= bound || low > bound) return high <= bound ? TRUE : FALSE;
  const room = bound - constant;
  if (addends.length === 1)
    return circuit.any(addends[0].flatMap(({ literal, weight }) => (weight <= room ? [literal] : [])));
  const sign = addends[0][0].weight;
  const counts =
    (sign === 1n || sign === -1n) &&
    addends.every((one) => one.length === 2 && one[0].weight === sign && !one[1].weight);
  const most = Number(bound - low);
  if (!counts || Math.min(most, addends.length - most) > LARGEST_COUNTED) return circuit.atMost(addends, room);
  const literals = addends.map((addend) => addend[sign === 1n ? 0 : 1].literal);
  return not(circuit.atLeast(most + 1, literals));
}

export function product(a: Sum, b: Sum, circuit: Circuit): Sum | undefined {
  const size = a.addends.length * b.addends.length;
  if (size > MOST_PARTIAL_PRODUCTS) return undefined;
  const denominator = a.denominator * b.denominator;
  const partial = a.addends.flatMap((left) =>
    b.addends.flatMap((right) =>
      addendOf(
        left.flatMap((x) =>
          right.flatMap((y) =>
            x.weight && y.weight ? [{ literal: circuit.and(x.literal, y.literal), weight: x.weight * y.weight }] : [],
          ),
        ),
        circuit,
      ),
    ),
  );
  const linear = [...scaled(a, b.constant).addends, ...scaled(b, a.constant).addends];
  return new Sum([...partial, ...linear], a.constant * b.constant, denominator);
}

/** The numerator in two's complement. */
export function bitsOf({ addends, constant }: Sum, circuit: Circuit): bits.Bits {
  return bits.sumBits(circuit, [...addends, [{ literal: TRUE, weight: constant }]]);
}

export function fromBits({ bits: digits }: bits.Bits): Sum {
  const weighted = digits.map((bit, i) => ({ bit, weight: (i === digits.length - 1 ? -1n : 1n) << BigInt(i) }));
  return new Sum(
    weighted.flatMap(({ bit, weight }) => (bit > TRUE ? [flag(bit, weight)] : [])),
    weighted.reduce((sum, { bit, weight }) => (bit === TRUE ? sum + weight : sum), 0n),
  );
}

/** A sum with few values as one case for each, to which any operation can then be applied. */
export function enumerated(sum: Sum, circuit: Circuit): Term | undefined {
  let totals = new Set([sum.constant]);
  for (const addend of sum.addends) {
    totals = new Set([...totals].flatMap((before) => addend.map(({ weight }) => before + weight)));
    if (totals.size > MOST_ENUMERATED) return undefined;
  }
  let below = FALSE;
  const cases = [...totals]
    .sort((a, b) => (a < b ? -1 : 1))
    .map((numerator): Case => {
      const upTo = atMost(sum, numerator, circuit);
      const when = circuit.and(upTo, not(below));
      below = upTo;
      return { when, value: numberIn(numerator, sum) };
    });
  return oneOf(cases, circuit);
}

/** The least and greatest value of a term that is a number in every case. */
export function rangeOf(term: Term, circuit: Circuit): readonly [number, number] | undefined {
  let [low, high] = [Infinity, -Infinity];
  for (const { value } of term instanceof Cases ? term.cases : casesOf(term, circuit)) {
    if (typeof value !== "number" && !(value instanceof Sum)) return undefined;
    low = Math.min(low, typeof value === "number" ? value : numberIn(value.low, value));
    high = Math.max(high, typeof value === "number" ? value : numberIn(value.high, value));
  }
  return [low, high];
}
