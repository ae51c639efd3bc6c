/** OCL's ways from one value to another: implicit collects, safe steps, defined attributes and opposite ends. */
import type { Variable } from "../declarations.js";
import type { Expression } from "../expression.js";
import { iteratorResult } from "../operations/iterator-signatures.js";
import type { Span } from "../source.js";
import type { Name, SyntaxOf } from "../syntax.js";
import {
  baseOf,
  BOOLEAN,
  collectionOf,
  conforms,
  elementOf,
  ERROR,
  innermostElementOf,
  targetOf,
  typeName,
  type CompoundType,
  type Type,
} from "../types.js";
import { operationsFor } from "./check-call.js";
import { checkExpression } from "./check-expression.js";
import { checkMemberOf, typeValue } from "./check-name.js";
import { objectType } from "./conversion.js";
import { findType } from "./resolve-type.js";
import { readLocal, type Scope } from "./scope.js";
import { builtin, letIn, noResult, nullAt, unlessNull } from "./shorthands.js";

/** `parts.weight`, short for `parts->collect(weight)`. */
export function collected(
  source: Expression,
  span: Span,
  scope: Scope,
  each: (element: Expression, scope: Scope) => Expression,
): Expression | undefined {
  const from = baseOf(source.type);
  if (from.kind !== "collection") return undefined;
  const inner = scope.bind("", from.element);
  const { local } = inner.innermost;
  const body = each(readLocal(local, source.span), inner);
  if (body.type === ERROR) return body;
  const inputs = { kind: from.collection, element: from.element, source: from, body: body.type, depth: 1 };
  const type = iteratorResult("collectFlat", inputs);
  return { kind: "iterate", iterator: "collectFlat", source, locals: [local], depth: 1, body, type, span };
}

/** `a?.b` is `null` if `a` is. From a collection, `?.` and `?->` first leave out the `null` elements. */
export function checkSafeStep({ binding, body, safe, span }: SyntaxOf<"let">, scope: Scope): Expression {
  const name = binding.name.text;
  return letIn(name, checkExpression(binding.value, scope), scope, (source, inner) => {
    if (baseOf(source.type).kind !== "collection") {
      const step = checkExpression(body, inner);
      return safe === "arrow" ? step : unlessNull(source, nullAt(span), step);
    }
    const present = builtin("excluding", [source, nullAt(span)], source.type, source.span);
    return unlessNull(
      source,
      nullAt(span),
      letIn(name, present, inner, (_, last) => checkExpression(body, last)),
    );
  });
}

/** An attribute from a `def`: of the target, of the type that it has or denotes, or without one of the package. */
export function definedAttribute(
  target: Expression | undefined,
  name: string,
  span: Span,
  scope: Scope,
): Expression | undefined {
  const type = target && (target.kind === "type" ? target.of : objectType(target.type));
  const operation = operationsFor(name, scope, type).find(({ attribute, owner, parameters: [self] }) => {
    if (!attribute) return false;
    return self ? !!type && target.kind !== "type" && conforms(type, self.type) : !!owner || !target;
  });
  const args = operation?.parameters.length ? [target!] : [];
  return operation && { kind: "call", operation, args, type: operation.result, span };
}

function slotsLeadingTo(type: Type, holder: CompoundType): Variable[] {
  return [...holder.slots.values()].filter((slot) => {
    const held = innermostElementOf(objectType(slot.type));
    return held.kind === "compound" && (conforms(type, held) || conforms(held, type));
  });
}

/** Whether the value of a slot is the object, or a collection that has it at any depth. */
function leadsTo(value: Expression, object: Expression): Expression {
  const { span } = value;
  if (baseOf(value.type).kind !== "collection") return builtin("equal", [value, object], BOOLEAN, span);
  const element = innermostElementOf(value.type);
  const flat =
    element === elementOf(value.type) ? value : builtin("flatten", [value], collectionOf("set", element), span);
  const no: Expression = { kind: "constant", value: false, type: BOOLEAN, span };
  return unlessNull(value, no, builtin("includes", [flat, object], BOOLEAN, span));
}

/**
 * `singer.section` goes against the one slot of `Section` that can lead to a singer. It gives the set of sections that
 * refer to the singer or, if the slot holds singers themselves, the one section around it.
 */
export function oppositeEnd(target: Expression, name: Name, span: Span, scope: Scope): Expression | undefined {
  const { text } = name;
  const type = targetOf(target.type);
  const holder = findType([text], scope) ?? findType([text.charAt(0).toUpperCase() + text.slice(1)], scope);
  if (type.kind !== "compound" || holder?.kind !== "compound") return undefined;
  const slots = slotsLeadingTo(type, holder);
  if (slots.length === 0) return undefined;
  if (slots.length > 1) {
    const names = slots.map((slot) => slot.name).join(" or ");
    const message = `'${text}' could go against ${names}; select from ${holder.name}.allInstances() by the slot you mean`;
    return scope.fail("unknown-name", message, name.span);
  }
  const [slot] = slots;
  const contains = baseOf(innermostElementOf(slot.type)).kind === "compound";
  const holders = collectionOf("set", holder);
  return letIn("", target, scope, (object, outer) => {
    const inner = outer.bind("", holder);
    const { local } = inner.innermost;
    const value = checkMemberOf(readLocal(local, span), { text: slot.name, span }, span, inner);
    return unlessNull(object, noResult(`the ${typeName(type)} whose '${text}' is read is null`, span), {
      kind: "iterate",
      iterator: contains ? "any" : "select",
      source: builtin("allObjects", [typeValue(holder, span)], holders, span),
      locals: [local],
      depth: 1,
      body: leadsTo(value, object),
      type: contains ? holder : holders,
      span,
    });
  });
}
