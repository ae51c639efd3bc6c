/** The values of one cell that still lead to a valid product, and why another does not. */
import type { Cause } from "../../../src/api/conflicts.js";
import type { Option, ValueSet, WhyNot } from "../../../src/api/questions.js";
import { lockCause, traceCauses } from "../../conflicts/causes.js";
import { lockOf } from "../../resolution/freezing.js";
import { Bits } from "../../search/bits.js";
import type { Cell } from "../../state/cell.js";
import { equal } from "../../state/equality.js";
import { toPlain } from "../../state/plain-values.js";
import type { Value } from "../../state/values.js";
import type { Leaf } from "../encoding/leaf.js";
import { StandIn } from "../encoding/terms.js";
import { explain } from "../explanation.js";
import { isBinding, Premises } from "../premises.js";
import type { Fact, Gap, Problem } from "../problem.js";
import type { Solver } from "../solver.js";
import { valueGoal } from "./implied.js";
import { possibleRanges, type Range } from "./ranges.js";

/** Up to this many Integers are listed one by one. */
const MOST_LISTED = 256;

/** The asked cell itself is changeable if it is an element, or if its decision is reconsidered. */
const bindsFor =
  (cell: Cell, reconsider: boolean) =>
  (fact: Fact): boolean =>
    isBinding(fact.kind) &&
    (fact.leaf.cell !== cell || fact.kind === "frozen" || (fact.kind === "decision" && !reconsider));

function premisesFor(cell: Cell, reconsider: boolean, solver: Solver): Premises {
  const premises = solver.bindingPremises([cell]);
  if (cell.decision === undefined ? cell.kind !== "element" : !reconsider) return premises;
  const usable = bindsFor(cell, reconsider);
  if (cell.kind === "element") return separatePremises(solver, (problem) => problem.leaves.of(cell), usable);
  return new Premises(premises.problem, premises.facts.filter(usable), premises.gaps);
}

function separatePremises(
  solver: Solver,
  prepare: (problem: Problem) => unknown,
  usable: (fact: Fact) => boolean,
): Premises {
  const problem = solver.separateProblem({ bounds: "types", elements: true });
  const facts = problem.settled(() => {
    prepare(problem);
    return problem.facts(true, isBinding).filter(usable);
  });
  return new Premises(problem, facts, problem.gaps(facts));
}

function joined(ranges: readonly Range[]): Range[] {
  const result: Range[] = [];
  for (const range of ranges) {
    const last = result.at(-1);
    if (last?.known === range.known && last.high + 1 === range.low)
      result[result.length - 1] = { ...last, high: range.high };
    else result.push(range);
  }
  return result;
}

function integerOptions(found: readonly Range[], because: () => Cause[]): Option[] {
  const ranges = joined(found);
  const few = ranges.reduce((count, { low, high }) => count + high - low + 1, 0) <= MOST_LISTED;
  return ranges.flatMap(({ low, high, known }): Option[] => {
    const sets: ValueSet[] =
      few || low === high ? Array.from({ length: high - low + 1 }, (_, i) => low + i) : [{ $range: [low, high] }];
    const causes = known ? [] : because();
    return known ? sets : sets.map(($unknown) => ({ $unknown, because: causes }));
  });
}

function valueSet(value: Value | StandIn, leaf: Leaf, problem: Problem): ValueSet {
  if (!(value instanceof StandIn)) return toPlain(value, problem.leaves.evaluation) as ValueSet;
  if (leaf.type.kind === "string") return { $except: [...leaf.usage.points] as string[] };
  const bound = (limit: number): number | null => (Number.isFinite(limit) ? limit : null);
  return { $between: [bound(value.low), bound(value.high)] };
}

