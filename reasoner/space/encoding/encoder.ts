/** The state of one pass of encoding: the places, the job at hand, and the conditions under which it gets this far. */
import type { Expression } from "../../../model/expression.js";
import type { Span } from "../../../model/source.js";
import { assignsCells } from "../../evaluation/enforce.js";
import { Abort, Evaluation } from "../../evaluation/evaluation.js";
import { Circuit, FALSE, not, TRUE, type Literal } from "../../search/circuit.js";
import type { Effort } from "../../search/effort.js";
import { Search } from "../../search/search.js";
import { Cell } from "../../state/cell.js";
import type { Store } from "../../state/store.js";
import { END, type Time } from "../../state/time.js";
import { Reference, Undefined } from "../../state/values.js";
import type { Knowledge } from "../knowledge.js";
import type { Settings } from "../settings.js";
import { join, Listing, Place, shapeIn, type Job } from "../terms/places.js";
import {
  Cases,
  casesOf,
  mapCases,
  MISSING,
  Truth,
  UNKNOWN,
  whenCase,
  type Case,
  type Term,
  type TermFrame,
} from "../terms/terms.js";
import { densely } from "./positions.js";
import { evaluated } from "./probe.js";

const QUICK_LOOK = 300;
const MOST_WORK = 400_000;

const YES = new Truth(TRUE);
const NO = new Truth(FALSE);
const NEITHER = new Truth(FALSE, FALSE);

/** What the expressions of a rule can do to places. */
export interface Effects {
  assign(target: Expression, value: Expression, frame: TermFrame, span: Span): Term;
  /** Gives the value to the places among the target's cases that have none. */
  propagate(target: Term, value: Term, span: Span): void;
  /** The job read a constant that gets its next value at that moment. */
  wakeAfter(job: Job, moment: Time): void;
}

export class Encoder {
  readonly circuit = new Circuit();
  readonly roots = new Map<Cell, Place>();
  /** Every place, each after the one around it. */
  readonly places: Place[] = [];
  job!: Job;
  effects!: Effects;
  time: Time = END;
  /** The cells and places that the run at hand has read, in order. */
  trail: (Place | Cell)[] = [];
  /** The part at hand is evaluated where all of these hold. */
  guards: Literal[] = [];
  /** Where the job applies at all. */
  applies: Literal = TRUE;
  /** Calls and iterations of the run at hand, and the depth of calls. */
  work = 0;
  depth = 0;
  /** Something was learnt that this pass did not know. */
  outdated = false;
  widened = false;
  /** Something depends on which cells there are in the whole configuration. */
  seesAllCells = false;
  /** Where one of these holds, a write went to a cell that is not known, so that no constraint can be relied on. */
  readonly waivers: Literal[] = [];
  /** Annotations that a job writes in some products only. */
  readonly unknownAnnotations = new Set<Cell>();
  /** Reads the cells outside the slice. */
  readonly resolved: Evaluation;
  private search: Search | undefined;

  constructor(
    readonly store: Store,
    readonly settings: Settings,
    readonly knowledge: Knowledge,
    readonly effort: Effort,
  ) {
    this.resolved = new Evaluation(store);
  }

  get guard(): Literal {
    return this.circuit.all(this.guards.slice());
  }

  /** Where the job applies and gets this far. */
  get reach(): Literal {
    return this.circuit.all([this.applies, ...this.guards]);
  }

  under<Result>(condition: Literal, work: () => Result): Result {
    this.guards.push(condition);
    const result = work();
    this.guards.pop();
    return result;
  }

  /** False only if no assignment makes the literal true, whatever the constraints are. */
  isPossible(literal: Literal): boolean {
    if (literal <= TRUE) return literal === TRUE;
    const search = (this.search ??= new Search(this.circuit, this.effort));
    return this.effort.attempt(QUICK_LOOK, () => search.allows([literal])) ?? true;
  }

  /** Counts a call or an iteration. A rule that takes too many is left unknown. */
  spend(span: Span): void {
    if (++this.work % 256 === 0) this.effort.spend();
    if (this.work > MOST_WORK) throw new Abort(new Undefined("limit", "too large to encode", undefined, span));
  }

  learn(change: () => void): void {
    change();
    this.outdated = true;
  }

  /** Learns something that gives places more values or other ones. */
  widen(change: () => void): void {
    this.learn(change);
    this.widened = true;
  }

  /** From here on the job's result is not exact where the condition holds. */
  leaveFree(when: Literal = TRUE): void {
    const loose = this.circuit.all([this.applies, ...this.guards, when]);
    if (loose !== FALSE) (this.job.loose ??= []).push(loose);
  }

  /** Where the term is unknown, fresh inputs let the search choose true, false or undefined. */
  truth(term: Term): Truth {
    if (term instanceof Truth) return term;
    if (typeof term === "boolean") return term ? YES : NO;
    if (term === null || term instanceof Undefined) return NEITHER;
    const { circuit } = this;
    const yes: Literal[] = [];
    const no: Literal[] = [];
    for (const { when, value } of casesOf(term, circuit)) {
      if (typeof value === "boolean") (value ? yes : no).push(when);
      if (value !== UNKNOWN) continue;
      const [first, second] = [circuit.input(), circuit.input()];
      this.leaveFree(when);
      yes.push(circuit.and(when, first));
      no.push(circuit.all([when, not(first), second]));
    }
    return new Truth(circuit.any(yes), circuit.any(no));
  }

