/**
 * CaDiCaL behind the `SatSolver` seam. Solvers are many and nobody says when one is done with, while the garbage
 * collector knows nothing of their WebAssembly memory. So only the few last used have a native solver; any other gets a
 * new one from its clauses when it is asked again.
 */
import { Cadical, type CadicalModule } from "cadical-wasm";
import { ResolventError, type SatSolver } from "../index.js";

type Limits = Parameters<NonNullable<SatSolver["solveWithin"]>>[1];
type Values = (variable: number) => boolean;

const MOST_NATIVE_SOLVERS = 4;
const MOST_CONFLICTS = 2 ** 31 - 1;

/** The instance of the WebAssembly module that solvers share, and their native solvers, least recently used first. */
class Heap {
  private module: CadicalModule | undefined;
  private readonly natives = new Set<Cadical>();

  constructor(private readonly instantiate: () => CadicalModule) {}

  /** The native solver if it is still there, and else a new one. */
  use(native: Cadical | undefined): Cadical {
    if (native && this.natives.delete(native)) {
      this.natives.add(native);
      return native;
    }
    const [oldest] = this.natives;
    if (this.natives.size === MOST_NATIVE_SOLVERS && this.natives.delete(oldest)) oldest.dispose();
    const made = new Cadical((this.module ??= this.instantiate()), { quiet: true });
    this.natives.add(made);
    return made;
  }

  /** After an abort nothing in the instance can be trusted. */
  abandon(): void {
    this.module = undefined;
    this.natives.clear();
  }
}

class CadicalSolver implements SatSolver {
  private readonly clauses: (readonly number[])[] = [];
  private readonly phases: number[] = [];
  private native: Cadical | undefined;
  private added = 0;
  private failed: readonly number[] = [];

  constructor(private readonly heap: Heap) {}

  addClause(literals: readonly number[]): void {
    this.clauses.push(literals);
  }

  setPhase(literal: number): void {
    this.phases.push(literal);
  }

  solve(assumptions: readonly number[]): Values | undefined {
    for (;;) {
      const answer = this.solveWithin(assumptions, { conflicts: Infinity, shouldStop: () => false });
      if (answer !== "unknown") return answer;
    }
  }

  solveWithin(assumptions: readonly number[], limits: Limits): Values | undefined | "unknown" {
    try {
      return this.search(assumptions, limits);
    } catch (error) {
      this.heap.abandon();
      if (!(error instanceof WebAssembly.RuntimeError)) throw error;
      throw new ResolventError("solver-memory", `CaDiCaL stopped, most likely for lack of memory: ${error.message}`);
    }
  }

  core(): readonly number[] {
    return this.failed;
  }

  private search(assumptions: readonly number[], { conflicts, shouldStop }: Limits): Values | undefined | "unknown" {
    const native = this.heap.use(this.native);
    if (native !== this.native) [this.native, this.added] = [native, 0];
    while (this.added < this.clauses.length) {
      if (this.added % 1024 === 0 && shouldStop()) return "unknown";
      native.addClause(this.clauses[this.added++]);
    }
    // CaDiCaL would hold on to a phase for good, which keeps it from the solutions of hard problems.
    const phases = this.phases.splice(0).filter((literal) => Math.abs(literal) <= native.vars());
    for (const literal of phases) native.phase(literal);
    native.setTerminate(shouldStop);
    const status = native.solve({ assumptions: [...assumptions], conflicts: Math.min(conflicts, MOST_CONFLICTS) });
    native.setTerminate(null);
    const model = status === "satisfiable" ? native.model() : undefined;
    if (status === "unsatisfiable") this.failed = native.failedAssumptions();
    for (const literal of phases) native.unphase(literal);
    return status === "unknown" ? status : model && ((variable) => model[variable] ?? false);
  }
}

/** Makes solvers that share one heap. `instantiate` is first called when one of them is asked to solve. */
export function cadicalSolvers(instantiate: () => CadicalModule): () => SatSolver {
  const heap = new Heap(instantiate);
  return () => new CadicalSolver(heap);
}
