/**
 * Where the encoding leaves something free, a solution may be no product. The resolver then judges it, and a refuted one
 * teaches the search a lemma: that the decisions behind the conflict do not go together. So a finite problem always ends
 * in yes or no.
 */
import type { Cause } from "../../src/api/conflicts.js";
import type { Unknown } from "../../src/api/questions.js";
import { distinctCauses } from "../conflicts/causes.js";
import { describeFinding } from "../conflicts/describe.js";
import { findingsOf, type Finding } from "../conflicts/findings.js";
import { not, TRUE, type Literal } from "../search/circuit.js";
import { supportOf, type Part } from "../space/parts.js";
import type { Job, Place } from "../space/terms/places.js";
import { jobCause } from "./causes.js";
import type { Inquiry } from "./inquiry.js";
import { pinning, solved } from "./solution.js";
import { cellsIn, trying } from "./trial.js";
import { BeyondScope, unknownBeyond } from "./widening.js";

/** Lemmas about numbers or texts never run out, so the search gives up after this many. */
const MOST_ENDLESS = 40;

/** Something that a product has to show beside being valid, where that too may have been left free. */
export interface Check {
  readonly job: Job;
  readonly passes: () => boolean;
}

export interface Lemma {
  readonly literal: Literal;
  readonly causes: readonly Cause[];
  readonly places: readonly Place[];
}

export type Verdict = "yes" | "no" | Unknown;

export class Confirmation {
  /** Those that are certain. */
  readonly lemmas: Lemma[] = [];
  /** Lemmas hold under this literal, so that none outlasts the question. */
  private readonly learnt: Literal;
  /** A refuted text or Real says nothing certain about the others of its class; such lemmas hold under this one. */
  private readonly presumed: Literal;
  private endless = 0;
  private hasPresumed = false;
  private readonly doubts: Cause[] = [];

  constructor(
    private readonly inquiry: Inquiry,
    private readonly parts: readonly Part[] = inquiry.space.parts,
    private readonly options: { readonly check?: Check; readonly revised?: boolean } = {},
  ) {
    const isNeeded = parts.some((part) => !inquiry.isExact(part));
    [this.learnt, this.presumed] = isNeeded
      ? [inquiry.space.circuit.input(), inquiry.space.circuit.input()]
      : [TRUE, TRUE];
  }

  /** Runs a search for products among the solutions that can be confirmed. */
  within<Result>(literals: readonly Literal[], work: () => Result): Result {
    return this.inquiry.search.assuming([...this.limits, ...literals], work);
  }

  /** What `within` assumes. */
  get limits(): Literal[] {
    return this.learnt === TRUE ? [] : [this.learnt, this.presumed, ...this.beyond.map(({ literal }) => not(literal))];
  }

  /** Nothing has been excluded on mere presumption. */
  get isCertain(): boolean {
    return this.endless <= MOST_ENDLESS && !this.hasPresumed;
  }

  get doubt(): Unknown {
    return { outcome: "unknown", because: distinctCauses(this.doubts) };
  }

  /** Whether some product makes the literals true. */
  allows(literals: readonly Literal[]): Verdict {
    const { search, spoiled } = this.inquiry;
    const possible = literals.length === 1 ? search.isPossible(literals[0]) : search.allows(literals);
    if (!possible || this.parts.some((part) => spoiled.has(part))) return "no";
    if (this.learnt === TRUE || search.allows([...literals, ...this.parts.map((part) => this.inquiry.certain(part))]))
      return "yes";
    return this.within(literals, () => this.find(() => true)) ? "yes" : this.none(literals);
  }

  /** Inside `within`: lets `read` see a product, which `steer` may have chosen by pushing assumptions. */
  find<Result>(read: () => Result, steer: () => void = () => {}): Result | undefined {
    const { search } = this.inquiry;
    while (search.solve()) {
      const found = search.assuming([], () => {
        steer();
        return search.solve() && this.accept() ? [read()] : undefined;
      });
      if (found) return found[0];
    }
    return undefined;
  }

