/** Changes to the decisions as plain data, in both directions. */
import { ResolventError } from "../../model/diagnostics.js";
import { baseOf, CONSTRAINT, innermostElementOf } from "../../model/types.js";
import type { Change, Repair } from "../../src/api/decisions.js";
import type { PlainValue } from "../../src/api/values.js";
import { originOf } from "../conflicts/causes.js";
import { Evaluation } from "../evaluation/evaluation.js";
import { decidedPlain } from "../resolution/decisions.js";
import type { Resolution } from "../resolution/resolution.js";
import { trying, type Proposal } from "../sat/questions/trial.js";
import type { Cell } from "../state/cell.js";
import { findCell } from "../state/paths.js";
import { fromPlain, toPlain } from "../state/plain-values.js";
import { Instance, type Value } from "../state/values.js";
import type { Session } from "./session.js";
import { declaredType } from "./variable-info.js";

/** Checks that the value can be decided for the cell. */
export function decidable(cell: Cell, plain: unknown, resolution: Resolution): Value {
  // A plain value for a project-level variable can be checked without resolving the changes before it.
  const simple = !cell.parent && typeof plain !== "object" && baseOf(cell.variable.type).kind !== "reference";
  const evaluation = simple ? new Evaluation(resolution.store) : resolution.settle();
  const type = declaredType(cell, evaluation);
  if (baseOf(innermostElementOf(type)) === CONSTRAINT)
    throw new ResolventError("invalid-value", `${cell.path} is a Constraint, which only a project can change`);
  for (let part = cell; part.kind === "slot"; part = part.parent!) {
    const held = evaluation.read(part.parent!);
    const owner = held instanceof Instance ? held.type : baseOf(declaredType(part.parent!, evaluation));
    if (owner.kind === "compound" && owner.abstract) {
      throw new ResolventError(
        "invalid-value",
        `${part.parent!.path} has the abstract type ${owner.name}; decide its $type first`,
      );
    }
  }
  return fromPlain(plain, type, cell.path, evaluation);
}

/** A decision that rests can still be retracted, although its path leads nowhere at present. */
export function retractable(path: string, resolution: Resolution): Cell {
  try {
    return findCell(path, resolution.settle());
  } catch (error) {
    const resting = [...resolution.decided].find((cell) => cell.path === path || cell.path.endsWith(`::${path}`));
    if (resting) return resting;
    throw error;
  }
}

export function changesOf(proposal: Proposal, resolution: Resolution): Change[] {
  return trying(proposal, resolution, () => {
    const evaluation = resolution.settle();
    return [...proposal].map(([cell, value]) =>
      value === undefined
        ? { path: cell.path, retract: true }
        : { path: cell.path, value: decidedPlain(cell, evaluation)! },
    );
  });
}

export function describeRepair(proposal: Proposal, session: Session): Repair {
  const { resolution } = session;
  const cells = [...proposal.keys()];
  const values = (): (PlainValue | undefined)[] => cells.map((cell) => toPlain(cell, session.view()));
  const [before, after] = [values(), trying(proposal, resolution, values)];
  const changes = changesOf(proposal, resolution).map((change, i) => {
    const origin = originOf(cells[i], resolution.settle());
    return {
      ...change,
      ...(before[i] !== undefined && { before: before[i] }),
      ...(origin && { origin }),
      ...(after[i] !== undefined && { after: after[i] }),
    };
  });
  return { changes };
}
