/** Fits saved decisions to a model that may have changed since. What does not fit is handed back, never lost. */
import { ResolventError } from "../../../model/diagnostics.js";
import { isRecord } from "../../../reasoner/state/plain-values.js";
import type { Decision, DroppedDecision } from "../../api/decisions.js";
import type { PlainValue } from "../../api/values.js";

const NO_VALUE = { $undefined: true };

/** A compound or container without its parts, and the parts as decisions of their own. */
function takenApart({ path, value }: Decision): [Decision, Decision[]] | undefined {
  if (Array.isArray(value)) {
    const elements = (value as PlainValue[]).map((element, i) => ({ path: `${path}[${i}]`, value: element }));
    return [
      { path, value: value.map(() => NO_VALUE) },
      elements.filter((element) => !(isRecord(element.value) && element.value.$undefined)),
    ];
  }
  if (!isRecord(value) || "$ref" in value) return undefined;
  const slots = Object.entries(value).filter(([slot]) => slot !== "$type");
  return [
    { path, value: "$type" in value ? { $type: value.$type } : {} },
    slots.map(([slot, part]) => ({ path: `${path}.${slot}`, value: part })),
  ];
}

/** `decide` throws a ResolventError for a decision that does not fit. */
export function restoreDecisions(
  decisions: readonly Decision[],
  decide: (decision: Decision) => void,
): DroppedDecision[] {
  const refusal = (decision: Decision): string | undefined => {
    try {
      return void decide(decision);
    } catch (error) {
      if (!(error instanceof ResolventError) || error.code === "limit") throw error;
      return error.message;
    }
  };
  const attempt = (decision: Decision): DroppedDecision[] => {
    const reason = refusal(decision);
    if (reason === undefined) return [];
    const [whole, parts] = takenApart(decision) ?? [];
    return whole && refusal(whole) === undefined
      ? parts!.flatMap(attempt)
      : [{ path: decision.path, value: decision.value, reason }];
  };
  // A path may come to exist only through a later decision, so what failed is tried again while that helps.
  for (let dropped = decisions.flatMap(attempt); ;) {
    const remaining = dropped.flatMap(attempt);
    if (remaining.length === dropped.length && remaining.every(({ path }, i) => path === dropped[i].path))
      return remaining;
    dropped = remaining;
  }
}
