/** Calls. Built-in operations are tried first, then those of the model, then those of the host. */
import type { Operation } from "../declarations.js";
import { isPlace, type Expression } from "../expression.js";
import { iteratorNamed } from "../operations/iterator-signatures.js";
import { kindOf } from "../operations/parameters.js";
import { isExtension, overloadsOf } from "../operations/signatures.js";
import type { Syntax, SyntaxOf } from "../syntax.js";
import { baseOf, BOOLEAN, collectionOf, elementOf, referenceTo, targetOf, typeDistance, type Type } from "../types.js";
import { applyBuiltin, noOverload } from "./check-builtin.js";
import { checkAs, checkExpression } from "./check-expression.js";
import { checkIterator } from "./check-iterator.js";
import { applyOcl } from "./check-ocl-call.js";
import { checkOperator } from "./check-operator.js";
import { dereferenced, seenFrom, tryConvert } from "./conversion.js";
import { resolveType } from "./resolve-type.js";
import { readLocal, type Scope } from "./scope.js";
import { warnOfLostValues } from "./traps.js";

type Call = SyntaxOf<"call">;

/** An initializer without a type name can be checked only once its parameter is known. */
export type Argument = Expression | { readonly kind: "untyped"; readonly syntax: SyntaxOf<"initializer"> };

const OPERATORS: ReadonlySet<string> = new Set(["and", "or", "implies", "==", "=", "<>", "!="]);

const NO_NAMED: ReadonlyMap<string, Argument> = new Map();

function argumentOf(syntax: Syntax, scope: Scope): Argument {
  return syntax.kind === "initializer" && !syntax.type ? { kind: "untyped", syntax } : checkExpression(syntax, scope);
}

function fits(argument: Argument, type: Type, scope: Scope): boolean {
  if (argument.kind !== "untyped") return tryConvert(argument, type, scope) !== undefined;
  const { kind } = baseOf(type);
  const [entry] = argument.syntax.entries;
  return (kind === "compound" && entry?.path.length !== 0) || (kind === "collection" && !entry?.path.length);
}

function pass(argument: Argument, type: Type, scope: Scope): Expression {
  return argument.kind === "untyped" ? checkAs(argument.syntax, type, scope) : tryConvert(argument, type, scope)!;
}

/** For a built-in operation, an initializer is an element of the operand or else another container like it. */
function settled(args: readonly Argument[], scope: Scope): Expression[] {
  const operand = args[0]?.kind === "untyped" ? undefined : args[0] && targetOf(args[0].type);
  return args.map((argument) => {
    if (argument.kind !== "untyped") return argument;
    const expected = operand && [elementOf(operand), operand].find((type) => fits(argument, type, scope));
    return checkExpression(argument.syntax, scope, expected);
  });
}

function applyDefined(
  operation: Operation,
  call: Call,
  args: readonly Argument[],
  named: ReadonlyMap<string, Argument>,
  scope: Scope,
): Expression | undefined {
  const { parameters } = operation;
  const later = parameters.slice(args.length);
  if (args.length > parameters.length || operation.attribute) return undefined;
  if ([...named.keys()].some((name) => !later.some((parameter) => parameter.name === name))) return undefined;
  const given = [...args, ...later.map(({ name }) => named.get(name))];
  if (!given.every((argument, i) => (argument ? fits(argument, parameters[i].type, scope) : parameters[i].default))) {
    return undefined;
  }
  const passed = given.map((argument, i) => argument && pass(argument, parameters[i].type, scope));
  return seenFrom(scope, { kind: "call", operation, args: passed, type: operation.result, span: call.span });
}

function applyHost(call: Call, args: readonly Argument[], scope: Scope): Expression | undefined {
  const host = scope.context.hosts.get(call.name.text);
  if (host?.parameters.length !== args.length) return undefined;
  const types = host.parameters.map((type) => resolveType(type, scope));
  if (!args.every((argument, i) => fits(argument, types[i], scope))) return undefined;
  const passed = args.map((argument, i) => pass(argument, types[i], scope));
  return { kind: "host", host, args: passed, type: resolveType(host.result, scope), span: call.span };
}

/** The operations that a name can mean. Of static definitions, only those that `owner` has count, the nearest first. */
export function operationsFor(name: string, scope: Scope, owner = scope.clause.owner): Operation[] {
  const named = scope.context.names.operationsNamed(scope.project, name);
  if (!named.some((operation) => operation.owner)) return named;
  const distance = (operation: Operation): number => (owner ? typeDistance(owner, operation.owner!) : Infinity);
  const owned = named.filter((operation) => operation.owner && distance(operation) < Infinity);
  return [...owned.sort((a, b) => distance(a) - distance(b)), ...named.filter((operation) => !operation.owner)];
}

