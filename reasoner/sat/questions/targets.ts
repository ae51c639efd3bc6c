/** The solver takes a reference as given, so each target of an open one is tried as a decision. */
import type { Option, WhyNot } from "../../../src/api/questions.js";
import type { Cell } from "../../state/cell.js";
import type { Reference } from "../../state/values.js";
import { explain } from "../explanation.js";
import { isBinding, type Premises } from "../premises.js";
import type { Gap } from "../problem.js";
import type { Solver } from "../solver.js";
import { trying } from "./trial.js";

const readersOf = (cell: Cell): Set<Gap["rule"]> =>
  new Set(cell.readers?.runs.flatMap(({ discarded, rule }) => (discarded ? [] : [rule])));

/** Through a default or an assignment the reference may reach any constraint. */
function gapsFor(cell: Cell, premises: Premises): readonly Gap[] {
  const readers = readersOf(cell);
  if ([...readers].some((rule) => !rule.isConstraint)) return premises.gaps;
  const leaves = [...readers].flatMap((rule) => premises.problem.constraints.get(rule)?.leaves ?? []);
  return [...new Set([...premises.gaps.filter(({ rule }) => readers.has(rule)), ...premises.gapsAround(leaves)])];
}

function judged(cell: Cell, solver: Solver, explained: boolean): WhyNot {
  solver.tick();
  solver.resolution.check();
  const premises = solver.bindingPremises();
  const gaps = gapsFor(cell, premises);
  const answer = premises.allows([], gaps);
  if (answer === "yes") return { outcome: "possible", causes: [] };
  if (answer === "unknown") return { outcome: "unknown", causes: premises.blamedGaps([], gaps) };
  const goal = (): { literals: []; leaves: [] } => ({ literals: [], leaves: [] });
  const causes = explained ? explain(premises.problem, goal, premises.facts, ({ kind }) => isBinding(kind)).causes : [];
  return { outcome: "impossible", causes };
}

export function whyNotTarget(cell: Cell, target: Reference, solver: Solver): WhyNot {
  const found = trying(new Map([[cell, target]]), solver.resolution, () => judged(cell, solver, true));
  // The trial's own decision is the question, not a reason.
  return { ...found, causes: found.causes.filter(({ kind, path }) => kind !== "decision" || path !== cell.path) };
}

export function targetOptions(cell: Cell, targets: readonly Cell[], solver: Solver): Option[] {
  solver.resolution.check();
  const forAll = readersOf(cell).size === 0 ? judged(cell, solver, false) : undefined;
  return targets.flatMap((target): Option[] => {
    const { outcome, causes } =
      forAll ?? trying(new Map([[cell, target.reference]]), solver.resolution, () => judged(cell, solver, false));
    if (outcome === "impossible") return [];
    return [outcome === "possible" ? { $ref: target.path } : { $unknown: { $ref: target.path }, because: causes }];
  });
}
