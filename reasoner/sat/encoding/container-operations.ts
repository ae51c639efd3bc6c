/** Operations on containers and compounds of known shape whose parts are open. */
import type { Span } from "../../../model/source.js";
import { baseOf, INTEGER, isOrdered, isUnique, type CollectionType } from "../../../model/types.js";
import type { Site } from "../../evaluation/operations/apply.js";
import { FALSE, TRUE } from "../../search/circuit.js";
import { isCompound, NULL_OPERAND, Reference, type Item } from "../../state/values.js";
import {
  allOf,
  anyOf,
  collectionFrom,
  entriesOf,
  flattened,
  followed,
  ifAllDefined,
  MOST_PAIRED,
  negated,
  nestingOf,
  plainIfPossible,
  present,
  repeats,
  slotTerm,
} from "./containers.js";
import type { Encoding } from "./encoding.js";
import { apply, equalTerms } from "./operations.js";
import {
  Count,
  either,
  isMissing,
  lift,
  OpenCollection,
  OpenCompound,
  Truth,
  truthTerm,
  UNKNOWN,
  type Case,
  type Term,
} from "./terms.js";

function equalStructures(a: Term, b: Term, span: Span, encoding: Encoding): Truth | undefined {
  const { circuit } = encoding;
  if (a instanceof Reference || b instanceof Reference)
    return equalTerms(followed(a, encoding), followed(b, encoding), span, encoding);
  const [left, right] = [entriesOf(a), entriesOf(b)];
  if (left && right) {
    const { kind } = a as OpenCollection;
    if (kind === "set")
      return allOf([includesAll(left, right, span, encoding), includesAll(right, left, span, encoding)], circuit);
    if (!isOrdered(kind) || [...left, ...right].some(({ when }) => when !== TRUE)) return undefined;
    if (left.length !== right.length) return new Truth(FALSE);
    return allOf(
      left.map(({ value }, i) => equalTerms(value, right[i].value, span, encoding)),
      circuit,
    );
  }
  const [x, y] = [a, b].map((term) =>
    term instanceof OpenCompound || isCompound(term as Item) ? (term as OpenCompound).type : undefined,
  );
  if (!x || !y) return undefined;
  if (x.project && x !== y) return new Truth(FALSE);
  const slots = [...x.slots].filter(([, { type }]) => baseOf(type).kind !== "constraint");
  return allOf(
    slots.map(([name]) => equalTerms(slotTerm(a, name, encoding), slotTerm(b, name, encoding), span, encoding)),
    circuit,
  );
}

function matches(entries: readonly Case[], wanted: Term, span: Span, encoding: Encoding): Truth[] {
  return entries.map(({ when, value }) => present(when, equalTerms(value, wanted, span, encoding), encoding.circuit));
}

function includesAll(
  whole: readonly Case[],
  part: readonly Case[],
  span: Span,
  encoding: Encoding,
  wanted = true,
): Truth {
  const { circuit } = encoding;
  if (whole.length * part.length > MOST_PAIRED ** 2) return encoding.truth(UNKNOWN);
  const strays = part.map(({ when, value }) => {
    const found = anyOf(matches(whole, value, span, encoding), circuit);
    return present(when, wanted ? negated(found) : found, circuit);
  });
  return negated(anyOf(strays, circuit));
}

/** Combines the entries in a balanced tree, with `neutral` for those that are not there. */
function combined(
  entries: readonly Case[],
  operation: "plus" | "times" | "lesserOf" | "greaterOf",
  neutral: Term,
  site: Site,
  encoding: Encoding,
): Term {
  if (entries.length <= 1)
    return entries[0]
      ? either(entries[0].when, followed(entries[0].value, encoding), neutral, encoding.circuit)
      : neutral;
  // Real addition is not associative, so it keeps the evaluator's order.
  const cut = site.type === INTEGER ? entries.length >> 1 : entries.length - 1;
  if (cut > MOST_PAIRED && site.type !== INTEGER) return UNKNOWN;
  const halves = [entries.slice(0, cut), entries.slice(cut)].map((half) =>
    combined(half, operation, neutral, site, encoding),
  );
  return apply(operation, site.type, site.span, halves, encoding);
}

/** The operation as a circuit, or nothing if it is not one on containers or has none. */
export function encodeContainerOperation(site: Site, args: readonly Term[], encoding: Encoding): Term | undefined {
  const { operation, span } = site;
  const { circuit } = encoding;
  const term = ({ yes, no }: Truth, holds = true): Term => (holds ? truthTerm(yes, no) : truthTerm(no, yes));
  if (operation === "equal" || operation === "unequal") {
    const same = equalStructures(args[0], args[1], span, encoding);
    return same && term(same, operation === "equal");
  }
  if (operation === "asObjects") return args[0] instanceof Reference ? encoding.load(args[0].target) : args[0];
  if (operation === "singleton")
    return lift([followed(args[0], encoding)], circuit, ([value]) =>
      plainIfPossible("set", isMissing(value) ? [] : [{ when: TRUE, value }]),
    );
  const entries = entriesOf(args[0]);
  if (!entries) return undefined;
  const others = entriesOf(args[1]);
  const complete = entries.every(({ when }) => when === TRUE);
  const resultKind = (baseOf(site.type) as CollectionType).collection;
  switch (operation) {
    case "size":
      return new Count(entries.map(({ when }) => when));
    case "isEmpty":
    case "notEmpty":
      return term(new Truth(circuit.any(entries.map(({ when }) => when))), operation === "notEmpty");
    case "includes":
    case "excludes":
      return term(anyOf(matches(entries, args[1], span, encoding), circuit), operation === "includes");
    case "count": {
      const found = matches(entries, args[1], span, encoding);
      return ifAllDefined(found, new Count(found.map(({ yes }) => yes)), circuit);
    }
    case "includesAll":
    case "excludesAll":
    case "overlaps":
      return (
        others &&
        term(includesAll(entries, others, span, encoding, operation === "includesAll"), operation !== "overlaps")
      );
    case "hasDuplicates": {
      const repeated = repeats(entries, span, encoding);
      return repeated && term(anyOf(repeated, circuit));
    }
    case "sum":
    case "product":
      return combined(entries, operation === "sum" ? "plus" : "times", operation === "sum" ? 0 : 1, site, encoding);
    case "least":
    case "greatest":
      return complete
        ? combined(entries, operation === "least" ? "lesserOf" : "greaterOf", NULL_OPERAND, site, encoding)
        : undefined;
    case "asSet":
    case "asSequence":
    case "asBag":
    case "asOrderedSet":
      return collectionFrom(resultKind, entries, span, encoding);
    case "flatten": {
      const leaves = flattened(entries, site.args ? nestingOf(site.args[0].type) : 1, encoding);
      return leaves && collectionFrom(resultKind, leaves, span, encoding);
    }
    case "union":
    case "mixedUnion":
    case "includingAll":
      return others && collectionFrom(resultKind, [...entries, ...others], span, encoding);
    case "including":
    case "append":
      return operation === "append" && isUnique(resultKind)
        ? undefined
        : collectionFrom(resultKind, [...entries, { when: TRUE, value: args[1] }], span, encoding);
    case "at":
    case "atFrom1":
    case "first":
    case "last": {
      const index = operation === "first" ? 0 : operation === "last" ? entries.length - 1 : args[1];
      if (!complete || typeof index !== "number") return undefined;
      const entry = entries[operation === "atFrom1" ? index - 1 : index] as Case | undefined;
      return entry ? entry.value : NULL_OPERAND;
    }
    default:
      return undefined;
  }
}
