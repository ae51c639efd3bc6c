/** Built-in operations on terms. Wherever the arguments are single values, the evaluator's own table gives the result. */
import type { OperationId } from "../../../model/operations/signatures.js";
import type { Span } from "../../../model/source.js";
import { BOOLEAN, EnumLiteral, type Type } from "../../../model/types.js";
import { applyOperation, type Site } from "../../evaluation/operations/apply.js";
import { lockOf } from "../../resolution/freezing.js";
import { not } from "../../search/circuit.js";
import { Instance, NULL_OPERAND, Undefined, type Value } from "../../state/values.js";
import { calculate, COMPARISONS, enumerated, manyIntegers } from "./arithmetic.js";
import { encodeContainerOperation } from "./container-operations.js";
import type { Encoding } from "./encoding.js";
import { Choice, Count, isMissing, isSymbolic, lift, StandIn, Truth, truthTerm, UNKNOWN, type Term } from "./terms.js";

/** These ask only whether there is a value. */
const PRESENCE_TESTS: ReadonlySet<OperationId> = new Set([
  "isDefined",
  "ifDefined",
  "isUndefined",
  "isInvalid",
] as const);
const ADDITIVE: ReadonlySet<OperationId> = new Set(["plus", "minus"] as const);

function onStandIns(site: Site, args: Term[], encoding: Encoding): Term {
  const standIn = args.find((argument) => argument instanceof StandIn)!;
  const other = args[args[0] === standIn ? 1 : 0];
  const equality = site.operation === "equal" || site.operation === "unequal";
  if (typeof other === typeof standIn.sample && (typeof other === "string" ? equality : COMPARISONS[site.operation])) {
    if (!encoding.leaves.comparedWith(standIn, other as number | string)) return UNKNOWN;
    return onCases(
      site,
      args.map((argument) => (argument === standIn ? standIn.sample : argument)),
      encoding,
    );
  }
  for (const argument of args) if (argument instanceof StandIn) encoding.leaves.computedWith(argument);
  return UNKNOWN;
}

function onValues(site: Site, args: Value[], encoding: Encoding): Term {
  const [first] = args;
  if (
    first instanceof Instance &&
    PRESENCE_TESTS.has(site.operation) &&
    first.cell.latest?.origin?.kind === "declaration"
  ) {
    // Deciding any of its slots would give the compound a value.
    if (!lockOf(first.cell, encoding.leaves.evaluation)) return UNKNOWN;
  }
  const { exact, term } = encoding.evaluate((evaluation) => applyOperation(site, args, evaluation));
  return (exact ? undefined : encodeContainerOperation(site, args, encoding)) ?? term();
}

function onCases(site: Site, args: Term[], encoding: Encoding): Term {
  const { operation } = site;
  const { circuit } = encoding;
  if (!args.some(isSymbolic)) return onValues(site, args as Value[], encoding);
  if (args.some((argument) => argument instanceof Undefined)) return NULL_OPERAND;
  if (args.includes(UNKNOWN)) return UNKNOWN;
  if (PRESENCE_TESTS.has(operation)) return operation === "isDefined" || operation === "ifDefined";
  if ((operation === "equal" || operation === "unequal") && args.includes(null)) return operation === "unequal";
  const structural = encodeContainerOperation(site, args, encoding);
  if (structural !== undefined) return structural;
  if (args.some(isMissing)) return NULL_OPERAND;
  if (args.some((argument) => argument instanceof StandIn)) return onStandIns(site, args, encoding);
  if (encoding.isTooLarge) return UNKNOWN;
  const calculated = calculate(operation, args, circuit);
  if (calculated !== undefined) return calculated;
  const choices = args.map((argument) => (isSymbolic(argument) ? enumerated(argument, circuit) : argument));
  if (!choices.includes(undefined)) return applyToTerms(site, choices as Term[], encoding);
  encoding.leaves.tooWide = true;
  return UNKNOWN;
}

