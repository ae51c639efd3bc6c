/** Iterators, unrolled over the entries of a container. */
import type { ExpressionOf } from "../../../model/expression.js";
import {
  baseOf,
  BOOLEAN,
  conforms,
  elementOf,
  hasAnyKind,
  INTEGER,
  targetOf,
  type CollectionType,
} from "../../../model/types.js";
import { binder } from "../../evaluation/iteration.js";
import { FALSE, not, TRUE, type Literal } from "../../search/circuit.js";
import { allDefined, allOf, anyOf, ifAllDefined, negated, present, termOf } from "../terms/logic.js";
import { countOf } from "../terms/sums.js";
import {
  either,
  isMissing,
  List,
  mapCases,
  MISSING,
  oneOf,
  Symbolic,
  Truth,
  truthTerm,
  UNKNOWN,
  whenCase,
  type Case,
  type Term,
  type TermFrame,
} from "../terms/terms.js";
import { compareSums } from "./arithmetic.js";
import { boundsOfType } from "./bounds.js";
import { walk } from "./closure.js";
import { adapted } from "./compounds.js";
import { allValued, amongFurther, filtered, flattened, leavesOf, listFrom } from "./containers.js";
import type { Encoder } from "./encoder.js";
import { allDifferent, listOf } from "./equality.js";
import { operate } from "./operations.js";
import { evaluated } from "./probe.js";

type Iteration = ExpressionOf<"iterate">;

const MOST_SORTED = 40;

/** The local that the body of `iterate` assigns. All frames that are copied from one share it. */
export class Accumulator extends Symbolic {
  constructor(
    public term: Term,
    /** The number of guards around the loop, which hold for its whole value. */ readonly guards: number,
  ) {
    super();
  }
}

interface Loop {
  readonly expression: Iteration;
  readonly list: List;
  readonly frame: TermFrame;
  readonly encoder: Encoder;
  readonly body: (frame: TermFrame) => Term;
}

function bound({ expression, encoder }: Loop, level: number, item: Term): Term {
  const local = expression.locals[level];
  let element = expression.source.type;
  for (let depth = 0; depth < expression.depth; depth++) element = elementOf(element);
  encoder.spend(expression.span);
  if (conforms(targetOf(element), targetOf(local.type))) return adapted(item, element, local.type, encoder);
  return evaluated((probe) => binder(expression, local)(probe.plain(item), probe), encoder);
}

/** The body's value for each entry, or with several variables for each combination of entries. */
function visited(loop: Loop, each: (entry: Case) => void = () => {}): Case[] {
  const {
    expression: { locals },
    list,
    encoder,
    body,
  } = loop;
  const results: Case[] = [];
  const visit = (level: number, outer: Literal, frame: TermFrame): void => {
    for (const { when, value } of list.entries) {
      const inner = frame.slice();
      const both = encoder.circuit.and(outer, when);
      inner[locals[level].index] = bound(loop, level, value);
      if (level < locals.length - 1) visit(level + 1, both, inner);
      else {
        results.push({ when: both, value: encoder.under(both, () => body(inner)) });
        each(results[results.length - 1]);
      }
    }
  };
  visit(0, TRUE, loop.frame);
  return results;
}

function truthsOf(loop: Loop, wanted = true): Truth[] {
  const { encoder } = loop;
  return visited(loop).map(({ when, value }) => {
    const truth = encoder.under(when, () => encoder.truth(value));
    return present(when, wanted ? truth : negated(truth), encoder.circuit);
  });
}

function exists(loop: Loop): Term {
  const { encoder, list } = loop;
  const { length } = encoder.guards;
  const truths: Truth[] = [];
  visited(loop, ({ when, value }) => {
    truths.push(present(when, encoder.truth(value), encoder.circuit));
    // It stops at the first that is true, which matters to assignments in the body.
    encoder.guards.push(truths[truths.length - 1].no);
  });
  encoder.guards.length = length;
  return termOf(anyOf([...truths, amongFurther(list, encoder)], encoder.circuit));
}

/** A body that is `null` matches neither way, and leaves the result defined. */
function tested(loop: Loop): { results: Case[]; defined: Literal; being: (wanted: boolean) => Literal[] } {
  const { encoder } = loop;
  const results = visited(loop);
  const truths = results.map(({ when, value }) => encoder.under(when, () => encoder.truth(value)));
  const isNull = (value: Term): Literal => whenCase(value, encoder.circuit, (one) => one === null);
  const defined = encoder.circuit.all(
    results.map(({ when, value }, i) =>
      encoder.circuit.any([not(when), allDefined([truths[i]], encoder.circuit), isNull(value)]),
    ),
  );
  return {
    results,
    defined,
    being: (wanted) => truths.map(({ yes, no }, i) => encoder.circuit.and(results[i].when, wanted ? yes : no)),
  };
}

