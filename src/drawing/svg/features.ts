/**
 * A feature diagram in the usual notation: a filled dot for mandatory and an empty one for optional, an empty arc for
 * an alternative group and a filled one for an or group.
 */
import {
  groupsOf,
  isSolitary,
  type FeatureNode,
  type FeatureState,
  type FeatureTree,
  type Group,
} from "../features/tree.js";
import { widthOf } from "../text.js";
import { legendEntry, shelved } from "./document.js";
import { FEATURE_LOOKS } from "./feature-looks.js";
import { classes, moreWidth, outline, type Direction, type Pen, type Picture, type Point } from "./markup.js";
import { positionsAcross } from "./tree-layout.js";

const HEIGHT = 24;
const ARC_RADIUS = 22;
/** A tree that is wider than this when it grows downwards grows to the right instead. */
const WIDEST = 1400;

/** Every box has room for a sign, so that a decision moves nothing. */
const widthOfBox = ({ label }: FeatureNode): number => widthOf(label, 12) + 32;

function frame(state: FeatureState, width: number, height: number, conflict: boolean, pen: Pen): string {
  const { fill, stroke, dashes, sign } = FEATURE_LOOKS[state];
  const border = {
    stroke: conflict ? "conflict" : stroke,
    "stroke-width": conflict || state === "selected" ? 2 : 1.2,
    "stroke-dasharray": dashes,
  };
  return (
    pen.element("rect", { class: classes("shape"), y: -height / 2, width, height, rx: 3, fill, ...border }) +
    (sign
      ? pen.element("path", { d: sign, transform: "translate(12 0)", fill: "none", stroke, "stroke-width": 1.6 })
      : "")
  );
}

/** `start` is the middle of the box's left side. */
function box(node: FeatureNode, start: Point, pen: Pen): string {
  const { path, label, state, conflict, feature } = node;
  const { text, sign } = FEATURE_LOOKS[state];
  const width = widthOfBox(node);
  return pen.at(
    start,
    { class: classes("feature", state, feature.abstract && "abstract", conflict && "conflict"), "data-path": path },
    pen.tooltip(`${path}: ${state}${conflict ? ", in conflict" : ""}`),
    frame(state, width, HEIGHT, conflict, pen),
    pen.text(label, { x: width / 2 + (sign ? 7 : 0), y: 0 }, 12, {
      fill: text,
      "text-anchor": "middle",
      "font-style": feature.abstract && "italic",
      "text-decoration": state === "dead" && "line-through",
    }),
    conflict && pen.alert({ x: width - 2, y: 2 - HEIGHT / 2 }),
  );
}

const dot = (kind: "mandatory" | "optional", { x, y }: Point, pen: Pen): string =>
  pen.element("circle", {
    class: classes(kind),
    cx: x,
    cy: y,
    r: 4,
    fill: kind === "mandatory" ? "text" : "page",
    stroke: "text",
  });

/** The sector at `apex` between the lines to the first and the last member. */
function arc(
  { kind, bounds }: Omit<Group, "members">,
  apex: Point,
  ends: readonly Point[],
  radius: number,
  pen: Pen,
): string {
  // Lines go down or to the right, so their angles do not wrap around.
  const angles = ends.map(({ x, y }) => Math.atan2(y - apex.y, x - apex.x));
  const spread = ends.length === 1 ? 0.25 : 0;
  const [first, last] = [Math.min(...angles) - spread, Math.max(...angles) + spread];
  const towards = (angle: number, length: number): Point => ({
    x: apex.x + length * Math.cos(angle),
    y: apex.y + length * Math.sin(angle),
  });
  const [from, to] = [towards(first, radius), towards(last, radius)];
  const d = outline`M${apex.x} ${apex.y}L${from.x} ${from.y}A${radius} ${radius} 0 0 1 ${to.x} ${to.y}Z`;
  const sector = pen.element("path", {
    class: classes("group", kind),
    d,
    fill: kind === "or" ? "text" : "page",
    stroke: "text",
  });
  if (bounds === undefined) return sector;
  const width = widthOf(bounds, 10) + 4;
  const middle = (first + last) / 2;
  const centre = towards(middle, radius + 8 + (Math.abs(Math.cos(middle)) * width) / 2.5);
  const plate = pen.element("rect", {
    x: centre.x - width / 2,
    y: centre.y - 6,
    width,
    height: 12,
    rx: 3,
    fill: "page",
  });
  return sector + plate + pen.text(bounds, centre, 10, { "text-anchor": "middle" });
}