function leafOptions(leaf: Leaf, premises: Premises, gaps: readonly Gap[]): Option[] {
  const options: Option[] = [];
  let ranges: Range[] = [];
  for (const { when, value } of leaf.cases) {
    const answer = premises.allows([when], gaps);
    if (answer === "no") continue;
    const known = answer === "yes";
    if (value instanceof Bits) ranges = possibleRanges(leaf, premises, gaps);
    else if (leaf.type.kind === "integer" && value !== null) {
      ranges.push(
        value instanceof StandIn
          ? { low: value.low, high: value.high, known }
          : { low: value as number, high: value as number, known },
      );
    } else {
      const set = valueSet(value as Value | StandIn, leaf, premises.problem);
      options.push(known ? set : { $unknown: set, because: premises.blamedGaps([when], gaps) });
    }
  }
  if (ranges.length === 0) return options;
  // Without gaps, a range is unknown because the constraints on it were too much work.
  const tied = (): Gap[] =>
    [...premises.problem.constraints].flatMap(([rule, encoded]) =>
      encoded.leaves.includes(leaf) ? [{ rule, ...encoded }] : [],
    );
  return [...integerOptions(ranges, () => premises.blamedGaps([], gaps.length > 0 ? gaps : tied())), ...options];
}

/** Nothing if the cell holds structure, which the solver takes as given. */
export function optionsOf(cell: Cell, reconsider: boolean, solver: Solver): Option[] | undefined {
  const premises = premisesFor(cell, reconsider, solver);
  const { leaves } = premises.problem;
  const leaf = leaves.all.get(cell);
  if (leaf?.type.kind === "boolean" && leaf.cases.length === 2 && premises.gaps.length === 0) {
    const { search } = premises;
    const [canBeFalse, canBeTrue] = [search.isPossible(leaf.cases[0].when), search.isPossible(leaf.cases[1].when)];
    return canBeFalse ? (canBeTrue ? [false, true] : [false]) : canBeTrue ? [true] : [];
  }
  const { evaluation } = leaves;
  const frozen = !leaf && lockOf(cell, evaluation);
  if (frozen || (leaf && cell.decision !== undefined && !reconsider)) {
    const only = toPlain(frozen ? evaluation.contentOf(cell, cell.latest) : cell, evaluation) as ValueSet | undefined;
    const gaps = leaf ? premises.gapsAround([leaf]) : [];
    const answer = only === undefined ? "no" : premises.allows([], gaps);
    return answer === "no"
      ? []
      : [answer === "yes" ? only! : { $unknown: only!, because: premises.blamedGaps([], gaps) }];
  }
  return leaf && leafOptions(leaf, premises, premises.gapsAround([leaf]));
}

export function whyNot(cell: Cell, value: Value, reconsider: boolean, solver: Solver): WhyNot | undefined {
  let premises = premisesFor(cell, reconsider, solver);
  const { evaluation } = premises.problem.leaves;
  const known = premises.problem.leaves.all.get(cell);
  const lock = !known && lockOf(cell, evaluation);
  if (lock) {
    const held = evaluation.contentOf(cell, cell.latest);
    if (equal(held, value, evaluation) === true) return { outcome: "possible", causes: [] };
    return {
      outcome: "impossible",
      causes: [...traceCauses([cell], evaluation), lockCause(lock, cell, held, evaluation)],
    };
  }
  if (!known) return undefined;
  const goal = valueGoal(cell, value, true);
  const usable = bindsFor(cell, reconsider);
  const isDecided = cell.decision !== undefined && !reconsider;
  if (isDecided && cell.decision !== value) return { outcome: "impossible", causes: traceCauses([cell], evaluation) };
  if (!known.caseOf(value) || (known.usage.opaque && known.caseOf(value)!.value instanceof StandIn)) {
    // The value needs a case of its own, which the shared problem must not keep.
    premises = separatePremises(solver, goal, usable);
  }
  const { literals, leaves } = goal(premises.problem);
  const gaps = premises.gapsAround(leaves);
  const answer = premises.allows(literals, gaps);
  if (answer === "no")
    return { outcome: "impossible", causes: explain(premises.problem, goal, premises.facts, usable).causes };
  return answer === "yes"
    ? { outcome: "possible", causes: [] }
    : { outcome: "unknown", causes: premises.blamedGaps(literals, gaps) };
}
