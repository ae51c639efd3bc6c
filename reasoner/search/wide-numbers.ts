/**
 * Reads the linear gates on the trail as inequalities between numbers rather than digits. Under "p implies x < y" and
 * "y < x", clause learning refutes p value by value, which never ends for 54 digits; elimination takes one step. A digit
 * may count only under conditions, as in "if p then x else y", and these then become part of the conflict.
 */
import type { Trail } from "./cdcl/trail.js";
import { not, rangeOf, type Addend, type Circuit, type LinearGate, type Literal } from "./circuit.js";
import type { Cnf } from "./cnf.js";
import { gcd } from "./combination.js";
import type { Effort } from "./effort.js";
import { contradiction, type Inequality, type Premises, type Unknown } from "./elimination.js";

type Digits = readonly Literal[];

/** A literal that holds when the digit and all the conditions do. */
interface GatedDigit {
  readonly digit: Literal;
  readonly conditions: readonly Literal[];
}

/** The factor times the number, where all the conditions hold. */
interface Multiple {
  readonly digits: Digits;
  readonly factor: bigint;
  readonly conditions: readonly Literal[];
}

/** An addend that is `offset + factor * x`. Addends in proportion, such as those of 5w and 8w, have the same x and key. */
interface Narrow {
  readonly addend: Addend;
  readonly key: string;
  readonly offset: bigint;
  readonly factor: bigint;
  readonly range: Unknown;
  /** It follows the conditions of a multiple, like the constant that belongs to each branch. */
  readonly isConditional: boolean;
}

interface WideSum {
  readonly multiples: readonly Multiple[];
  readonly narrows: readonly Narrow[];
}

/** A literal's value, and the literals of the trail that give it. */
interface Known {
  readonly holds: boolean;
  readonly premises: Premises;
}

const DEEPEST = 12;

function narrowOf(addend: Addend, isConditional: boolean): Narrow {
  const cases = addend.toSorted((a, b) => a.literal - b.literal);
  const offset = cases[0].weight;
  const steps = cases.map(({ weight }) => weight - offset);
  const factor = (steps.reduce(gcd, 0n) || 1n) * ((steps.find((step) => step !== 0n) ?? 1n) < 0n ? -1n : 1n);
  const unit = cases.map(({ literal }, i) => ({ literal, weight: steps[i] / factor }));
  const key = String(unit.map(({ literal, weight }) => `${literal} ${weight}`));
  return { addend, key, offset, factor, range: { ...rangeOf([unit]), premises: [] }, isConditional };
}

function operandsOfAnd({ operands, xorGates, wholeGates }: Circuit, node: number): readonly Literal[] | undefined {
  return xorGates.has(node) || wholeGates.has(node) ? undefined : operands[node];
}

/** What the trail says at one moment. */
class Reading {
  private readonly known = new Map<number, Known | undefined>();
  private readonly unknowns = new Map<Digits | string, Unknown>();

  constructor(
    private readonly circuit: Circuit,
    private readonly cnf: Cnf,
    private readonly trail: Trail,
    private readonly base: number,
  ) {}

  /** Nothing while a condition is open. With `byValue`, narrow addends count with their present values. */
  inequality(guard: number, limit: bigint, sum: WideSum, byValue: boolean): Inequality | undefined {
    const terms = new Map<Unknown, bigint>();
    const add = (unknown: Unknown, factor: bigint): unknown => terms.set(unknown, (terms.get(unknown) ?? 0n) + factor);
    const premises = [guard];
    let bound = limit;
    for (const { digits, factor, conditions } of sum.multiples) {
      const applies = this.all(conditions, 0);
      if (!applies) return undefined;
      premises.push(...applies.premises);
      if (applies.holds) add(this.number(digits), factor);
    }
    for (const { addend, key, offset, factor, range, isConditional } of sum.narrows) {
      const taken = byValue || isConditional ? addend.find(({ literal }) => this.valueOf(literal)?.holds) : undefined;
      bound -= taken ? taken.weight : offset;
      if (taken) premises.push(...this.valueOf(taken.literal)!.premises);
      else add(this.unknowns.get(key) ?? this.unknowns.set(key, range).get(key)!, factor);
    }
    return { terms, bound, premises: [...new Set(premises)] };
  }

  /** Only digits that follow from the assumptions narrow its range; the others are what the search is lost in. */
  private number(digits: Digits): Unknown {
    if (!this.unknowns.has(digits)) {
      const premises: number[] = [];
      let [low, high] = [0n, 0n];
      digits.forEach((digit, i) => {
        const value = this.valueOf(digit);
        const isSettled = value && this.trail.levels[value.premises[0] >> 1] <= this.base;
        if (isSettled) premises.push(...value.premises);
        if (isSettled && value.holds) low += 1n << BigInt(i);
        if (!isSettled || value.holds) high += 1n << BigInt(i);
      });
      this.unknowns.set(digits, { low, high, premises });
    }
    return this.unknowns.get(digits)!;
  }