  /** Where the term has a value, which may be `null`. */
  isDefined(term: Term): Literal {
    if (!(term instanceof Cases) && term !== UNKNOWN)
      return not(whenCase(term, this.circuit, (value) => value instanceof Undefined));
    if (term instanceof Cases && term.cases.every(({ value }) => value !== UNKNOWN && !(value instanceof Undefined)))
      return TRUE;
    return this.truth(mapCases(term, this.circuit, (one) => (one === UNKNOWN ? one : !(one instanceof Undefined)))).yes;
  }

  /** The value of a place or cell; any other term is its own. */
  load(term: Term): Term {
    if (term instanceof Place) return this.read(term);
    if (term instanceof Cell) {
      const item = this.itemAt(term);
      if (!(item instanceof Cell)) return this.load(item);
      // An annotation of a place goes by the type of the compound around it, which may be open.
      return this.roots.has(item.root) ? evaluated((probe) => probe.read(item), this) : this.readConstant(item);
    }
    const hasItems =
      term instanceof Cases && term.cases.some(({ value }) => value instanceof Place || value instanceof Cell);
    return hasItems ? mapCases(term, this.circuit, (value) => this.load(value)) : term;
  }

  /** The value behind any number of references. */
  follow(term: Term, hops = 0): Term {
    const value = this.load(term);
    if (!(value instanceof Reference || value instanceof Cases)) return value;
    if (value instanceof Cases && !value.cases.some((one) => one.value instanceof Reference)) return value;
    if (hops > 8) return UNKNOWN;
    return mapCases(value, this.circuit, (one) => (one instanceof Reference ? this.follow(one.target, hops + 1) : one));
  }

  /** The places that a cell can be. A cell outside the slice stands for itself. */
  itemAt(cell: Cell): Term {
    if (!cell.parent) return this.roots.get(cell) ?? cell;
    if (!this.roots.has(cell.root)) return cell;
    for (let part = cell; part.parent; part = part.parent) if (part.kind === "annotation") return cell;
    return mapCases(this.load(cell.parent), this.circuit, (holder) => {
      if (holder === UNKNOWN) return UNKNOWN;
      if (cell.kind === "slot") return shapeIn(holder)?.slots.get(cell.key as string) ?? MISSING;
      if (!(holder instanceof Listing)) return MISSING;
      return densely(holder, this).at(cell.key as number, MISSING);
    });
  }

  /** Where the place is part of the product, as things stand at the moment. */
  presence({ owner, listed }: Place): Literal {
    return owner ? this.circuit.and(this.holding(owner.place, owner), listed) : TRUE;
  }

  /** Where the place is there and holds this very compound, container or Constraint. */
  holding(place: Place, content: Term): Literal {
    const holds = whenCase(this.read(place), this.circuit, (value) => (shapeIn(value) ?? value) === content);
    return this.circuit.and(this.presence(place), holds);
  }

  /** The cases of a term that are places. */
  placesIn(item: Term): (Case & { readonly value: Place })[] {
    const term = mapCases(item, this.circuit, (one) => (one instanceof Cell ? this.itemAt(one) : one));
    if (term instanceof Truth) return [];
    return casesOf(term, this.circuit).filter((one): one is Case & { value: Place } => one.value instanceof Place);
  }

  read(place: Place): Term {
    const { job } = this;
    this.trail.push(place);
    job.noteRead(place);
    if (place.varies) {
      job.varies = true;
      join(job, place);
    }
    if (job.canWrite && this.time !== END && !(place.readers ??= new Map()).has(job))
      place.readers.set(job, place.writes.length);
    return place.value;
  }

  readConstant(cell: Cell, evaluation: Evaluation = this.resolved): Term {
    const { job, time } = this;
    this.trail.push(cell);
    (job.constants ??= []).push(cell);
    if (cell.kind === "annotation" && cell.decision === undefined) {
      if (this.knowledge.slice.varying.has(cell) || this.unknownAnnotations.has(cell)) return this.blindly();
    }
    evaluation.time = time;
    if (time !== END) {
      const version = cell.versionAt(time);
      const next = cell.history.at(version ? cell.history.indexOf(version) + 1 : 0);
      if (next) this.effects.wakeAfter(job, next.time);
    }
    return Evaluation.prototype.read.call(evaluation, cell);
  }

  /** The result of something that could read any cell. */
  blindly(): Term {
    this.job.blind = this.job.varies = true;
    return UNKNOWN;
  }

  /** The result of an expression that is not encoded, and so could also have written any cell that it assigns. */
  unknownWrites(expression: Expression): Term {
    if (this.job.canWrite && assignsCells(expression)) {
      this.leaveFree();
      this.waivers.push(this.reach);
    }
    return this.blindly();
  }
}
