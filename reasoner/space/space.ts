/**
 * A space is the products of a model as a search problem: a circuit whose inputs are decisions, and the requirements
 * that a product meets. Every product is a solution. Where nothing is left free, every solution is a product too.
 */
import { baseOf, BOOLEAN } from "../../model/types.js";
import { findingsOf, type Finding } from "../conflicts/findings.js";
import type { Evaluation } from "../evaluation/evaluation.js";
import { lockOf } from "../resolution/freezing.js";
import type { Resolution } from "../resolution/resolution.js";
import { isAboutTemplate } from "../resolution/templates.js";
import { FALSE, TRUE, type Circuit, type Literal } from "../search/circuit.js";
import type { Effort } from "../search/effort.js";
import type { Cell } from "../state/cell.js";
import { allCells } from "../state/inventory.js";
import type { Rule } from "../state/rule.js";
import { compareRules } from "../state/time.js";
import { Undefined, type Value } from "../state/values.js";
import { CutOffs } from "./cut-offs.js";
import { added } from "./encoding/arithmetic.js";
import { Encoder } from "./encoding/encoder.js";
import { encodeValue } from "./encoding/expressions.js";
import { Knowledge } from "./knowledge.js";
import { Part } from "./parts.js";
import { Requirements, type Requirement } from "./requirements.js";
import { foresee, isBorneOut } from "./resolving/foresight.js";
import { isAssumable, learnBounds, learnRoles, learnTargets } from "./resolving/learning.js";
import { Timetable } from "./resolving/timetable.js";
import type { Settings } from "./settings.js";
import { Slice } from "./slice.js";
import { Job, join, rootOf, type Linked, type Place } from "./terms/places.js";
import { casesOf, Symbolic, UNKNOWN, type Term } from "./terms/terms.js";

/** Each pass learns something, so this is reached only by a model that needs more than is worth it. */
const MOST_PASSES = 80;

/** An expression that a question brings; a Boolean one is a Truth. */
export interface Goal {
  readonly job: Job;
  readonly term: Term;
}

export interface Assumption {
  readonly place: Place;
  readonly literal: Literal;
}

export class Space {
  encoder!: Encoder;
  requirements: readonly Requirement[] = [];
  goals: readonly Goal[] = [];
  readonly parts: Part[] = [];
  /** The conflicts that no choice has a bearing on. */
  readonly fixedFindings: readonly Finding[];
  /** The slice is the whole model, which needs no look at what the constraints read. */
  private readonly isWhole: boolean;
  private timetable!: Timetable;
  /** By the root of their members. */
  private readonly partsByRoot = new Map<Linked, Part>();
  private byCell: Map<Cell, Place[]> | undefined;
  /** The decisions that are constants of the encoding. */
  readonly builtIn = new Map<Cell, Value>();

  constructor(
    readonly resolution: Resolution,
    readonly settings: Settings,
    effort: Effort,
  ) {
    const { roots, model } = resolution.store;
    this.isWhole =
      !settings.present && model.freezes.size === 0 && [...roots.keys()].every(({ constant }) => !constant);
    if (!this.build(effort, true)) this.build(effort, false);
    this.fixedFindings = settings.present || settings.only ? [] : this.findFixed();
    for (const cell of resolution.decided) {
      const isAssumed = !settings.ignored?.(cell) && this.assumed(cell) !== undefined;
      if (!isAssumed && !settings.ignored?.(cell)) this.builtIn.set(cell, cell.decision!);
    }
  }

  get circuit(): Circuit {
    return this.encoder.circuit;
  }

  get places(): readonly Place[] {
    return this.encoder.places;
  }

  get jobs(): readonly Job[] {
    return this.timetable.jobs;
  }

  /** Those that are there in no product come last. */
  placesOf(cell: Cell): readonly Place[] {
    if (!cell.parent) return this.encoder.roots.has(cell) ? [this.encoder.roots.get(cell)!] : [];
    if (!this.byCell) {
      this.byCell = new Map();
      for (const place of this.places.toSorted((a, b) => Number(a.there === FALSE) - Number(b.there === FALSE)))
        if (place.owner) this.byCell.set(place.cell, [...(this.byCell.get(place.cell) ?? []), place]);
    }
    return this.byCell.get(cell) ?? [];
  }

  partOf(member: Place | Job): Part {
    return (member.part ??= this.partAt(rootOf(member)));
  }

