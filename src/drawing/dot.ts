/** Drawings in Graphviz's DOT language. Labels are plain strings, and nodes are numbered, so no user's text is syntax. */
import type { Caption } from "./caption.js";
import { groupsOf, type FeatureNode, type FeatureTree } from "./features/tree.js";
import type { Arrow, Box, Graph } from "./graph/graph.js";
import type { Shape } from "./style.js";
import { FEATURE_LOOKS } from "./svg/feature-looks.js";
import { LIGHT, type Direction } from "./svg/markup.js";
import { printable } from "./text.js";

/** A list is lines of text. */
type Attributes = Readonly<Record<string, string | number | readonly string[] | false | undefined>>;

const SHAPES: Readonly<Record<Shape, Attributes>> = {
  box: {},
  rounded: { style: "rounded,filled" },
  ellipse: { shape: "ellipse" },
  circle: { shape: "circle", width: 0.6, fixedsize: "true" },
  bar: { width: 0.15, height: 0.6, fixedsize: "true" },
  diamond: { shape: "diamond" },
  hexagon: { shape: "hexagon" },
  cylinder: { shape: "cylinder" },
};

const MARKED: Attributes = { color: LIGHT.conflict, fontcolor: LIGHT.conflict, penwidth: 2.5 };

/** Graphviz reads entities, and escapes such as `\N`, even in plain strings. */
const escaped = (text: string): string => printable(text).replace(/["\\]/g, "\\$&").replaceAll("&", "&amp;");

function statement(subject: string, attributes: Attributes): string {
  const written = Object.entries(attributes).flatMap(([name, value]) => {
    if (value === undefined || value === false) return [];
    const lines = typeof value === "object" ? value.map(escaped) : [escaped(String(value))];
    return `${name}="${lines.length === 1 ? lines[0] : lines.map((line) => `${line}\\l`).join("")}"`;
  });
  return `  ${subject} [${written.join(", ")}];`;
}

const flagged = (text: string, conflict: boolean): string => (conflict ? `(!) ${text}` : text);

function documentOf({ title, notes }: Caption, direction: Direction, statements: readonly string[]): string {
  const font = { fontname: "Helvetica", fontsize: 11 };
  const label = [title, ...notes.map(({ kind, text }) => flagged(text, kind === "conflict"))];
  return [
    "digraph {",
    statement("graph", { ...font, rankdir: direction === "right" ? "LR" : "TB", label, labeljust: "l" }),
    statement("node", { ...font, shape: "box", style: "filled", fillcolor: LIGHT.surface, height: 0.3 }),
    statement("edge", { ...font, fontsize: 10 }),
    ...statements,
    "}\n",
  ].join("\n");
}

function boxAttributes(box: Box): Attributes {
  const { path, label, type, shape, color, tokens, rows, conflict, moreRows, moreArrows } = box;
  const lines = [
    flagged(type ? `${label}: ${type}` : label, conflict),
    ...rows.map((row) => flagged(`${row.name} = ${row.text}`, row.conflict)),
    ...(moreRows > 0 ? [`… ${moreRows} more`] : []),
    ...(moreArrows > 0 ? [`+${moreArrows} not drawn`] : []),
  ];
  const dots = tokens === undefined ? "" : [0, 1, 2].includes(tokens) ? "●".repeat(tokens) : String(tokens);
  return {
    ...(shape === "circle" || shape === "bar" ? { label: dots, xlabel: lines } : { label: lines }),
    tooltip: path,
    ...SHAPES[shape],
    color,
    fillcolor: shape === "bar" ? (color ?? LIGHT.text) : color && `${color}30`,
    ...(conflict && MARKED),
  };
}

function arrowAttributes({ kind, label, color, conflict }: Arrow): Attributes {
  return {
    label: flagged(label, conflict),
    color,
    ...(kind === "containment" && { dir: "back", arrowtail: "diamond" }),
    ...(conflict && MARKED),
  };
}

export function graphDot({ boxes, arrows }: Graph, caption: Caption, direction: Direction): string {
  const ids = new Map(boxes.map((box, i) => [box, `n${i}`]));
  return documentOf(caption, direction, [
    statement("graph", { ranksep: 0.8, nodesep: 0.4 }),
    ...boxes.map((box) => statement(ids.get(box)!, boxAttributes(box))),
    ...arrows.map((arrow) => statement(`${ids.get(arrow.from)} -> ${ids.get(arrow.to)}`, arrowAttributes(arrow))),
  ]);
}

function featureAttributes({ path, label, state, conflict, omitted, feature }: FeatureNode): Attributes {
  const { fill, stroke, dashes } = FEATURE_LOOKS[state];
  const remarks = [...(state === "open" ? [] : [state]), ...(omitted > 0 ? [`+${omitted}`] : [])];
  return {
    label: flagged(remarks.length > 0 ? `${label} (${remarks.join(", ")})` : label, conflict),
    tooltip: path,
    fontname: feature.abstract && "Helvetica-Oblique",
    style: !!dashes && "filled,dashed",
    fillcolor: LIGHT[fill],
    color: LIGHT[stroke],
    ...(conflict && MARKED),
  };
}

/** DOT has no arcs between edges, so a group is a small node that says how many of its members can be selected. */
export function featuresDot({ nodes }: FeatureTree, caption: Caption, direction: Direction): string {
  const ids = new Map(nodes.map((node, i) => [node, `n${i}`]));
  const statements = nodes.flatMap((node) => {
    const id = ids.get(node)!;
    const groups = groupsOf(node);
    const lineTo = (child: FeatureNode): string => {
      const { group } = child.feature;
      const number = groups.findIndex(({ members }) => members.includes(child));
      const arrowhead = group === "mandatory" ? "dot" : group === "optional" ? "odot" : "none";
      return statement(`${number < 0 ? id : `${id}g${number}`} -> ${ids.get(child)}`, {
        arrowhead,
        minlen: number < 0 && 2,
      });
    };
    return [
      statement(id, featureAttributes(node)),
      ...groups.flatMap(({ kind, bounds }, i) => [
        statement(`${id}g${i}`, { label: bounds ?? kind, shape: "plain", style: "" }),
        statement(`${id} -> ${id}g${i}`, { arrowhead: "none" }),
      ]),
      ...node.children.map(lineTo),
    ];
  });
  return documentOf(caption, direction, [statement("graph", { ranksep: 0.25 }), ...statements]);
}
