/** A graph as a picture. Each connected part is laid out by itself, and the parts are set in rows. */
import { groupedBy, type Arrow, type Box, type Graph } from "../graph/graph.js";
import { widthOf } from "../text.js";
import { figureOf, VALUE_LOOKS, type Figure } from "./boxes.js";
import { legendEntry, shelved } from "./document.js";
import { layOut, type Route } from "./graph-layout.js";
import { classes, outline, type Direction, type Pen, type Picture, type Point, type Size } from "./markup.js";

function connectedParts({ boxes, arrows }: Graph): Graph[] {
  const touching = groupedBy(arrows, ({ from, to }) => [from, to]);
  const left = new Set(boxes);
  const parts: Graph[] = [];
  for (const first of left) {
    const part = new Set([first]);
    for (const box of part) for (const { from, to } of touching.get(box) ?? []) part.add(from).add(to);
    for (const box of part) left.delete(box);
    parts.push({ boxes: boxes.filter((box) => part.has(box)), arrows: arrows.filter(({ from }) => part.has(from)) });
  }
  return parts;
}

const between = (a: Point, b: Point, share: number): Point => ({
  x: a.x + share * (b.x - a.x),
  y: a.y + share * (b.y - a.y),
});

/** Where the line between two points leaves the shape of a figure. */
function border(figure: Figure, centre: Point, inside: Point, outside: Point): Point {
  let share = 0;
  for (let step = 0.5; step > 1e-4; step /= 2) {
    const { x, y } = between(inside, outside, share + step);
    if (figure.covers({ x: x - centre.x, y: y - centre.y })) share += step;
  }
  return between(inside, outside, share);
}

/** A line through the middle of each inner segment, with its corners rounded. */
function curve(points: readonly Point[]): string {
  const corners = points.slice(1, -1).map((corner, i) => {
    const [before, after] = [between(points[i], corner, 0.5), between(corner, points[i + 2], 0.5)];
    return outline`L${before.x} ${before.y}Q${corner.x} ${corner.y} ${after.x} ${after.y}`;
  });
  const [first, last] = [points[0], points.at(-1)!];
  return outline`M${first.x} ${first.y}` + corners.join("") + outline`L${last.x} ${last.y}`;
}

function labelSize({ label, conflict }: Arrow): Size {
  const width = (label ? widthOf(label, 11) + 6 : 0) + (conflict ? 16 : 0);
  return { width, height: width > 0 ? 15 : 0 };
}

function arrowMarkup(arrow: Arrow, { points, label: place }: Route, pen: Pen): [string, string] {
  const { kind, path, label, color, conflict } = arrow;
  const paint = conflict ? "conflict" : (color ?? (kind === "connector" ? "text" : "line"));
  const [tip, behind] = kind === "containment" ? points : points.toReversed();
  const angle = (Math.atan2(behind.y - tip.y, behind.x - tip.x) * 180) / Math.PI;
  const group = { class: classes("arrow", kind, conflict && "conflict"), "data-path": path };
  const line = pen.element(
    "g",
    group,
    pen.tooltip(conflict ? `${path}, in conflict` : path),
    pen.element("path", {
      class: classes("shape"),
      d: curve(points),
      fill: "none",
      stroke: paint,
      "stroke-width": conflict ? 2.2 : 1.3,
    }),
    pen.element("path", {
      d: kind === "containment" ? "M0 0L6 -4L12 0L6 4Z" : "M0 0L10 -4L10 4Z",
      transform: outline`translate(${tip.x} ${tip.y}) rotate(${angle})`,
      fill: paint,
    }),
  );
  const { width, height } = labelSize(arrow);
  if (width === 0) return [line, ""];
  const text = pen.at(
    place,
    { ...group, class: classes("arrow-label", conflict && "conflict") },
    pen.element("rect", { x: -width / 2, y: -height / 2, width, height, rx: 3, fill: "page" }),
    conflict && pen.alert({ x: 8 - width / 2, y: 0 }),
    label &&
      pen.text(label, { x: conflict ? 8 : 0, y: 0 }, 11, {
        fill: conflict ? "conflict" : kind === "connector" ? "text" : "quiet",
        "text-anchor": "middle",
      }),
  );
  return [line, text];
}

function partPicture(graph: Graph, direction: Direction, pen: Pen): Picture {
  const figures = new Map<Box, Figure>(graph.boxes.map((box) => [box, figureOf(box, direction, pen)]));
  const { centres, routes } = layOut(graph, figures, labelSize, direction);
  const arrows = [...routes].map(([arrow, { points, label }]) => {
    const endAt = (box: Box, [inside, next]: readonly Point[]): Point =>
      border(figures.get(box)!, centres.get(box)!, inside, next);
    const visible = [endAt(arrow.from, points), ...points.slice(1, -1), endAt(arrow.to, points.toReversed())];
    return arrowMarkup(arrow, { points: visible, label }, pen);
  });
  const cornersOf = ({ x, y }: Point, { width, height }: Size): Point[] =>
    [-0.5, 0.5].map((side) => ({ x: x + side * width, y: y + side * height }));
  const corners = [
    ...[...figures].flatMap(([box, figure]) => cornersOf(centres.get(box)!, figure)),
    ...[...routes].flatMap(([arrow, { points, label }]) => [...points, ...cornersOf(label, labelSize(arrow))]),
  ];
  const [xs, ys] = [corners.map(({ x }) => x), corners.map(({ y }) => y)];
  const [left, top] = [Math.min(...xs), Math.min(...ys)];
  const markup = pen.at(
    { x: -left, y: -top },
    {},
    ...arrows.map(([line]) => line),
    ...[...figures].map(([box, figure]) => pen.at(centres.get(box)!, {}, figure.markup)),
    ...arrows.map(([, label]) => label),
  );
  return { markup, width: Math.max(...xs) - left, height: Math.max(...ys) - top };
}

export function paintGraph(graph: Graph, direction: Direction, pen: Pen): { picture: Picture; legend: Picture[] } {
  const pictures = connectedParts(graph).map((part) => partPicture(part, direction, pen));
  const area = pictures.reduce((sum, { width, height }) => sum + width * height, 0);
  const room = Math.max(900, 1.6 * Math.sqrt(area), ...pictures.map(({ width }) => width));
  const states = new Set<string | undefined>(graph.boxes.flatMap(({ rows }) => rows.map(({ state }) => state)));
  return {
    picture: shelved(
      pictures.toSorted((a, b) => b.height - a.height),
      room,
      { x: 28, y: 28 },
      pen,
    ),
    legend: Object.entries(VALUE_LOOKS)
      .filter(([state]) => states.has(state))
      .map(([state, look]) => legendEntry(pen.text("value", { x: 0, y: 0 }, 11, look), 34, state, pen)),
  };
}