  /** Builds more of the circuit from the final values. It must not need anything that the encoding has not learnt. */
  extend<Result>(work: (encoder: Encoder) => Result): Result {
    const job = new Job(undefined, this.resolution.store.model.main.span);
    return this.timetable.as(job, () => work(this.encoder)) as Result;
  }

  /** The present decisions as assumptions, or nothing if they need another space. */
  assumptions(): Assumption[] | undefined {
    const { ignored, revisable } = this.settings;
    for (const [cell, value] of this.builtIn) if (cell.decision !== value) return undefined;
    const assumptions: Assumption[] = [];
    for (const cell of revisable ? [] : this.resolution.decided) {
      if (this.builtIn.has(cell) || ignored?.(cell)) continue;
      const literal = this.assumed(cell);
      if (literal === undefined) return undefined;
      assumptions.push({ place: this.placesOf(cell)[0], literal });
    }
    return assumptions;
  }

  /** Says that the cell is decided to be the value, if this space can say so. */
  deciding(cell: Cell, value: Value): Literal | undefined {
    const [place, other] = this.placesOf(cell);
    if (
      !place ||
      other ||
      !isAssumable(place) ||
      place.writers?.some(({ job }) => job.equations?.some((equation) => equation.place === place))
    )
      return undefined;
    const { term, decided } = place.choice!;
    const cases = casesOf(term, this.circuit);
    const when = cases.some((one) => one.value instanceof Symbolic)
      ? undefined
      : cases.find((one) => one.value === value)?.when;
    return when === undefined ? undefined : this.circuit.and(decided, when);
  }

  /** The decision was there when the space was built, or is one that changes nothing in it. */
  private assumed(cell: Cell): Literal | undefined {
    const [place] = this.placesOf(cell);
    if (!place?.choice || place.decision !== cell.decision || !isAssumable(place))
      return this.deciding(cell, cell.decision!);
    const when = casesOf(place.choice.term, this.circuit).find(({ value }) => value === cell.decision)?.when;
    return when === undefined ? undefined : this.circuit.and(place.choice.decided, when);
  }

  /** Encodes in passes until one stands. Returns false, having left nothing behind, if it has foreseen wrongly. */
  private build(effort: Effort, mayForesee: boolean): boolean {
    const { resolution, settings } = this;
    const knowledge = new Knowledge(new Slice(settings.present?.isOpen));
    const evaluation = resolution.settle();
    this.sow(knowledge.slice, evaluation);
    const foreseen = mayForesee ? foresee(knowledge, evaluation) : [];
    for (let pass = 1; ; pass++) {
      effort.spend();
      resolution.store.renewBudget();
      const encoder = (this.encoder = new Encoder(resolution.store, settings, knowledge, effort));
      const isLast = pass >= MOST_PASSES;
      if (this.runWriters() || isLast) {
        if (!isBorneOut(foreseen, encoder)) return false;
        if (this.finishPass(isLast)) return true;
      }
      if (encoder.widened) knowledge.forgetBounds();
    }
  }

  private sow(slice: Slice, evaluation: Evaluation): void {
    const { resolution, settings, isWhole } = this;
    const { roots } = resolution.store;
    if (!isWhole) resolution.check();
    const seeds =
      settings.present?.seeds ??
      (isWhole ? roots.values() : [...allCells(evaluation)].filter((cell) => !lockOf(cell, evaluation)));
    for (const cell of seeds) {
      if (isWhole && !cell.writers && baseOf(cell.variable.type) === BOOLEAN) slice.roots.add(cell);
      else slice.add(cell);
    }
    for (const cell of settings.present ? [] : resolution.decided) if (cell.kind !== "annotation") slice.add(cell);
    for (const cell of [...(settings.thawed ?? []), ...(settings.asked ? [settings.asked] : [])]) slice.add(cell);
    if (isWhole) for (const rule of resolution.constraints) if (!rule.subject) slice.rules.add(rule);
  }

  /** Starts a pass. Returns false if it stopped to make use of what it has learnt. */
  private runWriters(): boolean {
    const { encoder } = this;
    const { slice } = encoder.knowledge;
    // The order in which the slice met them depends on earlier decisions; this one does not.
    const outside = [...slice.rules]
      .filter(({ subject }) => !subject || !slice.roots.has(subject.root))
      .sort(compareRules);
    this.timetable = new Timetable(encoder, outside);
    return this.timetable.settle();
  }

