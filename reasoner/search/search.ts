/**
 * Answers satisfiability questions about a circuit under a stack of assumptions. It keeps one solution and mends it
 * for each question; the SAT solver is asked only when mending gives up.
 */
import type { Circuit, Literal } from "./circuit.js";
import { Cnf, toDimacs } from "./cnf.js";
import { mend, type Outcome } from "./mender.js";
import { Propagator } from "./propagator.js";
import type { SatSolver } from "./sat-solver.js";

export interface SearchHost {
  readonly createSolver: () => SatSolver;
  /** Called before each piece of work; it may throw to cancel. */
  readonly tick: () => void;
}

/** The variables to flip in the kept solution to get another one. It stays good until one of them is disturbed. */
interface Witness {
  readonly flips: readonly number[];
  checkedAt: number;
}

interface Level {
  readonly literals: readonly Literal[];
  readonly trailLength: number;
  /** This level, with those below it, is known to have no solution. */
  refuted: boolean;
}

const MOST_CONFLICTS = 200;
const NO_LITERALS: readonly number[] = [];
const NO_CLAUSES: readonly number[][] = [];

export class Search {
  private readonly propagator = new Propagator();
  private readonly cnf: Cnf;
  private readonly levels: Level[] = [{ literals: [], trailLength: 0, refuted: false }];
  /** By literal. It satisfies all clauses but `suspects`, and the trail up to `agreed`. */
  private solution = new Uint8Array(64);
  /** By literal; all zero between mendings. */
  private preferred = new Uint8Array(64);
  private suspects: number[][] = [];
  private agreed = 0;
  private readonly nodes: number[] = [];
  /** By variable. */
  private readonly witnesses: (Witness | undefined)[] = [];
  private readonly disturbedAt: number[] = [];
  private epoch = 0;
  private clausesChangedAt = 0;
  private solver: SatSolver | undefined;
  private sentToSolver = 0;

  /** `start` gives, by node, the values from which the first solution is sought. */
  constructor(
    readonly circuit: Circuit,
    private readonly host: SearchHost,
    private readonly start?: Uint8Array,
  ) {
    this.cnf = new Cnf(circuit, {
      addVariable: (node) => this.addVariable(node),
      addClause: (clause) => this.addClause(clause),
    });
  }

  get depth(): number {
    return this.levels.length - 1;
  }

  /** Makes the literal hold for good. This drops all assumptions. */
  require(literal: Literal): void {
    this.popTo(0);
    this.cnf.require(literal);
  }

  /** Adds the clauses for literals that will be asked about, since adding them one by one would void the witnesses. */
  prepare(literals: readonly Literal[]): void {
    for (const literal of literals) this.cnf.literal(literal);
  }

  push(literals: readonly Literal[]): void {
    const { propagator } = this;
    const assumed = literals.map((literal) => this.cnf.literal(literal));
    this.top.refuted ||= !propagator.propagate();
    const level = { literals, trailLength: propagator.trail.length, refuted: this.top.refuted };
    this.levels.push(level);
    level.refuted ||= !assumed.every((literal) => propagator.assign(literal)) || !propagator.propagate();
  }

  popTo(depth: number): void {
    if (depth >= this.depth) return;
    const [{ trailLength }] = this.levels.splice(depth + 1);
    this.propagator.backtrack(trailLength);
    this.agreed = Math.min(this.agreed, trailLength);
  }

