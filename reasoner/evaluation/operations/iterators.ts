/** One implementation for each iterator. */
import type { ExpressionOf } from "../../../model/expression.js";
import { resultKindOf, type IteratorId } from "../../../model/operations/iterator-signatures.js";
import { kindOf } from "../../../model/operations/parameters.js";
import { hasAnyKind, type CollectionKind } from "../../../model/types.js";
import { keyOf, type Key } from "../../state/equality.js";
import { Collection, Undefined, type Frame, type Item, type Value } from "../../state/values.js";
import { alternativeReason, firstReason } from "../compile.js";
import type { Evaluation } from "../evaluation.js";
import { walk } from "./closure.js";
import { collectionOf, leavesOf } from "./collections.js";
import { compare, type Comparable } from "./general.js";

export interface Loop {
  readonly items: readonly Item[];
  /** Evaluates the body for one item. */
  readonly visit: (item: Item) => Value;
  readonly source: Collection;
  readonly expression: ExpressionOf<"iterate">;
  /** There are more variables, so `visit` gives the result of a whole inner loop. */
  readonly outer: boolean;
  readonly frame: Frame;
  readonly evaluation: Evaluation;
}

const resultKind = ({ expression: { iterator, type }, source }: Loop): CollectionKind =>
  hasAnyKind(type) ? resultKindOf(iterator, source.kind) : kindOf(type);

/** Applies `then` to the body's value for every item, unless one is undefined. */
function mapped<Result>({ items, visit }: Loop, then: (values: Value[]) => Result): Result | Undefined {
  const values = items.map(visit);
  const missing = values.filter((value) => value instanceof Undefined);
  return missing.length > 0 ? missing.reduce(firstReason) : then(values);
}

const quantifier =
  (decisive: boolean) =>
  ({ items, visit }: Loop): Value => {
    let reason: Undefined | undefined;
    let decided = false;
    for (const item of items) {
      const value = visit(item);
      // forAll goes on past a false element, so that its body can assign to all of them.
      if (value === true && decisive) return true;
      if (value === decisive) decided = true;
      else if (value !== !decisive) reason = (decisive ? alternativeReason : firstReason)(reason, value);
    }
    return decided ? decisive : (reason ?? !decisive);
  };

const filter =
  (wanted: boolean) =>
  (loop: Loop): Value =>
    mapped(
      loop,
      (values) =>
        new Collection(
          loop.source.kind,
          loop.items.filter((_, i) => values[i] === wanted),
        ),
    );

function one({ items, visit }: Loop): Value {
  const values = items.map(visit);
  const matches = values.filter((value) => value === true).length;
  return matches < 2 && (values.find((value) => value instanceof Undefined) ?? matches === 1);
}

function any({ items, visit }: Loop): Item {
  for (const item of items) {
    const value = visit(item);
    if (value === true) return item;
    if (value instanceof Undefined) return value;
  }
  return null;
}

function isUnique({ items, visit, evaluation }: Loop): Value {
  const seen = new Set<Key>();
  let reason: Undefined | undefined;
  for (const item of items) {
    const value = visit(item);
    if (value instanceof Undefined) reason = firstReason(reason, value);
    else if (seen.size === seen.add(keyOf(value, evaluation)).size) return false;
  }
  return reason ?? true;
}

function collect(loop: Loop): Value {
  return mapped(loop, (values) => {
    const items = loop.outer ? values.flatMap((inner) => (inner as Collection).items) : values;
    loop.evaluation.checkSize(items.length);
    return collectionOf(resultKind(loop), items, loop.evaluation);
  });
}

function collectNested(loop: Loop, source = loop.source, depth = loop.expression.depth): Value {
  const { evaluation } = loop;
  const inner = (item: Item): Value => collectNested(loop, evaluation.follow(item) as Collection, depth - 1);
  const level = { ...loop, items: source.items, visit: depth > 1 ? inner : loop.visit };
  return mapped(level, (values) => collectionOf(source.kind, values, evaluation));
}

/** Applies `then` to the items in ascending order of the body, equal ones in their own order. */
function sorted(loop: Loop, direction: 1 | -1, then: (items: Item[]) => Item): Item {
  return mapped(loop, (keys) => {
    if (keys.includes(null)) return firstReason(undefined, null);
    const order = keys
      .map((_, i) => i)
      .sort((a, b) => direction * compare(keys[a] as Comparable, keys[b] as Comparable, loop.evaluation));
    return then(order.map((i) => loop.items[i]));
  });
}

const sortedBy = (loop: Loop): Item => sorted(loop, 1, (items) => new Collection(resultKind(loop), items));

function closure(loop: Loop): Value {
  const result = walk(loop);
  return result instanceof Undefined ? result : new Collection(resultKind(loop), result.reached);
}

export const ITERATORS: Readonly<Record<IteratorId, (loop: Loop) => Item>> = {
  forAll: quantifier(false),
  exists: quantifier(true),
  one,
  any,
  isUnique,
  select: filter(true),
  reject: filter(false),
  collect,
  collectNested: (loop) => collectNested(loop),
  collectFlat: (loop) =>
    mapped(loop, (values) => collectionOf(resultKind(loop), leavesOf(values, loop.evaluation), loop.evaluation)),
  collectEach: collect,
  sortedBy,
  orderedBy: sortedBy,
  min: (loop) => sorted(loop, 1, (items) => items[0] ?? null),
  max: (loop) => sorted(loop, -1, (items) => items[0] ?? null),
  closure,
  reachable: closure,
  isAcyclic: (loop) => {
    const result = walk(loop);
    return result instanceof Undefined ? result : !result.cyclic;
  },
  apply: (loop) => mapped(loop, () => loop.frame[loop.expression.accumulator!.local.index]),
  fold: ({ items, visit, frame, expression }) => {
    const { index } = expression.accumulator!.local;
    for (const item of items) frame[index] = visit(item);
    return frame[index];
  },
};
