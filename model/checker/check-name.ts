/** Names and member access: locals, slots, variables, enum literals, types and annotations. */
import type { Variable } from "../declarations.js";
import type { Expression } from "../expression.js";
import type { Span } from "../source.js";
import type { Name, SyntaxOf } from "../syntax.js";
import { baseOf, conforms, ERROR, referenceTo, targetOf, typeName, VARIABLE, type Type } from "../types.js";
import { ABOUT_THE_WHOLE, bareCall } from "./check-ocl-call.js";
import { collected, definedAttribute, oppositeEnd } from "./check-ocl-navigation.js";
import { seenFrom } from "./conversion.js";
import { findType } from "./resolve-type.js";
import { failed, readLocal, type Scope } from "./scope.js";

export function typeValue(of: Type, span: Span): Expression {
  return of === ERROR ? failed(span) : { kind: "type", of, type: { kind: "type", of }, span };
}

/** A slot of the target, or an attribute that OCL defines for it. */
function property(target: Expression, name: string, span: Span, scope: Scope): Expression | undefined {
  const owner = targetOf(target.type);
  const slot = owner.kind === "compound" && owner.slots.get(name);
  if (!slot) return definedAttribute(target, name, span, scope);
  // The slots of a compound that is `null` are `null`, but an OCL object, like a reference, then has none.
  const holder = scope.dialect === "ocl" ? { ...target, type: referenceTo(owner) } : target;
  return seenFrom(scope, { kind: "slot", target: holder, name, type: slot.type, span });
}

function slotNames(type: Type): Iterable<string> {
  const owner = targetOf(type);
  return owner.kind === "compound" ? owner.slots.keys() : [];
}

function localName(name: string, span: Span, scope: Scope): Expression | undefined {
  for (let binding = scope.innermost; binding; binding = binding.outer) {
    if (binding.local.name === name) return seenFrom(scope, readLocal(binding.local, span));
    if (!binding.open || binding.except === name) continue;
    const found = property(readLocal(binding.local, span), name, span, scope);
    if (!found) continue;
    binding.onUse?.();
    return found;
  }
  return undefined;
}

/** `Color::red`, or `Server::port` for the `Server` at hand. */
function memberOfType(type: Type, name: string, span: Span, scope: Scope): Expression {
  const base = baseOf(type);
  const value = base.kind === "enum" && base.literals.get(name);
  if (value) return { kind: "constant", value, type: base, span };
  if (scope.dialect === "ocl" && !(base.kind === "compound" && base.slots.has(name))) {
    const denoted = typeValue(type, span);
    const found = definedAttribute(denoted, name, span, scope) ?? bareCall(denoted, { text: name, span }, span, scope);
    if (found) return found;
  }
  if (base.kind === "enum")
    return scope.unknown("unknown-name", `${base.name} has no literal`, name, span, () => base.literals.keys());
  const instance = scope.bindings().find(({ local }) => {
    const stands = local.name === "self" || local.name === instanceName(type);
    return stands && conforms(targetOf(local.type), base);
  });
  if (instance) return checkMemberOf(readLocal(instance.local, span), { text: name, span }, span, scope);
  if (base.kind === "compound" && base.slots.has(name)) throw new NeedsInstance(base, span);
  return scope.unknown("unknown-name", `${typeName(type)} has no slot`, name, span, () => slotNames(type));
}

/** The name of the local that ranges over a type's instances when a statement says `Server.port`. */
export function instanceName(type: Type): string {
  return `each ${typeName(baseOf(type))}`;
}

/** Thrown at `Server.port`, so that the statement can be checked again for each instance of the type. */
export class NeedsInstance extends Error {
  constructor(
    readonly type: Type,
    readonly span: Span,
  ) {
    super(`a slot of ${typeName(type)} needs an instance here`);
  }
}

