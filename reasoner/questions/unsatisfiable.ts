/** A part without any product, as a conflict. */
import { compareLocations } from "../../model/diagnostics.js";
import type { UnwordedConflict } from "../../src/api/conflicts.js";
import { involved } from "../conflicts/causes.js";
import { conflictId, describeFinding } from "../conflicts/describe.js";
import { nearestRows } from "../conflicts/nearest-rows.js";
import type { Part } from "../space/parts.js";
import { compareCells } from "../state/cell.js";
import type { Lemma } from "./confirmation.js";
import { explain, type Explanation } from "./explanation.js";
import type { Inquiry } from "./inquiry.js";
import type { Reasoner } from "./reasoner.js";

/** If the model alone leaves no product, the values that happen to expose that are not to blame. */
function byModelAlone({ cells }: Explanation, reasoner: Reasoner): Explanation | undefined {
  if (reasoner.isModelKnownSound) return undefined;
  const hasDecisions = reasoner.resolution.decided.size > 0;
  const inquiry = reasoner.inquiry(hasDecisions ? { ignored: () => true, ignoring: "all" } : {});
  const { space, spoiled } = inquiry;
  const part = cells
    .flatMap((cell) => space.placesOf(cell))
    .map((place) => space.partOf(place))
    .find((one) => spoiled.has(one));
  return part && explain(inquiry, { parts: [part] });
}

/** Without `minimal` it takes no search, and lists all that the parts consist of. */
export function unsatisfiableConflict(
  inquiry: Inquiry,
  parts: readonly Part[],
  lemmas: readonly Lemma[],
  reasoner: Reasoner,
  minimal = true,
): UnwordedConflict {
  const first = explain(inquiry, { parts, lemmas }, minimal);
  const hasValues = first.causes.some(({ kind }) => kind !== "constraint");
  const general = !hasValues ? first : minimal ? byModelAlone(first, reasoner) : undefined;
  const { causes: found, cells } = general ?? first;
  const evaluation = reasoner.resolution.settle();
  const causes = found.toSorted(
    (a, b) =>
      Number(b.kind === "constraint") - Number(a.kind === "constraint") || compareLocations(a.location, b.location),
  );
  const [constraint] = causes;
  const { text, location } = constraint;
  return {
    id: conflictId("unsatisfiable", ...causes),
    kind: "unsatisfiable",
    location,
    constraint,
    failing: { text, location },
    variables: cells.toSorted(compareCells).map((cell) => involved(cell, evaluation)),
    causes,
    fault: general ? "model" : "values",
    ...nearestRows(causes, evaluation),
  };
}

/** The conflict that leaves the inquiry without a product. */
export function whyVoid(inquiry: Inquiry, lemmas: readonly Lemma[], reasoner: Reasoner): UnwordedConflict {
  const { space, spoiled } = inquiry;
  const [fixed] = space.fixedFindings;
  if (fixed) return describeFinding(fixed, reasoner.resolution.settle());
  const part = space.parts.find((one) => spoiled.has(one));
  return unsatisfiableConflict(inquiry, part ? [part] : space.parts, lemmas, reasoner);
}
