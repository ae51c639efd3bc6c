/**
 * A problem is a set of constraints as one circuit, for the structure that the configuration has now. The values that
 * cells have are not part of it: they are facts, which each question assumes or not as it needs.
 */
import { lockOf } from "../resolution/freezing.js";
import { pendingOrigin } from "../resolution/refusals.js";
import { Circuit, TRUE, type Literal } from "../search/circuit.js";
import { Search, type SearchHost } from "../search/search.js";
import type { Cell } from "../state/cell.js";
import type { Rule } from "../state/rule.js";
import type { Store } from "../state/store.js";
import { Undefined } from "../state/values.js";
import { Rank, type Origin } from "../state/version.js";
import { onCycles } from "./cycles.js";
import { steeredRun } from "./encoding/cell-roles.js";
import { encodeFormula, encodeRule } from "./encoding/constraints.js";
import { Encoding, type Encoded } from "./encoding/encoding.js";
import type { Leaf, Usage } from "./encoding/leaf.js";
import { Leaves, type Manner } from "./encoding/leaves.js";

/** Says that a leaf has the value that was decided or that the model gives it. */
export interface Fact extends Encoded {
  /** An `element` is one that a container's initializer lists; `derived` is a value that a constraint gave. */
  readonly kind: "decision" | "frozen" | "element" | "assignment" | "default" | "derived";
  readonly leaf: Leaf;
  readonly origin?: Origin;
}

/** What a rule leaves unknown unless `certain` holds. */
export interface Gap {
  readonly rule: Rule;
  readonly certain: Literal;
  readonly leaves: readonly Leaf[];
}

/** Each pass can teach something about the leaves; after these, what is left stays unknown. */
const MOST_PASSES = 8;

export class Problem {
  circuit!: Circuit;
  leaves!: Leaves;
  constraints!: Map<Rule, Encoded>;
  /** Whose assumptions the search holds at present. */
  assumedFor: object | undefined;
  private readonly usages = new Map<Cell, Usage>();
  private formulas!: Map<Origin, Encoded | undefined>;
  private ownSearch: Search | undefined;
  private unrequired: Literal[] = [];

  constructor(
    readonly store: Store,
    readonly host: SearchHost,
    readonly manner: Manner = {},
  ) {
    this.restart(true);
  }

  /** A search in which all constraints hold. */
  get search(): Search {
    this.ownSearch ??= new Search(this.circuit, this.host);
    if (this.unrequired.length === 0) return this.ownSearch;
    for (const literal of this.unrequired) this.ownSearch.require(literal);
    this.unrequired = [];
    this.assumedFor = undefined;
    return this.ownSearch;
  }

  /** Runs work that encodes something, as often as it takes for the knowledge about the leaves to settle. */
  settled<Result>(work: () => Result): Result {
    for (let pass = 1; ; pass++) {
      const result = work();
      if (!this.leaves.outdated) {
        this.leaves.learning = true;
        return result;
      }
      const rules = [...this.constraints.keys()];
      this.restart(pass < MOST_PASSES);
      this.include(rules);
    }
  }

  include(rules: Iterable<Rule>): void {
    for (const rule of rules) {
      if (this.constraints.has(rule)) continue;
      const encoded = encodeRule(rule, this.encoding(rule));
      this.constraints.set(rule, encoded);
      this.unrequired.push(encoded.literal);
    }
  }

  encoding(rule?: Rule): Encoding {
    return new Encoding(this.circuit, this.leaves, rule);
  }

