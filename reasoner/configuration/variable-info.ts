/** What a user interface needs to know about one variable, slot, element or annotation. */
import { locate } from "../../model/source.js";
import { ANY, baseOf, CONSTRAINT, familyOf, innermostElementOf, typeName, type Type } from "../../model/types.js";
import type { PlainValue, TypeInfo, VariableInfo } from "../../src/api/values.js";
import { originOf, valued } from "../conflicts/causes.js";
import type { Evaluation } from "../evaluation/evaluation.js";
import { isComputed } from "../resolution/computed.js";
import { lockOf } from "../resolution/freezing.js";
import { annotationNames } from "../state/annotations.js";
import type { Cell } from "../state/cell.js";
import { partsOfCell } from "../state/inventory.js";
import { toPlain } from "../state/plain-values.js";
import type { Situation } from "./situation.js";

function typeInfo(type: Type): TypeInfo {
  const base = baseOf(type);
  const name = typeName(type);
  switch (base.kind) {
    case "enum":
      return { name, kind: "enum", literals: [...base.literals.keys()] };
    case "compound":
      return { name, kind: "compound", types: familyOf(base).flatMap((one) => (one.abstract ? [] : [one.name])) };
    case "collection":
      return { name, kind: base.collection === "set" ? "set" : "sequence", element: typeInfo(base.element) };
    case "reference":
      return { name, kind: "reference", target: typeInfo(base.target) };
    default:
      return { name, kind: base.kind as "any" };
  }
}

/** A slot of a compound that is `null` has the type that it will have once the compound is there. */
export function declaredType(cell: Cell, evaluation: Evaluation): Type {
  const type = evaluation.typeOf(cell);
  if (type || cell.kind !== "slot") return type ?? ANY;
  const owner = baseOf(declaredType(cell.parent!, evaluation));
  return (owner.kind === "compound" && owner.slots.get(cell.key as string)?.type) || ANY;
}

export function variableInfo(cell: Cell, situation: Situation): VariableInfo {
  const [evaluation, view] = [situation.shown().settle(), situation.view()];
  const { project, span, doc, feature, valueOfFeature } = evaluation.declarationOf(cell.named) ?? cell.variable;
  const type = declaredType(cell, evaluation);
  const annotations = annotationNames(cell, evaluation).map(
    (name) => [name, toPlain(cell.annotation(name), view)] as const,
  );
  const state = situation.stateOf(cell, evaluation);
  const origin = state === "implied" ? undefined : originOf(cell, evaluation);
  const pathOf = (name: string): string => `${project.name}::${name}`;
  return {
    path: cell.path,
    name: cell.kind === "element" ? `[${cell.key}]` : cell.name,
    project: project.name,
    location: locate(span),
    type: typeInfo(type),
    ...(doc !== undefined && cell.kind !== "element" && { doc }),
    annotations: Object.fromEntries(
      annotations.filter((entry): entry is [string, PlainValue] => entry[1] !== undefined),
    ),
    ...valued(cell, view),
    state,
    ...(origin && { origin }),
    changeable: !lockOf(cell, evaluation) && baseOf(innermostElementOf(type)) !== CONSTRAINT,
    ...(isComputed(cell, evaluation) && { computed: true }),
    parts: partsOfCell(cell, evaluation).length,
    ...(feature && {
      feature: { ...structuredClone(feature), ...(feature.parent !== undefined && { parent: pathOf(feature.parent) }) },
    }),
    ...(valueOfFeature !== undefined && { valueOfFeature: pathOf(valueOfFeature) }),
  };
}
