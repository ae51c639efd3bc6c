/** How each state of a feature looks. Sign and border tell them apart without the colours. */
import type { FeatureState } from "../features/tree.js";
import type { Paint } from "./markup.js";

interface Look {
  readonly fill: Paint;
  readonly stroke: Paint;
  readonly text: Paint;
  readonly dashes?: string;
  /** Path data around the origin. */
  readonly sign?: string;
}

const TICK = "M-4 0L-1.2 3L4 -3.5";
const CROSS = "M-3.2 -3.2L3.2 3.2M3.2 -3.2L-3.2 3.2";
const BARRED_CIRCLE = "M-3.2 3.2A4.5 4.5 0 0 1 3.2 -3.2A4.5 4.5 0 0 1 -3.2 3.2L3.2 -3.2";

export const FEATURE_LOOKS: Readonly<Record<FeatureState, Look>> = {
  open: { fill: "surface", stroke: "line", text: "text" },
  selected: { fill: "decided-shade", stroke: "decided", text: "text", sign: TICK },
  implied: { fill: "implied-shade", stroke: "implied", text: "text", sign: TICK, dashes: "4 2.5" },
  deselected: { fill: "surface", stroke: "line", text: "quiet", sign: CROSS },
  excluded: { fill: "surface", stroke: "line", text: "quiet", sign: CROSS, dashes: "4 2.5" },
  dead: { fill: "shade", stroke: "quiet", text: "quiet", sign: BARRED_CIRCLE, dashes: "1 2.5" },
};
