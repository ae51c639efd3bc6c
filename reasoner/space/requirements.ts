/** What has to hold in a product, once all rules have run: no constraint is false, no write is refused, no choice is open. */
import { baseOf, conforms, elementOf, isUnique, type Type } from "../../model/types.js";
import { isAboutTemplate } from "../resolution/templates.js";
import { FALSE, not, TRUE, type Literal } from "../search/circuit.js";
import type { Cell } from "../state/cell.js";
import { Collection, Reference, Undefined, type Value } from "../state/values.js";
import { ANY_INTEGER } from "./encoding/bounds.js";
import type { Encoder } from "./encoding/encoder.js";
import { isSame, repeats } from "./encoding/equality.js";
import { isOpen, mayHold, winnerOf } from "./resolving/learning.js";
import { judge } from "./resolving/precedence.js";
import type { Timetable } from "./resolving/timetable.js";
import { Job, join, Listing, shapeIn, type Offer, type Place } from "./terms/places.js";
import { atMost } from "./terms/sums.js";
import { casesOf, FAILED, List, MISSING, UNKNOWN, whenCase, type Term } from "./terms/terms.js";

export interface Requirement {
  readonly literal: Literal;
  readonly job: Job;
  /**
   * `constraint`: the job is not false. `write`: the place does not refuse the job's value. `frozen`: the decision on the
   * place is what the model froze. `inherent`: part of what a choice is, and so never a cause.
   */
  readonly kind: "constraint" | "write" | "frozen" | "inherent";
  readonly place?: Place;
}

/** A decided value as a term. */
function termOfDecision(value: Value): Term {
  if (!(value instanceof Collection)) return value;
  const members = (value.items as Cell[]).map(({ decision }) => ({
    when: TRUE,
    value: decision === undefined ? MISSING : decision,
  }));
  return new List(value.kind, members);
}

export class Requirements {
  readonly all: Requirement[] = [];
  /** The jobs that stand for no rule. */
  readonly ownJobs: Job[] = [];
  private readonly refusals = new Map<Place, Literal[]>();

  constructor(
    private readonly encoder: Encoder,
    private readonly timetable: Timetable,
  ) {
    const { circuit, places } = encoder;
    for (const place of places) {
      const { owner } = place;
      if (!owner) continue;
      const holds = whenCase(owner.place.value, circuit, (value) => (shapeIn(value) ?? value) === owner);
      place.there = circuit.all([owner.place.there, holds, place.listed]);
      if (owner.place.varies || owner.place.there !== TRUE) join(place, owner.place);
    }
    for (const job of timetable.jobs) this.ofJob(job);
    for (const place of places) if (place.choice || place.decision !== undefined) this.ofPlace(place);
  }

  private ofJob(job: Job): void {
    const { violated, offers } = job;
    if (violated !== undefined && !isAboutTemplate(job.rule!))
      this.all.push({ literal: not(violated), job, kind: "constraint" });
    // Whether a template's constraint counts depends on who wrote the values, which the resolver knows.
    else if (violated !== undefined && violated !== FALSE && job.varies) (job.loose ??= []).push(violated);
    if (!offers) return;
    for (const offer of offers) {
      const { place, writer } = offer;
      const refused = this.timetable.as(job, () => this.refused(offer), writer.time);
      if (typeof refused !== "number" || refused === FALSE) continue;
      this.refusals.set(place, [...(this.refusals.get(place) ?? []), refused]);
      // A decision hides the model's value, and with it any quarrel about that.
      const hidden =
        place.fixed !== undefined ? TRUE : place.choice && !place.choice.isShape ? place.choice.decided : FALSE;
      const literal = not(this.encoder.circuit.all([refused, place.there, not(hidden)]));
      if (literal === TRUE) continue;
      join(job, place);
      this.all.push({ literal, job, kind: "write", place });
    }
  }

  /** A rule runs again when its target changes, so its last offer is judged against all that came after it. */
  private refused(offer: Offer): Literal {
    const { encoder } = this;
    const { circuit } = encoder;
    const { place, value, writer, when } = offer;
    if (!(value instanceof Undefined)) return judge(offer, encoder).refused;
    const isTooLate = !!place.freeze && place.freeze.project.stage < writer.rule.stage;
    if (writer.kind !== "default" || (value !== FAILED && (isTooLate || !writer.job.mayFail))) return FALSE;
    const fails = circuit.and(when, whenCase(place.model, circuit, isOpen));
    if (value === FAILED) return fails;
    encoder.leaveFree(circuit.and(fails, place.there));
    return FALSE;
  }