function collected(loop: Loop): Term {
  const { expression, list, encoder } = loop;
  const values = visited(loop);
  const kind = (baseOf(expression.type) as CollectionType).collection;
  const { tail, dense, shuffled } = list.traits;
  const low = baseOf(expression.body.type) === INTEGER ? boundsOfType(expression.body.type).low : undefined;
  const single = expression.locals.length === 1;
  const traits = {
    dense: dense && single,
    shuffled,
    tail: tail && { ...tail, least: low, size: single ? tail.size : undefined },
  };
  const isFlat = expression.iterator === "collectFlat" && /collection|any/.test(baseOf(expression.body.type).kind);
  const result = isFlat
    ? either(tail?.when ?? FALSE, UNKNOWN, flattened(kind, values, encoder, shuffled), encoder.circuit)
    : listFrom(kind, values, encoder, traits);
  return either(allValued(values, encoder), result, MISSING, encoder.circuit);
}

/** The entries in the order of the body's values, equal ones in their own. */
function sorted(loop: Loop, ascending: boolean, then: (ordered: Case[]) => Term): Term | undefined {
  const {
    expression: { span },
    list: { entries, traits },
    encoder,
  } = loop;
  const { circuit } = encoder;
  if (entries.length > MOST_SORTED || traits.shuffled) return undefined;
  const keys = visited(loop);
  const before = (j: number, i: number): Literal => {
    const operation = j < i ? (ascending ? "atMost" : "atLeast") : ascending ? "less" : "greater";
    return circuit.and(
      entries[j].when,
      encoder.truth(operate({ operation, type: BOOLEAN, span }, [keys[j].value, keys[i].value], encoder)).yes,
    );
  };
  const ranks = entries.map((_, i) => countOf(entries.flatMap((_, j) => (j === i ? [] : before(j, i)))));
  const ordered = entries.map((_, position): Case => {
    // Keys without a value can share a rank; the first takes it, so that the cases exclude each other.
    let taken = FALSE;
    const cases = entries.map(({ when, value }, i) => {
      const lands = circuit.all([
        when,
        not(taken),
        compareSums("equal", ranks[i], countOf(Array<Literal>(position).fill(TRUE)), circuit),
      ]);
      taken = circuit.or(taken, lands);
      return { when: lands, value };
    });
    return { when: taken, value: oneOf([...cases, { when: not(taken), value: entries[0].value }], circuit) };
  });
  const keyed = circuit.all(
    keys.map(({ when, value }) => circuit.or(not(when), not(whenCase(value, circuit, isMissing)))),
  );
  return either(keyed, then(ordered), MISSING, circuit);
}

function walked(loop: Loop): Term {
  const { expression, list, frame, encoder, body } = loop;
  const { circuit } = encoder;
  const successors = (node: Term): Term =>
    body(Object.assign([...frame], { [expression.locals[0].index]: bound(loop, 0, node) }));
  const { nodes, cyclic, missing, unknown } = walk(list.entries, successors, encoder);
  if (expression.iterator === "isAcyclic") {
    const circle = cyclic();
    // Whether the circle or the missing value is met first depends on the order of the walk.
    const doubtful = circuit.or(unknown, circuit.and(missing, circle));
    return either(doubtful, UNKNOWN, either(missing, MISSING, truthTerm(not(circle)), circuit), circuit);
  }
  const reached = new List((baseOf(expression.type) as CollectionType).collection, nodes, {
    shuffled: nodes.length > 1,
  });
  const lacking = expression.iterator === "closure" ? MISSING : UNKNOWN;
  return either(unknown, UNKNOWN, either(missing, lacking, reached, circuit), circuit);
}

function accumulated(loop: Loop, initial: Term): Term | undefined {
  const { expression, encoder, list } = loop;
  if (list.traits.shuffled) return undefined;
  const accumulator = new Accumulator(initial, encoder.guards.length);
  const frame = Object.assign([...loop.frame], { [expression.accumulator!.local.index]: accumulator });
  const isFold = expression.iterator === "fold";
  const values = visited({ ...loop, frame }, ({ when, value }) => {
    if (isFold) accumulator.term = either(when, value, accumulator.term, encoder.circuit);
  });
  return isFold ? accumulator.term : either(allValued(values, encoder), accumulator.term, MISSING, encoder.circuit);
}

