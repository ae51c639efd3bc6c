/** A table is false once no row fits the columns that have a value, and true once a row fits and needs no other. */
import type { ExpressionOf, Table } from "../../model/expression.js";
import { Reference, Undefined, type Frame, type Value } from "../state/values.js";
import type { Code, Compiler } from "./compile.js";
import type { Evaluation } from "./evaluation.js";

/** The position of a value that its column does not list. It equals the cell for any value, which alone fits it. */
const UNLISTED = -1;

/** The rows grouped by their cell in one column: those with cell `c` are `rows[starts[c + 1]]` up to the next start. */
interface Index {
  readonly starts: Int32Array;
  readonly rows: Int32Array;
}

function indexOf({ values, cells, rowStarts }: Table, column: number): Index {
  const [width, height] = [values.length, rowStarts.length];
  const starts = new Int32Array(values[column].length + 3);
  for (let row = 0; row < height; row++) starts[cells[row * width + column] + 3]++;
  for (let group = 1; group < starts.length; group++) starts[group] += starts[group - 1];
  const rows = new Int32Array(height);
  for (let row = 0; row < height; row++) rows[starts[cells[row * width + column] + 2]++] = row;
  return { starts, rows };
}

/** A row that fits the positions, or -1. Only the rows that the most selective column leaves are looked at. */
function findRow({ cells }: Table, indexes: readonly Index[], wanted: readonly (number | undefined)[]): number {
  const width = wanted.length;
  const given: number[] = [];
  let [best, fewest] = [-1, Infinity];
  wanted.forEach((position, column) => {
    if (position === undefined) return;
    given.push(column);
    const { starts } = indexes[column];
    const count = starts[1] + (position === UNLISTED ? 0 : starts[position + 2] - starts[position + 1]);
    if (count < fewest) [best, fewest] = [column, count];
  });
  if (best < 0) return cells.length > 0 ? 0 : -1;
  const { starts, rows } = indexes[best];
  for (const group of new Set([wanted[best]!, UNLISTED])) {
    candidates: for (let i = starts[group + 1]; i < starts[group + 2]; i++) {
      for (const column of given) {
        const cell = cells[rows[i] * width + column];
        if (cell >= 0 && cell !== wanted[column]) continue candidates;
      }
      return rows[i];
    }
  }
  return -1;
}

type Listed = Table["values"][number];
type PositionCode = (value: Value, frame: Frame, evaluation: Evaluation) => number;

const positionCodes = new WeakMap<Listed, PositionCode>();

/** Finds a value among those that a column lists. A reference is listed if its very target is. */
export function positionIn(listed: Listed, compiler: Compiler): PositionCode {
  if (!positionCodes.has(listed)) positionCodes.set(listed, compilePosition(listed, compiler));
  return positionCodes.get(listed)!;
}

function compilePosition(listed: Listed, compiler: Compiler): PositionCode {
  const byKey = new Map<unknown, number>();
  const parts: { position: number; code: Code }[] = [];
  listed.forEach((entry, position) => {
    if (entry.kind === "constant") byKey.set(entry.value, position);
    else if (entry.target.kind === "variable") byKey.set(entry.target.variable, position);
    else parts.push({ position, code: compiler(entry) });
  });
  return (value, frame, evaluation) => {
    if (!(value instanceof Reference)) return byKey.get(value) ?? UNLISTED;
    const { target } = value;
    if (target.kind === "variable") return byKey.get(target.variable) ?? UNLISTED;
    const found = parts.find(({ code }) => {
      const other = code(frame, evaluation);
      return other instanceof Reference && other.target === target;
    });
    return found?.position ?? UNLISTED;
  };
}

export function compileTable({ columns, table }: ExpressionOf<"table">, compiler: Compiler): Code {
  const codes = columns.map(compiler);
  const positionsIn = table.values.map((listed) => positionIn(listed, compiler));
  const indexes = columns.map((_, column) => indexOf(table, column));
  return (frame, evaluation) => {
    const values = codes.map((code) => code(frame, evaluation));
    const wanted = values.map((value, column) =>
      value instanceof Undefined ? undefined : positionsIn[column](value, frame, evaluation),
    );
    const needingNoOther = wanted.map((position) => position ?? UNLISTED);
    if (findRow(table, indexes, needingNoOther) >= 0) return true;
    const row = wanted.includes(undefined) ? findRow(table, indexes, wanted) : -1;
    if (row < 0) return false;
    return values.find(
      (value, column) => value instanceof Undefined && table.cells[row * columns.length + column] >= 0,
    )!;
  };
}
