/** Checks a style, which comes from a file or a host and so can be anything. What passes is safe to write out. */
import { ModelError, ResolventError, type Configuration } from "../index.js";
import type { Style, TypeStyle } from "./api.js";
import { unlessRefused } from "./refusals.js";
import { clip, isRecord } from "./text.js";

export type Shape = NonNullable<TypeStyle["shape"]>;

const SHAPES: readonly Shape[] = ["box", "rounded", "ellipse", "circle", "bar", "diamond", "hexagon", "cylinder"];

/** Each stands out from both a light and a dark background. */
const COLORS = new Map(
  Object.entries({
    red: "#e5484d",
    orange: "#e0730d",
    yellow: "#b8930a",
    green: "#2f9e5b",
    teal: "#12999b",
    blue: "#3b82f6",
    purple: "#9a62e0",
    pink: "#dd519f",
    brown: "#a8794f",
    grey: "#808a99",
    gray: "#808a99",
  }),
);

export const PLACEHOLDER = /\{([^{}]+)\}/g;

/** Throws unless the value is right for its place. */
type Check = (value: unknown, place: string) => void;

function refuse(place: string, wanted: string, value: unknown): never {
  const given =
    typeof value === "string"
      ? `'${clip(value, 40)}'`
      : Array.isArray(value)
        ? "a list"
        : isRecord(value)
          ? "an object"
          : String(value);
  throw new ResolventError("invalid-style", `${place} takes ${wanted}, not ${given}`);
}

const such =
  (wanted: string, accepts: (value: unknown) => boolean): Check =>
  (value, place) =>
    accepts(value) || refuse(place, wanted, value);

export const oneOf = (choices: readonly string[]): Check =>
  such(`one of ${choices.join(", ")}`, (value) => choices.includes(value as string));

const isText = (value: unknown): value is string => typeof value === "string";
const isNames = (value: unknown): boolean => Array.isArray(value) && value.every(isText);
const TEXT = such("text", isText);

const each =
  (check: (key: string, place: string) => Check): Check =>
  (value, place) => {
    if (!isRecord(value)) refuse(place, "an object", value);
    for (const [key, part] of Object.entries(value)) if (part !== undefined) check(key, place)(part, `${place}.${key}`);
  };

const fields = (checks: Readonly<Record<string, Check>>): Check =>
  each((key, place) =>
    Object.hasOwn(checks, key) ? checks[key] : refuse(place, `the keys ${Object.keys(checks).join(", ")}`, key),
  );

export const TYPE_STYLE_CHECKS: Readonly<Record<keyof TypeStyle, Check>> = {
  shape: oneOf(SHAPES),
  color: such(
    `#rgb, #rrggbb or one of ${[...COLORS.keys()].join(", ")}`,
    (value) => isText(value) && (COLORS.has(value) || /^#([\da-f]{3}){1,2}$/i.test(value)),
  ),
  label: TEXT,
  show: such("a list of slots", isNames),
  hide: such("true, false or a list of slots", (value) => typeof value === "boolean" || isNames(value)),
  tokens: TEXT,
  arrows: each(() => fields({ label: TEXT, reverse: such("true or false", (value) => typeof value === "boolean") })),
  connector: (value, place) => {
    fields({ from: TEXT, to: TEXT })(value, place);
    TEXT((value as TypeStyle["connector"])!.to, `${place}.to`);
  },
};

const STYLE = fields({ direction: oneOf(["right", "down"]), types: each(() => fields(TYPE_STYLE_CHECKS)) });

/** As `#rrggbb`, the one form that both SVG and DOT take. */
export const hexOf = (color: string): string => COLORS.get(color) ?? color.replace(/^#(.)(.)(.)$/, "#$1$1$2$2$3$3");

const quoted = (name: string, separator: string): string =>
  name
    .split(separator)
    .map((part) => `\`${part.replaceAll("`", "")}\``)
    .join(separator);

function slotsNamedBy({ label = "", show = [], hide, tokens, arrows = {}, connector }: TypeStyle): string[] {
  const labels = [label, ...Object.values(arrows).map((arrow) => arrow?.label ?? "")];
  const filledIn = labels.flatMap((text) => [...text.matchAll(PLACEHOLDER)].map(([, path]) => path));
  return [
    ...filledIn.map((path) => path.replace(/(^|\.)\$(name|type)$/, "")).filter((path) => path !== ""),
    ...[show, typeof hide === "object" ? hide : [], Object.keys(arrows)].flat(),
    ...[tokens, connector?.from, connector?.to].filter(isText),
  ];
}

/** A misspelt name would silently have no effect, so the model's own checker looks each one up. */
export function checkStyle(style: Style, configuration: Configuration): void {
  STYLE(style, "style");
  for (const [type, entry = {}] of Object.entries(style.types ?? {})) {
    for (const read of ["it", ...slotsNamedBy(entry).map((path) => `it.${quoted(path, ".")}`)]) {
      try {
        configuration.evaluate(`let ${quoted(type, "::")} it = null in ${read}`);
      } catch (error) {
        if (!(error instanceof ModelError)) throw error;
        throw new ResolventError("invalid-style", `style.types.${type}: ${error.diagnostics[0].message}`);
      }
    }
  }
}

/** The entries of the style that apply to a compound type, as one. */
export function styleOfType(type: string, { types = {} }: Style, configuration: Configuration): TypeStyle {
  // The engine refuses to make a value of an abstract type.
  const refines = (other: string): boolean =>
    unlessRefused(() => configuration.evaluate(`it.isKindOf(${quoted(other, "::")})`, { it: { $type: type } })) ===
    true;
  const names = [...Object.keys(types).filter(refines), ...(Object.hasOwn(types, type) ? [type] : [])];
  return names.map((name) => types[name]).reduce(merged, {});
}

/** The second wins, but hidden slots and arrows add up. */
export function merged(first: TypeStyle, second: TypeStyle = {}): TypeStyle {
  const [before, after] = [first.hide, second.hide];
  return {
    ...first,
    ...second,
    arrows: { ...first.arrows, ...second.arrows },
    ...(typeof after === "object" && before && { hide: before === true || [...before, ...after] }),
  };
}
