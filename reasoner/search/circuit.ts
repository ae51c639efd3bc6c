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

export class Circuit {
  /** By node; an input has none. */
  readonly operands: (readonly Literal[] | undefined)[] = [undefined];
  readonly xorGates = new Set<number>();
  readonly wholeGates = new Map<number, WholeGate>();
  /** For an input that is part of a domain, the literals of that domain. */
  readonly domains = new Map<number, readonly Literal[]>();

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
    const literals = [first, ...Array.from({ length: size - 1 }, () => this.input())];
    for (const literal of literals) this.domains.set(literal >> 1, literals);
    return literals;
  }

  /** Whether the sum is at most the bound. */
  atMost(addends: readonly Addend[], bound: bigint): Literal {
    const operands = addends.flatMap((addend) => addend.map(({ literal }) => literal));
    return this.wholeGate({ kind: "linear", addends, bound }, operands);
  }

  /**
   * Whether in some row the literal of every cell holds. `cells` has row after row, each cell as a position in its
   * column or -1 for any. At most one literal of a column holds in any assignment.
   */
  table(columns: readonly (readonly Literal[])[], cells: Int32Array): Literal {
    return this.wholeGate({ kind: "table", columns, cells }, columns.flat());
  }

  all(literals: readonly Literal[]): Literal {
    if (literals.includes(FALSE)) return FALSE;
    const open = literals.includes(TRUE) ? literals.filter((literal) => literal !== TRUE) : literals;
    if (open.length < 2) return open[0] ?? TRUE;
    if (open.length === 2 && open[0] >> 1 === open[1] >> 1) return open[0] === open[1] ? open[0] : FALSE;
    return 2 * (this.operands.push(open) - 1);
  }

  any(literals: readonly Literal[]): Literal {
    return not(this.all(literals.map(not)));
  }

  and(a: Literal, b: Literal): Literal {
    return this.all([a, b]);
  }

  or(a: Literal, b: Literal): Literal {
    return not(this.all([not(a), not(b)]));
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
    for (const node of nodes) {
      const operands = this.operands[node];
      if (!operands) continue;
      const isXor = this.xorGates.has(node);
      let value = isXor ? 0 : 1;
      for (const operand of operands) {
        const given = valueIn(values, operand);
        if (isXor) value = value === EITHER || given === EITHER ? EITHER : value ^ given;
        else if (given !== 1 && (value = given) === 0) break;
      }
      values[node] = value;
    }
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
