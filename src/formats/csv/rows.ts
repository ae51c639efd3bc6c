/** The rows under a header, kept small: each column lists its different texts once, and a cell is a position in that list. */
import { eachRecord, isBlank, type CsvRecord, type Sheet } from "./records.js";

export interface TextColumn {
  /** Its position in a record. */
  readonly index: number;
  readonly positions: Map<string, number>;
}

class IntegerList {
  private items = new Int32Array(64);
  private length = 0;

  push(item: number): void {
    if (this.length === this.items.length) {
      const full = this.items;
      (this.items = new Int32Array(2 * full.length)).set(full);
    }
    this.items[this.length++] = item;
  }

  toArray(): Int32Array {
    return this.items.slice(0, this.length);
  }
}

export interface Rows {
  readonly columns: readonly TextColumn[];
  readonly cells: Int32Array;
  /** By row: its offset in the file, and its number in a spreadsheet. */
  readonly starts: Int32Array;
  readonly numbers: Int32Array;
}

/**
 * Reads the columns at `indexes`. `misfit` is told of each record that does not fit under the header, and at
 * which cell; it says whether to read on.
 */
export function readRows(
  sheet: Sheet,
  header: CsvRecord,
  indexes: readonly number[],
  misfit: (record: CsvRecord, index: number) => boolean,
): Rows {
  const named = header.cells.map((cell) => !isBlank(cell));
  const columns = indexes.map((index) => ({ index, positions: new Map<string, number>() }));
  const width = indexes.at(-1)! + 1;
  const [cells, starts, numbers] = [new IntegerList(), new IntegerList(), new IntegerList()];
  eachRecord(sheet, (record) => {
    if (record.row <= header.row) return true;
    const texts = record.cells;
    if (record.badQuote !== undefined || texts.length < width) return misfit(record, texts.length);
    const stray = texts.findIndex((text, index) => !named[index] && !isBlank(text));
    if (stray >= 0) return misfit(record, stray);
    // Exports that were joined repeat their header.
    if (width > 1 && columns.every(({ index }) => texts[index] === header.cells[index])) return true;
    for (const { index, positions } of columns) {
      let position = positions.get(texts[index]);
      if (position === undefined) positions.set(texts[index], (position = positions.size));
      cells.push(position);
    }
    starts.push(record.start);
    numbers.push(record.row);
    return true;
  });
  return { columns, cells: cells.toArray(), starts: starts.toArray(), numbers: numbers.toArray() };
}
