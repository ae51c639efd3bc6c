/**
 * Most of a real model is frozen, and has the same values in every product. The slice is the rest: the cells that
 * choices can reach, and the rules that read or write them. A rule that reads a choice in some product reads one in
 * every resolution, so the resolver's dependencies tell what can be left out. They never tell what a value is.
 */
import { refusalsAt } from "../resolution/refusals.js";
import type { Cell } from "../state/cell.js";
import type { Rule, Run } from "../state/rule.js";

const standing = (runs: readonly Run[] = []): Run[] => runs.filter(({ discarded }) => !discarded);

export class Slice {
  /** The cells that can differ between products. */
  readonly varying = new Set<Cell>();
  /** The variables that hold them. Each is resolved again as a whole, over terms. */
  readonly roots = new Set<Cell>();
  /** The rules that read a varying cell or write to one of those variables. */
  readonly rules = new Set<Rule>();
  private readonly followed = new Set<Run>();

  /** With `isOpen`, the cells without a value that a rule of the slice reads belong to it too. */
  constructor(private readonly isOpen?: (cell: Cell) => boolean) {}

  /** Returns whether the cell is new. */
  add(seed: Cell): boolean {
    if (this.varying.has(seed)) return false;
    const pending = [seed];
    for (let cell = pending.pop(); cell; cell = pending.pop()) {
      if (this.varying.size === this.varying.add(cell).size) continue;
      if (this.roots.size < this.roots.add(cell.root).size) this.addWriters(cell.root);
      for (const part of cell.parts) if (part.kind !== "annotation") pending.push(part);
      for (const run of cell.readers ? standing(cell.readers.runs) : []) {
        if (this.isOpen && !this.followed.has(run))
          for (const read of run.reads) if (!this.varying.has(read) && this.isOpen(read)) pending.push(read);
        this.followed.add(run);
        this.rules.add(run.rule);
        for (const target of run.touched ?? []) if (this.isWrittenBy(target, run, cell)) pending.push(target);
      }
    }
    return true;
  }

  /** A rule that fills a whole compound touches all its slots, but a slot's own text may not read the input. */
  private isWrittenBy(target: Cell, run: Run, input: Cell): boolean {
    if (this.varying.has(target)) return false;
    const version = target.history.find(({ time }) => time === run.time);
    const origin = version?.origin ?? refusalsAt(target).find((one) => one.origin.rule === run.rule)?.origin;
    if (!origin || origin.kind !== "default") return true;
    for (let step = origin.trail; step; step = step.earlier) if (step.cell === input) return true;
    return false;
  }

  private addWriters(cell: Cell): void {
    for (const { rule } of cell.writers ? standing(cell.writers.runs) : []) this.rules.add(rule);
    for (const part of cell.parts) this.addWriters(part);
  }
}
