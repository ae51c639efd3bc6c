/** What a rule does to places: its default, its assignments, and the values that its `==` give. */
import type { Expression } from "../../../model/expression.js";
import type { Span } from "../../../model/source.js";
import { baseOf, CONSTRAINT, innermostElementOf } from "../../../model/types.js";
import { FALSE, not, TRUE, type Literal } from "../../search/circuit.js";
import { Cell } from "../../state/cell.js";
import type { Task } from "../../state/rule.js";
import { Undefined } from "../../state/values.js";
import { Rank } from "../../state/version.js";
import type { Encoder } from "../encoding/encoder.js";
import { equalTerms } from "../encoding/equality.js";
import { encodeTarget } from "../encoding/expressions.js";
import { encodeInto } from "../encoding/initializers.js";
import { Blank, join, Place, Shape, type Writer } from "../terms/places.js";
import {
  casesOf,
  either,
  mapCases,
  oneOf,
  UNKNOWN,
  whenCase,
  type Case,
  type Term,
  type TermFrame,
} from "../terms/terms.js";
import { copyOf } from "./copies.js";
import { latest } from "./precedence.js";
import type { PlaceWriter } from "./writer.js";

export class RuleEffects {
  constructor(
    private readonly encoder: Encoder,
    private readonly writer: PlaceWriter,
  ) {}

  applyDefault({ target: cell, declaration, statement }: Extract<Task, { kind: "default" }>, frame: TermFrame): void {
    const { encoder } = this;
    const place = encoder.job.setting?.target;
    const cause = this.writerOf("default", Rank.default(cell), cell, (statement ?? declaration).span, false);
    // Slot defaults wait until their compound has a value, but its Constraints hold from the start.
    const waits = place?.owner instanceof Shape && baseOf(innermostElementOf(declaration.type)) !== CONSTRAINT;
    const when = waits ? not(whenCase(frame[0], encoder.circuit, (self) => self instanceof Blank)) : TRUE;
    if (statement && when !== FALSE) {
      const { value, computed } = encoder.under(when, () => encodeInto(statement.expression, frame, cell, encoder));
      if (place) this.writer.put(place, copyOf(value, place.type, encoder), { ...cause, computed }, when);
      else this.outside(cell);
    }
    if (place) this.writer.prepare(place, cause);
  }

  assign(target: Expression, expression: Expression, frame: TermFrame, span: Span): Term {
    const { encoder } = this;
    const { circuit, job } = encoder;
    let item = encodeTarget(target, frame, encoder);
    const [{ value: first }, ...others] = casesOf(item, circuit);
    const cell =
      others.length > 0 ? undefined : first instanceof Place ? first.cell : first instanceof Cell ? first : undefined;
    const { value, computed } = encodeInto(expression, frame, cell, encoder);
    if (!job.canWrite) return equalTerms(encoder.load(item), value, encoder);
    const rule = job.rule!;
    const kind = rule.isConstraint || span !== rule.task.statement?.expression.span ? "nested" : "assignment";
    const writerFor = (one: Cell): Writer =>
      this.writerOf(kind, Rank.assignment(rule.stage), one, span, computed || others.length > 0);
    item = mapCases(item, circuit, (one) => one);
    const results = casesOf(item, circuit).flatMap((outer) => {
      if (outer.value instanceof Cell)
        this.makeRoom(outer.value, writerFor, circuit.and(outer.when, encoder.isDefined(value)));
      const inner = outer.value instanceof Cell ? encoder.itemAt(outer.value) : outer.value;
      return casesOf(inner, circuit).map(({ when: within, value: place }): Case => {
        const when = circuit.and(outer.when, within);
        if (place instanceof Place)
          return {
            when,
            value: this.store(
              place,
              value,
              writerFor(place.cell),
              when,
              /^(constant|compound|container)$/.test(expression.kind),
            ),
          };
        if (place instanceof Cell) return { when, value: this.outside(place) };
        if (place === UNKNOWN && passesReference(target)) encoder.waivers.push(circuit.and(encoder.reach, when));
        return { when, value: equalTerms(place, value, encoder) };
      });
    });
    return oneOf(results, circuit);
  }

