/** A complete SAT solver. Literals are as in DIMACS: variables count from 1, and a negative number is a negation. */
export interface SatSolver {
  addClause(literals: readonly number[]): void;
  /** Gives the value of each variable in a solution, or nothing if the assumptions allow none. */
  solve(assumptions: readonly number[]): ((variable: number) => boolean) | undefined;
  /**
   * Like `solve`, but gives `"unknown"` after that many conflicts, or soon after `shouldStop` has said so. A solver
   * without this method is not asked while a time limit, a signal or an allowance of work applies.
   */
  solveWithin?(
    assumptions: readonly number[],
    limits: { readonly conflicts: number; readonly shouldStop: () => boolean },
  ): ((variable: number) => boolean) | undefined | "unknown";
  /** After a search without a solution: some of its assumptions that are enough to allow none. */
  core?(): readonly number[];
  /** Asks that the literal be tried before its negation in the next search. */
  setPhase?(literal: number): void;
}
