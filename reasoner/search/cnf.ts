/**
 * Turns parts of a circuit into clauses, on demand and in linear size. A gate gets a variable only if it cannot be
 * merged into the clause above it, and only the implication that is needed (Plaisted and Greenbaum).
 * Variables are numbered densely from 0; their literals are written like the circuit's.
 */
import { FALSE, not, TRUE, type Circuit, type Literal, type WholeGate } from "./circuit.js";
import { lowered } from "./lowering.js";

interface ClauseSink {
  addVariable(node: number): void;
  addClause(literals: number[]): void;
  /** Takes "exactly one of these" as it is. Without this method, domains become clauses. */
  addDomain?(literals: number[]): void;
  /**
   * Takes "the guard implies the gate", or its negation, as it is; `mention` gives the clause literal of an operand.
   * What it declines becomes clauses.
   */
  addWhole?(guard: number, gate: WholeGate, negated: boolean, mention: (operand: Literal) => number): boolean;
}

/** How many literals may be copied into each clause of a conjunction to spare it a variable. */
const MOST_COPIED = 3;
const DEEPEST_MERGE = 4;

export const toDimacs = (literal: number): number => (literal & 1 ? -((literal >> 1) + 1) : (literal >> 1) + 1);

/** Spreading would make room for many more literals, and most clauses are short. */
const extended = (clause: readonly number[], literal: number): number[] =>
  clause.length === 0 ? [literal] : clause.length === 1 ? [clause[0], literal] : [...clause, literal];

export class Cnf {
  private variables = new Int32Array(0);
  private defined = new Uint8Array(0);
  private count = 0;
  private readonly merged = new Set<Literal>();
  private readonly required = new Set<Literal>();
  private readonly openDomains: (readonly Literal[])[] = [];
  private readonly undefinedGates: Literal[] = [];

  /** With `equivalent`, each gate's variable equals the gate, so that the number of solutions is kept. */
  constructor(
    private readonly circuit: Circuit,
    private readonly sink: ClauseSink,
    private readonly equivalent = false,
  ) {}

  /** The clause literal of a node that has a variable already, else -1. */
  known(literal: Literal): number {
    const variable = literal >> 1 < this.variables.length ? this.variables[literal >> 1] : 0;
    return variable === 0 ? -1 : 2 * (variable - 1) + (literal & 1);
  }

  /** A clause literal that implies the circuit's literal. */
  literal(literal: Literal): number {
    const result = this.mention(literal);
    this.defineGates();
    return result;
  }

  require(literal: Literal): void {
    // What must hold anyway is split at any depth, since that copies nothing.
    for (const parts = [literal]; parts.length > 0;) {
      const part = parts.pop()!;
      if (part & 1 || !this.isAnd(part)) this.emit([], part, 0);
      else if (this.required.size < this.required.add(part).size) {
        const operands = this.circuit.operands[part >> 1]!;
        for (let i = operands.length - 1; i >= 0; i--) parts.push(operands[i]);
      }
    }
    this.defineGates();
  }

  /** Adds the clauses of a whole gate's literal that the sink has taken as it is. */
  lower(literal: Literal): void {
    this.emitLowered(literal);
    this.defineGates();
  }

  /** Takes back the definition of a gate's literal, so that the next mention gives it to the sink again. */
  forget(literal: Literal): void {
    if (literal < this.defined.length) this.defined[literal] = 0;
  }

  private mention(literal: Literal): number {
    const node = literal >> 1;
    if (node >= this.variables.length) {
      const [variables, defined] = [this.variables, this.defined];
      const size = Math.max(this.circuit.size, 2 * variables.length);
      (this.variables = new Int32Array(size)).set(variables);
      (this.defined = new Uint8Array(2 * size)).set(defined);
    }
    if (this.variables[node] === 0) {
      const domain = this.circuit.domains.get(node);
      if (domain) {
        for (const value of domain) this.addVariable(value >> 1);
        this.openDomains.push(domain);
      } else this.addVariable(node);
      if (node === 0) this.sink.addClause([this.known(TRUE)]);
    }
    if (this.defined[literal] === 0 && this.circuit.operands[node]) {
      this.defined[literal] = 1;
      this.undefinedGates.push(literal);
      if (this.equivalent) this.mention(not(literal));
    }
    return 2 * (this.variables[node] - 1) + (literal & 1);
  }

