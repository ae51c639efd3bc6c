/**
 * Refutes linear gates by adding them up. That 100 units do not fit into nine boxes of 11, or that x < y and y < x
 * cannot both hold, takes clause learning very many conflicts, and one sum of the gates shows it. The simplex method
 * proposes the multipliers, and the sum is checked exactly.
 */
import { not, type Circuit, type LinearGate, type Literal } from "./circuit.js";
import { simplex, type Column } from "./simplex.js";

/** The sum of each node's coefficient, where the node is true, is at most the bound or equal to it. */
interface Row {
  readonly coefficients: ReadonlyMap<number, bigint>;
  readonly bound: bigint;
  readonly isEquation: boolean;
}

type Combination =
  /** The gates at these positions cannot all hold unless one of the literals, which are false, does. */
  | { readonly kind: "refuted"; readonly gates: readonly number[]; readonly literals: readonly Literal[] }
  /** Real numbers satisfy the gates. Rounded, they are these literals, which a search may try first. */
  | { readonly kind: "near"; readonly literals: readonly Literal[] };

/** A real variable that stands for some nodes: the sum of the weights of those that are true. */
interface SharedColumn extends Column {
  upper: number;
  readonly members: { readonly node: number; readonly weight: number }[];
}

const MOST_ENTRIES = 4_000_000;
const PRECISION = 1e-10;

const magnitude = (value: bigint): bigint => (value < 0n ? -value : value);
export const gcd = (a: bigint, b: bigint): bigint => (b === 0n ? magnitude(a) : gcd(b, a % b));

/** Nothing if it cannot tell within that many steps. */
export function combine(
  circuit: Circuit,
  gates: readonly LinearGate[],
  isFalse: (literal: Literal) => boolean,
  mostSteps: number,
): Combination | undefined {
  const rows = [
    ...gates.map(({ addends, bound }) => rowOf(addends.flat(), bound, false)),
    ...groupsOf(circuit, gates).map((group) =>
      rowOf(
        group.map((literal) => ({ literal, weight: 1n })),
        1n,
        true,
      ),
    ),
  ];
  const { bounds, columns } = relaxed(rows, isFalse);
  const entries = rows.length * columns.length;
  if (entries > Math.min(MOST_ENTRIES, mostSteps / rows.length)) return undefined;
  const limits = rows.map(({ isEquation }, i) => ({ bound: Number(bounds[i]), isEquation }));
  const guess = simplex(limits, columns, mostSteps / entries);
  if (!guess) return undefined;
  if ("values" in guess) {
    const isInGate = ({ rows }: Column): boolean => rows[0] < gates.length;
    return {
      kind: "near",
      literals: columns.flatMap((column, j) => (isInGate(column) ? rounded(column, guess.values[j]) : [])),
    };
  }
  if (!guess.multipliers.every(Number.isFinite)) return undefined;

  const multipliers = asWholeNumbers(guess.multipliers);
  const sum = new Map<number, bigint>();
  let slack = 0n;
  for (const [i, multiplier] of multipliers.entries()) {
    if (multiplier < 0n && !rows[i].isEquation) return undefined;
    slack += multiplier * rows[i].bound;
    for (const [node, weight] of rows[i].coefficients) sum.set(node, (sum.get(node) ?? 0n) + multiplier * weight);
  }
  const literals: Literal[] = [];
  for (const [node, weight] of sum) {
    const light = weight < 0n ? 2 * node : not(2 * node);
    if (weight < 0n) slack -= weight;
    if (weight === 0n || !isFalse(light)) continue;
    slack -= magnitude(weight);
    literals.push(light);
  }
  return slack < 0n
    ? { kind: "refuted", gates: gates.flatMap((_, i) => (multipliers[i] > 0n ? i : [])), literals }
    : undefined;
}