  /** A gate that was merged into clauses has no variable, so its operands are asked. */
  private valueOf(literal: Literal, depth = 0): Known | undefined {
    const node = literal >> 1;
    if (!this.known.has(node)) {
      const own = this.cnf.known(2 * node);
      const assigned = own < 0 ? undefined : [own, not(own)].find((one) => this.trail.assigned[one]);
      const operands = depth < DEEPEST ? operandsOfAnd(this.circuit, node) : undefined;
      this.known.set(
        node,
        assigned === undefined
          ? operands && this.all(operands, depth + 1)
          : { holds: assigned === own, premises: [assigned] },
      );
    }
    const value = this.known.get(node);
    return value && literal & 1 ? { ...value, holds: !value.holds } : value;
  }

  private all(literals: readonly Literal[], depth: number): Known | undefined {
    const values = literals.map((literal) => this.valueOf(literal, depth));
    const failing = values.find((value) => value && !value.holds);
    if (failing || values.includes(undefined)) return failing;
    return { holds: true, premises: [...new Set(values.flatMap((value) => value!.premises))] };
  }
}

export class WideNumbers {
  private readonly sums = new WeakMap<LinearGate, WideSum | undefined>();
  private readonly gated = new Map<Literal, GatedDigit | undefined>();

  /** `linears` has the gates by their guards. */
  constructor(
    private readonly circuit: Circuit,
    private readonly cnf: Cnf,
    private readonly trail: Trail,
    private readonly linears: ReadonlyMap<number, LinearGate>,
  ) {}

  /** A clause that follows from the circuit and is false on the trail. The assumptions reach up to level `base`. */
  conflict(base: number, effort: Effort): number[] | undefined {
    const { circuit, cnf, trail } = this;
    if (circuit.numbers.size === 0) return undefined;
    const asserted = [...this.linears].flatMap(([guard, gate]) => {
      const sum = trail.assigned[guard] ? this.sumOf(gate) : undefined;
      return sum ? [{ guard, bound: gate.bound, sum }] : [];
    });
    effort.spend(asserted.length);
    const reading = new Reading(circuit, cnf, trail, base);
    const refute = (byValue: boolean): Premises | undefined =>
      contradiction(asserted.flatMap(({ guard, bound, sum }) => reading.inequality(guard, bound, sum, byValue) ?? []));
    // A conflict that holds for all values of the narrow addends teaches more.
    const premises = refute(false) ?? (asserted.some(({ sum }) => sum.narrows.length > 0) ? refute(true) : undefined);
    return premises?.map(not);
  }

  private sumOf(gate: LinearGate): WideSum | undefined {
    if (!this.sums.has(gate)) this.sums.set(gate, this.parse(gate));
    return this.sums.get(gate);
  }

  /** Nothing unless the gate has digits, and these make up whole numbers. */
  private parse({ addends }: LinearGate): WideSum | undefined {
    const groups = new Map<string, Omit<Multiple, "factor"> & { weights: bigint[] }>();
    const others: Addend[] = [];
    for (const addend of addends) {
      const cases = addend.filter(({ weight }) => weight !== 0n);
      if (!cases.every(({ literal }) => this.digitIn(literal))) others.push(addend);
      else
        for (const { literal, weight } of cases) {
          const { digit, conditions } = this.digitIn(literal)!;
          const digits = this.circuit.numbers.get(digit)!;
          const key = String([digits[0], ...conditions]);
          if (!groups.has(key)) groups.set(key, { digits, conditions, weights: digits.map(() => 0n) });
          groups.get(key)!.weights[digits.indexOf(digit)] += weight;
        }
    }
    const found = [...groups.values()];
    const isWhole = found.every(({ weights }) => weights.every((weight, i) => weight === weights[0] << BigInt(i)));
    if (found.length === 0 || !isWhole) return undefined;
    const branches = new Set(found.flatMap(({ conditions }) => conditions.map((literal) => literal >> 1)));
    const isBranch = ({ literal }: Addend[number]): boolean =>
      [literal, ...(this.circuit.operands[literal >> 1] ?? [])].some((one) => branches.has(one >> 1));
    return {
      multiples: found.map(({ digits, conditions, weights }) => ({ digits, conditions, factor: weights[0] })),
      narrows: others.map((addend) => narrowOf(addend, addend.some(isBranch))),
    };
  }

  private digitIn(literal: Literal, depth = 0): GatedDigit | undefined {
    if (this.circuit.numbers.has(literal)) return { digit: literal, conditions: [] };
    const operands = literal & 1 ? undefined : operandsOfAnd(this.circuit, literal >> 1);
    if (operands?.length !== 2 || depth > DEEPEST) return undefined;
    if (!this.gated.has(literal)) {
      const [left, right] = operands.map((operand) => this.digitIn(operand, depth + 1));
      const inner = right ?? left;
      const condition = operands[right ? 0 : 1];
      const isLinear = inner && !(left && right);
      this.gated.set(literal, isLinear ? { ...inner, conditions: [...inner.conditions, condition] } : undefined);
    }
    return this.gated.get(literal);
  }
}
