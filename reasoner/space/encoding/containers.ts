/** Operations on containers whose entries or elements are open. Those that are not here go to the evaluator, case by case. */
import type { OperationId } from "../../../model/operations/signatures.js";
import {
  baseOf,
  BOOLEAN,
  hasAnyKind,
  isUnique,
  type CollectionKind,
  type CollectionType,
} from "../../../model/types.js";
import type { Site } from "../../evaluation/operations/apply.js";
import { FALSE, not, TRUE, type Literal } from "../../search/circuit.js";
import { allOf, anyOf, ifAllDefined, negated, termOf } from "../terms/logic.js";
import { countOf, flag, simplest, total } from "../terms/sums.js";
import {
  branches,
  casesOf,
  either,
  FAILED,
  isMissing,
  List,
  mapCases,
  MISSING,
  oneOf,
  Sum,
  Truth,
  UNKNOWN,
  type Case,
  type Tail,
  type Term,
} from "../terms/terms.js";
import { added } from "./arithmetic.js";
import type { Encoder } from "./encoder.js";
import { allDifferent, equalTerms, listOf, matches, repeats } from "./equality.js";
import { operate } from "./operations.js";
import { densely } from "./positions.js";

interface Call {
  readonly list: List;
  /** The second argument, and as a container if it is one. */
  readonly argument: Term;
  readonly other: List;
  readonly site: Site;
  readonly encoder: Encoder;
}

const loaded = (entries: readonly Case[], encoder: Encoder): Case[] =>
  entries.map(({ when, value }) => ({ when, value: encoder.load(value) }));

/** Where every entry that is there has a value. */
export function allValued(entries: readonly Case[], encoder: Encoder): Literal {
  const { circuit } = encoder;
  return circuit.all(entries.map(({ when, value }) => circuit.or(not(when), encoder.isDefined(encoder.load(value)))));
}

/** A container of the entries; a set keeps the first of equal ones, and needs all their values. */
export function listFrom(
  kind: CollectionKind,
  given: readonly Case[],
  encoder: Encoder,
  traits: List["traits"] = {},
): Term {
  const { circuit } = encoder;
  const entries = given.filter(({ when }) => when !== FALSE);
  if (!isUnique(kind)) return new List(kind, entries, traits);
  const repeated = repeats(loaded(entries, encoder), encoder);
  const kept = entries.map(({ when, value }, i) => ({ when: circuit.and(when, not(repeated[i])), value }));
  const { tail, shuffled } = traits;
  const set = new List(
    kind,
    kept.filter(({ when }) => when !== FALSE),
    { shuffled, tail: tail && { ...tail, size: undefined } },
  );
  return either(allValued(entries, encoder), set, MISSING, circuit);
}

/** The entries that lie up to `depth` containers deep, and where that is not known. */
export function leavesOf(
  entries: readonly Case[],
  depth: number,
  encoder: Encoder,
): { leaves: Case[]; unknown: Literal } {
  const { circuit } = encoder;
  const leaves: Case[] = [];
  const unknown: Literal[] = [];
  const visit = ({ when, value }: Case, levels: number): void => {
    const cases = levels > 1 ? casesOf(depth === Infinity ? encoder.load(value) : encoder.follow(value), circuit) : [];
    if (levels <= 1 || (depth === Infinity && cases.every((one) => !listOf(one.value) && one.value !== UNKNOWN)))
      return void leaves.push({ when, value });
    for (const one of cases) {
      const [inner, both] = [listOf(one.value), circuit.and(when, one.when)];
      unknown.push(inner && !inner.traits.shuffled ? circuit.and(both, inner.traits.tail?.when ?? FALSE) : both);
      for (const entry of inner?.entries ?? [])
        visit({ when: circuit.and(both, entry.when), value: entry.value }, levels - 1);
    }
  };
  for (const entry of entries) visit(entry, depth);
  return { leaves, unknown: circuit.any(unknown) };
}

export function flattened(kind: CollectionKind, entries: readonly Case[], encoder: Encoder, shuffled?: boolean): Term {
  const { leaves, unknown } = leavesOf(entries, Infinity, encoder);
  const list = either(
    allValued(leaves, encoder),
    listFrom(kind, leaves, encoder, { shuffled }),
    MISSING,
    encoder.circuit,
  );
  return either(unknown, UNKNOWN, list, encoder.circuit);
}

