/**
 * Attributes and aggregates as expressions over the features' variables. A deselected feature adds nothing, so
 * `sum(price)` is `(if A then 2 else 0) + (if B then 3.5 else 0)`.
 */
import type { Span } from "../../../model/source.js";
import type { AttributeValue, Syntax } from "../../../model/syntax.js";
import { binary, call, joinAll, literal, nothingOf } from "./syntax-shorthands.js";

export type Path = readonly string[];
type Scalar = boolean | number | string;

/** Follows the keys through nested attributes, as in `cost.value`. */
export function attributeAt(value: AttributeValue | undefined, keys: Path): AttributeValue | undefined {
  for (const key of keys) {
    if (typeof value !== "object" || Array.isArray(value) || !Object.hasOwn(value, key)) return undefined;
    value = (value as Record<string, AttributeValue>)[key];
  }
  return value;
}

export const typeOfScalar = (value: Scalar): string =>
  typeof value === "number" ? "Real" : typeof value === "string" ? "String" : "Boolean";

function ifSelected(selection: Syntax, value: Syntax, type: string, span: Span): Syntax {
  return { kind: "if", condition: selection, then: value, else: nothingOf(type, span), span };
}

/** The value of an attribute: its constant if the feature is selected, else 0, false or empty. */
export function attributeValue(selection: Syntax, value: Scalar, span: Span): Syntax {
  return ifSelected(
    selection,
    literal(value, span),
    Number.isSafeInteger(value) ? "Integer" : typeOfScalar(value),
    span,
  );
}

/**
 * The attribute that an aggregate's arguments name, and the feature under which it is looked for. Real files write
 * `sum(Price, Part)`, `sum(Part, Price)` and `sum(Part.Price)`.
 */
export function aggregateArguments(
  [first, second]: readonly Path[],
  isAttribute: (keys: Path) => boolean,
): { keys: Path; root?: Path } | undefined {
  const readings: { keys: Path; root?: Path }[] = second
    ? [
        { keys: first, root: second },
        { keys: second, root: first },
      ]
    : first.map((_, cut) => ({ keys: first.slice(cut), root: cut > 0 ? first.slice(0, cut) : undefined }));
  return readings.find(({ keys }) => isAttribute(keys));
}

/** The sum or average of the values whose features are selected. The average of none is 0. */
export function aggregated(
  average: boolean,
  terms: readonly (readonly [selection: Syntax, value: Syntax])[],
  span: Span,
): Syntax {
  if (terms.length === 0) return literal(0, span);
  const addends = terms.map(([selection, value]) => ifSelected(selection, value, "Integer", span));
  const sum = joinAll("+", addends, span);
  const selections = terms.map(([selection]) => selection);
  return average
    ? binary("/", sum, call("max", [call("countTrue", selections, span), literal(1, span)], span), span)
    : sum;
}