  private ofPlace(place: Place): void {
    const { encoder } = this;
    const { circuit } = encoder;
    const { choice, decision, writers } = place;
    const isSimple = choice?.decided === TRUE && !choice.isShape && !choice.digits && !writers && !place.isLocked;
    if (
      isSimple &&
      /^(boolean|enum)$/.test(baseOf(place.type).kind) &&
      !(decision !== undefined && this.isRevised(place))
    )
      return;
    const job = new Job(undefined, (place.declaration ?? place.cell.variable).span);
    this.ownJobs.push(job);
    join(job, place);
    const demand = (literal: Literal, kind: Requirement["kind"] = "inherent"): void => {
      const whereThere = circuit.or(not(place.there), literal);
      if (whereThere !== TRUE) this.all.push({ literal: whereThere, job, kind, place });
    };
    this.timetable.as(job, () => {
      const isOverride =
        place.isLocked && (place.fixed !== undefined || (place.cell === encoder.settings.asked && choice));
      if (isOverride) demand(isSame(place.value, place.model, encoder), "frozen");
      if (!choice) return this.distinctMembers(place, demand);
      if (!choice.optional && choice.decided !== TRUE)
        demand(circuit.or(choice.decided, not(whenCase(place.model, circuit, isOpen))));
      if (choice.digits) demand(atMost(choice.digits.sum, BigInt(ANY_INTEGER.high), circuit));
      if (choice.isShape) this.distinctMembers(place, demand);
      else this.existingTargets(place, (literal) => demand(circuit.or(not(choice.decided), literal)));
      this.noteKeeping(place);
    });
  }

  private isRevised({ cell }: Place): boolean {
    const { revisable, thawed } = this.encoder.settings;
    return !!revisable || !!thawed?.has(cell);
  }

  private noteKeeping(place: Place): void {
    const { encoder } = this;
    const { circuit } = encoder;
    const { decided, term, isShape } = place.choice!;
    if (decided !== TRUE) place.followsModel = not(decided);
    else if (place.writers && !isShape && place.cell !== encoder.settings.asked) {
      const { loose } = encoder.job;
      place.followsModel = circuit.all([
        isSame(term, place.model, encoder),
        ...(this.refusals.get(place) ?? []).map(not),
      ]);
      // It says only whether a decision is needed, and the resolver confirms that.
      encoder.job.loose = loose;
    }
    if (place.decision !== undefined && this.isRevised(place))
      place.keeps ??= circuit.and(decided, isSame(term, termOfDecision(place.decision), encoder));
    else if (
      (winnerOf(place) ||
        (decided !== TRUE && place.cell.latest?.origin && !place.invented && !isShape) ||
        place.usage.equated === true) &&
      !(isShape && place.usage.given === "never")
    )
      place.keeps = place.followsModel;
  }

  /** A reference can only point to what is there. */
  private existingTargets(place: Place, demand: (literal: Literal) => void): void {
    const { encoder } = this;
    const { circuit } = encoder;
    const own = baseOf(place.type);
    const type = own.kind === "collection" ? baseOf(own.element) : own;
    if (type.kind !== "reference") return;
    const further = (): Literal =>
      circuit.any(
        encoder.places.flatMap((other) =>
          other.choice?.beyond !== undefined && mayHold(other.type, type.target, encoder)
            ? [(join(place, other), circuit.and(other.there, other.choice.beyond))]
            : [],
        ),
      );
    const check = (when: Literal, value: Term): void => {
      if (value instanceof Reference && value !== place.decision)
        demand(circuit.or(not(when), this.fits(value.target, type.target, place)));
      if (value === UNKNOWN) demand(circuit.or(not(when), further()));
      if (!(value instanceof List)) return;
      for (const entry of value.entries) check(circuit.and(when, entry.when), entry.value);
      if (value.traits.tail) check(circuit.and(when, value.traits.tail.when), UNKNOWN);
    };
    for (const { when, value } of casesOf(place.choice!.term, circuit)) check(when, value);
  }

  private fits(cell: Cell, target: Type, from: Place): Literal {
    const { encoder } = this;
    const { circuit } = encoder;
    if (!encoder.roots.has(cell.root)) return TRUE;
    // Only a target that can be absent ties the reference to what is around it.
    encoder.job = new Job(undefined, encoder.job.span);
    const ways = casesOf(encoder.itemAt(cell), circuit).map(({ when, value }) => {
      if (value === UNKNOWN) return when;
      if (value instanceof Undefined) return FALSE;
      const { type, value: held } = value as Place;
      const fitting = whenCase(
        held,
        circuit,
        (one) => one === UNKNOWN || (one !== null && conforms(shapeIn(one)?.type ?? type, target)),
      );
      if (circuit.and(when, fitting) !== TRUE) join(from, value as Place);
      return circuit.and(when, fitting);
    });
    encoder.job = this.ownJobs[this.ownJobs.length - 1];
    return circuit.any(ways);
  }

  /** A set never holds a value twice. */
  private distinctMembers(place: Place, demand: (literal: Literal) => void): void {
    const { encoder } = this;
    for (const { when, value } of casesOf(place.value, encoder.circuit)) {
      if (!(value instanceof Listing) || !isUnique(value.kind) || value.writer.kind !== "decision") continue;
      const isCompound = baseOf(elementOf(place.type)).kind === "compound";
      if (isCompound && !value.writer.invented) continue;
      const members = value.entries.map((entry) => ({ when: entry.when, value: encoder.load(entry.value) }));
      demand(not(encoder.circuit.and(when, encoder.circuit.any(repeats(members, encoder)))));
    }
  }
}
