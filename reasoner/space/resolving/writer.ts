/** Stores terms in places, as resolution/writer.ts stores values in cells, and starts the jobs that they bring with them. */
import { ANY, baseOf, conforms, elementOf, slotWithDefault, type CompoundType } from "../../../model/types.js";
import { isStructured } from "../../resolution/rule-factory.js";
import { FALSE, not, TRUE, type Literal } from "../../search/circuit.js";
import { Undefined } from "../../state/values.js";
import { Rank } from "../../state/version.js";
import type { Encoder } from "../encoding/encoder.js";
import {
  Blank,
  join,
  Listing,
  Place,
  Shape,
  shapeIn,
  type Job,
  type Offer,
  type Write,
  type Writer,
} from "../terms/places.js";
import {
  casesOf,
  Claim,
  either,
  List,
  oneOf,
  restricted,
  Struct,
  UNKNOWN,
  whenCase,
  type PartSource,
  type Term,
} from "../terms/terms.js";
import { isFrozenAt, judge, latest } from "./precedence.js";
import { admit, cast, holdsDecision, refresh } from "./roles.js";
import { decidedShapes } from "./structures.js";

/** What the writer needs of the timetable. */
export interface Agenda {
  wake(jobs: Iterable<Job>): void;
  /** Starts the rules of a compound, of a container's elements or of a Constraint that a place has just been given. */
  start(place: Place, content: Term, writer: Writer, value: Term): void;
}

/** A default may get its inputs at different moments in different products, but not at any number of them. */
const MOST_FILLS = 6;
/** Defaults that read each other through open references wake each other over and over. */
const MOST_DEFAULT_RUNS = 8;

const NO_SLOTS: ReadonlyMap<string, Term> = new Map();

const isSeparate = (value: Term): boolean =>
  value instanceof Struct || value instanceof List || value instanceof Claim || value === UNKNOWN;

const partWriter = (writer: Writer, source: PartSource | undefined): Writer =>
  source ? { ...writer, span: source.span, computed: writer.computed || source.computed } : writer;

export class PlaceWriter {
  private readonly guesses = new Set<Write>();
  private readonly prepared = new Set<Place>();
  /** How many shapes each place has had under each key of usage. */
  private readonly shapeCounts = new Map<Place, Map<string, number>>();

  constructor(
    private readonly encoder: Encoder,
    private readonly agenda: Agenda,
  ) {}

  /** Offers a copy to a place. Returns where it is defined. */
  put(place: Place, value: Term, writer: Writer, when: Literal): void {
    const { encoder } = this;
    const { circuit } = encoder;
    if (when === FALSE) return;
    this.applyDecidedShape(place, writer);
    (place.writers ??= []).push(writer);
    const offer = (part: Term, condition: Literal): void => {
      const both = circuit.and(when, condition);
      if (both !== FALSE) this.offer({ place, value: part, writer, when: both });
    };
    const isPlain = (one: Term): boolean => !isSeparate(one) && !(one instanceof Undefined);
    for (const one of casesOf(value, circuit)) {
      if (one.value === UNKNOWN)
        offer(
          UNKNOWN,
          encoder.under(circuit.and(when, one.when), () => circuit.and(one.when, encoder.isDefined(UNKNOWN))),
        );
      else if (!isPlain(one.value)) offer(one.value, one.when);
    }
    offer(restricted(value, circuit, isPlain), whenCase(value, circuit, isPlain));
  }

  /** Gives an empty place its decided type or length or, if it is declared as a compound, its slots. */
  prepare(place: Place, cause: Writer): void {
    if (!isStructured(place.type)) return;
    this.applyDecidedShape(place, cause);
    const type = baseOf(place.type);
    if (type.kind !== "compound") return;
    const given = place.usage.givenBySlots || holdsDecision(place, this.encoder);
    const empty = latest(place, this.encoder).find(({ write }) => !write)?.when ?? FALSE;
    if (empty === FALSE || (!given && this.isRecursive(place, type))) return;
    if (place.writes.length > 0 && !this.encoder.isPossible(empty)) return;
    const writer: Writer = {
      ...cause,
      kind: given ? "decision" : "declaration",
      rank: Rank.implicit,
      whole: false,
      computed: false,
      invented: false,
    };
    this.replace(place, new Struct(type, NO_SLOTS), writer, empty);
  }

  /** Before a slot is assigned, the compound around it has to be there and counts as given. */
  give(place: Place, cause: Writer, when: Literal, create = false): void {
    const { circuit } = this.encoder;
    if (place.owner instanceof Shape) this.give(place.owner.place, cause, when);
    const writer = { ...cause, whole: false, computed: false };
    let absent = FALSE;
    for (const { when: current, write } of latest(place, this.encoder)) {
      const both = circuit.and(when, current);
      if (!write || write.content === null) absent = circuit.or(absent, both);
      else if (write.content instanceof Blank && !isFrozenAt(place, writer) && this.mayHappen(both))
        this.append(place, {
          when: both,
          content: write.content.shape,
          written: write.written,
          writer: { ...writer, rank: Rank.implicit },
        });
    }
    const type = baseOf(place.type);
    if (create && type.kind === "compound")
      this.put(place, new Struct(type, NO_SLOTS), { ...writer, kind: "nested" }, absent);
  }

