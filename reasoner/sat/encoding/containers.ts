/** Containers and compounds of known shape as terms: entries, each present under a condition. */
import type { Span } from "../../../model/source.js";
import { baseOf, isUnique, type CollectionKind, type Type } from "../../../model/types.js";
import { FALSE, not, TRUE, type Circuit, type Literal } from "../../search/circuit.js";
import { Collection, isCompound, NULL_OPERAND, Reference, type Item } from "../../state/values.js";
import type { Encoding } from "./encoding.js";
import { equalTerms } from "./operations.js";
import {
  either,
  isMissing,
  isSymbolic,
  OpenCollection,
  OpenCompound,
  Truth,
  UNKNOWN,
  type Case,
  type Term,
} from "./terms.js";

/** Comparing all pairs of more entries than this is left to the evaluator. */
export const MOST_PAIRED = 200;

export function entriesOf(term: Term): readonly Case[] | undefined {
  if (term instanceof Collection) return term.items.map((value) => ({ when: TRUE, value }));
  return term instanceof OpenCollection ? term.entries : undefined;
}

/** Holds if every one of the `all` sides does, and fails if one of the `any` sides does. */
function conjunction(
  truths: readonly Truth[],
  all: "yes" | "no",
  any: "yes" | "no",
  circuit: Circuit,
): [Literal, Literal] {
  const literals = new Array<Literal>(truths.length);
  let twoValued = true;
  for (let i = 0; i < truths.length; i++) {
    literals[i] = truths[i][all];
    twoValued &&= truths[i].isTwoValued;
  }
  const holds = circuit.all(literals);
  return [holds, twoValued ? not(holds) : circuit.any(truths.map((truth) => truth[any]))];
}

export function allOf(truths: readonly Truth[], circuit: Circuit): Truth {
  const sides = conjunction(truths, "yes", "no", circuit);
  return new Truth(sides[0], sides[1]);
}

export function anyOf(truths: readonly Truth[], circuit: Circuit): Truth {
  const sides = conjunction(truths, "no", "yes", circuit);
  return new Truth(sides[1], sides[0]);
}

export const negated = ({ yes, no }: Truth): Truth => new Truth(no, yes);

/** False for an entry that is not there. */
export function present(when: Literal, truth: Truth, circuit: Circuit): Truth {
  return when === TRUE ? truth : allOf([new Truth(when), truth], circuit);
}

/** The term where each of the truths is defined, and undefined elsewhere. */
export function ifAllDefined(truths: readonly Truth[], term: Term, circuit: Circuit): Term {
  const defined = circuit.all(truths.filter((truth) => !truth.isTwoValued).map(({ yes, no }) => circuit.or(yes, no)));
  return either(defined, term, NULL_OPERAND, circuit);
}

/** For each entry, whether an earlier one equals it. */
export function repeats(entries: readonly Case[], span: Span, encoding: Encoding): Truth[] | undefined {
  const { circuit } = encoding;
  if (entries.length > MOST_PAIRED) return undefined;
  return entries.map((entry, i) => {
    const matches = entries
      .slice(0, i)
      .map(({ when, value }) => present(when, equalTerms(value, entry.value, span, encoding), circuit));
    return present(entry.when, anyOf(matches, circuit), circuit);
  });
}

export function collectionFrom(kind: CollectionKind, entries: readonly Case[], span: Span, encoding: Encoding): Term {
  const there = entries.filter(({ when }) => when !== FALSE);
  if (!isUnique(kind)) return plainIfPossible(kind, there);
  const repeated = repeats(there, span, encoding);
  if (!repeated) return UNKNOWN;
  const kept = there.map(({ when, value }, i) => ({ when: encoding.circuit.and(when, not(repeated[i].yes)), value }));
  return ifAllDefined(repeated, plainIfPossible(kind, kept), encoding.circuit);
}

export function plainIfPossible(kind: CollectionKind, entries: readonly Case[]): Term {
  const there = entries.filter(({ when }) => when !== FALSE);
  const plain = there.every(({ when, value }) => when === TRUE && !isSymbolic(value));
  return plain
    ? new Collection(
        kind,
        there.map(({ value }) => value as Item),
      )
    : new OpenCollection(kind, there);
}

export function followed(term: Term, encoding: Encoding): Term {
  const value = encoding.load(term);
  return value instanceof Reference ? encoding.load(value.target) : value;
}

/** The entries that lie up to `depth` containers deep, unless the shape of an inner container is open. */
export function flattened(entries: readonly Case[], depth: number, encoding: Encoding): Case[] | undefined {
  const leaves: Case[] = [];
  for (const entry of entries) {
    const inner = depth > 1 ? entriesOf(followed(entry.value, encoding)) : [entry];
    const deeper = depth > 1 ? inner && flattened(inner, depth - 1, encoding) : inner;
    if (!deeper) return undefined;
    for (const { when, value } of deeper)
      leaves.push({ when: depth > 1 ? encoding.circuit.and(entry.when, when) : when, value });
  }
  return leaves;
}

export function nestingOf(type: Type): number {
  const base = baseOf(type);
  return base.kind === "collection" ? 1 + nestingOf(base.element) : 0;
}

export function slotTerm(owner: Term, name: string, encoding: Encoding): Term {
  if (owner instanceof OpenCompound) return owner.slots.has(name) ? owner.slots.get(name)! : UNKNOWN;
  if (isCompound(owner as Item))
    return encoding.evaluate((evaluation) => evaluation.slotOf(owner as never, name)).term();
  return isMissing(owner) ? owner : UNKNOWN;
}
