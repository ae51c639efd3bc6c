/** How tightly a piece of IVML text holds together, which tells whether it needs brackets as an operand. */

const LEVELS = ["implies iff", "=", "and or xor", "== <> !=", "< <= > >=", "+ -", "* /"];

/** The infix operators, from 1 for the loosest. */
export const LEVEL_OF: ReadonlyMap<string, number> = new Map(
  LEVELS.flatMap((operators, i) => operators.split(" ").map((operator) => [operator, i + 1] as const)),
);
export const PREFIX = LEVELS.length + 1;
export const PRIMARY = PREFIX + 1;

export interface Strength {
  /** That of its loosest operator outside brackets; 0 if it needs brackets everywhere. */
  readonly level: number;
  /** The operators of that level. */
  readonly operators: readonly string[];
}

const TOKEN =
  /\/\/[^\n]*|\/\*[^]*?\*\/|(["'`])(?:(?!\1)[^\\]|\\[^])*\1|(?:\d+(?:\.\d+|\.(?![A-Za-z_]))?|\.\d+)(?:[eE][+-]?\d+)?|[\w$\u00A1-\uFFFF]+|->|::|[=!<>]=|<>|\S/g;
const OPENING: ReadonlySet<string> = new Set(["(", "[", "{", "if"]);
const CLOSING: ReadonlySet<string> = new Set([")", "]", "}", "endif"]);
/** A `let` reaches as far as it can, and a type at the start of a statement would begin a declaration. */
const OPEN_ENDED = /^(let|[;,|]|Integer|Real|Boolean|String|Constraint|Any|setOf|sequenceOf|refTo)$/;

/** Text that is no whole expression gets level 0, so that the error in it stays one. */
export function strengthOf(text: string): Strength {
  let [level, operators]: [number, string[]] = [PRIMARY, []];
  let [depth, expected]: [number, "operand" | "name" | "operator"] = [0, "operand"];
  for (const [token] of text.matchAll(TOKEN)) {
    if (/^\/[/*]/.test(token)) continue;
    if (OPENING.has(token)) depth++;
    else if (CLOSING.has(token)) [depth, expected] = [depth - 1, "operator"];
    else if (depth > 0) continue;
    else if (OPEN_ENDED.test(token)) level = 0;
    else if (token === "." || token === "->" || token === "::") expected = "name";
    else if (expected === "operator" && LEVEL_OF.has(token)) {
      const own = LEVEL_OF.get(token)!;
      if (own < level) [level, operators] = [own, []];
      if (own === level) operators.push(token);
      expected = "operand";
    } else if (expected === "operand" && (token === "not" || token === "-")) level = Math.min(level, PREFIX);
    else if (expected === "operand" && LEVEL_OF.has(token)) level = 0;
    else expected = "operator";
    if (depth < 0) level = 0;
  }
  return { level: depth === 0 && expected === "operator" ? level : 0, operators };
}
