/** Counts, shares and uniform draws from a decision graph, each by a pass over it. */
import { FALSE, not, TRUE, type Literal } from "../circuit.js";
import type { Effort } from "../effort.js";
import type { Random } from "../sampling/random.js";
import { SHOWN, through, type Formula } from "./formula.js";
import { CHILD, FREE, HOLDS, LAST, type Graph } from "./graph.js";

/** The counts of all nodes under some assumptions. */
class Tally {
  readonly counts: bigint[];
  /**
   * By node, the most variables assumed true that one of its branches lists. A branch that lists fewer makes one of
   * them false, and does not count.
   */
  private readonly met: Int32Array;
  /** Of the branch that `weigh` saw last. */
  private branchMet = 0;
  private branchEnd = 0;

  /** `assumed` is by literal. The counts of `plain`, which has no assumptions, are kept where they still apply. */
  constructor(
    private readonly graph: Graph,
    readonly assumed: Uint8Array,
    plain?: Tally,
    effort?: Effort,
  ) {
    const { items, starts, size } = graph;
    const counts = (this.counts = plain ? plain.counts.slice() : Array<bigint>(size).fill(0n));
    const met = (this.met = new Int32Array(size));
    const changed = new Uint8Array(size);
    for (let node = 0; node < size; node++) {
      if (node % 4096 === 0) effort?.spend();
      const end = starts[node + 1];
      let at = starts[node];
      for (; plain && at < end; at++) {
        const subject = items[at] >> 2;
        if ((items[at] & 3) === CHILD ? changed[subject] : assumed[2 * subject] | assumed[2 * subject + 1]) break;
      }
      if (at === end) continue;
      changed[node] = 1;
      let count = 0n;
      for (at = starts[node]; at < end; at = this.branchEnd) {
        const weight = this.weigh(at);
        if (this.branchMet === met[node]) count = count === 0n ? weight : count + weight;
        else if (this.branchMet > met[node]) [count, met[node]] = [weight, this.branchMet];
      }
      counts[node] = count;
    }
  }

  /** The count of the root, given how many variables are assumed true. */
  total(root: number, wanted: number): bigint {
    return this.met[root] === wanted ? this.counts[root] : 0n;
  }

  /** Visits the branches of a node that have solutions, each by its first item, until `visit` returns true. */
  someBranch(node: number, visit: (start: number, weight: bigint) => boolean): void {
    const { starts } = this.graph;
    for (let at = starts[node]; at < starts[node + 1]; at = this.branchEnd) {
      const weight = this.weigh(at);
      if (weight > 0n && this.branchMet === this.met[node] && visit(at, weight)) return;
    }
  }

  private weigh(start: number): bigint {
    const { assumed, counts } = this;
    const { items } = this.graph;
    let weight = 1n;
    let met = 0;
    let free = 0;
    let at = start;
    for (; items[at] !== LAST; at++) {
      const subject = items[at] >> 2;
      const kind = items[at] & 3;
      if (kind === CHILD) {
        weight = weight === 1n ? counts[subject] : weight * counts[subject];
        met += this.met[subject];
      } else if (assumed[2 * subject]) met++;
      else if (kind === FREE) free += 1 - assumed[2 * subject + 1];
      else if (assumed[2 * subject + 1]) weight = 0n;
    }
    this.branchMet = met;
    this.branchEnd = at + 1;
    return free > 0 ? weight << BigInt(free) : weight;
  }
}

/** The solutions of a problem. Assumptions are shown literals or their negations. */
export class Compiled {
  private readonly nodes: Int32Array;
  private readonly roles: Uint8Array;
  private readonly plain: Tally;

  constructor(
    private readonly graph: Graph,
    private readonly root: number,
    { nodes, roles }: Formula,
    private readonly shown: readonly Literal[],
    effort: Effort,
  ) {
    this.nodes = nodes;
    this.roles = roles;
    this.plain = new Tally(graph, new Uint8Array(2 * roles.length), undefined, effort);
  }

  count(assumptions: readonly Literal[] = []): bigint {
    return this.under(assumptions).total;
  }

  /** By position among the shown literals, the number of solutions in which it holds. */
  shares(assumptions: readonly Literal[] = []): bigint[] {
    const { tally, total } = this.under(assumptions);
    const { items } = this.graph;
    const shares = Array<bigint>(this.roles.length).fill(0n);
    // By node, the solutions that pass through it.
    const flows = Array<bigint>(this.root + 1).fill(0n);
    flows[this.root] = total;
    for (let node = this.root; node >= 0; node--) {
      if (flows[node] === 0n) continue;
      const contexts = flows[node] / tally.counts[node];
      tally.someBranch(node, (start, weight) => {
        const flow = contexts * weight;
        for (let at = start; items[at] !== LAST; at++) {
          const [subject, kind] = [items[at] >> 2, items[at] & 3];
          if (kind === CHILD) flows[subject] += flow;
          else if (kind === HOLDS || tally.assumed[2 * subject]) shares[subject] += flow;
          else if (!tally.assumed[2 * subject + 1]) shares[subject] += flow >> 1n;
        }
        return false;
      });
      flows[node] = 0n;
    }
    return this.shown.map((given) => {
      const literal = this.literalOf(given);
      return literal & 1 ? total - shares[literal >> 1] : shares[literal >> 1];
    });
  }

  /** Draws solutions, each as likely as any other. There must be one. */
  sampler(assumptions: readonly Literal[] = []): (random: Random) => (literal: Literal) => boolean {
    const { tally, total } = this.under(assumptions);
    const { items } = this.graph;
    const { assumed, counts } = tally;
    return (random) => {
      if (total === 0n) throw new RangeError("there is no solution to draw");
      const values = new Uint8Array(this.roles.length);
      const pending = [this.root];
      for (let node = pending.pop(); node !== undefined; node = pending.pop()) {
        let rank = random.belowBig(counts[node]);
        tally.someBranch(node, (start, weight) => {
          if ((rank -= weight) >= 0n) return false;
          for (let at = start; items[at] !== LAST; at++) {
            const [subject, kind] = [items[at] >> 2, items[at] & 3];
            if (kind === CHILD) pending.push(subject);
            else if (kind === HOLDS || assumed[2 * subject]) values[subject] = 1;
            else if (!assumed[2 * subject + 1]) values[subject] = random.below(2);
          }
          return true;
        });
      }
      return (given) => {
        const literal = this.literalOf(given);
        return values[literal >> 1] !== (literal & 1);
      };
    };
  }

  private literalOf(given: Literal): Literal {
    const literal = given >> 1 < this.nodes.length ? through(this.nodes, given) : -1;
    if (literal < 0 || (literal > TRUE && this.roles[literal >> 1] !== SHOWN))
      throw new RangeError(`the literal ${given} is not shown`);
    return literal;
  }

  private under(assumptions: readonly Literal[]): { tally: Tally; total: bigint } {
    const literals = new Set(assumptions.map((given) => this.literalOf(given)));
    literals.delete(TRUE);
    const assumed = new Uint8Array(2 * this.roles.length);
    let wanted = 0;
    for (const literal of literals) {
      if (literal === FALSE || literals.has(not(literal))) return { tally: this.plain, total: 0n };
      assumed[literal] = 1;
      wanted += 1 - (literal & 1);
    }
    const tally = literals.size === 0 ? this.plain : new Tally(this.graph, assumed, this.plain);
    return { tally, total: tally.total(this.root, wanted) };
  }
}
