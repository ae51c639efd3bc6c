/** A table as a constraint. Sets of rows are bit sets, and a row is alive while none of its cells is false. */
import { not, type Literal } from "../circuit.js";
import type { Fingerprint } from "./fingerprint.js";
import type { Assignment, Whole } from "./whole.js";

/** Only the words that are not 0, each after its position, so that a column takes space by its rows and not its values. */
type SparseRows = number[];

interface Column {
  readonly literals: readonly Literal[];
  /** By position, the rows that have this value. */
  readonly rows: readonly SparseRows[];
  /** The rows that take any value. */
  readonly any: Int32Array;
  /** The position of the literal that holds, or -1, as `choose` last saw it. */
  chosen: number;
}

export class Table implements Whole {
  readonly variables: readonly number[];
  readonly cost: number;
  private readonly columns: readonly Column[];
  private readonly all: Int32Array;
  private readonly alive: Int32Array;
  /** The rows with at least one cell, and at least two cells, that do not hold yet. */
  private readonly wanting: Int32Array;
  private readonly wantingMore: Int32Array;
  private readonly scratch: Int32Array;
  private firstMark = -1;

  constructor(
    { columns, cells }: { readonly columns: readonly (readonly Literal[])[]; readonly cells: Int32Array },
    readonly output: Literal,
  ) {
    const height = columns.length === 0 ? 0 : cells.length / columns.length;
    const newSet = (): Int32Array => new Int32Array(Math.ceil(height / 32));
    [this.all, this.alive, this.wanting, this.wantingMore, this.scratch] = Array.from({ length: 5 }, newSet);
    for (let row = 0; row < height; row++) this.all[row >> 5] |= 1 << row;
    this.columns = columns.map((literals, i) => {
      const [rows, any] = [literals.map((): SparseRows => []), newSet()];
      for (let row = 0; row < height; row++) {
        const set = rows[cells[row * columns.length + i]] as SparseRows | undefined;
        if (!set) any[row >> 5] |= 1 << row;
        else if (set.at(-2) === row >> 5) set[set.length - 1] |= 1 << row;
        else set.push(row >> 5, 1 << row);
      }
      return { literals, rows, any, chosen: -1 };
    });
    this.variables = [...new Set([output, ...columns.flat()].map((literal) => literal >> 1))];
    this.cost = 2 * this.variables.length + (cells.length >> 3);
  }

  propagate(assignment: Assignment): "conflict" | "open" | "settled" {
    const { values } = assignment;
    const { output, alive, scratch, wantingMore } = this;
    const verdict = this.verdict(values);
    if (verdict !== undefined) return assignment.assign(verdict ? output : not(output)) ? "settled" : "conflict";
    if (!values[output] && !values[not(output)]) return "open";
    for (let word = 0; word < alive.length; word++) scratch[word] = alive[word] & ~wantingMore[word];
    for (const { literals, rows, any, chosen } of this.columns) {
      if (chosen >= 0 || (values[output] && alive.some((bits, word) => bits & any[word]))) continue;
      let [supported, last] = [0, 0];
      for (let at = 0; at < literals.length; at++) {
        if (values[not(literals[at])]) continue;
        const ruledOut = values[output] ? !meets(rows[at], alive) : meets(rows[at], scratch);
        if (!ruledOut) [supported, last] = [supported + 1, literals[at]];
        else if (!assignment.assign(not(literals[at]))) return "conflict";
      }
      if (values[output] && supported === 1 && !assignment.assign(last)) return "conflict";
    }
    return "open";
  }

  holds(values: Uint8Array): boolean {
    return this.verdict(values) === (values[this.output] === 1);
  }

  describe(values: Uint8Array, fingerprint: Fingerprint): void {
    const { output, columns } = this;
    if (this.firstMark < 0)
      this.firstMark = fingerprint.newMarks(columns.reduce((sum, { literals }) => sum + literals.length + 1, 3));
    fingerprint.add(this.firstMark + values[output] + 2 * values[not(output)]);
    let undecided = 0;
    for (const column of columns) if (choose(column, values) < 0) undecided++;
    // With one column left, the table only asks for one of its open values, whatever led to them.
    const forgets = values[output] === 1 && undecided === 1;
    let mark = this.firstMark + 3;
    for (const { literals, chosen } of columns) {
      if (chosen < 0 || !forgets) fingerprint.add(mark + 1 + chosen);
      mark += literals.length + 1;
    }
  }

  /** Whether some row holds, if the assignment tells. */
  private verdict(values: Uint8Array): boolean | undefined {
    const { alive, wanting, wantingMore } = this;
    this.findAlive(values);
    wanting.fill(0);
    wantingMore.fill(0);
    for (const { any, chosen } of this.columns) {
      if (chosen >= 0) continue;
      for (let word = 0; word < alive.length; word++) {
        wantingMore[word] |= wanting[word] & ~any[word];
        wanting[word] |= ~any[word];
      }
    }
    let someAlive = false;
    for (let word = 0; word < alive.length; word++) {
      if (alive[word] & ~wanting[word]) return true;
      if (alive[word]) someAlive = true;
    }
    return someAlive ? undefined : false;
  }

  private findAlive(values: Uint8Array): void {
    const { alive, scratch } = this;
    alive.set(this.all);
    for (const column of this.columns) {
      const { literals, rows, any } = column;
      if (choose(column, values) >= 0) {
        const kept = rows[column.chosen];
        scratch.set(any);
        for (let i = 0; i < kept.length; i += 2) scratch[kept[i]] |= kept[i + 1];
        for (let word = 0; word < alive.length; word++) alive[word] &= scratch[word];
        continue;
      }
      for (let at = 0; at < literals.length; at++)
        if (values[not(literals[at])])
          for (let i = 0, lost = rows[at]; i < lost.length; i += 2) alive[lost[i]] &= ~lost[i + 1];
    }
  }
}

function meets(rows: SparseRows, set: Int32Array): boolean {
  for (let i = 0; i < rows.length; i += 2) if (set[rows[i]] & rows[i + 1]) return true;
  return false;
}

function choose(column: Column, values: Uint8Array): number {
  let at = column.literals.length - 1;
  while (at >= 0 && !values[column.literals[at]]) at--;
  return (column.chosen = at);
}
