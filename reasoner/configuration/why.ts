import type { Why } from "../../src/api/values.js";
import { lockCause, overriddenAt, traceCauses, valued } from "../conflicts/causes.js";
import { lockOf } from "../resolution/freezing.js";
import { refusalsAt } from "../resolution/refusals.js";
import type { Cell } from "../state/cell.js";
import { Undefined } from "../state/values.js";
import type { Situation } from "./situation.js";

function reasonForNoValue(cell: Cell): string {
  const waiting = refusalsAt(cell)
    .map(({ value }) => value)
    .find((value) => value instanceof Undefined);
  return waiting ? `it cannot be computed: ${waiting.reason}` : "nothing gives it a value";
}

export function why(cell: Cell, situation: Situation): Why {
  const evaluation = situation.shown().settle();
  const state = situation.stateOf(cell, evaluation);
  const lock = lockOf(cell, evaluation);
  return {
    path: cell.path,
    ...valued(cell, situation.view()),
    state,
    causes: situation.withReasons(traceCauses([cell], evaluation), state === "implied" ? cell : undefined),
    overrides: overriddenAt(cell, evaluation),
    ...(lock && { frozenBy: lockCause(lock, cell, undefined, evaluation) }),
    ...(state === "undefined" && { reason: reasonForNoValue(cell) }),
  };
}