  private offer(offer: Offer): void {
    const { encoder } = this;
    const { circuit } = encoder;
    const { place, value, writer } = offer;
    const { job } = writer;
    const declared = baseOf(place.type);
    if (value instanceof Struct && place.owner && !conforms(value.type, declared)) return;
    if (value === null && declared.kind === "compound" && holdsDecision(place, encoder)) return;
    const earlier = job.runs > 1 ? (job.offers ?? []).filter((one) => one.place === place) : [];
    (job.offers ??= []).push(offer);
    if (value instanceof Undefined) return;
    if (place.choice && !place.choice.isShape) this.admitAll(place, value);
    if (value instanceof Struct) (place.watchers ??= new Set()).add(job);
    const own = place.writes.filter(
      ({ writer: { job: by, time } }) => by === job && time !== writer.time && time.stage === writer.time.stage,
    );
    if (own.some((write) => this.guesses.has(write))) return void job.offers.pop();
    if (this.recursesForever(offer) || (writer.kind === "default" && job.runs > MOST_DEFAULT_RUNS && own.length > 1))
      return this.giveUp(offer);
    if (earlier.some(({ when }) => encoder.isPossible(circuit.and(when, offer.when)))) return this.giveUp(offer);

    const { replace, kept } = judge(offer, encoder);
    const replaces = this.mayHappen(replace);
    const adopting = kept.filter(({ adopt }) => this.mayHappen(adopt));
    // The resolver stops an assignment that feeds on itself, at a moment that depends on the values.
    const isRestless =
      (replaces || adopting.length > 0) &&
      new Set(own.map((write) => write.writer.time)).size > (writer.kind === "default" ? MOST_FILLS : 1);
    if (isRestless) return this.giveUp(offer);
    for (const outcome of kept) {
      const { write, adopt, merge } = outcome;
      const content = shapeIn(write.content) ?? write.content;
      if (adopting.includes(outcome)) this.append(place, { when: adopt, content, written: value, writer });
      this.putParts(content, value, writer, circuit.or(adopt, merge), write);
    }
    if (replaces) this.replace(place, value, writer, replace);
    else if (declared.kind === "compound" && place.writes.length === 0) this.prepare(place, writer);
  }

  /** A first run changes what it seems to; a later one mostly repeats itself, which only a search can tell. */
  private mayHappen(literal: Literal): boolean {
    return literal !== FALSE && (this.encoder.job.runs <= 1 || this.encoder.isPossible(literal));
  }

  /** From here on the place may hold anything, and it may or may not be in conflict. */
  private giveUp({ place, writer }: Offer): void {
    const { job } = writer;
    job.offers!.pop();
    const { circuit } = this.encoder;
    const outranked = circuit.any(
      place.writes.flatMap((write) => (write.writer.rank > writer.rank ? [write.when] : [])),
    );
    const free = circuit.and(circuit.input(), not(outranked));
    (job.loose ??= []).push(TRUE);
    const guess = { when: free, content: UNKNOWN, written: UNKNOWN, writer };
    this.guesses.add(guess);
    this.append(place, guess);
  }

  /** A decision can give the place any value that the model gives it. */
  private admitAll(place: Place, value: Term): void {
    const { usage } = place;
    for (const { value: one } of casesOf(value, this.encoder.circuit)) {
      if (one === null && !usage.nullable) this.encoder.widen(() => admit(place, one));
    }
  }

  private applyDecidedShape(place: Place, cause: Writer): void {
    if (!isStructured(place.type) || this.prepared.size === this.prepared.add(place).size) return;
    const shapes = decidedShapes(place, this.encoder);
    place.varies ||= shapes.length > 0;
    for (const { when, value, invented } of shapes)
      if (when !== FALSE)
        this.replace(
          place,
          value,
          { ...cause, kind: "decision", rank: Rank.decision, whole: false, computed: false, invented },
          when,
        );
    // The cases leave nothing out, which the writes taken one by one do not show.
    if (place.choice?.isShape && place.choice.decided === TRUE) {
      place.writes = place.writes.with(0, { ...place.writes[0], when: TRUE });
      place.model = oneOf(
        shapes.filter(({ when }) => when !== FALSE).map(({ when }, i) => ({ when, value: place.writes[i].content })),
        this.encoder.circuit,
      );
      refresh(place, this.encoder);
    }
  }

  /** A compound that contains itself gets that slot only on demand. */
  private isRecursive(place: Place, type: CompoundType): boolean {
    for (let { owner } = place; owner; owner = owner.place.owner)
      if (owner instanceof Shape && owner.type === type) return true;
    return place.cell.depth > this.encoder.store.limits.nesting;
  }

  /** A slot default that turns up again inside its own value may do so without end. */
  private recursesForever({ place, value, writer: { rule } }: Offer): boolean {
    if (!(value instanceof Struct || value instanceof List)) return false;
    let repeats = 0;
    for (let { owner } = place; owner; owner = owner.place.owner)
      if (
        owner.writer.rule !== rule &&
        owner.writer.kind === "default" &&
        owner.writer.rule.task.statement === rule.task.statement
      )
        repeats++;
    return repeats > 4 || place.cell.depth > 60;
  }