function treePicture(root: FeatureNode, direction: Direction, pen: Pen): Picture {
  const down = direction === "down";
  const levels = [[root]];
  while (levels.at(-1)!.some(({ children }) => children.length > 0))
    levels.push(levels.at(-1)!.flatMap(({ children }) => children));
  const nodes = levels.flat();
  const breadthOf = (node: FeatureNode): number => (down ? widthOfBox(node) : HEIGHT);
  const lengthOf = (node: FeatureNode): number => (down ? HEIGHT : widthOfBox(node));
  const signOf = ({ omitted }: FeatureNode): number => (omitted === 0 ? 0 : down ? 14 : moreWidth(omitted));
  const across = positionsAcross(nodes, breadthOf, down ? 10 : 7);
  const least = Math.min(...nodes.map((node) => across.get(node)! - breadthOf(node) / 2));
  const breadth = Math.max(...nodes.map((node) => across.get(node)! + breadthOf(node) / 2)) - least;

  const along = new Map<FeatureNode, number>();
  let [start, length] = [0, 0];
  for (const level of levels) {
    for (const node of level) along.set(node, start);
    length = start + Math.max(...level.map((node) => lengthOf(node) + signOf(node)));
    // A wide fan of lines needs more room, or they would run together.
    const fan = Math.max(...level.map((node) => across.get(node)! - across.get(node.children[0] ?? node)!));
    start = length + Math.min(220, Math.max(down ? 52 : 64, fan / 4));
  }
  const pointOf = (node: FeatureNode, further: number): Point => {
    const [a, b] = [across.get(node)! - least, along.get(node)! + further];
    return down ? { x: a, y: b } : { x: b, y: a };
  };
  const entryOf = (node: FeatureNode): Point => pointOf(node, isSolitary(node.feature.group) ? -4 : 0);

  const branches = levels.flatMap((level) => {
    // All lines of a level fan out from one line, so that none crosses a longer box.
    const reach = Math.max(...level.map((node) => lengthOf(node) + signOf(node)));
    return level
      .filter(({ children }) => children.length > 0)
      .map((node) => {
        const [exit, apex] = [pointOf(node, lengthOf(node)), pointOf(node, reach)];
        const ends = [exit, ...node.children.map(entryOf)];
        const d = ends.map(({ x, y }) => outline`M${apex.x} ${apex.y}L${x} ${y}`).join("");
        return pen.element(
          "g",
          { class: classes("branches") },
          pen.element("path", { d, fill: "none", stroke: "line" }),
          ...groupsOf(node).map((group, i) =>
            arc(group, apex, group.members.map(entryOf), ARC_RADIUS + 6 * (i % 2), pen),
          ),
        );
      });
  });
  const boxes = nodes.map((node) => {
    const { group } = node.feature;
    const middle = pointOf(node, lengthOf(node) / 2);
    const more = node.omitted > 0 && pen.more(node.omitted, pointOf(node, lengthOf(node) + signOf(node) / 2));
    return [
      box(node, { x: middle.x - widthOfBox(node) / 2, y: middle.y }, pen),
      node !== root && isSolitary(group) ? dot(group, entryOf(node), pen) : "",
      more ? pen.element("g", { "data-root": node.path }, more) : "",
    ].join("");
  });
  return { markup: [...branches, ...boxes].join(""), width: down ? breadth : length, height: down ? length : breadth };
}

function legendOf({ roots, nodes }: FeatureTree, pen: Pen): Picture[] {
  const groups = new Set(nodes.filter((node) => !roots.includes(node)).map(({ feature }) => feature.group));
  const states = new Set(nodes.map(({ state }) => state));
  const fan = [
    { x: 0, y: 8 },
    { x: 20, y: 8 },
  ];
  return [
    ...(["mandatory", "optional"] as const)
      .filter((kind) => groups.has(kind))
      .map((kind) => legendEntry(dot(kind, { x: 5, y: 0 }, pen), 10, kind, pen)),
    ...(["alternative", "or"] as const)
      .filter((kind) => groups.has(kind))
      .map((kind) => legendEntry(arc({ kind }, { x: 10, y: -7 }, fan, 14, pen), 20, kind, pen)),
    ...(Object.keys(FEATURE_LOOKS) as FeatureState[])
      .filter((state) => states.has(state))
      .map((state) => legendEntry(frame(state, 24, 16, false, pen), 24, state, pen)),
  ];
}

export function directionOf({ nodes }: FeatureTree): Direction {
  const across = [...positionsAcross(nodes, widthOfBox, 10)];
  const sides = across.flatMap(([node, x]) => [x - widthOfBox(node) / 2, x + widthOfBox(node) / 2]);
  return Math.max(...sides) - Math.min(...sides) > WIDEST ? "right" : "down";
}

export function paintFeatures(
  tree: FeatureTree,
  direction: Direction,
  pen: Pen,
): { picture: Picture; legend: Picture[] } {
  const pictures = tree.roots.map((root) => treePicture(root, direction, pen));
  return { picture: shelved(pictures, WIDEST, { x: 40, y: 32 }, pen), legend: legendOf(tree, pen) };
}
