/** An observer hears what the checker makes of each expression and type name. Only `inspect` brings one. */
import type { Expression } from "../expression.js";
import type { Syntax, TypeSyntax } from "../syntax.js";
import type { Type } from "../types.js";
import type { Scope } from "./scope.js";

export interface CheckObserver {
  /** Called for the parts of an expression before the whole, and again if it is checked once more. */
  expression(syntax: Syntax, scope: Scope, expected: Type | undefined, result: Expression): void;
  typeName(syntax: Extract<TypeSyntax, { kind: "named" }>, scope: Scope): void;
}
