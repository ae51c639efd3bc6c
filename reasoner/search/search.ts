/**
 * Answers satisfiability questions about a circuit under a stack of assumptions. It keeps one solution and mends it
 * for each question. The SAT solver is asked only when that has taken many conflicts.
 */
import { Cdcl, NO_GOAL, type Outcome } from "./cdcl.js";
import { not, type Circuit, type Literal } from "./circuit.js";
import { Delegate } from "./delegate.js";
import type { Effort } from "./effort.js";
import { Formula } from "./formula.js";
import { Propagator } from "./propagator.js";
import { Solution } from "./solution.js";
import { NO_REASON } from "./trail.js";
import { Valuation } from "./valuation.js";

/** The levels from this one up have no solution. */
interface Refutation {
  readonly level: number;
  readonly conflict: readonly number[];
  /** An assumption that was false when it was made. It is then the conflict. */
  readonly failed?: number;
}

/** The conflicts before the SAT solver is asked. Handing over a larger problem costs more, and lowering most. */
const PATIENCE = { least: 300, perLiteral: 1 / 4, withWholeGates: 30_000 };
const LONGEST_HINT = 64;
const NO_HINTS: readonly number[] = [];

export class Search {
  private readonly propagator = new Propagator();
  private readonly solution = new Solution(this.propagator);
  private readonly formula: Formula;
  private readonly cdcl: Cdcl;
  private readonly delegate: Delegate;
  /** The assumptions of each level above 0. */
  private readonly levels: (readonly Literal[])[] = [];
  private refutation: Refutation | undefined;

  /** `start` gives, by node, the values from which the first solution is sought. */
  constructor(
    readonly circuit: Circuit,
    readonly effort: Effort,
    start?: Uint8Array,
  ) {
    this.formula = new Formula(circuit, this.propagator, this.solution, start);
    this.cdcl = new Cdcl(this.propagator, this.solution, effort);
    this.delegate = new Delegate(circuit, effort);
  }

  get depth(): number {
    return this.levels.length;
  }

  /** Makes the literal hold for good. The assumptions stay. */
  require(literal: Literal): void {
    this.formula.cnf.require(literal);
    this.delegate.require(literal);
  }

  /** Names the literals that `isPossible` will be asked about, so that each solution can answer for many of them. */
  prepare(literals: readonly Literal[]): void {
    for (const literal of literals) {
      const known = this.formula.cnf.literal(literal);
      this.solution.asked[known] = 1;
    }
  }

  /** Stops propagating linear gates and tables that were only assumed, and are no longer. No other gate may use them. */
  forget(gates: readonly Literal[]): void {
    for (const gate of gates) this.formula.forget(gate);
  }

  push(literals: readonly Literal[]): void {
    const { trail } = this.propagator;
    const assumed = literals.map((literal) => this.formula.cnf.literal(literal));
    this.propagate();
    trail.openLevel();
    const level = this.levels.push(literals);
    for (let i = 0; i < assumed.length && !this.refutation; i++) {
      const literal = assumed[i];
      if (trail.assigned[literal ^ 1]) this.refutation = { level, conflict: [literal], failed: literal };
      else if (!trail.assigned[literal]) trail.assign(literal, NO_REASON, level);
    }
  }

  popTo(depth: number): void {
    if (depth >= this.depth) return;
    const { trail } = this.propagator;
    this.solution.agreed = Math.min(this.solution.agreed, trail.starts[depth]);
    trail.backtrack(depth);
    this.levels.length = depth;
    if (this.refutation && this.refutation.level > depth) this.refutation = undefined;
  }

  /** Makes exactly these the assumptions, keeping the levels, and so the knowledge, that still apply. */
  assumeOnly(literals: readonly Literal[]): void {
    const missing = new Set(literals);
    const stale = this.levels.findIndex((level) => !level.every((literal) => missing.has(literal)));
    if (stale >= 0) this.popTo(stale);
    for (const level of this.levels) for (const literal of level) missing.delete(literal);
    if (missing.size > 0) this.push([...missing]);
  }

  /** Runs the work under further assumptions. */
  assuming<Result>(literals: readonly Literal[], work: () => Result): Result {
    const { depth } = this;
    try {
      this.push(literals);
      return work();
    } finally {
      this.popTo(depth);
    }
  }

  allows(literals: readonly Literal[]): boolean {
    return this.assuming(literals, () => this.solve());
  }

  /** Pushes the literal if that leaves a solution, and else nothing. If there was a solution, one is current after. */
  prefer(literal: Literal): boolean {
    const goal = this.formula.cnf.literal(literal);
    if (!this.solve()) return false;
    const { depth, solution } = this;
    const flips = solution.values[goal] ? NO_HINTS : this.find(goal, true);
    if (!flips) return (this.solve(), false);
    this.move(flips);
    this.push([literal]);
    try {
      return this.solve();
    } catch (error) {
      this.popTo(depth);
      throw error;
    }
  }

