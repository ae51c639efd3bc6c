/** The evaluator has the last word: whatever the solver proposes is tried on the configuration, and then taken back. */
import { findingsOf, type Finding } from "../../conflicts/findings.js";
import { applyEdits, editsFor, revertEdits, type Edit } from "../../resolution/decisions.js";
import type { Resolution } from "../../resolution/resolution.js";
import type { Cell } from "../../state/cell.js";
import { Undefined, type Value } from "../../state/values.js";

/** `undefined` retracts the cell's decision. */
export type Proposal = Map<Cell, Value | undefined>;

export function trying<Result>(proposal: Proposal, resolution: Resolution, work: () => Result): Result {
  const made: Edit[] = [];
  try {
    for (const [cell, value] of proposal) made.push(...applyEdits(editsFor(cell, value, resolution), resolution));
    resolution.settle();
    return work();
  } finally {
    revertEdits(made, resolution);
    resolution.settle();
  }
}

function cellsIn(finding: Finding): readonly Cell[] {
  if (finding.kind === "refusal") return [finding.refusal.cell];
  return finding.kind === "decision" ? [] : finding.rule.lastRun!.reads;
}

/**
 * Adds decisions to the proposal until it is free of conflicts: for cells that must not stay undefined, or on which the
 * model's own writers disagree. Returns the conflicts that remain.
 */
export function confirm(
  proposal: Proposal,
  resolution: Resolution,
  solved: (cell: Cell) => Value | undefined,
): Finding[] {
  for (;;) {
    const { size } = proposal;
    const findings = trying(proposal, resolution, () => {
      const evaluation = resolution.settle();
      const found = findingsOf(resolution);
      const added: Proposal = new Map();
      for (const finding of found) {
        for (const cell of cellsIn(finding)) {
          if (proposal.has(cell) || cell.decision !== undefined) continue;
          const disputed = finding.kind === "refusal";
          const chosen = solved(cell);
          const value = chosen === undefined && disputed ? cell.latest?.written : chosen;
          if (value !== undefined && !(value instanceof Undefined) && (disputed || value !== evaluation.read(cell)))
            added.set(cell, value);
        }
      }
      return { found, added };
    });
    for (const [cell, value] of findings.added) proposal.set(cell, value);
    if (proposal.size === size) return findings.found;
  }
}
