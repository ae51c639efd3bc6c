import type { Expression, Local } from "../expression.js";
import {
  ITERATOR_SIGNATURES,
  iteratorNamed,
  iteratorNames,
  iteratorResult,
  type IteratorSignature,
} from "../operations/iterator-signatures.js";
import { comparable, kindOf } from "../operations/parameters.js";
import type { BindingSyntax, Syntax, SyntaxOf } from "../syntax.js";
import {
  baseOf,
  BOOLEAN,
  conforms,
  elementOf,
  ERROR,
  innermostElementOf,
  targetOf,
  typeName,
  type Type,
} from "../types.js";
import { asCollection } from "./check-call.js";
import { checkAs, checkExpression } from "./check-expression.js";
import { operandOf } from "./conversion.js";
import { resolveType } from "./resolve-type.js";
import { failed, type Scope } from "./scope.js";
import { letIn, noResult, unlessNull } from "./shorthands.js";
import { warnOfIdleAccumulator } from "./traps.js";

type Iteration = Pick<SyntaxOf<"iterate">, "name" | "span" | "variables" | "body">;

const related = (a: Type, b: Type): boolean => conforms(targetOf(a), targetOf(b)) || conforms(targetOf(b), targetOf(a));

/** A typed variable, or any variable of IVML's collect, descends into nested containers until its type fits. */
function reach(source: Type, declared: Type | undefined, toLeaves: boolean): { element: Type; depth: number } {
  let element = elementOf(source);
  let depth = 1;
  while (baseOf(element).kind === "collection" && (declared ? !related(element, declared) : toLeaves)) {
    element = elementOf(element);
    depth++;
  }
  return { element, depth };
}

function checkBody(
  signature: IteratorSignature,
  syntax: Syntax,
  element: Type,
  accumulator: Local | undefined,
  scope: Scope,
): Expression {
  if (signature.body === "boolean") return checkAs(syntax, BOOLEAN, scope);
  if (signature.body === "accumulator" && accumulator) return checkAs(syntax, accumulator.type, scope);
  const body = checkExpression(syntax, scope);
  if (baseOf(body.type) === ERROR) return body;
  if (signature.body === "comparable") {
    const key = operandOf(body);
    if (comparable(key.type, key.type)) return key;
    return scope.fail("type-mismatch", `values of ${typeName(body.type)} have no order`, body.span);
  }
  if (signature.body === "successors" && !related(innermostElementOf(body.type), element)) {
    return scope.fail(
      "type-mismatch",
      `expected more of ${typeName(element)}, but this is ${typeName(body.type)}`,
      body.span,
    );
  }
  return body;
}

function checkAccumulator(
  { name, type, value }: BindingSyntax,
  scope: Scope,
): { name: string; type: Type; initial: Expression } {
  const declared = type && resolveType(type, scope);
  const initial = declared ? checkAs(value!, declared, scope) : checkExpression(value!, scope);
  return { name: name.text, type: declared ?? initial.type, initial };
}

/** A further variable with an initial value is a `let` around the loop, which the body may assign. */
function withHelper(syntax: Iteration, source: Expression, outer: Scope): Expression {
  const position = syntax.variables.findIndex(({ value }, i) => i > 0 && value);
  const { name, type, initial } = checkAccumulator(syntax.variables[position], outer);
  const scope = outer.bind(name, type);
  const body = checkIterator({ ...syntax, variables: syntax.variables.toSpliced(position, 1) }, source, scope);
  return { kind: "let", local: scope.innermost.local, value: initial, body, type: body.type, span: syntax.span };
}

export function checkIterator(syntax: Iteration, operand: Expression, outer: Scope): Expression {
  const { name, span } = syntax;
  const iterator = iteratorNamed(name.text, outer.dialect);
  if (!iterator) {
    return outer.unknown("unknown-operation", "there is no iterator", name.text, name.span, () =>
      iteratorNames(outer.dialect),
    );
  }
  const signature = ITERATOR_SIGNATURES[iterator];
  const accumulates = iterator === "apply" || iterator === "fold";
  const variables = syntax.variables.slice(0, accumulates ? -1 : undefined);
  if (iterator === "apply" && syntax.variables.at(-1)?.value && variables.slice(1).some(({ value }) => value))
    return letIn("", asCollection(operand, outer), outer, (source, scope) => withHelper(syntax, source, scope));
  if (variables.some((variable) => variable.value) || (accumulates && !syntax.variables.at(-1)?.value)) {
    const rule = accumulates ? "needs an accumulator with an initial value as its last variable" : "has no accumulator";
    return outer.fail("invalid-iterator", `'${name.text}' ${rule}`, name.span);
  }
  if (variables.length > 1 && !signature.combinations) {
    return outer.fail("invalid-iterator", `'${name.text}' takes one variable`, variables[1].name.span);
  }
  const source = asCollection(operand, outer);
  const declared = variables.map(({ type }) => type && resolveType(type, outer));
  const { element, depth } = reach(source.type, declared[0], iterator === "collect" || iterator === "collectNested");

  let scope = variables.length === 0 ? outer.bind("", element, { open: true }) : outer;
  const locals = variables.length === 0 ? [scope.innermost!.local] : [];
  variables.forEach((variable, i) => {
    const type = declared[i] ?? element;
    if (!related(element, type)) {
      outer.fail("type-mismatch", `the elements are ${typeName(element)}, not ${typeName(type)}`, variable.type!.span);
    }
    scope = scope.bind(variable.name.text, type);
    locals.push(scope.innermost!.local);
  });
  const start = accumulates ? checkAccumulator(syntax.variables.at(-1)!, outer) : undefined;
  if (start) scope = scope.bind(start.name, start.type);
  const accumulator = start && { local: scope.innermost!.local, initial: start.initial };

  const body = checkBody(signature, syntax.body, element, accumulator?.local, scope);
  if (source.type === ERROR || body.type === ERROR) return failed(span);
  const reached =
    signature.body === "successors" && !conforms(targetOf(innermostElementOf(body.type)), targetOf(element));
  const type = iteratorResult(iterator, {
    kind: kindOf(source.type),
    element: reached ? (declared[0] ?? innermostElementOf(body.type)) : element,
    source: source.type,
    body: start?.type ?? body.type,
    depth,
  });
  const loop: Expression = { kind: "iterate", iterator, source, locals, depth, accumulator, body, type, span };
  if (iterator === "apply") warnOfIdleAccumulator(loop, outer);
  if (iterator !== "any" || outer.dialect !== "ocl") return loop;
  return letIn("", loop, outer, (found) => unlessNull(found, noResult("no element meets the condition", span), found));
}
