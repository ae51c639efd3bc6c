/** User-defined operations: their signatures, their bodies and the cases of dynamic dispatch. */
import type { Operation, Parameter } from "../declarations.js";
import { isExtension } from "../operations/signatures.js";
import type { OperationSyntax } from "../syntax.js";
import { conforms, ERROR, sameType, targetOf, typeName } from "../types.js";
import { applyBuiltin } from "./check-builtin.js";
import { checkRoot } from "./check-expression.js";
import { resolveType } from "./resolve-type.js";
import { failed, readLocal, type Scope } from "./scope.js";

function hasParameters(operation: Operation, parameters: readonly Pick<Parameter, "type">[]): boolean {
  return (
    operation.parameters.length === parameters.length &&
    operation.parameters.every(({ type }, i) => sameType(type, parameters[i].type))
  );
}

export function declareOperation(
  syntax: OperationSyntax,
  scope: Scope,
  { attribute, owner }: Pick<Operation, "attribute" | "owner"> = {},
): Operation {
  const { text: name, span } = syntax.name;
  const parameters = syntax.parameters.map(({ name, type, value }, index): Parameter => {
    if (syntax.parameters.findIndex((other) => other.name.text === name.text) < index) {
      scope.fail("duplicate-name", `there is already a parameter '${name.text}'`, name.span);
    }
    // Calls checked before this body need to know only that there is a default.
    return { name: name.text, type: resolveType(type, scope), index, default: value && failed(value.span) };
  });
  const { project } = scope;
  const typed = parameters.every(({ type }) => type !== ERROR);
  const signature = `${name}(${parameters.map(({ type }) => typeName(type)).join(", ")})`;
  if (
    typed &&
    project.operations.get(name)?.some((other) => other.owner === owner && hasParameters(other, parameters))
  ) {
    scope.fail("duplicate-name", `${signature} is already defined in ${project.name}`, span);
  } else if (
    typed &&
    !owner &&
    !isExtension(name, scope.dialect) &&
    applyBuiltin(
      syntax.name,
      parameters.map((local) => readLocal(local, span)),
      span,
      scope,
    )
  ) {
    scope.fail("duplicate-name", `${signature} is a built-in operation`, span);
  }
  const operation: Operation = {
    name,
    span,
    project,
    parameters,
    result: resolveType(syntax.result, scope),
    static: syntax.static ?? false,
    attribute,
    owner,
    body: failed(span),
    cases: [],
    preconditions: [],
    postconditions: [],
  };
  scope.context.names.addOperation(operation);
  return operation;
}

function checkAnnotations(operation: Operation, syntax: OperationSyntax, scope: Scope): void {
  const refines = scope.context.names
    .operationsNamed(scope.project, operation.name)
    .some((other) => other !== operation && other.parameters.length === operation.parameters.length);
  for (const { text, span } of refines ? [] : (syntax.annotations ?? [])) {
    if (!/^(dispatchcase|override)$/i.test(text)) continue;
    const message = `there is no other operation '${operation.name}' for this one to refine`;
    scope.context.diagnostics.warning("nothing-to-refine", message, span);
  }
}

export function defineOperation(operation: Operation, syntax: OperationSyntax, outer: Scope): void {
  let scope = outer;
  operation.parameters.forEach((local, i) => {
    const { value } = syntax.parameters[i];
    if (value) local.default = checkRoot(value, local.type, scope);
    scope = scope.with({ local, open: local.name === "self" });
  });
  operation.body = checkRoot(syntax.body, operation.result, scope);
  const others = scope.context.names
    .everyOperationNamed(operation.name)
    .filter((other) => other !== operation && !other.owner && other.parameters.length === operation.parameters.length)
    .filter((other) => conforms(targetOf(other.result), targetOf(operation.result)));
  operation.cases = operation.static ? [operation] : [operation, ...others];
  checkAnnotations(operation, syntax, outer);
}
