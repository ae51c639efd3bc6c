import type { StringOperationId } from "../../../model/operations/signatures.js";
import { Collection, Undefined } from "../../state/values.js";
import type { Implementation } from "./apply.js";
import { matches, substitutes } from "./patterns.js";

function slice(text: string, from: number, to: number): string | Undefined {
  if (from >= 0 && from <= to && to <= text.length) return text.slice(from, to);
  return new Undefined("index-out-of-range", `the position is outside a string of ${text.length} characters`);
}

function parsed(text: string, form: RegExp, what: string): number | Undefined {
  return form.test(text) ? parseFloat(text) : new Undefined("invalid-number", `${JSON.stringify(text)} is not ${what}`);
}

export const STRING_OPERATIONS: Record<StringOperationId, Implementation> = {
  length: ([text]: string[]) => text.length,
  concat: ([a, b]: string[]) => a + b,
  substring: ([text, from, to]: [string, number, number]) => slice(text, from, to),
  substringFrom1: ([text, first, last]: [string, number, number]) => slice(text, first - 1, last < first ? -1 : last),
  characterAt: ([text, index]: [string, number]) => slice(text, index, index + 1),
  characterAtFrom1: ([text, index]: [string, number]) => slice(text, index - 1, index),
  find: ([text, part]: string[]) => text.indexOf(part),
  findFrom1: ([text, part]: string[]) => (text === "" ? 0 : text.indexOf(part) + 1),
  characters: ([text]: string[]) => new Collection("sequence", text.split("")),
  toUpperCase: ([text]: string[], { locale }) => text.toLocaleUpperCase(locale),
  toLowerCase: ([text]: string[], { locale }) => text.toLocaleLowerCase(locale),
  equalsIgnoreCase: ([a, b]: string[], { locale }) => a.toLocaleLowerCase(locale) === b.toLocaleLowerCase(locale),
  matches: ([text, pattern]: string[]) => matches(text, pattern),
  substitutes: ([text, pattern, replacement]: string[], evaluation) =>
    substitutes(text, pattern, replacement, evaluation),
  toInteger: ([text]: string[]) => parsed(text, /^[+-]?\d+$/, "an Integer"),
  toReal: ([text]: string[]) => parsed(text.trim(), /^[+-]?(\d+(\.\d*)?|\.\d+)(e[+-]?\d+)?[df]?$/i, "a Real"),
  toBoolean: ([text]: string[]) => text.toLowerCase() === "true",
  isTrueText: ([text]: string[]) => text === "true",
  sameText: ([text]: string[]) => text,
};
