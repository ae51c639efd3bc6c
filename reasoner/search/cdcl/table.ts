/**
 * A table constraint. A row is alive while none of its literals is false, and a value without a living row is false.
 * Each value remembers the row that last supported it, so that most looks touch few rows.
 */
import { not, TRUE, type Literal, type TableGate } from "../circuit.js";
import type { Trail } from "./trail.js";
import { NO_CANDIDATE, SATISFIED, Whole, type Overlay } from "./whole.js";

/** The rows by value. Values are numbered through all columns, and a column's first value is its wildcard. */
interface Index {
  /** By column, and one more: its first value. */
  readonly firsts: Int32Array;
  /** Row after row, the value of each cell. */
  readonly values: Int32Array;
  /** The rows of value v, each as its start in `values`, are those from starts[v] to starts[v + 1] in `rows`. */
  readonly starts: Int32Array;
  readonly rows: Int32Array;
}

/** How many living rows are compared when mending. */
const MOST_COMPARED = 64;

const indexes = new WeakMap<TableGate, Index>();

function indexOf({ columns, cells }: TableGate): Index {
  const width = columns.length;
  const firsts = new Int32Array(width + 1);
  columns.forEach((column, i) => (firsts[i + 1] = firsts[i] + column.length + 1));
  const values = new Int32Array(cells.length);
  const starts = new Int32Array(firsts[width] + 1);
  for (let at = 0; at < cells.length; at++) starts[(values[at] = firsts[at % width] + cells[at] + 1)]++;
  for (let value = 1; value < starts.length; value++) starts[value] += starts[value - 1];
  const rows = new Int32Array(cells.length);
  for (let at = cells.length - 1; at >= 0; at--) rows[--starts[values[at]]] = at - (at % width);
  return { firsts, values, starts, rows };
}

export class Table extends Whole {
  readonly literals: number[] = [];
  readonly costs: number[] = [];
  private readonly index: Index;
  private readonly width: number;
  /** By value. A wildcard's literal is the constant true. */
  private readonly literalOf: Int32Array;
  private readonly supports: Int32Array;
  /** By value: the look in which a living row, or a place in an explanation, was last found for it. */
  private readonly foundAt: Float64Array;
  private look = 0;
  private lastSupport = 0;
  private lastMatch = 0;
  /** By literal: a value that has it. Made on demand. */
  private valueWith: Map<number, number> | undefined;

  constructor(trail: Trail, guard: number, gate: TableGate, mention: (operand: Literal) => number) {
    super(trail, guard);
    indexes.set(gate, (this.index = indexes.get(gate) ?? indexOf(gate)));
    const { starts, rows } = this.index;
    this.width = gate.columns.length;
    this.literalOf = Int32Array.from(
      gate.columns.flatMap((column) => [TRUE, ...column]),
      (literal) => (mention(not(literal)), mention(literal)),
    );
    this.supports = this.literalOf.map((_, value) => rows[starts[value]] ?? 0);
    this.foundAt = new Float64Array(this.literalOf.length);
    this.literalOf.forEach((literal, value) => {
      if (starts[value] === starts[value + 1] || literal === this.literalOf[0]) return;
      this.literals.push(literal);
      this.costs.push(1);
    });
  }

  /** For each column without a wildcard, the literals that it uses. The guard implies one of them. */
  usedValues(): number[][] {
    const { firsts, starts } = this.index;
    const isUsed = (value: number): boolean => starts[value] < starts[value + 1];
    return Array.from(firsts.subarray(0, -1)).flatMap((first, i) =>
      isUsed(first) ? [] : [[...this.literalOf.subarray(first, firsts[i + 1])].filter((_, k) => isUsed(first + k))],
    );
  }

