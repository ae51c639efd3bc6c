/** UVL's functions of one argument in IVML's operations. Of a constant, they are worked out at once. */
import type { Span } from "../../../model/source.js";
import type { Syntax } from "../../../model/syntax.js";
import { call, literal } from "./syntax-shorthands.js";

const ON_NUMBERS: Readonly<Record<string, (value: number) => number>> = {
  "-": (value) => -value,
  floor: Math.floor,
  ceil: Math.ceil,
};

/** `name` is `-`, `floor`, `ceil` or `len`. */
export function applied(name: string, argument: Syntax, span: Span): Syntax {
  // An attribute is one constant or another, and stays so.
  if (argument.kind === "if")
    return { ...argument, then: applied(name, argument.then, span), else: applied(name, argument.else, span), span };
  const value = argument.kind === "literal" ? argument.value : undefined;
  if (name === "len") return typeof value === "string" ? literal(value.length, span) : call("size", [argument], span);
  if (typeof value === "number") return literal(ON_NUMBERS[name](value), span);
  return name === "ceil"
    ? call("-", [call("floor", [call("-", [argument], span)], span)], span)
    : call(name, [argument], span);
}
