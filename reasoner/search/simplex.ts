/**
 * The dual simplex method on a dense tableau, to find out whether linear rows have a solution in real numbers. It works
 * in doubles, so what it finds is a guess to be checked.
 */

/** A variable from 0 to `upper`, with its coefficient in each of some rows. */
export interface Column {
  readonly rows: readonly number[];
  readonly coefficients: readonly number[];
  readonly upper: number;
}

const TOLERANCE = 1e-9;
const UNEVENNESS = 1e-5;
/** Larger values would drown small bounds in rounding errors. */
const LARGEST_START = 1e4;

/**
 * The columns' values in a solution, or multipliers for the rows whose sum then has none (Farkas's lemma). Each row is
 * at most its bound, or equal to it. Nothing if that many pivots were not enough.
 */
export function simplex(
  rows: readonly { readonly bound: number; readonly isEquation: boolean }[],
  columns: readonly Column[],
  mostPivots: number,
): { values: Float64Array } | { multipliers: Float64Array } | undefined {
  const width = columns.length;
  // The variables are the columns and then the rows. Each basic one is a line of the tableau times the others.
  const tableau = rows.map(() => new Float64Array(width));
  columns.forEach((column, j) => column.rows.forEach((row, k) => (tableau[row][j] = column.coefficients[k])));
  const scales = tableau.map((line) => line.reduce((most, entry) => Math.max(most, Math.abs(entry)), 1));
  tableau.forEach((line, i) => line.forEach((entry, j) => (line[j] = entry / scales[i])));
  const upper = Float64Array.from([
    ...columns.map(({ upper }) => upper),
    ...rows.map(({ bound }, i) => bound / scales[i]),
  ]);
  const lower = upper.map((bound, v) => (v < width ? 0 : rows[v - width].isEquation ? bound : -Infinity));
  const values = new Float64Array(upper.length);
  const basic = Int32Array.from(rows, (_, i) => width + i);
  const others = Int32Array.from(columns, (_, j) => j);
  // It seeks the most room in all rows together, which leaves some for rounding. Uneven costs keep it from circling.
  const costs = Float64Array.from(columns, (_, j) => UNEVENNESS * (1 + ((j * Math.SQRT2) % 1)));
  tableau.forEach((line, i) => rows[i].isEquation || line.forEach((entry, j) => (costs[j] += entry)));
  costs.forEach((cost, j) => {
    if (cost < 0 && upper[j] <= LARGEST_START) values[j] = upper[j];
    else costs[j] = Math.abs(cost);
  });
  tableau.forEach((line, i) => (values[width + i] = line.reduce((sum, entry, j) => sum + entry * values[j], 0)));

  for (let pivots = 0; pivots < mostPivots; pivots++) {
    let [row, worst] = [-1, TOLERANCE];
    basic.forEach((v, i) => {
      const violation = Math.max(lower[v] - values[v], values[v] - upper[v]);
      if (violation > worst) [row, worst] = [i, violation];
    });
    if (row < 0) return { values };
    const [line, leaving] = [tableau[row], basic[row]];
    const direction = values[leaving] < lower[leaving] ? 1 : -1;
    let [column, least] = [-1, Infinity];
    others.forEach((v, j) => {
      const gain = lower[v] === upper[v] ? 0 : line[j] * direction * (values[v] === lower[v] ? 1 : -1);
      if (gain > TOLERANCE && Math.abs(costs[j]) / gain < least) [column, least] = [j, Math.abs(costs[j]) / gain];
    });
    if (column < 0) {
      const multipliers = new Float64Array(rows.length);
      if (leaving >= width) multipliers[leaving - width] = -direction;
      others.forEach((v, j) => {
        if (v >= width && Math.abs(line[j]) > TOLERANCE) multipliers[v - width] = direction * line[j];
      });
      return { multipliers: multipliers.map((multiplier, i) => multiplier / scales[i]) };
    }
    const step = (direction * worst) / line[column];
    basic.forEach((v, i) => (values[v] += tableau[i][column] * step));
    values[others[column]] += step;
    values[leaving] = direction > 0 ? lower[leaving] : upper[leaving];
    [basic[row], others[column]] = [others[column], leaving];
    pivot([...tableau, costs], line, column);
  }
  return undefined;
}

/** Solves the line for the column's variable, and puts that into the other lines. */
function pivot(lines: readonly Float64Array[], line: Float64Array, column: number): void {
  const entry = line[column];
  const used: number[] = [];
  line[column] = -1;
  for (let j = 0; j < line.length; j++) if ((line[j] /= -entry) !== 0) used.push(j);
  for (const other of lines) {
    const factor = other[column];
    if (other === line || factor === 0) continue;
    other[column] = 0;
    for (let k = 0; k < used.length; k++) other[used[k]] += factor * line[used[k]];
  }
}
