/**
 * The parts of a circuit that a search has been told about, as constraints of its propagator. A new variable starts with
 * the value that its node has in the kept solution, so that defining a gate breaks nothing.
 */
import { fitsDoubles, Linear } from "./cdcl/linear.js";
import type { Propagator } from "./cdcl/propagator.js";
import type { Solution } from "./cdcl/solution.js";
import { Table } from "./cdcl/table.js";
import type { Whole } from "./cdcl/whole.js";
import {
  not,
  type Addend,
  type Circuit,
  type LinearGate,
  type Literal,
  type TableGate,
  type WholeGate,
} from "./circuit.js";
import { Cnf } from "./cnf.js";
import { combine } from "./combination.js";
import { isPositional, opposite } from "./lowering.js";
import { Valuation } from "./valuation.js";
import { WideNumbers } from "./wide-numbers.js";

/** What adding up linear gates gives: a conflict, literals near a solution, or neither. */
export interface Sums {
  readonly conflict?: number[];
  readonly hints?: readonly number[];
}

/** In explanations. */
const BUSY = 50;

export class Formula {
  readonly cnf: Cnf;
  /** Of the kept solution. */
  readonly valuation: Valuation;
  readonly wideNumbers: WideNumbers;
  /** By variable. */
  readonly nodes: number[] = [];
  /** The number of literals in all constraints. */
  size = 0;
  /** By guard. */
  private readonly wholes = new Map<number, Whole>();
  /** By guard, also those that are too wide to be whole constraints. */
  private readonly linears = new Map<number, LinearGate>();
  /** The whole constraints that have no clauses beside them. */
  private readonly bare = new Set<Whole>();
  /** By literal: the size at which it was last in a clause. */
  private readonly lastSeen: number[] = [];
  private readonly startValues = new Map<readonly Literal[], Literal>();
  private readonly knownAddends = new WeakSet<Addend>();

  constructor(
    readonly circuit: Circuit,
    readonly propagator: Propagator,
    readonly solution: Solution,
    private readonly start: Uint8Array | undefined,
  ) {
    this.cnf = new Cnf(circuit, this);
    this.valuation = new Valuation(circuit, (node) => this.input(node));
    this.wideNumbers = new WideNumbers(circuit, this.cnf, propagator.trail, this.linears);
  }

  /** Whether a whole constraint without clauses has taken part in conflicts. */
  get reliesOnWholes(): boolean {
    return [...this.bare].some(({ explanations }) => explanations > 0);
  }

  /**
   * Gives clauses to the sums of binary numbers that take part in many conflicts. Without variables for the carries,
   * showing that x < y and y < x cannot both hold takes a conflict for each value.
   */
  lowerBusyNumbers(): void {
    for (const whole of this.bare) {
      const node = this.nodes[whole.guard >> 1];
      const gate = this.circuit.wholeGates.get(node)!;
      if (whole.explanations < BUSY || gate.kind !== "linear" || !isPositional(gate)) continue;
      this.bare.delete(whole);
      this.cnf.lower(2 * node + (whole.guard & 1));
    }
  }

  /** Adds up the linear gates on the trail. Those that took part in none are left out. */
  addUp(mostSteps: number): Sums {
    const { cnf } = this;
    const { assigned } = this.propagator.trail;
    const asserted = [...this.linears].filter(
      ([guard]) => assigned[guard] && this.wholes.get(guard)?.explanations !== 0,
    );
    if (asserted.length < 2) return {};
    const isFalse = (literal: Literal): boolean => cnf.known(literal) >= 0 && assigned[cnf.known(literal) ^ 1] === 1;
    const found = combine(
      this.circuit,
      asserted.map(([, gate]) => gate),
      isFalse,
      mostSteps,
    );
    if (!found) return {};
    const literals = found.literals.map((literal) => cnf.known(literal)).filter((literal) => literal >= 0);
    if (found.kind === "near") return { hints: literals };
    return { conflict: [...new Set([...found.gates.map((i) => not(asserted[i][0])), ...literals])] };
  }

  /** The value of an input in the kept solution. */
  input(node: number): boolean {
    const literal = this.cnf.known(2 * node);
    return literal < 0 ? this.startValue(node) : this.solution.values[literal] === 1;
  }

