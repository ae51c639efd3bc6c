/** Operations on containers. Those that only rearrange items leave them unread, so elements keep their identity. */
import { intersectionKind, unionKind } from "../../../model/operations/parameters.js";
import type { CollectionOperationId } from "../../../model/operations/signatures.js";
import { elementOf, isUnique, typeName, type CollectionKind, type CompoundType } from "../../../model/types.js";
import { distinct, equal, keyOf, valuesOf, type Key } from "../../state/equality.js";
import { hasType } from "../../state/open-types.js";
import { valueConforms } from "../../state/runtime-type.js";
import {
  Collection,
  CompoundValue,
  Reference,
  Undefined,
  type Item,
  type TypeValue,
  type Value,
} from "../../state/values.js";
import { firstReason } from "../compile.js";
import type { Evaluation } from "../evaluation.js";
import { AGGREGATES, EMPTY } from "./aggregates.js";
import type { Implementation, Site } from "./apply.js";

type WithValue = [Collection, Value];
type Two = [Collection, Collection];

export function collectionOf(
  kind: CollectionKind,
  items: readonly Item[] | Undefined,
  evaluation: Evaluation,
): Collection | Undefined {
  const kept = items instanceof Undefined || !isUnique(kind) ? items : distinct(items, evaluation);
  return kept instanceof Undefined ? kept : new Collection(kind, kept);
}

function outOfRange(index: number, { items }: Collection): Undefined {
  return new Undefined(
    "index-out-of-range",
    `there is no position ${index} in a container of ${items.length} elements`,
  );
}

/** Applies `then` to the positions of the elements that equal the value. */
function search<Result>(
  [{ items }, value]: WithValue,
  evaluation: Evaluation,
  then: (positions: number[]) => Result,
): Result | Undefined {
  const results = items.map((item) => equal(evaluation.load(item), value, evaluation));
  return results.find((result) => result instanceof Undefined) ?? then(results.flatMap((same, i) => (same ? [i] : [])));
}

function includes([{ items }, value]: WithValue, evaluation: Evaluation): boolean | Undefined {
  let reason: Undefined | undefined;
  for (const item of items) {
    const same = equal(evaluation.load(item), value, evaluation);
    if (same === true) return true;
    if (same !== false) reason = firstReason(reason, same);
  }
  return reason ?? false;
}

/** Applies `then` to the keys of both containers. If only one holds references, they count as their targets. */
function keyed<Result>(
  pair: Two,
  evaluation: Evaluation,
  then: (left: Key[], right: Key[]) => Result,
): Result | Undefined {
  const [left, right] = pair.map(({ items }) => valuesOf(items, evaluation));
  if (left instanceof Undefined) return left;
  if (right instanceof Undefined) return right;
  const mixed = left.some((value) => value instanceof Reference) !== right.some((value) => value instanceof Reference);
  const keys = (values: Value[]): Key[] =>
    values.map((value) => keyOf(mixed ? evaluation.follow(value) : value, evaluation));
  return then(keys(left), keys(right));
}

function within(keys: Key[]): (key: Key) => boolean {
  const set = new Set(keys);
  return (key) => set.has(key);
}

function keeping(pair: Two, shared: boolean, evaluation: Evaluation): Collection | Undefined {
  return keyed(pair, evaluation, (left, right) => {
    const inRight = within(right);
    return new Collection(
      pair[0].kind,
      pair[0].items.filter((_, i) => inRight(left[i]) === shared),
    );
  });
}

function bagIntersection(pair: Two, evaluation: Evaluation): Value {
  return keyed(pair, evaluation, (left, right) => {
    const available = new Map<Key, number>();
    for (const key of right) available.set(key, (available.get(key) ?? 0) + 1);
    const taken = pair[0].items.filter(
      (_, i) => available.set(left[i], (available.get(left[i]) ?? 0) - 1).get(left[i])! >= 0,
    );
    return new Collection(intersectionKind(pair[0].kind, pair[1].kind), taken);
  });
}

export function leavesOf(items: readonly Item[], evaluation: Evaluation, leaves: Item[] = []): Item[] | Undefined {
  for (const item of items) {
    const value = evaluation.load(item);
    if (value instanceof Undefined) return value;
    const inner = value instanceof Collection ? leavesOf(value.items, evaluation, leaves) : leaves.push(item);
    if (inner instanceof Undefined) return inner;
    evaluation.checkSize(leaves.length);
  }
  return leaves;
}

