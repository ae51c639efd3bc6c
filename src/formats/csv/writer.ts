/** Products as a CSV table, a row for each. Read back as a table constraint, it allows those products. */
import { rowText, textCell, valueCell } from "../../../model/table-text.js";
import { baseOf, CONSTRAINT, familyOf, innermostElementOf, type BaseType, type Type } from "../../../model/types.js";
import { isRecord } from "../../../reasoner/state/plain-values.js";
import type { Model } from "../../api/model.js";
import type { Product } from "../../api/questions.js";
import { loadedModels } from "../../model.js";

/** Deeper compounds stay in one cell, since the columns of nested types can grow exponentially. */
const DEEPEST = 4;

/** `outer` are the compounds on the way to this one. `types` are those that the slot has in different refinements. */
function columnsAt(path: string, types: readonly Type[], outer: readonly BaseType[]): string[] {
  if (types.some((type) => baseOf(innermostElementOf(type)) === CONSTRAINT)) return [];
  const bases = new Set(types.map(baseOf));
  const [base] = bases;
  if (bases.size > 1 || base.kind !== "compound" || outer.includes(base) || outer.length === DEEPEST) return [path];
  const family = familyOf(base).filter((type) => !type.abstract);
  const names = new Set(family.flatMap((type) => [...type.slots.keys()]));
  const slots = [...names].flatMap((name) => {
    const declared = family.flatMap((type) => type.slots.get(name)?.type ?? []);
    return columnsAt(`${path}.${name}`, declared, [...outer, base]);
  });
  return family.length > 1 ? [path, ...slots] : slots;
}

/**
 * The columns for the variables that `wanted` accepts by their path. Each slot has its own, and a compound has one for
 * its type if that can vary. A container has one for all its elements.
 */
export function columnsOf(model: Model, wanted: (path: string) => boolean = () => true): string[] {
  const variables = loadedModels.get(model)!.checked.projects.flatMap((project) => project.variables);
  return variables.flatMap(({ project, name, type }) => {
    const path = `${project.name}::${name}`;
    return wanted(path) ? columnsAt(path, [type], []) : [];
  });
}

/** The path without its last step, and that step. */
function lastStep(path: string): [string, string] | undefined {
  const cut = Math.max(path.lastIndexOf("."), path.lastIndexOf("["));
  return cut > 0 ? [path.slice(0, cut), path.slice(cut + 1).replace(/\]$/, "")] : undefined;
}

function valueAt(path: string, values: Product["values"]): unknown {
  if (Object.hasOwn(values, path)) return values[path];
  const [outer, key] = lastStep(path) ?? [];
  const holder = outer === undefined ? undefined : valueAt(outer, values);
  if (holder === null) return null;
  return typeof holder === "object" && Object.hasOwn(holder, key!) ? Reflect.get(holder, key!) : undefined;
}

/** Yields the header, then a line for each product as it comes. Paths have their project. What has no value is `*`. */
export function* csvLines(products: Iterable<Product>, columns: readonly string[]): Generator<string> {
  const holders = new Set<string>();
  for (const path of columns) for (let step = lastStep(path); step; step = lastStep(step[0])) holders.add(step[0]);
  yield rowText(columns.map(textCell));
  for (const { values } of products) {
    yield rowText(
      columns.map((path) => {
        const value = valueAt(path, values);
        if (value === undefined || (isRecord(value) && value.$undefined)) return "*";
        return valueCell(holders.has(path) && isRecord(value) && "$type" in value ? { $type: value.$type } : value);
      }),
    );
  }
}
