/** Equality of terms, as the evaluator has it for values. */
import { textOf } from "../../../model/source.js";
import { EnumLiteral, isOrdered } from "../../../model/types.js";
import { FALSE, not, TRUE, type Literal } from "../../search/circuit.js";
import { equal, keyOf } from "../../state/equality.js";
import { Collection, Quote, Reference, Undefined, type Value } from "../../state/values.js";
import { allOf, anyOf, negated, present, termOf } from "../terms/logic.js";
import { StandIn } from "../terms/places.js";
import { coarse, countOf } from "../terms/sums.js";
import {
  branches,
  casesOf,
  Claim,
  either,
  lift,
  List,
  Sum,
  Symbolic,
  Truth,
  truthTerm,
  UNKNOWN,
  type Case,
  type Term,
} from "../terms/terms.js";
import { comparedWith, compareNumbers, compareSums } from "./arithmetic.js";
import { compoundTypeOf, slotOf } from "./compounds.js";
import type { Encoder } from "./encoder.js";
import { densely } from "./positions.js";
import { readThrough } from "./probe.js";

/** Comparing all pairs of more entries than this is left to the evaluator. */
const MOST_PAIRED = 300;

type Equality = (a: Term, b: Term, encoder: Encoder) => Term;

/** A value that equals only itself. */
const isAtom = (value: Term): boolean =>
  typeof value !== "object" || value === null || value instanceof EnumLiteral || value instanceof Reference;

export function listOf(term: Term): List | undefined {
  if (!(term instanceof Collection)) return term instanceof List ? term : undefined;
  return new List(
    term.kind,
    term.items.map((value) => ({ when: TRUE, value })),
  );
}

/** Where a Boolean that is never undefined is true. */
const twoValued = (term: Term): Literal | undefined =>
  typeof term === "boolean" ? Number(term) : term instanceof Truth && term.isTwoValued ? term.yes : undefined;

function equalAtoms(a: Term, b: Term, strict: boolean, { circuit }: Encoder): Term | undefined {
  const x = twoValued(a);
  const y = twoValued(b);
  if (x !== undefined && y !== undefined) return truthTerm(not(circuit.xor(x, y)));
  const left = casesOf(a, circuit);
  const right = casesOf(b, circuit);
  const both = left.concat(right);
  if (!both.every(({ value }) => isAtom(value))) return undefined;
  const isMixed =
    both.some(({ value }) => value instanceof Reference) &&
    both.some(({ value }) => value !== null && !(value instanceof Reference));
  if (isMixed && !strict) return undefined;
  const others = new Map<Term, Case>();
  right.forEach((one) => others.set(one.value, one));
  const shared = left.filter(({ value }) => others.has(value));
  return truthTerm(circuit.any(shared.map(({ when, value }) => circuit.and(when, others.get(value)!.when))));
}

function equalLists(a: List, b: List, same: Equality, encoder: Encoder): Term {
  const { circuit } = encoder;
  if (a.kind !== b.kind) return false;
  const tails = circuit.any([a, b].map(({ traits }) => traits.tail?.when ?? FALSE));
  const sizes = [a, b].map(({ entries }) => countOf(entries.map(({ when }) => when)));
  const parts = [new Truth(compareSums("equal", sizes[0], sizes[1], circuit))];
  const truth = (x: Term, y: Term): Truth => encoder.truth(same(encoder.load(x), encoder.load(y), encoder));
  if (parts[0].yes === FALSE) return either(tails, UNKNOWN, false, circuit);
  if (isOrdered(a.kind)) {
    const [left, right] = [a, b].map(({ kind, entries, traits }) =>
      densely(new List(kind, entries, { ...traits, tail: undefined }), encoder),
    );
    for (let i = 0; i < Math.min(left.length, right.length); i++)
      parts.push(truth(left.at(i, null), right.at(i, null)));
  } else if (a.entries.length * b.entries.length > MOST_PAIRED ** 2) {
    for (const list of [a, b]) readThrough(list, encoder);
    return UNKNOWN;
  } else {
    const loaded = [...a.entries, ...b.entries].map(({ when, value }) =>
      circuit.or(not(when), encoder.isDefined(encoder.load(value))),
    );
    const defined = same === equalTerms ? circuit.all(loaded) : TRUE;
    const balanced = a.entries.map(({ when, value }) => {
      const [here, there] = [a, b].map(({ entries }) =>
        countOf(
          entries.map((other) =>
            other.value === value
              ? other.when
              : circuit.and(
                  other.when,
                  encoder.truth(sameValue(encoder.load(value), encoder.load(other.value), encoder, same === sameKey))
                    .yes,
                ),
          ),
        ),
      );
      return circuit.or(not(when), compareSums("equal", here, there, circuit));
    });
    const holds = circuit.all(balanced);
    parts.push(new Truth(circuit.and(defined, holds), circuit.and(defined, not(holds))));
  }
  return either(tails, UNKNOWN, termOf(allOf(parts, circuit)), circuit);
}

