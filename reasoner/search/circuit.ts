/**
 * A search problem is a Boolean circuit: inputs, some of them grouped in domains, and gates over them. Literal 2n is
 * node n and 2n + 1 its negation. A gate comes after its operands, and node 0 is the constant false.
 */
export type Literal = number;

export const FALSE: Literal = 0;
export const TRUE: Literal = 1;

export const not = (literal: Literal): Literal => literal ^ 1;

/** The third value in `simulate`. */
export const EITHER = 2;

/** One term of a sum: a weight for each of some literals, of which exactly one holds in every assignment. */
export type Addend = readonly { readonly literal: Literal; readonly weight: bigint }[];

/** The gates that are kept whole. Any other gate is the XOR or the AND of its operands. */
export type WholeGate =
  | { readonly kind: "linear"; readonly addends: readonly Addend[]; readonly bound: bigint }
  | { readonly kind: "table"; readonly columns: readonly (readonly Literal[])[]; readonly cells: Int32Array };

export type LinearGate = Extract<WholeGate, { kind: "linear" }>;
export type TableGate = Extract<WholeGate, { kind: "table" }>;

export class Circuit {
  /** By node; an input has none. */
  readonly operands: (readonly Literal[] | undefined)[] = [undefined];
  readonly xorGates = new Set<number>();
  readonly wholeGates = new Map<number, WholeGate>();
  /** For an input that is part of a domain, the literals of that domain. */
  readonly domains = new Map<number, readonly Literal[]>();
  /** For a literal that is a digit of a number, the digits of that number. */
  readonly numbers = new Map<Literal, readonly Literal[]>();

  get size(): number {
    return this.operands.length;
  }

  input(): Literal {
    return 2 * (this.operands.push(undefined) - 1);
  }

  /** One literal per value of a variable. Exactly one of them holds in every assignment. */
  domain(size: number): readonly Literal[] {
    if (size === 1) return [TRUE];
    const first = this.input();
    if (size === 2) return [not(first), first];
    const literals = [first];
    while (literals.length < size) literals.push(this.input());
    for (const literal of literals) this.domains.set(literal >> 1, literals);
    return literals;
  }

  /** The binary digits of a number, the lowest first. */
  digits(width: number): Literal[] {
    const digits = Array.from({ length: width }, () => this.input());
    for (const digit of digits) this.numbers.set(digit, digits);
    return digits;
  }

  /** Whether the sum is at most the bound. The gate keeps only the addends that can vary. */
  atMost(addends: readonly Addend[], bound: bigint): Literal {
    const varying: Addend[] = [];
    let rest = bound;
    for (const addend of addends) {
      const open = possibleCases(addend);
      const { low, high } = rangeOf([open]);
      if (low === high) rest -= low;
      else varying.push(open);
    }
    const { low, high } = rangeOf(varying);
    if (high <= rest || low > rest) return high <= rest ? TRUE : FALSE;
    const operands = varying.flatMap((addend) => addend.map(({ literal }) => literal));
    return this.wholeGate({ kind: "linear", addends: varying, bound: rest }, operands);
  }

  /**
   * Whether in some row the literal of every cell holds. `cells` has row after row, each cell as a position in its
   * column or -1 for any. At most one literal of a column holds in any assignment.
   */
  table(columns: readonly (readonly Literal[])[], cells: Int32Array): Literal {
    if (cells.length === 0) return FALSE;
    return this.wholeGate({ kind: "table", columns, cells }, columns.flat());
  }

  all(literals: readonly Literal[]): Literal {
    if (literals.length < 2) return literals[0] ?? TRUE;
    if (literals.length === 2) return this.and(literals[0], literals[1]);
    if (literals.includes(FALSE)) return FALSE;
    if (literals.includes(TRUE)) return this.all(literals.filter((literal) => literal !== TRUE));
    return 2 * (this.operands.push(literals) - 1);
  }

  any(literals: readonly Literal[]): Literal {
    if (literals.length < 2) return literals[0] ?? FALSE;
    return literals.length === 2 ? this.or(literals[0], literals[1]) : not(this.all(literals.map(not)));
  }

  and(a: Literal, b: Literal): Literal {
    if (a === TRUE || a === b) return b;
    if (b === TRUE) return a;
    if (a === FALSE || b === FALSE || a === not(b)) return FALSE;
    return 2 * (this.operands.push([a, b]) - 1);
  }

  or(a: Literal, b: Literal): Literal {
    return not(this.and(not(a), not(b)));
  }

  xor(a: Literal, b: Literal): Literal {
    if (a <= TRUE || b <= TRUE || a >> 1 === b >> 1) return a ^ b;
    this.xorGates.add(this.size);
    return 2 * (this.operands.push([a, b]) - 1);
  }

  choose(condition: Literal, then: Literal, otherwise: Literal): Literal {
    return then === otherwise ? then : this.or(this.and(condition, then), this.and(not(condition), otherwise));
  }

