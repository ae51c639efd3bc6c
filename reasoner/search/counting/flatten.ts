/**
 * Turns a circuit into a formula. A variable for a gate ties its operands together and so hinders counting; gates are
 * therefore multiplied out into clauses over the inputs, and only one that would grow too large gets a helper.
 */
import { FALSE, not, TRUE, type Circuit, type Literal, type WholeGate } from "../circuit.js";
import type { Effort } from "../effort.js";
import { asAtMostOne } from "./at-most-one.js";
import { DETERMINED, HIDDEN, renamed, SHOWN, type Clause, type Formula, type Reified } from "./formula.js";

/** How many literals a gate may be multiplied out to, and how many if it has several readers. */
const LARGEST_EXPANSION = 256;
const LARGEST_SHARED = 16;
/** Clauses up to this long on average may be many. */
const SHORT_CLAUSE = 8;

export interface Problem {
  readonly required: readonly Literal[];
  readonly shown: readonly Literal[];
}

export function flatten(circuit: Circuit, effort: Effort, problem: Problem): Formula {
  return new Flattening(circuit, effort).formulaOf(problem);
}

class Flattening {
  private readonly nodes: Int32Array;
  /** By variable. */
  private readonly sources = [0];
  private readonly clauses: Clause[] = [];
  /** By literal of the circuit: whether clauses mention it as it is, and else the extent of its expansion. */
  private readonly named: Uint8Array;
  private readonly counts: Float64Array;
  private readonly sizes: Float64Array;
  /** By node. */
  private readonly wholeGates: Map<number, WholeGate>;
  private steps = 0;

  constructor(
    private readonly circuit: Circuit,
    private readonly effort: Effort,
  ) {
    this.wholeGates = new Map(circuit.wholeGates);
    this.nodes = new Int32Array(circuit.size).fill(-1, 1);
    this.named = new Uint8Array(2 * circuit.size);
    this.counts = new Float64Array(2 * circuit.size);
    this.sizes = new Float64Array(2 * circuit.size);
  }

  formulaOf({ required, shown }: Problem): Formula {
    const { circuit, nodes, sources, clauses } = this;
    const conjuncts = new Set(required);
    for (const literal of conjuncts) {
      this.recognize(literal >> 1);
      if (this.isConjunction(literal)) for (const operand of circuit.operands[literal >> 1]!) conjuncts.add(operand);
    }
    const roots = [...conjuncts].filter((literal) => !this.isConjunction(literal));

    const roles = new Uint8Array(circuit.size);
    for (const literal of shown) roles[literal >> 1] = SHOWN;
    roles[0] = DETERMINED;
    const readers = this.readersOf([...roots, ...shown]);
    const domains = new Set<readonly Literal[]>();
    for (let node = 0; node < circuit.size; node++) {
      if (readers[node] === 0) continue;
      this.tick();
      const operands = this.operandsOf(node);
      if (!operands || roles[node] === SHOWN || this.wholeGates.has(node)) this.name(2 * node, 2 * node + 1);
      if (this.isExpandable(node)) this.measure(node, readers[node] > 1);
      if (!operands) this.mention(2 * node);
      else if (roles[node] === HIDDEN && operands.every((one) => roles[one >> 1] !== HIDDEN)) roles[node] = DETERMINED;
      if (circuit.domains.has(node)) domains.add(circuit.domains.get(node)!);
    }

    const groups = [...domains].map((domain) => domain.map((literal) => this.mention(literal)));
    for (const literals of groups) clauses.push({ literals, owner: 0 });
    for (const literal of shown) this.mention(literal);
    for (const literal of roots) this.expand([], literal, 0);
    const wholes: Reified[] = [];
    const isHelper = (node: number): boolean => !!circuit.operands[node] && roles[node] !== SHOWN;
    for (let variable = 1; variable < sources.length; variable++) {
      const node = sources[variable];
      const gate = this.wholeGates.get(node);
      if (gate) wholes.push({ gate: renamed(gate, (literal) => this.mention(literal)), output: 2 * variable });
      else if (circuit.operands[node])
        for (const sign of [0, 1])
          this.expand([not(2 * variable + sign)], 2 * node + sign, isHelper(node) ? variable : 0);
    }
    return {
      roles: Uint8Array.from(sources, (node) => roles[node]),
      helpers: Uint8Array.from(sources, (node) => Number(isHelper(node))),
      clauses,
      groups,
      wholes,
      nodes,
    };
  }

