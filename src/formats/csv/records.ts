/** A CSV file as records: rows of cells, each with its place in the text. Blank rows are counted but not delivered. */
import Papa from "papaparse/papaparse.min.js";
import type { SourceFile, Span } from "../../../model/source.js";

export interface Sheet {
  readonly file: SourceFile;
  readonly delimiter: string;
  /** The offset of the first record, which is past a `sep=` line. */
  readonly start: number;
}

export interface CsvRecord {
  readonly cells: readonly string[];
  /** Counted from 1, as a spreadsheet shows it. */
  readonly row: number;
  readonly start: number;
  /** Where a quoted cell starts that is not closed properly. */
  readonly badQuote?: number;
}

export const isBlank = (cell: string): boolean => cell.trim() === "";

/** The ways in which the file can be split: the one that its `sep=` line names, or else the usual ones. */
export function sheetsOf(file: SourceFile): Sheet[] {
  const declared = /^"?sep=([^"\n])"?[^\w\n]*(\n|$)/i.exec(file.text);
  if (declared) return [{ file, delimiter: declared[1], start: declared[0].length }];
  // The first wins where the header is a single name, and then a comma in a cell is no separator.
  return [";", ",", "\t", "|"].map((delimiter) => ({ file, delimiter, start: 0 }));
}

/** Visits the records in order, until `visit` returns false. */
export function eachRecord({ file, delimiter, start: first }: Sheet, visit: (record: CsvRecord) => boolean): void {
  let [row, start] = [0, first];
  // The parser drops one byte-order mark without counting it.
  const spare = file.text[first] === "\uFEFF" ? "\uFEFF" : "";
  Papa.parse<string[]>(spare + file.text.slice(first), {
    delimiter,
    newline: "\n",
    // The fast mode splits the whole text at once.
    fastMode: false,
    step({ data: cells, errors: [error], meta }, parser) {
      const record = { cells, row: ++row, start, badQuote: error && first + error.index! - 1 };
      start = first + meta.cursor;
      if ((error || !cells.every(isBlank)) && !visit(record)) parser.abort();
    },
  });
}

export function cellSpans({ file, delimiter }: Sheet, record: CsvRecord): Span[] {
  let next = record.start;
  return record.cells.map((cell) => {
    const start = next;
    const quotes = file.text[start] === '"' ? cell.split('"').length + 1 : 0;
    const end = Math.min(start + cell.length + quotes, file.text.length);
    next = file.text.indexOf(delimiter, end) + 1;
    return { file, start, end };
  });
}

/** Reads one record again, for a message about it. */
export function recordAt(sheet: Sheet, start: number): CsvRecord {
  let found: CsvRecord | undefined;
  eachRecord({ ...sheet, start }, (record) => !(found = record));
  return found!;
}