const converted =
  (kind: CollectionKind) =>
  ([{ items }]: Collection[], evaluation: Evaluation): Value =>
    collectionOf(kind, items, evaluation);

const byType =
  (exactly: boolean, keep: boolean) =>
  ([{ kind, items }, { type }]: [Collection, TypeValue], evaluation: Evaluation): Value => {
    const values = valuesOf(items, evaluation);
    if (values instanceof Undefined) return values;
    const results = values.map((value) => hasType(value, type, exactly, evaluation));
    return (
      results.find((result) => result instanceof Undefined) ??
      new Collection(
        kind,
        items.filter((_, i) => results[i] === keep),
      )
    );
  };

const joined = ([left, right]: Two, evaluation: Evaluation, kind = left.kind): Value =>
  collectionOf(kind, [...left.items, ...right.items], evaluation);

/** In an ordered set, the elements that are already there move to the end. */
function appendAll(pair: Two, evaluation: Evaluation): Value {
  const rest = isUnique(pair[0].kind) ? keeping(pair, false, evaluation) : pair[0];
  return rest instanceof Undefined ? rest : joined([rest, pair[1]], evaluation);
}

function selectWithCount([source, count]: [Collection, number], evaluation: Evaluation): Value {
  return keyed([source, source], evaluation, (keys) => {
    const counts = new Map<Key, number>();
    for (const key of keys) counts.set(key, (counts.get(key) ?? 0) + 1);
    return new Collection(
      source.kind,
      source.items.filter((_, i) => counts.get(keys[i]) === count),
    );
  });
}

/** In an ordered set, an element that is already there moves to the new position. */
function inserted([source, value]: WithValue, position: number, shown: number, evaluation: Evaluation): Value {
  const { kind, items } = source;
  if (position < 0 || position > items.length) return outOfRange(shown, source);
  const grown = (old: number[]): Value => {
    const rest = items.filter((_, i) => !old.includes(i));
    return new Collection(kind, rest.toSpliced(position, 0, value));
  };
  return isUnique(kind) ? search([source, value], evaluation, grown) : grown([]);
}

const append = (args: WithValue, evaluation: Evaluation): Value => inserted(args, args[0].items.length, 0, evaluation);
const prepend = (args: WithValue, evaluation: Evaluation): Value => inserted(args, 0, 0, evaluation);

function includingOnce([source, value]: WithValue, evaluation: Evaluation, site: Site): Value {
  const element = elementOf(site.type);
  if (!valueConforms(value, element, evaluation))
    return new Undefined("wrong-type", `the added value is not a ${typeName(element)}`);
  const present = includes([source, value], evaluation);
  return present === false
    ? new Collection(source.kind, [...source.items, value])
    : present === true
      ? source
      : present;
}

function sliceFrom1([source, first, last]: [Collection, number, number]): Value {
  if (first < 1 || first > last) return outOfRange(first, source);
  return last > source.items.length
    ? outOfRange(last, source)
    : new Collection(source.kind, source.items.slice(first - 1, last));
}

function cartesianProduct(pair: Two, evaluation: Evaluation, site: Site): Value {
  evaluation.checkSize(pair[0].items.length * pair[1].items.length);
  const [left, right] = pair.map(({ items }) => items.map((item) => evaluation.load(item)));
  const tuple = elementOf(site.type) as CompoundType;
  const pairs = left.flatMap((first) =>
    right.map((second) => new CompoundValue(tuple, new Map(Object.entries({ first, second })))),
  );
  return collectionOf("set", pairs, evaluation);
}

const itemAt = (source: Collection, position: number, shown: number): Item =>
  position >= 0 && position < source.items.length ? source.items[position] : outOfRange(shown, source);

