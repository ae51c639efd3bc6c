/** The depth-first walk behind `closure` and `isAcyclic`. */
import type { Cell } from "../../state/cell.js";
import { keyOf, type Key } from "../../state/equality.js";
import { Collection, Instance, Reference, Undefined, type Item } from "../../state/values.js";
import type { Loop } from "./iterators.js";

/** `null` ends a path. In OCL, where a property without a value is null, so does a missing value. */
export function walk({ items, visit, evaluation, expression }: Loop): { reached: Item[]; cyclic: boolean } | Undefined {
  const reached: Item[] = [];
  const onPath = new Map<Key | Cell, boolean>();
  const path: { key?: Key | Cell; rest: Item[] }[] = [{ rest: items.toReversed() }];
  let cyclic = false;
  while (path.length > 0) {
    const step = path[path.length - 1];
    if (step.rest.length === 0) {
      if (step.key !== undefined) onPath.set(step.key, false);
      path.pop();
      continue;
    }
    const item = step.rest.pop()!;
    const value = evaluation.load(item);
    if (value instanceof Undefined) {
      if (expression.iterator === "reachable" && !value.isInvalid) continue;
      if (cyclic && expression.iterator === "isAcyclic") break;
      return value;
    }
    if (value === null) continue;
    const key =
      value instanceof Reference ? value.target : value instanceof Instance ? value.cell : keyOf(value, evaluation);
    cyclic ||= onPath.get(key) === true;
    if (onPath.has(key)) continue;
    onPath.set(key, true);
    evaluation.checkSize(reached.push(item));
    const next = visit(item);
    path.push({ key, rest: next instanceof Collection ? next.items.toReversed() : [next] });
  }
  return { reached, cyclic };
}