/** These know what a tail can and cannot change. */
function withTail(loop: Loop): Term | undefined {
  const {
    expression: { iterator, locals },
    list,
    encoder,
  } = loop;
  const { circuit } = encoder;
  switch (iterator) {
    case "forAll":
      return termOf(negated(anyOf([...truthsOf(loop, false), amongFurther(list, encoder)], circuit)));
    case "exists":
      return exists(loop);
    case "isUnique":
      return termOf(allOf([allDifferent(visited(loop), encoder), negated(amongFurther(list, encoder))], circuit));
    case "select":
    case "reject": {
      const { defined, being } = tested(loop);
      return either(defined, filtered(list, being(iterator === "select"), encoder), MISSING, circuit);
    }
    case "collectNested":
      return loop.expression.depth === 1 && locals.length === 1 ? collected(loop) : undefined;
    case "collect":
    case "collectEach":
    case "collectFlat":
      return collected(loop);
    default:
      return undefined;
  }
}

function withoutTail(loop: Loop, initial: () => Term): Term | undefined {
  const {
    expression: { iterator, type },
    list,
    encoder,
  } = loop;
  const { circuit } = encoder;
  switch (iterator) {
    case "one": {
      const { defined, being } = tested(loop);
      const found = being(true);
      return either(
        circuit.atLeast(2, found),
        false,
        either(defined, truthTerm(circuit.any(found)), MISSING, circuit),
        circuit,
      );
    }
    case "any":
      if (list.traits.shuffled) return undefined;
      return truthsOf(loop).reduceRight<Term>(
        (later, truth, i) => either(truth.yes, list.entries[i].value, ifAllDefined([truth], later, circuit), circuit),
        null,
      );
    case "min":
    case "max":
      return sorted(loop, iterator === "min", ([first]) =>
        first ? either(first.when, first.value, null, circuit) : null,
      );
    case "sortedBy":
    case "orderedBy":
      return sorted(
        loop,
        true,
        (ordered) => new List((baseOf(type) as CollectionType).collection, ordered, { dense: true }),
      );
    case "closure":
    case "reachable":
    case "isAcyclic":
      return walked(loop);
    case "apply":
    case "fold":
      return accumulated(loop, initial());
    default:
      return undefined;
  }
}

/** The iteration as a term, or nothing if it has no encoding here. */
export function encodeIteration(
  expression: Iteration,
  frame: TermFrame,
  encoder: Encoder,
  encode: (part: Iteration["body"], frame: TermFrame, isBody: boolean) => Term,
): Term | undefined {
  const { circuit } = encoder;
  // There the kind of the result goes by the value.
  if (hasAnyKind(expression.type)) return undefined;
  let supported = true;
  const term = mapCases(encode(expression.source, frame, false), circuit, (source) => {
    const outer = listOf(source);
    if (!outer) return source === UNKNOWN ? unknownLoop(expression, frame, encoder, encode) : MISSING;
    const { leaves, unknown } = leavesOf(outer.entries, expression.depth, encoder);
    const { tail } = outer.traits;
    const traits =
      expression.depth > 1 ? { shuffled: outer.traits.shuffled, tail: tail && { when: tail.when } } : outer.traits;
    const loop = {
      expression,
      list: new List(outer.kind, leaves, traits),
      frame,
      encoder,
      body: (inner: TermFrame) => encode(expression.body, inner, true),
    };
    if (tail) encoder.under(tail.when, () => unknownLoop(expression, frame, encoder, encode));
    let result = withTail(loop);
    if (result === undefined) {
      result = withoutTail(loop, () => encode(expression.accumulator!.initial, frame, false));
      if (result !== undefined) result = either(tail?.when ?? FALSE, UNKNOWN, result, circuit);
    }
    supported &&= result !== undefined;
    return result === undefined ? UNKNOWN : either(unknown, UNKNOWN, result, circuit);
  });
  return supported ? term : undefined;
}

/** Runs the body once for elements that are not known, for the sake of what else it reads and writes. */
function unknownLoop(
  { locals, accumulator, body }: Iteration,
  frame: TermFrame,
  encoder: Encoder,
  encode: Parameters<typeof encodeIteration>[3],
): Term {
  const inner = [...frame];
  for (const { index } of locals) inner[index] = UNKNOWN;
  if (accumulator) inner[accumulator.local.index] = new Accumulator(UNKNOWN, 0);
  if (encoder.job.canWrite) encoder.under(encoder.circuit.input(), () => encode(body, inner, true));
  else encoder.blindly();
  return UNKNOWN;
}