  /** Whether the search's solution is a product. If it is not, it has been excluded. */
  readonly accept = (): boolean => {
    const { inquiry } = this;
    const { search, space } = inquiry;
    const unsure = this.learnt === TRUE ? [] : this.parts.filter((part) => !search.holds(inquiry.certain(part)));
    if (unsure.length === 0) return true;
    inquiry.effort.spend(10);
    const { revised } = this.options;
    // In a part that is certain the check holds by the encoding, and that part's decisions are not tried.
    const check = this.options.check && unsure.includes(space.partOf(this.options.check.job)) && this.options.check;
    const isWide = unsure.some(({ blind }) => blind);
    const applied = isWide ? space.parts.filter((part) => !inquiry.spoiled.has(part)) : unsure;
    const { proposal } = solved(inquiry.choicesIn(applied), search, revised);
    const isOurs = (finding: Finding): boolean =>
      cellsIn(finding).some((cell) => space.placesOf(cell).some((place) => unsure.includes(space.partOf(place))));
    const refuted = trying(proposal, space.resolution, () => {
      const finding = findingsOf(space.resolution).find(isOurs);
      if (!finding)
        return check && !check.passes() ? { places: check.job.reads, causes: [], blind: check.job.blind } : undefined;
      const { constraint } = describeFinding(finding, space.resolution.settle());
      return { places: cellsIn(finding).flatMap((cell) => space.placesOf(cell)), causes: [constraint], blind: false };
    });
    if (refuted) this.learn(refuted, applied);
    return !refuted;
  };

  /** What it means that `within` found no product for the literals. May throw BeyondScope. */
  none(literals: readonly Literal[]): "no" | Unknown {
    const { search } = this.inquiry;
    if (this.learnt === TRUE) return "no";
    return search.assuming([this.learnt, ...literals], () => {
      if (!search.solve()) return "no";
      const limits = this.beyond.map(({ literal }) => not(literal));
      const core = search.core(limits);
      if (!core) return this.doubt;
      const narrow = this.beyond.filter(({ literal }) => core.includes(not(literal)));
      BeyondScope.raise(narrow, this.inquiry);
      return unknownBeyond(narrow.map(({ place }) => place));
    });
  }

  private get beyond(): Part["beyond"] {
    return this.parts.flatMap(({ beyond }) => beyond);
  }

  private learn(
    { places: start, causes, blind }: { places: readonly Place[]; causes: readonly Cause[]; blind: boolean },
    applied: readonly Part[],
  ): void {
    const { inquiry } = this;
    const { search, space } = inquiry;
    const support = supportOf(start);
    const isBlind = blind || space.encoder.waivers.length > 0 || [...support.jobs].some((job) => job.blind);
    const places = (isBlind ? applied.flatMap((part) => part.places) : [...support.places]).filter(
      (place) => place.choice && !inquiry.idle.has(place),
    );
    const pins = places.map((place) => pinning(place, search));
    const literal = not(space.circuit.all(pins.flatMap(({ literals }) => literals)));
    const isPresumed =
      pins.some(({ endless }) => endless) || [...support.places].some((place) => inquiry.idle.has(place));
    const loose = this.parts.flatMap((part) => part.loose).filter((one) => search.holds(one.literal));
    const isEndless = isPresumed || places.some(({ choice }) => choice!.digits && choice!.digits.bits.length > 12);
    const givesUp = isEndless && ++this.endless > MOST_ENDLESS;
    if (isPresumed || givesUp) this.doubts.push(...loose.map(({ job }) => jobCause(job, space)));
    this.hasPresumed ||= isPresumed;
    if (!isPresumed) this.lemmas.push({ literal, causes, places });
    search.require(space.circuit.or(not(isPresumed ? this.presumed : this.learnt), literal));
    if (givesUp && loose.length > 0)
      search.require(space.circuit.or(not(this.presumed), not(space.circuit.all(loose.map((one) => one.literal)))));
  }
}
