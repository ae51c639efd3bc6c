/** A complete SAT solver. Literals are as in DIMACS: variables count from 1, and a negative number is a negation. */
export interface SatSolver {
  addClause(literals: readonly number[]): void;
  /** Gives the value of each variable in a solution, or nothing if the assumptions allow none. */
  solve(assumptions: readonly number[]): ((variable: number) => boolean) | undefined;
}
