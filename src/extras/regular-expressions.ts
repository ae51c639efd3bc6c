/** Java's regular expressions, run by RE2 so that no pattern takes more than linear time. */
import { RE2JS } from "re2js";
import type { RegularExpressions } from "../../model/regular-expressions.js";

/** RE2 knows `\Q...\E` only outside character classes, so quoted text is escaped here. */
function withoutQuoting(pattern: string): string {
  return pattern.replace(/\\Q(.*?)(?:\\E|$)|\\./gs, (match, quoted?: string) =>
    quoted === undefined ? match : quoted.replace(/[!-/:-@[-^`{-~]/g, "\\$&"),
  );
}

/** Java's names for the POSIX classes. */
const POSIX = /^(Alnum|Alpha|ASCII|Blank|Cntrl|Digit|Graph|Lower|Print|Punct|Space|Upper|XDigit)$/;
const UNICODE_CLASSES = new Map(
  Object.entries({
    javaLowerCase: "Ll",
    javaUpperCase: "Lu",
    javaLetter: "L",
    javaDigit: "Nd",
    IsLetter: "L",
    IsDigit: "Nd",
  }),
);

/** Rewrites the classes `\p{...}` that RE2 knows by another name. */
function withClassNames(pattern: string): string {
  let inClass = false;
  return pattern.replace(/\\([pP])\{(\w+)\}|\\.|\[:\^?\w+:\]|[[\]]/gs, (match, sign?: string, name?: string) => {
    if (match === "[" || match === "]") inClass = match === "[";
    if (name === undefined) return match;
    if (!POSIX.test(name)) return `\\${sign}{${UNICODE_CLASSES.get(name) ?? name.replace(/^Is/, "")}}`;
    const members = `[:${sign === "P" ? "^" : ""}${name.toLowerCase()}:]`;
    return inClass ? members : `[${members}]`;
  });
}

/** For `matches`, `substitutes`, `replaceAll` and `replaceFirst`. */
export const regularExpressions: RegularExpressions = {
  compile: (pattern) => RE2JS.compile(withClassNames(withoutQuoting(pattern))),
};
