/** Java's regular expressions, run by RE2 so that no pattern takes more than linear time. */
import { RE2JS } from "re2js";
import { Undefined } from "../../state/values.js";
import type { Evaluation } from "../evaluation.js";

const MOST_CACHED = 500;
const compiled = new Map<string, RE2JS | Undefined>();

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

function compilePattern(pattern: string): RE2JS | Undefined {
  let result = compiled.get(pattern);
  if (result) return result;
  try {
    result = RE2JS.compile(withClassNames(withoutQuoting(pattern)));
  } catch (error) {
    result = new Undefined(
      "invalid-pattern",
      `cannot use the pattern ${JSON.stringify(pattern)}: ${(error as Error).message}`,
    );
  }
  if (compiled.size >= MOST_CACHED) compiled.clear();
  compiled.set(pattern, result);
  return result;
}

export function matches(text: string, pattern: string): boolean | Undefined {
  const expression = compilePattern(pattern);
  return expression instanceof Undefined ? expression : expression.matches(text);
}

/** In the replacement, `$1` is a group and a backslash takes the next character literally. */
export function substitutes(
  text: string,
  pattern: string,
  replacement: string,
  evaluation: Evaluation,
  most = Infinity,
): string | Undefined {
  const expression = compilePattern(pattern);
  if (expression instanceof Undefined) return expression;
  const token = /\\(.)|\$(\d)/gs;
  const unknown = [...replacement.matchAll(token)].find((match) => Number(match[2]) > expression.groupCount());
  if (unknown) return new Undefined("invalid-pattern", `the pattern has no group ${unknown[0]}`);
  const matcher = expression.matcher(text);
  let result = "";
  let copied = 0;
  for (let count = 0; count < most && matcher.find(); count++) {
    result += text.slice(copied, matcher.start());
    result += replacement.replace(
      token,
      (_, escaped?: string, group?: string) => escaped ?? matcher.group(Number(group)) ?? "",
    );
    copied = matcher.end();
    evaluation.checkSize(result.length);
  }
  return result + text.slice(copied);
}
