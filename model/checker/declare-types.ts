/** Declares the enums, typedefs and compounds of all projects, in steps, since any may mention any other. */
import type { Declaration, Variable } from "../declarations.js";
import { beyondLimit } from "../limits.js";
import type { CompoundSyntax, MemberOf, Name } from "../syntax.js";
import {
  baseOf,
  conforms,
  EnumLiteral,
  ERROR,
  newCompound,
  typeName,
  type CompoundType,
  type EnumType,
  type Type,
  type Typedef,
} from "../types.js";
import { resolveType } from "./resolve-type.js";
import type { Scope } from "./scope.js";

interface Declared<Type, Syntax> {
  readonly type: Type;
  readonly syntax: Syntax;
  readonly scope: Scope;
}

export function declare(declaration: Declaration, name: Name, scope: Scope): boolean {
  const { project } = scope;
  if (project.declarations.has(name.text) || project.interfaces.has(name.text)) {
    scope.fail("duplicate-name", `'${name.text}' is already declared in ${project.name}`, name.span);
    return false;
  }
  project.declarations.set(name.text, declaration);
  scope.context.names.add(declaration);
  return true;
}

export function declareEnum({ name, literals }: MemberOf<"enum">, scope: Scope): void {
  const ordered = literals.some((literal) => literal.ordinal !== undefined);
  const type: EnumType = { kind: "enum", name: name.text, project: scope.project, ordered, literals: new Map() };
  literals.forEach(({ name: { text, span }, ordinal }, position) => {
    if (type.literals.has(text)) scope.fail("duplicate-name", `${type.name} already has a literal '${text}'`, span);
    if (ordered && ordinal === undefined) scope.fail("invalid-enum", "give ordinals to all literals or to none", span);
    type.literals.set(text, new EnumLiteral(type, text, ordinal ?? position));
  });
  declare(type, name, scope);
}

export function declareTypedef(syntax: MemberOf<"typedef">, scope: Scope): Declared<Typedef, MemberOf<"typedef">> {
  const type: Typedef = { kind: "typedef", name: syntax.name.text, project: scope.project, base: ERROR };
  declare(type, syntax.name, scope);
  return { type, syntax, scope };
}

export function declareCompound(syntax: CompoundSyntax, scope: Scope): Declared<CompoundType, CompoundSyntax> {
  const type = newCompound(syntax.name.text, scope.project, syntax.abstract ?? false);
  declare(type, syntax.name, scope);
  return { type, syntax, scope };
}

function inside(type: Type): Type | undefined {
  if (type.kind === "typedef") return type.base;
  return type.kind === "collection" ? type.element : type.kind === "reference" ? type.target : undefined;
}

export function resolveTypedefs(typedefs: readonly Declared<Typedef, MemberOf<"typedef">>[]): void {
  for (const { type, syntax, scope } of typedefs) type.base = resolveType(syntax.type, scope);
  for (const { type, syntax, scope } of typedefs) {
    const { limits } = scope.context;
    let part = inside(type);
    for (let depth = 0; part && part !== type && depth < limits.nesting; depth++) part = inside(part);
    if (!part) continue;
    type.base = ERROR;
    if (part === type) scope.fail("cyclic-type", `${type.name} is defined in terms of itself`, syntax.name.span);
    else scope.fail("limit", beyondLimit(`the nesting of ${type.name}`, limits, "nesting"), syntax.name.span);
  }
}

function inherit(type: CompoundType, parent: CompoundType): void {
  type.parents.push(parent);
  parent.refinements.push(type);
  for (const [ancestor, steps] of parent.lineage) {
    // Moving a shared ancestor to the end keeps every type ahead of those it refines.
    const known = type.lineage.get(ancestor) ?? Infinity;
    type.lineage.delete(ancestor);
    type.lineage.set(ancestor, Math.min(known, steps + 1));
  }
}

/** Fills in parents and lineage, parents first. */
export function resolveRefinements(compounds: readonly Declared<CompoundType, CompoundSyntax>[]): void {
  const waiting = new Map(compounds.map((declared) => [declared.type, declared]));
  const heights = new Map<CompoundType, number>();
  const visit = ({ type, syntax, scope }: Declared<CompoundType, CompoundSyntax>, depth: number): void => {
    if (!waiting.delete(type)) return;
    const { limits } = scope.context;
    let height = 1;
    for (const written of syntax.parents) {
      const parent = baseOf(resolveType(written, scope));
      if (parent.kind !== "compound") {
        if (parent !== ERROR) scope.fail("type-mismatch", `${typeName(parent)} is not a compound`, written.span);
        continue;
      }
      if (waiting.has(parent) && depth < limits.nesting) visit(waiting.get(parent)!, depth + 1);
      if (waiting.has(parent) || (heights.get(parent) ?? 0) >= limits.nesting) {
        scope.fail("limit", beyondLimit("this chain of refinements", limits, "nesting"), written.span);
      } else if (!heights.has(parent)) scope.fail("cyclic-type", `${type.name} would refine itself`, written.span);
      else {
        height = Math.max(height, heights.get(parent)! + 1);
        inherit(type, parent);
      }
    }
    heights.set(type, height);
  };
  for (const declared of compounds) visit(declared, 1);
}

function checkShadowing(slot: Variable, type: CompoundType, scope: Scope): void {
  type.lineage.forEach((_, ancestor) => {
    const hidden = ancestor.ownSlots.get(slot.name);
    if (!hidden || conforms(slot.type, hidden.type)) return;
    const message = `'${slot.name}' is ${typeName(hidden.type)} in ${ancestor.name}, so it cannot be ${typeName(slot.type)} here`;
    scope.fail("type-mismatch", message, slot.span);
  });
}

/** Slots of one name from two parents are one slot, so one type has to conform to the other. */
function checkParentsAgree(type: CompoundType, name: Name, scope: Scope): void {
  const inherited = new Map<string, { slot: Variable; parent: CompoundType }[]>();
  for (const parent of type.parents) {
    const ancestors = [...parent.lineage.keys()].reverse();
    for (const [key, slot] of new Map(ancestors.flatMap(({ ownSlots }) => [...ownSlots]))) {
      const others = inherited.get(key) ?? [];
      const rival = others.find(
        (other) => !conforms(slot.type, other.slot.type) && !conforms(other.slot.type, slot.type),
      );
      inherited.set(key, [...others, { slot, parent }]);
      // A slot of its own is checked against each that it hides.
      if (!rival || type.ownSlots.has(key)) continue;
      const both = `${typeName(rival.slot.type)} from ${rival.parent.name} and as ${typeName(slot.type)} from ${parent.name}`;
      scope.fail("type-mismatch", `${type.name} inherits '${key}' as ${both}`, name.span);
    }
  }
}

export function inheritSlots({ type, syntax, scope }: Declared<CompoundType, CompoundSyntax>): void {
  for (const ancestor of [...type.lineage.keys()].reverse()) {
    ancestor.ownSlots.forEach((slot, name) => type.slots.set(name, slot));
  }
  for (const slot of type.ownSlots.values()) checkShadowing(slot, type, scope);
  if (type.parents.length > 1) checkParentsAgree(type, syntax.name, scope);
}