/** An inequality is divided by the common divisor of its coefficients, which rounds its bound down. */
function rowOf(terms: readonly { literal: Literal; weight: bigint }[], limit: bigint, isEquation: boolean): Row {
  const coefficients = new Map<number, bigint>();
  let bound = limit;
  for (const { literal, weight } of terms) {
    if (literal & 1) bound -= weight;
    coefficients.set(literal >> 1, (coefficients.get(literal >> 1) ?? 0n) + (literal & 1 ? -weight : weight));
  }
  const divisor = isEquation ? 1n : [...coefficients.values()].reduce(gcd, 0n) || 1n;
  for (const [node, weight] of coefficients) {
    if (weight === 0n) coefficients.delete(node);
    else coefficients.set(node, weight / divisor);
  }
  return { coefficients, bound: (bound - (((bound % divisor) + divisor) % divisor)) / divisor, isEquation };
}

/** The sets of literals in the gates of which exactly one holds. */
function groupsOf(circuit: Circuit, gates: readonly LinearGate[]): (readonly Literal[])[] {
  const groups = new Set<readonly Literal[]>();
  for (const addend of gates.flatMap(({ addends }) => addends)) {
    const literals = addend.map(({ literal }) => literal);
    const domains = literals.map((literal) => circuit.domains.get(literal >> 1) ?? []);
    for (const domain of domains) if (domain.length > 0) groups.add(domain);
    if (literals[0] !== not(literals[1]) && domains[0].length !== literals.length) groups.add(literals);
  }
  return [...groups];
}

/**
 * The rows over real variables, without the nodes that have a value. Nodes whose coefficients are in proportion, such
 * as the bits of a number, share a variable, so that doubles never have to tell the lowest bit beside the highest.
 */
function relaxed(
  rows: readonly Row[],
  isFalse: (literal: Literal) => boolean,
): { bounds: bigint[]; columns: SharedColumn[] } {
  const bounds = rows.map(({ bound }) => bound);
  const byNode = new Map<number, { rows: number[]; weights: bigint[] }>();
  rows.forEach(({ coefficients }, i) => {
    for (const [node, weight] of coefficients) {
      if (isFalse(not(2 * node))) bounds[i] -= weight;
      else if (!isFalse(2 * node)) {
        if (!byNode.has(node)) byNode.set(node, { rows: [], weights: [] });
        byNode.get(node)!.rows.push(i);
        byNode.get(node)!.weights.push(weight);
      }
    }
  });
  const columns = new Map<string, SharedColumn>();
  for (const [node, { rows, weights }] of byNode) {
    const divisor = weights.reduce(gcd, 0n);
    const coefficients = weights.map((weight) => Number(weight / divisor));
    const key = `${rows} ${coefficients}`;
    if (!columns.has(key)) columns.set(key, { rows, coefficients, upper: 0, members: [] });
    columns.get(key)!.upper += Number(divisor);
    columns.get(key)!.members.push({ node, weight: Number(divisor) });
  }
  return { bounds, columns: [...columns.values()] };
}

function rounded({ members }: SharedColumn, value: number): Literal[] {
  let rest = value;
  return members
    .toSorted((a, b) => b.weight - a.weight)
    .map(({ node, weight }, i) => {
      if (rest + (i === members.length - 1 ? weight : 1) / 2 < weight) return not(2 * node);
      rest -= weight;
      return 2 * node;
    });
}

/** In about the same proportions, and in exactly the same if those are simple fractions. */
function asWholeNumbers(numbers: Float64Array): bigint[] {
  const largest = numbers.reduce((most, number) => Math.max(most, Math.abs(number)), 0);
  const fractions = Array.from(numbers, (number) => {
    const share = Math.abs(number) / largest;
    // The convergents of the continued fraction.
    let [numerator, denominator, earlierNumerator, earlierDenominator] = [0, 1, 1, 0];
    for (let rest = share; rest > 0 && Math.abs(share - numerator / denominator) > PRECISION; rest = (1 / rest) % 1) {
      const term = Math.floor(1 / rest);
      [numerator, earlierNumerator] = [term * numerator + earlierNumerator, numerator];
      [denominator, earlierDenominator] = [term * denominator + earlierDenominator, denominator];
    }
    return [BigInt(number < 0 ? -numerator : numerator), BigInt(denominator)];
  });
  const common = fractions.reduce((common, [, denominator]) => (common * denominator) / gcd(common, denominator), 1n);
  return fractions.map(([numerator, denominator]) => (numerator * common) / denominator);
}
