/** Explains why there is no product: a set of causes that fails by itself, and from which none can be dropped. */
import type { Cause } from "../../src/api/conflicts.js";
import { decisionCause, distinctCauses, originCause, originOf, ruleCause, traceCauses } from "../conflicts/causes.js";
import { lockOf } from "../resolution/freezing.js";
import type { Literal } from "../search/circuit.js";
import { minimalConflict } from "../search/quick-xplain.js";
import type { Cell } from "../state/cell.js";
import type { Rule } from "../state/rule.js";
import { restrictionsOn } from "./encoding/cell-roles.js";
import type { Encoded } from "./encoding/encoding.js";
import type { Leaf } from "./encoding/leaf.js";
import { Problem, type Fact } from "./problem.js";

/** What is asked for beside the constraints and facts. It is a function because it is put to more than one problem. */
export type Goal = (problem: Problem) => { literals: readonly Literal[]; leaves: readonly Leaf[] };

export const NO_GOAL: Goal = () => ({ literals: [], leaves: [] });

type Member = Fact | (Encoded & { readonly kind: "constraint"; readonly rule: Rule });

export interface Explanation {
  readonly causes: Cause[];
  readonly cells: Cell[];
  /** Only constraints and frozen values take part. */
  readonly modelOnly: boolean;
}

function constraintsOf(problem: Problem, except?: (rule: Rule) => boolean): Member[] {
  const members: Member[] = [];
  for (const [rule, { literal, certain, leaves, folded }] of problem.constraints) {
    if (!except?.(rule)) members.push({ kind: "constraint", rule, literal, certain, leaves, folded });
  }
  return members;
}

function causeOf(member: Member, problem: Problem): Cause {
  if (member.kind === "constraint") return ruleCause(member.rule);
  const { evaluation } = problem.leaves;
  const { leaf, origin, kind } = member;
  if (kind === "decision") return decisionCause(leaf.cell, evaluation);
  return origin ? originCause(origin, leaf.cell, leaf.cell, evaluation) : originOf(leaf.cell, evaluation)!;
}

/** What stands in the problem as a constant is traced back to its causes, which are then not sure to be minimal. */
function describe(core: readonly Member[], problem: Problem, constantFacts = false): Explanation {
  const isLocked = (cell: Cell): boolean => !!lockOf(cell, problem.leaves.evaluation);
  const constants = traceCauses(
    core.flatMap((member) => [
      ...(member.folded ?? []),
      ...(constantFacts && member.kind !== "constraint" ? [member.leaf.cell] : []),
    ]),
    problem.leaves.evaluation,
  );
  return {
    causes: distinctCauses([...core.map((member) => causeOf(member, problem)), ...constants]),
    cells: [...new Set(core.flatMap(({ leaves }) => leaves.map(({ cell }) => cell)))],
    modelOnly: core.every(
      ({ kind, folded = [] }) => (kind === "constraint" || kind === "frozen") && folded.every(isLocked),
    ),
  };
}

/**
 * The first problem takes short cuts: frozen values are constants, Integers are only as wide as their bounds, and
 * derived values stand for themselves. This encodes the core again without them, and minimizes once more.
 */
function refined(
  first: Problem,
  rules: readonly Rule[],
  goal: Goal,
  usable: (fact: Fact) => boolean,
  except?: (rule: Rule) => boolean,
): Explanation | undefined {
  for (const wide of [true, false]) {
    const problem = new Problem(first.store, first.host, { bounds: wide ? "none" : undefined, thawed: true });
    const { literals, facts } = problem.settled(() => {
      problem.include(rules);
      for (;;) {
        const { literals } = goal(problem);
        const facts = problem.facts(true).filter(usable);
        const bounds = [...problem.leaves.all.values()].flatMap(({ cell, bits }) => [
          ...(first.leaves.all.get(cell)?.usage.boundedBy ?? []),
          ...(bits ? restrictionsOn(cell) : []),
        ]);
        const deriving = facts.flatMap(({ kind, origin }) => (kind === "derived" ? [origin!.rule] : []));
        const more = [...bounds, ...deriving].filter((rule) => !problem.constraints.has(rule) && !except?.(rule));
        if (more.length === 0) return { literals, facts };
        problem.include(more);
      }
    });
    const written = [...constraintsOf(problem), ...facts.filter(({ kind }) => kind !== "derived")];
    const core =
      minimalConflict(problem.circuit, problem.host, literals, written) ??
      minimalConflict(problem.circuit, problem.host, literals, [
        ...written,
        ...facts.filter(({ kind }) => kind === "derived"),
      ]);
    if (!core) continue;
    const bounds = wide
      ? []
      : core.flatMap(({ leaves }) => leaves.flatMap(({ usage, bits }) => (bits ? [...usage.boundedBy] : [])));
    return describe([...core, ...constraintsOf(problem, (rule) => !bounds.includes(rule))], problem);
  }
  return undefined;
}

/** The facts and the goal must be unsatisfiable together with the problem's constraints, but for those in `except`. */
export function explain(
  problem: Problem,
  goal: Goal,
  facts: readonly Fact[],
  usable: (fact: Fact) => boolean,
  except?: (rule: Rule) => boolean,
): Explanation {
  const { search, circuit, host } = problem;
  const asked = goal(problem);
  const frozen = facts.filter(({ kind }) => kind === "frozen");
  problem.assumedFor = undefined;
  search.assumeOnly(frozen.map(({ literal }) => literal));
  // If the model alone is enough, the values have nothing to do with it.
  const byModel = !problem.manner.onlyOpen && !search.allows(asked.literals);
  const near = search.solve() ? search.inputs() : undefined;
  const members = [...constraintsOf(problem, except), ...(byModel ? frozen : facts)];
  const core = minimalConflict(circuit, host, asked.literals, members, near) ?? [];
  const plain = (member: Member): boolean =>
    (member.kind === "constraint" || member.kind === "decision") && !member.folded;
  if (core.every(plain) && ![...core, asked].some(({ leaves }) => leaves.some(({ bits }) => bits)))
    return describe(core, problem);
  const rules = core.flatMap((member) => (member.kind === "constraint" ? [member.rule] : []));
  const withFacts: Goal = (second) => {
    for (const member of core) if (member.kind !== "constraint") second.leaves.of(member.leaf.cell);
    return goal(second);
  };
  const allowed = (fact: Fact): boolean => fact.kind === "frozen" || (!byModel && usable(fact));
  return refined(problem, rules, withFacts, allowed, except) ?? describe(core, problem, true);
}
