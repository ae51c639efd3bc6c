/** A term is what an expression can be while some values are still open: a value, or values under conditions. */
import type { CollectionKind, CompoundType } from "../../../model/types.js";
import { Bits, constantBits, select } from "../../search/bits.js";
import { FALSE, not, TRUE, type Circuit, type Literal } from "../../search/circuit.js";
import { NULL_OPERAND, Undefined, type Item, type Value } from "../../state/values.js";
import type { Leaf } from "./leaf.js";

export type Term = Item | Symbolic;
export type Symbolic = Truth | Choice | Bits | Ratio | Count | StandIn | OpenCollection | OpenCompound | Unknown;

/** A Boolean in Kleene's logic: undefined where neither literal holds. */
export class Truth {
  constructor(
    readonly yes: Literal,
    readonly no: Literal = not(yes),
  ) {}

  get isTwoValued(): boolean {
    return this.no === not(this.yes);
  }
}

export interface Case {
  readonly when: Literal;
  readonly value: Term;
}

/** Exactly one case holds. No case is a Choice or a Truth itself. */
export class Choice {
  constructor(readonly cases: readonly Case[]) {}
}

/** The Real that results from dividing by a positive Integer. */
export class Ratio {
  constructor(
    readonly numerator: Bits,
    readonly denominator: Bits,
  ) {}
}

/** The number of true literals, kept apart since comparing it with a small constant needs no adder. */
export class Count {
  constructor(readonly literals: readonly Literal[]) {}
}

/** All the values of a leaf that no comparison in the model tells apart: a gap between numbers, or any other string. */
export class StandIn {
  constructor(
    readonly leaf: Leaf,
    readonly sample: number | string,
    /** The bounds of a gap: included for Integers, excluded for Reals. */
    readonly low = -Infinity,
    readonly high = Infinity,
  ) {}
}

/** A container whose entries are there only under their conditions. */
export class OpenCollection {
  constructor(
    readonly kind: CollectionKind,
    readonly entries: readonly Case[],
  ) {}
}

export class OpenCompound {
  constructor(
    readonly type: CompoundType,
    readonly slots: ReadonlyMap<string, Term>,
  ) {}
}

/** A value that the encoding cannot express. It may be anything, even undefined. */
class Unknown {
  readonly unknown = true;
}

export const UNKNOWN: Symbolic = new Unknown();

export function isSymbolic(term: Term): term is Symbolic {
  return (
    term instanceof Truth ||
    term instanceof Choice ||
    term instanceof Bits ||
    term instanceof Ratio ||
    term instanceof Count ||
    term instanceof StandIn ||
    term instanceof OpenCollection ||
    term instanceof OpenCompound ||
    term === UNKNOWN
  );
}

export const isInteger = (term: Term): term is number => typeof term === "number" && Number.isSafeInteger(term);

export function truthTerm(yes: Literal, no: Literal = not(yes)): Term {
  if (yes === TRUE || no === TRUE) return yes === TRUE;
  return yes === FALSE && no === FALSE ? NULL_OPERAND : new Truth(yes, no);
}

export function casesOf(term: Term, circuit: Circuit): readonly Case[] {
  if (term instanceof Choice) return term.cases;
  if (!(term instanceof Truth)) return [{ when: TRUE, value: term }];
  const neither = term.isTwoValued ? FALSE : circuit.and(not(term.yes), not(term.no));
  const cases: Case[] = [
    { when: term.yes, value: true },
    { when: term.no, value: false },
    { when: neither, value: NULL_OPERAND },
  ];
  return cases.filter(({ when }) => when !== FALSE);
}

/** More integers than this become one bit vector, and more values of any kind become unknown. */
const MOST_INTEGER_CASES = 32;
const MOST_CASES = 4096;

/** The term that is one of the cases, which exclude each other and leave nothing out. */
export function oneOf(given: readonly Case[], circuit: Circuit): Term {
  const conditions = new Map<Term, Literal[]>();
  for (const outer of given) {
    for (const { when, value } of outer.when === FALSE ? [] : casesOf(outer.value, circuit)) {
      const key: Term = value instanceof Undefined ? NULL_OPERAND : value;
      if (!conditions.has(key)) conditions.set(key, []);
      conditions.get(key)!.push(circuit.and(outer.when, when));
    }
  }
  if (conditions.size > MOST_CASES) return UNKNOWN;
  if (conditions.size <= 1) return conditions.size === 0 ? NULL_OPERAND : [...conditions.keys()][0];
  let cases = [...conditions].map(([value, whens]): Case => ({ when: circuit.any(whens), value }));
  if (cases.every(({ value }) => typeof value === "boolean" || value === NULL_OPERAND)) {
    const [yes, no] = [true, false].map((wanted) => cases.find(({ value }) => value === wanted)?.when ?? FALSE);
    return conditions.has(NULL_OPERAND) ? truthTerm(yes, no) : truthTerm(yes);
  }
  const integers = cases.filter(({ value }) => isInteger(value) || value instanceof Bits);
  const onlyIntegers = !cases.some(({ value }) => typeof value === "number" && !isInteger(value));
  if (
    integers.length > 1 &&
    onlyIntegers &&
    (integers.length > MOST_INTEGER_CASES || integers.some(({ value }) => value instanceof Bits))
  ) {
    const value = select(
      circuit,
      integers.map(({ when, value }) => [when, value instanceof Bits ? value : constantBits(value as number)]),
    );
    const merged = new Set(integers);
    cases = [
      { when: circuit.any(integers.map(({ when }) => when)), value },
      ...cases.filter((one) => !merged.has(one)),
    ];
  }
  return cases.length === 1 ? cases[0].value : new Choice(cases);
}

export function either(condition: Literal, then: Term, otherwise: Term, circuit: Circuit): Term {
  if (condition <= TRUE) return condition === TRUE ? then : otherwise;
  return oneOf(
    [
      { when: condition, value: then },
      { when: not(condition), value: otherwise },
    ],
    circuit,
  );
}

/** Applies a function of single cases to every combination of the arguments' cases. */
export function lift(args: readonly Term[], circuit: Circuit, apply: (args: Term[]) => Term): Term {
  if (!args.some((argument) => argument instanceof Choice || argument instanceof Truth)) return apply([...args]);
  let combinations: { when: Literal; values: Term[] }[] = [{ when: TRUE, values: [] }];
  for (const argument of args) {
    const cases = casesOf(argument, circuit);
    if (combinations.length * cases.length > 4 * MOST_CASES) return UNKNOWN;
    combinations = combinations.flatMap((before) =>
      cases.map(({ when, value }) => ({ when: circuit.and(before.when, when), values: [...before.values, value] })),
    );
  }
  return oneOf(
    combinations.filter(({ when }) => when !== FALSE).map(({ when, values }) => ({ when, value: apply(values) })),
    circuit,
  );
}

export function isMissing(term: Term): term is Extract<Value, null | Undefined> {
  return term === null || term instanceof Undefined;
}
