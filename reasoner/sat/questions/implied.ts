/** What the current values leave open: whether they can be completed at all, and which values that forces. */
import { compareLocations } from "../../../model/diagnostics.js";
import type { UnwordedConflict } from "../../../src/api/conflicts.js";
import { involved } from "../../conflicts/causes.js";
import { conflictId } from "../../conflicts/describe.js";
import { not, TRUE } from "../../search/circuit.js";
import { compareCells, type Cell } from "../../state/cell.js";
import type { Value } from "../../state/values.js";
import { StandIn } from "../encoding/terms.js";
import { explain, NO_GOAL, type Explanation, type Goal } from "../explanation.js";
import type { Solver } from "../solver.js";

/** The only value that an undefined cell can still take. Gaps only add possibilities, so they cannot make this wrong. */
export function impliedValue(cell: Cell, solver: Solver): Value | undefined {
  const premises = solver.presentPremises(cell);
  const leaf = premises.problem.leaves.all.get(cell);
  const search = leaf && premises.search;
  if (!search?.solve()) return undefined;
  const value = leaf!.valueUnder((input) => search.holds(input));
  if (value instanceof StandIn) return undefined;
  return leaf!.literalsFor(value).some((literal) => literal !== TRUE && search.isPossible(not(literal)))
    ? undefined
    : value;
}

/** The goal that the cell has the value or, with `wanted` false, any other. */
export function valueGoal(cell: Cell, value: Value, wanted: boolean): Goal {
  return (problem) => {
    const leaf = problem.leaves.of(cell)!;
    if (value === null) problem.leaves.testedForNull(leaf, undefined);
    const standIn = leaf.caseOf(value)?.value;
    if (standIn instanceof StandIn && (!wanted || leaf.usage.opaque))
      problem.leaves.comparedWith(standIn, value as number | string);
    return { literals: wanted ? leaf.literalsFor(value) : [not(leaf.has(value))], leaves: [leaf] };
  };
}

function explainPresent(goal: Goal, solver: Solver): Explanation {
  // With all constraints at hand, a fault of the model is not blamed on the values that happen to expose it.
  solver.bindingPremises();
  const { problem, facts, valued } = solver.presentPremises();
  const withValues: Goal = (asked) => {
    const { literals, leaves } = goal(asked);
    return {
      literals: [
        ...literals,
        ...valued.flatMap(({ cell }) => (asked.leaves.all.has(cell) ? [not(asked.leaves.all.get(cell)!.isNull)] : [])),
      ],
      leaves,
    };
  };
  return explain(problem, withValues, facts, () => true);
}

export function explainImplied(cell: Cell, value: Value, solver: Solver): Explanation {
  return explainPresent(valueGoal(cell, value, false), solver);
}

export function unsatisfiableConflict(
  { causes: found, cells, modelOnly }: Explanation,
  solver: Solver,
): UnwordedConflict {
  const evaluation = solver.resolution.settle();
  const causes = found.toSorted(
    (a, b) =>
      Number(b.kind === "constraint") - Number(a.kind === "constraint") || compareLocations(a.location, b.location),
  );
  const [constraint] = causes;
  const { text, location } = constraint;
  return {
    id: conflictId("unsatisfiable", ...causes),
    kind: "unsatisfiable",
    location,
    constraint,
    failing: { text, location },
    variables: cells.toSorted(compareCells).map((cell) => involved(cell, evaluation)),
    causes,
    fault: modelOnly ? "model" : "values",
  };
}

export function hiddenConflict(solver: Solver): UnwordedConflict {
  return unsatisfiableConflict(explainPresent(NO_GOAL, solver), solver);
}