export const COLLECTION_OPERATIONS: Record<CollectionOperationId, Implementation> = {
  size: ([{ items }]: Collection[]) => items.length,
  isEmpty: ([{ items }]: Collection[]) => items.length === 0,
  notEmpty: ([{ items }]: Collection[]) => items.length > 0,
  includes,
  excludes: (args: WithValue, evaluation) => {
    const present = includes(args, evaluation);
    return present instanceof Undefined ? present : !present;
  },
  count: (args: WithValue, evaluation) => search(args, evaluation, (positions) => positions.length),
  includesAll: (pair: Two, evaluation) => keyed(pair, evaluation, (left, right) => right.every(within(left))),
  excludesAll: (pair: Two, evaluation) => keyed(pair, evaluation, (left, right) => !right.some(within(left))),
  ...AGGREGATES,
  asSet: converted("set"),
  asSequence: converted("sequence"),
  asBag: converted("bag"),
  asOrderedSet: converted("orderedSet"),
  flatten: ([{ kind, items }]: Collection[], evaluation) => collectionOf(kind, leavesOf(items, evaluation), evaluation),
  selectByType: byType(true, true),
  selectByKind: byType(false, true),
  typeReject: byType(false, false),
  includingOnce,
  including: ([{ kind, items }, value]: WithValue, evaluation) => collectionOf(kind, [...items, value], evaluation),
  includingAll: (pair: Two, evaluation) => joined(pair, evaluation),
  excludingAll: (pair: Two, evaluation) => keeping(pair, false, evaluation),
  excluding: (args: WithValue, evaluation) =>
    search(args, evaluation, (positions) => {
      const dropped = new Set(positions);
      return new Collection(
        args[0].kind,
        args[0].items.filter((_, i) => !dropped.has(i)),
      );
    }),
  union: (pair: Two, evaluation) => joined(pair, evaluation),
  mixedUnion: (pair: Two, evaluation) => joined(pair, evaluation, unionKind(pair[0].kind, pair[1].kind)),
  intersection: (pair: Two, evaluation) => keeping(pair, true, evaluation),
  bagIntersection,
  difference: (pair: Two, evaluation) => keeping(pair, false, evaluation),
  symmetricDifference: ([left, right]: Two, evaluation) => {
    const [a, b] = [keeping([left, right], false, evaluation), keeping([right, left], false, evaluation)];
    return a instanceof Undefined ? a : b instanceof Undefined ? b : joined([a, b], evaluation, "set");
  },
  cartesianProduct,
  at: ([source, index]: [Collection, number]) => itemAt(source, index, index),
  atFrom1: ([source, index]: [Collection, number]) => itemAt(source, index - 1, index),
  first: ([{ items }]: Collection[]) => (items.length > 0 ? items[0] : EMPTY),
  last: ([{ items }]: Collection[]) => (items.length > 0 ? items[items.length - 1] : EMPTY),
  append,
  appendOther: append,
  prepend,
  prependOther: prepend,
  appendAll,
  prependAll: ([source, added]: Two, evaluation) => joined([added, source], evaluation, source.kind),
  insertAt: ([source, index, value]: [Collection, number, Value], evaluation) =>
    inserted([source, value], index, index, evaluation),
  insertAtFrom1: ([source, index, value]: [Collection, number, Value], evaluation) =>
    inserted([source, value], index - 1, index, evaluation),
  indexOf: (args: WithValue, evaluation) => search(args, evaluation, ([first]) => first ?? -1),
  indexOfFrom1: (args: WithValue, evaluation) =>
    search(args, evaluation, ([first]) =>
      first === undefined ? new Undefined("index-out-of-range", "the container has no such element") : first + 1,
    ),
  subSequence: ([{ kind, items }, from, to]: [Collection, number, number]) =>
    new Collection(kind, items.slice(Math.max(0, from), Math.max(0, to + 1))),
  subSequenceFrom1: sliceFrom1,
  subOrderedSet: sliceFrom1,
  reverse: ([{ kind, items }]: Collection[]) => new Collection(kind, items.toReversed()),
  hasDuplicates: ([{ items }]: Collection[], evaluation) => {
    const kept = distinct(items, evaluation);
    return kept instanceof Undefined ? kept : kept.length < items.length;
  },
  selectWithCount,
  isSubsequenceOf: (pair: Two, evaluation) =>
    keyed(
      pair,
      evaluation,
      (part, whole) =>
        part.length > 0 &&
        whole.reduce<number>((found, key) => found + Number(found < part.length && key === part[found]), 0) ===
          part.length,
    ),
  overlaps: (pair: Two, evaluation) => keyed(pair, evaluation, (left, right) => right.some(within(left))),
  range: ([first, last]: number[], evaluation) => {
    evaluation.checkSize(last - first + 1);
    return new Collection(
      "sequence",
      Array.from({ length: last - first + 1 }, (_, i) => first + i),
    );
  },
};