  /** Returns whether the pass stands. */
  private finishPass(isLast: boolean): boolean {
    const { encoder, settings, timetable, isWhole } = this;
    const { slice } = encoder.knowledge;
    learnRoles(timetable.jobs, encoder, isWhole);
    if (encoder.widened && !isLast) return false;
    timetable.check();
    this.goals = (settings.goals ?? []).map((expression): Goal => {
      const job = new Job(undefined, expression.span);
      const term = timetable.as(job, () => {
        const value = encodeValue(expression, [], encoder);
        return baseOf(expression.type) === BOOLEAN ? encoder.truth(value) : added([value], encoder);
      });
      return { job, term: term instanceof Undefined && term.code === "limit" ? UNKNOWN : term! };
    });
    const requirements = new Requirements(encoder, timetable);
    const jobs = [...timetable.jobs, ...requirements.ownJobs, ...this.goals.map(({ job }) => job)];
    const cutOffs = new CutOffs(encoder);
    learnBounds(timetable.jobs, encoder, (job) => cutOffs.readBy(job).length > 0);
    learnTargets(encoder);
    const isOpen = settings.present?.isOpen;
    for (const { constants } of isOpen ? jobs : [])
      for (const cell of constants ?? []) if (isOpen!(cell) && slice.add(cell)) encoder.outdated = true;
    if (encoder.outdated && !isLast) return false;
    if (encoder.outdated) encoder.waivers.push(TRUE);
    this.divide(requirements.all, jobs, cutOffs);
    return true;
  }

  private divide(requirements: readonly Requirement[], jobs: readonly Job[], cutOffs: CutOffs): void {
    const { circuit, waivers, places } = this.encoder;
    const waiver = circuit.any(waivers);
    if (waiver !== FALSE) for (const member of [...places, ...jobs]) join(member, jobs[0]);
    const mayExcuse = waiver !== FALSE || cutOffs.all.size > 0;
    this.requirements = requirements.map((requirement) => {
      if (!mayExcuse || requirement.kind === "inherent") return requirement;
      const excuses = [waiver, ...cutOffs.readBy(requirement.job).map(({ beyond }) => beyond)];
      return excuses.some((excuse) => excuse !== FALSE)
        ? { ...requirement, literal: circuit.any([requirement.literal, ...excuses]) }
        : requirement;
    });
    for (const requirement of this.requirements) this.partOf(requirement.job).requirements.push(requirement);
    for (const place of places) {
      if (!place.varies && !place.link) continue;
      const part = this.partOf(place);
      if (place.choice) part.places.push(place);
      if (place.choice?.beyond !== undefined)
        part.beyond.push({ literal: circuit.and(place.there, place.choice.beyond), place });
    }
    for (const { place, beyond } of cutOffs.all.values()) this.partOf(place).beyond.push({ literal: beyond, place });
    for (const job of jobs) {
      if (!job.varies && !job.loose) continue;
      const part = this.partOf(job);
      for (const literal of job.loose ?? []) part.loose.push({ literal, job });
      part.blind ||= job.blind;
    }
    if (waiver !== FALSE)
      this.partOf(jobs[0]).loose.push({ literal: waiver, job: jobs.find(({ blind }) => blind) ?? jobs[0] });
  }

  private partAt(root: Linked): Part {
    let part = this.partsByRoot.get(root);
    if (!part) {
      this.partsByRoot.set(root, (part = new Part()));
      this.parts.push(part);
    }
    return part;
  }

  private findFixed(): Finding[] {
    const { slice } = this.encoder.knowledge;
    const isEncoded = (rule: Rule): boolean =>
      slice.rules.has(rule) || (!!rule.subject && slice.roots.has(rule.subject.root) && !isAboutTemplate(rule));
    return this.isWhole
      ? []
      : findingsOf(this.resolution).filter((finding) => {
          if (finding.kind === "refusal")
            return !slice.roots.has(finding.refusal.cell.root) || finding.refusal.cell.kind === "annotation";
          if (finding.kind !== "decision") return !isEncoded(finding.rule);
          return (
            !this.settings.ignored?.(finding.cell) &&
            !this.placesOf(finding.cell).some(({ fixed }) => fixed !== undefined)
          );
        });
  }
}
