/** How long a search may go on: until a deadline or a signal, and within an allowance of work. */
import type { SatSolver } from "./sat-solver.js";

/** A search that ended without an answer. Whatever was searched stays usable. */
export class SearchError extends Error {
  constructor(
    readonly code: "cancelled" | "solver-memory",
    message: string,
  ) {
    super(message);
  }
}

class AllowanceSpent extends Error {}

export class Effort {
  /** Work so far, in units of about one conflict. Unlike time it is the same in every run. */
  work = 0;
  private lastWork = Infinity;
  private deadline = Infinity;
  private signals: readonly { readonly aborted: boolean }[] = [];

  constructor(readonly createSolver?: () => SatSolver) {}

  /** Whether anything could end the search, so that a solver which cannot be interrupted must not be asked. */
  get isBounded(): boolean {
    return this.lastWork < Infinity || this.deadline < Infinity || this.signals.length > 0;
  }

  /** In milliseconds. */
  get timeLeft(): number {
    return this.deadline - Date.now();
  }

  get workLeft(): number {
    return this.lastWork - this.work;
  }

  /** Whether the deadline has passed or a signal has come. */
  get isCancelled(): boolean {
    return this.timeLeft <= 0 || this.signals.some(({ aborted }) => aborted);
  }

  /** Counts work, and throws once the search has to end. */
  spend(work = 0): void {
    this.work += work;
    if (this.deadline < Infinity && Date.now() >= this.deadline)
      throw new SearchError("cancelled", "the search ran out of time");
    for (const { aborted } of this.signals) if (aborted) throw new SearchError("cancelled", "the search was cancelled");
    if (this.work > this.lastWork) throw new AllowanceSpent();
  }

  within<Result>(
    { signal, timeLimit = Infinity }: { readonly signal?: { readonly aborted: boolean }; readonly timeLimit?: number },
    search: () => Result,
  ): Result {
    const { deadline, signals } = this;
    this.deadline = Math.min(deadline, Date.now() + timeLimit);
    if (signal) this.signals = [...signals, signal];
    try {
      this.spend();
      return search();
    } finally {
      Object.assign(this, { deadline, signals });
    }
  }

  /** Gives nothing if the search needs more work than that. */
  attempt<Result>(allowance: number, search: () => Result): Result | undefined {
    const outer = this.lastWork;
    this.lastWork = Math.min(outer, this.work + allowance);
    try {
      return search();
    } catch (error) {
      if (error instanceof AllowanceSpent && this.work <= outer) return undefined;
      throw error;
    } finally {
      this.lastWork = outer;
    }
  }
}