  /** Whether at least `count` of the literals are true, by a sequential counter of size `count` times their number. */
  atLeast(count: number, literals: readonly Literal[]): Literal {
    if (count <= 0 || count > literals.length) return count <= 0 ? TRUE : FALSE;
    if (2 * count > literals.length + 1) return not(this.atLeast(literals.length - count + 1, literals.map(not)));
    if (count === 1) return this.any(literals);
    if (count === 2 && literals.length <= 6) {
      return this.any(literals.flatMap((a, i) => literals.slice(i + 1).map((b) => this.and(a, b))));
    }
    const reached: Literal[] = [TRUE, ...Array<Literal>(count - 1).fill(FALSE)];
    const completions = literals.map((literal) => {
      const completes = this.and(reached[count - 1], literal);
      for (let k = count - 1; k > 0; k--) reached[k] = this.or(reached[k], this.and(reached[k - 1], literal));
      return completes;
    });
    return this.any(completions);
  }

  /** The nodes that the literals depend on, in ascending order. */
  cone(roots: Iterable<Literal>): Int32Array {
    const nodes = new Set<number>();
    for (const root of roots) nodes.add(root >> 1);
    for (const node of nodes) for (const operand of this.operands[node] ?? []) nodes.add(operand >> 1);
    return Int32Array.from(nodes).sort();
  }

  /** Computes the gates among the nodes from the inputs in `values`, where each is 0, 1 or EITHER. */
  simulate(nodes: Iterable<number>, values: Uint8Array): void {
    for (const node of nodes) if (this.operands[node]) values[node] = this.evaluate(node, values);
  }

  /** The value of a gate, from those of its operands. */
  evaluate(node: number, values: Uint8Array): number {
    const operands = this.operands[node]!;
    const whole = this.wholeGates.get(node);
    if (whole) return whole.kind === "linear" ? linearValue(whole, values) : tableValue(whole, values);
    if (operands.length === 2 && this.xorGates.has(node)) {
      const [a, b] = [valueIn(values, operands[0]), valueIn(values, operands[1])];
      return a === EITHER || b === EITHER ? EITHER : a ^ b;
    }
    let value = 1;
    for (let i = 0; i < operands.length && value !== 0; i++) {
      const given = valueIn(values, operands[i]);
      if (given !== 1) value = given;
    }
    return value;
  }

  private wholeGate(gate: WholeGate, operands: readonly Literal[]): Literal {
    this.wholeGates.set(this.size, gate);
    return 2 * (this.operands.push(operands) - 1);
  }
}

export function valueIn(values: Uint8Array, literal: Literal): number {
  const value = values[literal >> 1];
  return value === EITHER ? EITHER : value ^ (literal & 1);
}

/** The addend that is the weight if the literal holds, and else zero. */
export function weighted(literal: Literal, weight: bigint): Addend {
  return [
    { literal: not(literal), weight: 0n },
    { literal, weight },
  ];
}

/** The addend without the cases that constants rule out. */
export function possibleCases(addend: Addend): Addend {
  if (addend.every(({ literal }) => literal > TRUE)) return addend;
  const certain = addend.find(({ literal }) => literal === TRUE);
  return certain ? [certain] : addend.filter(({ literal }) => literal !== FALSE);
}

/** The sums of the least and of the greatest weights. */
export function rangeOf(addends: readonly Addend[]): { low: bigint; high: bigint } {
  let low = 0n;
  let high = 0n;
  for (const addend of addends) {
    let least = addend[0]?.weight ?? 0n;
    let greatest = least;
    for (const { weight } of addend) {
      if (weight < least) least = weight;
      else if (weight > greatest) greatest = weight;
    }
    low += least;
    high += greatest;
  }
  return { low, high };
}

function linearValue({ addends, bound }: LinearGate, values: Uint8Array): number {
  let certain = 0n;
  const open: Addend[] = [];
  for (const addend of addends) {
    const taken = addend.find(({ literal }) => valueIn(values, literal) === 1);
    if (taken) certain += taken.weight;
    else open.push(addend.filter(({ literal }) => valueIn(values, literal) === EITHER));
  }
  const { low, high } = rangeOf(open);
  return certain + high <= bound ? 1 : certain + low > bound ? 0 : EITHER;
}

function tableValue({ columns, cells }: TableGate, values: Uint8Array): number {
  let value = 0;
  for (let start = 0; start < cells.length; start += columns.length) {
    let row = 1;
    for (let column = 0; column < columns.length && row !== 0; column++) {
      const cell = cells[start + column];
      const given = cell < 0 ? 1 : valueIn(values, columns[column][cell]);
      if (given !== 1) row = given;
    }
    if (row === 1) return 1;
    if (row === EITHER) value = EITHER;
  }
  return value;
}
