/** Paths, places and values in the page's words. */
import type { Location, PlainValue, VariableInfo } from "../index.js";

export const shortPath = (path: string): string => path.replace(/^.*?::/, "");

export const placeText = ({ file, line }: Location): string => `${file.slice(file.lastIndexOf("/") + 1)}:${line}`;

export const counted = (amount: number, noun: string): string =>
  `${amount.toLocaleString("en")} ${noun}${amount === 1 ? "" : "s"}`;

export const isCompound = (value: PlainValue | undefined): value is Readonly<Record<string, PlainValue>> =>
  typeof value === "object" && value !== null && "$type" in value;

export const elementsOf = (value: PlainValue | undefined): readonly PlainValue[] =>
  Array.isArray(value) ? (value as PlainValue[]) : [];

export const isSame = (a: PlainValue | undefined, b: PlainValue | undefined): boolean =>
  JSON.stringify(a) === JSON.stringify(b);

/** Whether the path is the outer one, or that of one of its parts or, for a project, of its variables. */
export const isWithin = (path: string, outer: string): boolean =>
  path.startsWith(outer) && /^($|[.[]|::)/.test(path.slice(outer.length));

/** A set whose members are ticked in a list, since they come from a known stock. */
export const isMultiSelect = ({ type }: VariableInfo): boolean =>
  type.kind === "set" && /^(enum|boolean|reference)$/.test(type.element.kind);

/** A choice that is the user's to make. */
export const isEditable = ({ changeable, computed, state }: VariableInfo): boolean =>
  changeable && (!computed || state === "decided");

const MOST_LISTED = 6;

export function valueText(value: PlainValue | undefined): string {
  if (value === undefined) return "no value";
  if (typeof value === "boolean") return value ? "yes" : "no";
  if (value === null) return "none";
  if (typeof value !== "object") return value === "" ? "(empty)" : String(value);
  if (Array.isArray(value)) {
    const elements = elementsOf(value);
    const isBrief = (element: PlainValue): boolean =>
      typeof element !== "object" || (element !== null && "$ref" in element);
    return elements.length > 0 && elements.length <= MOST_LISTED && elements.every(isBrief)
      ? `[${elements.map(valueText).join(", ")}]`
      : counted(elements.length, "element");
  }
  const { $ref, $type, $constraint } = value as Record<string, string | undefined>;
  return $ref ? shortPath($ref) : ($type ?? $constraint ?? "no value");
}
