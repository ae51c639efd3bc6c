/**
 * Fourier-Motzkin elimination over whole numbers, exact and with limited work. From x - y <= -1 and y - x <= 0 it
 * eliminates y, gets 0 <= -1, and returns the premises of both. It finds most contradictions, and never a false one.
 */
import { gcd } from "./combination.js";

/** What a fact rests on. Elimination only collects them. */
export type Premises = readonly number[];

/** A whole number from `low` to `high`, given the premises. */
export interface Unknown {
  readonly low: bigint;
  readonly high: bigint;
  readonly premises: Premises;
}

/** The sum of the terms is at most the bound, given the premises. */
export interface Inequality {
  readonly terms: ReadonlyMap<Unknown, bigint>;
  readonly bound: bigint;
  readonly premises: Premises;
}

/** In terms written. */
const MOST_WORK = 100_000;

/** Without zeros, and divided by the common divisor of its coefficients, which rounds the bound down. */
function tightened({ terms, bound, premises }: Inequality): Inequality {
  const divisor = [...terms.values()].reduce(gcd, 0n) || 1n;
  return {
    terms: new Map([...terms].flatMap(([unknown, factor]) => (factor === 0n ? [] : [[unknown, factor / divisor]]))),
    bound: (bound - (((bound % divisor) + divisor) % divisor)) / divisor,
    premises,
  };
}

function without(unknown: Unknown, upper: Inequality, lower: Inequality): Inequality {
  const [ofUpper, ofLower] = [-lower.terms.get(unknown)!, upper.terms.get(unknown)!];
  const terms = new Map([...upper.terms].map(([other, factor]) => [other, factor * ofUpper]));
  for (const [other, factor] of lower.terms) terms.set(other, (terms.get(other) ?? 0n) + factor * ofLower);
  return {
    terms,
    bound: upper.bound * ofUpper + lower.bound * ofLower,
    premises: [...new Set([...upper.premises, ...lower.premises])],
  };
}

/** The unknown whose elimination makes the fewest inequalities. */
function cheapest(inequalities: Iterable<Inequality>): Unknown {
  const uses = new Map<Unknown, [number, number]>();
  for (const { terms } of inequalities)
    for (const [unknown, factor] of terms) {
      if (!uses.has(unknown)) uses.set(unknown, [0, 0]);
      uses.get(unknown)![factor > 0n ? 0 : 1]++;
    }
  return [...uses].reduce((best, next) => (next[1][0] * next[1][1] < best[1][0] * best[1][1] ? next : best))[0];
}

/** The premises of some inequalities and ranges that cannot all hold, if it finds such. */
export function contradiction(given: readonly Inequality[]): Premises | undefined {
  const names = new Map<Unknown, number>();
  /** The strongest for each left side. */
  const open = new Map<string, Inequality>();
  let work = 0;

  const add = (loose: Inequality): Premises | undefined => {
    const inequality = tightened(loose);
    const { terms, bound, premises } = inequality;
    work += loose.terms.size + premises.length;
    let [least, most] = [0n, 0n];
    for (const [unknown, factor] of terms) {
      if (!names.has(unknown)) names.set(unknown, names.size);
      least += factor * (factor > 0n ? unknown.low : unknown.high);
      most += factor * (factor > 0n ? unknown.high : unknown.low);
    }
    if (least > bound) return [...new Set([...premises, ...[...terms.keys()].flatMap((one) => one.premises)])];
    if (most <= bound) return undefined;
    const key = String([...terms].map(([unknown, factor]) => `${names.get(unknown)} ${factor}`).sort());
    if (!open.has(key) || bound < open.get(key)!.bound) open.set(key, inequality);
    return undefined;
  };

  for (const inequality of given) {
    const found = add(inequality);
    if (found) return found;
  }
  while (open.size > 1 && work < MOST_WORK) {
    const unknown = cheapest(open.values());
    const { low, high, premises } = unknown;
    const uppers: Inequality[] = [];
    const lowers: Inequality[] = [];
    for (const [key, inequality] of open) {
      work += inequality.terms.size;
      if (!inequality.terms.has(unknown)) continue;
      (inequality.terms.get(unknown)! > 0n ? uppers : lowers).push(inequality);
      open.delete(key);
    }
    uppers.push({ terms: new Map([[unknown, 1n]]), bound: high, premises });
    lowers.push({ terms: new Map([[unknown, -1n]]), bound: -low, premises });
    for (const upper of uppers)
      for (const lower of lowers) {
        const found = add(without(unknown, upper, lower));
        if (found || work >= MOST_WORK) return found;
      }
  }
  return undefined;
}