/** Stands for the elements of a tail in a disjunction: false without a tail, and anything with one. */
export function amongFurther({ traits: { tail } }: List, encoder: Encoder): Truth {
  return encoder.truth(tail ? either(tail.when, UNKNOWN, false, encoder.circuit) : false);
}

/** A free number that is zero without the tail, and with it no less than `least`. */
function furtherAmount({ when }: Tail, least: bigint, encoder: Encoder): Sum {
  const { circuit } = encoder;
  encoder.leaveFree(when);
  const digits = Array.from({ length: 52 }, (_, i) => flag(circuit.and(when, circuit.input()), 1n << BigInt(i)));
  return new Sum([flag(when, least), ...digits]);
}

function sizeOf({ entries, traits: { tail } }: List, encoder: Encoder): Term {
  const count = countOf(entries.map(({ when }) => when));
  return simplest(tail ? total([count, tail.size ?? furtherAmount(tail, 0n, encoder)]) : count);
}

function sumOfList({
  list: {
    entries,
    traits: { tail },
  },
  encoder,
}: Call): Term {
  const { circuit } = encoder;
  const terms = entries.map(({ when, value }) => either(when, encoder.follow(value), 0, circuit));
  if (!tail) return added(terms, encoder);
  const whole = tail.least !== undefined && tail.least >= 0;
  const further = whole && furtherAmount(tail, tail.size ? BigInt(tail.least) : 0n, encoder);
  return added([...terms, further || either(tail.when, UNKNOWN, 0, circuit)], encoder);
}

/** Combines the elements from left to right, starting with the first that is there. */
const folded =
  (operation: OperationId, empty: Term) =>
  ({ list, site, encoder }: Call): Term => {
    const { circuit } = encoder;
    let [result, started]: [Term, Literal] = [0, FALSE];
    for (const { when, value: item } of list.entries) {
      const value = encoder.follow(item);
      const alone = mapCases(value, circuit, (one) => one ?? MISSING);
      const next: Term =
        started === FALSE
          ? alone
          : either(started, operate({ ...site, operation }, [result, value], encoder), alone, circuit);
      [result, started] = [started === FALSE ? next : either(when, next, result, circuit), circuit.or(started, when)];
    }
    return either(started, result, empty, circuit);
  };

function includes({ list, argument, encoder }: Call): Truth {
  return anyOf([...matches(list.entries, argument, encoder), amongFurther(list, encoder)], encoder.circuit);
}

/** Gives a function, for each entry of the first container, whether the second one has its value. */
function withMembership(first: List, second: List, encoder: Encoder, then: (within: Literal[]) => Term): Term {
  const { circuit } = encoder;
  const within = first.entries.map(({ value }) =>
    circuit.any(matches(second.entries, encoder.load(value), encoder).map(({ yes }) => yes)),
  );
  return either(allValued([...first.entries, ...second.entries], encoder), then(within), MISSING, circuit);
}

export function filtered({ kind, entries, traits }: List, keeps: readonly Literal[], { circuit }: Encoder): List {
  const kept = entries.map(({ when, value }, i) => ({ when: circuit.and(when, keeps[i]), value }));
  const tail = traits.tail && { ...traits.tail, size: undefined };
  return new List(
    kind,
    kept.filter(({ when }) => when !== FALSE),
    { tail, shuffled: traits.shuffled },
  );
}

const keeping =
  (shared: boolean) =>
  ({ list, other, encoder }: Call): Term =>
    withMembership(list, other, encoder, (within) => filtered(list, shared ? within : within.map(not), encoder));

const everyOther =
  (inside: boolean, expected = true) =>
  ({ list, other, encoder }: Call): Term =>
    withMembership(other, list, encoder, (within) => {
      const { circuit } = encoder;
      const strays = other.entries.map(({ when }, i) => circuit.and(when, inside ? not(within[i]) : within[i]));
      return termOf(new Truth(circuit.any(strays) ^ Number(expected)));
    });

const resultKind = ({ type }: Site): CollectionKind => (baseOf(type) as CollectionType).collection;

const joined = ({ list, other, site, encoder }: Call): Term =>
  listFrom(resultKind(site), [...list.entries, ...other.entries], encoder, {
    shuffled: list.traits.shuffled || other.traits.shuffled,
  });

