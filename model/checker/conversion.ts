/** The implicit conversions: between a reference and its target, a Boolean and a Constraint, a value and an object. */
import { isPlace, type Expression } from "../expression.js";
import {
  baseOf,
  BOOLEAN,
  collectionOf,
  conforms,
  CONSTRAINT,
  referenceTo,
  targetOf,
  typeName,
  type Type,
} from "../types.js";
import type { Scope } from "./scope.js";
import { builtin } from "./shorthands.js";

export function dereferenced(expression: Expression): Expression {
  const base = baseOf(expression.type);
  if (base.kind !== "reference") return expression;
  return dereferenced({ kind: "dereference", target: expression, type: base.target, span: expression.span });
}

/** What an operation works on: the target of a reference, the truth of a Constraint. */
export function operandOf(expression: Expression): Expression {
  const target = dereferenced(expression);
  return baseOf(target.type) === CONSTRAINT ? { kind: "holds", target, type: BOOLEAN, span: target.span } : target;
}

/** OCL has no references: every compound is an object, reached directly or not. */
export function objectType(type: Type): Type {
  const base = targetOf(type);
  return base.kind === "collection" ? { ...base, element: objectType(base.element) } : base;
}

function holdsObjects(type: Type): boolean {
  const base = baseOf(type);
  if (base.kind === "collection") return holdsObjects(base.element);
  return base.kind === "reference" || base.kind === "any" || (base.kind === "compound" && !!base.project);
}

/** A model value as the scope's language sees it. */
export function seenFrom(scope: Scope, expression: Expression): Expression {
  if (scope.dialect !== "ocl" || !holdsObjects(expression.type)) return expression;
  const type = objectType(expression.type);
  return { kind: "builtin", operation: "asObjects", args: [expression], type, span: expression.span };
}

/** Any collection passes for a Bag, and an ordered one whose kind is open for a Sequence. */
function asDeclaredKind(expression: Expression, expected: Type): Expression | undefined {
  const given = baseOf(expression.type);
  if (given.kind !== "collection") return undefined;
  const convertsTo = (kind: "bag" | "sequence", operation: "asBag" | "asSequence"): Expression | undefined => {
    const type = collectionOf(kind, given.element);
    return conforms(type, expected) ? builtin(operation, [expression], type, expression.span) : undefined;
  };
  const ordered = given.anyKind && given.collection === "sequence";
  return convertsTo("bag", "asBag") ?? (ordered ? convertsTo("sequence", "asSequence") : undefined);
}

export function tryConvert(expression: Expression, expected: Type, scope: Scope): Expression | undefined {
  const { span } = expression;
  if (expression.type === expected || conforms(expression.type, expected)) return expression;
  const wanted = baseOf(expected);
  if (scope.dialect === "ocl") {
    const objects = objectType(expected);
    if (conforms(expression.type, objects)) return expression;
    const converted = asDeclaredKind(expression, objects);
    if (converted) return converted;
  }
  if (wanted.kind === "reference" && isPlace(expression) && conforms(expression.type, wanted.target)) {
    return { kind: "refBy", target: expression, type: referenceTo(expression.type), span };
  }
  const target = dereferenced(expression);
  if (conforms(target.type, expected)) return target;
  if (wanted === CONSTRAINT && conforms(target.type, BOOLEAN)) {
    return { kind: "quote", body: target, type: CONSTRAINT, span };
  }
  return wanted === BOOLEAN && baseOf(target.type) === CONSTRAINT ? operandOf(target) : undefined;
}

function describeType(type: Type): string {
  return type.kind === "typedef" ? `${type.name} (${typeName(baseOf(type))})` : typeName(type);
}

export function convert(expression: Expression, expected: Type, scope: Scope): Expression {
  return (
    tryConvert(expression, expected, scope) ??
    scope.fail(
      "type-mismatch",
      `expected ${describeType(expected)}, but this is ${describeType(expression.type)}`,
      expression.span,
    )
  );
}
