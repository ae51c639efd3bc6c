/**
 * OCL clauses about operations. A `def` declares one. A `body`, `pre` or `post` belongs to the operation with the
 * signature of its context, and declares that operation if there is none.
 */
import type { Operation, Statement } from "../declarations.js";
import type { AttachmentSyntax, ConditionSyntax, OperationSyntax, Syntax, TypeSyntax } from "../syntax.js";
import { BOOLEAN, conforms, ERROR, sameType, typeDistance, typeName, type Type } from "../types.js";
import { checkMessage, checkRoot } from "./check-expression.js";
import { objectType } from "./conversion.js";
import { declareOperation, defineOperation } from "./declare-operations.js";
import { resolveType } from "./resolve-type.js";
import type { Scope } from "./scope.js";
import { noResult } from "./shorthands.js";

type Definition = AttachmentSyntax & { readonly kind: "definition" };
type OperationClause = AttachmentSyntax & { readonly kind: "pre" | "post" | "body" };
type Work = () => void;

export function conditionOf({ name, expression, message }: ConditionSyntax, scope: Scope): Statement {
  return {
    expression: checkRoot(expression, BOOLEAN, scope),
    project: scope.project,
    span: expression.span,
    name: name?.text,
    message: checkMessage(message, scope),
  };
}

function withSelf(
  { context, operation: { name, parameters } }: Definition | OperationClause,
  scope: Scope,
): OperationSyntax["parameters"] {
  return scope.clause.owner ? [{ name: { text: "self", span: name.span }, type: context! }, ...parameters] : parameters;
}

function takes({ parameters, attribute, owner }: Operation, types: readonly Type[], fits: typeof sameType): boolean {
  if (attribute || owner || parameters.length !== types.length) return false;
  return parameters.every(({ type }, i) => fits(types[i], objectType(type)));
}

/** The clause's own names for `self` and the parameters, which are the locals of the operation. */
function scopeIn(operation: Operation, clause: OperationClause, outer: Scope): Scope {
  return withSelf(clause, outer).reduce(
    (scope, { name: { text } }, i) => scope.bind(text, operation.parameters[i].type, { open: text === "self" }),
    outer,
  );
}

function attachTo(operation: Operation, clause: OperationClause, outer: Scope): void {
  const scope = scopeIn(operation, clause, outer);
  if (clause.kind === "body") operation.body = checkRoot(clause.expression, operation.result, scope);
  else if (clause.kind === "pre") operation.preconditions.push(conditionOf(clause, scope));
  else
    operation.postconditions.push(
      conditionOf(clause, scope.bind("result", operation.result).within({ postcondition: true })),
    );
}

export class AttachedOperations {
  private readonly clauses: { readonly clause: OperationClause; readonly scope: Scope }[] = [];
  /** The operations that only a context declares. */
  private readonly declared = new Map<Operation, { readonly syntax: OperationSyntax; readonly scope: Scope }>();
  private readonly withBody = new Set<Operation>();

  define(clause: Definition, scope: Scope): Work {
    const {
      attribute,
      operation: { name, static: isStatic },
    } = clause;
    const { owner } = scope.clause;
    if (attribute && owner?.kind === "compound" && owner.slots.has(name.text))
      scope.fail("duplicate-name", `${owner.name} already has a slot '${name.text}'`, name.span);
    const syntax = isStatic ? clause.operation : { ...clause.operation, parameters: withSelf(clause, scope) };
    const operation = declareOperation(syntax, scope, { attribute, owner: isStatic ? owner : undefined });
    return () => defineOperation(operation, syntax, scope);
  }

  add(clause: OperationClause, scope: Scope): void {
    this.clauses.push({ clause, scope });
  }

  /** To be called once all definitions are declared. */
  declareRest(): Work[] {
    const attachments = this.clauses.flatMap(({ clause, scope }) => {
      const operation = this.operationOf(clause, scope);
      if (!operation) return [];
      if (clause.kind === "body" && this.withBody.size === this.withBody.add(operation).size)
        scope.fail("duplicate-name", `'${operation.name}' already has a body`, clause.expression.span);
      return () => attachTo(operation, clause, scope);
    });
    const declared = [...this.declared];
    const definitions = declared.map(
      ([operation, { syntax, scope }]) =>
        () =>
          defineOperation(operation, syntax, scope),
    );
    const bodiless = declared.filter(([operation]) => !this.withBody.has(operation));
    return [
      ...definitions,
      ...attachments,
      ...bodiless.map(
        ([operation, { scope }]) =>
          () =>
            this.inheritBody(operation, scope),
      ),
    ];
  }

  private operationOf(clause: OperationClause, scope: Scope): Operation | undefined {
    const { name, result } = clause.operation;
    const parameters = withSelf(clause, scope);
    const types = parameters.map(({ type }) => objectType(resolveType(type, scope)));
    if (types.includes(ERROR)) return undefined;
    const named = scope.context.names.operationsNamed(scope.project, name.text);
    const found = named.find((operation) => takes(operation, types, sameType));
    if (found) return found;
    // A contract that misses the model's operation by a parameter type would never be checked.
    const missed = clause.kind !== "body" && named.find((one) => !this.declared.has(one) && isNear(one, types));
    if (missed) {
      const list = (all: readonly Type[]): string => `${name.text}(${all.map(typeName).join(", ")})`;
      const message = `the model defines no operation ${list(types)}, but ${list(missed.parameters.map(({ type }) => type))}`;
      return void scope.fail("unknown-operation", message, name.span);
    }
    const nothing: TypeSyntax = { kind: "named", path: ["OclVoid"], span: name.span };
    const body: Syntax = { kind: "literal", value: null, span: name.span };
    const syntax: OperationSyntax = { kind: "operation", name, parameters, result: result ?? nothing, body };
    const operation = declareOperation(syntax, scope);
    this.declared.set(operation, { syntax, scope });
    return operation;
  }

  /** A contract for a refinement alone makes a case of its own, which computes what the nearest other case does. */
  private inheritBody(operation: Operation, scope: Scope): void {
    const types = operation.parameters.map(({ type }) => type);
    const distance = ({ parameters }: Operation): number =>
      parameters.reduce((sum, { type }, i) => sum + typeDistance(types[i], objectType(type)), 0);
    const [inherited] = scope.context.names
      .operationsNamed(scope.project, operation.name)
      .filter((one) => (this.withBody.has(one) || !this.declared.has(one)) && takes(one, types, conforms))
      .sort((a, b) => distance(a) - distance(b));
    operation.body = inherited?.body ?? noResult(`'${operation.name}' has no body`, operation.span);
  }
}

function isNear({ parameters }: Operation, types: readonly Type[]): boolean {
  return parameters.length === types.length && types.length > 0 && sameType(objectType(parameters[0].type), types[0]);
}
