/** A copy of all values at one moment, which can still be read after the decisions have changed. */
import { annotationNames } from "../state/annotations.js";
import type { Cell } from "../state/cell.js";
import { Collection, Instance, type Value } from "../state/values.js";
import type { Version } from "../state/version.js";
import { Evaluation } from "./evaluation.js";

export class EarlierState extends Evaluation {
  private readonly saved = new Map<Cell, { readonly value: Value; readonly version: Version | undefined }>();

  constructor(present: Evaluation) {
    super(present.store);
    const pending = [...present.store.roots.values()];
    for (let cell = pending.pop(); cell; cell = pending.pop()) {
      const value = present.read(cell);
      this.saved.set(cell, { value, version: present.versionOf(cell) });
      if (value instanceof Instance) for (const name of value.type.slots.keys()) pending.push(cell.slot(name));
      if (value instanceof Collection) for (const item of value.items) pending.push(item as Cell);
      for (const name of annotationNames(cell, present)) {
        const annotation = cell.annotation(name);
        // The others are looked up when they are read.
        if (annotation.latest || annotation.decision !== undefined) pending.push(annotation);
      }
    }
  }

  override versionOf(cell: Cell): Version | undefined {
    return this.saved.get(cell)?.version;
  }

  override read(cell: Cell): Value {
    const saved = this.saved.get(cell);
    return saved ? saved.value : this.contentOf(cell, undefined);
  }
}