  propagate(): boolean {
    const { trail, literalOf, foundAt, supports, width } = this;
    const { firsts, starts } = this.index;
    const { assigned } = trail;
    const look = ++this.look;
    this.margin = 0;
    trail.steps += 2 * literalOf.length;
    if (!assigned[this.guard]) return this.isAlive(this.lastSupport) || this.scanColumn(this.narrowest(), true);
    // The rows of the values that have lost their support are searched, or else all that can be alive.
    let doubtful = 0;
    for (let value = 0; value < literalOf.length; value++) {
      if (foundAt[value] === look || assigned[literalOf[value] ^ 1] || starts[value] === starts[value + 1]) continue;
      if (this.isAlive(supports[value])) this.support(supports[value]);
      else doubtful += starts[value + 1] - starts[value];
    }
    const narrowest = doubtful > 0 ? this.narrowest() : 0;
    if (doubtful > 0 && this.rowsLeft(narrowest) < doubtful) this.scanColumn(narrowest, false);
    else if (doubtful > 0)
      for (let value = 0; value < literalOf.length; value++)
        if (foundAt[value] !== look && !assigned[literalOf[value] ^ 1]) this.scanValue(value, true);
    let alive = false;
    for (let value = 0; value < firsts[1]; value++) alive ||= foundAt[value] === look;
    if (!alive) return false;
    for (let column = 0; column < width; column++) {
      if (foundAt[firsts[column]] === look) continue;
      for (let value = firsts[column] + 1; value < firsts[column + 1]; value++) {
        const literal = literalOf[value];
        if (foundAt[value] !== look && !assigned[literal] && !assigned[literal ^ 1])
          trail.assign(literal ^ 1, this.reason, trail.level);
      }
    }
    return true;
  }

  explain(implied: number | undefined, position: number, clause: number[]): void {
    const { firsts, starts, rows, values } = this.index;
    this.look++;
    if (implied === undefined) {
      for (let row = 0; row < values.length; row += this.width) this.explainRow(row, position, clause);
      return;
    }
    // A literal may stand in several columns, and only one of them need have ruled it out.
    const { length } = clause;
    for (let value = -1; (value = this.literalOf.indexOf(not(implied), value + 1)) >= 0; this.look++) {
      const wildcard = firsts.findLast((first) => first <= value)!;
      const isDead = (row: number): boolean => this.explainRow(row, position, clause);
      if ([value, wildcard].every((each) => rows.subarray(starts[each], starts[each + 1]).every(isDead))) return;
      clause.length = length;
    }
  }

  /** A literal of the living row that is nearest to the overlay. */
  candidate(overlay: Overlay): number {
    const { literalOf, width } = this;
    const { firsts, starts, rows, values } = this.index;
    if (this.distance(this.lastMatch, overlay) === 0) return SATISFIED;
    this.trail.steps += 2 * literalOf.length;
    // A row that matches has, in each column, a value that holds. The column with the fewest such rows is searched.
    let [column, fewest] = [0, Infinity];
    for (let i = 0; i < width; i++) {
      let count = 0;
      for (let value = firsts[i]; value < firsts[i + 1]; value++)
        if (overlay.holds(literalOf[value])) count += starts[value + 1] - starts[value];
      if (count < fewest) [column, fewest] = [i, count];
    }
    for (let value = firsts[column]; value < firsts[column + 1]; value++) {
      if (!overlay.holds(literalOf[value])) continue;
      for (let at = starts[value]; at < starts[value + 1]; at++) {
        let i = 0;
        while (i < width && overlay.holds(literalOf[values[rows[at] + i]])) i++;
        if (i < width) continue;
        this.lastMatch = rows[at];
        return SATISFIED;
      }
    }
    column = this.narrowest();
    return this.towardNearest(firsts[column], firsts[column + 1], overlay);
  }

  /** It looks among the rows of the flipped value that has the fewest. */
  candidateAfter(flips: readonly number[], overlay: Overlay): number {
    if (this.distance(this.lastMatch, overlay) === 0) return SATISFIED;
    const { starts } = this.index;
    this.valueWith ??= new Map(Array.from(this.literalOf, (literal, value) => [literal, value]));
    let [rarest, fewest] = [-1, Infinity];
    for (const literal of flips) {
      const value = this.valueWith.get(literal);
      if (value !== undefined && starts[value + 1] - starts[value] < fewest)
        [rarest, fewest] = [value, starts[value + 1] - starts[value]];
    }
    return rarest < 0 ? NO_CANDIDATE : this.towardNearest(rarest, rarest + 1, overlay);
  }

