import { KEYWORDS } from "../../../model/ivml-text.js";
import { category, LETTER, token, Vocabulary } from "../../reading/vocabulary.js";

const OPERATOR_SIGNS = ["=", "==", "<>", "!=", "<", "<=", ">", ">=", "+", "-", "*", "/"] as const;

export const AnyName = category("AnyName", "a name");
export const BasicType = category("BasicType", "a type");
export const TypeConstructor = category("TypeConstructor", "a type");
export const Operator = category("Operator", "an operator");
export const Constant = category("Constant", "a value");
export const Text = token("Text", "a string", /"[^"\\]*(?:\\[^][^"\\]*)*"|'[^'\\]*(?:\\[^][^'\\]*)*'/);
/** A dot belongs to the number unless a name follows, as in `1.abs()`. */
export const Numeral = token("Numeral", "a number", /(?:\d+(?:\.\d+|\.(?![A-Za-z_]))?|\.\d+)(?:[eE][+-]?\d+)?/);

export const IVML = new Vocabulary({
  tokens: [Text, Numeral, token("QuotedName", "a name", /`[^`\\\n]*(?:\\.[^`\\\n]*)*`/, [AnyName])],
  identifier: token("Identifier", "a name", new RegExp(`v\\d+(?:\\.\\d+)+|[${LETTER}][${LETTER}0-9]*`), [AnyName]),
  comment: /\/\/[^\n]*|\/\*[^]*?(?:\*\/|(?![^]))/,
  keywords: KEYWORDS,
  symbols: ["{", "}", "(", ")", "[", "]", ";", ",", ".", "::", "->", "@", "|", ...OPERATOR_SIGNS],
  categories: [
    [AnyName, []],
    [BasicType, ["Integer", "Real", "Boolean", "String", "Constraint", "Any"]],
    [TypeConstructor, ["setOf", "sequenceOf", "refTo"]],
    [Operator, ["implies", "iff", "and", "or", "xor", ...OPERATOR_SIGNS]],
    [Constant, ["true", "false", "null"]],
  ],
});