  private tick(): void {
    if (++this.steps % 1024 === 0) this.effort.spend(1);
  }

  private recognize(node: number): void {
    this.tick();
    const gate = asAtMostOne(this.circuit, node);
    if (gate) this.wholeGates.set(node, gate);
  }

  private operandsOf(node: number): readonly Literal[] | undefined {
    const gate = this.wholeGates.get(node);
    return gate?.kind === "linear" ? gate.addends.flat().map(({ literal }) => literal) : this.circuit.operands[node];
  }

  private isExpandable(node: number): boolean {
    return this.circuit.operands[node] !== undefined && !this.wholeGates.has(node);
  }

  private isConjunction(literal: Literal): boolean {
    return (literal & 1) === 0 && this.isExpandable(literal >> 1) && !this.circuit.xorGates.has(literal >> 1);
  }

  /** By node, how often the roots and the gates below them read it. */
  private readersOf(roots: readonly Literal[]): Int32Array {
    const readers = new Int32Array(this.circuit.size);
    for (const root of roots) readers[root >> 1]++;
    for (let node = this.circuit.size - 1; node > 0; node--) {
      if (readers[node] === 0) continue;
      this.recognize(node);
      for (const operand of this.operandsOf(node) ?? []) readers[operand >> 1]++;
    }
    return readers;
  }

  private name(...literals: Literal[]): void {
    for (const literal of literals) this.named[literal] = this.counts[literal] = this.sizes[literal] = 1;
  }

  /** The gate's literal as a conjunction of disjunctions of its operands. */
  private disjunctions(literal: Literal): Literal[][] {
    const operands = this.circuit.operands[literal >> 1]!;
    if (!this.circuit.xorGates.has(literal >> 1))
      return literal & 1 ? [operands.map(not)] : operands.map((one) => [one]);
    const [a, b] = [operands[0], operands[1] ^ (literal & 1)];
    return [
      [a, b],
      [not(a), not(b)],
    ];
  }

  private measure(node: number, shared: boolean): void {
    for (const literal of [2 * node, 2 * node + 1]) {
      let [count, size] = [0, 0];
      for (const disjuncts of this.disjunctions(literal)) {
        const product = this.multiply(disjuncts);
        count += product.count;
        size += product.size;
      }
      if (this.named[literal] || (shared && size > LARGEST_SHARED)) this.name(literal);
      else [this.counts[literal], this.sizes[literal]] = [count, size];
    }
  }

  /** The extent of a disjunction multiplied out, after naming the parts that would make it too large. */
  private multiply(disjuncts: Literal[]): { count: number; size: number } {
    const { counts, sizes } = this;
    let [count, size] = [1, 0];
    for (const part of disjuncts.sort((a, b) => counts[a] - counts[b])) {
      const grown = size * counts[part] + sizes[part] * count;
      const allowed = Math.max(LARGEST_EXPANSION, count === 1 ? SHORT_CLAUSE * counts[part] : 0);
      if (counts[part] > 1 && size > 0 && grown > allowed) this.name(part);
      size = size * counts[part] + sizes[part] * count;
      count *= counts[part];
    }
    return { count, size };
  }

  private mention(literal: Literal): Literal {
    const node = literal >> 1;
    if (this.nodes[node] < 0) this.nodes[node] = 2 * (this.sources.push(node) - 1);
    return this.nodes[node] ^ (literal & 1);
  }

  /** Adds the clauses which say that one of the formula's literals `others` holds, or the circuit's literal does. */
  private expand(others: readonly Literal[], root: Literal, owner: number): void {
    if (root === TRUE) return;
    const starts = this.isExpandable(root >> 1) ? this.disjunctions(root) : [root === FALSE ? [] : [root]];
    const unfinished = starts.map((rest) => ({ literals: [...others], rest }));
    for (let next = unfinished.pop(); next; next = unfinished.pop()) {
      const { literals, rest } = next;
      for (let literal = rest.pop(); literal !== undefined; literal = rest.pop()) {
        this.tick();
        if (this.named[literal]) {
          literals.push(this.mention(literal));
          continue;
        }
        const [first, ...further] = this.disjunctions(literal);
        for (const parts of further) unfinished.push({ literals: [...literals], rest: rest.concat(parts) });
        for (const part of first) rest.push(part);
      }
      this.clauses.push({ literals, owner });
    }
  }
}
