/** Anomalies of a model under the current decisions. */
import { ResolventError } from "../../../model/diagnostics.js";
import { locate } from "../../../model/source.js";
import { EnumLiteral } from "../../../model/types.js";
import type { Cause } from "../../../src/api/conflicts.js";
import type { Analysis, Progress } from "../../../src/api/questions.js";
import { statementCause } from "../../conflicts/causes.js";
import type { Literal } from "../../search/circuit.js";
import type { Cell } from "../../state/cell.js";
import { allCells } from "../../state/inventory.js";
import { scalarType } from "../encoding/cell-roles.js";
import type { Leaf } from "../encoding/leaf.js";
import { explain, NO_GOAL, type Goal } from "../explanation.js";
import { isBinding, type Answer, type Premises } from "../premises.js";
import type { Solver } from "../solver.js";
import { valueGoal } from "./implied.js";
import { explainRedundancy, redundantConstraints } from "./redundancy.js";

function parentOf({ variable, parent }: Cell, solver: Solver): Cell | undefined {
  const { feature, project } = variable;
  const declared =
    !parent &&
    feature?.parent !== undefined &&
    feature.group !== "mandatory" &&
    project.declarations.get(feature.parent);
  return declared && declared.kind === "variable" ? solver.resolution.store.roots.get(declared) : undefined;
}

const whenIs = (leaf: Leaf, value: boolean): Literal => leaf.caseOf(value)!.when;

function finiteLeaves(solver: Solver): { premises: Premises; leaves: Leaf[] } {
  const evaluation = solver.resolution.settle();
  const cells = [...allCells(evaluation)].filter((cell) =>
    /^(boolean|enum)$/.test(scalarType(cell, evaluation)?.kind ?? ""),
  );
  const premises = solver.bindingPremises(cells);
  return { premises, leaves: cells.flatMap((cell) => premises.problem.leaves.all.get(cell) ?? []) };
}

export function analyze(solver: Solver, onProgress: (progress: Progress) => void): Analysis {
  const roots = [...solver.resolution.store.roots.keys()];
  const variables = roots.filter(({ feature }) => feature).length || roots.length;
  const { premises, leaves } = finiteLeaves(solver);
  const [core, dead, falseOptional]: string[][] = [[], [], []];
  const deadLiterals: Analysis["deadLiterals"][number][] = [];
  const unknown = new Map<string, Cause[]>();
  if (!premises.search.solve())
    return {
      variables,
      satisfiable: "no",
      void: true,
      core,
      dead,
      falseOptional,
      deadLiterals,
      redundant: [],
      unknown: [],
    };

  const allows = (leaf: Leaf, literals: Literal[]): Answer => {
    const gaps = premises.gapsAround([leaf]);
    const answer = premises.allows(literals, gaps);
    if (answer === "unknown") unknown.set(leaf.cell.path, premises.blamedGaps(literals, gaps));
    return answer;
  };
  leaves.forEach((leaf, done) => {
    solver.tick();
    const { path } = leaf.cell;
    const parent = parentOf(leaf.cell, solver);
    const parentLeaf = parent && premises.problem.leaves.all.get(parent);
    if (leaf.type.kind === "enum") {
      for (const { when, value } of leaf.cases) {
        if (value instanceof EnumLiteral && allows(leaf, [when]) === "no")
          deadLiterals.push({ path, literal: value.name });
      }
    } else if (allows(leaf, [whenIs(leaf, true)]) === "no") dead.push(path);
    else {
      if (allows(leaf, [whenIs(leaf, true) ^ 1]) === "no") core.push(path);
      if (parentLeaf && allows(leaf, [whenIs(parentLeaf, true), whenIs(leaf, false)]) === "no")
        falseOptional.push(path);
    }
    onProgress({ stage: "variables", done: done + 1, total: leaves.length });
  });
  const redundant = redundantConstraints(solver, (done, total) => onProgress({ stage: "constraints", done, total }));
  return {
    variables,
    satisfiable: "yes",
    void: false,
    core,
    dead,
    falseOptional,
    deadLiterals,
    redundant: redundant.map((statement) => statementCause(statement)),
    unknown: [...unknown].map(([path, because]) => ({ path, because })),
  };
}

/** Why there is no product, or why the Boolean is dead, core or false-optional. */
export function explainAnomaly(cell: Cell | undefined, solver: Solver): Cause[] {
  const parent = cell && parentOf(cell, solver);
  const premises = solver.bindingPremises([cell, parent].filter((one) => one !== undefined));
  const { problem, facts } = premises;
  const goals: Goal[] = [NO_GOAL];
  if (cell && problem.leaves.all.get(cell)?.type.kind === "boolean") {
    const unselected = valueGoal(cell, true, false);
    goals.push(valueGoal(cell, true, true), unselected);
    if (parent)
      goals.push((asked) => ({
        ...unselected(asked),
        literals: [unselected, valueGoal(parent, true, true)].flatMap((goal) => goal(asked).literals),
      }));
  }
  const goal = goals.find((one) => premises.allows(one(problem).literals, []) === "no");
  if (goal) return explain(problem, goal, facts, ({ kind }) => isBinding(kind)).causes;
  throw new ResolventError(
    "nothing-to-explain",
    cell ? `${cell.path} is not dead, core or false-optional` : "the model is not void",
  );
}

/** Why the constraint that starts at that place is redundant. */
export function explainConstraint(
  { file, line, column }: Pick<Cause["location"], "file" | "line"> & { column?: number },
  solver: Solver,
): Cause[] {
  const statement = redundantConstraints(solver, () => {}).find(({ span }) => {
    const start = locate(span);
    return start.file === file && start.line === line && (column === undefined || start.column === column);
  });
  if (statement) return explainRedundancy(statement, solver).causes;
  throw new ResolventError("nothing-to-explain", `no redundant constraint starts at ${file}:${line}`);
}
