/** An SVG document: the title, the picture, its legend and the notes, one below the other. */
import type { Caption } from "../caption.js";
import { invalidArgument } from "../refusals.js";
import { clip, widthOf, wrap } from "../text.js";
import { classes, DARK, escaped, LIGHT, outline, Pen, type Picture } from "./markup.js";

const MARGIN = 16;
const LINE = 17;
/** The legend and the notes may be this wide under a narrower picture. */
const TEXT_WIDTH = 520;

const DARK_RULES = Object.entries(DARK).flatMap(([paint, color]) =>
  ["fill", "stroke"].map((property) => ({ name: `rv-${property}-${paint}`, declaration: `${property}:${color}` })),
);

function darkStyle(markup: string): string {
  const used = new Set(markup.match(/rv-(fill|stroke)-[a-z-]+/g));
  const rules = DARK_RULES.filter(({ name }) => used.has(name)).map(
    ({ name, declaration }) => `.rv-auto .${name}{${declaration}}`,
  );
  return `<style>@media (prefers-color-scheme:dark){${rules.join("")}}</style>\n`;
}

/** Sets pictures side by side, in as many rows as the width requires. */
export function shelved(pictures: readonly Picture[], room: number, gap: { x: number; y: number }, pen: Pen): Picture {
  let [x, y, width, height] = [0, 0, 0, 0];
  const placed = pictures.map((picture) => {
    if (x > 0 && x + picture.width > room) [x, y] = [0, height + gap.y];
    const markup = pen.at({ x, y }, {}, picture.markup);
    [width, height] = [Math.max(width, x + picture.width), Math.max(height, y + picture.height)];
    x += picture.width + gap.x;
    return markup;
  });
  return { markup: placed.join(""), width, height };
}

function notesOf({ notes }: Caption, room: number, pen: Pen): Picture[] {
  return notes.map(({ kind, text }) => {
    const x = kind === "conflict" ? 20 : 0;
    const lines = wrap(text, Math.min(140, Math.floor(room / 6.8)));
    const fill = kind === "conflict" ? "conflict" : "quiet";
    const markup = pen.element(
      "g",
      { class: classes("note") },
      kind === "conflict" && pen.alert({ x: 7, y: LINE / 2 }),
      ...lines.map((line, i) => pen.text(line, { x, y: (i + 0.5) * LINE }, 12, { fill })),
    );
    return { markup, width: x + Math.max(...lines.map((line) => widthOf(line, 12))), height: lines.length * LINE };
  });
}

export function svgDocument(
  caption: Caption,
  theme: string,
  paint: (pen: Pen) => { picture: Picture; legend: readonly Picture[] },
): string {
  if (!["auto", "light", "dark"].includes(theme))
    throw invalidArgument(`the theme is auto, light or dark, not '${theme}'`);
  const pen = new Pen(theme === "dark" ? DARK : LIGHT);
  const { picture, legend } = paint(pen);
  const room = Math.max(TEXT_WIDTH, picture.width);
  const title = clip(caption.title, 80);
  const key = shelved(legend, room, { x: 18, y: 4 }, pen);
  const sections = [
    {
      markup: pen.text(title, { x: 0, y: 8 }, 14, { class: classes("title"), "font-weight": "bold" }),
      width: widthOf(title, 14, true),
      height: 16,
    },
    picture,
    { ...key, markup: pen.element("g", { class: classes("legend") }, key.markup) },
    shelved(notesOf(caption, room, pen), 0, { x: 0, y: 3 }, pen),
  ];
  const page = shelved(
    sections.filter(({ height }) => height > 0),
    0,
    { x: 0, y: MARGIN },
    pen,
  );
  const [width, height] = [page.width, page.height].map((length) => Math.ceil(length + 2 * MARGIN));
  const body =
    pen.element("rect", { class: classes("background"), width, height, fill: "page" }) +
    pen.at({ x: MARGIN, y: MARGIN }, {}, page.markup);
  const attributes = {
    xmlns: "http://www.w3.org/2000/svg",
    class: classes("drawing", theme),
    width,
    height,
    viewBox: outline`0 0 ${width} ${height}`,
    role: "img",
    "font-family": "Verdana, 'DejaVu Sans', sans-serif",
  };
  const description = [caption.summary, ...caption.notes.map(({ text }) => text)].join(" ");
  const head = `\n${pen.tooltip(caption.title)}<desc>${escaped(description)}</desc>\n`;
  return `${pen.element("svg", attributes, head, theme === "auto" && darkStyle(body), body)}\n`;
}

/** An entry of a legend: a sign of the given width, centred on the x axis, and its meaning. */
export function legendEntry(sign: string, width: number, meaning: string, pen: Pen): Picture {
  return {
    markup: pen.at({ x: 0, y: 10 }, {}, sign, pen.text(meaning, { x: width + 6, y: 0 }, 11, { fill: "quiet" })),
    width: width + 6 + widthOf(meaning, 11),
    height: 20,
  };
}
