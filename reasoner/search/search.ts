/**
 * Answers satisfiability questions about a circuit under a stack of assumptions. It keeps one solution and mends it
 * for each question. The SAT solver is asked only when that has taken many conflicts.
 */
import { NO_GOAL } from "./cdcl/cdcl.js";
import { Propagator } from "./cdcl/propagator.js";
import { Solution } from "./cdcl/solution.js";
import { NO_REASON } from "./cdcl/trail.js";
import type { Circuit, Literal } from "./circuit.js";
import type { Effort } from "./effort.js";
import { Finder } from "./finder.js";
import { Formula } from "./formula.js";

/** The levels from this one up have no solution. */
interface Refutation {
  readonly level: number;
  readonly conflict: readonly number[];
  /** An assumption that was false when it was made. It is then the conflict. */
  readonly failed?: number;
}

export class Search {
  private readonly propagator = new Propagator();
  private readonly solution = new Solution(this.propagator);
  private readonly formula: Formula;
  private readonly finder: Finder;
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
    this.finder = new Finder(this.formula, effort, this.levels);
  }

  get depth(): number {
    return this.levels.length;
  }

  /** Makes the literal hold for good. The assumptions stay. */
  require(literal: Literal): void {
    this.formula.cnf.require(literal);
    this.finder.delegate.require(literal);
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
    const flips = solution.values[goal] ? [] : this.find(goal, true);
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
      const core = new Set(this.finder.cdcl.learning.assumptionsBehind(conflict, this.depth));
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

  /** The flips that turn the kept solution into one with the goal. */
  private find(goal: number, staysNear: boolean): readonly number[] | undefined {
    const outcome = this.finder.find(goal, staysNear);
    if (outcome.kind === "refuted") this.refute(outcome.conflict);
    return outcome.kind === "found" ? outcome.flips : undefined;
  }
}
