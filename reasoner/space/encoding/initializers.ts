/** Values in braces. Each entry remembers whether it reads a variable, since that makes its slot computed. */
import type { Expression, ExpressionOf } from "../../../model/expression.js";
import type { Span } from "../../../model/source.js";
import { isUnique } from "../../../model/types.js";
import { isComputed } from "../../resolution/computed.js";
import { constantAround } from "../../resolution/freezing.js";
import { not, TRUE } from "../../search/circuit.js";
import { Cell } from "../../state/cell.js";
import { Instance, Undefined } from "../../state/values.js";
import type { Place } from "../terms/places.js";
import {
  casesOf,
  either,
  FAILED,
  List,
  MISSING,
  Struct,
  whenCase,
  type PartSource,
  type Term,
  type TermFrame,
} from "../terms/terms.js";
import { compoundTypeOf } from "./compounds.js";
import { allValued } from "./containers.js";
import type { Encoder } from "./encoder.js";
import { repeats } from "./equality.js";
import { encodeValue } from "./expressions.js";

/** Reading what is around the target only leads to it, and a constant counts only if it is computed itself. */
function isVariable(read: Place | Cell, target: Cell | undefined, encoder: Encoder): boolean {
  const cell = read instanceof Cell ? read : read.cell;
  if (target?.isWithin(cell)) return false;
  if (read instanceof Cell) return !constantAround(cell, encoder.resolved) || isComputed(cell, encoder.resolved);
  return !read.constant || read.usage.computed;
}

/** The value of an expression that is meant for a cell, and whether the value as a whole is computed. */
export function encodeInto(
  expression: Expression,
  frame: TermFrame,
  target: Cell | undefined,
  encoder: Encoder,
): { value: Term; computed: boolean } {
  if (expression.kind === "compound") return { value: compound(expression, frame, target, encoder), computed: false };
  if (expression.kind === "container") return container(expression, frame, target, encoder);
  const { length } = encoder.trail;
  const value = encodeValue(expression, frame, encoder);
  return { value, computed: !!target && encoder.trail.slice(length).some((read) => isVariable(read, target, encoder)) };
}

function compound(
  { compound: type, entries, self }: ExpressionOf<"compound">,
  outer: TermFrame,
  target: Cell | undefined,
  encoder: Encoder,
): Term {
  const slots = new Map<string, Term>();
  const sources = new Map<string, PartSource>();
  const frame = [...outer];
  for (const { slot, annotation, value: expression, span } of entries) {
    if (self) frame[self.index] = target ? new Instance(type, target) : new Struct(type, new Map(slots));
    const cell = annotation ? target?.slot(slot).annotation(annotation.name) : target?.slot(slot);
    const { value, computed } = encodeInto(expression, frame, cell, encoder);
    if (annotation) {
      if (cell && computed) encoder.unknownAnnotations.add(cell);
      continue;
    }
    slots.set(slot, value);
    sources.set(slot, { span, computed });
  }
  return new Struct(type, slots, sources);
}

function container(
  { collection, items }: ExpressionOf<"container">,
  frame: TermFrame,
  target: Cell | undefined,
  encoder: Encoder,
): { value: Term; computed: boolean } {
  const { circuit } = encoder;
  const parts = items.map((item, i) => encodeInto(item, frame, target?.element(i), encoder));
  const entries = parts.map(({ value }) => ({ when: TRUE, value }));
  const sources = parts.map(({ computed }, i): { span: Span; computed: boolean } => ({
    span: items[i].span,
    computed,
  }));
  const computed = parts.some((part) => part.computed);
  const failed = circuit.any(
    entries.map(({ value }) => whenCase(value, circuit, (one) => one instanceof Undefined && one.isError)),
  );
  if (!isUnique(collection))
    return { value: either(failed, FAILED, new List(collection, entries, { sources }), circuit), computed };
  // Equal compounds stay apart, since each can be configured further.
  const apart = entries.some(({ value }) => casesOf(value, circuit).some((one) => compoundTypeOf(one.value)?.project));
  const repeated = apart ? undefined : repeats(entries, encoder);
  const kept = entries.flatMap(({ value }, i) =>
    repeated?.[i] === TRUE ? [] : [{ when: repeated ? not(repeated[i]) : TRUE, value, source: sources[i] }],
  );
  const set = new List(collection, kept, { sources: kept.map(({ source }) => source) });
  return {
    value: either(failed, FAILED, either(allValued(entries, encoder), set, MISSING, circuit), circuit),
    computed,
  };
}
