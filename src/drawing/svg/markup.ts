/**
 * SVG elements as text. All text and all attributes pass through here, and are escaped. A colour is a presentation
 * attribute, which needs no style sheet, together with a class such as `rv-fill-text`, through which one can change it.
 */
import type { Style } from "../api.js";
import { printable } from "../text.js";

export type Direction = NonNullable<Style["direction"]>;

export interface Point {
  readonly x: number;
  readonly y: number;
}

export interface Size {
  readonly width: number;
  readonly height: number;
}

/** Markup that fills the rectangle from the origin to its size. */
export interface Picture extends Size {
  readonly markup: string;
}

export const LIGHT = {
  page: "#ffffff",
  surface: "#ffffff",
  shade: "#eef1f5",
  line: "#6b7482",
  text: "#1c2129",
  quiet: "#5b6472",
  decided: "#1f5fd0",
  "decided-shade": "#dce8fd",
  implied: "#7a3fc0",
  "implied-shade": "#f1e9fc",
  conflict: "#b42318",
  "conflict-shade": "#ffe3e0",
};

export type Paint = keyof typeof LIGHT;
type Palette = Readonly<Record<Paint, string>>;

export const DARK: Palette = {
  page: "#14171c",
  surface: "#1d2128",
  shade: "#2b313b",
  line: "#8993a2",
  text: "#e4e8ee",
  quiet: "#a3adba",
  decided: "#7fb0ff",
  "decided-shade": "#22385c",
  implied: "#c8a2ff",
  "implied-shade": "#33284a",
  conflict: "#ff9289",
  "conflict-shade": "#522421",
};

export type Attributes = Readonly<Record<string, string | number | false | undefined>>;

export const escaped = (text: string): string =>
  printable(text).replace(/[&<>"]/g, (character) => `&#${character.charCodeAt(0)};`);

const rounded = (number: number): number => Math.round(number * 10) / 10;

/** For path data, with its numbers rounded. */
export const outline = (texts: TemplateStringsArray, ...numbers: number[]): string =>
  String.raw(texts, ...numbers.map(rounded));

export const classes = (...names: (string | false | undefined)[]): string =>
  names.flatMap((name) => (name ? `rv-${name}` : [])).join(" ");

export class Pen {
  constructor(private readonly palette: Palette) {}

  /** `fill` and `stroke` may name a paint. The children are markup. */
  element(name: string, attributes: Attributes, ...children: (string | false | undefined)[]): string {
    const all = { ...attributes };
    for (const property of ["fill", "stroke"]) {
      const paint = all[property];
      if (typeof paint !== "string" || !Object.hasOwn(this.palette, paint)) continue;
      all[property] = this.palette[paint as Paint];
      all.class = `${all.class ?? ""} rv-${property}-${paint}`.trim();
    }
    const written = Object.entries(all).map(([key, value]) =>
      value === undefined || value === false
        ? ""
        : ` ${key}="${typeof value === "number" ? rounded(value) : escaped(value)}"`,
    );
    const content = children.filter(Boolean).join("");
    return `<${name}${written.join("")}${content ? `>${content}</${name}>` : "/>"}${name === "g" ? "\n" : ""}`;
  }

  /** `y` is the middle of the line. */
  text(text: string, { x, y }: Point, size: number, attributes: Attributes = {}): string {
    return this.element(
      "text",
      { x, y: y + 0.35 * size, "font-size": size, fill: "text", ...attributes },
      escaped(text),
    );
  }

  at({ x, y }: Point, attributes: Attributes, ...children: (string | false | undefined)[]): string {
    return this.element("g", { ...attributes, transform: outline`translate(${x} ${y})` }, ...children);
  }

  tooltip(text: string): string {
    return this.element("title", {}, escaped(text));
  }

  /** The sign of a conflict, which does not rely on its colour. */
  alert(centre: Point): string {
    return this.at(
      centre,
      { class: classes("alert") },
      this.element("circle", { r: 7, fill: "conflict", stroke: "page" }),
      this.element("path", {
        d: "M0 -3.5V0.5M0 3.4V3.5",
        stroke: "page",
        "stroke-width": 1.8,
        "stroke-linecap": "round",
      }),
    );
  }

  /** The sign of something left out. */
  more(count: number, centre: Point): string {
    const width = moreWidth(count);
    return this.at(
      centre,
      { class: classes("more") },
      this.element("rect", { x: -width / 2, y: -7, width, height: 14, rx: 7, fill: "shade", stroke: "line" }),
      this.text(`+${count}`, { x: 0, y: 0 }, 10, { "text-anchor": "middle" }),
    );
  }
}

export const moreWidth = (count: number): number => 18 + 6.5 * String(count).length;