  /** Compares the first living rows of the values in that range. */
  private towardNearest(from: number, to: number, overlay: Overlay): number {
    const { literalOf } = this;
    const { starts, rows, values } = this.index;
    const { assigned } = this.trail;
    let [nearest, least, compared] = [-1, Infinity, 0];
    for (let value = from; value < to && compared < MOST_COMPARED; value++) {
      if (assigned[literalOf[value] ^ 1]) continue;
      for (let at = starts[value]; at < starts[value + 1] && compared < MOST_COMPARED; at++) {
        if (!this.isAlive(rows[at])) continue;
        const distance = this.distance(rows[at], overlay);
        if (distance < least) [nearest, least] = [rows[at], distance];
        compared++;
      }
    }
    if (nearest < 0) return NO_CANDIDATE;
    this.lastMatch = nearest;
    if (least === 0) return SATISFIED;
    while (overlay.holds(literalOf[values[nearest]])) nearest++;
    return literalOf[values[nearest]];
  }

  private distance(row: number, overlay: Overlay): number {
    let distance = 0;
    for (let at = row; at < row + this.width; at++)
      if (!overlay.holds(this.literalOf[this.index.values[at]])) distance++;
    return distance;
  }

  private isAlive(row: number): boolean {
    const { literalOf } = this;
    const { values } = this.index;
    const { assigned } = this.trail;
    for (let at = row, end = row + this.width; at < end; at++) if (assigned[literalOf[values[at]] ^ 1]) return false;
    return true;
  }

  private support(row: number): void {
    this.lastSupport = row;
    const { values } = this.index;
    for (let at = row, end = row + this.width; at < end; at++) {
      this.supports[values[at]] = row;
      this.foundAt[values[at]] = this.look;
    }
  }

  private rowsLeft(column: number): number {
    const { firsts, starts } = this.index;
    let count = 0;
    for (let value = firsts[column]; value < firsts[column + 1]; value++)
      if (!this.trail.assigned[this.literalOf[value] ^ 1]) count += starts[value + 1] - starts[value];
    return count;
  }

  /** The column that by itself leaves the fewest rows. */
  private narrowest(): number {
    let [narrowest, fewest] = [0, Infinity];
    for (let column = 0; column < this.width; column++) {
      const count = this.rowsLeft(column);
      if (count < fewest) [narrowest, fewest] = [column, count];
    }
    return narrowest;
  }

  /** Takes the living rows as supports, or only the first. Says whether it stopped at one. */
  private scanValue(value: number, firstOnly: boolean): boolean {
    const { starts, rows } = this.index;
    for (let at = starts[value]; at < starts[value + 1]; at++) {
      this.trail.steps += 2;
      if (!this.isAlive(rows[at])) continue;
      this.support(rows[at]);
      if (firstOnly) return true;
    }
    return false;
  }

  private scanColumn(column: number, firstOnly: boolean): boolean {
    const { firsts } = this.index;
    for (let value = firsts[column]; value < firsts[column + 1]; value++)
      if (!this.trail.assigned[this.literalOf[value] ^ 1] && this.scanValue(value, firstOnly)) return true;
    return false;
  }

  /** Sees that the clause has a literal of the row that was false before the position, if there is one. */
  private explainRow(row: number, position: number, clause: number[]): boolean {
    const { trail, literalOf, foundAt } = this;
    const { values } = this.index;
    trail.steps += this.width;
    let earliest = -1;
    let before = position;
    for (let at = row; at < row + this.width; at++) {
      const value = values[at];
      if (foundAt[value] === this.look) return true;
      if (!trail.heldBefore(literalOf[value] ^ 1, before)) continue;
      earliest = value;
      before = trail.positions[literalOf[value] >> 1];
    }
    if (earliest < 0) return false;
    foundAt[earliest] = this.look;
    clause.push(literalOf[earliest]);
    return true;
  }
}
