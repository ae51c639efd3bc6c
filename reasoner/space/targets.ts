/** What an open reference can point to: the cells of the configuration, and those that open structure may add. */
import { ANY, baseOf, conforms, type Type } from "../../model/types.js";
import { compareCells, type Cell } from "../state/cell.js";
import { allCells } from "../state/inventory.js";
import type { Reader } from "../state/reader.js";
import { Instance } from "../state/values.js";

export class Targets {
  /** The types that references were asked for, each with whether a target may lie beyond what is encoded. */
  readonly asked = new Map<Type, boolean>();
  private readonly byType = new Map<Type, Set<Cell>>();
  private readonly found = new Map<Type, readonly Cell[]>();

  of(target: Type, reader: Reader): readonly Cell[] {
    const known = this.found.get(target);
    if (known) return known;
    if (this.asked.size === 0) {
      for (const cell of allCells(reader)) {
        const value = reader.read(cell);
        if (value !== null) this.add(cell, value instanceof Instance ? value.type : (reader.typeOf(cell) ?? ANY));
      }
    }
    if (!this.asked.has(target)) this.asked.set(target, false);
    const cells = new Set<Cell>();
    this.byType.forEach((members, type) => {
      if (conforms(type, target)) for (const cell of members) cells.add(cell);
    });
    const sorted = [...cells].sort(compareCells);
    this.found.set(target, sorted);
    return sorted;
  }

  /** Returns whether that gives some reference one more target. */
  add(cell: Cell, declared: Type): boolean {
    const type = baseOf(declared);
    if (!this.byType.has(type)) this.byType.set(type, new Set());
    const members = this.byType.get(type)!;
    if (members.size === members.add(cell).size || this.asked.size === 0) return false;
    const gaining = [...this.asked.keys()].filter((target) => conforms(type, target));
    for (const target of gaining) this.found.delete(target);
    return gaining.length > 0;
  }
}
