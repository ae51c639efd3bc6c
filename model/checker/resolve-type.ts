import { tupleOf } from "../operations/tuple-type.js";
import type { TypeSyntax } from "../syntax.js";
import { anyCollectionOf, BASIC_TYPES, collectionOf, ERROR, NULL, referenceTo, type Type } from "../types.js";
import type { Scope } from "./scope.js";

export function findType(path: readonly string[], scope: Scope): Type | undefined {
  const basic = path.length === 1 && BASIC_TYPES.get(path[0]);
  if (basic) return basic;
  const found = scope.context.names.find(scope.project, scope.fromProject(path));
  if (!found && scope.dialect === "ocl" && /^Ocl(Void|Invalid)$/.test(path.join("::"))) return NULL;
  return found?.kind === "variable" ? undefined : found;
}

export function resolveType(syntax: TypeSyntax, scope: Scope): Type {
  switch (syntax.kind) {
    case "collection": {
      const element = resolveType(syntax.element, scope);
      return syntax.collection ? collectionOf(syntax.collection, element) : anyCollectionOf(element);
    }
    case "reference":
      return referenceTo(resolveType(syntax.target, scope));
    case "tuple":
      return tupleOf(syntax.parts.map((part) => [part.name.text, resolveType(part.type, scope)]));
    case "named": {
      scope.context.observer?.typeName(syntax, scope);
      const type = findType(syntax.path, scope);
      if (type) return type;
      scope.unknown("unknown-type", "there is no type", syntax.path.join("::"), syntax.span, () => [
        ...BASIC_TYPES.keys(),
        ...[...scope.context.names.visibleNames(scope.project)].filter((name) => findType([name], scope)),
      ]);
      return ERROR;
    }
  }
}
