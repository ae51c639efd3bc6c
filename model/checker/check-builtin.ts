/** Chooses among the overloads of a built-in operation and infers the type of its result. */
import type { Operation } from "../declarations.js";
import type { Expression } from "../expression.js";
import { iteratorNames } from "../operations/iterator-signatures.js";
import { anything, element } from "../operations/parameters.js";
import {
  builtinNames,
  overloadsOf,
  parameterOf,
  resultOf,
  SIGNATURES,
  type OperationId,
} from "../operations/signatures.js";
import type { Span } from "../source.js";
import type { Name } from "../syntax.js";
import {
  baseOf,
  BOOLEAN,
  collectionOf,
  elementOf,
  ERROR,
  restrictionsOf,
  targetOf,
  typeName,
  type Type,
} from "../types.js";
import { operandOf, tryConvert } from "./conversion.js";
import { failed, readLocal, type Scope } from "./scope.js";

const TAKING_PATTERNS: readonly OperationId[] = ["matches", "substitutes", "replaceFirst"];

function fitted(operation: OperationId, args: readonly Expression[], scope: Scope): Expression[] | undefined {
  const signature = SIGNATURES[operation];
  if (args.length < signature.parameters.length) return undefined;
  const result: Expression[] = [];
  for (const given of args) {
    const accepts = parameterOf(signature, result.length);
    let argument = accepts === anything ? given : operandOf(given);
    if (accepts === element || (accepts === anything && result[0] && baseOf(result[0].type).kind === "collection")) {
      argument = tryConvert(given, elementOf(result[0].type), scope) ?? argument;
    }
    if (!accepts?.(argument.type, (result[0] ?? argument).type)) return undefined;
    result.push(argument);
  }
  return result;
}

/** A cast of a reference to a compound type stays a reference, so that its identity survives. */
function castType(result: Type, args: readonly Expression[]): Type {
  const keepsReference = baseOf(args[0].type).kind === "reference" && baseOf(result).kind !== "reference";
  return keepsReference ? { kind: "reference", target: targetOf(result) } : result;
}

/** The instances of an enum or of Boolean are its values; those of a typedef also meet its restrictions. */
function valuesOfType(denoted: Expression, span: Span, scope: Scope): Expression | undefined {
  if (denoted.kind !== "type") return undefined;
  const base = baseOf(denoted.of);
  const values = base.kind === "enum" ? [...base.literals.values()] : base === BOOLEAN ? [false, true] : undefined;
  if (!values) return undefined;
  const type = collectionOf("set", base);
  const items = values.map((value): Expression => ({ kind: "constant", value, type: base, span }));
  const { local } = scope.bind("", base).innermost;
  return restrictionsOf(denoted.of).reduce<Expression>(
    (source, { expression, project }) => {
      // As an operation, the restriction gets a frame of its own, in which the value is local 0.
      const cases: Operation[] = [];
      const parameters = [{ ...local, index: 0 }];
      cases.push({
        name: typeName(denoted.of),
        span,
        project,
        parameters,
        result: BOOLEAN,
        static: true,
        body: expression,
        cases,
        preconditions: [],
        postconditions: [],
      });
      const body: Expression = {
        kind: "call",
        operation: cases[0],
        args: [readLocal(local, span)],
        type: BOOLEAN,
        span,
      };
      return { kind: "iterate", iterator: "select", source, locals: [local], depth: 1, body, type, span };
    },
    { kind: "container", collection: "set", items, type, span },
  );
}

export function applyBuiltin(
  name: Name,
  given: readonly Expression[],
  span: Span,
  scope: Scope,
): Expression | undefined {
  if (given.some((argument) => baseOf(argument.type) === ERROR)) return failed(span);
  for (const operation of overloadsOf(name.text, scope.dialect)) {
    const args = fitted(operation, given, scope);
    if (!args) continue;
    if (TAKING_PATTERNS.includes(operation) && !scope.context.regularExpressions) {
      const message = `'${name.text}' needs regular expressions: import regularExpressions from "resolvent/extras" and give it to createEngine`;
      return scope.fail("missing-extra", message, name.span);
    }
    const values = (operation === "allInstances" || operation === "allObjects") && valuesOfType(args[0], span, scope);
    if (values) return values;
    const result = resultOf(
      SIGNATURES[operation],
      args.map((argument) => argument.type),
    );
    return { kind: "builtin", operation, args, type: operation === "asType" ? castType(result, args) : result, span };
  }
  return undefined;
}

export function noOverload(name: Name, args: readonly Expression[], scope: Scope): Expression {
  const { names, hosts } = scope.context;
  const defined = names.operationsNamed(scope.project, name.text);
  if (overloadsOf(name.text, scope.dialect).length === 0 && defined.length === 0 && !hosts.has(name.text)) {
    return scope.unknown("unknown-operation", "there is no operation", name.text, name.span, () => [
      ...builtinNames(scope.dialect),
      ...iteratorNames(scope.dialect),
      ...names.operationNames(),
      ...hosts.keys(),
    ]);
  }
  const list = (typed: readonly { type: Type }[]): string => `(${typed.map(({ type }) => typeName(type)).join(", ")})`;
  const takes =
    defined.length > 0 ? `; it takes ${defined.map(({ parameters }) => list(parameters)).join(" or ")}` : "";
  return scope.fail("type-mismatch", `'${name.text}' cannot be applied to ${list(args)}${takes}`, name.span);
}
