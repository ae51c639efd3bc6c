/** Whether a value still leads to a valid product, and if not, a minimal reason. */
import type { OptionsOptions, WhyNot } from "../../src/api/questions.js";
import { distinctCauses, lockCause, traceCauses } from "../conflicts/causes.js";
import { describeFinding } from "../conflicts/describe.js";
import { lockOf } from "../resolution/freezing.js";
import { FALSE, type Literal } from "../search/circuit.js";
import { facetsOf } from "../space/facets.js";
import type { Part } from "../space/parts.js";
import { DEFAULT_SCOPE } from "../space/settings.js";
import type { Space } from "../space/space.js";
import { whenCase } from "../space/terms/terms.js";
import type { Cell } from "../state/cell.js";
import { equal } from "../state/equality.js";
import { Collection, CompoundValue, Instance, Undefined, type Value } from "../state/values.js";
import { Confirmation } from "./confirmation.js";
import { explain, type Riddle } from "./explanation.js";
import type { Inquiry } from "./inquiry.js";
import { askingAbout, partsAround } from "./options.js";
import type { Reasoner } from "./reasoner.js";
import { cellsIn, trying } from "./trial.js";
import { notFound } from "./widening.js";

const POSSIBLE: WhyNot = { outcome: "possible", causes: [] };

function judged(inquiry: Inquiry, parts: readonly Part[], riddle: Omit<Riddle, "parts">, explained: boolean): WhyNot {
  const confirmation = new Confirmation(inquiry, parts);
  const verdict = confirmation.allows(riddle.goal?.(inquiry.space) ?? []);
  if (verdict === "yes") return POSSIBLE;
  if (verdict !== "no")
    return {
      outcome: "unknown",
      causes: verdict.because,
      reason: notFound("there is no such product", verdict).reason,
    };
  return {
    outcome: "impossible",
    causes: explained ? explain(inquiry, { ...riddle, parts, lemmas: confirmation.lemmas }).causes : [],
  };
}

/** Whether the value goes against what is decided for the cell itself. */
function contradictsDecision(cell: Cell, value: Value): boolean {
  const { decision } = cell;
  if (decision === undefined || value instanceof Undefined) return false;
  if (value instanceof CompoundValue)
    return (
      !(decision instanceof Instance) ||
      decision.type !== value.type ||
      [...value.slots].some(([name, slot]) => contradictsDecision(cell.slot(name), slot))
    );
  if (!(value instanceof Collection)) return decision !== value;
  if (!(decision instanceof Collection) || decision.items.length !== value.items.length) return true;
  const members = (decision.items as Cell[]).map((element) => element.decision);
  const isAtomic =
    value.kind === "set" && members.every((member) => member !== undefined && !(member instanceof Instance));
  return value.items.some((item, i) =>
    isAtomic
      ? !(item instanceof Undefined) && !members.includes(item as Value)
      : contradictsDecision(cell.element(i), item as Value),
  );
}