/** Two enums are equal where they have the same literal, which needs no look at every pair. */
function sameLiteral([a, b]: readonly Term[], { circuit }: Encoding): Truth | undefined {
  const ofLiterals = (term: Term): term is Choice =>
    term instanceof Choice && term.cases.every(({ value }) => value instanceof EnumLiteral);
  if (!ofLiterals(a)) return undefined;
  const conditions = new Map(a.cases.map(({ value, when }) => [value, when]));
  if (b instanceof EnumLiteral) return new Truth(circuit.any(conditions.has(b) ? [conditions.get(b)!] : []));
  if (!ofLiterals(b)) return undefined;
  return new Truth(
    circuit.any(
      b.cases.flatMap(({ value, when }) => (conditions.has(value) ? circuit.and(when, conditions.get(value)!) : [])),
    ),
  );
}

function onTruths(operation: OperationId, args: readonly Term[], encoding: Encoding): Term | undefined {
  const { circuit } = encoding;
  const comparesTruths =
    (operation === "equal" || operation === "unequal") &&
    args.every((one) => one instanceof Truth || typeof one === "boolean");
  if (operation !== "countTrue" && operation !== "xor" && operation !== "iff" && !comparesTruths) return undefined;
  const truths = args.map((argument) => encoding.truth(argument));
  const defined = circuit.all(truths.filter((truth) => !truth.isTwoValued).map(({ yes, no }) => circuit.or(yes, no)));
  if (operation === "countTrue") {
    const count = new Count(truths.map(({ yes }) => yes));
    return truths.every((truth) => truth.isTwoValued)
      ? count
      : new Choice([
          { when: defined, value: count },
          { when: not(defined), value: NULL_OPERAND },
        ]);
  }
  const differ = circuit.xor(truths[0].yes, truths[1].yes);
  const result = operation === "xor" || operation === "unequal" ? differ : not(differ);
  return truthTerm(circuit.and(defined, result), circuit.and(defined, not(result)));
}

/** The arguments are loaded; the result may be a cell. */
export function applyToTerms(site: Site, args: readonly Term[], encoding: Encoding): Term {
  const { operation } = site;
  if (operation === "warning") return true;
  if (operation === "not") {
    const { yes, no } = encoding.truth(args[0]);
    return truthTerm(no, yes);
  }
  const equality = operation === "equal" || operation === "unequal";
  if (equality || PRESENCE_TESTS.has(operation) || operation === "singleton") {
    const { leaves } = encoding;
    args.forEach((argument, i) => {
      if (equality && !leaves.isNullNow(args[1 - i])) return;
      const leaf = leaves.ownerOf(argument);
      if (leaf) leaves.testedForNull(leaf, encoding.rule);
    });
  }
  const logical = onTruths(operation, args, encoding);
  if (logical !== undefined) return logical;
  const same = equality && sameLiteral(args, encoding);
  if (same) return truthTerm(operation === "equal" ? same.yes : same.no);
  const branches = args.some((argument) => argument instanceof Choice || argument instanceof Truth);
  if (!branches) return onCases(site, [...args], encoding);
  const vectors = ADDITIVE.has(operation) && !encoding.isTooLarge && manyIntegers(args, encoding.circuit);
  if (vectors) return onCases(site, vectors, encoding);
  return lift(args, encoding.circuit, (cases) => encoding.load(onCases(site, cases, encoding)));
}

export function apply(operation: OperationId, type: Type, span: Span, args: readonly Term[], encoding: Encoding): Term {
  return encoding.load(
    applyToTerms(
      { operation, type, span },
      args.map((argument) => encoding.load(argument)),
      encoding,
    ),
  );
}

export function equalTerms(a: Term, b: Term, span: Span, encoding: Encoding): Truth {
  return encoding.truth(apply("equal", BOOLEAN, span, [a, b], encoding));
}