const converted = ({ list, site, encoder }: Call): Term => {
  const kind = resultKind(site);
  const traits = { ...list.traits, sources: undefined };
  return isUnique(kind) ? listFrom(kind, list.entries, encoder, traits) : new List(kind, list.entries, traits);
};

const byType =
  (operation: OperationId, keep: boolean) =>
  ({ list, argument, site: { span }, encoder }: Call): Term => {
    const test = (value: Term): Term =>
      mapCases(
        value,
        encoder.circuit,
        (one) => one !== null && operate({ operation, type: BOOLEAN, span }, [one, argument], encoder),
      );
    const truths = list.entries.map(({ when, value }) =>
      encoder.truth(either(when, test(encoder.load(value)), false, encoder.circuit)),
    );
    return ifAllDefined(
      truths,
      filtered(
        list,
        truths.map(({ yes, no }) => (keep ? yes : no)),
        encoder,
      ),
      encoder.circuit,
    );
  };

const at =
  (first: number) =>
  ({ list, argument, encoder }: Call): Term => {
    const { circuit } = encoder;
    const positions = densely(list, encoder);
    encoder.job.mayFail = true;
    if (!casesOf(argument, circuit).some(({ value }) => typeof value === "object" && !isMissing(value)))
      return mapCases(argument, circuit, (index) =>
        isMissing(index) ? MISSING : positions.at((index as number) - first, FAILED),
      );
    const hits = list.entries.map((_, i) => encoder.truth(equalTerms(argument, i + first, encoder)).yes);
    const beyond = { when: not(circuit.any(hits)), value: positions.at(positions.length, FAILED) };
    return oneOf([...hits.map((when, i) => ({ when, value: positions.at(i, FAILED) })), beyond], circuit);
  };

const reversed = ({ kind, entries, traits: { shuffled } }: List): List =>
  new List(kind, entries.toReversed(), { shuffled });

const indexOf =
  (first: number, absent: Term) =>
  ({ list, argument, encoder }: Call): Term => {
    const { circuit } = encoder;
    const positions = densely(list, encoder);
    const found = list.entries.map((_, i) => {
      const there = mapCases(positions.at(i, FAILED), circuit, (one) =>
        one === FAILED ? false : equalTerms(encoder.load(one), argument, encoder),
      );
      return encoder.truth(there);
    });
    encoder.job.mayFail ||= absent === FAILED;
    return ifAllDefined(
      found,
      found.reduceRight((later, { yes }, i) => either(yes, i + first, later, circuit), absent),
      circuit,
    );
  };

const extended =
  (atEnd: boolean) =>
  ({ list: { kind, entries, traits }, argument, encoder }: Call): Term | undefined => {
    const added = { when: TRUE, value: argument };
    return isUnique(kind)
      ? undefined
      : listFrom(kind, atEnd ? [...entries, added] : [added, ...entries], encoder, { shuffled: traits.shuffled });
  };

type Encoding = (call: Call) => Term | undefined;

/** These know what a tail can and cannot change. */
const WITH_TAIL: Partial<Record<OperationId, Encoding>> = {
  size: ({ list, encoder }) => sizeOf(list, encoder),
  isEmpty: ({ list, encoder }) => equalTerms(sizeOf(list, encoder), 0, encoder),
  notEmpty: ({ list, encoder }) => termOf(negated(encoder.truth(equalTerms(sizeOf(list, encoder), 0, encoder)))),
  includes: (call) => termOf(includes(call)),
  excludes: (call) => termOf(negated(includes(call))),
  sum: sumOfList,
  asSet: converted,
  asSequence: converted,
  asBag: converted,
  asOrderedSet: converted,
  selectByType: byType("isTypeOf", true),
  selectByKind: byType("isKindOf", true),
  typeReject: byType("isKindOf", false),
  at: at(0),
  atFrom1: at(1),
  first: ({ list, encoder }) => densely(list, encoder).at(0, MISSING),
  hasDuplicates: ({ list, encoder }) => {
    const different = allOf(
      [allDifferent(loaded(list.entries, encoder), encoder), negated(amongFurther(list, encoder))],
      encoder.circuit,
    );
    return either(allValued(list.entries, encoder), termOf(negated(different)), MISSING, encoder.circuit);
  },
};

