/** Iterators over containers of known length, unrolled. */
import type { ExpressionOf } from "../../../model/expression.js";
import { baseOf, type CollectionType } from "../../../model/types.js";
import { binder } from "../../evaluation/iteration.js";
import { not, TRUE } from "../../search/circuit.js";
import { NULL_OPERAND, Undefined } from "../../state/values.js";
import {
  anyOf,
  collectionFrom,
  entriesOf,
  flattened,
  ifAllDefined,
  negated,
  nestingOf,
  plainIfPossible,
  present,
  repeats,
} from "./containers.js";
import { encodeValue, spend, type TermFrame } from "./encode.js";
import type { Encoding } from "./encoding.js";
import {
  casesOf,
  either,
  isMissing,
  isSymbolic,
  lift,
  truthTerm,
  UNKNOWN,
  type Case,
  type Term,
  type Truth,
} from "./terms.js";

type Iteration = ExpressionOf<"iterate">;

/** Evaluates the body for each entry, or with several variables for each combination of entries. */
function visitAll<Result>(
  expression: Iteration,
  entries: readonly Case[],
  frame: TermFrame,
  encoding: Encoding,
  visit: (entry: Case) => Result,
): Result[] {
  const results: Result[] = [];
  const binders = expression.locals.map((local) => binder(expression, local));
  const bind = (level: number, outer: Case["when"]): void => {
    for (const { when, value } of entries) {
      spend(encoding, expression.span);
      frame[expression.locals[level].index] = isSymbolic(value)
        ? value
        : encoding.evaluate((evaluation) => binders[level](value, evaluation)).term();
      const both = encoding.circuit.and(outer, when);
      if (level < expression.locals.length - 1) bind(level + 1, both);
      else results.push(encoding.under(both, () => visit({ when: both, value })));
    }
  };
  bind(0, TRUE);
  return results;
}

function unrolled(
  expression: Iteration,
  entries: readonly Case[],
  frame: TermFrame,
  encoding: Encoding,
): Term | undefined {
  const { iterator, body, span, accumulator } = expression;
  const { circuit } = encoding;
  const resultKind = (baseOf(expression.type) as CollectionType).collection;
  const each = <Result>(visit: (entry: Case) => Result): Result[] =>
    visitAll(expression, entries, frame, encoding, visit);
  const matches = (wanted: boolean): Truth[] =>
    each(({ when }) => {
      const truth = encoding.truth(encodeValue(body, frame, encoding));
      return present(when, wanted ? truth : negated(truth), circuit);
    });
  const values = (): Case[] => each(({ when }) => ({ when, value: encodeValue(body, frame, encoding) }));
  switch (iterator) {
    case "forAll":
    case "exists": {
      const { yes, no } = anyOf(matches(iterator === "exists"), circuit);
      return iterator === "exists" ? truthTerm(yes, no) : truthTerm(no, yes);
    }
    case "one": {
      const found = matches(true);
      const [some, several] = [1, 2].map((count) =>
        circuit.atLeast(
          count,
          found.map(({ yes }) => yes),
        ),
      );
      return either(several, false, ifAllDefined(found, truthTerm(some), circuit), circuit);
    }
    case "any":
      return matches(true).reduceRight<Term>((later, { yes, no }, i) => {
        return either(yes, encoding.load(entries[i].value), either(no, later, NULL_OPERAND, circuit), circuit);
      }, null);
    case "isUnique": {
      const repeated = repeats(values(), span, encoding);
      const duplicate = repeated && anyOf(repeated, circuit);
      return duplicate && truthTerm(duplicate.no, duplicate.yes);
    }
    case "select":
    case "reject": {
      const kept = matches(iterator === "select");
      return ifAllDefined(
        kept,
        plainIfPossible(
          resultKind,
          entries.map(({ value }, i) => ({ when: kept[i].yes, value })),
        ),
        circuit,
      );
    }
    case "collect":
    case "collectEach":
    case "collectFlat": {
      const collected = flattened(values(), iterator === "collectFlat" ? 1 + nestingOf(body.type) : 1, encoding);
      if (!collected) return undefined;
      const defined = collected.map(({ when, value }) => circuit.or(not(when), hasValue(value, encoding)));
      return either(circuit.all(defined), collectionFrom(resultKind, collected, span, encoding), NULL_OPERAND, circuit);
    }
    case "apply":
    case "fold": {
      const { index } = accumulator!.local;
      frame[index] = encodeValue(accumulator!.initial, frame, encoding);
      each(({ when }) => {
        const value = encodeValue(body, frame, encoding);
        if (iterator === "fold") frame[index] = either(when, value, frame[index], circuit);
      });
      return frame[index];
    }
    default:
      return undefined;
  }
}

function hasValue(term: Term, { circuit }: Encoding): Case["when"] {
  return not(
    circuit.any(casesOf(term, circuit).flatMap(({ when, value }) => (value instanceof Undefined ? [when] : []))),
  );
}

/** The iteration as a circuit, or nothing if this iterator has none. */
export function encodeIteration(expression: Iteration, frame: TermFrame, encoding: Encoding): Term | undefined {
  let supported = true;
  const term = lift([encodeValue(expression.source, frame, encoding)], encoding.circuit, ([source]) => {
    if (isMissing(source)) return NULL_OPERAND;
    const outer = entriesOf(source);
    const entries = outer && flattened(outer, expression.depth, encoding);
    const result = entries && unrolled(expression, entries, frame, encoding);
    supported &&= result !== undefined;
    return result === undefined ? UNKNOWN : result;
  });
  return supported ? term : undefined;
}
