/** MiniSat, in the Emscripten (asm.js) build that logic-solver carries. Nothing is set up before the first `solve`. */
import createModule, { type MiniSatModule } from "logic-solver/minisat.js";
import { SearchError } from "./effort.js";
import type { SatSolver } from "./sat-solver.js";

/** Retired variables and their clauses pile up in a heap that cannot grow, so the solver is rebuilt after this many. */
const MOST_RETIRED = 20_000;
const MOST_RETIRED_CLAUSES = 500_000;

class Session {
  retired = 0;
  retiredClauses = 0;
  private readonly module: MiniSatModule = createModule();
  private readonly variables: number[] = [];
  private variableCount = 0;
  private buffer = { pointer: 0, size: 0 };

  constructor() {
    this.module.print = this.module.printErr = () => {};
    this.module._createTheSolver();
  }

  add(clause: readonly number[], guard?: number): void {
    const { module } = this;
    if (clause.length + 2 > this.buffer.size) {
      const size = 2 * clause.length + 16;
      this.buffer = { pointer: module._malloc(4 * size), size };
    }
    let at = this.buffer.pointer >> 2;
    if (guard) module.HEAP32[at++] = -guard;
    for (const literal of clause) {
      const variable = (this.variables[Math.abs(literal)] ??= this.newVariable());
      module.HEAP32[at++] = literal < 0 ? -variable : variable;
    }
    module.HEAP32[at] = 0;
    module._addClause(this.buffer.pointer);
  }

  /** MiniSat takes one positive assumption, so a fresh variable implies all of them. */
  solve(assumptions: readonly number[]): ReturnType<SatSolver["solve"]> {
    const { module, variables } = this;
    const guard = this.newVariable();
    for (const literal of assumptions) this.add([literal], guard);
    const start = module._solveAssuming(guard) ? module._getSolution() : undefined;
    const solution = start === undefined ? undefined : module.HEAPU8.slice(start, start + module._getNumVars());
    module._retireVar(guard);
    this.retired++;
    this.retiredClauses += assumptions.length;
    // MiniSat writes 0 for true.
    return solution && ((variable) => solution[variables[variable] - 1] === 0);
  }

  private newVariable(): number {
    this.module._ensureVar(++this.variableCount);
    return this.variableCount;
  }
}

export class MiniSat implements SatSolver {
  private readonly clauses: (readonly number[])[] = [];
  private session: Session | undefined;
  private added = 0;

  addClause(literals: readonly number[]): void {
    this.clauses.push(literals);
  }

  solve(assumptions: readonly number[]): ReturnType<SatSolver["solve"]> {
    if (!this.session || this.session.retired > MOST_RETIRED || this.session.retiredClauses > MOST_RETIRED_CLAUSES) {
      this.session = new Session();
      this.added = 0;
    }
    try {
      while (this.added < this.clauses.length) this.session.add(this.clauses[this.added++]);
      return this.session.solve(assumptions);
    } catch (error) {
      this.session = undefined;
      // Emscripten aborts by throwing a string, and a C++ exception arrives as a number.
      if (error instanceof Error) throw error;
      throw new SearchError("solver-memory", "the question is too large for MiniSat's fixed heap of 64 MiB");
    }
  }
}