const WITHOUT_TAIL: Partial<Record<OperationId, Encoding>> = {
  count: ({ list, argument, encoder }) => {
    const found = matches(list.entries, argument, encoder);
    return ifAllDefined(found, simplest(countOf(found.map(({ yes }) => yes))), encoder.circuit);
  },
  includesAll: everyOther(true),
  excludesAll: everyOther(false),
  overlaps: everyOther(false, false),
  product: folded("times", 1),
  least: folded("lesserOf", MISSING),
  greatest: folded("greaterOf", MISSING),
  average: (call) => mean(call, "divide"),
  integerAverage: (call) => mean(call, "div"),
  flatten: ({ list, encoder }) => flattened(list.kind, list.entries, encoder, list.traits.shuffled),
  including: ({ list, argument, encoder }) =>
    listFrom(list.kind, [...list.entries, { when: TRUE, value: argument }], encoder, {
      shuffled: list.traits.shuffled,
    }),
  includingOnce: (call) => {
    const { list, argument, encoder } = call;
    const has = includes(call);
    return ifAllDefined(
      [has],
      new List(list.kind, [...list.entries, { when: has.no, value: argument }], { shuffled: list.traits.shuffled }),
      encoder.circuit,
    );
  },
  excluding: ({ list, argument, encoder }) => {
    const found = matches(list.entries, argument, encoder);
    return ifAllDefined(
      found,
      filtered(
        list,
        found.map(({ no }) => no),
        encoder,
      ),
      encoder.circuit,
    );
  },
  union: joined,
  mixedUnion: joined,
  includingAll: joined,
  intersection: keeping(true),
  difference: keeping(false),
  excludingAll: keeping(false),
  symmetricDifference: (call) => {
    const { list, other, site, encoder } = call;
    const sides = [keeping(false)(call), keeping(false)({ ...call, list: other, other: list })];
    return operate({ ...site, operation: "union" }, sides, encoder);
  },
  last: ({ list, encoder }) => densely(reversed(list), encoder).at(0, MISSING),
  reverse: ({ list }) => reversed(list),
  append: extended(true),
  appendOther: extended(true),
  prepend: extended(false),
  prependOther: extended(false),
  indexOf: indexOf(0, -1),
  indexOfFrom1: indexOf(1, FAILED),
};

function mean(call: Call, operation: OperationId): Term {
  const { list, site, encoder } = call;
  const size = operate({ ...site, operation: "greaterOf" }, [sizeOf(list, encoder), 1], encoder);
  return operate({ ...site, operation }, [sumOfList(call), size], encoder);
}

/** Their second argument is a container too. */
const BINARY: ReadonlySet<OperationId> = new Set([
  ...(["includesAll", "excludesAll", "overlaps", "union", "mixedUnion", "includingAll", "intersection"] as const),
  ...(["difference", "excludingAll", "symmetricDifference"] as const),
]);

/** The result of an operation on a container, or nothing if it has no encoding here. `otherwise` takes single cases that have none. */
export function onContainer(
  site: Site,
  args: readonly Term[],
  encoder: Encoder,
  otherwise: (args: readonly Term[]) => Term,
): Term | undefined {
  const { operation } = site;
  const { circuit } = encoder;
  const encode = WITH_TAIL[operation] ?? WITHOUT_TAIL[operation];
  if (!encode || hasAnyKind(site.type)) return undefined;
  const apply = (source: Term, argument: Term): Term => {
    const [list, other] = [listOf(source), BINARY.has(operation) ? listOf(argument) : listOf(source)];
    const given = args.length > 1 ? [source, argument] : [source];
    if (!list || !other) return given.some(isMissing) ? MISSING : otherwise(given);
    const tails = WITH_TAIL[operation]
      ? FALSE
      : circuit.or(list.traits.tail?.when ?? FALSE, other.traits.tail?.when ?? FALSE);
    const cut = (one: List): List =>
      tails === FALSE ? one : new List(one.kind, one.entries, { ...one.traits, tail: undefined });
    const result = encode({ list: cut(list), other: cut(other), argument, site, encoder });
    if (result === undefined) return otherwise(given);
    return either(
      tails,
      UNKNOWN,
      args.length > 1 ? either(encoder.isDefined(argument), result, MISSING, circuit) : result,
      circuit,
    );
  };
  return mapCases(args[0], circuit, (source) =>
    BINARY.has(operation) && branches(args[1])
      ? mapCases(args[1], circuit, (one) => apply(source, one))
      : apply(source, args[1]),
  );
}
