/**
 * The excerpt of a graph that is drawn: what the root leads to and what leads to it, nearest first, while there is
 * room. Without a root it starts from the conflicts, then from the main project and those that it imports.
 */
import { invalidArgument } from "../refusals.js";
import type { Subject } from "../subject.js";
import { clip } from "../text.js";
import { enclosingPaths, groupedBy, type Arrow, type Box, type Graph, type Row } from "./graph.js";

/** A small graph is drawn whole, and a larger one as far as stays readable. A depth gets what can be laid out quickly. */
const ROOM = {
  whole: { boxes: 60, arrows: 180 },
  readable: { boxes: 24, arrows: 72 },
  utmost: { boxes: 300, arrows: 600 },
};
/** The rows are shared among the boxes, within these bounds for each. */
const ROWS = { inAll: 240, fewest: 8, most: 60 };

function rootBoxes(root: string, { boxes, arrows }: Graph): Box[] {
  const within = (path = ""): boolean => enclosingPaths(path).includes(root);
  const candidates = [
    boxes.filter(({ path, rows }) => path === root || rows.some((row) => row.path === root)),
    boxes.filter(({ path }) => within(path)),
    arrows.filter(({ path }) => within(path)).flatMap(({ from, to }) => [from, to]),
    ...enclosingPaths(root).map((outer) => boxes.filter(({ path }) => path === outer)),
  ];
  const found = candidates.find((some) => some.length > 0);
  if (!found) throw invalidArgument(`${root} cannot be the root, since it is not drawn`);
  return found;
}

/** Each list is one set of boxes to start from. */
function startsOf(graph: Graph, { configuration, options }: Subject): Box[][] {
  const { boxes, arrows } = graph;
  const ranks = new Map(configuration.model.projects.map(({ name }, i) => [name, i]));
  const rankOf = ({ path, label }: Box): number => ranks.get(path?.split("::")[0] ?? label) ?? 0;
  const reached = new Set(arrows.map(({ to }) => to));
  const marked = [
    ...boxes.filter(({ conflict }) => conflict),
    ...arrows.filter(({ conflict }) => conflict).flatMap(({ from, to }) => [from, to]),
  ];
  const decided = boxes.filter(({ rows }) => rows.some(({ state }) => state === "decided"));
  const sorted = boxes.toSorted((a, b) => Number(reached.has(a)) - Number(reached.has(b)) || rankOf(b) - rankOf(a));
  if (options.depth === undefined) return [marked, decided, ...sorted.map((box) => [box])];
  // Steps count from the boxes that nothing leads to, and from the cycles that those do not lead to.
  const sources = sorted.filter((box) => !reached.has(box));
  const covered = chosenBoxes(graph, [sources], Infinity, Infinity);
  return [[...marked, ...decided, ...sources, ...sorted.filter((box) => !covered.has(box))]];
}

function chosenBoxes(graph: Graph, starts: readonly Box[][], depth: number, room: number): Set<Box> {
  const leaving = groupedBy(graph.arrows, ({ from }) => [from]);
  const entering = groupedBy(graph.arrows, ({ to }) => [to]);
  const chosen = new Set<Box>();
  // The two directions never mix: through a box that many refer to, everything would be near everything.
  const [below, above] = [new Set<Box>(), new Set<Box>()];
  const unseen = (boxes: Box[], seen: Set<Box>): Box[] => boxes.filter((box) => !seen.has(box) && seen.add(box));
  for (const start of starts) {
    let [ahead, behind] = [unseen(start, below), unseen(start, above)];
    for (let step = 0; step <= depth && ahead.length + behind.length > 0; step++) {
      for (const box of [...ahead, ...behind]) if (chosen.add(box).size === room) return chosen;
      ahead = unseen(
        ahead.flatMap((box) => leaving.get(box) ?? []).map(({ to }) => to),
        below,
      );
      behind = unseen(
        behind.flatMap((box) => entering.get(box) ?? []).map(({ from }) => from),
        above,
      );
    }
  }
  return chosen;
}

/** Several references between the same two boxes are one arrow with all their names. */
function joined(arrows: readonly Arrow[], boxes: readonly Box[]): Arrow[] {
  const numbers = new Map(boxes.map((box, i) => [box, i]));
  const keyOf = ({ kind, path, from, to, label, conflict }: Arrow): string =>
    [numbers.get(from), numbers.get(to), kind === "reference" && label ? conflict : path].join();
  return [...groupedBy(arrows, (arrow) => [keyOf(arrow)]).values()].map((same) => {
    return { ...same[0], label: clip([...new Set(same.map(({ label }) => label))].join(", "), 48) };
  });
}

/** The first of the items by rank, in their own order. */
function foremost<Item>(items: readonly Item[], most: number, rankOf: (item: Item) => number): Item[] {
  const kept = new Set(items.toSorted((a, b) => rankOf(a) - rankOf(b)).slice(0, most));
  return items.filter((item) => kept.has(item));
}

/** Trims the rows of the boxes that it keeps, and notes on them what is left out. */
export function excerptOf(graph: Graph, subject: Subject, root: string | undefined): Graph {
  const { depth } = subject.options;
  const room = depth !== undefined ? ROOM.utmost : graph.boxes.length <= ROOM.whole.boxes ? ROOM.whole : ROOM.readable;
  const starts = root === undefined ? startsOf(graph, subject) : [rootBoxes(root, graph)];
  const chosen = chosenBoxes(graph, starts, depth ?? Infinity, room.boxes);
  const boxes = graph.boxes.filter((box) => chosen.has(box));
  const all = joined(
    graph.arrows.filter(({ from, to }) => chosen.has(from) || chosen.has(to)),
    graph.boxes,
  );
  const inside = all.filter(({ from, to }) => chosen.has(from) && chosen.has(to));
  const firstInto = new Map(inside.toReversed().map((arrow) => [arrow.to, arrow]));
  const arrows = new Set(
    foremost(inside, room.arrows, (arrow) => (arrow.conflict ? 0 : firstInto.get(arrow.to) === arrow ? 1 : 2)),
  );
  for (const { from, to } of all.filter((arrow) => !arrows.has(arrow)))
    for (const box of new Set([from, to])) box.moreArrows++;

  const mostRows = Math.min(ROWS.most, Math.max(ROWS.fewest, Math.floor(ROWS.inAll / boxes.length)));
  const rankOf = ({ path, conflict, state, usual }: Row): number =>
    [conflict || path === root, state === "decided", !usual, true].indexOf(true);
  for (const box of boxes.filter(({ rows }) => rows.length > mostRows + 1)) {
    box.moreRows = box.rows.length - mostRows;
    box.rows = foremost(box.rows, mostRows, rankOf);
  }
  return { boxes, arrows: [...arrows] };
}
