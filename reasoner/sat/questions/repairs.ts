/** The smallest changes to decisions, assignments and defaults that clear all conflicts. */
import { findingsOf } from "../../conflicts/findings.js";
import { lockOf } from "../../resolution/freezing.js";
import { TRUE } from "../../search/circuit.js";
import type { Cell } from "../../state/cell.js";
import type { Value } from "../../state/values.js";
import { Components } from "../components.js";
import { isListedElement } from "../encoding/cell-roles.js";
import type { Fact, Problem } from "../problem.js";
import type { Solver } from "../solver.js";
import { chooseNear, prefer, valueOf } from "./choosing.js";
import { corrections, deliberateness } from "./corrections.js";
import { confirm, trying, type Proposal } from "./trial.js";

/** The best correction of each independent conflict together, and then each of the others in place of its best. */
function combined(groups: readonly Fact[][][]): Fact[][] {
  const best = groups.map(([first]) => first);
  const variants = groups.flatMap((group, i) => group.slice(1).map((other) => best.with(i, other)));
  return [best, ...variants]
    .map((parts) => parts.flat())
    .sort((a, b) => a.length - b.length || deliberateness(a) - deliberateness(b));
}

interface Candidate {
  readonly proposal: Proposal;
  readonly solved: ReadonlyMap<Cell, Value>;
}

function candidate(
  dropped: readonly Fact[],
  soft: readonly Fact[],
  certain: readonly number[],
  problem: Problem,
): Candidate {
  const { search, leaves } = problem;
  const given = new Set(dropped);
  return search.assuming(
    soft.flatMap((fact) => (given.has(fact) ? [] : [fact.literal])),
    () => {
      for (const literal of certain) prefer(search, literal);
      const proposal: Proposal = new Map(
        dropped.map(({ leaf }) => [leaf.cell, chooseNear(leaf, leaves.evaluation.read(leaf.cell), search)]),
      );
      const changeable = [...leaves.all.values()].filter(({ cell }) => !lockOf(cell, leaves.evaluation));
      return {
        proposal,
        solved: new Map(
          changeable.map((leaf) => [leaf.cell, valueOf(leaf, search, leaves.evaluation.read(leaf.cell))]),
        ),
      };
    },
  );
}

function candidatesIn(problem: Problem, solver: Solver, most: number): Candidate[] {
  const facts = problem.settled(() => {
    for (const finding of findingsOf(solver.resolution))
      if (finding.kind === "refusal") problem.leaves.of(finding.refusal.cell);
    return problem.facts(true, (kind) => kind !== "derived");
  });
  // A computed element is mended through its inputs.
  const isHard = ({ kind, leaves }: Fact): boolean => kind === "frozen" || (kind === "element" && leaves.length > 1);
  const soft = facts.filter((fact) => !isHard(fact));
  const certain = problem
    .gaps(facts)
    .map((gap) => gap.certain)
    .filter((literal) => literal !== TRUE);
  const { search } = problem;
  search.push(facts.filter(isHard).map(({ literal }) => literal));
  if (!search.solve()) return [];
  const groups = [...new Components([...problem.constraints.values(), ...facts]).group(soft).values()]
    .filter((group) => !search.allows(group.map(({ literal }) => literal)))
    .map((group) => corrections(search, group, most));
  return combined(groups)
    .slice(0, 2 * most)
    .map((dropped) => candidate(dropped, soft, certain, problem));
}

/** The elements that an initializer lists are changed only in a second look, since they can make arithmetic too wide. */
function candidates(solver: Solver, most: number): Candidate[] {
  const problem = solver.separateProblem();
  const found = candidatesIn(problem, solver, most);
  if (![...problem.leaves.given.keys()].some(isListedElement)) return found;
  const more = candidatesIn(solver.separateProblem({ elements: true }), solver, most);
  return [...found, ...more.filter(({ proposal }) => [...proposal.keys()].some(isListedElement))].sort(
    (a, b) => a.proposal.size - b.proposal.size,
  );
}

/** `isClear` says whether the configuration, as it is at the moment, is free of conflicts. */
export function repairsOf(solver: Solver, most: number, isClear: () => boolean): Proposal[] {
  const { resolution } = solver;
  const againstFrozen: Proposal = new Map(
    findingsOf(resolution).flatMap((finding) => (finding.kind === "decision" ? [[finding.cell, undefined]] : [])),
  );
  const works = (proposal: Proposal): boolean => trying(proposal, resolution, isClear);
  return trying(againstFrozen, resolution, () => {
    if (isClear()) return [againstFrozen];
    const repairs: Proposal[] = [];
    for (const { proposal, solved } of candidates(solver, most)) {
      if (repairs.length === most) break;
      // Taking a decision back is a smaller change than making another.
      for (const cell of proposal.keys()) {
        if (cell.decision !== undefined && works(new Map(proposal).set(cell, undefined))) proposal.set(cell, undefined);
      }
      if (!works(proposal)) confirm(proposal, resolution, (cell) => solved.get(cell));
      if (works(proposal)) repairs.push(new Map([...againstFrozen, ...proposal]));
    }
    if (repairs.length > 0) return repairs.sort((a, b) => a.size - b.size);
    // A decided container, reference or compound is beyond the solver, but can still be taken back.
    const retractions = [...resolution.decided].map((cell): Proposal => new Map([[cell, undefined]]));
    return retractions
      .filter(works)
      .slice(0, most)
      .map((proposal) => new Map([...againstFrozen, ...proposal]));
  });
}
