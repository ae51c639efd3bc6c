/**
 * Whatever has no encoding of its own is left to the evaluator. When it needs a value that is open, it is stopped and
 * run again for each case of that value. So any operation is exact as long as it has few enough cases.
 */
import { Abort, Evaluation } from "../../evaluation/evaluation.js";
import { not, TRUE } from "../../search/circuit.js";
import { Cell } from "../../state/cell.js";
import {
  Collection,
  CompoundValue,
  Instance,
  Quote,
  Reference,
  Undefined,
  type Item,
  type Value,
} from "../../state/values.js";
import type { Version } from "../../state/version.js";
import { Blank, Listing, Place, Shape, shapeIn, StandIn } from "../terms/places.js";
import { enumerated } from "../terms/sums.js";
import {
  branches,
  casesOf,
  Claim,
  List,
  MISSING,
  oneOf,
  Struct,
  Sum,
  Symbolic,
  UNKNOWN,
  type Case,
  type Term,
} from "../terms/terms.js";
import type { Encoder } from "./encoder.js";

const MOST_RUNS = 600;

/** Thrown rather than returned, since it comes from the depths of the evaluator. Without cases, none would help. */
class Stop {
  constructor(
    readonly key?: Term,
    readonly cases?: () => readonly Case[] | undefined,
  ) {}
}

const NOT_GIVEN = { origin: { kind: "declaration" } } as Version;

export class Probe extends Evaluation {
  /** The compounds and containers that it has been handed, by their cells. */
  private readonly holders = new Map<Cell, Shape | Blank | Listing>();

  constructor(
    private readonly encoder: Encoder,
    /** The case taken for each open term, and for each literal of an entry. */
    private readonly taken: ReadonlyMap<Term, Term>,
  ) {
    super(encoder.store, encoder.time);
  }

  override read(cell: Cell): Value {
    const term = this.termAt(cell);
    return this.load(this.plain(term instanceof Undefined && !term.isError ? cell.missing : term));
  }

  override versionOf(cell: Cell): Version | undefined {
    if (cell.kind === "annotation" || !this.encoder.roots.has(cell.root)) return super.versionOf(cell);
    return this.single(this.termAt(cell)) instanceof Blank ? NOT_GIVEN : undefined;
  }

  override assign(target: Cell, ...rest: [Value, never]): Value {
    if (this.encoder.job.canWrite) throw new Stop();
    return super.assign(target, ...rest);
  }

  /** The term as the evaluator knows it. */
  plain(open: Term): Item {
    const term = this.single(open);
    if (!(term instanceof Symbolic)) return term;
    if (term instanceof Place) {
      if (term.owner instanceof Listing && !term.owner.isDense) return this.plain(this.encoder.read(term));
      this.enterPlace(term);
      return term.cell;
    }
    const shape = shapeIn(term);
    if (shape) {
      this.holders.set(shape.place.cell, term as Shape | Blank);
      this.enterPlace(shape.place);
      return new Instance(shape.type, shape.place.cell);
    }
    if (term instanceof List) {
      if (term.traits.shuffled || (term.traits.tail && this.holds(term.traits.tail.when))) throw new Stop();
      const there = term.entries.filter(({ when }) => this.holds(when));
      return new Collection(
        term.kind,
        there.map(({ value }) => this.plain(value)),
      );
    }
    if (term instanceof Struct)
      return new CompoundValue(
        term.type,
        new Map([...term.slots].map(([name, slot]) => [name, this.load(this.plain(slot))])),
      );
    if (term instanceof Claim)
      return new Quote(
        term.expression,
        term.frame.map((local) => this.plain(local)),
      );
    if (term instanceof Sum) {
      const { circuit } = this.encoder;
      return this.plain(
        this.caseOf(term, () =>
          ((cases) => (cases === undefined ? cases : casesOf(cases, circuit)))(enumerated(term, circuit)),
        ),
      );
    }
    if (term instanceof StandIn && term.kind === "integer") computedWith(term, this.encoder);
    throw new Stop();
  }

  private termAt(cell: Cell): Term {
    const { encoder } = this;
    const root = encoder.roots.get(cell.root);
    if (!root || isInAnnotation(cell)) return encoder.readConstant(cell, this);
    if (this.holders.has(cell)) return this.holders.get(cell)!;
    if (!cell.parent) return encoder.read(root);
    const holder = this.single(this.termAt(cell.parent));
    if (holder === UNKNOWN) return holder;
    if (cell.kind === "slot") return encoder.load(shapeIn(holder)?.slots.get(cell.key as string) ?? MISSING);
    const there = holder instanceof List ? holder.entries.filter(({ when }) => this.holds(when)) : [];
    return encoder.load((cell.key as number) < there.length ? there[cell.key as number].value : MISSING);
  }

