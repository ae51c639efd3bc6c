/** An option can stand for many values. Where one is needed, as by `decide`, it stands for the simplest of them. */
import { ResolventError } from "../model/diagnostics.js";
import { isRecord, showPlain } from "../reasoner/state/plain-values.js";
import type { PlainValue } from "./api/values.js";

const pairOf = <Item>(pair: unknown, isItem: (item: unknown) => boolean): pair is readonly [Item, Item] =>
  Array.isArray(pair) && pair.length === 2 && pair.every(isItem);

function inRange(range: unknown): number | undefined {
  if (!pairOf<number>(range, (end) => typeof end === "number") || !(range[0] <= range[1])) return undefined;
  return Math.min(Math.max(0, range[0]), range[1]);
}

/** The whole number nearest to zero or, if there is none between the bounds, their middle. */
function between(bounds: unknown): number | undefined {
  if (!pairOf<number | null>(bounds, (end) => end === null || typeof end === "number")) return undefined;
  const [low, high] = [bounds[0] ?? -Infinity, bounds[1] ?? Infinity];
  const candidates = [0, low >= 0 ? Math.floor(low) + 1 : Math.ceil(high) - 1, low / 2 + high / 2, 2 * low, 2 * high];
  return candidates.find((one) => low < one && one < high);
}

function otherThan(texts: unknown): string | undefined {
  if (!Array.isArray(texts)) return undefined;
  const taken = new Set(texts);
  let text = "";
  for (let number = 1; taken.has(text); number++) text = String(number);
  return text;
}

const SIMPLEST = { $range: inRange, $between: between, $except: otherThan };

/** Any other value is given back as it is. */
export function oneValueOf(value: unknown): PlainValue {
  if (!isRecord(value)) return value as PlainValue;
  if ("$unknown" in value && "because" in value) return oneValueOf(value.$unknown);
  const [key, ...others] = Object.keys(value);
  if (others.length > 0 || !Object.hasOwn(SIMPLEST, key)) return value as PlainValue;
  const one = SIMPLEST[key as keyof typeof SIMPLEST](value[key]);
  if (one === undefined) throw new ResolventError("invalid-value", `${showPlain(value)} stands for no value`);
  return one;
}