  propagate(target: Term, value: Term, span: Span): void {
    const { encoder } = this;
    const { circuit } = encoder;
    for (const outer of casesOf(target, circuit)) {
      const inner = outer.value instanceof Cell ? encoder.itemAt(outer.value) : outer.value;
      for (const { when, value: place } of casesOf(inner, circuit)) {
        if (
          place instanceof Cell &&
          (!place.latest?.origin ||
            place.latest.origin.kind === "propagation" ||
            place.latest.origin.kind === "declaration")
        )
          this.outside(place);
        if (!(place instanceof Place)) continue;
        const empty = latest(place, encoder).map(({ when: current, write }) => {
          if (!write) return current;
          if (write.content instanceof Blank) return current;
          if (!(write.content instanceof Shape) || write.writer.kind === "propagation") return FALSE;
          const filled = [...write.content.slots.values()].flatMap(({ writes }) => writes.map((one) => one.when));
          return circuit.all([current, not(circuit.any(filled)), whenCase(value, circuit, (one) => one !== null)]);
        });
        const condition = circuit.all([
          outer.when,
          when,
          circuit.any(empty),
          whenCase(value, circuit, (one) => !(one instanceof Undefined)),
        ]);
        if (condition !== FALSE)
          this.write(place, value, this.writerOf("propagation", Rank.propagation, place.cell, span, false), condition);
      }
    }
  }

  private writerOf(kind: Writer["kind"], rank: number, target: Cell, span: Span, computed: boolean): Writer {
    const { job, time } = this.encoder;
    return { kind, rank, whole: !target.parent, span, computed, job, time, rule: job.rule! };
  }

  /** A write outside the slice is the resolver's business, unless it is not the same in all products. */
  private outside(cell: Cell): Term {
    const { encoder } = this;
    const { job, knowledge } = encoder;
    if (cell.kind === "annotation") {
      if (job.varies) encoder.unknownAnnotations.add(cell);
    } else if ((job.varies || job.setting) && knowledge.slice.add(cell)) encoder.outdated = true;
    return true;
  }

  /** Where the job gets to write to the place. Inside its own compound it need not ask whether that is there. */
  private conditionFor(place: Place, when: Literal): Literal {
    const { circuit, job, applies, guard } = this.encoder;
    const holder = job.setting?.subject?.content;
    const isOwn = holder instanceof Shape && place.isWithin(holder);
    return circuit.all([isOwn ? TRUE : applies, job.enabled, guard, when]);
  }

  /** Assigning a slot of a compound that is `null` or undefined makes a new one. */
  private makeRoom(cell: Cell, writerFor: (cell: Cell) => Writer, when: Literal): void {
    if (cell.kind !== "slot" || !this.encoder.roots.has(cell.root)) return;
    this.makeRoom(cell.parent!, writerFor, when);
    for (const one of this.encoder.placesIn(cell.parent!))
      this.writer.give(
        one.value,
        writerFor(cell),
        this.conditionFor(one.value, this.encoder.circuit.and(when, one.when)),
        true,
      );
  }

  private write(place: Place, value: Term, writer: Writer, when: Literal): void {
    const { encoder } = this;
    const condition = this.conditionFor(place, when);
    if (place.owner instanceof Shape)
      this.writer.give(place.owner.place, writer, encoder.circuit.and(condition, encoder.isDefined(value)));
    this.writer.put(place, copyOf(value, place.type, encoder), writer, condition);
  }

  private store(place: Place, value: Term, writer: Writer, when: Literal, isConstant: boolean): Term {
    const { encoder } = this;
    const { circuit, job } = encoder;
    // A later project that replaced the value around a cell has the last word over an earlier constant assignment.
    for (let { owner } = place; owner && isConstant && writer.kind === "assignment"; owner = owner.place.owner)
      if (owner.writer.rank > writer.rank && owner.writer.kind !== "decision") return true;
    this.write(place, value, writer, when);
    const stored = mapCases(value, circuit, (one) => (one instanceof Undefined || one === UNKNOWN ? one : true));
    const isScalar = !/compound|collection/.test(baseOf(place.type).kind);
    const decided = place.fixed !== undefined ? TRUE : place.choice && isScalar ? place.choice.decided : FALSE;
    if (writer.kind !== "nested" || decided === FALSE) return stored;
    // Against a decision it is a constraint, until an importer overrides it.
    (place.watchers ??= new Set()).add(job);
    job.reads.push(place);
    job.varies = true;
    join(job, place);
    const overridden = circuit.any(
      place.writes.flatMap((write) => (write.writer.rank > writer.rank ? [write.when] : [])),
    );
    const held = place.fixed !== undefined ? place.fixed : place.choice!.term;
    return either(
      circuit.all([decided, not(overridden), encoder.isDefined(value)]),
      equalTerms(held, value, encoder),
      stored,
      circuit,
    );
  }
}

function passesReference(target: Expression): boolean {
  if (target.kind === "slot") return baseOf(target.target.type).kind === "reference" || passesReference(target.target);
  return target.kind === "dereference" || target.kind === "refBy";
}
