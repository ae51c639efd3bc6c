/** Places the boxes of a connected graph in layers, with dagre, and routes its arrows. */
import { Graph as Layered, layout, type EdgeLabel, type GraphLabel, type NodeLabel } from "@dagrejs/dagre";
import { groupedBy, type Arrow, type Box, type Graph } from "../graph/graph.js";
import type { Figure } from "./boxes.js";
import { routableSteps, type Step } from "./layers.js";
import type { Direction, Point, Size } from "./markup.js";

export interface Route {
  /** The points that guide the arrow. The first and the last lie inside its boxes. */
  readonly points: readonly Point[];
  readonly label: Point;
}

interface Layout {
  readonly centres: ReadonlyMap<Box, Point>;
  readonly routes: ReadonlyMap<Arrow, Route>;
}

const LOOP_HEIGHT = 18;

/**
 * Dagre aims each arrow at the centres of its boxes, which takes a steep one through their neighbours. These routes
 * go straight through every layer, turn only between layers, and are spread along the side of a box.
 */
function routesBetweenLayers(
  guides: ReadonlyMap<Step, EdgeLabel>,
  centres: ReadonlyMap<Box, Point>,
  figures: ReadonlyMap<Box, Figure>,
  direction: Direction,
): [Arrow, Route][] {
  const [along, across, length, breadth] =
    direction === "right" ? (["x", "y", "width", "height"] as const) : (["y", "x", "height", "width"] as const);
  const layers = groupedBy([...centres.keys()], (box) => [centres.get(box)![along]]);
  const spanning = (point: Point, half: number): Point[] =>
    half > 1 ? [-half, half].map((shift) => ({ ...point, [along]: point[along] + shift })) : [point];
  const through = (point: Point): Point[] => {
    const half = Math.max(...(layers.get(point[along]) ?? []).map((box) => figures.get(box)!.shape[length] / 2 + 14));
    return spanning(point, half);
  };
  const inner = (step: Step): Point[] => guides.get(step)!.points!.slice(1, -1);
  const ports = (end: "earlier" | "later"): Map<Step, Point> => {
    const next = (step: Step): number => inner(step).at(end === "earlier" ? 0 : -1)![across];
    const sides = [...groupedBy([...guides.keys()], (step) => [step[end]])];
    return new Map(
      sides.flatMap(([box, steps]) => {
        const centre = centres.get(box)!;
        const spacing = Math.min(24, (0.9 * figures.get(box)!.shape[breadth]) / steps.length);
        return steps
          .toSorted((a, b) => next(a) - next(b))
          .map(
            (step, i) =>
              [step, { ...centre, [across]: centre[across] + (i - (steps.length - 1) / 2) * spacing }] as const,
          );
      }),
    );
  };
  const [exits, entries] = [ports("earlier"), ports("later")];
  const labels = groupedBy([...guides.values()], (guide) => [guide[along]]);
  /** Dagre may set the label of a short arrow far beyond both ends; it comes back if there is room. */
  const pullIn = (guide: EdgeLabel, ends: readonly number[]): void => {
    if (guide.points!.length > 3) return;
    const wanted = Math.max(Math.min(...ends), Math.min(Math.max(...ends), guide[across]!));
    const crowds = (other: EdgeLabel): boolean =>
      other !== guide && Math.abs(other[across]! - wanted) < (other[breadth]! + guide[breadth]!) / 2 + 2;
    if (!labels.get(guide[along])!.some(crowds)) guide[across] = guide.points![1][across] = wanted;
  };
  return [...guides].map(([step, guide]) => {
    const [exit, entry] = [exits.get(step)!, entries.get(step)!];
    pullIn(guide, [exit[across], entry[across]]);
    const via = inner(step).flatMap((point) =>
      point[along] === guide[along] ? spanning(point, guide[length]! / 2) : through(point),
    );
    const points = [exit, through(exit)[1], ...via, through(entry)[0], entry];
    return [
      step.arrow,
      { points: step.earlier === step.arrow.from ? points : points.reverse(), label: guide as Point },
    ];
  });
}

/** A bow keeps the arrow off the boxes that stand in line between its ends. */
function bow(from: Point, to: Point): Route {
  const middle = { x: (from.x + to.x) / 2 + (to.y - from.y) / 6, y: (from.y + to.y) / 2 - (to.x - from.x) / 6 };
  return { points: [from, middle, to], label: middle };
}

function loop(centre: Point, { shape }: Figure, number: number): Route {
  const [y, reach] = [centre.y - shape.height / 2 - 24 - LOOP_HEIGHT * number, 30 + 14 * number];
  const above = [-reach, 0, reach].map((shift) => ({ x: centre.x + shift, y }));
  return { points: [centre, ...above, centre], label: { x: centre.x, y: y - 4 } };
}

export function layOut(
  graph: Graph,
  figures: ReadonlyMap<Box, Figure>,
  labelSize: (arrow: Arrow) => Size,
  direction: Direction,
): Layout {
  const loops = groupedBy(graph.arrows, ({ from, to }) => (from === to ? [from] : []));
  const layered = new Layered<GraphLabel, NodeLabel, EdgeLabel>({ multigraph: true });
  layered.setGraph({ rankdir: direction === "right" ? "LR" : "TB", nodesep: 20, edgesep: 12, ranksep: 64 });
  const ids = new Map(graph.boxes.map((box, i) => [box, `n${i}`]));
  for (const [box, { width, height }] of figures) {
    const loopRoom = loops.has(box) ? LOOP_HEIGHT * (loops.get(box)!.length + 1) : 0;
    layered.setNode(ids.get(box)!, { width, height: height + 2 * loopRoom });
  }
  const guides = new Map<Step, EdgeLabel>();
  // Dagre puts the target of the last edge first.
  for (const step of routableSteps(graph).reverse()) {
    const { width, height } = labelSize(step.arrow);
    guides.set(step, { width: Math.max(1, width), height: Math.max(1, height), labelpos: "c" });
    layered.setEdge(ids.get(step.earlier)!, ids.get(step.later)!, guides.get(step), `e${guides.size}`);
  }
  layout(layered, { useDynamic: false });

  const centres = new Map(
    graph.boxes.map((box) => {
      const { x, y } = layered.node(ids.get(box)!) as Point;
      return [box, { x, y }];
    }),
  );
  const routed = new Map(routesBetweenLayers(guides, centres, figures, direction));
  const unrouted = (arrow: Arrow): Route =>
    arrow.from === arrow.to
      ? loop(centres.get(arrow.from)!, figures.get(arrow.from)!, loops.get(arrow.from)!.indexOf(arrow))
      : bow(centres.get(arrow.from)!, centres.get(arrow.to)!);
  return { centres, routes: new Map(graph.arrows.map((arrow) => [arrow, routed.get(arrow) ?? unrouted(arrow)])) };
}
