/** The boxes of a graph in their shapes. A figure is drawn around the origin, where its arrows aim. */
import type { Box, Row } from "../graph/graph.js";
import type { Shape } from "../style.js";
import { widthOf } from "../text.js";
import { classes, outline, type Attributes, type Direction, type Pen, type Point, type Size } from "./markup.js";

/** Its size is the room that it needs, with any label outside the shape. */
export interface Figure extends Size {
  readonly markup: string;
  readonly shape: Size;
  /** Whether a point is inside the shape. */
  readonly covers: (point: Point) => boolean;
}

const HEAD = 26;
const ROW = 17;
const PADDING = 9;

/** An outline by half its width and height. */
interface Form {
  readonly around: (text: Size) => [number, number];
  readonly path: (w: number, h: number) => string;
  /** Coordinates are taken without sign. By default the outline counts as a rectangle. */
  readonly covers?: (x: number, y: number, w: number, h: number) => boolean;
}

const rectangle = (r: number): Form => ({
  around: ({ width, height }) => [width / 2, height / 2],
  path: (w, h) =>
    outline`M${-w} ${r - h}q0 ${-r} ${r} ${-r}H${w - r}q${r} 0 ${r} ${r}V${h - r}q0 ${r} ${-r} ${r}H${r - w}q${-r} 0 ${-r} ${-r}Z`,
});

const ELLIPSE: Form = {
  around: ({ width, height }) => [0.64 * width, 0.72 * height],
  path: (w, h) => outline`M${-w} 0A${w} ${h} 0 0 1 ${w} 0A${w} ${h} 0 0 1 ${-w} 0Z`,
  covers: (x, y, w, h) => Math.hypot(x / w, y / h) <= 1,
};

const FORMS: Readonly<Record<Shape, Form>> = {
  box: rectangle(2),
  rounded: rectangle(11),
  ellipse: ELLIPSE,
  circle: ELLIPSE,
  bar: rectangle(1),
  diamond: {
    around: ({ width, height }) => [0.8 * width, 1.15 * height],
    path: (w, h) => outline`M${-w} 0L0 ${-h}L${w} 0L0 ${h}Z`,
    covers: (x, y, w, h) => x / w + y / h <= 1,
  },
  hexagon: {
    around: ({ width, height }) => [width / 2 + 12, height / 2 + 5],
    path: (w, h) => outline`M${-w} 0L${14 - w} ${-h}H${w - 14}L${w} 0L${w - 14} ${h}H${14 - w}Z`,
    covers: (x, y, w, h) => y <= h && x <= w - (14 * y) / h,
  },
  cylinder: {
    around: ({ width, height }) => [width / 2 + 2, height / 2 + 13],
    path: (w, h) =>
      outline`M${-w} ${6 - h}A${w} 6 0 0 1 ${w} ${6 - h}V${h - 6}A${w} 6 0 0 1 ${-w} ${h - 6}ZA${w} 6 0 0 0 ${w} ${6 - h}A${w} 6 0 0 1 ${-w} ${6 - h}`,
  },
};

/** Up to five tokens lie as on a die. */
const PIPS = [
  [],
  [[0, 0]],
  [
    [-1, 0],
    [1, 0],
  ],
  [
    [0, -1],
    [-1, 0.8],
    [1, 0.8],
  ],
  [
    [-1, -1],
    [1, -1],
    [-1, 1],
    [1, 1],
  ],
  [
    [-1.2, -1.2],
    [1.2, -1.2],
    [0, 0],
    [-1.2, 1.2],
    [1.2, 1.2],
  ],
];

export const VALUE_LOOKS: Readonly<Partial<Record<NonNullable<Row["state"]>, Attributes>>> = {
  decided: { fill: "decided", "font-weight": "bold" },
  implied: { fill: "implied", "font-style": "italic" },
};

const namesWidth = ({ rows }: Box): number => Math.max(0, ...rows.map(({ name }) => widthOf(name, 11)));

function textSize(box: Box): Size {
  const { label, type, rows, moreRows } = box;
  const head = widthOf(label, 12, true) + (type ? widthOf(type, 11) + 10 : 0);
  const values = rows.map(({ text, state, conflict }) => widthOf(text, 11, state === "decided") + (conflict ? 16 : 0));
  const body = rows.length > 0 ? namesWidth(box) + 12 + Math.max(...values) : 0;
  const lines = rows.length + Math.sign(moreRows);
  return {
    width: Math.max(head, body, moreRows > 0 ? 80 : 0) + 2 * PADDING,
    height: HEAD + (lines > 0 ? lines * ROW + 8 : 0),
  };
}

