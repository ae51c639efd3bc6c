/** Changes to the decisions as plain data, in both directions. */
import { ResolventError } from "../../model/diagnostics.js";
import { baseOf, CONSTRAINT, innermostElementOf } from "../../model/types.js";
import type { Change } from "../../src/api/decisions.js";
import type { PlainValue } from "../../src/api/values.js";
import { Evaluation } from "../evaluation/evaluation.js";
import type { Proposal } from "../questions/trial.js";
import { decidedPlain } from "../resolution/decisions.js";
import type { Resolution } from "../resolution/resolution.js";
import type { Cell } from "../state/cell.js";
import { findCell } from "../state/paths.js";
import { asElement, fromPlain, isRecord, showPlain, toPlain } from "../state/plain-values.js";
import { Instance, type Value } from "../state/values.js";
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
  return fromPlain(asContainer(cell, plain, evaluation), type, cell.path, evaluation);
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

/** The forms in which `options` offers a length or a member, as the containers that they stand for. */
function asContainer(cell: Cell, plain: unknown, evaluation: Evaluation): unknown {
  if (!isRecord(plain) || !("$length" in plain || "$member" in plain)) return plain;
  const present = decidedPlain(cell, evaluation) ?? toPlain(cell, evaluation);
  const elements = Array.isArray(present) ? (present as PlainValue[]) : [];
  if ("$member" in plain) {
    const member =
      isRecord(plain.$member) && typeof plain.$member.$ref === "string"
        ? { $ref: findCell(plain.$member.$ref, evaluation).path }
        : plain.$member;
    return elements.some((element) => JSON.stringify(element) === JSON.stringify(member))
      ? elements
      : [...elements, member];
  }
  const { $length: length } = plain;
  if (
    typeof length !== "number" ||
    !Number.isInteger(length) ||
    length < 0 ||
    length > evaluation.store.limits.containerSize
  )
    throw new ResolventError("invalid-value", `${cell.path} cannot have the length ${showPlain(length)}`);
  const decided = cell.decision === undefined ? [] : elements;
  return Array.from({ length }, (_, i) => decided[i] ?? { $undefined: true });
}

/** The value without its references, which may point to what the same step has yet to bring about. */
export function withoutReferences(plain: PlainValue): PlainValue | undefined {
  if (Array.isArray(plain)) return (plain as PlainValue[]).map(withoutReferences).map(asElement);
  if (!isRecord(plain)) return plain;
  if ("$ref" in plain) return undefined;
  const slots = Object.entries(plain).map(([name, slot]) => [name, withoutReferences(slot as PlainValue)] as const);
  return Object.fromEntries(slots.filter(([, slot]) => slot !== undefined)) as PlainValue;
}

/** The proposal, which must be in force, as changes; the parts of a decided compound or container are in its value. */
export function changesIn(proposal: Proposal, evaluation: Evaluation): Change[] {
  const outermost = [...proposal].filter(([{ parent }]) => !parent || proposal.get(parent) === undefined);
  return outermost.map(([cell, value]) =>
    value === undefined
      ? { path: cell.path, retract: true }
      : { path: cell.path, value: decidedPlain(cell, evaluation)! },
  );
}

export function valuesIn(evaluation: Evaluation): Record<string, PlainValue> {
  const values: Record<string, PlainValue> = {};
  for (const cell of evaluation.store.roots.values()) {
    const value = toPlain(cell, evaluation);
    if (value !== undefined) values[cell.path] = value;
  }
  return values;
}
