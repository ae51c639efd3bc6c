/** The rows of a table that come nearest to the present values: those that differ from them in the fewest columns. */
import type { ExpressionOf } from "../../model/expression.js";
import { locate, textOf, type SourceFile, type Span } from "../../model/source.js";
import type { Cause, NearestRow } from "../../src/api/conflicts.js";
import { compile } from "../evaluation/compile.js";
import type { Evaluation } from "../evaluation/evaluation.js";
import { positionIn } from "../evaluation/tables.js";
import { Undefined } from "../state/values.js";

const MOST_ROWS = 3;
const LONGEST_ROW = 1000;

/** A row ends at the first line break outside quotes. */
function rowSpan(file: SourceFile, start: number, next = file.text.length): Span {
  const [text] = /^(?:"[^"]*"|[^\n])*/.exec(file.text.slice(start, Math.min(next, start + LONGEST_ROW)))!;
  return { file, start, end: start + text.length };
}

function rowsNear({ columns, table, span }: ExpressionOf<"table">, evaluation: Evaluation): NearestRow[] {
  const { cells, rowStarts } = table;
  const given = columns.flatMap((expression, column) => {
    const value = compile(expression)([], evaluation);
    if (value instanceof Undefined) return [];
    return [{ column, position: positionIn(table.values[column], compile)(value, [], evaluation) }];
  });
  if (given.length === 0) return [];
  // A set or a compound takes several columns, which share the place of its name in the header and count once.
  const byHeading = new Map<Span, typeof given>();
  for (const one of given) {
    const { span: heading } = columns[one.column];
    if (byHeading.has(heading)) byHeading.get(heading)!.push(one);
    else byHeading.set(heading, [one]);
  }
  const [headings, groups] = [[...byHeading.keys()], [...byHeading.values()]];
  const differsIn = (group: typeof given, row: number): boolean => {
    for (const { column, position } of group) {
      const cell = cells[row * columns.length + column];
      if (cell >= 0 && cell !== position) return true;
    }
    return false;
  };
  let [nearest, fewest]: [number[], number] = [[], Infinity];
  for (let row = 0; row < rowStarts.length; row++) {
    let count = 0;
    for (let i = 0; i < groups.length && count <= fewest; i++) if (differsIn(groups[i], row)) count++;
    if (count < fewest) [nearest, fewest] = [[], count];
    if (count === fewest && nearest.length < MOST_ROWS) nearest.push(row);
  }
  return nearest.map((row) => {
    const place = rowSpan(span.file, rowStarts[row], rowStarts[row + 1]);
    const differs = headings
      .filter((_, i) => differsIn(groups[i], row))
      .map((heading) => textOf(heading).trim().replace(/^"|"$/g, ""));
    return { location: locate(place), text: textOf(place), differs };
  });
}

/**
 * The `nearestRows` property of a conflict with these causes; nothing if none is a table. Columns without a value
 * are passed over, so in an `unsatisfiable` conflict a row may differ in none: then the other causes rule it out.
 */
export function nearestRows(causes: readonly Cause[], evaluation: Evaluation): { nearestRows?: NearestRow[] } {
  const files = new Set(causes.map(({ location }) => location.file).filter((file) => /\.csv$/i.test(file)));
  if (files.size === 0) return {};
  const rows = evaluation.store.model.main.statements.flatMap(({ expression, span }) =>
    expression.kind === "table" && files.has(span.file.name) ? rowsNear(expression, evaluation) : [],
  );
  return rows.length > 0 ? { nearestRows: rows } : {};
}
