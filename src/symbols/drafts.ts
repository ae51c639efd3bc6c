/**
 * Text that is being typed rarely parses. A draft is that text with a probe in place of the name at the cursor, and with
 * what the statement needs to be complete. `x = f(s.|` becomes `x = f(s.PROBE);`, so that the checker reaches the probe
 * and tells where it looked for it.
 */
import type { Dialect } from "../../model/syntax.js";
import { IVML } from "../formats/ivml/tokens.js";
import { OCL } from "../formats/ocl/tokens.js";
import { endOf, LETTER } from "../reading/vocabulary.js";

export const PROBE = "__probe__";
/** Each draft costs a parse. */
const MOST_BRACES = 4;

/** What each opening token waits for, and what ends that wait. */
const OPENERS = new Map([
  ["(", { closer: ")", closedBy: ")" }],
  ["[", { closer: "]", closedBy: "]" }],
  ["{", { closer: "}", closedBy: "}" }],
  ["if", { closer: " then null else null endif", closedBy: "then" }],
  ["then", { closer: " else null endif", closedBy: "else" }],
  ["else", { closer: " endif", closedBy: "endif" }],
  ["let", { closer: " in null", closedBy: "in" }],
]);

/** The rest of an IVML statement, given the text that closes its brackets. */
type Ending = (closed: string) => string;

const NAME = "__probe__name";
/** The probe is in an expression, or it is the type of a declaration. */
const USUAL_ENDINGS: readonly Ending[] = [(closed) => `${closed};`, (closed) => `${closed} ${NAME};`];
/** By the keyword of the statement. */
const ENDINGS = new Map<string, readonly Ending[]>([
  ["compound", [() => " {}"]],
  ["annotate", [(closed) => `${closed} to .;`, (closed) => `${closed} ${NAME} to .;`]],
  ["assign", [(closed) => `${closed} to { Any ${NAME}; }`, () => ` = null) to {}`]],
  ["def", [(closed) => `${closed} ${NAME}() = null;`, (closed) => `${closed.slice(0, -1)} ${NAME}) = null;`]],
]);

/** The extent of the name that the offset is in or at the end of; nothing inside a comment, a string or a number. */
export function wordAt(text: string, offset: number, quote: string): { start: number; end: number } | undefined {
  const line = text.slice(text.lastIndexOf("\n", offset - 1) + 1, offset);
  const parts = quote === "" ? [line] : line.split(quote);
  if (parts.length % 2 === 0) {
    const rest = new RegExp(`^[^${quote}\\n]*${quote}`).exec(text.slice(offset, offset + 200));
    return { start: offset - parts.at(-1)!.length - 1, end: offset + (rest?.[0].length ?? 0) };
  }
  const [head] = new RegExp(`[${LETTER}0-9]*$`).exec(line.slice(-200))!;
  const [tail] = new RegExp(`^[${LETTER}0-9]*`).exec(text.slice(offset, offset + 200))!;
  return /^\d/.test(head) || /\b\d+\.$/.test(line.slice(-200))
    ? undefined
    : { start: offset - head.length, end: offset + tail.length };
}

/** The drafts to try in turn, from the least changed. There are none inside a comment or a string. */
export function draftsOf(before: string, after: string, dialect: Dialect): string[] {
  const { tokens } = (dialect === "ivml" ? IVML : OCL).tokenize(before + PROBE);
  const last = tokens.at(-1);
  if (last?.image !== PROBE || endOf(last) !== before.length + PROBE.length) return [];
  const lineStart = before.lastIndexOf("\n");
  if (tokens.some(({ image, startOffset }) => startOffset > lineStart && /^["']$/.test(image))) return [];

  const open: { closer: string; closedBy: string }[] = [];
  for (const { image } of tokens) {
    const at = open.findLastIndex(({ closedBy }) => closedBy === image);
    if (at >= 0) open.length = at;
    // An IVML statement that is over leaves nothing open but the parenthesis of `iterate(a; b = 0 | ...)`.
    if (image === ";") while (/^[ \]]/.test(open.at(-1)?.closer ?? "")) open.pop();
    if (OPENERS.has(image)) open.push(OPENERS.get(image)!);
  }
  const closers = open.map(({ closer }) => closer).reverse();
  const head = before + PROBE;
  const laterLines = after.slice(after.includes("\n") ? after.indexOf("\n") : after.length);
  if (dialect === "ocl") {
    const closed = head + closers.join("");
    return [head + after, closed + laterLines, `${closed}\ninv: true`];
  }
  // Which brace holds the statement cannot be told from tokens, so each of the innermost is tried.
  const depths = closers.flatMap((closer, depth) => (closer === "}" ? [depth] : [])).slice(0, MOST_BRACES);
  const statement = tokens.slice(tokens.findLastIndex(({ image }) => /^[;{}]$/.test(image)) + 1);
  const endings = statement.flatMap(({ image }) => ENDINGS.get(image) ?? []);
  const statements = depths.flatMap((depth, i) =>
    (i === 0 ? [...USUAL_ENDINGS, ...endings] : USUAL_ENDINGS.slice(0, 1)).map((ending) => ({
      text: head + ending(closers.slice(0, depth).join("")),
      outer: closers.slice(depth).join(""),
    })),
  );
  return [
    head + after,
    ...statements.map(({ text }) => text + laterLines),
    ...statements.map(({ text, outer }) => text + outer),
  ];
}
