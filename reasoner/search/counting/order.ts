/**
 * The order in which variables are decided: bag by bag through a tree decomposition, from its middle outwards and
 * depth first, so that components fall apart early and few decisions matter to what is left.
 */
import { decompose, type Bag } from "./decomposition.js";
import { Linear } from "./linear.js";
import type { Propagator } from "./propagator.js";
import type { Whole } from "./whole.js";

/** A sum over more variables would hide the structure of the rest; the cache copes with it by its remaining bound. */
const WIDEST_SUM = 32;
/** A deeper part of the tree is halved again, since each level of decisions costs a pass over what is left. */
const DEEPEST_PART = 200;
/** Adders and dividers bring several helpers for each digit. */
const SHARE_OF_DIGITS = 0.1;

/** By variable, the rank of its bag. */
export function ranksOf(propagator: Propagator): Int32Array {
  const { size } = propagator;
  const bags = decompose(propagator, openScopes(propagator));
  const tree = new Tree(bags);
  // By digit, its place from the bottom of the shortest sum that has it, which is likely that of its own number.
  const significance = new Int32Array(size);
  const sums = propagator.wholes.map((whole) => openDigits(whole, propagator)).sort((a, b) => b.length - a.length);
  for (const digits of sums) digits.forEach((digit, at) => (significance[digit] = digits.length - at));
  const ranks = new Int32Array(size);
  let rank = 0;
  const place = (bag: number): void => {
    rank++;
    for (const variable of [...bags[bag].own, ...bags[bag].shared]) ranks[variable] ||= rank;
    tree.placed[bag] = 1;
  };
  const parts = bags.flatMap(({ parent }, bag) => (parent < 0 ? [{ entry: bag, isWhole: true }] : []));
  for (let part = parts.pop(); part; part = parts.pop()) {
    const { order, height } = tree.walk(part.entry);
    if (part.isWhole || height > DEEPEST_PART) {
      const top = part.isWhole
        ? topDigitIn(
            order.map((bag) => bags[bag]),
            significance,
          )
        : undefined;
      const middle = top ? order.find((bag) => bags[bag] === top)! : tree.middleOf(order);
      place(middle);
      for (const entry of tree.neighbours[middle]) if (!tree.placed[entry]) parts.push({ entry, isWhole: false });
    } else order.forEach(place);
    propagator.steps += 20 * order.length;
    propagator.report();
  }
  return ranks;
}

/** The open variables of each open constraint. */
function openScopes(propagator: Propagator): number[][] {
  const { formula, wholes, values } = propagator;
  const scopes: number[][] = [];
  const isOpen = (variable: number): boolean => propagator.isOpen(variable);
  for (const literals of formula.clauses.map(({ literals }) => literals).concat(formula.groups)) {
    if (!literals.some((literal) => values[literal])) scopes.push(literals.map((one) => one >> 1).filter(isOpen));
    propagator.steps += 20;
    propagator.report();
  }
  wholes.forEach((whole, i) => {
    if (values[propagator.settled(i)]) return;
    const digits = openDigits(whole, propagator);
    // From the top digit down, a sum of binary numbers passes on only a carry: it is a path and no clique.
    for (let at = 1; at < digits.length; at++) scopes.push([digits[at - 1], digits[at]]);
    const isWideSum = whole instanceof Linear && whole.variables.length > WIDEST_SUM && !whole.isComparison;
    if (digits.length === 0 && !isWideSum) scopes.push(whole.variables.filter(isOpen));
  });
  return scopes;
}

const openDigits = (whole: Whole, propagator: Propagator): number[] =>
  whole instanceof Linear ? whole.digitVariables.filter((digit) => propagator.isOpen(digit)) : [];

/** The bag with the top digit, if the bags are mainly about binary numbers, which are best decided from the top. */
function topDigitIn(part: readonly Bag[], significance: Int32Array): Bag | undefined {
  const variables = part.flatMap(({ own }) => own);
  const digits = variables.filter((variable) => significance[variable] > 0);
  if (digits.length < SHARE_OF_DIGITS * variables.length) return undefined;
  const top = digits.reduce((a, b) => (significance[b] > significance[a] ? b : a));
  return part.find(({ own }) => own.includes(top));
}

/** The bags that are not placed yet form parts, each a tree. */
class Tree {
  readonly neighbours: number[][];
  readonly placed: Uint8Array;
  /** By bag, as of the last walk that reached it. */
  private readonly above: Int32Array;
  private readonly depths: Int32Array;
  private readonly weights: Int32Array;

  constructor(private readonly bags: readonly Bag[]) {
    this.neighbours = bags.map(() => []);
    bags.forEach(({ parent }, bag) => {
      if (parent < 0) return;
      this.neighbours[bag].push(parent);
      this.neighbours[parent].push(bag);
    });
    this.placed = new Uint8Array(bags.length);
    [this.above, this.depths, this.weights] = Array.from({ length: 3 }, () => new Int32Array(bags.length));
  }

  /** The bags of a part, depth first. */
  walk(entry: number): { order: number[]; height: number } {
    const { above, depths } = this;
    const [order, pending]: number[][] = [[], [entry]];
    let height = 0;
    [above[entry], depths[entry]] = [-1, 0];
    for (let bag = pending.pop(); bag !== undefined; bag = pending.pop()) {
      order.push(bag);
      height = Math.max(height, depths[bag]);
      for (const next of this.neighbours[bag]) {
        if (next === above[bag] || this.placed[next]) continue;
        [above[next], depths[next]] = [bag, depths[bag] + 1];
        pending.push(next);
      }
    }
    return { order, height };
  }

  /** The bag of the last walk that leaves no part with more than half of its variables. */
  middleOf(order: readonly number[]): number {
    const { above, weights, bags } = this;
    let total = 0;
    for (const bag of order) total += weights[bag] = bags[bag].own.length;
    return order.findLast((bag) => {
      if (above[bag] >= 0) weights[above[bag]] += weights[bag];
      return 2 * weights[bag] > total;
    })!;
  }
}
