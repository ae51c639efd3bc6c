/**
 * Resolves the model over terms: the same rules run on the same timetable as in the resolver, but each run stands for
 * that run in every product. A rule runs again whenever what it read may have changed; in a product where it has not,
 * that run changes nothing.
 */
import type { Expression } from "../../../model/expression.js";
import type { Span } from "../../../model/source.js";
import { elementOf } from "../../../model/types.js";
import { frameOf } from "../../resolution/rule-execution.js";
import { RuleFactory } from "../../resolution/rule-factory.js";
import { TurnQueue } from "../../resolution/turn-queue.js";
import { FALSE, TRUE } from "../../search/circuit.js";
import type { Rule } from "../../state/rule.js";
import { compareTimes, END, nextTurn, startOfStage, type Time } from "../../state/time.js";
import { Instance, Quote, Reference, Undefined } from "../../state/values.js";
import type { Origin } from "../../state/version.js";
import type { Effects, Encoder } from "../encoding/encoder.js";
import { encodeValue } from "../encoding/expressions.js";
import { Probe } from "../encoding/probe.js";
import { Job, Listing, Place, Shape, type Writer } from "../terms/places.js";
import {
  casesOf,
  Claim,
  either,
  List,
  mapCases,
  MISSING,
  Struct,
  Truth,
  UNKNOWN,
  whenCase,
  type Term,
  type TermFrame,
} from "../terms/terms.js";
import { RuleEffects } from "./effects.js";
import { cast } from "./roles.js";
import { PlaceWriter, type Agenda } from "./writer.js";

/** A rule that runs more often than this is going round in a circle that the search cannot see through. */
const MOST_RUNS = 100;

export class Timetable implements Agenda, Effects {
  readonly jobs: Job[] = [];
  private readonly queue = new TurnQueue();
  private readonly byRule = new Map<Rule, Job>();
  private readonly effects: RuleEffects;

  /** `outside` are the rules that belong to no variable of the slice. */
  constructor(
    private readonly encoder: Encoder,
    outside: Iterable<Rule>,
  ) {
    const { knowledge } = encoder;
    encoder.effects = this;
    this.effects = new RuleEffects(encoder, new PlaceWriter(encoder, this));
    for (const cell of encoder.store.roots.values()) {
      if (!knowledge.slice.roots.has(cell)) continue;
      const { variable } = cell;
      const place = new Place(cell, variable.type, variable, knowledge.usageOf(cell));
      encoder.roots.set(cell, place);
      cast(place, encoder);
      const { stage } = variable.project;
      new RuleFactory({ stage, subject: cell }, (rule) => this.adopt(rule, startOfStage(stage), place)).variable(cell);
      if (place.choice) this.restrictMembers(place, stage);
    }
    for (const rule of outside) this.add(new Job(rule, spanOf(rule)), rule.firstTurn!);
  }

  /** Runs the rules that can write until nothing changes any more. Returns false if it stopped to make use of what it has learnt. */
  settle(): boolean {
    for (let turn = this.queue.pop(); turn; turn = this.queue.pop()) {
      const job = this.byRule.get(turn.rule!)!;
      if (job.due !== turn) continue;
      job.due = undefined;
      if (job.runs >= 2 && this.encoder.outdated) return false;
      this.run(job, turn);
    }
    return true;
  }

  check(): void {
    for (const job of this.jobs) if (!job.canWrite) this.run(job, END);
  }

  /** Does some work on behalf of a job, once all values are final. */
  as<Result>(job: Job, work: () => Result, time: Time = END): Result | Undefined {
    const { encoder } = this;
    encoder.job = job;
    encoder.time = time;
    encoder.applies = TRUE;
    encoder.work = encoder.depth = 0;
    if (encoder.guards.length > 0) encoder.guards.length = 0;
    encoder.trail = [];
    return encoder.resolved.guarded(job.span, work);
  }

  wake(jobs: Iterable<Job>): void {
    for (const job of jobs) this.wakeAfter(job, this.encoder.time);
  }

  wakeAfter(job: Job, moment: Time): void {
    this.schedule(job, nextTurn(job.rule!, moment));
  }

  assign(target: Expression, value: Expression, frame: TermFrame, span: Span): Term {
    return this.effects.assign(target, value, frame, span);
  }

  propagate(target: Term, value: Term, span: Span): void {
    this.effects.propagate(target, value, span);
  }

  start(place: Place, content: Term, writer: Writer, value: Term): void {
    const { time } = this.encoder;
    const { cell } = place;
    const placement = { stage: time.stage, subject: cell, lastsWhile: true };
    if (content instanceof Shape) {
      const { slots } = value as Struct;
      const isGiven = (name: string): boolean =>
        slots.has(name) &&
        whenCase(slots.get(name)!, this.encoder.circuit, (one) => one instanceof Undefined || one === UNKNOWN) ===
          FALSE;
      const add = (rule: Rule): void => {
        const { task } = rule;
        const target =
          task.kind === "statement" || task.target.parent !== cell
            ? undefined
            : content.slots.get(task.target.key as string);
        this.adopt(rule, time, target, { place, content });
      };
      new RuleFactory(placement, add).instance(new Instance(content.type, cell), isGiven);
      for (const slot of content.slots.values()) if (slot.choice) this.restrictMembers(slot, time.stage);
    } else if (content instanceof Listing) {
      let element: Place;
      const rules = new RuleFactory(placement, (rule) =>
        this.adopt(rule, time, element, { place, content, when: element.listed }),
      );
      for (const entry of content.entries) {
        element = entry.value as Place;
        rules.restrictions(element.cell, element.type);
        if (element.choice) this.restrictMembers(element, time.stage);
      }
    } else if (content instanceof Claim) {
      const add = (rule: Rule): void =>
        this.add(
          new Job(rule, spanOf(rule), { frame: content.frame, subject: { place, content } }),
          nextTurn(rule, time),
        );
      new RuleFactory(placement, add).constraintValue(
        cell,
        new Quote(content.expression, []),
        { project: writer.rule.task.statement!.project } as Origin,
        declarationOf(place),
      );
    }
  }

