/** The public types of `resolvent/drawing`. */
import type { Budget, Engine, Product } from "../index.js";

export interface DrawOptions extends Budget {
  /** Draws this answer of `solutions`, `prove`, `optimize` or `sample` instead of the configuration's present values. */
  readonly product?: Product;
  /** By default `features` if the root is a feature or, without a root, if the main project is a feature model. */
  readonly view?: "graph" | "features";
  /** The path to draw around. */
  readonly root?: string;
  /** How many steps to go from the root. By default as many as stay readable. */
  readonly depth?: number;
  readonly style?: Style;
  /** By default the name of the model. */
  readonly title?: string;
  /** Makes the spare configurations that a drawing asks its questions of. By default one with standard options. */
  readonly engine?: Engine;
}

export interface Drawing {
  readonly view: "graph" | "features";
  /** The number of boxes or features that are left out for the root, the depth or lack of room. */
  readonly omitted: number;
  /** Only `auto`, the default, which follows the reader's preference, needs a style element. */
  toSvg(options?: { readonly theme?: "auto" | "light" | "dark" }): string;
  toDot(): string;
}

export interface Style {
  /** The way that arrows point and trees grow. */
  readonly direction?: "right" | "down";
  /** By the name of a compound, for it and its refinements. Later entries win, and a type's own wins over all. */
  readonly types?: { readonly [type: string]: TypeStyle };
}

export interface TypeStyle {
  readonly shape?: "box" | "rounded" | "ellipse" | "circle" | "bar" | "diamond" | "hexagon" | "cylinder";
  /** `#rgb`, `#rrggbb`, or one of red, orange, yellow, green, teal, blue, purple, pink, brown and grey. */
  readonly color?: string;
  /** Text in which `{slot}`, `{reference.slot}`, `{$name}` and `{$type}` are filled in. */
  readonly label?: string;
  /** The only slots to show, as rows or as arrows. */
  readonly show?: readonly string[];
  /** The slots not to show, or `true` to leave out the compound and all in it. */
  readonly hide?: boolean | readonly string[];
  /** An Integer slot that a circle shows as dots. */
  readonly tokens?: string;
  /** By slot: another label for its arrows, which may be empty, and whether they point at the compound. */
  readonly arrows?: { readonly [slot: string]: { readonly label?: string; readonly reverse?: boolean } };
  /** Draws the compound as an arrow between what two slots refer to. Without `from` it starts at what refers to it. */
  readonly connector?: { readonly from?: string; readonly to: string };
}