export function applyFirst(
  operations: readonly Operation[],
  call: Call,
  args: readonly Argument[],
  scope: Scope,
  named = NO_NAMED,
): Expression | undefined {
  for (const operation of operations) {
    const applied = applyDefined(operation, call, args, named, scope);
    if (applied) return applied;
  }
  return undefined;
}

export function applyAny(call: Call, args: readonly Argument[], scope: Scope): Expression | undefined {
  const { name, span } = call;
  const named = call.named?.length
    ? new Map(call.named.map(({ name, value }) => [name.text, argumentOf(value!, scope)]))
    : NO_NAMED;
  const builtin =
    named.size === 0 && overloadsOf(name.text, scope.dialect).length > 0
      ? applyBuiltin(name, settled(args, scope), span, scope)
      : undefined;
  if (builtin && !isExtension(name.text, scope.dialect)) return builtin;
  return (
    applyFirst(operationsFor(name.text, scope), call, args, scope, named) ??
    (named.size === 0 ? applyHost(call, args, scope) : undefined) ??
    builtin
  );
}

/** On a reference, `refBy` gives the target, as in older IVML models. */
function checkRefBy(target: Expression, call: Call, scope: Scope): Expression {
  const { span } = call;
  const base = baseOf(target.type);
  if (base.kind === "error") return target;
  if (base.kind === "reference") return { kind: "dereference", target, type: base.target, span };
  if (isPlace(target)) return { kind: "refBy", target, type: referenceTo(target.type), span };
  return scope.fail("invalid-reference", "refBy needs a variable, a slot, an element or self", target.span);
}

/** `c.add(x)` is `let added = x in { c = c.append(added); added; }`. A variable gains an element only once. */
function checkAdd(target: Expression, call: Call, scope: Scope): Expression {
  const { span } = call;
  const value = checkAs(call.args[1], elementOf(target.type), scope);
  const { local } = scope.bind("", value.type).innermost;
  const added = readLocal(local, span);
  const operation = target.kind === "local" && kindOf(target.type) === "sequence" ? "append" : "includingOnce";
  const grown: Expression = { kind: "builtin", operation, args: [target, added], type: target.type, span };
  const store: Expression = { kind: "assign", target, value: grown, type: BOOLEAN, span };
  const body: Expression = { kind: "block", statements: [store, added], type: value.type, span };
  return { kind: "let", local, value, body, type: value.type, span };
}

export function asCollection(source: Expression, scope: Scope): Expression {
  const target = targetOf(source.type).kind === "collection" ? dereferenced(source) : source;
  const { kind } = baseOf(target.type);
  if (kind === "collection" || kind === "error") return target;
  const { span } = source;
  const type = collectionOf("set", source.type);
  if (scope.dialect === "ocl") return { kind: "builtin", operation: "singleton", args: [source], type, span };
  return { kind: "container", collection: "set", items: [source], type, span };
}

export function checkCall(call: Call, scope: Scope): Expression {
  const { name, span } = call;
  const ocl = scope.dialect === "ocl";
  let operand = call.args.length > 0 ? argumentOf(call.args[0], scope) : undefined;
  if (operand && operand.kind !== "untyped") {
    if (ocl && call.style === "arrow") operand = asCollection(operand, scope);
    const onCollection = targetOf(operand.type).kind === "collection";
    if (call.args.length === 1 && name.text === "refBy" && !ocl) return checkRefBy(operand, call, scope);
    if (call.args.length === 2) {
      if (OPERATORS.has(name.text)) return checkOperator(name.text, operand, call.args[1], span, scope);
      if (onCollection && name.text === "add" && !ocl && isPlace(operand))
        return checkAdd(dereferenced(operand), call, scope);
      if (onCollection && call.style && iteratorNamed(name.text, scope.dialect)) {
        return checkIterator({ name, span, variables: [], body: call.args[1] }, operand, scope);
      }
    }
  }
  const args = operand ? [operand, ...call.args.slice(1).map((syntax) => argumentOf(syntax, scope))] : [];
  const applied = (ocl ? applyOcl : applyAny)(call, args, scope) ?? noOverload(name, settled(args, scope), scope);
  warnOfLostValues(applied, scope);
  return applied;
}
