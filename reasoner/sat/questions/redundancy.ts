/** A constraint is redundant if the others imply it. */
import type { Statement } from "../../../model/declarations.js";
import { not, type Literal } from "../../search/circuit.js";
import { Search } from "../../search/search.js";
import type { Rule } from "../../state/rule.js";
import { encodeRule } from "../encoding/constraints.js";
import { explain, type Explanation, type Goal } from "../explanation.js";
import type { Problem } from "../problem.js";
import type { Solver } from "../solver.js";

/** Type restrictions and the rules of a feature tree are structure, not constraints that someone could delete. */
function isWritten({ task }: Rule): boolean {
  return task.kind !== "restriction" && !task.statement!.structural;
}

/** The problem must not rest on bounds that the constraint in question may be the source of. */
function problemFor(solver: Solver): Problem {
  const { problem } = solver.bindingPremises();
  const narrowed = [...problem.leaves.all.values()].some(
    ({ bits, usage }) => bits && [...usage.boundedBy].some(isWritten),
  );
  return narrowed ? solver.separateProblem({ bounds: "types" }) : problem;
}

/** Each written constraint with the literal that says that all its instances hold. */
function writtenConstraints(problem: Problem): { statement: Statement; literal: Literal }[] {
  const instances = new Map<Statement["expression"], { statement: Statement; literals: Literal[] }>();
  for (const [rule, { literal, leaves }] of problem.constraints) {
    // A check of frozen values or of structure alone is true as they stand, which does not make it redundant.
    if (!isWritten(rule) || leaves.length === 0) continue;
    const statement = rule.task.statement!;
    if (!instances.has(statement.expression)) instances.set(statement.expression, { statement, literals: [] });
    instances.get(statement.expression)!.literals.push(literal);
  }
  return [...instances.values()].map(({ statement, literals }) => ({
    statement,
    literal: problem.circuit.all(literals),
  }));
}

export function redundantConstraints(solver: Solver, progress: (done: number, total: number) => void): Statement[] {
  const problem = problemFor(solver);
  const frozen = problem.settled(() => problem.facts(true, (kind) => kind === "frozen"));
  const written = writtenConstraints(problem);
  problem.assumedFor = undefined;
  problem.search.assumeOnly(frozen.map(({ literal }) => literal));
  problem.search.solve();
  const search = new Search(problem.circuit, solver, problem.search.inputs());
  for (const [rule, { literal }] of problem.constraints) if (!isWritten(rule)) search.require(literal);
  for (const { literal } of frozen) search.require(literal);
  search.prepare(written.flatMap(({ literal }) => [literal, not(literal)]));
  search.assuming(
    written.map(({ literal }) => literal),
    () => search.solve(),
  );

  const redundant: Statement[] = [];
  // Halving gives each constraint all the others as assumptions, in n log n steps.
  const examine = (from: number, to: number): void => {
    if (to - from === 1) {
      if (!search.isPossible(not(written[from].literal))) redundant.push(written[from].statement);
      return progress(to, written.length);
    }
    const middle = (from + to) >> 1;
    const literals = (start: number, end: number): Literal[] => written.slice(start, end).map(({ literal }) => literal);
    search.assuming(literals(middle, to), () => examine(from, middle));
    search.assuming(literals(from, middle), () => examine(middle, to));
  };
  if (written.length > 0) examine(0, written.length);
  return redundant;
}

/** The other constraints that imply this one. */
export function explainRedundancy(statement: Statement, solver: Solver): Explanation {
  const problem = solver.separateProblem({ bounds: "types" });
  const frozen = problem.settled(() => problem.facts(true, (kind) => kind === "frozen"));
  const isInstance = (rule: Rule): boolean => rule.task.statement!.expression === statement.expression;
  const instances = [...problem.constraints.keys()].filter(isInstance);
  const violated: Goal = (asked) => {
    const encoded = instances.map((rule) => encodeRule(rule, asked.encoding()));
    return {
      literals: [not(asked.circuit.all(encoded.map(({ literal }) => literal)))],
      leaves: encoded.flatMap(({ leaves }) => leaves),
    };
  };
  return explain(problem, violated, frozen, () => false, isInstance);
}
