/** Values in braces. Each entry remembers its own text and inputs, so that a conflict can point at just that entry. */
import type { Expression, ExpressionOf } from "../../model/expression.js";
import type { Span } from "../../model/source.js";
import { isUnique } from "../../model/types.js";
import type { Cell } from "../state/cell.js";
import { keyOf, type Key } from "../state/equality.js";
import { Collection, CompoundValue, Instance, isCompound, Undefined, type Frame, type Value } from "../state/values.js";
import type { Source } from "../state/version.js";
import { sourceOf } from "./assignments.js";
import { valueCode } from "./compile.js";
import type { Evaluation } from "./evaluation.js";

/** `target` is the cell that the value is meant for; entries that read sibling slots read that cell's. */
type Initializer = (frame: Frame, evaluation: Evaluation, target?: Cell) => Value;

export function compileInto(expression: Expression): Initializer {
  return expression.kind === "compound" || expression.kind === "container"
    ? compileInitializer(expression)
    : valueCode(expression);
}

function entry(
  expression: Expression,
  span: Span,
): (frame: Frame, evaluation: Evaluation, target?: Cell) => [Value, Source] {
  const code = compileInto(expression);
  return (frame, evaluation, target) => {
    const { trail } = evaluation;
    const value = code(frame, evaluation, target);
    const source = sourceOf(span, expression, frame, evaluation);
    if (target) evaluation.trail = trail;
    return [value, source];
  };
}

function compound({ compound: type, entries, self }: ExpressionOf<"compound">): Initializer {
  const codes = entries.map(({ value, span }) => entry(value, span));
  return (frame, evaluation, target) => {
    const slots = new Map<string, Value>();
    const sources = new Map<string, Source>();
    const annotations: NonNullable<CompoundValue["annotations"]>[number][] = [];
    const result = new CompoundValue(type, slots, sources, annotations);
    entries.forEach(({ slot, annotation }, i) => {
      if (self) frame[self.index] = target ? new Instance(type, target) : result;
      const cell = annotation ? target?.slot(slot).annotation(annotation.name) : target?.slot(slot);
      const [value, source] = codes[i](frame, evaluation, cell);
      if (annotation) annotations.push({ slot, name: annotation.name, value, source });
      else {
        slots.set(slot, value);
        sources.set(slot, source);
      }
    });
    return result;
  };
}

/** A set needs all its elements to know its size. Equal compounds stay apart, since each can be configured further. */
function container({ collection, items }: ExpressionOf<"container">): Initializer {
  const codes = items.map((item) => entry(item, item.span));
  const unique = isUnique(collection);
  return (frame, evaluation, target) => {
    const values: Value[] = [];
    const sources: Source[] = [];
    const seen = new Set<Key>();
    evaluation.checkSize(codes.length);
    for (const code of codes) {
      const [value, source] = code(frame, evaluation, target?.element(values.length));
      if (value instanceof Undefined && (unique || value.isError)) return value;
      const keepsApart = !unique || (isCompound(value) && value.type.project);
      if (!keepsApart && seen.size === seen.add(keyOf(value, evaluation)).size) continue;
      values.push(value);
      sources.push(source);
    }
    return new Collection(collection, values, sources);
  };
}

export function compileInitializer(expression: ExpressionOf<"compound" | "container">): Initializer {
  return expression.kind === "compound" ? compound(expression) : container(expression);
}