function equalCases(a: Term, b: Term, strict: boolean, encoder: Encoder): Term {
  if (a === UNKNOWN || b === UNKNOWN)
    return !strict && a instanceof Undefined ? a : !strict && b instanceof Undefined ? b : UNKNOWN;
  if (a instanceof Undefined || b instanceof Undefined)
    return strict ? a instanceof Undefined && b instanceof Undefined : a instanceof Undefined ? a : b;
  if (a === b || a === null || b === null) return a === b;
  if (a instanceof Reference || b instanceof Reference) {
    if (strict || (a instanceof Reference && b instanceof Reference)) return false;
    return equalTerms(encoder.follow(a), encoder.follow(b), encoder);
  }
  const standIn = [a, b].find((one) => one instanceof StandIn);
  if (standIn && (standIn.kind === "string" || standIn.kind === "any")) {
    const other = standIn === a ? b : a;
    if (typeof other !== "string" && typeof other !== "number") return UNKNOWN;
    comparedWith(standIn, other, encoder);
    return false;
  }
  if (standIn || a instanceof Sum || b instanceof Sum) {
    const numeric = [a, b].every((one) => typeof one === "number" || one instanceof Sum || one instanceof StandIn);
    return numeric && compareNumbers("equal", a, b, encoder);
  }
  const [left, right] = [listOf(a), listOf(b)];
  if (left || right) return !!left && !!right && equalLists(left, right, strict ? sameKey : equalTerms, encoder);
  const [x, y] = [compoundTypeOf(a), compoundTypeOf(b)];
  if (x || y) {
    if (!x || !y || (x.project && x !== y) || x.slots.size !== y.slots.size) return false;
    if (encoder.depth > encoder.store.limits.nesting) return encoder.blindly();
    encoder.depth++;
    const slots = [...x.slots.keys()].map((name) => {
      const [first, second] = [a, b].map((one) => encoder.load(slotOf(one, name, encoder)));
      return encoder.truth(sameKey(first, second, encoder));
    });
    encoder.depth--;
    return termOf(allOf(slots, encoder.circuit));
  }
  const [first, second] = [a, b].map((one) => (one instanceof Claim ? new Quote(one.expression, []) : one));
  if (first instanceof Symbolic || second instanceof Symbolic) return false;
  if (
    first instanceof Quote &&
    second instanceof Quote &&
    textOf(first.expression.span) === textOf(second.expression.span)
  )
    return true;
  return strict
    ? keyOf(first as Value, encoder.resolved) === keyOf(second as Value, encoder.resolved)
    : equal(first as Value, second as Value, encoder.resolved);
}

function sameValue(a: Term, b: Term, encoder: Encoder, strict: boolean): Term {
  const { circuit } = encoder;
  if (!branches(a) && !branches(b)) return equalCases(a, b, strict, encoder);
  const atoms = equalAtoms(a, b, strict, encoder);
  if (atoms !== undefined) return atoms;
  const values = [a, b].flatMap((one) => casesOf(one, circuit).map(({ value }) => value));
  const wide = values.some((value) => value instanceof Sum) && !values.some((value) => value instanceof StandIn);
  return lift(wide ? [coarse(a, circuit), coarse(b, circuit)] : [a, b], circuit, ([x, y]) =>
    equalCases(x, y, strict, encoder),
  );
}