  private replace(place: Place, value: Term, writer: Writer, when: Literal): void {
    const { encoder } = this;
    let content = value;
    const parts: Place[] = [];
    const key = value instanceof Struct || value instanceof List ? this.keyOf(place, value, writer) : "";
    if (value instanceof Struct) {
      const shape = new Shape(place, value.type, writer);
      for (const [name, slot] of value.type.slots)
        shape.slots.set(
          name,
          new Place(place.cell.slot(name), slot.type, slot, place.usage.part(`${key}.${name}`), shape),
        );
      parts.push(...shape.slots.values());
      content = writer.kind === "declaration" ? shape.blank : shape;
    } else if (value instanceof List) {
      const entries: { when: Literal; value: Place }[] = [];
      const listing = (content = new Listing(place, writer, value.kind, entries, {
        ...value.traits,
        sources: undefined,
      }));
      const type = baseOf(place.type).kind === "collection" ? elementOf(place.type) : ANY;
      // The elements that a question may add are all used alike, which keeps them interchangeable.
      value.entries.forEach(({ when: listed }, i) =>
        entries.push({
          when: listed,
          value: new Place(
            place.cell.element(i),
            type,
            undefined,
            place.usage.part(writer.invented ? key : `${key}[${i}]`),
            listing,
            listed,
          ),
        }),
      );
      for (const entry of entries) parts.push(entry.value);
    } else if (value instanceof Claim) content = new Claim(value.expression, value.frame);
    if (value === UNKNOWN && isStructured(place.type) && writer.kind !== "decision")
      encoder.under(when, () => encoder.leaveFree());
    for (const part of parts) cast(part, encoder);
    this.append(place, { when, content, written: value, writer });
    if (!isSeparate(value) || value === UNKNOWN) return;

    this.agenda.start(place, shapeIn(content) ?? content, writer, value);
    if (place.watchers) this.agenda.wake([...place.watchers].filter((job) => job !== writer.job));
    if (writer.kind !== "decision") this.putParts(shapeIn(content) ?? content, value, writer, TRUE);
    for (const part of parts) {
      const { name } = part.cell;
      const isDue =
        value instanceof List ||
        (!slotWithDefault((value as Struct).type, name) &&
          encoder.isDefined((value as Struct).slots.has(name) ? (value as Struct).slots.get(name)! : part.model) !==
            TRUE);
      if (isStructured(part.type) && isDue) this.prepare(part, writer);
    }
  }

  private keyOf(place: Place, value: Struct | List, writer: Writer): string {
    const type = value instanceof Struct ? `${value.type.project?.name}::${value.type.name}` : "";
    const key = `${type} ${writer.kind === "decision" ? `decided ${writer.rank} ${writer.invented}` : `${writer.kind} ${writer.span.start}`}`;
    if (!this.shapeCounts.has(place)) this.shapeCounts.set(place, new Map());
    const counts = this.shapeCounts.get(place)!;
    return `${key} ${counts.set(key, (counts.get(key) ?? 0) + 1).get(key)}`;
  }

  /** A part means something only while its holder is there, so a condition that comes to just that is left out. */
  private putParts(content: Term, value: Term, writer: Writer, condition: Literal, write?: Write): void {
    if (condition === FALSE) return;
    const when = write && condition === write.when ? TRUE : condition;
    if (content instanceof Shape && value instanceof Struct) {
      for (const [name, slot] of value.slots)
        this.put(content.slots.get(name)!, slot, partWriter(writer, value.sources?.get(name)), when);
    } else if (content instanceof Listing && value instanceof List && content.entries.length === value.entries.length) {
      if (write && !(content.isDense && value.isDense)) return;
      value.entries.forEach((entry, i) =>
        this.put(content.entries[i].value as Place, entry.value, partWriter(writer, value.traits.sources?.[i]), when),
      );
    }
  }

  private append(place: Place, write: Write): void {
    const { encoder, agenda } = this;
    const { value: before } = place;
    const { when, content, writer } = write;
    place.writes = [...place.writes, write];
    if (
      writer.job.varies &&
      (writer.computed ||
        when !== TRUE ||
        (writer.kind !== "default" && writer.kind !== "decision" && writer.kind !== "declaration"))
    )
      place.varies = true;
    if (place.varies && writer.kind !== "decision" && (writer.computed || when !== TRUE || writer.kind !== "default"))
      join(writer.job, place);
    const unchanged =
      !(content instanceof Shape) && whenCase(place.model, encoder.circuit, (value) => value === content) === TRUE;
    if (!unchanged) place.model = either(when, content, place.model, encoder.circuit);
    refresh(place, encoder);
    if (place.value !== before && place.readers) agenda.wake(place.readers.keys());
    if (place.watchers && writer.kind !== "decision")
      agenda.wake(
        [...place.watchers].filter(({ rule }) => rule!.isConstraint && Rank.assignment(rule!.stage) < writer.rank),
      );
  }
}
