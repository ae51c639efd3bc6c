/** The state of encoding one constraint or definition: the leaves it meets, and the gaps that it has to leave. */
import { Evaluation } from "../../evaluation/evaluation.js";
import { lockOf } from "../../resolution/freezing.js";
import { FALSE, not, TRUE, type Circuit, type Literal } from "../../search/circuit.js";
import { Cell } from "../../state/cell.js";
import type { Rule } from "../../state/rule.js";
import { Undefined, type Item, type Value } from "../../state/values.js";
import { cellsOn, isStructure, scalarType } from "./cell-roles.js";
import type { Leaf } from "./leaf.js";
import type { Leaves } from "./leaves.js";
import { casesOf, Choice, either, Truth, UNKNOWN, type Term } from "./terms.js";

/** A condition as the solver sees it. */
export interface Encoded {
  /** True unless the condition is false. Where the encoding has gaps, the solver may fill them as it likes. */
  readonly literal: Literal;
  /** Implies that the evaluator agrees with `literal`. TRUE if there are no gaps. */
  readonly certain: Literal;
  readonly leaves: readonly Leaf[];
  /** The cells whose values are constants in the encoding, such as frozen ones. */
  readonly folded?: readonly Cell[];
}

/** Evaluates as usual, and tells the encoding what that rested on. */
class Probe extends Evaluation {
  leaves: Leaf[] = [];
  open = false;

  constructor(private readonly encoding: Encoding) {
    super(encoding.leaves.evaluation.store);
  }

  protected override observe(cell: Cell, _: unknown, value: Value): void {
    const leaf = this.encoding.meet(cell, value);
    if (leaf) this.leaves.push(leaf);
    else this.open ||= this.encoding.isOpenStructure(cell, value);
  }
}

/** Arithmetic beyond these is left unknown, since MiniSat's heap is fixed and a call of it cannot be stopped. */
const MOST_GATES = 500_000;
const MOST_GATES_PER_CONSTRAINT = 50_000;

const YES = new Truth(TRUE);
const NO = new Truth(FALSE);
const NEITHER = new Truth(FALSE, FALSE);

export class Encoding {
  /** The condition under which the part at hand is evaluated at all. */
  guard: Literal = TRUE;
  /** Calls and iterations so far, and the depth of calls. */
  work = 0;
  depth = 0;
  private readonly met: Leaf[] = [];
  private readonly sizeAtStart: number;
  private folded: Cell[] | undefined;
  private gaps: { when: Literal; fillers: Literal[] }[] | undefined;
  /** The structure that was encoded is the right one only while these hold. */
  private premises: Map<Leaf, Literal> | undefined;
  private ownProbe: Probe | undefined;

  constructor(
    readonly circuit: Circuit,
    readonly leaves: Leaves,
    readonly rule?: Rule,
  ) {
    this.sizeAtStart = circuit.size;
  }

  get isTooLarge(): boolean {
    return this.circuit.size > Math.min(MOST_GATES, this.sizeAtStart + MOST_GATES_PER_CONSTRAINT);
  }

  /** For reading structure, such as the type of an argument. */
  get probe(): Evaluation {
    return (this.ownProbe ??= new Probe(this));
  }

  meet(cell: Cell, value: Value): Leaf | undefined {
    const leaf = this.leaves.of(cell);
    if (leaf) this.met.push(leaf);
    else if (!isStructure(value)) (this.folded ??= []).push(cell);
    if (leaf || cell.decision !== undefined || scalarType(cell, this.leaves.evaluation)) return leaf;
    const origin = cell.latest?.origin;
    for (const input of origin && origin.rank > -Infinity ? cellsOn(origin.trail) : []) {
      const steering = this.leaves.of(input);
      if (!steering || (this.premises ??= new Map()).has(steering)) continue;
      this.met.push(steering);
      this.premises.set(steering, this.leaves.unchanged(steering));
    }
    return undefined;
  }

  /** A container, reference or compound that has no value yet could become anything. */
  isOpenStructure(cell: Cell, value: Value): boolean {
    return value instanceof Undefined && !lockOf(cell, this.leaves.evaluation);
  }

  load(term: Term): Term {
    if (!(term instanceof Cell)) return term;
    const known = this.leaves.all.get(term);
    if (known) {
      this.met.push(known);
      return known.term;
    }
    const value = this.leaves.evaluation.read(term);
    return this.meet(term, value)?.term ?? (this.isOpenStructure(term, value) ? UNKNOWN : value);
  }

  /** Leaves the work to the evaluator. `exact` says that it read no leaf; else the result holds only while they stay. */
  evaluate(work: (evaluation: Evaluation) => Item): { exact: boolean; term: () => Term } {
    const probe = new Probe(this);
    const result = work(probe);
    const exact = probe.leaves.length === 0 && !probe.open && !probe.notes?.some(({ kind }) => kind === "contract");
    const term = (): Term => {
      if (exact) return result;
      if (probe.open || probe.leaves.length === 0) return UNKNOWN;
      const unchanged = this.circuit.all([...new Set(probe.leaves)].map((leaf) => this.leaves.unchanged(leaf)));
      return either(unchanged, result instanceof Cell ? this.load(result) : result, UNKNOWN, this.circuit);
    };
    return { exact, term };
  }

  /** Where the term is unknown, fresh inputs let the solver choose true, false or undefined. */
  truth(term: Term): Truth {
    if (term instanceof Truth) return term;
    if (typeof term === "boolean") return term ? YES : NO;
    if (term === null || term instanceof Undefined) return NEITHER;
    const { circuit } = this;
    const [yes, no]: Literal[][] = [[], []];
    for (const { when, value } of casesOf(term, circuit)) {
      if (typeof value === "boolean") (value ? yes : no).push(when);
      if (value !== UNKNOWN) continue;
      const fillers = [circuit.input(), circuit.input()];
      (this.gaps ??= []).push({ when: circuit.and(this.guard, when), fillers });
      yes.push(circuit.and(when, fillers[0]));
      no.push(circuit.all([when, not(fillers[0]), fillers[1]]));
    }
    return new Truth(circuit.any(yes), circuit.any(no));
  }

  /** A leaf that is given a term has to be able to be `null` if the term can. */
  mayBecome(leaf: Leaf, term: Term): void {
    if (term instanceof Choice && term.cases.some(({ value }) => value === null))
      this.leaves.testedForNull(leaf, this.rule);
  }

  under<Result>(condition: Literal, work: () => Result): Result {
    const { guard } = this;
    this.guard = this.circuit.and(guard, condition);
    const result = work();
    this.guard = guard;
    return result;
  }

  /** A result that is true with every gap undefined is true however the gaps are filled, since Kleene logic is monotone. */
  finish({ yes, no }: Truth): Encoded {
    const { circuit, gaps, folded, met: leaves } = this;
    if (!gaps && !this.premises) return { literal: not(no), certain: TRUE, leaves, folded };
    const premise = circuit.all([...(this.premises?.values() ?? [])]);
    const noGap = circuit.all((gaps ?? []).map(({ when }) => not(when)));
    const anyway = circuit.all([yes, ...(gaps ?? []).flatMap(({ fillers }) => fillers.map(not))]);
    return {
      literal: circuit.or(not(premise), not(no)),
      certain: circuit.and(premise, circuit.or(noGap, anyway)),
      leaves,
      folded,
    };
  }
}