  private enterPlace({ owner }: Place): void {
    if (!owner || this.holders.has(owner.place.cell)) return;
    const held = casesOf(this.encoder.read(owner.place), this.encoder.circuit);
    // Where it may or may not have a value yet, that is asked like any other open value.
    if (owner instanceof Listing || !held.some(({ value }) => value === owner.blank))
      this.holders.set(owner.place.cell, owner);
    this.enterPlace(owner.place);
  }

  private single(term: Term): Term {
    return branches(term) ? this.caseOf(term, () => casesOf(term, this.encoder.circuit)) : term;
  }

  private holds(literal: number): boolean {
    if (literal <= TRUE) return literal === TRUE;
    const sides = (): Case[] => [
      { when: literal, value: true },
      { when: not(literal), value: false },
    ];
    return this.caseOf(literal, sides) === true;
  }

  private caseOf(key: Term, cases: () => readonly Case[] | undefined): Term {
    if (this.taken.has(key)) return this.taken.get(key)!;
    throw new Stop(key, cases);
  }
}

function isInAnnotation(cell: Cell | undefined): boolean {
  return !!cell && (cell.kind === "annotation" || isInAnnotation(cell.parent));
}

/** The stand-in met an operation that needs its exact value or length. */
export function computedWith({ place, kind }: StandIn, encoder: Encoder): void {
  const { usage, cell, decision, writers = [] } = place;
  const { thawed } = encoder.settings;
  // An explanation needs the value that is stated; without it, the number may as well be unknown.
  const isStated =
    thawed?.has(cell) &&
    (decision !== undefined || writers.some((writer) => writer.kind === "default" || writer.kind === "assignment"));
  if (!usage.arithmetic && !(isStated && kind === "integer")) encoder.learn(() => (usage.arithmetic = true));
}

function run(work: (probe: Probe) => Term, encoder: Encoder, taken: ReadonlyMap<Term, Term>): Term | Stop {
  const probe = new Probe(encoder, taken);
  try {
    const result = work(probe);
    if (result instanceof Undefined && result.isError) encoder.job.mayFail = true;
    // A broken contract is a conflict of its own, which only the resolver can confirm.
    return probe.notes?.some(({ kind }) => kind === "contract") ? new Stop() : result;
  } catch (error) {
    if (error instanceof Abort) return new Stop();
    if (error instanceof Stop) return error;
    throw error;
  }
}

const NONE_TAKEN: ReadonlyMap<Term, Term> = new Map();

/** The evaluator's result, if it needs nothing that is open. */
export function evaluatedAtOnce(work: (probe: Probe) => Term, encoder: Encoder): Term | undefined {
  const result = run(work, encoder, NONE_TAKEN);
  return result instanceof Stop ? undefined : result;
}

/** The evaluator's result in each case of what it needs. `unread` is called if some of that stays unknown. */
export function evaluated(
  work: (probe: Probe) => Term,
  encoder: Encoder,
  unread: () => unknown = () => encoder.blindly(),
): Term {
  let [runs, complete] = [0, true];
  const explore = (taken: ReadonlyMap<Term, Term>): Term => {
    const result = ++runs > MOST_RUNS ? new Stop() : run(work, encoder, taken);
    if (!(result instanceof Stop)) return result;
    const cases = result.cases?.();
    if (!cases) {
      complete = false;
      return UNKNOWN;
    }
    const results = cases.map(({ when, value }) => ({ when, value: explore(new Map(taken).set(result.key!, value)) }));
    return runs > MOST_RUNS ? UNKNOWN : oneOf(results, encoder.circuit);
  };
  const term = explore(NONE_TAKEN);
  if (!complete) unread();
  return term;
}

/** Reads all that a term leads to, for an operation that is left unknown. */
export function readThrough(term: Term, encoder: Encoder, seen = new Set<Term>()): void {
  if (term === null || typeof term !== "object" || seen.size === seen.add(term).size) return;
  const into = (part: Term): void => readThrough(part, encoder, seen);
  if (term instanceof Place || term instanceof Cell) into(encoder.load(term));
  else if (term instanceof Reference) into(term.target);
  else if (branches(term)) casesOf(term, encoder.circuit).forEach(({ value }) => into(value));
  else if (term instanceof List) term.entries.forEach(({ value }) => into(value));
  else if (term instanceof Collection) term.items.forEach(into);
  else if (term instanceof Instance) for (const name of term.type.slots.keys()) into(term.cell.slot(name));
  else if (term instanceof Struct || term instanceof CompoundValue) term.slots.forEach(into);
  else shapeIn(term)?.slots.forEach(into);
}
