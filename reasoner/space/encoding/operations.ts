/** Built-in operations on terms. Wherever the arguments are plain, the evaluator's own table gives the result. */
import type { OperationId } from "../../../model/operations/signatures.js";
import { baseOf } from "../../../model/types.js";
import { applyOperation, type Site } from "../../evaluation/operations/apply.js";
import { not, TRUE } from "../../search/circuit.js";
import { Instance, Undefined, type TypeValue } from "../../state/values.js";
import { allDefined, negated, termOf } from "../terms/logic.js";
import { shapeIn, StandIn } from "../terms/places.js";
import { countOf, simplest } from "../terms/sums.js";
import {
  either,
  isMissing,
  lift,
  List,
  mapCases,
  MISSING,
  Struct,
  Sum,
  Symbolic,
  truthTerm,
  UNKNOWN,
  type Term,
} from "../terms/terms.js";
import { calculated, comparedWith } from "./arithmetic.js";
import { instancesOf, referenceTo } from "./compounds.js";
import { onContainer } from "./containers.js";
import type { Encoder } from "./encoder.js";
import { equalTerms, listOf } from "./equality.js";
import { computedWith, evaluated, evaluatedAtOnce, readThrough, type Probe } from "./probe.js";

const applying =
  (site: Site, args: readonly Term[]) =>
  (probe: Probe): Term =>
    applyOperation(
      site,
      args.map((argument) => probe.load(probe.plain(argument))),
      probe,
    );

/** The evaluator's result, case by case. */
function byEvaluator(site: Site, args: readonly Term[], encoder: Encoder): Term {
  return lift(args, encoder.circuit, (cases) => {
    if (cases.some((one) => one instanceof Undefined) && cases.some((one) => one instanceof Symbolic)) return MISSING;
    return evaluated(applying(site, cases), encoder, () => cases.forEach((one) => readThrough(one, encoder)));
  });
}

/** For an operation that asks only whether there is a value, any other value does as well. */
function presence(site: Site, [term]: readonly Term[], encoder: Encoder): Term {
  return mapCases(term, encoder.circuit, (value) => {
    // Terms do not tell a value that is still open from one that is invalid.
    if (value === MISSING && site.operation === "isInvalid") return UNKNOWN;
    const isPlain = value === UNKNOWN || !(value instanceof Symbolic) || shapeIn(value);
    return byEvaluator(site, [isPlain ? value : true], encoder);
  });
}

function asObjects(term: Term, encoder: Encoder): Term {
  return mapCases(encoder.follow(term), encoder.circuit, (value) => {
    if (value instanceof Instance || shapeIn(value)) return referenceTo(value, encoder);
    const list = listOf(value);
    if (!list) return value;
    const entries = list.entries.map((entry) => ({ when: entry.when, value: asObjects(entry.value, encoder) }));
    return new List(list.kind, entries, list.traits);
  });
}

function length(site: Site, [term]: readonly Term[], encoder: Encoder): Term {
  return mapCases(term, encoder.circuit, (value) => {
    if (!(value instanceof StandIn)) return byEvaluator(site, [value], encoder);
    // There are many texts of any other length, but only one that is empty.
    comparedWith(value, "", encoder);
    computedWith(value, encoder);
    return value.length ?? UNKNOWN;
  });
}

function onTruths({ operation }: Site, args: readonly Term[], encoder: Encoder): Term {
  const { circuit } = encoder;
  const truths = args.map((argument) => encoder.truth(argument));
  const defined = allDefined(truths, circuit);
  if (operation === "countTrue")
    return either(defined, simplest(countOf(truths.map(({ yes }) => yes))), MISSING, circuit);
  const result = circuit.xor(truths[0].yes, truths[1].yes) ^ Number(operation === "iff");
  return truthTerm(circuit.and(defined, result), circuit.and(defined, not(result)));
}

/** A type test does not depend on which number or text it is. */
const typeTest: Encoding = (site, [term, ...rest], encoder) =>
  mapCases(term, encoder.circuit, (value) => {
    const isText = value instanceof StandIn && value.kind === "string";
    const isWhole =
      (value instanceof Sum && value.denominator === 1n) || (value instanceof StandIn && value.kind === "integer");
    const sample = isText ? "" : isWhole ? 0 : value instanceof Struct ? new Struct(value.type, new Map()) : value;
    const result = byEvaluator(site, [sample, ...rest], encoder);
    return site.operation === "asType"
      ? mapCases(result, encoder.circuit, (one) => (one instanceof Undefined || one === UNKNOWN ? one : value))
      : result;
  });

const everyInstance: Encoding = (site, args, encoder) => {
  const type = baseOf((args[0] as TypeValue).type);
  return type?.kind === "compound"
    ? instancesOf(type, site.operation === "allObjects", encoder)
    : byEvaluator(site, args, encoder);
};

type Encoding = (site: Site, args: readonly Term[], encoder: Encoder) => Term;

const ENCODINGS: Partial<Record<OperationId, Encoding>> = {
  not: (_, [operand], encoder) => termOf(negated(encoder.truth(operand))),
  xor: onTruths,
  iff: onTruths,
  countTrue: onTruths,
  warning: () => true,
  equal: (_, [a, b], encoder) => equalTerms(a, b, encoder),
  unequal: (_, [a, b], encoder) => termOf(negated(encoder.truth(equalTerms(a, b, encoder)))),
  isDefined: presence,
  ifDefined: presence,
  isUndefined: presence,
  isInvalid: presence,
  isTypeOf: typeTest,
  isKindOf: typeTest,
  typeOf: typeTest,
  asType: typeTest,
  copy: (_, [value], { circuit }) => mapCases(value, circuit, (one) => one ?? MISSING),
  asObjects: (_, [value], encoder) => asObjects(value, encoder),
  singleton: (site, [term], encoder) =>
    mapCases(term, encoder.circuit, (value) =>
      value === MISSING
        ? UNKNOWN
        : isMissing(value) || value === UNKNOWN
          ? byEvaluator(site, [value], encoder)
          : new List("set", [{ when: TRUE, value }]),
    ),
  allInstances: everyInstance,
  allObjects: everyInstance,
  length,
};

/** The arguments are loaded; the result may be a place or a cell. */
export function operate(site: Site, args: readonly Term[], encoder: Encoder): Term {
  const encoding = ENCODINGS[site.operation];
  if (encoding) return encoding(site, args, encoder);
  const number = calculated(site, args, encoder);
  if (number !== undefined) return number;
  const plain = args.some((argument) => argument instanceof Symbolic)
    ? undefined
    : evaluatedAtOnce(applying(site, args), encoder);
  if (plain !== undefined) return plain;
  const otherwise = (cases: readonly Term[]): Term => byEvaluator(site, cases, encoder);
  const contained = onContainer(site, args, encoder, otherwise);
  return contained !== undefined ? contained : otherwise(args);
}