  /** The facts of all leaves. Without `formulas`, a value that is known is taken as a constant. */
  facts(formulas: boolean, wanted: (kind: Fact["kind"]) => boolean = () => true): Fact[] {
    const facts: Fact[] = [];
    // Formulas add leaves as this goes along.
    for (const leaf of this.leaves.all.values()) {
      const { cell } = leaf;
      const fact = (cell.decision !== undefined || cell.writers || cell.parent) && this.factOf(leaf, formulas, wanted);
      if (fact) facts.push(fact);
    }
    // Defaults that wait for each other never get a value, so they do not tie their leaves together.
    const waiting = facts.filter(({ leaf, origin }) => origin && origin !== leaf.cell.latest?.origin);
    if (waiting.length === 0) return facts;
    const circular = onCycles(
      new Map(waiting.map(({ leaf, leaves }) => [leaf, leaves.toSpliced(leaves.lastIndexOf(leaf), 1)])),
    );
    return facts.filter(({ leaf }) => !circular.has(leaf));
  }

  gaps(facts: readonly Fact[]): Gap[] {
    const gaps: Gap[] = [];
    this.constraints.forEach(({ certain, leaves }, rule) => certain !== TRUE && gaps.push({ rule, certain, leaves }));
    for (const { origin, certain, leaves } of facts)
      if (certain !== TRUE) gaps.push({ rule: origin!.rule, certain, leaves });
    for (const leaf of this.leaves.all.values()) {
      const run = leaf.cell.readers && steeredRun(leaf.cell, this.leaves.evaluation);
      if (run) gaps.push({ rule: run.rule, certain: this.leaves.unchanged(leaf), leaves: [leaf] });
    }
    return gaps;
  }

  private factOf(leaf: Leaf, formulas: boolean, wanted: (kind: Fact["kind"]) => boolean): Fact | undefined {
    const { cell } = leaf;
    const { evaluation } = this.leaves;
    const pending = pendingOrigin(cell);
    const decided = evaluation.decidedValue(cell) !== undefined;
    const origin = decided ? undefined : (pending ?? cell.latest?.origin);
    const kind = decided ? "decision" : this.kindOf(cell, origin);
    if (!wanted(kind)) return undefined;
    let encoded: Encoded | undefined;
    // A constraint that gave a frozen value also keeps it in step with its inputs, so the value needs no fact.
    const byConstraint = !!origin?.rule.isConstraint;
    if (byConstraint && kind === "frozen" && formulas && !this.manner.thawed) return undefined;
    if (origin && !byConstraint && (pending || formulas)) {
      if (!this.formulas.has(origin))
        this.formulas.set(
          origin,
          encodeFormula(leaf, origin, kind === "frozen" || kind === "element", this.encoding(origin.rule)),
        );
      encoded = this.formulas.get(origin);
    }
    if (!encoded) {
      const value = evaluation.read(cell);
      if (value instanceof Undefined) return undefined;
      encoded = { literal: leaf.has(value), certain: TRUE, leaves: [leaf] };
    }
    const { literal, certain, leaves, folded } = encoded;
    const yields = leaf.overriders && origin && kind !== "frozen" && kind !== "derived";
    return {
      kind,
      leaf,
      origin,
      literal: yields ? this.unlessOverridden(literal, leaf, origin) : literal,
      certain,
      leaves,
      folded,
    };
  }

  private kindOf(cell: Cell, origin: Origin | undefined): Fact["kind"] {
    if (lockOf(cell, this.leaves.evaluation)) return "frozen";
    if (origin?.kind === "nested" || origin?.kind === "propagation") return "derived";
    return cell.kind === "element" ? "element" : origin?.kind === "assignment" ? "assignment" : "default";
  }

  /** A value gives way to an assignment inside a constraint, unless the two would be in conflict. */
  private unlessOverridden(literal: Literal, { overriders }: Leaf, origin: Origin): Literal {
    const outranking = overriders!.filter(
      ({ rule }) => Rank.assignment(rule.stage) > origin.rank && !(origin.whole && rule.stage === origin.rule.stage),
    );
    return this.circuit.any([literal, ...outranking.map(({ when }) => when)]);
  }

  private restart(learning: boolean): void {
    this.circuit = new Circuit();
    this.leaves = new Leaves(this.store, this.circuit, this.usages, this.manner, learning);
    this.constraints = new Map();
    this.formulas = new Map();
    this.ownSearch = this.assumedFor = undefined;
    this.unrequired = [];
  }
}