  /** The members that a set may be given have no places, but the restrictions of their type hold for them too. */
  private restrictMembers(place: Place, stage: number): void {
    if (place.choice!.term instanceof Truth) return;
    for (const { value: content } of casesOf(place.choice!.term, this.encoder.circuit)) {
      if (!(content instanceof List)) continue;
      for (const { when, value } of content.entries) {
        const add = (rule: Rule): void =>
          this.add(
            new Job(rule, spanOf(rule), { frame: [value], subject: { place, content, when } }),
            nextTurn(rule, startOfStage(stage)),
          );
        new RuleFactory({ stage, subject: place.cell, lastsWhile: true }, add).restrictions(
          place.cell,
          elementOf(place.type),
        );
      }
    }
  }

  /** Takes a rule that the resolver's factory made for a cell, and applies it to a place. */
  private adopt(
    rule: Rule,
    after: Time,
    target: Place | undefined,
    subject?: NonNullable<Job["setting"]>["subject"],
  ): void {
    const { task } = rule;
    const isAnnotation = task.kind !== "statement" && task.target.kind === "annotation";
    if (isAnnotation && task.kind === "default") return;
    const frame =
      task.kind === "restriction" ? [isAnnotation ? task.target : target!] : subject ? [subject.content] : [];
    this.add(new Job(rule, spanOf(rule), { frame, target, subject }), nextTurn(rule, after));
  }

  private add(job: Job, firstTurn: Time): void {
    const rule = job.rule!;
    const { only, thawed } = this.encoder.settings;
    if (rule.isConstraint && only && !only(rule)) return;
    this.jobs.push(job);
    if (!job.canWrite) return;
    if (thawed && rule.isConstraint) job.enabled = this.encoder.circuit.input();
    this.byRule.set(rule, job);
    this.schedule(job, firstTurn);
  }

  private schedule(job: Job, turn: Time): void {
    if (!job.due || compareTimes(turn, job.due) < 0) this.queue.push((job.due = turn));
  }

  /** The job's locals, or nothing if it applies in no product. */
  private frameOf({ rule, setting }: Job): TermFrame | undefined {
    const { encoder } = this;
    const { circuit } = encoder;
    if (!setting) return rule!.subject ? frameOf(rule!, new Probe(encoder, new Map())) : [];
    const { subject } = setting;
    const frame = [...setting.frame];
    if (subject) {
      const { place, content, when = TRUE } = subject;
      encoder.applies = circuit.and(encoder.holding(place, content), when);
      if (content instanceof Shape && frame[0] === content) {
        const hasValue = whenCase(place.value, circuit, (value) => value === content);
        const isBlank = hasValue === FALSE ? TRUE : whenCase(place.value, circuit, (value) => value === content.blank);
        frame[0] = either(isBlank, content.blank, content, circuit);
      }
    }
    if (rule!.task.kind === "restriction" && rule!.task.referenced) {
      const reference = encoder.load(frame[0]);
      encoder.applies = circuit.and(
        encoder.applies,
        whenCase(reference, circuit, (value) => value instanceof Reference || value === UNKNOWN),
      );
      frame[0] = mapCases(reference, circuit, (value) => (value instanceof Reference ? value.target : value));
    }
    return encoder.applies === FALSE ? undefined : frame;
  }

  private run(job: Job, time: Time): void {
    const { encoder } = this;
    const { task } = job.rule!;
    if (++job.runs > 1 && job.runsOnce && !encoder.knowledge.rerun.has(job.span))
      encoder.learn(() => encoder.knowledge.rerun.add(job.span));
    job.offers = job.violated = job.bounds = job.equations = undefined;
    if (this.jobs.length % 64 === job.runs) encoder.effort.spend();
    const result =
      job.runs > MOST_RUNS
        ? MISSING
        : this.as(
            job,
            () => {
              const frame = this.frameOf(job);
              if (frame && task.kind === "default") this.effects.applyDefault(task, frame);
              else if (frame) {
                const term = encodeValue(task.statement!.expression, frame, encoder, "demanded");
                if (job.rule!.isConstraint) job.violated = encoder.circuit.and(encoder.applies, encoder.truth(term).no);
              }
            },
            time,
          );
    if (!(result instanceof Undefined)) return;
    job.offers = undefined;
    job.blind = job.varies = true;
    (job.loose ??= []).push(TRUE);
    if (job.canWrite) encoder.waivers.push(TRUE);
  }
}

const spanOf = ({ task }: Rule): Span =>
  (task.kind === "default" ? (task.statement ?? task.declaration) : task.statement).span;

const declarationOf = (place: Place): Place["declaration"] =>
  place.declaration ?? (place.owner && declarationOf(place.owner.place));
