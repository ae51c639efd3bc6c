/** Walks the cells that the current values consist of. */
import type { Cell } from "./cell.js";
import type { Reader } from "./reader.js";
import { Collection, Instance } from "./values.js";

export function partsOfCell(cell: Cell, reader: Reader): readonly Cell[] {
  const content = reader.read(cell);
  if (content instanceof Instance) return [...content.type.slots.keys()].map((name) => cell.slot(name));
  return content instanceof Collection ? (content.items as Cell[]) : [];
}

/** Every variable, slot and element, each before its parts. */
export function* allCells(reader: Reader, roots: Iterable<Cell> = reader.store.roots.values()): Iterable<Cell> {
  const pending = [...roots].reverse();
  for (let cell = pending.pop(); cell; cell = pending.pop()) {
    yield cell;
    for (const part of partsOfCell(cell, reader).toReversed()) pending.push(part);
  }
}
