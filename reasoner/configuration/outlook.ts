/**
 * What the present values lead to: the parts that cannot be completed, and the values that are implied. An implied value
 * takes part in resolution as if decided. Questions are about the user's decisions alone, so it can be taken out again.
 */
import { baseOf } from "../../model/types.js";
import type { Cause } from "../../src/api/conflicts.js";
import { findingsOf, type Finding } from "../conflicts/findings.js";
import { Confirmation, type Lemma } from "../questions/confirmation.js";
import { explainImplied, impliedValue, isFinite } from "../questions/implied.js";
import type { Inquiry } from "../questions/inquiry.js";
import { Present } from "../questions/present.js";
import type { Reasoner } from "../questions/reasoner.js";
import { cellsIn } from "../questions/trial.js";
import { applyEdits, editsFor, revertEdits, type Edit } from "../resolution/decisions.js";
import type { Part } from "../space/parts.js";
import type { Place } from "../space/terms/places.js";
import type { Cell } from "../state/cell.js";
import { Collection, CompoundValue, type Value } from "../state/values.js";

/** A search that nobody asked for, which gives nothing if it takes too long. */
export type Unasked = <Result>(search: () => Result) => Result | undefined;

/** An implied type or length brings new cells, which can have implied values in turn. */
const MOST_ROUNDS = 8;

export interface Spoiled {
  readonly inquiry: Inquiry;
  readonly part: Part;
  readonly lemmas: readonly Lemma[];
}

interface Implied {
  readonly value: Value;
  readonly inquiry: Inquiry;
  /** The number of edits that were in force when it was found. */
  readonly level: number;
}

const hasNoValue = ({ decision, latest }: Cell): boolean =>
  decision === undefined && (!latest?.origin || latest.origin.kind === "declaration");

/** Other values need not go through the resolver, since no rule would do anything with them. */
function hasEffects({ readers, owner, type }: Place): boolean {
  return !!readers || !!owner || !/^(boolean|enum|integer|real|string)$/.test(baseOf(type).kind);
}

interface Survey {
  readonly spoiled: readonly Spoiled[];
  /** The implied values that have effects, or that take the resolver to find. */
  readonly found: ReadonlyMap<Place, Value>;
}

const surveys = new WeakMap<Inquiry, Survey>();
const eagerPlaces = new WeakMap<Inquiry["space"], readonly Place[]>();

function survey(inquiry: Inquiry): Survey {
  const { space } = inquiry;
  const known = space.settings.present && surveys.get(inquiry);
  if (known) return known;
  const spoiled: Spoiled[] = [...inquiry.spoiled].map((part) => ({ inquiry, part, lemmas: [] }));
  const tried = space.parts.filter(
    (part) => part.loose.length > 0 && !inquiry.spoiled.has(part) && isFinite(part, inquiry),
  );
  for (const part of tried) {
    const confirmation = new Confirmation(inquiry, [part]);
    if (confirmation.allows([]) === "no") spoiled.push({ inquiry, part, lemmas: confirmation.lemmas });
  }
  if (!eagerPlaces.has(space)) {
    const warned = space.jobs.filter(({ rule }) =>
      ((part) => part?.kind === "builtin" && part.operation === "warning")(rule!.task.statement?.expression),
    );
    eagerPlaces.set(space, [...new Set([...space.places.filter(hasEffects), ...warned.flatMap(({ reads }) => reads)])]);
  }
  const found = new Map<Place, Value>();
  for (const place of [...eagerPlaces.get(space)!, ...tried.flatMap(({ places }) => places)]) {
    const value = hasNoValue(place.cell) ? impliedValue(place.cell, inquiry) : undefined;
    if (value !== undefined) found.set(place, value);
  }
  return surveys.set(inquiry, { spoiled, found }).get(inquiry)!;
}

export class Outlook {
  spoiled: readonly Spoiled[] = [];
  /** The search ran out of time or of its allowance. */
  isUndecided = false;
  /** The implied values that the resolver has been given. */
  readonly fed = new Map<Cell, Implied>();
  private readonly others = new Map<Cell, Value | undefined>();
  private readonly edits: Edit[] = [];
  private applied = 0;
  private level = 0;
  private inquiries: readonly Inquiry[] = [];
  private ownFindings: Finding[] | undefined;

  /** Leaves the implied values in force. */
  constructor(
    private readonly reasoner: Reasoner,
    private present: Present,
    private readonly unasked: Unasked,
  ) {
    try {
      for (let round = 1; this.guarded(() => this.imply()) && round < MOST_ROUNDS; round++)
        this.present = new Present(reasoner, true);
    } catch (error) {
      this.hide();
      throw error;
    }
  }

  /** What evaluation finds, with the implied values. */
  get findings(): Finding[] {
    this.show();
    return (this.ownFindings ??= findingsOf(this.reasoner.resolution).filter(
      (finding) => finding.kind !== "decision" || !this.fed.has(finding.cell),
    ));
  }

