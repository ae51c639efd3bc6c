import { createTokenInstance, type IToken } from "chevrotain";
import { category, endOf, LETTER, SPACE, token, Vocabulary } from "../../reading/vocabulary.js";

export const AnyName = category("AnyName", "a name");
export const Connective = category("Connective", "an operator");
export const Operator = category("Operator", "an operator");
export const Newline = category("Newline", "the end of the line");
export const Text = token("Text", "a string", /'[^']*'/);
export const QuotedName = token("QuotedName", "a name", /"[^"]*"/, [AnyName]);
export const Numeral = token("Numeral", "a number", /(?:\d+(?:\.\d+)?|\.\d+)(?:[eE][+-]?\d+)?/);

const CONNECTIVES = ["&", "|", "=>", "<=>"] as const;
const OPERATORS = ["==", "!=", "<", "<=", ">", ">=", "+", "-", "*", "/"] as const;

/** UVL's words are keywords only by their place, so none is reserved. */
export const UVL = new Vocabulary({
  tokens: [Text, QuotedName, Numeral],
  identifier: token("Identifier", "a name", new RegExp(`[${LETTER}][${LETTER}0-9#§%?\\\\';]*`), [AnyName]),
  comment: /\/\/[^\n]*|\/\*[^]*?(?:\*\/|(?![^]))/,
  keywords: [],
  symbols: ["{", "}", "(", ")", "[", "]", ",", ".", "..", "!", ...CONNECTIVES, ...OPERATORS],
  categories: [
    [AnyName, []],
    [Newline, []],
    [Connective, CONNECTIVES],
    [Operator, OPERATORS],
  ],
});

/** Puts a Newline token at the end of each line that has tokens, except inside brackets. */
export function tokenizeLines(text: string): { tokens: IToken[]; comments: IToken[] } {
  const { tokens: found, comments } = UVL.tokenize(text);
  const tokens: IToken[] = [];
  let depth = 0;
  let lineEnd = -1;
  found.forEach((current, i) => {
    const { image } = current;
    tokens.push(current);
    if (image === "(" || image === "{" || image === "[") depth++;
    else if (depth > 0 && (image === ")" || image === "}" || image === "]")) depth--;
    const end = endOf(current);
    if (lineEnd < end) lineEnd = (text.indexOf("\n", end) + 1 || text.length + 1) - 1;
    if (i === found.length - 1 || (depth === 0 && found[i + 1].startOffset > lineEnd)) {
      tokens.push(createTokenInstance(Newline, "", end, end, NaN, NaN, NaN, NaN));
    }
  });
  return { tokens, comments };
}

const BLANK = new RegExp(`[${SPACE}]`);
const TAB_STOP = 8;

/** The width of the blanks that the token's line starts with. */
export function indentationOf({ startOffset }: IToken, text: string): number {
  let width = 0;
  for (let at = startOffset === 0 ? 0 : text.lastIndexOf("\n", startOffset - 1) + 1; at < startOffset; at++) {
    if (text[at] === "\t") width += TAB_STOP - (width % TAB_STOP);
    else if (text[at] === " " || BLANK.test(text[at])) width++;
    else break;
  }
  return width;
}
