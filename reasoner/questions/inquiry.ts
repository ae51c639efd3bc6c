/** An inquiry is a search of one space under the present decisions. It knows which parts these leave without a product. */
import { FALSE, not, TRUE, type Literal } from "../search/circuit.js";
import type { Effort } from "../search/effort.js";
import { Search } from "../search/search.js";
import { idlePlaces } from "../space/facets.js";
import type { Part } from "../space/parts.js";
import type { Assumption, Space } from "../space/space.js";
import type { Place } from "../space/terms/places.js";
import { casesOf, List } from "../space/terms/terms.js";
import type { Cell } from "../state/cell.js";

export interface Premises {
  readonly keepDefaults?: boolean;
  /** The cell whose decision does not count. */
  readonly except?: Cell;
}

export class Inquiry {
  search!: Search;
  /** The decisions, and with `keepDefaults` the defaults and assignments. */
  assumptions: readonly Assumption[] = [];
  spoiled = new Set<Part>();
  /** Under some decisions, no part was spoiled. */
  hasBeenSolved = false;
  private whole: Search | undefined;
  private exact = new Map<Part, boolean>();
  private prepared: Search | undefined;
  private ownIdle: Set<Place> | undefined;
  private readonly certainties = new Map<Part, Literal>();

  constructor(
    readonly space: Space,
    readonly effort: Effort,
  ) {}

  get idle(): ReadonlySet<Place> {
    return (this.ownIdle ??= idlePlaces(this.space));
  }

  /** No product exists, for all that the encoding alone can tell. */
  get isVoid(): boolean {
    return this.spoiled.size > 0 || this.space.fixedFindings.length > 0;
  }

  /** The places of the parts that a question decides. */
  choicesIn(parts: readonly Part[] = this.space.parts): Place[] {
    const wanted = parts === this.space.parts ? undefined : new Set(parts);
    return this.space.places.filter(
      (place) => place.choice && !this.idle.has(place) && (!wanted || wanted.has(this.space.partOf(place))),
    );
  }

  /** Takes the present decisions as assumptions. Returns false if the space is not the one for them. */
  assume({ keepDefaults, except }: Premises = {}): boolean {
    const { space } = this;
    const decided = space.assumptions();
    if (!decided) return false;
    const isDecided = (place: Place): boolean =>
      place.cell.decision !== undefined && !place.invented && place.cell !== except;
    const kept = keepDefaults ? space.places.filter((place) => place.keeps !== undefined && !isDecided(place)) : [];
    this.assumptions = [
      ...(except ? decided.filter(({ place }) => place.cell !== except) : decided),
      ...kept.map((place) => ({ place, literal: space.circuit.or(not(place.there), place.keeps!) })),
    ];
    this.exact = new Map();
    this.spoiled = new Set();
    this.search = this.whole ??= this.searchOf(space.parts);
    this.search.assumeOnly(this.assumptions.map(({ literal }) => literal));
    if (this.search.solve()) this.hasBeenSolved = true;
    else this.leaveOutSpoiled();
    return true;
  }

  /** A search of the same products that no earlier question has steered. */
  fresh(): Inquiry {
    const twin: Inquiry = Object.assign(Object.create(Inquiry.prototype) as Inquiry, this, {
      whole: undefined,
      prepared: undefined,
    });
    twin.search = this.searchOf(this.space.parts.filter((part) => !this.spoiled.has(part)));
    twin.search.push(this.soundAssumptions());
    return twin;
  }

  /** Holds where nothing in the part is left free or lies beyond what is encoded. */
  certain(part: Part): Literal {
    if (!this.certainties.has(part))
      this.certainties.set(
        part,
        this.space.circuit.all([...part.loose, ...part.beyond].map(({ literal }) => not(literal))),
      );
    return this.certainties.get(part)!;
  }

  /** Whether every solution of the part is a product. */
  isExact(part: Part): boolean {
    if (part.isEncodedInFull) return true;
    if (!this.exact.has(part))
      this.exact.set(part, this.certain(part) !== FALSE && !this.search.allows([not(this.certain(part))]));
    return this.exact.get(part)!;
  }

  /** Tells the search that all values will be asked about, so that each solution can answer for many. */
  prepare(): void {
    if (this.prepared === this.search) return;
    const { circuit, parts } = this.space;
    const literals: Literal[] = [];
    for (const part of parts) {
      if (part.requirements.length === 0) continue;
      for (const { choice } of part.places)
        for (const { when, value } of casesOf(choice!.term, circuit)) {
          if (value instanceof List) for (const entry of value.entries) literals.push(entry.when);
          else literals.push(when);
        }
    }
    (this.prepared = this.search).prepare(literals.filter((literal) => literal > TRUE));
  }

  private searchOf(parts: readonly Part[]): Search {
    const search = new Search(this.space.circuit, this.effort);
    for (const { requirements } of parts) for (const { literal } of requirements) search.require(literal);
    return search;
  }

  private soundAssumptions(): Literal[] {
    return this.assumptions.flatMap(({ place, literal }) =>
      this.spoiled.has(this.space.partOf(place)) ? [] : [literal],
    );
  }

  private leaveOutSpoiled(): void {
    const { space, effort } = this;
    const demands = new Map<Part, Literal[]>();
    for (const part of space.parts)
      if (part.requirements.some(({ literal }) => literal !== TRUE))
        demands.set(
          part,
          part.requirements.map(({ literal }) => literal),
        );
    for (const { place, literal } of this.assumptions) {
      const part = space.partOf(place);
      if (!demands.has(part)) demands.set(part, []);
      demands.get(part)!.push(literal);
    }
    // The largest part is to blame if no other is, which spares searching it again.
    const [largest, ...others] = [...demands.keys()].sort((a, b) => b.requirements.length - a.requirements.length);
    const judge = new Search(space.circuit, effort);
    for (const part of others) if (!judge.allows(demands.get(part)!)) this.spoiled.add(part);
    if (this.spoiled.size === 0 || !judge.allows(demands.get(largest)!)) this.spoiled.add(largest);
    this.search = this.searchOf(space.parts.filter((part) => !this.spoiled.has(part)));
    this.search.push(this.soundAssumptions());
  }
}