  /** Makes exactly these the assumptions, keeping the levels, and so the knowledge, that still apply. */
  assumeOnly(literals: readonly Literal[]): void {
    const missing = new Set(literals);
    const stale = this.levels.findIndex((level) => !level.literals.every((literal) => missing.has(literal)));
    if (stale > 0) this.popTo(stale - 1);
    for (const level of this.levels) for (const literal of level.literals) missing.delete(literal);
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

  /** Whether the assumptions allow a solution. If so, `holds` reads it. */
  solve(): boolean {
    const { propagator, top } = this;
    if (top.refuted || (this.agreed === propagator.trail.length && this.suspects.length === 0)) return !top.refuted;
    top.refuted = !propagator.propagate();
    const flips = top.refuted ? undefined : this.findFlips();
    top.refuted = !flips;
    if (flips) this.move(flips);
    return !top.refuted;
  }

  /** Whether some solution makes the literal true. Unlike `allows`, this keeps the solution and remembers the answer. */
  isPossible(circuitLiteral: Literal): boolean {
    const literal = this.cnf.literal(circuitLiteral);
    if (!this.solve() || this.propagator.assigned[literal ^ 1]) return false;
    if (this.solution[literal] || this.isGood(this.witnesses[literal >> 1])) return true;
    const flips = this.findFlips(literal);
    if (flips) {
      const witness = { flips, checkedAt: this.epoch };
      for (const flipped of flips)
        if (!this.isGood(this.witnesses[flipped >> 1])) this.witnesses[flipped >> 1] = witness;
      return true;
    }
    this.propagator.assign(literal ^ 1);
    this.propagator.propagate();
    this.agreed = this.propagator.trail.length;
    return false;
  }

  /** The value of an input in the solution. */
  holds(input: Literal): boolean {
    const literal = this.cnf.known(input);
    return literal < 0 ? ((this.start?.[input >> 1] ?? 0) ^ (input & 1)) === 1 : this.solution[literal] === 1;
  }

  /** The solution's inputs by node, ready for `simulate`. */
  inputs(): Uint8Array {
    const values = new Uint8Array(this.circuit.size);
    if (this.start) values.set(this.start);
    this.nodes.forEach((node, variable) => (values[node] = this.solution[2 * variable]));
    return values;
  }

  private get top(): Level {
    return this.levels[this.levels.length - 1];
  }

  private addVariable(node: number): void {
    const literal = 2 * (this.nodes.push(node) - 1);
    this.propagator.addVariable();
    this.witnesses.push(undefined);
    this.disturbedAt.push(0);
    if (literal >= this.solution.length) {
      const { solution } = this;
      (this.solution = new Uint8Array(2 * solution.length)).set(solution);
      this.preferred = new Uint8Array(2 * solution.length);
    }
    this.solution[this.start?.[node] ? literal : literal ^ 1] = 1;
  }

  private addClause(clause: number[]): void {
    const { propagator, solution } = this;
    propagator.addClause(clause);
    this.clausesChangedAt = ++this.epoch;
    if (clause.length < 2 && this.depth === 0)
      this.top.refuted ||= clause.length === 0 || !propagator.assign(clause[0]);
    // Propagation will not look at a clause again for literals that are false already.
    let satisfied = false;
    for (const literal of clause) {
      if (propagator.assigned[literal ^ 1]) return void this.suspects.push(clause);
      satisfied ||= solution[literal] === 1;
    }
    if (!satisfied) this.suspects.push(clause);
  }

  private isGood(witness: Witness | undefined): boolean {
    if (!witness || witness.checkedAt < this.clausesChangedAt) return false;
    if (witness.checkedAt === this.epoch) return true;
    const { assigned } = this.propagator;
    for (const literal of witness.flips) {
      if (assigned[literal ^ 1] || this.disturbedAt[literal >> 1] > witness.checkedAt) return false;
    }
    witness.checkedAt = this.epoch;
    return true;
  }

  /** The literals that turn the kept solution into one that satisfies the trail and the goal. */
  private findFlips(goal?: number): number[] | undefined {
    this.host.tick();
    const earlier = goal === undefined ? undefined : this.witnesses[goal >> 1]?.flips;
    let found = this.tryMending(goal, earlier && earlier.length < 64 ? earlier : NO_LITERALS, MOST_CONFLICTS);
    if (found === "unknown") {
      const values = this.askSolver(goal);
      // Mending again along the solver's answer cannot fail, and changes far less than taking that answer whole.
      const answer = values && this.nodes.map((_, variable) => 2 * variable + (values(variable + 1) ? 0 : 1));
      found = answer ? this.tryMending(goal, answer, 0) : "unsatisfiable";
      if (values && !Array.isArray(found)) throw new Error("the SAT solver's answer does not satisfy the clauses");
    }
    return Array.isArray(found) ? found : undefined;
  }

  private tryMending(goal: number | undefined, first: readonly number[], mostConflicts: number): number[] | Outcome {
    const { propagator, solution, preferred, agreed: from } = this;
    const { trail } = propagator;
    const { length } = trail;
    if (goal !== undefined) propagator.assign(goal);
    for (let i = 0; i < first.length; i++) preferred[first[i]] = 1;
    const outcome = mend(propagator, {
      solution,
      from,
      suspects: goal === undefined ? this.suspects : NO_CLAUSES,
      preferred,
      mostConflicts,
    });
    for (let i = 0; i < first.length; i++) preferred[first[i]] = 0;
    const flips: number[] = [];
    if (outcome === "satisfiable")
      for (let i = from; i < trail.length; i++) if (!solution[trail[i]]) flips.push(trail[i]);
    propagator.backtrack(length);
    return outcome === "satisfiable" ? flips : outcome;
  }

  private askSolver(goal: number | undefined): ReturnType<SatSolver["solve"]> {
    const { clauses } = this.propagator;
    this.solver ??= this.host.createSolver();
    while (this.sentToSolver < clauses.length) this.solver.addClause(clauses[this.sentToSolver++].map(toDimacs));
    const assumed = this.levels.flatMap((level) => level.literals.map((literal) => this.cnf.known(literal)));
    return this.solver.solve([...assumed, ...(goal === undefined ? [] : [goal])].map(toDimacs));
  }

  /** Takes the flips into the kept solution. That disturbs every variable that shares a clause with one of them. */
  private move(flips: readonly number[]): void {
    const { solution, disturbedAt, propagator } = this;
    const epoch = ++this.epoch;
    const seen = new Set<number[]>();
    for (const literal of flips) {
      solution[literal] = 1;
      solution[literal ^ 1] = 0;
      disturbedAt[literal >> 1] = epoch;
      // Only a clause that lost a true literal can have become weaker.
      for (const partner of propagator.partners[literal ^ 1] ?? []) disturbedAt[partner >> 1] = epoch;
      for (const clause of propagator.occurrences[literal ^ 1] ?? []) {
        if (clause.length > 8 && seen.size === seen.add(clause).size) continue;
        for (const other of clause) disturbedAt[other >> 1] = epoch;
      }
    }
    this.suspects = [];
    this.agreed = propagator.trail.length;
  }
}
