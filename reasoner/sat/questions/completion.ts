/** Completes a configuration to the product that is nearest to its current values. */
import type { Cause, UnwordedConflict } from "../../../src/api/conflicts.js";
import { describeFinding } from "../../conflicts/describe.js";
import { findingsOf } from "../../conflicts/findings.js";
import { lockOf } from "../../resolution/freezing.js";
import { pendingOrigin } from "../../resolution/refusals.js";
import { TRUE } from "../../search/circuit.js";
import type { Search } from "../../search/search.js";
import type { Cell } from "../../state/cell.js";
import { allCells } from "../../state/inventory.js";
import { CompoundValue, Instance, Undefined, type Value } from "../../state/values.js";
import { Components } from "../components.js";
import { scalarType } from "../encoding/cell-roles.js";
import type { Leaf } from "../encoding/leaf.js";
import { StandIn } from "../encoding/terms.js";
import { explain, NO_GOAL } from "../explanation.js";
import { gapCauses, isBinding, Premises } from "../premises.js";
import type { Fact, Problem } from "../problem.js";
import type { Solver } from "../solver.js";
import { chooseNear, prefer, valueOf } from "./choosing.js";
import { corrections } from "./corrections.js";
import { unsatisfiableConflict } from "./implied.js";
import { confirm, trying, type Proposal } from "./trial.js";

type Completion =
  | { readonly outcome: "completed"; readonly proposal: Proposal }
  | { readonly outcome: "impossible"; readonly conflict: UnwordedConflict }
  | { readonly outcome: "unknown"; readonly because: Cause[] };

export interface Space {
  readonly premises: Premises;
  /** The defaults and assignments, which a product may override. */
  readonly soft: readonly Fact[];
}

/** All products, over every cell that has finitely many values or that a constraint is about. */
export function productSpace(solver: Solver, prepare: (problem: Problem) => void = () => {}): Space {
  const problem = solver.separateProblem();
  const { evaluation } = problem.leaves;
  const finite = [...allCells(evaluation)].filter((cell) =>
    /^(boolean|enum)$/.test(scalarType(cell, evaluation)?.kind ?? ""),
  );
  const facts = problem.settled(() => {
    prepare(problem);
    for (const cell of finite) problem.leaves.of(cell);
    return problem.facts(true, (kind) => kind !== "derived");
  });
  const binding = facts.filter(({ kind }) => isBinding(kind));
  return {
    premises: new Premises(problem, binding, problem.gaps(binding)),
    soft: facts.filter(({ kind }) => !isBinding(kind)),
  };
}

/** Closes as many gaps as it can, keeps as many soft facts as it can, and picks the other values. Leaves them assumed. */
export function nearestProduct(
  { premises, soft }: Space,
  search: Search,
): { proposal: Proposal; solved: (cell: Cell) => Value | undefined } {
  const { problem, gaps, facts } = premises;
  const { evaluation } = problem.leaves;
  const certain = [...gaps, ...soft].map((part) => part.certain).filter((literal) => literal !== TRUE);
  const kept = new Set(facts.map(({ leaf }) => leaf));
  const components = new Components([...problem.constraints.values(), ...facts, ...soft]);
  const wanted = new Map<Leaf, Value>(
    [...problem.leaves.all.values()].map((leaf) => [leaf, evaluation.read(leaf.cell)]),
  );
  for (const literal of certain) prefer(search, literal);
  for (const group of components.group(soft).values()) {
    const dropped = new Set(search.allows(group.map(({ literal }) => literal)) ? [] : corrections(search, group, 1)[0]);
    const holding = group.filter((fact) => !dropped.has(fact));
    search.push(holding.map(({ literal }) => literal));
    for (const { leaf } of holding) kept.add(leaf);
  }
  const proposal: Proposal = new Map();
  for (const [leaf, current] of wanted) {
    if (kept.has(leaf) || lockOf(leaf.cell, evaluation)) continue;
    const value = chooseNear(leaf, current, search);
    const invented = leaf.type.kind === "string" && leaf.caseOf(value)!.value instanceof StandIn;
    const derived = value === current && leaf.cell.latest?.origin?.rule.isConstraint;
    if (!derived && !(invented && current instanceof Undefined)) proposal.set(leaf.cell, value);
  }
  const values = new Map([...wanted].map(([leaf, current]) => [leaf.cell, valueOf(leaf, search, current)]));
  return { proposal, solved: (cell) => (lockOf(cell, evaluation) ? undefined : values.get(cell)) };
}

/** A compound without a value gets one first, so that the defaults of its slots count. */
function unopenedCompounds(solver: Solver): Proposal {
  const evaluation = solver.resolution.settle();
  const opened: Proposal = new Map();
  for (const cell of allCells(evaluation)) {
    const content = evaluation.read(cell);
    if (!(content instanceof Instance) || content.type.abstract || cell.latest?.origin?.kind !== "declaration")
      continue;
    if (!lockOf(cell, evaluation) && !pendingOrigin(cell)) opened.set(cell, new CompoundValue(content.type, new Map()));
  }
  return opened;
}

export function completion(solver: Solver): Completion {
  const { resolution } = solver;
  const opened = unopenedCompounds(solver);
  return trying(opened, resolution, (): Completion => {
    const space = productSpace(solver);
    const { search, problem, facts, gaps } = space.premises;
    if (!search.solve()) {
      return {
        outcome: "impossible",
        conflict: unsatisfiableConflict(
          explain(problem, NO_GOAL, facts, ({ kind }) => isBinding(kind)),
          solver,
        ),
      };
    }
    const { proposal, solved } = nearestProduct(space, search);
    const [remaining] = confirm(proposal, resolution, solved);
    if (!remaining) return { outcome: "completed", proposal: new Map([...opened, ...proposal]) };
    if (gaps.length > 0 && remaining.kind !== "decision") return { outcome: "unknown", because: gapCauses(gaps) };
    const conflict = trying(proposal, resolution, () =>
      describeFinding(findingsOf(resolution)[0], resolution.settle()),
    );
    return { outcome: "impossible", conflict };
  });
}