/** `a == b`, which is undefined where a side is. Against anything but a reference, a reference is its target's value. */
export const equalTerms: Equality = (a, b, encoder) => sameValue(a, b, encoder, false);

/** Whether the two are the same value in every respect; having none counts as one. */
const sameKey: Equality = (a, b, encoder) =>
  (a === b && a !== UNKNOWN && !branches(a)) || sameValue(a, b, encoder, true);

export const isSame = (a: Term, b: Term, encoder: Encoder): Literal => encoder.truth(sameKey(a, b, encoder)).yes;

/** For each entry, whether it is there and equals the value. */
export function matches(entries: readonly Case[], wanted: Term, encoder: Encoder): Truth[] {
  return entries.map(({ when, value }) =>
    present(when, encoder.truth(equalTerms(encoder.load(value), wanted, encoder)), encoder.circuit),
  );
}

/** For each value that the entries can have, where each of them has it; nothing if they are not all atoms. */
function byValue(
  entries: readonly Case[],
  { circuit }: Encoder,
): Map<Term, { entry: number; when: Literal }[]> | undefined {
  const groups = new Map<Term, { entry: number; when: Literal }[]>();
  for (let entry = 0; entry < entries.length; entry++) {
    const { when: there, value: term } = entries[entry];
    for (const { when, value } of casesOf(term, circuit)) {
      if (value instanceof Undefined) continue;
      if (!isAtom(value)) return undefined;
      if (!groups.has(value)) groups.set(value, []);
      groups.get(value)!.push({ entry, when: circuit.and(there, when) });
    }
  }
  return groups;
}

/** For each of the loaded entries, whether it has a value that an earlier one has. */
export function repeats(entries: readonly Case[], encoder: Encoder): Literal[] {
  const { circuit } = encoder;
  const groups = byValue(entries, encoder);
  if (groups) {
    const found: Literal[][] = entries.map(() => []);
    for (const group of groups.values()) {
      let seen = FALSE;
      for (const { entry, when } of group) {
        found[entry].push(circuit.and(seen, when));
        seen = circuit.or(seen, when);
      }
    }
    return found.map((literals) => circuit.any(literals));
  }
  if (entries.length > MOST_PAIRED)
    return entries.map(({ value }) => (readThrough(value, encoder), encoder.truth(UNKNOWN).yes));
  return entries.map(({ when, value }, i) => {
    const earlier = entries.slice(0, i).map((other) => circuit.and(other.when, isSame(other.value, value, encoder)));
    return circuit.all([when, encoder.isDefined(value), circuit.any(earlier)]);
  });
}

/** Whether the loaded entries differ from each other: false at a repeat, else undefined if one has no value. */
export function allDifferent(entries: readonly Case[], encoder: Encoder): Truth {
  const { circuit } = encoder;
  const defined = entries.map(({ value }) => encoder.isDefined(value));
  const groups = byValue(entries, encoder);
  let twice = groups
    ? [...groups.values()].map((group) =>
        circuit.atLeast(
          2,
          group.map(({ when }) => when),
        ),
      )
    : repeats(entries, encoder);
  // Clauses alone need exponential time to see that n entries use up n values.
  const sure = entries.filter(({ when }, i) => when === TRUE && defined[i] === TRUE).length;
  if (groups && sure > groups.size) twice = [TRUE];
  if (groups && sure === groups.size)
    for (const group of groups.values()) twice.push(not(circuit.any(group.map(({ when }) => when))));
  const lacking = entries.map(({ when }, i) => new Truth(FALSE, circuit.or(not(when), defined[i])));
  return negated(anyOf([new Truth(circuit.any(twice)), ...lacking], circuit));
}