/** The answer is that to the question whether the cell's part has a product once the value is decided. */
export function whyNot(
  cell: Cell,
  value: Value,
  reasoner: Reasoner,
  { scope, keepDefaults, reconsider }: OptionsOptions,
  explained = true,
): WhyNot {
  const { resolution } = reasoner;
  const evaluation = resolution.settle();
  if (!reconsider && contradictsDecision(cell, value))
    return { outcome: "impossible", causes: traceCauses([cell], evaluation) };
  const framing = { scope, keepDefaults, except: cell.decision !== undefined || keepDefaults ? cell : undefined };
  const common = reasoner.inquiry(framing);
  const { space } = common;
  const lock = lockOf(cell, evaluation);
  if (
    lock &&
    !space.placesOf(cell).some(({ varies }) => varies) &&
    !(value instanceof CompoundValue || value instanceof Collection)
  ) {
    const held = evaluation.contentOf(cell, cell.latest);
    if (equal(held, value, evaluation) === true) return POSSIBLE;
    return {
      outcome: "impossible",
      causes: [...traceCauses([cell], evaluation), lockCause(lock, cell, held, evaluation)],
    };
  }
  if (space.deciding(cell, value) !== undefined && typeof value !== "number") {
    const goal = (asked: Space): Literal[] => {
      const { term, decided } = asked.placesOf(cell)[0].choice!;
      return [
        asked.circuit.and(
          decided,
          whenCase(term, asked.circuit, (one) => one === value),
        ),
      ];
    };
    return reasoner.ask(framing, (inquiry) =>
      judged(inquiry, partsAround(cell, inquiry), { cells: [cell], goal }, explained),
    );
  }
  // Deciding it could cut the cell off from the conflict that leaves its part without a product.
  const isSpoiled = space.placesOf(cell).some((place) => place.choice && common.spoiled.has(space.partOf(place)));
  if (isSpoiled && !cell.parent) return judged(common, partsAround(cell, common), {}, explained);
  return trying(new Map([[cell, value]]), resolution, () =>
    reasoner.ask({ scope, keepDefaults, once: space.deciding(cell, value) === undefined }, (inquiry) => {
      const isOwn = ({ kind, path = "" }: WhyNot["causes"][number]): boolean =>
        kind === "decision" && `${path}.`.replaceAll("[", ".[").startsWith(`${cell.path}.`.replaceAll("[", ".["));
      const against = inquiry.space.fixedFindings.find((finding) => cellsIn(finding).some((one) => one.isWithin(cell)));
      const found = against
        ? { outcome: "impossible" as const, causes: describeFinding(against, resolution.settle()).causes }
        : judged(inquiry, partsAround(cell, inquiry), { cells: [cell], given: cell }, explained);
      return { ...found, causes: distinctCauses(found.causes.filter((cause) => !isOwn(cause))) };
    }),
  );
}

/** Why a set cannot hold the member. */
export function whyNotMember(cell: Cell, member: Value, reasoner: Reasoner, options: OptionsOptions): WhyNot {
  const { decision } = cell;
  if (decision instanceof Collection && !options.reconsider) {
    const isIn = (decision.items as Cell[]).some((element) => element.decision === member);
    if (!isIn) return { outcome: "impossible", causes: traceCauses([cell], reasoner.resolution.settle()) };
    return reasoner.ask({ scope: options.scope, keepDefaults: options.keepDefaults }, (inquiry) =>
      judged(inquiry, partsAround(cell, inquiry), {}, true),
    );
  }
  const goal = (space: Space): Literal[] => {
    const facet = facetsOf(space, (place) => place.cell === cell, [cell]).find(
      ({ kind, about }) => kind === "member" && about === member,
    );
    return [facet?.cases[1].when ?? FALSE];
  };
  const framing = askingAbout(cell, options);
  const isListed = goal(reasoner.inquiry(framing).space)[0] !== FALSE;
  if (isListed)
    return reasoner.ask(framing, (inquiry) =>
      judged(inquiry, partsAround(cell, inquiry), { cells: [cell], goal }, true),
    );
  // The members are not few enough to be listed, or this one is not among them: it is tried in sets of each length.
  const scope = options.scope ?? DEFAULT_SCOPE;
  const answers = Array.from(
    { length: scope },
    (_, others) => new Collection("set", [member, ...Array<Value>(others).fill(cell.missing)]),
  );
  let first: WhyNot | undefined;
  for (const set of answers) {
    const answer = whyNot(cell, set, reasoner, { ...options, reconsider: true });
    if (answer.outcome === "possible") return answer;
    first ??= answer;
  }
  const isOfType =
    first!.causes.length > 0 &&
    first!.causes.every(
      ({ kind, path }) =>
        kind === "freeze" ||
        (kind === "constraint" && path === cell.element(0).path) ||
        (kind === "default" && !!lockOf(cell, reasoner.resolution.settle())),
    );
  return first!.outcome === "impossible" && isOfType
    ? first!
    : {
        outcome: "unknown",
        causes: [],
        reason: `there is no such product with up to ${scope} elements in ${cell.path}`,
      };
}
