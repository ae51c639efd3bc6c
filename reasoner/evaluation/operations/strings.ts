import type { StringOperationId } from "../../../model/operations/signatures.js";
import { ANY } from "../../../model/types.js";
import { Collection, Undefined, type Value } from "../../state/values.js";
import type { Implementation } from "./apply.js";
import { matches, substitutes } from "./patterns.js";
import { textForm } from "./text-form.js";

function slice(text: string, from: number, to: number): string | Undefined {
  if (from >= 0 && from <= to && to <= text.length) return text.slice(from, to);
  return new Undefined("index-out-of-range", `the position is outside a string of ${text.length} characters`);
}

function parsed(text: string, form: RegExp, what: string): number | Undefined {
  return form.test(text) ? parseFloat(text) : new Undefined("invalid-number", `${JSON.stringify(text)} is not ${what}`);
}

/** Each character of `delimiters` ends a token, and no token is empty. */
function tokens(text: string, delimiters: string, withDelimiters: boolean): Collection {
  const ends = new Set(delimiters);
  const found = [""];
  for (const character of text) {
    if (ends.has(character)) found.push(withDelimiters ? character : "", "");
    else found[found.length - 1] += character;
  }
  return new Collection("sequence", found.filter(Boolean));
}

/** Like Java's, it takes off control characters and blanks, but no other white space. */
function trim(text: string): string {
  let [start, end] = [0, text.length];
  while (start < end && text[start] <= " ") start++;
  while (start < end && text[end - 1] <= " ") end--;
  return text.slice(start, end);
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
  findLastFrom1: ([text, part]: string[]) => text.lastIndexOf(part) + 1,
  startsWith: ([text, part]: string[]) => text.startsWith(part),
  endsWith: ([text, part]: string[]) => text.endsWith(part),
  trim: ([text]: string[]) => trim(text),
  words: ([text]: string[]) => tokens(text, " \t\n\r\f", false),
  tokens: ([text, delimiters]: string[]) => tokens(text, delimiters, false),
  tokensAndDelimiters: ([text, delimiters, kept]: [string, string, boolean]) => tokens(text, delimiters, kept),
  characters: ([text]: string[]) => new Collection("sequence", text.split("")),
  toUpperCase: ([text]: string[], { locale }) => text.toLocaleUpperCase(locale),
  toLowerCase: ([text]: string[], { locale }) => text.toLocaleLowerCase(locale),
  equalsIgnoreCase: ([a, b]: string[], { locale }) => a.toLocaleLowerCase(locale) === b.toLocaleLowerCase(locale),
  matches: ([text, pattern]: string[], evaluation) => matches(text, pattern, evaluation),
  substitutes: ([text, pattern, replacement]: string[], evaluation) =>
    substitutes(text, pattern, replacement, evaluation),
  replaceFirst: ([text, pattern, replacement]: string[], evaluation) =>
    substitutes(text, pattern, replacement, evaluation, 1),
  substituteAll: ([text, part, replacement]: string[], evaluation) => {
    let length = text.length;
    return text.replaceAll(
      part,
      () => (evaluation.checkSize((length += replacement.length - part.length)), replacement),
    );
  },
  substituteFirst: ([text, part, replacement]: string[]) =>
    text.includes(part)
      ? text.replace(part, () => replacement)
      : new Undefined("no-result", `the string does not contain ${JSON.stringify(part)}`),
  toInteger: ([text]: string[]) => parsed(text, /^[+-]?\d+$/, "an Integer"),
  toReal: ([text]: string[]) => parsed(text.trim(), /^[+-]?(\d+(\.\d*)?|\.\d+)(e[+-]?\d+)?[df]?$/i, "a Real"),
  toBoolean: ([text]: string[]) => text.toLowerCase() === "true",
  isTrueText: ([text]: string[]) => text === "true",
  sameText: ([text]: string[]) => text,
  anyText: ([value]: Value[], evaluation, { args }) => textForm(value, args?.[0].type ?? ANY, evaluation),
};