  /** Whether the assumptions allow a solution. If so, `holds` reads it. */
  solve(): boolean {
    this.propagate();
    if (this.refutation || this.solution.isCurrent) return !this.refutation;
    const flips = this.find(NO_GOAL, true);
    if (flips) this.move(flips);
    return flips !== undefined;
  }

  /** Whether some solution makes the literal true. Unlike `allows`, this keeps the solution and remembers the answer. */
  isPossible(literal: Literal): boolean {
    const goal = this.formula.cnf.literal(literal);
    if (!this.solve() || this.propagator.trail.assigned[goal ^ 1]) return false;
    if (this.solution.shows(goal)) return true;
    const flips = this.find(goal, false);
    if (flips) this.solution.addWitness(flips);
    return flips !== undefined;
  }

  /** Nothing if the assumptions allow the literals, and else some of them that they do not allow, in their order. */
  core(literals: readonly Literal[]): Literal[] | undefined {
    return this.assuming(literals, () => {
      if (this.solve()) return undefined;
      const { conflict, failed } = this.refutation!;
      const core = new Set(this.cdcl.learning.assumptionsBehind(conflict, this.depth));
      if (failed !== undefined && this.refutation!.level === this.depth) core.add(failed);
      return literals.filter((literal) => core.delete(this.formula.cnf.known(literal)));
    });
  }

  /** The value of any literal in the solution. Inputs that this search has not met have their start values. */
  holds(literal: Literal): boolean {
    return this.formula.valuation.holds(literal);
  }

  /** The solution's inputs by node, ready for `simulate`. */
  inputs(): Uint8Array {
    const { operands, size } = this.circuit;
    const values = new Uint8Array(size);
    for (let node = 1; node < size; node++) if (!operands[node] && this.formula.input(node)) values[node] = 1;
    return values;
  }

  private propagate(): void {
    const conflict = this.refutation ? undefined : this.propagator.propagate();
    if (conflict) this.refute(conflict);
  }

  private refute(conflict: readonly number[]): void {
    this.refutation = { level: this.propagator.trail.highestLevel(conflict), conflict };
  }

  private move(flips: readonly number[]): void {
    this.solution.move(flips);
    if (flips.length > 0) this.formula.valuation.reset();
  }

  /** The flips to a solution with the goal. The search and the SAT solver take turns, each longer than the last. */
  private find(goal: number, staysNear: boolean): readonly number[] | undefined {
    const { cdcl, formula } = this;
    const earlier = staysNear ? undefined : this.solution.lastWitness(goal);
    const hints = earlier && earlier.length < LONGEST_HINT ? earlier : NO_HINTS;
    let conflicts = PATIENCE.least + formula.size * PATIENCE.perLiteral;
    if (formula.wholes.size > 0) conflicts += PATIENCE.withWholeGates;
    for (; ; conflicts *= 2) {
      let outcome = cdcl.run(goal, hints, conflicts);
      if (outcome.kind === "unknown") outcome = this.askSolver(goal, conflicts);
      if (outcome.kind === "unknown") continue;
      if (outcome.kind === "refuted") this.refute(outcome.conflict);
      if (outcome.kind !== "found") return undefined;
      if (outcome.isNear || !staysNear) return outcome.flips;
      // Mending again along the solution found changes far less than taking it whole.
      const { length } = this.propagator.trail;
      const nearer = cdcl.run(goal, this.after(outcome.flips), 0);
      if (nearer.kind === "found") return nearer.flips;
      if (this.propagator.trail.length === length) return outcome.flips;
    }
  }

  /** The true literal of each variable, were the flips made. */
  private after(flips: readonly number[]): number[] {
    const literals = this.formula.nodes.map((_, variable) => 2 * variable + this.solution.values[2 * variable + 1]);
    for (const literal of flips) literals[literal >> 1] = literal;
    return literals;
  }

  private askSolver(goal: number, conflicts: number): Outcome {
    const { formula, propagator } = this;
    const assumed = this.levels.flat();
    if (goal !== NO_GOAL) assumed.push(2 * formula.nodes[goal >> 1] + (goal & 1));
    const share = formula.wholes.size > 0 ? 1 : 16;
    const answer = this.delegate.ask(assumed, share * conflicts, (node) => formula.input(node));
    if (answer.kind === "unknown") return answer;
    if (answer.kind === "refuted") {
      const clause = [...new Set(answer.core)].map((literal) => not(formula.cnf.known(literal)));
      if (clause.length > 0) propagator.addClause([...clause], clause.length);
      return clause.includes(not(goal)) ? { kind: "excluded" } : { kind: "refuted", conflict: clause };
    }
    const valuation = new Valuation(this.circuit, (node) => answer.input(node) ?? formula.input(node));
    const literals = formula.nodes.map((node, variable) => 2 * variable + (valuation.holds(2 * node) ? 0 : 1));
    const outcome = this.cdcl.run(goal, literals, 0);
    if (outcome.kind !== "found") throw new Error("the SAT solver's answer does not satisfy the clauses");
    return outcome;
  }
}
