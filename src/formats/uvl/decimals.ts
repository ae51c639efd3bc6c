/**
 * Attributes such as prices are decimal numbers. They are computed with as Integers with a known number of decimal
 * places, so that `0.1 + 0.2 == 0.3` holds and the solver can add many of them.
 */
import type { Span } from "../../../model/source.js";
import type { Syntax } from "../../../model/syntax.js";
import { binary, call, joinAll, literal, nameAt } from "./syntax-shorthands.js";

/** The value is `syntax` divided by ten to the power of `places`. Without `places` it is any other expression. */
export interface Translated {
  readonly syntax: Syntax;
  readonly places?: number;
  /** It says whether a feature is selected. */
  readonly selection?: boolean;
}

const MOST_PLACES = 6;

const shifted = (value: number, places: number): number =>
  Number(value.toExponential().replace(/e(.*)/, (_, power: string) => `e${Number(power) + places}`));

export function decimal(value: number, span: Span): Translated {
  for (let places = 0; places <= MOST_PLACES && Number.isFinite(value); places++) {
    if (Number.isSafeInteger(shifted(value, places))) return { syntax: literal(shifted(value, places), span), places };
  }
  return { syntax: literal(value, span) };
}

function constantOf({ syntax, places = 0 }: Translated): number | undefined {
  return syntax.kind === "literal" && typeof syntax.value === "number" && Number.isFinite(syntax.value)
    ? shifted(syntax.value, -places)
    : undefined;
}

function withPlaces(number: Translated, places: number): Syntax {
  const { syntax } = number;
  const { span } = syntax;
  const constant = constantOf(number);
  const more = places - (number.places ?? 0);
  if (more === 0) return syntax;
  if (constant !== undefined) return literal(shifted(constant, places), span);
  return binary(more > 0 ? "*" : "/", syntax, literal(10 ** Math.abs(more), span), span);
}

export function plain(translated: Translated): Syntax {
  return withPlaces(translated, 0);
}

export function combine(operator: string, left: Translated, right: Translated, span: Span): Translated {
  const at = (places: number): Syntax => binary(operator, withPlaces(left, places), withPlaces(right, places), span);
  const comparison = /^(==|!=|[<>]=?)$/.test(operator);
  if (left.places === undefined || right.places === undefined) return { syntax: at(0) };
  if (comparison && constantOf(right) !== undefined) return { syntax: at(left.places) };
  if (operator === "*" && left.places + right.places <= MOST_PLACES) {
    return { syntax: binary("*", left.syntax, right.syntax, span), places: left.places + right.places };
  }
  const places = Math.max(left.places, right.places);
  if (operator === "+" || operator === "-") return { syntax: at(places), places };
  return { syntax: at(operator === "*" ? 0 : places) };
}

/** The sum or average of the values whose features are selected. The average of none is 0. */
export function aggregated(
  average: boolean,
  terms: readonly (readonly [feature: string, value: Translated])[],
  span: Span,
): Translated {
  const exact = terms.every(([, value]) => value.places !== undefined);
  const places = exact ? terms.reduce((most, [, value]) => Math.max(most, value.places!), 0) : undefined;
  const selected = terms.map(([feature]) => nameAt(feature, span));
  const addends = terms.map(([, value], i): Syntax => ({
    kind: "if",
    condition: selected[i],
    then: withPlaces(value, places ?? 0),
    else: literal(0, span),
    span,
  }));
  const sum = { syntax: joinAll("+", addends, span), places };
  return average
    ? combine(
        "/",
        sum,
        { syntax: call("max", [call("countTrue", selected, span), literal(1, span)], span), places: 0 },
        span,
      )
    : sum;
}
