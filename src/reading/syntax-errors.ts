/** Words syntax errors, naming the cause where the offending text is a known near miss. */
import { EOF, type IParserErrorMessageProvider, type IToken, type TokenType } from "chevrotain";
import { textOf, type Span } from "../../model/source.js";

export type NearMisses = readonly (readonly [RegExp, string])[];

const TYPOGRAPHY: NearMisses = [
  [/^[\u201C-\u201E\u2018-\u201A\u00AB\u00BB]/, "these are typographic quotes; write straight ones (\" or ')"],
  [/^[\u2010-\u2015\u2212]/, "this is a typographic dash; write a plain minus sign (-)"],
  [/^[\u2264\u2265\u2260]/, "write comparisons with plain characters, such as <= and >="],
  [/^[\uFF01-\uFF5E\u037E]/, "this is a full-width or look-alike character; write the plain ASCII one"],
  [/^["']$/, "this string is never closed"],
  [/^\p{Cc}(?<!\0)/u, "this is a control character, perhaps from a terminal's colour codes"],
  [/^\0/, "this is a NUL character; the file may not be text"],
];

export const shown = (text: string): string => `'${text.length > 40 ? `${text.slice(0, 37)}...` : text}'`;

export function found(actual: IToken): string {
  if (actual.tokenType === EOF) return "the end of the text";
  if (actual.image === "") return actual.tokenType.LABEL!;
  return shown(actual.image);
}

function hintFor(image: string, stray: boolean, rest: string, own: NearMisses): string | undefined {
  const typographic = stray && TYPOGRAPHY.find(([pattern]) => pattern.test(image));
  return (typographic || own.find(([pattern]) => pattern.test(rest)))?.[1];
}

/** `rest` is the text from the offending token on. */
export function nearMiss(actual: IToken, rest: string, own: NearMisses): string | undefined {
  return hintFor(actual.image, actual.tokenType.name === "Stray", rest, own);
}

/** The message for a parser without token objects. A stray is text that is no token at all. */
export function mismatch(expected: string, actual: Span, stray: boolean, own: NearMisses): string {
  const image = textOf(actual);
  const hint = hintFor(image, stray, actual.file.text.slice(actual.start, actual.start + 20), own);
  return hint ? `unexpected ${shown(image)}: ${hint}` : `expected ${expected}, but found ${shown(image)}`;
}

function oneOf(paths: TokenType[][]): string {
  const labels = [...new Set(paths.map((path) => path[0]?.LABEL))].filter(Boolean);
  return labels.length > 1 ? `${labels.slice(0, -1).join(", ")} or ${labels.at(-1)}` : labels[0]!;
}

export const ERROR_MESSAGES: IParserErrorMessageProvider = {
  buildMismatchTokenMessage: ({ expected, actual }) => `expected ${expected.LABEL}, but found ${found(actual)}`,
  buildNotAllInputParsedMessage: ({ firstRedundant }) => `did not expect ${found(firstRedundant)} here`,
  buildNoViableAltMessage: ({ expectedPathsPerAlt, actual, customUserDescription }) =>
    `expected ${customUserDescription ?? oneOf(expectedPathsPerAlt.flat())}, but found ${found(actual[0])}`,
  buildEarlyExitMessage: ({ expectedIterationPaths, actual, customUserDescription }) =>
    `expected ${customUserDescription ?? oneOf(expectedIterationPaths)}, but found ${found(actual[0])}`,
};
