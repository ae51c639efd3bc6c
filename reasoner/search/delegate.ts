/** Hands a hard question to the SAT solver. The solver has clauses of its own, in which whole gates are lowered. */
import type { Circuit, Literal } from "./circuit.js";
import { Cnf, toDimacs } from "./cnf.js";
import { SearchError, type Effort } from "./effort.js";
import type { SatSolver } from "./sat-solver.js";

type Answer =
  /** Nothing for an input that the solver does not know. */
  | { readonly kind: "found"; readonly input: (node: number) => boolean | undefined }
  | { readonly kind: "refuted"; readonly core: readonly Literal[] }
  | { readonly kind: "unknown" };

export class Delegate {
  private readonly required: Literal[] = [];
  private sent = 0;
  private solver: SatSolver | undefined;
  private cnf: Cnf | undefined;
  private inputs: number[] = [];
  private isFull = false;

  constructor(
    private readonly circuit: Circuit,
    private readonly effort: Effort,
  ) {}

  require(literal: Literal): void {
    this.required.push(literal);
  }

  /** A solver that can be interrupted stops after that many conflicts. `near` gives the values to try first. */
  ask(assumed: readonly Literal[], conflicts: number, near: (node: number) => boolean): Answer {
    if (this.isFull) return { kind: "unknown" };
    const solver = (this.solver ??= this.effort.createSolver?.());
    if (!solver || (!solver.solveWithin && this.effort.isBounded)) return { kind: "unknown" };
    let answer: Answer;
    try {
      answer = this.askSolver(solver, assumed, conflicts, near);
    } catch (error) {
      // The solver may have missed a clause.
      this.solver = this.cnf = undefined;
      this.isFull = error instanceof SearchError && error.code === "solver-memory";
      if (!this.isFull) throw error;
      return { kind: "unknown" };
    }
    this.effort.spend(answer.kind === "unknown" ? Math.min(conflicts, this.effort.workLeft + 1) : 0);
    return answer;
  }

  private askSolver(
    solver: SatSolver,
    assumed: readonly Literal[],
    conflicts: number,
    near: (node: number) => boolean,
  ): Answer {
    const { effort, required } = this;
    const cnf = (this.cnf ??= this.connect(solver));
    while (this.sent < required.length) cnf.require(required[this.sent++]);
    const assumptions = assumed.map((literal) => toDimacs(cnf.literal(literal)));
    for (const node of this.inputs.splice(0)) solver.setPhase?.(toDimacs(cnf.known(2 * node + (near(node) ? 0 : 1))));
    const limits = {
      conflicts: Math.ceil(Math.min(conflicts, effort.workLeft + 1)),
      shouldStop: () => effort.isCancelled,
    };
    const values = solver.solveWithin ? solver.solveWithin(assumptions, limits) : solver.solve(assumptions);
    if (values === "unknown") return { kind: "unknown" };
    if (values) {
      const input = (node: number): boolean | undefined =>
        cnf.known(2 * node) < 0 ? undefined : values(toDimacs(cnf.known(2 * node)));
      return { kind: "found", input };
    }
    const core = new Set(solver.core?.() ?? assumptions);
    return { kind: "refuted", core: assumed.filter((_, i) => core.has(assumptions[i])) };
  }

  private connect(solver: SatSolver): Cnf {
    let clauses = 0;
    this.sent = 0;
    this.inputs = [];
    return new Cnf(this.circuit, {
      addVariable: (node) => {
        if (!this.circuit.operands[node]) this.inputs.push(node);
      },
      addClause: (clause) => {
        if (++clauses % 1024 === 0) this.effort.spend();
        solver.addClause(clause.map(toDimacs));
      },
    });
  }
}