  private addVariable(node: number): void {
    this.variables[node] = ++this.count;
    this.sink.addVariable(node);
  }

  private defineGates(): void {
    while (this.openDomains.length > 0 || this.undefinedGates.length > 0) {
      if (this.openDomains.length > 0) this.defineDomain(this.openDomains.pop()!);
      else this.defineGate(this.undefinedGates.pop()!);
    }
  }

  private defineDomain(domain: readonly Literal[]): void {
    const literals = domain.map((value) => this.known(value));
    if (this.sink.addDomain) return this.sink.addDomain(literals);
    this.sink.addClause(literals);
    this.emit([], not(this.circuit.atLeast(2, domain)), 0);
  }

  private defineGate(gate: Literal): void {
    const guard = this.known(gate);
    const whole = this.circuit.wholeGates.get(gate >> 1);
    if (!whole) this.emit([not(guard)], gate, 0);
    else if (!this.sink.addWhole?.(guard, whole, (gate & 1) === 1, (operand) => this.mention(operand)))
      this.emitLowered(gate);
  }

  private emitLowered(gate: Literal): void {
    const plain = lowered(this.circuit, this.circuit.wholeGates.get(gate >> 1)!, (gate & 1) === 1);
    this.emit([not(this.known(gate))], plain, 0);
  }

  private isAnd(literal: Literal): boolean {
    const { operands, xorGates, wholeGates } = this.circuit;
    return operands[literal >> 1] !== undefined && !xorGates.has(literal >> 1) && !wholeGates.has(literal >> 1);
  }

  /** Adds clauses that say: one of `others` is true, or the literal is. */
  private emit(others: readonly number[], literal: Literal, depth: number): void {
    if (literal === TRUE) return;
    const operands = this.circuit.wholeGates.has(literal >> 1) ? undefined : this.circuit.operands[literal >> 1];
    if (!operands || depth > DEEPEST_MERGE || (depth > 0 && operands.length > 2 && !this.isFirstUse(literal))) {
      this.sink.addClause(literal === FALSE ? others.slice() : extended(others, this.mention(literal)));
    } else if (!this.isAnd(literal)) {
      const a = operands[0];
      const b = operands[1] ^ (literal & 1);
      this.sink.addClause([...others, this.mention(a), this.mention(b)]);
      this.sink.addClause([...others, this.mention(not(a)), this.mention(not(b))]);
    } else if ((literal & 1) === 0) {
      for (let i = 0; i < operands.length; i++) this.emit(others, operands[i], depth + 1);
    } else this.emitDisjunction(others, literal, depth);
  }

  private emitDisjunction(others: readonly number[], literal: Literal, depth: number): void {
    const disjuncts: Literal[] = [];
    this.collectDisjuncts(literal, disjuncts, 0);
    const copied = others.length + disjuncts.length - 1 <= MOST_COPIED;
    let spread = copied ? disjuncts.length - 1 : -1;
    while (spread >= 0 && (disjuncts[spread] & 1 || !this.isAnd(disjuncts[spread]))) spread--;
    const clause = others.slice();
    for (let i = 0; i < disjuncts.length; i++) if (i !== spread) clause.push(this.mention(disjuncts[i]));
    if (spread < 0) this.sink.addClause(clause);
    else this.emit(clause, disjuncts[spread], depth + 1);
  }

  /** Only a gate's first use is merged, so that a shared gate is not written out again and again. */
  private isFirstUse(gate: Literal): boolean {
    return this.merged.size < this.merged.add(gate).size;
  }

  private collectDisjuncts(literal: Literal, disjuncts: Literal[], depth: number): void {
    const operands = this.circuit.operands[literal >> 1]!;
    for (let i = 0; i < operands.length; i++) {
      const part = not(operands[i]);
      if ((part & 1) === 1 && depth < DEEPEST_MERGE && this.isAnd(part) && this.isFirstUse(part))
        this.collectDisjuncts(part, disjuncts, depth + 1);
      else disjuncts.push(part);
    }
  }
}