  addVariable(node: number): void {
    this.nodes.push(node);
    this.lastSeen.push(0, 0);
    this.propagator.addVariable();
    this.solution.addVariable(this.circuit.operands[node] ? this.valuation.holds(2 * node) : this.startValue(node));
  }

  addClause(literals: number[]): void {
    const { lastSeen, solution } = this;
    const { assigned, levels } = this.propagator.trail;
    const stamp = (this.size += literals.length + 1);
    let kept = 0;
    let satisfied = false;
    let touched = false;
    for (let i = 0; i < literals.length; i++) {
      const literal = literals[i];
      if (lastSeen[literal ^ 1] === stamp || (assigned[literal] && levels[literal >> 1] === 0)) return;
      if (lastSeen[literal] === stamp || (assigned[literal ^ 1] && levels[literal >> 1] === 0)) continue;
      lastSeen[(literals[kept++] = literal)] = stamp;
      satisfied ||= solution.values[literal] === 1;
      // Propagation will not look at the clause again for a literal that is false already.
      touched ||= assigned[literal ^ 1] === 1;
    }
    if (kept < literals.length) literals.length = kept;
    if (touched || !satisfied) solution.suspects.push(literals);
    solution.disturb(literals);
    if (kept > 0) this.propagator.addClause(literals);
  }

  addDomain(literals: number[]): void {
    this.propagator.addDomain(literals);
    this.addClause([...literals]);
  }

  addWhole(guard: number, gate: WholeGate, negated: boolean, mention: (operand: Literal) => number): boolean {
    const { trail } = this.propagator;
    if (gate.kind === "linear") {
      const linear = negated ? opposite(gate) : gate;
      this.linears.set(guard, linear);
      if (!fitsDoubles(gate)) return false;
      this.keep(new Linear(trail, guard, linear, mention));
      for (const addend of gate.addends) this.addCases(addend, mention);
    } else if (negated) this.forbidRows(guard, gate, mention);
    else {
      const table = new Table(trail, guard, gate, mention);
      this.keep(table);
      for (const values of table.usedValues()) this.addClause([not(guard), ...values]);
    }
    return true;
  }

  /** Drops the whole constraints of a gate on which nothing that is still needed depends. */
  forget(gate: Literal): void {
    for (const literal of [gate, not(gate)]) {
      const whole = this.wholes.get(this.cnf.known(literal));
      if (!whole) continue;
      this.linears.delete(whole.guard);
      this.wholes.delete(whole.guard);
      this.bare.delete(whole);
      this.propagator.removeWhole(whole);
      this.cnf.forget(literal);
    }
  }

  private keep(whole: Whole): void {
    this.wholes.set(whole.guard, whole);
    this.bare.add(whole);
    this.size += whole.literals.length;
    this.propagator.addWhole(whole);
    this.solution.suspects.push(whole);
    this.solution.disturbWhole(whole);
  }

  /** That one of the cases holds is known, but propagation may not see it unless they are a domain. */
  private addCases(addend: Addend, mention: (operand: Literal) => number): void {
    if (addend.length === 2 || this.knownAddends.has(addend)) return;
    this.knownAddends.add(addend);
    const { domains } = this.circuit;
    const domain = domains.get(addend[0].literal >> 1);
    const isValue = (literal: Literal): boolean => (literal & 1) === 0 && domains.get(literal >> 1) === domain;
    if (domain?.length !== addend.length || !addend.every(({ literal }) => isValue(literal)))
      this.addClause(addend.map(({ literal }) => mention(literal)));
  }

  private forbidRows(guard: number, { columns, cells }: TableGate, mention: (operand: Literal) => number): void {
    for (let at = 0; at < cells.length;) {
      const clause = [not(guard)];
      for (const column of columns) if (cells[at++] >= 0) clause.push(mention(not(column[cells[at - 1]])));
      this.addClause(clause);
    }
  }

  private startValue(node: number): boolean {
    const domain = this.circuit.domains.get(node);
    if (!domain) return node > 0 && this.start?.[node] === 1;
    let value = this.startValues.get(domain);
    if (value === undefined) {
      value = domain.find((literal) => this.start?.[literal >> 1] === 1) ?? domain[0];
      this.startValues.set(domain, value);
    }
    return value === 2 * node;
  }
}
