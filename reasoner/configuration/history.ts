/** Steps of decisions that are made as a whole or not at all, and can be undone. */
import { applyEdits, editsFor, revertEdits, type Edit } from "../resolution/decisions.js";
import type { Resolution } from "../resolution/resolution.js";
import type { Cell } from "../state/cell.js";
import type { Value } from "../state/values.js";

/** Decides the cell or, with `undefined`, retracts its decision. */
export type Decide = (cell: Cell, value: Value | undefined) => void;

/** Older steps are forgotten, which keeps memory flat in a long session. */
const MOST_STEPS = 1000;

export class History {
  private readonly done: (readonly Edit[])[] = [];
  private undone: (readonly Edit[])[] = [];

  constructor(private readonly resolution: Resolution) {}

  get canUndo(): boolean {
    return this.done.length > 0;
  }

  get canRedo(): boolean {
    return this.undone.length > 0;
  }

  /** Returns whether anything changed. If the work or the resolution throws, nothing did. */
  step(work: (decide: Decide) => void): boolean {
    const { resolution } = this;
    const made: Edit[] = [];
    try {
      work((cell, value) => {
        for (const edit of applyEdits(editsFor(cell, value, resolution), resolution)) made.push(edit);
      });
      resolution.settle();
    } catch (error) {
      revertEdits(made, resolution);
      resolution.settle();
      throw error;
    }
    if (made.length === 0) return false;
    if (this.done.push(made) > MOST_STEPS) this.done.shift();
    this.undone = [];
    return true;
  }

  undo(): boolean {
    return this.move(this.done, this.undone, revertEdits);
  }

  redo(): boolean {
    return this.move(this.undone, this.done, applyEdits);
  }

  private move(
    from: (readonly Edit[])[],
    to: (readonly Edit[])[],
    replay: (edits: readonly Edit[], resolution: Resolution) => unknown,
  ): boolean {
    const edits = from.pop();
    if (!edits) return false;
    to.push(edits);
    replay(edits, this.resolution);
    this.resolution.settle();
    return true;
  }
}
