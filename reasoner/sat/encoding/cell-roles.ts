/** Which cells the solver can choose values for, and which are fixed or decide the structure. */
import { baseOf, type BaseType } from "../../../model/types.js";
import type { Evaluation } from "../../evaluation/evaluation.js";
import { lockOf } from "../../resolution/freezing.js";
import { pendingOrigin } from "../../resolution/refusals.js";
import type { Cell } from "../../state/cell.js";
import type { Rule, Run } from "../../state/rule.js";
import { Collection, Instance, Quote, Reference, type Value } from "../../state/values.js";
import type { Trail } from "../../state/version.js";

const SCALARS: ReadonlySet<string> = new Set(["boolean", "integer", "real", "string", "enum"]);

/** The type of a cell that holds a single value rather than structure. */
export function scalarType(cell: Cell, evaluation: Evaluation): BaseType | undefined {
  const type = cell.parent ? evaluation.typeOf(cell) : cell.variable.type;
  return type && SCALARS.has(baseOf(type).kind) ? baseOf(type) : undefined;
}

export function isStructure(value: Value): boolean {
  return (
    value instanceof Instance || value instanceof Collection || value instanceof Reference || value instanceof Quote
  );
}

export function* cellsOn(trail: Trail | undefined): Iterable<Cell> {
  for (let step = trail; step; step = step.earlier) yield step.cell;
}

/** The rules that restrict the cell's type, once constraints have been checked. */
export function restrictionsOn(cell: Cell): Rule[] {
  return (cell.readers?.runs ?? []).flatMap(({ discarded, rule }) =>
    !discarded && rule.task.kind === "restriction" && rule.task.target === cell ? [rule] : [],
  );
}

export function isListedElement(cell: Cell): boolean {
  const origin = cell.latest?.origin;
  return cell.kind === "element" && cell.decision === undefined && !!origin && !origin.trail && !pendingOrigin(cell);
}

/** Beyond this many links, a chain of frozen values is taken to depend on something open. */
const LONGEST_FIXED_CHAIN = 50;

/** Frozen values still follow the decisions that they are computed from, so a lock alone does not fix a value. */
export class FixedCells {
  private readonly known = new Map<Cell, boolean>();

  constructor(private readonly evaluation: Evaluation) {}

  has(cell: Cell, depth = 0): boolean {
    if (!lockOf(cell, this.evaluation)) return false;
    let fixed = this.known.get(cell);
    if (fixed !== undefined || depth > LONGEST_FIXED_CHAIN) return fixed ?? false;
    this.known.set(cell, false);
    const inputs = cell.decision === undefined ? cellsOn((pendingOrigin(cell) ?? cell.latest?.origin)?.trail) : [];
    fixed = [...inputs].every(
      (input) => input === cell || !scalarType(input, this.evaluation) || this.has(input, depth + 1),
    );
    this.known.set(cell, fixed);
    return fixed;
  }

  /** Whether the answer that was given for the cell is no longer right. */
  isStale(cell: Cell): boolean {
    return this.known.has(cell) && this.known.get(cell) !== new FixedCells(this.evaluation).has(cell);
  }
}

const steeringCells = new WeakMap<Run, Set<Cell>>();

function steeredBy(run: Run, evaluation: Evaluation): Set<Cell> {
  let cells = steeringCells.get(run);
  if (cells) return cells;
  const written = (run.touched ?? []).flatMap((cell) =>
    cell.history.filter(({ time, content }) => time === run.time && isStructure(content)),
  );
  const pending = (run.refusals ?? []).filter(({ kind, cell }) => kind === "pending" && !scalarType(cell, evaluation));
  const origins = [
    ...written.flatMap(({ origin }) => (origin && origin.rank > -Infinity ? [origin] : [])),
    ...pending.map(({ origin }) => origin),
  ];
  steeringCells.set(run, (cells = new Set(origins.flatMap((origin) => [...cellsOn(origin.trail)]))));
  return cells;
}

/** A run that chose a type, a length, a reference or a Constraint by this cell's value. */
export function steeredRun(cell: Cell, evaluation: Evaluation): Run | undefined {
  return cell.readers?.runs.find((run) => !run.discarded && run.touched && steeredBy(run, evaluation).has(cell));
}