/** The last meanings of a bare name: an annotation of `self` and, in OCL, a call or an opposite end. */
function implicitMember(name: Name, scope: Scope): Expression | undefined {
  const { text, span } = name;
  const open = scope.bindings().flatMap(({ local, open }) => (open ? [local] : []));
  const self = open.find((local) => local.name === "self");
  const annotation = self && findAnnotation(undefined, text, scope);
  if (annotation) return { kind: "annotation", target: readLocal(self, span), annotation, type: annotation.type, span };
  if (scope.dialect !== "ocl") return undefined;
  let found = bareCall(undefined, name, span, scope);
  for (const local of open) found ??= oppositeEnd(seenFrom(scope, readLocal(local, span)), name, span, scope);
  return found;
}

export function checkName({ path, span }: SyntaxOf<"name">, scope: Scope): Expression {
  const { names } = scope.context;
  const local = path.length === 1 && localName(path[0], span, scope);
  if (local) return local;
  const found = names.find(scope.project, scope.fromProject(path));
  if (found?.kind === "variable") return seenFrom(scope, { kind: "variable", variable: found, type: found.type, span });
  const type = found ?? findType(path, scope);
  if (type) return typeValue(type, span);
  const qualifier = path.length > 1 && findType(path.slice(0, -1), scope);
  if (qualifier) return memberOfType(qualifier, path[path.length - 1], span, scope);
  const implicit =
    definedAttribute(undefined, path[0], span, scope) ??
    (path.length === 1 && implicitMember({ text: path[0], span }, scope));
  if (implicit) return implicit;
  const name = path.join("::");
  return scope.unknown("unknown-name", "unknown name", name, span, () => {
    const prefix = path.slice(0, -1).map((part) => `${part}::`);
    const locals = scope.bindings().flatMap(({ local, open }) => [local.name, ...(open ? slotNames(local.type) : [])]);
    return [...locals, ...names.visibleNames(scope.project)].map((known) => prefix.join("") + known);
  });
}

export function findAnnotation(declaration: Variable | undefined, name: string, scope: Scope): Variable | undefined {
  return (
    declaration?.annotations?.get(name) ??
    declaration?.project?.annotations.get(name) ??
    scope.context.names.annotation(scope.project, name)
  );
}

function annotationOf(target: Expression, name: string, scope: Scope): Variable | undefined {
  if (target.kind === "variable") {
    const { annotations, project } = target.variable;
    return annotations?.get(name) ?? project.annotations.get(name) ?? scope.project.annotations.get(name);
  }
  const owner = target.kind === "slot" && targetOf(target.target.type);
  const slot = owner && owner.kind === "compound" ? owner.slots.get(target.name) : undefined;
  return findAnnotation(slot, name, scope);
}

function oclMember(target: Expression, name: Name, span: Span, scope: Scope): Expression | undefined {
  const each = (): Expression | undefined =>
    collected(target, span, scope, (element, inner) => checkMemberOf(element, name, span, inner));
  return (
    (ABOUT_THE_WHOLE.test(name.text) ? undefined : each()) ??
    bareCall(target, name, span, scope) ??
    oppositeEnd(target, name, span, scope)
  );
}

export function checkMemberOf(target: Expression, name: Name, span: Span, scope: Scope): Expression {
  if (baseOf(target.type) === ERROR) return failed(span);
  if (target.kind === "type") return memberOfType(target.of, name.text, span, scope);
  const found = property(target, name.text, span, scope);
  if (found) return found;
  const annotation = annotationOf(target, name.text, scope);
  if (annotation) return { kind: "annotation", target, annotation, type: annotation.type, span };
  const shorthand = scope.dialect === "ocl" ? oclMember(target, name, span, scope) : undefined;
  const what =
    target.type === VARIABLE ? "there is no annotation" : `${typeName(target.type)} has no slot or annotation`;
  return (
    shorthand ??
    scope.unknown("unknown-name", what, name.text, name.span, () => [
      ...slotNames(target.type),
      ...scope.project.annotations.keys(),
    ])
  );
}
