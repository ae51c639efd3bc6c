/** Users' text on its way into a drawing: made printable, cut to length and measured without a font at hand. */
import type { PlainValue } from "../index.js";

/** What XML forbids or what would reorder the text around it. */
const UNPRINTABLE = /[\p{Cc}\p{Cs}\u202A-\u202E\u2066-\u2069\uFFFE\uFFFF]/gu;

/** In ems, for the widest of the usual sans-serif fonts, so that text fits in all of them. */
const WIDTHS: readonly (readonly [RegExp, number])[] = [
  [/\p{M}/u, 0],
  [/[ijlI.,:;'|!\s]/, 0.32],
  [/[frt()[\]"/\\-]/, 0.42],
  [/[mwMW@%]/, 0.96],
  [/[A-Z&]/, 0.7],
  [/[+=<>#~^]/, 0.84],
  [/[ -\u052F]/, 0.62],
];

export const printable = (text: string): string => text.replace(/[\t\r\n]/g, " ").replace(UNPRINTABLE, "\uFFFD");

export function clip(text: string, most: number): string {
  const characters = [...text.slice(0, 2 * most + 2)];
  return characters.length > most ? `${characters.slice(0, most - 1).join("")}…` : text;
}

export function widthOf(text: string, size: number, bold = false): number {
  let ems = 0;
  for (const character of text) ems += WIDTHS.find(([pattern]) => pattern.test(character))?.[1] ?? 1.1;
  return Math.ceil(ems * size * (bold ? 1.13 : 1));
}

/** Breaks at spaces. */
export function wrap(text: string, columns: number): string[] {
  const lines: string[] = [];
  for (const word of text.split(" ")) {
    if (lines.length > 0 && lines.at(-1)!.length + word.length < columns) lines.push(`${lines.pop()} ${word}`);
    else lines.push(clip(word, columns));
  }
  return lines;
}

export const counted = (count: number, one: string, many = `${one}s`): string => `${count} ${count === 1 ? one : many}`;

export const withoutProject = (path: string): string => path.replace(/^.*?::/s, "");

type PlainRecord = { readonly [key: string]: PlainValue };

export const isRecord = (value: unknown): value is PlainRecord =>
  typeof value === "object" && value !== null && !Array.isArray(value);

export function valueText(value: PlainValue | undefined): string {
  if (Array.isArray(value)) return `[${value.map(valueText).join(", ")}]`;
  if (!isRecord(value)) return value === undefined ? "?" : value === "" ? '""' : String(value);
  if (typeof value.$ref === "string") return `→ ${withoutProject(value.$ref)}`;
  return String(value.$constraint ?? value.$type ?? "?");
}
