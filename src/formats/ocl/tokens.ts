import { category, LETTER, token, Vocabulary } from "../../reading/vocabulary.js";

const OPERATOR_SIGNS = ["=", "<>", "<", "<=", ">", ">=", "+", "-", "*", "/"] as const;

export const AnyName = category("AnyName", "a name");
export const Operator = category("Operator", "an operator");
export const Prefix = category("Prefix", "an expression");
export const Constant = category("Constant", "a value");
export const Navigation = category("Navigation", "'.'");
export const Message = category("Message", "a message");
export const Text = token("Text", "a string", /'[^'\\]*(?:\\[^][^'\\]*)*'/);
export const Numeral = token("Numeral", "a number", /\d+(?:\.\d+)?(?:[eE][+-]?\d+)?/);

/** Words such as `inv` and `init` are keywords only where a clause starts, so that slots may have those names. */
export const OCL = new Vocabulary({
  tokens: [Text, Numeral, token("QuotedName", "a name", /_'[^'\\\n]*(?:\\.[^'\\\n]*)*'/, [AnyName])],
  identifier: token("Identifier", "a name", new RegExp(`[${LETTER}][${LETTER}0-9]*`), [AnyName]),
  comment: /--[^\n]*|\/\*[^]*?(?:\*\/|(?![^]))/,
  keywords: [
    "package",
    "endpackage",
    "context",
    "let",
    "in",
    "if",
    "then",
    "else",
    "endif",
    "implies",
    "and",
    "or",
    "xor",
    "not",
    "true",
    "false",
    "null",
    "self",
  ],
  symbols: [
    "{",
    "}",
    "(",
    ")",
    ";",
    ",",
    ".",
    "..",
    ":",
    "::",
    "->",
    "?.",
    "?->",
    "?",
    "[",
    "]",
    "|",
    "@",
    "^",
    "^^",
    ...OPERATOR_SIGNS,
  ],
  categories: [
    [AnyName, []],
    [Operator, ["implies", "and", "or", "xor", ...OPERATOR_SIGNS]],
    [Prefix, ["not", "-"]],
    [Constant, ["true", "false", "null"]],
    [Navigation, [".", "->", "?.", "?->"]],
    [Message, ["^", "^^"]],
  ],
});
