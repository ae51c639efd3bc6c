import type { Span } from "../../model/source.js";
import { ANY, baseOf, elementOf, type Type } from "../../model/types.js";
import type { Evaluation } from "../evaluation/evaluation.js";
import { Cell } from "../state/cell.js";
import { isGiven } from "../state/instances.js";
import { Collection, CompoundValue, Instance, Quote, Reference, type Item, type Value } from "../state/values.js";
import type { Source } from "../state/version.js";

/** Copies a value out of the configuration, so that storing it elsewhere cannot change it on the way. */
export function snapshot(given: Value, type: Type, span: Span, evaluation: Evaluation): Value {
  const { kind } = baseOf(type);
  const value = given instanceof Reference && kind !== "reference" && kind !== "any" ? evaluation.follow(given) : given;
  const part = (item: Item, partType: Type, known?: Source): [Value, Source] => {
    const { trail } = evaluation;
    if (known) evaluation.trail = known.trail;
    const copy = evaluation.nested(undefined, () =>
      snapshot(evaluation.load(item), partType, known?.span ?? span, evaluation),
    );
    const source =
      known?.trail === evaluation.trail && known
        ? known
        : { span, formula: item instanceof Cell ? item : undefined, ...known, trail: evaluation.trail };
    evaluation.trail = trail;
    return [copy, source];
  };

  if (value instanceof Collection) {
    const parts = value.items.map((item, i) =>
      part(item, kind === "collection" ? elementOf(type) : ANY, value.sources?.[i]),
    );
    return new Collection(
      value.kind,
      parts.map(([copy]) => copy),
      parts.map(([, source]) => source),
    );
  }
  if (!(value instanceof Instance || value instanceof CompoundValue)) return value;
  if (value instanceof Instance && !isGiven(value.cell, evaluation)) return value.cell.missing;
  const literal = value instanceof CompoundValue ? value : undefined;
  const slots = new Map<string, Value>();
  const sources = new Map<string, Source>();
  for (const name of (literal ?? value.type).slots.keys()) {
    const item = literal ? literal.slots.get(name)! : evaluation.slotOf(value, name);
    const [copy, source] = part(item, value.type.slots.get(name)!.type, literal?.sources?.get(name));
    // A Constraint that is the slot's default speaks of the original; the copy gets its own.
    if (value instanceof Instance && copy instanceof Quote && copy.frame[0] === value.cell) continue;
    slots.set(name, copy);
    sources.set(name, source);
  }
  return new CompoundValue(value.type, slots, sources, literal?.annotations);
}
