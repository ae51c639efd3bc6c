/** Whether an expression is true in every product that the decisions allow. */
import type { Expression } from "../../../model/expression.js";
import type { Cause } from "../../../src/api/conflicts.js";
import { statementCause } from "../../conflicts/causes.js";
import { compile } from "../../evaluation/compile.js";
import { TRUE } from "../../search/circuit.js";
import { encodeRefutation } from "../encoding/constraints.js";
import type { Encoded } from "../encoding/encoding.js";
import { gapCauses } from "../premises.js";
import type { Solver } from "../solver.js";
import { prefer } from "./choosing.js";
import { nearestProduct, productSpace } from "./completion.js";
import { confirm, trying, type Proposal } from "./trial.js";

type ProofResult =
  | { readonly outcome: "holds" }
  | { readonly outcome: "counterexample"; readonly proposal: Proposal }
  | { readonly outcome: "unknown"; readonly because: Cause[] };

export function proof(expression: Expression, solver: Solver): ProofResult {
  const { resolution } = solver;
  let refutation!: Encoded;
  const space = productSpace(solver, (problem) => (refutation = encodeRefutation(expression, problem.encoding())));
  const { search, gaps } = space.premises;
  search.push([refutation.literal]);
  if (!search.solve()) return { outcome: "holds" };
  prefer(search, refutation.certain);
  const { proposal, solved } = nearestProduct(space, search);
  // The counterexample names every value that the expression reads, so that none is left undefined by accident.
  for (const { cell } of refutation.leaves)
    if (cell.decision === undefined && solved(cell) !== undefined) proposal.set(cell, solved(cell));
  const refutes = (): boolean => {
    const evaluation = resolution.settle();
    const result = evaluation.guarded(expression.span, () => compile(expression)([], evaluation));
    return result === false || (result !== true && refutation.certain === TRUE);
  };
  if (confirm(proposal, resolution, solved).length === 0 && trying(proposal, resolution, refutes))
    return { outcome: "counterexample", proposal };
  const own = statementCause({ expression, project: resolution.store.model.main, span: expression.span });
  return { outcome: "unknown", because: [...(refutation.certain === TRUE ? [] : [own]), ...gapCauses(gaps)] };
}
