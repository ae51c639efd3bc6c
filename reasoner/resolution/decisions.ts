/** Decisions are kept cell by cell: deciding a compound decides its type and each slot that the value names. */
import type { PlainValue } from "../../src/api/values.js";
import type { Evaluation } from "../evaluation/evaluation.js";
import type { Cell } from "../state/cell.js";
import { asElement, toPlain } from "../state/plain-values.js";
import { Collection, CompoundValue, Instance, Undefined, type Value } from "../state/values.js";
import { isShape, type Resolution } from "./resolution.js";

export interface Edit {
  readonly cell: Cell;
  readonly before: Value | undefined;
  readonly after: Value | undefined;
  /** When the decision before it was made, and when this one is. */
  readonly madeAt: readonly [before: number, after: number];
}

function spread(cell: Cell, value: Value, into: Map<Cell, Value | undefined>): void {
  if (value instanceof CompoundValue) {
    const { decision } = cell;
    into.set(
      cell,
      decision instanceof Instance && decision.type === value.type ? decision : new Instance(value.type, cell),
    );
    for (const [name, part] of value.slots) spread(cell.slot(name), part, into);
  } else if (value instanceof Collection) {
    const { decision } = cell;
    const same = decision instanceof Collection && decision.items.length === value.items.length;
    into.set(
      cell,
      same
        ? decision
        : new Collection(
            value.kind,
            value.items.map((_, i) => cell.element(i)),
          ),
    );
    value.items.forEach((part, i) => spread(cell.element(i), part as Value, into));
  } else if (!(value instanceof Undefined)) into.set(cell, value);
}

/** What it takes to decide the cell, or with `undefined` to retract its decision. Either replaces those on its parts. */
export function editsFor(cell: Cell, value: Value | undefined, resolution: Resolution): Edit[] {
  const wanted = new Map<Cell, Value | undefined>([[cell, undefined]]);
  if (cell.decisionsInside > 0) {
    const pending = [cell];
    for (const outer of pending)
      for (const part of outer.parts) {
        if (part.kind !== "annotation" && part.decision !== undefined) wanted.set(part, undefined);
        if (part.decisionsInside > 0) pending.push(part);
      }
  }
  if (value !== undefined) {
    // Deciding a slot takes back the decision that its compound is null.
    for (let part = cell; part.kind === "slot"; part = part.parent!)
      if (part.parent!.decision === null) wanted.set(part.parent!, undefined);
    spread(cell, value, wanted);
  }
  return [...wanted].flatMap(([part, after]) =>
    part.decision === after
      ? []
      : [{ cell: part, before: part.decision, after, madeAt: [part.decidedAt, resolution.revision] as const }],
  );
}

export function applyEdits(edits: readonly Edit[], resolution: Resolution): readonly Edit[] {
  for (const { cell, after, madeAt } of edits) {
    resolution.setDecision(cell, after);
    cell.decidedAt = madeAt[1];
  }
  return edits;
}

export function revertEdits(edits: readonly Edit[], resolution: Resolution): void {
  for (const { cell, before, madeAt } of edits.toReversed()) {
    resolution.setDecision(cell, before);
    cell.decidedAt = madeAt[0];
  }
}

/** The decided cells that are not part of a decided compound or container. */
export function outermostDecisions({ decided }: Resolution): Cell[] {
  return [...decided].filter((cell) => cell.kind === "annotation" || !isShape(cell.parent?.decision));
}

/** What was decided for the cell and its parts, without anything that the model adds. */
export function decidedPlain(cell: Cell, evaluation: Evaluation): PlainValue | undefined {
  const { decision } = cell;
  if (decision instanceof Collection)
    return (decision.items as Cell[]).map((item) => decidedPlain(item, evaluation)).map(asElement);
  if (!(decision instanceof Instance)) return decision === undefined ? undefined : toPlain(decision, evaluation);
  const slots = [...decision.type.slots.keys()].map(
    (name) => [name, decidedPlain(cell.slot(name), evaluation)] as const,
  );
  return Object.fromEntries([
    ["$type", decision.type.name],
    ...slots.filter(([, value]) => value !== undefined),
  ]) as PlainValue;
}
