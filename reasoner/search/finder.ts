/**
 * Finds one solution, or that there is none. The conflict-driven search takes turns, each twice as long as the last.
 * Between them come the means that cost more to start: adding up linear gates, clauses for numbers, the SAT solver.
 */
import { Cdcl, NO_GOAL, type Outcome } from "./cdcl/cdcl.js";
import { Shortcut } from "./cdcl/shortcut.js";
import { NO_REASON } from "./cdcl/trail.js";
import { not, type Literal } from "./circuit.js";
import { Delegate } from "./delegate.js";
import type { Effort } from "./effort.js";
import type { Formula, Sums } from "./formula.js";
import { Valuation } from "./valuation.js";

/** In conflicts. */
const FIRST_TURN = 300;
/** The length of turn after which the SAT solver is asked. Handing over a larger problem costs more, and lowering most. */
const PATIENCE = { perLiteral: 1 / 8, withWholeGates: 15_000 };
/** On plain clauses the SAT solver is the stronger, so its turns are this much longer. */
const SOLVER_SHARE = 16;
const SIMPLEX_STEPS_PER_CONFLICT = 50_000;
const LONGEST_HINT = 64;
const NO_HINTS: readonly number[] = [];

export class Finder {
  readonly cdcl: Cdcl;
  readonly delegate: Delegate;
  private readonly shortcut: Shortcut;

  /** `levels` are the assumptions on the trail. */
  constructor(
    private readonly formula: Formula,
    effort: Effort,
    private readonly levels: readonly (readonly Literal[])[],
  ) {
    this.cdcl = new Cdcl(formula.propagator, formula.solution, effort, (base) =>
      formula.wideNumbers.conflict(base, effort),
    );
    this.shortcut = new Shortcut(formula.propagator, formula.solution, this.cdcl.mender, effort);
    this.delegate = new Delegate(formula.circuit, effort);
  }

  /** The outcome is never unknown. Unless it `staysNear` the kept solution, any solution will do. */
  find(goal: number, staysNear: boolean): Outcome {
    const { cdcl, formula } = this;
    const flips = !staysNear && this.shortcut.suits(goal) ? this.shortcut.run(goal) : undefined;
    if (flips) return { kind: "found", flips, isNear: true };
    const earlier = staysNear ? undefined : formula.solution.lastWitness(goal);
    let hints = earlier && earlier.length < LONGEST_HINT ? earlier : NO_HINTS;
    for (let conflicts = FIRST_TURN; ; conflicts *= 2) {
      let outcome = cdcl.run(goal, hints, conflicts, !staysNear);
      if (outcome.kind === "unknown") {
        const sums = this.addUp(goal, conflicts * SIMPLEX_STEPS_PER_CONFLICT);
        hints = sums.hints ?? hints;
        outcome = sums.conflict ? this.learn(sums.conflict, goal) : this.escalate(goal, conflicts);
      }
      if (outcome.kind === "unknown") continue;
      if (outcome.kind !== "found" || outcome.isNear || !staysNear) return outcome;
      // Mending again along the solution found changes far less than taking it whole.
      const { length } = formula.propagator.trail;
      const nearer = cdcl.run(goal, this.after(outcome.flips), 0);
      if (nearer.kind === "found") return nearer;
      if (formula.propagator.trail.length === length) return outcome;
    }
  }

  /** The true literal of each variable, were the flips made. */
  private after(flips: readonly number[]): number[] {
    const { nodes, solution } = this.formula;
    const literals = nodes.map((_, variable) => 2 * variable + solution.values[2 * variable + 1]);
    for (const literal of flips) literals[literal >> 1] = literal;
    return literals;
  }

  private escalate(goal: number, conflicts: number): Outcome {
    const { formula } = this;
    formula.lowerBusyNumbers();
    const { reliesOnWholes, size } = formula;
    if (conflicts < size * PATIENCE.perLiteral + (reliesOnWholes ? PATIENCE.withWholeGates : 0))
      return { kind: "unknown" };
    return this.askSolver(goal, reliesOnWholes ? conflicts : SOLVER_SHARE * conflicts);
  }

  private addUp(goal: number, mostSteps: number): Sums {
    const { propagator } = this.formula;
    const { trail } = propagator;
    const { level } = trail;
    trail.openLevel();
    if (goal !== NO_GOAL && !trail.assigned[goal]) trail.assign(goal, NO_REASON, level + 1);
    const sums = propagator.propagate() ? {} : this.formula.addUp(mostSteps);
    trail.backtrack(level);
    return sums;
  }

  /** The clause follows from the constraints, and propagating the goal makes it false. */
  private learn(clause: number[], goal: number): Outcome {
    const { propagator } = this.formula;
    const isConflict = clause.every((literal) => propagator.trail.assigned[literal ^ 1]);
    if (clause.length > 0) propagator.addClause([...clause], clause.length);
    return isConflict ? { kind: "refuted", conflict: clause } : this.cdcl.run(goal, NO_HINTS, FIRST_TURN);
  }

  private askSolver(goal: number, conflicts: number): Outcome {
    const { formula } = this;
    const assumed = this.levels.flat();
    if (goal !== NO_GOAL) assumed.push(2 * formula.nodes[goal >> 1] + (goal & 1));
    const answer = this.delegate.ask(assumed, conflicts, (node) => formula.input(node));
    if (answer.kind === "unknown") return answer;
    if (answer.kind === "refuted")
      return this.learn(
        [...new Set(answer.core)].map((literal) => not(formula.cnf.known(literal))),
        goal,
      );
    const valuation = new Valuation(formula.circuit, (node) => answer.input(node) ?? formula.input(node));
    const literals = formula.nodes.map((node, variable) => 2 * variable + (valuation.holds(2 * node) ? 0 : 1));
    const outcome = this.cdcl.run(goal, literals, 0);
    if (outcome.kind !== "found") throw new Error("the SAT solver's answer does not satisfy the clauses");
    return outcome;
  }
}
