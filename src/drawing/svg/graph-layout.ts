/** Places the boxes of a connected graph in layers, with dagre, and routes its arrows. */
import { Graph as Layered, layout, type EdgeLabel, type GraphLabel, type NodeLabel } from "@dagrejs/dagre";
import { groupedBy, type Arrow, type Box, type Graph } from "../graph/graph.js";
import type { Direction, Point, Size } from "./markup.js";

export interface Route {
  /** The points that guide the arrow between the centres of its boxes. */
  readonly via: readonly Point[];
  readonly label: Point;
}

export interface Layout {
  readonly centres: ReadonlyMap<Box, Point>;
  readonly routes: ReadonlyMap<Arrow, Route>;
}

/** The time that dagre takes grows steeply with the number of layers that all arrows together cross. */
const MOST_CROSSED_LAYERS = 1200;

/** The arrows that dagre can route in good time: the shortest, in a layering by longest paths. */
function affordable({ boxes, arrows }: Graph): Set<Arrow> {
  const leaving = groupedBy(arrows, ({ from }) => [from]);
  const heights = new Map<Box, number>();
  const heightOf = (box: Box): number => {
    if (!heights.has(box)) {
      heights.set(box, -1);
      heights.set(box, 1 + Math.max(-1, ...(leaving.get(box) ?? []).map(({ to }) => heightOf(to))));
    }
    return heights.get(box)!;
  };
  boxes.forEach(heightOf);
  const spanOf = ({ from, to }: Arrow): number => Math.abs(heightOf(from) - heightOf(to));
  let crossed = 0;
  const kept = new Set(
    arrows
      .toSorted((a, b) => spanOf(a) - spanOf(b))
      .filter((arrow) => (crossed += spanOf(arrow)) <= MOST_CROSSED_LAYERS),
  );
  return new Set(arrows.filter((arrow) => kept.has(arrow) && arrow.from !== arrow.to));
}

export function layOut(graph: Graph, direction: Direction, sizeOf: (item: Box | Arrow) => Size): Layout {
  const { boxes, arrows } = graph;
  const loops = groupedBy(arrows, ({ from, to }) => (from === to ? [from] : []));
  const loopRoom = (box: Box): number => (loops.has(box) ? 14 + 18 * loops.get(box)!.length : 0);
  const layered = new Layered<GraphLabel, NodeLabel, EdgeLabel>({ multigraph: true });
  layered.setGraph({ rankdir: direction === "right" ? "LR" : "TB", nodesep: 20, edgesep: 12, ranksep: 44 });
  const ids = new Map(boxes.map((box, i) => [box, `n${i}`]));
  for (const [box, id] of ids) {
    const { width, height } = sizeOf(box);
    layered.setNode(id, { width, height: height + 2 * loopRoom(box) });
  }
  const labels = new Map<Arrow, EdgeLabel>();
  for (const arrow of affordable(graph)) {
    const { width, height } = sizeOf(arrow);
    labels.set(arrow, { width: Math.max(1, width), height: Math.max(1, height), labelpos: "c" });
    layered.setEdge(ids.get(arrow.from)!, ids.get(arrow.to)!, labels.get(arrow), `e${labels.size}`);
  }
  layout(layered, { useDynamic: false });

  const centres = new Map(boxes.map((box) => [box, layered.node(ids.get(box)!) as Point]));
  const routeOf = (arrow: Arrow): Route => {
    const routed = labels.get(arrow);
    if (routed) return { via: routed.points!.slice(1, -1), label: routed as Point };
    const [from, to] = [centres.get(arrow.from)!, centres.get(arrow.to)!];
    if (arrow.from !== arrow.to) {
      // A bow keeps it off the boxes that stand in line between its ends.
      const middle = { x: (from.x + to.x) / 2 + (to.y - from.y) / 6, y: (from.y + to.y) / 2 - (to.x - from.x) / 6 };
      return { via: [middle], label: middle };
    }
    const number = loops.get(arrow.from)!.indexOf(arrow);
    const [y, reach] = [from.y - sizeOf(arrow.from).height / 2 - 22 - 18 * number, 26 + 12 * number];
    return { via: [-reach, 0, reach].map((dx) => ({ x: from.x + dx, y })), label: { x: from.x, y: y - 4 } };
  };
  return { centres, routes: new Map(arrows.map((arrow) => [arrow, routeOf(arrow)])) };
}
