/**
 * A graph of values. Each compound is a box with a row for each simple slot, and so is each project for its simple
 * variables. A reference is an arrow, and so is the step from a compound to one that it holds.
 */
import type { ValueState } from "../../index.js";
import type { Shape } from "../style.js";

export interface Row {
  readonly path: string;
  readonly name: string;
  readonly text: string;
  /** Absent in a product. */
  readonly state?: ValueState;
  /** It has no value, or the one of its declaration; such rows are the first to be left out. */
  readonly usual: boolean;
  readonly conflict: boolean;
}

export interface Box {
  /** Absent for a project. */
  readonly path?: string;
  readonly label: string;
  /** Written after the label. */
  readonly type?: string;
  readonly shape: Shape;
  /** As `#rrggbb`. */
  readonly color?: string;
  readonly tokens?: number;
  rows: Row[];
  conflict: boolean;
  /** How many of its rows, and of its arrows, are left out. */
  moreRows: number;
  moreArrows: number;
}

export interface Arrow {
  readonly kind: "reference" | "containment" | "connector";
  /** That of the slot, the element or the connector. */
  readonly path: string;
  readonly from: Box;
  readonly to: Box;
  readonly label: string;
  readonly color?: string;
  readonly conflict: boolean;
}

export interface Graph {
  readonly boxes: readonly Box[];
  readonly arrows: readonly Arrow[];
}

/** The path itself, then those of what holds it, innermost first. */
export function enclosingPaths(path: string): string[] {
  return [path, ...[...path.matchAll(/[.[]/g)].map(({ index }) => path.slice(0, index)).reverse()];
}

export function groupedBy<Item, Key>(items: readonly Item[], keysOf: (item: Item) => Key[]): Map<Key, Item[]> {
  const groups = new Map<Key, Item[]>();
  for (const item of items) {
    for (const key of keysOf(item)) (groups.get(key) ?? groups.set(key, []).get(key)!).push(item);
  }
  return groups;
}
