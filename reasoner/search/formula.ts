/**
 * The parts of a circuit that a search has been told about, as constraints of its propagator. A new variable starts with
 * the value that its node has in the kept solution, so that defining a gate breaks nothing.
 */
import { not, type Addend, type Circuit, type Literal, type TableGate, type WholeGate } from "./circuit.js";
import { Cnf } from "./cnf.js";
import { fitsDoubles, Linear } from "./linear.js";
import { opposite } from "./lowering.js";
import type { Propagator } from "./propagator.js";
import type { Solution } from "./solution.js";
import { Table } from "./table.js";
import { Valuation } from "./valuation.js";
import type { Whole } from "./whole.js";

export class Formula {
  readonly cnf: Cnf;
  /** Of the kept solution. */
  readonly valuation: Valuation;
  /** By variable. */
  readonly nodes: number[] = [];
  /** The number of literals in all constraints. */
  size = 0;
  /** By guard. */
  readonly wholes = new Map<number, Whole>();
  /** By literal: the size at which it was last in a clause. */
  private readonly lastSeen: number[] = [];
  private readonly startValues = new Map<readonly Literal[], Literal>();
  private readonly knownAddends = new WeakSet<Addend>();

  constructor(
    private readonly circuit: Circuit,
    private readonly propagator: Propagator,
    private readonly solution: Solution,
    private readonly start: Uint8Array | undefined,
  ) {
    this.cnf = new Cnf(circuit, this);
    this.valuation = new Valuation(circuit, (node) => this.input(node));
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
      if (!fitsDoubles(gate)) return false;
      this.keep(new Linear(trail, guard, negated ? opposite(gate) : gate, mention));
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
      this.wholes.delete(whole.guard);
      this.propagator.removeWhole(whole);
      this.cnf.forget(literal);
    }
  }

  private keep(whole: Whole): void {
    this.wholes.set(whole.guard, whole);
    this.size += whole.literals.length;
    this.propagator.addWhole(whole);
    this.solution.suspects.push(whole);
    this.solution.disturbWhole(whole);
  }

  /** That one of the cases holds is known, but propagation may not see it unless they are a domain. */
  private addCases(addend: Addend, mention: (operand: Literal) => number): void {
    if (addend.length === 2 || this.knownAddends.has(addend)) return;
    this.knownAddends.add(addend);
    if (this.circuit.domains.get(addend[0].literal >> 1)?.length !== addend.length)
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
