/** A CSV file as a table constraint: the header names variables, and each row is a combination that is allowed. */
import type { Statement, TypedModel } from "../../../model/declarations.js";
import { ResolventError, type DiagnosticList } from "../../../model/diagnostics.js";
import type { Expression, Table } from "../../../model/expression.js";
import { beyondLimit, type Limits } from "../../../model/limits.js";
import { spanning, startOf, type Span } from "../../../model/source.js";
import { BOOLEAN, isNumeric } from "../../../model/types.js";
import type { ParseInput } from "../../reading/recovering-parser.js";
import type { Format } from "../format.js";
import { CellReader, type Fact } from "./cells.js";
import { findHeader, isRemark, pathIn } from "./header.js";
import { decimalMarkOf, type DecimalMark } from "./numbers.js";
import { Places, type Place } from "./places.js";
import { cellSpans, isBlank, recordAt, type CsvRecord, type Sheet } from "./records.js";
import { readRows, type Rows } from "./rows.js";

/** Reading stops there: a file with more is wrong as a whole. */
const MOST_ERRORS = 20;

const NO_HEADER = "a table needs a header that names variables";

const placesByModel = new WeakMap<TypedModel, Places>();

/** The columns of the constraint: one for each expression that some cell says something about. */
class Columns {
  readonly expressions: Expression[] = [];
  readonly values: Table["values"][number][number][][] = [];

  /** For one column of the file: a function that gives a fact's column and the position of its value in that. */
  open(): (fact: Fact) => [number, number] {
    const known = new Map<string, { column: number; positions: Map<unknown, number> }>();
    return ({ about, key, value }) => {
      if (!known.has(about.path)) {
        known.set(about.path, { column: this.expressions.push(about.expression) - 1, positions: new Map() });
        this.values.push([]);
      }
      const { column, positions } = known.get(about.path)!;
      let position = positions.get(key);
      if (position === undefined) positions.set(key, (position = this.values[column].push(value) - 1));
      return [column, position];
    };
  }
}

class TableReader {
  private errors = 0;
  /** The positions of the header cells that name something. */
  private readonly indexes: readonly number[];

  constructor(
    private readonly sheet: Sheet,
    private readonly header: CsvRecord,
    private readonly places: Places,
    private readonly limits: Limits,
    private readonly diagnostics: DiagnosticList,
  ) {
    this.indexes = header.cells.flatMap((cell, index) => (isBlank(cell) || isRemark(cell, places) ? [] : [index]));
  }

  read(): Pick<Statement, "expression" | "span" | "description"> | undefined {
    const { sheet, header, limits } = this;
    if (header.badQuote !== undefined) return void this.misfit(header, 0);
    const named = this.named();
    if (this.errors > 0) return undefined;
    if (named.length === 0) return void this.fail("syntax", NO_HEADER, startOf(sheet.file));
    const rows = readRows(sheet, header, this.indexes, (record, index) => this.misfit(record, index));
    const columns = new Columns();
    const meanings = this.meanings(rows, named, columns);
    if (this.errors > 0) return undefined;

    const span = spanning(named[0].expression.span, named.at(-1)!.expression.span);
    // Rows are told apart by their cells, so a table of nothing but * still needs a column.
    if (columns.expressions.length === 0) {
      columns.expressions.push({ kind: "constant", value: true, type: BOOLEAN, span });
      columns.values.push([]);
    }
    const [height, width] = [rows.starts.length, columns.expressions.length];
    if (height * width > limits.fileSize)
      return void this.fail("limit", beyondLimit(`a table of ${height} by ${width} values`, limits, "fileSize"), span);
    if (height === 0) this.diagnostics.warning("empty-table", "this table has no rows, so it allows nothing", span);
    const cells = new Int32Array(height * width).fill(-1);
    rows.cells.forEach((text, at) => {
      const [pairs, start] = [meanings[at % named.length][text], Math.floor(at / named.length) * width];
      for (let i = 0; i < pairs.length; i += 2) cells[start + pairs[i]] = pairs[i + 1];
    });
    const table = { values: columns.values, cells, rowStarts: rows.starts };
    const expression: Expression = { kind: "table", columns: columns.expressions, table, type: BOOLEAN, span };
    return { expression, span, description: this.description() };
  }

  private description(): string {
    const names = this.indexes.map((index) => pathIn(this.header.cells[index]));
    const [first, last] =
      names.length > 6 ? [names.slice(0, 5), `${names.length - 5} more`] : [names.slice(0, -1), names.at(-1)];
    const file = this.sheet.file.name.replace(/^.*[/\\]/s, "");
    return `${first.length > 0 ? `${first.join(", ")} and ` : ""}${last} must match a row of ${file}`;
  }

