/** What OCL adds to calls: implicit operands and collects, static definitions, and the state before a step. */
import type { Expression } from "../expression.js";
import { overloadsOf } from "../operations/signatures.js";
import type { Span } from "../source.js";
import type { Name, Syntax, SyntaxOf } from "../syntax.js";
import { BOOLEAN, ERROR, targetOf, type Type } from "../types.js";
import { applyBuiltin, noOverload } from "./check-builtin.js";
import { applyAny, applyFirst, checkCall, operationsFor, type Argument } from "./check-call.js";
import { checkExpression } from "./check-expression.js";
import { checkMemberOf, typeValue } from "./check-name.js";
import { collected } from "./check-ocl-navigation.js";
import { seenFrom } from "./conversion.js";
import { findType } from "./resolve-type.js";
import { readLocal, type Scope } from "./scope.js";
import { builtin, letIn, nullAt } from "./shorthands.js";

type Call = SyntaxOf<"call">;

/** With a dot, these ask about a collection itself and not about each element. */
export const ABOUT_THE_WHOLE = /^(oclIsUndefined|isUndefined|oclIsInvalid)$/;

function applyStatic(owner: Type, call: Call, args: readonly Argument[], scope: Scope): Expression | undefined {
  const owned = operationsFor(call.name.text, scope, owner).filter((operation) => operation.owner);
  return applyFirst(owned, call, args, scope);
}

/** `.` on a collection collects, and the operand may be left out. */
export function applyOcl(call: Call, args: readonly Argument[], scope: Scope): Expression | undefined {
  const [operand, ...rest] = args;
  if (call.style === "dot" && operand.kind !== "untyped" && !ABOUT_THE_WHOLE.test(call.name.text)) {
    const each = collected(operand, call.span, scope, (element, inner) => {
      const all = [element, ...call.args.slice(1).map((syntax) => checkExpression(syntax, inner))];
      return applyOcl(call, all, inner) ?? noOverload(call.name, all, inner);
    });
    const applied = each ?? applyStatic(operand.kind === "type" ? operand.of : operand.type, call, rest, scope);
    if (applied) return applied;
  }
  const applied = applyAny(call, args, scope);
  if (applied || call.style) return applied;
  for (const { local, open } of scope.bindings()) {
    const implicit = open && applyAny(call, [seenFrom(scope, readLocal(local, call.span)), ...args], scope);
    if (implicit) return implicit;
  }
  return undefined;
}

/** A name that is no property may be an operation whose empty parentheses are left out. */
export function bareCall(
  operand: Expression | undefined,
  name: Name,
  span: Span,
  scope: Scope,
): Expression | undefined {
  const { names } = scope.context;
  if (overloadsOf(name.text, "ocl").length + names.everyOperationNamed(name.text).length === 0) return undefined;
  return applyOcl({ kind: "call", name, args: [], style: operand && "dot", span }, operand ? [operand] : [], scope);
}

/** `Type::name(...)` is a static definition or `allInstances`. Any other qualifier adds nothing to the name. */
function checkQualified(call: Call, scope: Scope): Expression | undefined {
  const { name, span } = call;
  const owner = findType(call.qualifier!, scope);
  if (!owner) return undefined;
  if (name.text === "allInstances" && call.args.length === 0)
    return applyBuiltin(name, [typeValue(owner, span)], span, scope);
  return checkCall(call, scope.within({ owner }));
}

/** `null` is the one value of `OclVoid`, and `invalid` that of `OclInvalid`. */
function checkVoidTest({ args: [operand, type], span }: Call, scope: Scope): Expression | undefined {
  const name = type?.kind === "name" && !scope.context.names.find(scope.project, type.path) && type.path.join("::");
  if (name === "OclVoid") return builtin("equal", [checkExpression(operand, scope), nullAt(span)], BOOLEAN, span);
  return name === "OclInvalid" ? builtin("isInvalid", [checkExpression(operand, scope)], BOOLEAN, span) : undefined;
}

/** In `a.b@pre` and `a.f(b)@pre`, only the last step is taken in the earlier state. */
function checkAtPre(marked: Syntax, span: Span, scope: Scope): Expression {
  const earlier = (value: Expression): Expression =>
    value.type === ERROR ? value : builtin("atPre", [value], value.type, span);
  const now = (syntax: Syntax, inner: Scope): Expression => {
    const value = checkExpression(syntax, inner);
    // An object that the step removed can still be asked what it held.
    const isLocal = value.kind === "builtin" && value.operation === "asObjects" && value.args[0].kind === "local";
    return isLocal && targetOf(value.type).kind === "compound" ? { ...value.args[0], type: value.type } : value;
  };
  if (marked.kind === "member") {
    const target = now(marked.target, scope);
    const step = (from: Expression, inner: Scope): Expression => earlier(checkMemberOf(from, marked.name, span, inner));
    return target.kind === "type" ? step(target, scope) : letIn("", target, scope, step);
  }
  if (marked.kind !== "call" || marked.style === "arrow" || !/^\p{L}/u.test(marked.name.text))
    return earlier(checkExpression(marked, scope));
  const bind = (args: readonly Syntax[], inner: Scope): Expression => {
    if (args.length === marked.args.length) return earlier(checkExpression({ ...marked, args }, inner));
    const syntax = marked.args[args.length];
    const [value, name] = [now(syntax, inner), `@${args.length}`];
    if (value.kind === "type") return bind([...args, syntax], inner);
    return letIn(name, value, inner, (_, next) => bind([...args, { kind: "name", path: [name], span }], next));
  };
  return bind([], scope);
}

/** The calls that are no plain application of an operation to its arguments. */
export function checkOclForm(call: Call, scope: Scope): Expression | undefined {
  const { text, span } = call.name;
  if ((text === "@pre" || text === "oclIsNew") && !scope.clause.postcondition)
    return scope.fail("unsupported", `'${text}' has a meaning only in a postcondition`, span);
  if (text === "@pre") return checkAtPre(call.args[0], call.span, scope);
  if (call.qualifier) return checkQualified(call, scope);
  return call.style && /^oclIs(Kind|Type)Of$/.test(text) ? checkVoidTest(call, scope) : undefined;
}
