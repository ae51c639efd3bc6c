/** The operations that take a regular expression. The checker admits them only in a model that can compile one. */
import type { RegularExpression, RegularExpressions } from "../../../model/regular-expressions.js";
import { Undefined } from "../../state/values.js";
import type { Evaluation } from "../evaluation.js";

const MOST_CACHED = 500;
const caches = new WeakMap<RegularExpressions, Map<string, RegularExpression | Undefined>>();

function compilePattern(pattern: string, { store }: Evaluation): RegularExpression | Undefined {
  const compiler = store.model.regularExpressions!;
  if (!caches.has(compiler)) caches.set(compiler, new Map());
  const compiled = caches.get(compiler)!;
  let result = compiled.get(pattern);
  if (result) return result;
  try {
    result = compiler.compile(pattern);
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

export function matches(text: string, pattern: string, evaluation: Evaluation): boolean | Undefined {
  const expression = compilePattern(pattern, evaluation);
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
  const expression = compilePattern(pattern, evaluation);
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