/** The label and the rows, from the top left corner. */
function texts(box: Box, { width }: Size, pen: Pen): string {
  const { label, type, rows, moreRows } = box;
  const valuesAt = PADDING + namesWidth(box) + 12;
  const yOf = (i: number): number => HEAD + 4 + (i + 0.5) * ROW;
  const rowOf = ({ path, name, text, state, conflict }: Row, i: number): string =>
    pen.at(
      { x: 0, y: yOf(i) },
      { class: classes("row", state, conflict && "conflict"), "data-path": path },
      pen.element("rect", {
        class: classes("shape"),
        x: 2,
        y: -ROW / 2,
        width: width - 4,
        height: ROW,
        fill: conflict ? "conflict-shade" : "none",
        "pointer-events": "all",
      }),
      pen.text(name, { x: PADDING, y: 0 }, 11, { fill: conflict ? "conflict" : "quiet" }),
      pen.text(text, { x: valuesAt, y: 0 }, 11, state && VALUE_LOOKS[state]),
      conflict && pen.alert({ x: width - 12, y: 0 }),
    );
  return [
    pen.text(label, { x: type ? PADDING : width / 2, y: HEAD / 2 }, 12, {
      "font-weight": "bold",
      "text-anchor": !type && "middle",
    }),
    type ? pen.text(type, { x: width - PADDING, y: HEAD / 2 }, 11, { fill: "quiet", "text-anchor": "end" }) : "",
    ...rows.map(rowOf),
    moreRows > 0
      ? pen.text(`… ${moreRows} more`, { x: PADDING, y: yOf(rows.length) }, 11, {
          fill: "quiet",
          "font-style": "italic",
        })
      : "",
  ].join("");
}

function tokensOf(count: number, pen: Pen): string {
  const dots = PIPS[count]?.map(([x, y]) =>
    pen.element("circle", { class: classes("token"), cx: 6 * x, cy: 6 * y, r: 4, fill: "text" }),
  );
  return (
    dots?.join("") ??
    pen.text(String(count), { x: 0, y: 0 }, Math.min(13, 56 / String(count).length), { "text-anchor": "middle" })
  );
}

export function figureOf(box: Box, direction: Direction, pen: Pen): Figure {
  const { path, shape, color, tokens, rows, conflict, moreArrows } = box;
  const form = FORMS[shape];
  const text = textSize(box);
  const across = direction === "right";
  const small = shape === "circle" ? [21, 21] : shape === "bar" && (across ? [5, 21] : [21, 5]);
  const [w, h] = small || form.around(text);
  // The label of a small shape stands beside it, clear of the arrows.
  const corner = !small
    ? { x: -text.width / 2, y: -text.height / 2 + (shape === "cylinder" ? 3 : 0) }
    : across
      ? { x: -text.width / 2, y: h - 2 }
      : { x: w, y: -text.height / 2 };
  const d = form.path(w, h);
  const ruled = rows.length > 0 && (shape === "box" || shape === "rounded");
  const r = shape === "box" ? 2 : 11;
  const tinted = ruled
    ? outline`M${-w} ${HEAD - h}V${r - h}q0 ${-r} ${r} ${-r}H${w - r}q${r} 0 ${r} ${r}V${HEAD - h}Z`
    : d;
  const markup = pen.element(
    "g",
    { class: classes(path ? "node" : "project", conflict && "conflict"), "data-path": path },
    path && pen.tooltip(conflict ? `${path}, in conflict` : path),
    pen.element("path", { d, fill: shape === "bar" ? (color ?? "text") : "surface" }),
    color
      ? pen.element("path", { d: tinted, fill: color, "fill-opacity": 0.2 })
      : !small && pen.element("path", { d: tinted, fill: "shade" }),
    pen.element("path", {
      class: classes("shape"),
      d,
      fill: "none",
      stroke: conflict ? "conflict" : (color ?? (small ? "text" : "line")),
      "stroke-width": conflict ? 2.2 : 1.3,
    }),
    shape === "circle" && tokens !== undefined && tokensOf(tokens, pen),
    pen.at(corner, {}, texts(box, text, pen)),
    conflict &&
      !rows.some((row) => row.conflict) &&
      pen.alert(form.covers ? { x: -0.7 * w, y: -0.7 * h } : { x: -w, y: -h }),
    moreArrows > 0 &&
      pen.element("g", { "data-root": path }, pen.more(moreArrows, { x: Math.max(0, w - 18), y: -h - 3 })),
  );
  return {
    markup,
    shape: { width: 2 * w, height: 2 * h },
    width: 2 * Math.max(w, corner.x + text.width),
    height: 2 * Math.max(h + (moreArrows > 0 ? 6 : 0), corner.y + text.height),
    covers: ({ x, y }) => form.covers?.(Math.abs(x), Math.abs(y), w, h) ?? (Math.abs(x) <= w && Math.abs(y) <= h),
  };
}
