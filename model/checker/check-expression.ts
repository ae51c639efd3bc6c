/** Type inference: turns syntax into a typed expression, reporting what does not fit. */
import type { Expression } from "../expression.js";
import { beyondLimit } from "../limits.js";
import type { Syntax, SyntaxOf } from "../syntax.js";
import {
  ANY,
  anyCollectionOf,
  baseOf,
  BOOLEAN,
  collectionOf,
  commonType,
  CONSTRAINT,
  elementOf,
  hasAnyKind,
  INTEGER,
  NULL,
  REAL,
  referenceTo,
  STRING,
  type Type,
} from "../types.js";
import { checkCall } from "./check-call.js";
import { checkCollectionLiteral, checkInitializer, checkTuple } from "./check-initializer.js";
import { checkIterator } from "./check-iterator.js";
import { checkMemberOf, checkName, instanceName, NeedsInstance, typeValue } from "./check-name.js";
import { checkOclForm } from "./check-ocl-call.js";
import { checkSafeStep } from "./check-ocl-navigation.js";
import { checkBinary } from "./check-operator.js";
import { convert, dereferenced, seenFrom, tryConvert } from "./conversion.js";
import { resolveType } from "./resolve-type.js";
import { readLocal, type Scope } from "./scope.js";

function checkLiteral({ value, real, span }: SyntaxOf<"literal">, scope: Scope): Expression {
  if (typeof value !== "number") {
    return {
      kind: "constant",
      value,
      type: value === null ? NULL : typeof value === "string" ? STRING : BOOLEAN,
      span,
    };
  }
  if (real ? Number.isFinite(value) : Number.isSafeInteger(value)) {
    return { kind: "constant", value: value + 0, type: real ? REAL : INTEGER, span };
  }
  return scope.fail("number-range", `this number is too large for ${real ? "a Real" : "an Integer"}`, span);
}

/** In OCL, collections of different kinds have `Collection(T)` in common. */
function eitherType(a: Type, b: Type, scope: Scope): Type {
  const common = commonType(a, b);
  const mixed = common === ANY && scope.dialect === "ocl" && [a, b].every((type) => baseOf(type).kind === "collection");
  return mixed ? anyCollectionOf(commonType(elementOf(a), elementOf(b))) : common;
}

function checkIf(syntax: SyntaxOf<"if">, scope: Scope, expected: Type | undefined): Expression {
  const condition = checkAs(syntax.condition, BOOLEAN, scope);
  // A Constraint holds the whole `if`, so its branches stay Boolean.
  const wanted = expected && baseOf(expected) === CONSTRAINT ? undefined : expected;
  let branches: Expression[];
  if (syntax.then.kind === "initializer" && !wanted) {
    const otherwise = checkExpression(syntax.else, scope);
    branches = [checkExpression(syntax.then, scope, otherwise.type), otherwise];
  } else {
    const then = checkExpression(syntax.then, scope, wanted);
    branches = [then, checkExpression(syntax.else, scope, wanted ?? then.type)];
  }
  const agreed = eitherType(branches[0].type, branches[1].type, scope);
  if (agreed === ANY || (wanted && hasAnyKind(agreed))) {
    branches = branches.map((branch) => tryConvert(branch, wanted ?? BOOLEAN, scope) ?? dereferenced(branch));
  }
  const type = eitherType(branches[0].type, branches[1].type, scope);
  return { kind: "if", condition, then: branches[0], else: branches[1], type, span: syntax.span };
}

function checkLet({ binding, body, span }: SyntaxOf<"let">, scope: Scope, expected: Type | undefined): Expression {
  const declared = binding.type && resolveType(binding.type, scope);
  const value = declared ? checkAs(binding.value, declared, scope) : checkExpression(binding.value, scope);
  const inner = scope.bind(binding.name.text, declared ?? value.type);
  const checked = checkExpression(body, inner, expected);
  return { kind: "let", local: inner.innermost.local, value, body: checked, type: checked.type, span };
}

function checkNode(syntax: Syntax, scope: Scope, expected: Type | undefined): Expression {
  const { span } = syntax;
  switch (syntax.kind) {
    case "literal":
      return checkLiteral(syntax, scope);
    case "name":
      return checkName(syntax, scope);
    case "type":
      return typeValue(resolveType(syntax.type, scope), span);
    case "self": {
      const self = scope.bindings().find(({ local }) => local.name === "self");
      if (self) return seenFrom(scope, readLocal(self.local, span));
      return scope.fail("unknown-name", "'self' has a meaning only inside a compound", span);
    }
    case "member":
      return checkMemberOf(checkExpression(syntax.target, scope), syntax.name, span, scope);
    case "binary":
      return checkBinary(syntax, scope);
    case "call":
      return (scope.dialect === "ocl" && checkOclForm(syntax, scope)) || checkCall(syntax, scope);
    case "iterate":
      return checkIterator(syntax, checkExpression(syntax.source, scope), scope);
    case "let":
      return syntax.safe ? checkSafeStep(syntax, scope) : checkLet(syntax, scope, expected);
    case "if":
      return checkIf(syntax, scope, expected);
    case "block": {
      const last = syntax.statements.length - 1;
      const statements = syntax.statements.map((part, i) =>
        checkExpression(part, scope, i === last ? expected : undefined),
      );
      return { kind: "block", statements, type: statements[last].type, span };
    }
    case "initializer":
      return checkInitializer(syntax, scope, expected);
    case "collection":
      return checkCollectionLiteral(syntax, scope);
    case "tuple":
      return checkTuple(syntax, scope);
  }
}

/** `expected` only guides initializers without a type name; the result need not conform to it. */
export function checkExpression(syntax: Syntax, scope: Scope, expected?: Type): Expression {
  const { context } = scope;
  if (context.depth >= context.limits.nesting) {
    return scope.fail("limit", beyondLimit("the nesting of this expression", context.limits, "nesting"), syntax.span);
  }
  context.depth++;
  const expression = checkNode(syntax, scope, expected);
  context.depth--;
  context.observer?.expression(syntax, scope, expected, expression);
  return expression;
}

export function checkAs(syntax: Syntax, expected: Type, scope: Scope): Expression {
  return convert(checkExpression(syntax, scope, expected), expected, scope);
}

/**
 * Checks an expression that stands by itself. A constraint that says `Server.port` outside of `Server` is
 * quantified over all instances of that type.
 */
export function checkRoot(syntax: Syntax, expected: Type | undefined, scope: Scope): Expression {
  try {
    return expected ? checkAs(syntax, expected, scope) : checkExpression(syntax, scope);
  } catch (error) {
    if (!(error instanceof NeedsInstance)) throw error;
    scope.context.depth = 0;
    const wanted = expected ? baseOf(expected) : BOOLEAN;
    if (wanted !== BOOLEAN && wanted !== CONSTRAINT) return scope.fail("unknown-name", error.message, error.span);
    const { span } = syntax;
    const element = referenceTo(error.type);
    const inner = scope.bind(instanceName(error.type), element);
    const args = [typeValue(error.type, error.span)];
    const source: Expression = {
      kind: "builtin",
      operation: "allInstances",
      args,
      type: collectionOf("set", element),
      span: error.span,
    };
    const body = checkRoot(syntax, BOOLEAN, inner);
    const locals = [inner.innermost.local];
    return convert(
      { kind: "iterate", iterator: "forAll", source, locals, depth: 1, body, type: BOOLEAN, span },
      wanted,
      scope,
    );
  }
}

export function checkMessage(syntax: Syntax | undefined, scope: Scope): Expression | undefined {
  return syntax && checkRoot(syntax, STRING, scope);
}