  /** The places that the header names. */
  private named(): Place[] {
    const named = new Map<string, Place>();
    const spans = cellSpans(this.sheet, this.header);
    this.indexes.forEach((index) => {
      if (this.errors >= MOST_ERRORS) return;
      const [cell, span, where] = [
        this.header.cells[index],
        spans[index],
        `row ${this.header.row}, column ${index + 1}`,
      ];
      try {
        const place = this.places.find(pathIn(cell), span);
        if (named.has(place.path)) this.fail("duplicate-name", `${where}: ${place.path} already has a column`, span);
        named.set(place.path, place);
      } catch (error) {
        if (!(error instanceof ResolventError)) throw error;
        const stranger = !this.places.rootOf(pathIn(cell)) && !error.message.endsWith("?");
        const hint = stranger ? "; if the column holds remarks, start its name with #" : "";
        this.fail(error.code, `${where}: ${error.message}${hint}`, span);
      }
    });
    return [...named.values()];
  }

  /** By column of the file and by text in it: pairs of a column of the constraint and a position among its values. */
  private meanings(rows: Rows, named: readonly Place[], columns: Columns): number[][][] {
    const { places, limits, sheet } = this;
    const numbers = rows.columns.filter((_, i) => isNumeric(named[i].expression.type));
    let shown: [DecimalMark | undefined] | undefined;
    const decimalMark = (): DecimalMark | undefined =>
      (shown ??= [decimalMarkOf(numbers.map(({ positions }) => positions.keys()))])[0];
    const context = { places, limits, decimalMark, localized: sheet.delimiter !== "," && this.header.cells.length > 1 };
    return named.map((place, i) => {
      const [reader, add] = [new CellReader(place, context), columns.open()];
      return Array.from(rows.columns[i].positions.keys(), (text, position) => {
        if (this.errors >= MOST_ERRORS) return [];
        try {
          const facts = reader.read(text);
          return facts.length === 1 ? add(facts[0]) : facts.flatMap(add);
        } catch (error) {
          if (!(error instanceof ResolventError)) throw error;
          this.badCell(rows, i, position, error);
          return [];
        }
      });
    });
  }

  /** Reports the first cell with this text. */
  private badCell({ columns, cells, starts, numbers }: Rows, i: number, position: number, error: ResolventError): void {
    const alike: number[] = [];
    for (let row = 0; row < starts.length; row++) if (cells[row * columns.length + i] === position) alike.push(row);
    const { index } = columns[i];
    const others = alike.length > 1 ? ` (and in ${alike.length - 1} more ${alike.length > 2 ? "rows" : "row"})` : "";
    const where = `row ${numbers[alike[0]]}, column ${index + 1} (${pathIn(this.header.cells[index])})`;
    const span = cellSpans(this.sheet, recordAt(this.sheet, starts[alike[0]]))[index];
    this.fail(error.code, `${where}: ${error.message}${others}`, span);
  }

  /** Says whether to read on. */
  private misfit(record: CsvRecord, index: number): boolean {
    const { row, cells, badQuote } = record;
    const { file, delimiter } = this.sheet;
    if (badQuote !== undefined) {
      const message = `row ${row}: this quote is not closed at the end of its cell; a quote inside quotes is written twice`;
      this.fail("syntax", message, { file, start: badQuote, end: badQuote + 1 });
      return false;
    }
    const spans = cellSpans(this.sheet, record);
    if (index < cells.length) {
      const message = `the header names no variable for this cell; a value that holds ${JSON.stringify(delimiter)} needs double quotes`;
      this.fail("syntax", `row ${row}, column ${index + 1}: ${message}`, spans[index]);
    } else {
      const missing = this.indexes.find((i) => i >= index)!;
      const where = `row ${row}, column ${missing + 1} (${pathIn(this.header.cells[missing])})`;
      this.fail("syntax", `${where}: the row ends before this column`, spanning(spans[0], spans.at(-1)!));
    }
    return this.errors < MOST_ERRORS;
  }

  private fail(code: string, message: string, span: Span): void {
    this.errors++;
    this.diagnostics.error(code, message, span);
  }
}

/** The table as a statement of the main project. Gives nothing after reporting what is wrong. */
function readTable({ file, limits, diagnostics }: ParseInput, model: TypedModel): Statement | undefined {
  if (!placesByModel.has(model)) placesByModel.set(model, new Places(model, limits));
  const places = placesByModel.get(model)!;
  const found = findHeader(file, places);
  if (!found) return void diagnostics.error("syntax", NO_HEADER, startOf(file));
  const table = new TableReader(found.sheet, found.header, places, limits, diagnostics).read();
  return table && { ...table, project: model.main };
}

export const CSV: Format = { name: "csv", holds: "constraints", extensions: ["csv"], read: readTable };
