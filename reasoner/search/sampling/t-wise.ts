/**
 * A t-wise sample is a set of solutions, its rows, in which every possible combination of t values of different
 * variables appears. A first one is built greedily and then shrunk. Both run on a simplified formula of their own, and
 * ask the search only where mending fails or a solution has to be accepted.
 */
import { TRUE, type Literal } from "../circuit.js";
import { flatten } from "../counting/flatten.js";
import { through } from "../counting/formula.js";
import { Propagator } from "../counting/propagator.js";
import { simplify } from "../counting/simplify.js";
import { SearchError } from "../effort.js";
import type { Search } from "../search.js";
import { add, has, newBitSet } from "./bit-set.js";
import { Coverage } from "./coverage.js";
import { Greedy } from "./greedy.js";
import { Mender } from "./mending.js";
import { Oracle, type Row } from "./oracle.js";
import { Random } from "./random.js";
import { shrink } from "./shrinking.js";
import type { Workshop } from "./workshop.js";

interface CoveringOptions {
  readonly seed: number;
  /**
   * All that the search requires and assumes. With `accept`, any part of that will do, and the more the better.
   * Without it the search confirms every row, which is much slower.
   */
  readonly required?: readonly Literal[];
  /** Judges the search's solution before it becomes a row. To refuse it, it must `require` what excludes it. */
  readonly accept?: () => boolean;
  /** The size rises while the first sample is built, and then falls. */
  readonly onProgress?: (size: number) => void;
  readonly stop?: () => boolean;
}

interface CoveringSample {
  /** The inputs of each solution, by node. */
  readonly rows: Uint8Array[];
  /** False if it was stopped, or time ran out, before all was covered. */
  readonly complete: boolean;
}

/** The share of the time that shrinking leaves to the caller, who has yet to read the rows. */
const TIME_SPARED = 0.15;

/** Each variable is the list of its values' literals. The search's assumptions hold in every row. */
export function coveringSample(
  search: Search,
  variables: readonly (readonly Literal[])[],
  t: 1 | 2 | 3,
  options: CoveringOptions,
): CoveringSample {
  const { effort } = search;
  const { onProgress } = options;
  const spared = TIME_SPARED * effort.timeLeft;
  let rows: Row[] = [];
  let complete = false;
  let read: ((row: Row) => Uint8Array) | undefined;
  try {
    const workshop = workshopFor(search, variables, t, options);
    const first = workshop?.oracle.find([]);
    if (!workshop || !first) return { rows: [], complete: true };
    read = (row) => workshop.oracle.inputsOf(row, first.inputs!);
    complete = new Greedy(workshop, first, (row) => (rows.push(row), onProgress?.(rows.length))).run();
    if (complete && rows.length === 0) rows.push(first);
    const shouldStop = (): boolean => effort.timeLeft < spared || workshop.shouldStop();
    if (complete && !shouldStop()) {
      const { nodes } = workshop.propagator.formula;
      const fewest = rowsNeeded(
        rows,
        variables.map((values) => values.map((value) => through(nodes, value))),
        t,
      );
      shrink({ ...workshop, shouldStop }, rows, fewest, (smaller) => ((rows = smaller), onProgress?.(rows.length)));
    }
  } catch (error) {
    if (!(error instanceof SearchError && error.code === "cancelled" && effort.timeLeft <= 0)) throw error;
  }
  return { rows: read ? rows.map(read) : [], complete };
}

/** A lower bound, from a covering sample: the t largest variables need a row for each combination that they have. */
function rowsNeeded(rows: readonly Row[], variables: readonly (readonly Literal[])[], t: number): number {
  const largest = variables.toSorted((a, b) => b.length - a.length).slice(0, t);
  const combinations = rows.map(({ solution }) =>
    largest.map((values) => values.findIndex((one) => has(solution, one))),
  );
  return Math.max(1, new Set(combinations.filter((values) => !values.includes(-1)).map(String)).size);
}

/** Nothing if there plainly is no solution. */
function workshopFor(
  search: Search,
  variables: readonly (readonly Literal[])[],
  t: number,
  { seed, required, accept, stop }: CoveringOptions,
): Workshop | undefined {
  const { circuit, effort } = search;
  const shown = variables.flat();
  const formula = simplify(flatten(circuit, effort, { required: required ?? [], shown }), effort);
  const propagator = new Propagator(formula, effort);
  if (!propagator.start()) return undefined;
  const items = newBitSet(2 * propagator.size);
  for (const item of [0, TRUE, ...shown.map((literal) => through(formula.nodes, literal))]) add(items, item);
  return {
    effort,
    propagator,
    mender: new Mender(propagator),
    oracle: new Oracle(search, propagator, required !== undefined && !accept, accept),
    coverage: new Coverage(t, items, propagator),
    random: new Random(seed),
    shouldStop: stop ?? (() => false),
  };
}
