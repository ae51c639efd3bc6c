/**
 * A leaf is a cell that the solver may choose a value for. How its values are encoded depends on how the model uses
 * it, which is learnt while encoding; whenever that knowledge grows, the problem is encoded again.
 */
import { EnumLiteral, type BaseType } from "../../../model/types.js";
import { Bits, decode, freeBits, spelling } from "../../search/bits.js";
import { FALSE, not, TRUE, type Circuit, type Literal } from "../../search/circuit.js";
import type { Cell } from "../../state/cell.js";
import type { Rule } from "../../state/rule.js";
import type { Value } from "../../state/values.js";
import { Choice, StandIn, Truth, type Case, type Term } from "./terms.js";

export class Usage {
  /** An assignment inside a constraint may give it a value. */
  assigned = false;
  /** The constants that it is compared with. */
  readonly points = new Set<number | string>();
  /** The constraints that test it for `null` or for being defined, which makes "no value" one more choice. */
  readonly nullTests = new Set<Rule | undefined>();
  /** An Integer that is computed with, and so needs bits. */
  arithmetic = false;
  /** A String or Real in an operation that is known only for the values among `points`. */
  opaque = false;
  low = -Number.MAX_SAFE_INTEGER;
  high = Number.MAX_SAFE_INTEGER;
  /** The constraints that `low` and `high` rest on. */
  readonly boundedBy = new Set<Rule>();
  /** They also rest on the cell's formula, which a decision on the cell would override. */
  boundedByFormula = false;
}

function sampleBetween(low: number, high: number): number {
  if (low < 0 && high > 0) return 0;
  const whole = low >= 0 ? Math.floor(low) + 1 : Math.ceil(high) - 1;
  return whole > low && whole < high ? whole : low / 2 + high / 2;
}

function integerValues(leaf: Leaf, points: readonly number[]): Term[] {
  const cuts = [...new Set(points.flatMap((point) => [Math.floor(point), Math.ceil(point)]))].filter(
    Number.isSafeInteger,
  );
  const values: Term[] = [];
  let low = -Number.MAX_SAFE_INTEGER;
  for (const cut of [...cuts.sort((a, b) => a - b), Number.MAX_SAFE_INTEGER + 1]) {
    const high = cut - 1;
    if (low <= high) values.push(low === high ? low : new StandIn(leaf, Math.min(Math.max(0, low), high), low, high));
    if (Number.isSafeInteger(cut)) values.push(cut);
    low = cut + 1;
  }
  return values;
}

function realValues(leaf: Leaf, points: readonly number[]): Term[] {
  const cuts = [-Infinity, ...points.toSorted((a, b) => a - b), Infinity];
  return cuts
    .slice(1)
    .flatMap((high, i) => [
      new StandIn(leaf, sampleBetween(cuts[i], high), cuts[i], high),
      ...(high < Infinity ? [high] : []),
    ]);
}

export function otherString(taken: ReadonlySet<unknown>): string {
  let sample = "";
  while (taken.has(sample)) sample += "a";
  return sample;
}

function valuesFor(leaf: Leaf, circuit: Circuit, narrow: boolean): Term[] {
  const { type, usage } = leaf;
  if (type.kind === "boolean") return [false, true];
  const points = [...usage.points];
  switch (type.kind) {
    case "enum":
      return [...type.literals.values()];
    case "string":
      return [...points, new StandIn(leaf, otherString(usage.points))];
    case "real":
      return realValues(leaf, points as number[]);
    default:
      if (!usage.arithmetic) return integerValues(leaf, points as number[]);
      return [
        narrow
          ? freeBits(circuit, usage.low, usage.high)
          : freeBits(circuit, -Number.MAX_SAFE_INTEGER, Number.MAX_SAFE_INTEGER),
      ];
  }
}

/** Splits the values in halves by one input each, so that exactly one case holds whatever the inputs are. */
function splitInto(values: readonly Term[], when: Literal, circuit: Circuit): Case[] {
  if (values.length === 1) return [{ when, value: values[0] }];
  const upper = circuit.input();
  if (values.length === 2 && when === TRUE)
    return [
      { when: not(upper), value: values[0] },
      { when: upper, value: values[1] },
    ];
  const middle = values.length >> 1;
  return [
    ...splitInto(values.slice(0, middle), circuit.and(when, not(upper)), circuit),
    ...splitInto(values.slice(middle), circuit.and(when, upper), circuit),
  ];
}

export class Leaf {
  readonly cases: readonly Case[];
  readonly term: Term;
  /** Its bit vector, if it has one. */
  readonly bits: Bits | undefined;
  /** FALSE unless "no value" is a choice. */
  readonly isNull: Literal;
  /** The assignments inside constraints that can set it, each with the condition under which it does. */
  overriders: { readonly when: Literal; readonly rule: Rule }[] | undefined;

  constructor(
    readonly cell: Cell,
    readonly type: BaseType,
    readonly usage: Usage,
    nullable: boolean,
    narrow: boolean,
    private readonly circuit: Circuit,
  ) {
    this.isNull = nullable ? circuit.input() : FALSE;
    const cases = splitInto(valuesFor(this, circuit, narrow), not(this.isNull), circuit);
    this.cases = nullable ? [...cases, { when: this.isNull, value: null }] : cases;
    const { value } = cases[0];
    this.bits = value instanceof Bits ? value : undefined;
    if (type.kind === "boolean" && !nullable) this.term = new Truth(cases[1].when);
    else this.term = this.cases.length === 1 ? value : new Choice(this.cases);
  }

  /** The case that the value falls into, if there is one. */
  caseOf(value: Value): Case | undefined {
    const exact = this.cases.find((one) => one.value === value);
    if (exact || value === null || value instanceof EnumLiteral) return exact;
    return this.cases.find(({ value: other }) => {
      if (other instanceof StandIn) return typeof value !== "number" || (value >= other.low && value <= other.high);
      return other instanceof Bits;
    });
  }

  /** The literals that together say that the leaf has the value, or one that nothing tells apart from it. */
  literalsFor(value: Value): Literal[] {
    const when = this.caseOf(value)?.when ?? FALSE;
    const bits = this.bits && typeof value === "number" ? spelling(this.bits, value) : [];
    return when === TRUE ? bits : [when, ...bits];
  }

  has(value: Value): Literal {
    return this.circuit.all(this.literalsFor(value));
  }

  /** Its value or stand-in, given the value of each input. */
  valueUnder(input: (literal: Literal) => boolean): Value | StandIn {
    const holds = (literal: Literal): boolean => {
      const operands = this.circuit.operands[literal >> 1];
      if (literal <= TRUE || !operands) return literal <= TRUE ? literal === TRUE : input(literal);
      return operands.every(holds) !== ((literal & 1) === 1);
    };
    const { value } = this.cases.find(({ when }) => holds(when))!;
    return value instanceof Bits ? decode(value, holds) : (value as Value | StandIn);
  }
}
