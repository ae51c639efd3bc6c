import { MiniSat } from "../../reasoner/search/minisat.js";
import type { SatSolver } from "../../reasoner/search/sat-solver.js";

/** A `createSolver` for the SAT solver that `resolvent` has by default. */
export const createMiniSat = (): SatSolver => new MiniSat();
