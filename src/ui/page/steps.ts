/** The steps that a user can take. Each gives what there is to say about it. */
import type { Change, Decision, DroppedDecision, PlainValue, Unknown } from "../../index.js";
import { counted, shortPath, valueText } from "../format.js";
import type { Total } from "../views.js";
import type { TakenBack } from "../worker/extension.js";
import type { Remote } from "./connection.js";

export interface Notice {
  readonly text: string;
  /** `undoable` offers to take the step back. */
  readonly kind?: "undoable" | "error";
}

export type Step = (remote: Remote) => Promise<Notice | void>;

const MOST_NAMED = 8;
const OPTIMIZING_MILLISECONDS = 30_000;

function listOf(items: readonly string[], separator = ", "): string {
  const more = items.length > MOST_NAMED ? [`and ${items.length - MOST_NAMED} more`] : [];
  return [...items.slice(0, MOST_NAMED), ...more].join(separator);
}

const decisionText = ({ path, value }: Decision): string => `${shortPath(path)} = ${valueText(value)}`;

export const unknownText = ({ reason, because }: Unknown): string =>
  reason ?? `the solver cannot handle ${because[0]?.text ?? "the model"}`;

export function droppedNotice(dropped: readonly DroppedDecision[]): Notice | undefined {
  if (dropped.length === 0) return undefined;
  const lines = dropped.map((decision) => `${decisionText(decision)}: ${decision.reason}`);
  return { text: `These decisions do not fit the model and were left out:\n${listOf(lines, "\n")}`, kind: "error" };
}

/** A step that takes back the decisions in its way. */
export const choosing =
  (choose: (remote: Remote) => Promise<TakenBack>): Step =>
  async (remote) => {
    const retracted = await choose(remote);
    if (retracted === "unknown")
      return { text: "Decided, but the search for decisions in its way took too long.", kind: "undoable" };
    if (retracted.length > 0) return { text: `Took back ${listOf(retracted.map(decisionText))}.`, kind: "undoable" };
  };

export const choose = (path: string, value: PlainValue): Step => choosing((remote) => remote.pick(path, value));

export const apply =
  (changes: readonly Change[]): Step =>
  (remote) =>
    remote.apply(changes);

export const retract = (path: string): Step => apply([{ path, retract: true }]);

export const undo: Step = async (remote) => void (await remote.undo());

export const redo: Step = async (remote) => void (await remote.redo());

export const startOver: Step = async (remote) => {
  const { decisions } = remote;
  await remote.apply(decisions.map(({ path }) => ({ path, retract: true })));
  return { text: `Took back ${counted(decisions.length, "decision")}.`, kind: "undoable" };
};

export const restore =
  (file: File): Step =>
  async (remote) =>
    droppedNotice((await remote.restore(new Uint8Array(await file.arrayBuffer()), file.name)).dropped);

export const complete: Step = async (remote) => {
  const result = await remote.complete();
  if (result.outcome === "impossible")
    return { text: `There is no completion: ${result.conflict.message}`, kind: "error" };
  if (result.outcome === "unknown") return { text: `No completion was found: ${unknownText(result)}`, kind: "error" };
  if (result.decisions.length === 0) return { text: "Nothing is left to complete." };
};

export const cheapest =
  ({ label, expression }: Total): Step =>
  async (remote) => {
    const optimum = await remote.optimize([{ minimize: expression }], { timeLimit: OPTIMIZING_MILLISECONDS });
    switch (optimum.outcome) {
      case "impossible":
        return { text: `There is no product: ${optimum.conflict.message}`, kind: "error" };
      case "unbounded":
        return { text: `There is no cheapest product, since ${label} has no lower bound.`, kind: "error" };
      case "unknown":
        return { text: `No product was found: ${unknownText(optimum)}`, kind: "error" };
      default:
        break;
    }
    const { outcome, objectives, product, changedDefaults } = optimum;
    await remote.apply(product.decisions);
    const sentences = [
      `The cheapest product ${outcome === "optimal" ? "" : "found "}has ${label} ${objectives[0].toLocaleString("en")}.`,
      ...(outcome === "optimal" ? [] : ["There may be a cheaper one."]),
      ...(changedDefaults.length > 0 ? [`It overrides ${listOf(changedDefaults.map(shortPath))}.`] : []),
    ];
    return { text: sentences.join(" "), kind: product.decisions.length > 0 ? "undoable" : undefined };
  };
