/** OCL's `toString` on any value: a literal of it, or the path of an object. */
import { textOf } from "../../../model/source.js";
import { ANY, elementOf, EnumLiteral, REAL, targetOf, typeName, type Type } from "../../../model/types.js";
import { Collection, CompoundValue, Instance, Quote, TypeValue, Undefined, type Item } from "../../state/values.js";
import type { Evaluation } from "../evaluation.js";
import { realText } from "./numbers.js";

function listed(name: string, parts: readonly (string | Undefined)[], evaluation: Evaluation): string | Undefined {
  const missing = parts.find((part) => part instanceof Undefined);
  evaluation.checkSize(parts.reduce((length, part) => length + (part instanceof Undefined ? 0 : part.length), 0));
  return missing ?? `${name}{${(parts as string[]).join(",")}}`;
}

export function textForm(item: Item, type: Type, evaluation: Evaluation, quoted = false): string | Undefined {
  const value = evaluation.follow(item);
  const inner = (part: Item, partType: Type): string | Undefined =>
    evaluation.nested(undefined, () => textForm(part, partType, evaluation, true));
  if (value instanceof Undefined) return value;
  if (typeof value === "string") return quoted ? `'${value}'` : value;
  if (typeof value === "number" && targetOf(type) === REAL) return realText(value);
  if (value instanceof EnumLiteral) return value.name;
  if (value instanceof TypeValue) return typeName(value.type);
  if (value instanceof Instance) return value.cell.path;
  if (value instanceof Quote) return textOf(value.expression.span);
  if (value instanceof Collection) {
    const name = value.kind[0].toUpperCase() + value.kind.slice(1);
    return listed(
      name,
      value.items.map((part) => inner(part, elementOf(type))),
      evaluation,
    );
  }
  if (!(value instanceof CompoundValue)) return JSON.stringify(value);
  const parts = [...value.slots].map(([name, part]) => {
    const text = inner(part, value.type.slots.get(name)?.type ?? ANY);
    return text instanceof Undefined ? text : `${name}=${text}`;
  });
  return listed(value.type.project ? value.type.name : "Tuple", parts, evaluation);
}
