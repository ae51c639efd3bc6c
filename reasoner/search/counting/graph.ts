/**
 * The solutions of a formula as a decision graph (a decision-DNNF). A node stands for the disjoint union of its
 * branches. A branch lists the shown variables that it makes true, those that it leaves free, and nodes that share no
 * variable. Variables that it makes false are not listed, which keeps a choice among n values linear in size.
 */
import { withRoom } from "./lists.js";

/** An item of a branch is a variable or a node, times 4, plus its kind. */
export const [HOLDS, FREE, CHILD, LAST] = [0, 1, 2, 3];

/** The node without branches, and the one with a single empty branch. */
export const [NO_SOLUTION, ONE_SOLUTION] = [0, 1];

/** What a node costs when it is counted, beside the digits of its count. */
const BYTES_PER_COUNT = 48;

export class Graph {
  /** The items of node n are those from `starts[n]` up to `starts[n + 1]`; `LAST` ends each branch. */
  items: Int32Array = Int32Array.of(LAST);
  starts: Int32Array = Int32Array.of(0, 0, 1);
  size = 2;
  private countBytes = 0;

  get bytes(): number {
    return this.items.byteLength + this.starts.byteLength + this.countBytes;
  }

  /** Makes a node of the items from `start` on. It comes after its children. */
  add(items: readonly number[], start: number, variables: number): number {
    let end = this.starts[this.size];
    this.items = withRoom(this.items, end + items.length - start);
    for (let i = start; i < items.length; i++) this.items[end++] = items[i];
    this.starts = withRoom(this.starts, this.size + 2);
    this.starts[this.size + 1] = end;
    this.countBytes += BYTES_PER_COUNT + (variables >> 3);
    return this.size++;
  }
}
