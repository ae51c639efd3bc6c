/** Iterator calls: opens the container, binds the variables, and hands the rest to the table of iterators. */
import type { ExpressionOf, Local } from "../../model/expression.js";
import { baseOf, conforms, elementOf, targetOf, typeName, type Type } from "../../model/types.js";
import { hasType, openTypeOf } from "../state/open-types.js";
import { valueConforms } from "../state/runtime-type.js";
import { Collection, Reference, Undefined, type Item, type Value } from "../state/values.js";
import { firstReason, referenceTo, valueCode, type Code, type Compiler } from "./compile.js";
import type { Evaluation } from "./evaluation.js";
import { ITERATORS } from "./operations/iterators.js";

/** The items that lie `depth` containers deep. */
export function itemsOf(source: Value, depth: number, evaluation: Evaluation): readonly Item[] | Undefined {
  if (!(source instanceof Collection)) return firstReason(undefined, source);
  if (depth === 1) return source.items;
  const items: Item[] = [];
  for (const item of source.items) {
    const inner = itemsOf(evaluation.follow(item), depth - 1, evaluation);
    if (inner instanceof Undefined) return inner;
    for (const one of inner) items.push(one);
    evaluation.checkSize(items.length);
  }
  return items;
}

/** Makes an element fit the declared type of the iterator variable. */
export function binder(
  { source, depth }: ExpressionOf<"iterate">,
  { type }: Local,
): (item: Item, evaluation: Evaluation) => Item {
  let element: Type = source.type;
  for (let level = 0; level < depth; level++) element = elementOf(element);
  const [given, wanted] = [baseOf(element).kind === "reference", baseOf(type).kind === "reference"];
  const narrows = !conforms(targetOf(element), targetOf(type));
  if (given === wanted && !narrows) return (item) => item;
  return (item, evaluation) => {
    const value = evaluation.load(item);
    if (narrows && !valueConforms(evaluation.follow(value), targetOf(type), evaluation)) {
      const fits = openTypeOf(value, evaluation) && hasType(value, type, false, evaluation);
      if (fits !== true) return fits || new Undefined("wrong-type", `an element is not a ${typeName(type)}`);
    }
    if (value instanceof Reference) return wanted ? value : value.target;
    return wanted ? referenceTo(item) : item;
  };
}

export function compileIteration(expression: ExpressionOf<"iterate">, bodyCode: Compiler): Code<Item> {
  const { iterator, locals, depth, accumulator, span } = expression;
  const [sourceCode, body] = [valueCode(expression.source), bodyCode(expression.body)];
  const initial = accumulator && valueCode(accumulator.initial);
  const binders = locals.map((local) => binder(expression, local));
  return (frame, evaluation) => {
    const source = sourceCode(frame, evaluation);
    const items = itemsOf(source, depth, evaluation);
    if (items instanceof Undefined) return items;
    if (initial) frame[accumulator.local.index] = initial(frame, evaluation);
    const run = (level: number): Item => {
      const visit = (item: Item): Value => {
        evaluation.store.spend(1, span);
        frame[locals[level].index] = binders[level](item, evaluation);
        return level === locals.length - 1 ? body(frame, evaluation) : evaluation.load(run(level + 1));
      };
      const outer = level < locals.length - 1;
      return ITERATORS[iterator]({ items, visit, source: source as Collection, expression, outer, frame, evaluation });
    };
    const result = run(0);
    return result instanceof Undefined ? result.at(span) : result;
  };
}
