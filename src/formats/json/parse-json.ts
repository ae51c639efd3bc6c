/** JSON with errors that name line and column. Engines word theirs differently and often give no position. */
import { parse, printParseErrorCode, type ParseError } from "jsonc-parser";
import { modelError } from "../../../model/diagnostics.js";
import type { SourceFile } from "../../../model/source.js";
import type { NearMisses } from "../../reading/syntax-errors.js";
import { SPACE } from "../../reading/vocabulary.js";

const STRING_OR_OUTSIDE = new RegExp(`"[^"\\\\]*(?:\\\\[^][^"\\\\]*)*"|[${SPACE}[\\]{}]`, "g");

/** Each is matched against the last character before the error (`^` at the start) and the text from there on. */
const NEAR_MISSES: NearMisses = [
  [/^.[\u201C-\u201E\u2018-\u201A]/, 'these are typographic quotes; write straight ones (")'],
  [/^.'/, "JSON strings take double quotes"],
  [/^.\/[/*]/, "JSON has no comments"],
  [/^,[\]}]/, "remove the comma before this bracket"],
  [/^.```/, "remove this Markdown fence"],
  [/^.-?(NaN|Infinity)/, "JSON has only finite numbers"],
  [/^\^$/, "the file is empty"],
];

export function parseJson(file: SourceFile, deepest: number): unknown {
  let depth = 0;
  const text = file.text.replace(STRING_OR_OUTSIDE, (match, start: number) => {
    depth += Number(match === "[" || match === "{") - Number(match === "]" || match === "}");
    if (depth > deepest)
      throw modelError("limit", `this JSON is nested more than ${deepest} levels deep`, {
        file,
        start,
        end: start + 1,
      });
    return /^["[\]{}]/.test(match) ? match : " ";
  });
  try {
    return JSON.parse(text);
  } catch {
    const errors: ParseError[] = [];
    parse(text, errors, { disallowComments: true });
    const { offset: start = 0, length = 0, error } = errors[0] ?? {};
    const cause =
      NEAR_MISSES.find(([pattern]) =>
        pattern.test(`${text.slice(0, start).trimEnd().slice(-1) || "^"}${text.slice(start, start + 10)}`),
      )?.[1] ??
      printParseErrorCode(error)
        .replace(/\B[A-Z]/g, " $&")
        .toLowerCase();
    throw modelError("syntax", `this is not valid JSON: ${cause}`, { file, start, end: start + length });
  }
}