  show(): void {
    this.moveTo(this.edits.length);
  }

  hide(): void {
    this.moveTo(0);
  }

  /** Runs the work in the state that the inquiries are about. */
  asAsked<Result>(work: () => Result, level = this.level): Result {
    const { applied } = this;
    this.moveTo(level);
    try {
      return work();
    } finally {
      this.moveTo(applied);
    }
  }

  /** For a cell to which the resolver, with what it has been given, gives no value. */
  implied(cell: Cell): Value | undefined {
    if (!this.others.has(cell)) {
      const inquiry = this.isUndecided ? undefined : this.inquiryAbout(cell);
      const [place] = inquiry?.space.placesOf(cell) ?? [];
      const isSettled = !place || hasEffects(place) || isFinite(inquiry!.space.partOf(place), inquiry!);
      this.others.set(cell, isSettled ? undefined : this.guarded(() => impliedValue(cell, inquiry!)));
    }
    return this.others.get(cell);
  }

  /** The cells that may have an implied value. */
  *candidates(): Iterable<Cell> {
    yield* this.fed.keys();
    for (const { space } of this.inquiries)
      for (const { cell } of space.places) if (hasNoValue(cell) && this.implied(cell) !== undefined) yield cell;
  }

  /** The inquiry that knows the cell's completions. */
  inquiryAbout(cell: Cell): Inquiry | undefined {
    return this.present.isPlain
      ? this.guarded(() => this.reasoner.inquiry())
      : this.inquiries.length === 1
        ? this.inquiries[0]
        : this.owners().get(cell.root);
  }

  reasonsFor(cell: Cell): Cause[] {
    const { value, inquiry, level } = this.fed.get(cell) ?? {
      value: this.implied(cell)!,
      inquiry: undefined,
      level: this.level,
    };
    return this.asAsked(
      () => explainImplied(cell, value, this.present.isPlain || !inquiry ? this.inquiryAbout(cell)! : inquiry),
      level,
    );
  }

  private byRoot: Map<Cell, Inquiry> | undefined;

  private owners(): ReadonlyMap<Cell, Inquiry> {
    return (this.byRoot ??= new Map(
      this.inquiries.flatMap((inquiry) =>
        [...inquiry.space.encoder.roots.keys()].map((root) => [root, inquiry] as const),
      ),
    ));
  }

  private guarded<Result>(search: () => Result): Result | undefined {
    const found = this.unasked(() => [search()]);
    this.isUndecided ||= !found;
    return found?.[0];
  }

  /** One round. Returns whether it implied structure. */
  private imply(): boolean {
    const { resolution } = this.reasoner;
    [this.level, this.inquiries, this.byRoot] = [this.edits.length, [], undefined];
    const inquiries = this.present.inquiries();
    const surveyed = inquiries.map(survey);
    this.inquiries = inquiries;
    this.spoiled = surveyed.flatMap(({ spoiled }) => spoiled);
    const found = new Map(
      surveyed.flatMap(({ found: values }, i) =>
        [...values].map(([place, value]) => [place, { value, inquiry: inquiries[i], level: this.level }] as const),
      ),
    );
    // A constraint such as `isDefined(x)` is met by an implied value too.
    for (const cell of findingsOf(resolution).flatMap(cellsIn).filter(hasNoValue)) {
      const inquiry = this.inquiryAbout(cell);
      const [place] = inquiry?.space.placesOf(cell) ?? [];
      const value = place && !found.has(place) ? impliedValue(cell, inquiry!) : undefined;
      if (value !== undefined) found.set(place, { value, inquiry: inquiry!, level: this.level });
    }
    // What the model derives from the first values is not implied but derived.
    const turnOf = ({ writers, choice }: Place): number => (!writers ? 0 : choice ? 1 : 2);
    let isStructure = false;
    for (const turn of [0, 1, 2]) {
      const due = [...found].filter(([place]) => turnOf(place) === turn && hasNoValue(place.cell));
      for (const [{ cell, invented }, implied] of due) {
        for (const edit of applyEdits(editsFor(cell, implied.value, resolution), resolution))
          this.applied = this.edits.push(edit);
        this.fed.set(cell, implied);
        isStructure ||= invented || implied.value instanceof CompoundValue || implied.value instanceof Collection;
      }
      resolution.settle();
    }
    return isStructure;
  }

  private moveTo(level: number): void {
    const { resolution } = this.reasoner;
    if (level === this.applied) return;
    if (level > this.applied) applyEdits(this.edits.slice(this.applied, level), resolution);
    else revertEdits(this.edits.slice(level, this.applied), resolution);
    [this.applied, this.ownFindings] = [level, undefined];
    resolution.settle();
  }
}
