/** The resolver has the last word: whatever the search proposes is tried on the configuration, and then taken back. */
import type { Finding } from "../conflicts/findings.js";
import { applyEdits, editsFor, revertEdits, type Edit } from "../resolution/decisions.js";
import type { Resolution } from "../resolution/resolution.js";
import type { Cell } from "../state/cell.js";
import type { Value } from "../state/values.js";

/** Decisions in the order in which they are made. `undefined` retracts the cell's decision. */
export type Proposal = Map<Cell, Value | undefined>;

export function trying<Result>(proposal: Proposal, resolution: Resolution, work: () => Result): Result {
  if (proposal.size === 0) return work();
  const made: Edit[] = [];
  try {
    for (const [cell, value] of proposal)
      for (const edit of applyEdits(editsFor(cell, value, resolution), resolution)) made.push(edit);
    resolution.settle();
    return work();
  } finally {
    revertEdits(made, resolution);
    resolution.settle();
  }
}

/** The cells that a finding is about. */
export function cellsIn(finding: Finding): readonly Cell[] {
  if (finding.kind === "refusal") return [finding.refusal.cell];
  return finding.kind === "decision" ? [finding.cell] : finding.rule.lastRun!.reads;
}
