import type { Why } from "../../src/api/values.js";
import { lockCause, overriddenAt, traceCauses, valued } from "../conflicts/causes.js";
import { lockOf } from "../resolution/freezing.js";
import { refusalsAt } from "../resolution/refusals.js";
import { explainImplied } from "../sat/questions/implied.js";
import type { Cell } from "../state/cell.js";
import { Undefined } from "../state/values.js";
import type { Session } from "./session.js";

function reasonForNoValue(cell: Cell): string {
  const waiting = refusalsAt(cell)
    .map(({ value }) => value)
    .find((value) => value instanceof Undefined);
  return waiting ? `it cannot be computed: ${waiting.reason}` : "nothing gives it a value";
}

export function why(cell: Cell, session: Session): Why {
  const evaluation = session.resolution.settle();
  const state = session.stateOf(cell, evaluation);
  const lock = lockOf(cell, evaluation);
  return {
    path: cell.path,
    ...valued(cell, session.view()),
    state,
    causes:
      state === "implied"
        ? explainImplied(cell, session.implied(cell)!, session.solver).causes
        : traceCauses([cell], evaluation),
    overrides: overriddenAt(cell, evaluation),
    ...(lock && { frozenBy: lockCause(lock, cell, undefined, evaluation) }),
    ...(state === "undefined" && { reason: reasonForNoValue(cell) }),
  };
}
