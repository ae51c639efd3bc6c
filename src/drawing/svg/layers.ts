/**
 * Prepares a graph for a layered layout. Dagre would break cycles wherever its search happens to close them, which
 * strings out parts that belong side by side, and its time grows steeply with the layers that arrows cross.
 */
import { graphlib } from "@dagrejs/dagre";
import { groupedBy, type Arrow, type Box, type Graph } from "../graph/graph.js";

/** An arrow as the layout sees it: from an earlier layer to a later one. */
export interface Step {
  readonly arrow: Arrow;
  readonly earlier: Box;
  readonly later: Box;
}

const MOST_CROSSED_LAYERS = 1200;

/** Within a cycle, an arrow runs backwards if it leads to a box that is nearer to where the graph starts. */
function stepsOf({ boxes, arrows }: Graph): Step[] {
  const ids = new Map(boxes.map((box, i) => [box, String(i)]));
  const plain = new graphlib.Graph();
  for (const { from, to } of arrows) plain.setEdge(ids.get(from)!, ids.get(to)!);
  const cycles: string[][] = graphlib.alg.tarjan(plain);
  const cycleOf = new Map(cycles.flatMap((cycle) => cycle.map((id) => [id, cycle] as const)));

  const leaving = groupedBy(arrows, ({ from }) => [from]);
  const targets = new Set(arrows.map(({ to }) => to));
  const order = new Map<Box, number>();
  for (const starts of [boxes.filter((box) => !targets.has(box)), ...boxes.map((box) => [box])]) {
    for (const box of starts) {
      if (order.has(box)) continue;
      order.set(box, order.size);
      for (const { to } of leaving.get(box) ?? []) starts.push(to);
    }
  }
  return arrows.map((arrow) => {
    const { from, to } = arrow;
    const back = cycleOf.get(ids.get(from)!) === cycleOf.get(ids.get(to)!) && order.get(to)! < order.get(from)!;
    return { arrow, earlier: back ? to : from, later: back ? from : to };
  });
}

/** The steps that can be routed in good time: the shortest, in a layering by longest paths. Loops are none. */
export function routableSteps({ boxes, arrows }: Graph): Step[] {
  const steps = stepsOf({ boxes, arrows: arrows.filter(({ from, to }) => from !== to) });
  const leaving = groupedBy(steps, ({ earlier }) => [earlier]);
  const heights = new Map<Box, number>();
  const heightOf = (box: Box): number => {
    if (!heights.has(box))
      heights.set(box, Math.max(0, ...(leaving.get(box) ?? []).map(({ later }) => 1 + heightOf(later))));
    return heights.get(box)!;
  };
  const spanOf = ({ earlier, later }: Step): number => heightOf(earlier) - heightOf(later);
  let crossed = 0;
  const kept = new Set(
    steps.toSorted((a, b) => spanOf(a) - spanOf(b)).filter((step) => (crossed += spanOf(step)) <= MOST_CROSSED_LAYERS),
  );
  return steps.filter((step) => kept.has(step));
}
