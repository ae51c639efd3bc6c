/** Finds the part of a false constraint that is to blame, and the cells that only that part read. */
import type { Expression, ExpressionOf } from "../../model/expression.js";
import { compileArguments } from "../evaluation/calls.js";
import { compile } from "../evaluation/compile.js";
import { RecordingEvaluation } from "../evaluation/evaluation.js";
import { binder, itemsOf } from "../evaluation/iteration.js";
import type { Cell } from "../state/cell.js";
import { keyOf, type Key } from "../state/equality.js";
import type { Store } from "../state/store.js";
import { Quote, Undefined, type Frame, type Item, type Value } from "../state/values.js";

class Blame extends RecordingEvaluation {
  /** The expression is false in this frame. */
  descend(expression: Expression, frame: Frame): Expression {
    switch (expression.kind) {
      case "logic": {
        const culprit =
          expression.operator === "and" && expression.operands.find((part) => this.peek(part, frame) === false);
        if (culprit) return this.descend(culprit, frame);
        break;
      }
      case "implies":
        this.value(expression.condition, frame);
        return this.descend(expression.consequence, frame);
      case "if":
        return this.descend(this.value(expression.condition, frame) ? expression.then : expression.else, frame);
      case "let":
        frame[expression.local.index] = this.value(expression.value, frame);
        return this.descend(expression.body, frame);
      case "holds": {
        const quote = this.value(expression.target, frame);
        return quote instanceof Quote ? this.descend(quote.expression, [...quote.frame]) : expression;
      }
      case "call": {
        const call = compileArguments(expression)(frame, this);
        // A body that is a bare `false` says less than the call that chose it.
        if (call instanceof Undefined || call.operation.body.kind === "constant") break;
        return this.descend(call.operation.body, call.frame);
      }
      case "iterate":
        if (expression.iterator === "forAll") return this.failingElements(expression, frame) ?? expression;
        if (expression.iterator === "isUnique") return this.duplicates(expression, frame);
        break;
      default:
        break;
    }
    this.value(expression, frame);
    return expression;
  }

  private value(expression: Expression, frame: Frame): Value {
    return compile(expression)(frame, this);
  }

  private unrecorded<Result>(work: () => Result): Result {
    const { length } = this.reads;
    const result = work();
    this.reads.length = length;
    return result;
  }

  private peek(expression: Expression, frame: Frame): Value {
    return this.unrecorded(() => this.value(expression, frame));
  }

  private items({ source, depth }: ExpressionOf<"iterate">, frame: Frame): readonly Item[] {
    const items = this.unrecorded(() => itemsOf(this.value(source, frame), depth, this));
    return items instanceof Undefined ? [] : items;
  }

  private failingElements(
    loop: ExpressionOf<"iterate">,
    frame: Frame,
    chosen: readonly Item[] = [],
  ): Expression | undefined {
    const local = loop.locals[chosen.length];
    const bind = binder(loop, local);
    let first: Expression | undefined;
    for (const item of this.items(loop, frame)) {
      frame[local.index] = this.unrecorded(() => bind(item, this));
      let part: Expression | undefined;
      if (chosen.length < loop.locals.length - 1) part = this.failingElements(loop, frame, [...chosen, item]);
      else if (this.peek(loop.body, frame) === false) {
        for (const element of [...chosen, item]) this.follow(element);
        part = this.descend(loop.body, frame);
      }
      first ??= part;
    }
    return first;
  }

  private duplicates(loop: ExpressionOf<"iterate">, frame: Frame): Expression {
    const [local] = loop.locals;
    const bind = binder(loop, local);
    const body = (item: Item): Value => {
      frame[local.index] = bind(item, this);
      return this.value(loop.body, frame);
    };
    const firstWith = new Map<Key, Item>();
    for (const item of this.items(loop, frame)) {
      const value = this.unrecorded(() => body(item));
      if (value instanceof Undefined) continue;
      const key = this.unrecorded(() => keyOf(value, this));
      if (firstWith.has(key)) [firstWith.get(key)!, item].forEach(body);
      else firstWith.set(key, item);
    }
    return loop;
  }
}

export function blame(expression: Expression, frame: Frame, store: Store): { part: Expression; cells: Cell[] } {
  const evaluation = new Blame(store);
  const part = evaluation.guarded(expression.span, () => evaluation.descend(expression, [...frame]));
  return { part: part instanceof Undefined ? expression : part, cells: evaluation.reads };
}
