/** The offers of a lookup are all the names that it could have found, the nearest first. */
import type { Scope } from "../../model/checker/scope.js";
import type { Declaration, Operation, Project, Variable } from "../../model/declarations.js";
import type { Expression } from "../../model/expression.js";
import { KEYWORDS, nameText } from "../../model/ivml-text.js";
import { iteratorNames } from "../../model/operations/iterator-signatures.js";
import { builtinNames, overloadsOf, SIGNATURES } from "../../model/operations/signatures.js";
import type { Dialect } from "../../model/syntax.js";
import { baseOf, BASIC_TYPES, collectionOf, conforms, targetOf, typeName, type Type } from "../../model/types.js";
import type { Completion } from "../api/symbols.js";
import { OCL } from "../formats/ocl/tokens.js";
import type { Recording } from "./recording.js";
import type { Lookup } from "./sites.js";
import type { Entity, SymbolTable } from "./symbol-table.js";

export type Offer = Omit<Completion, "replaces">;

const isWord = (text: string): boolean => /^[A-Za-z]\w*$/.test(text);
const plain = (kind: Offer["kind"], words: Iterable<string>): Offer[] => [...words].map((text) => ({ text, kind }));

export function keywordOffers(dialect: Dialect): Offer[] {
  const clauses = ["inv", "def", "init", "derive", "pre", "post"];
  return plain("keyword", dialect === "ivml" ? KEYWORDS : [...Object.keys(OCL.fixed).filter(isWord), ...clauses]);
}

export class Offers {
  constructor(
    private readonly recording: Recording,
    private readonly table: SymbolTable,
    private readonly dialect: Dialect,
  ) {}

  /** A name hides those that come after it. */
  of(lookup: Lookup): Offer[] {
    const seen = new Set<string>();
    return this.all(lookup).filter(({ text }) => seen.size < seen.add(text).size);
  }

  private all(lookup: Lookup): Offer[] {
    switch (lookup.among) {
      case "values":
        return this.values(lookup.scope, lookup.expected);
      case "types":
        return [
          ...this.named(this.visible(lookup.scope).filter(({ kind }) => kind !== "variable")),
          ...plain("keyword", BASIC_TYPES.keys()),
          ...plain("keyword", this.dialect === "ivml" ? ["setOf", "sequenceOf", "refTo"] : []),
          ...this.named(this.projects(lookup.scope)),
        ];
      case "declarations":
        return this.named([...this.visible(lookup.scope), ...this.projects(lookup.scope)]);
      case "annotations":
        return this.named(this.annotations(lookup.scope));
      case "members":
        return this.named(this.members(lookup.owner, lookup.scope));
      case "parts":
        return this.parts(lookup.target, lookup.arrow, lookup.scope);
      case "slots":
        return this.named(slotsOf(lookup.type).filter(({ name }) => !lookup.taken.includes(name)));
      case "projects":
        return [...(this.recording.stages.catalog?.names() ?? [])].map((name) => ({
          text: this.text(name),
          kind: "project",
        }));
    }
  }

  private values(scope: Scope, expected: Type | undefined): Offer[] {
    const wanted = expected && targetOf(expected);
    const separator = this.dialect === "ivml" ? "." : "::";
    const literals = wanted?.kind === "enum" ? [...wanted.literals.values()] : [];
    return [
      ...this.named(literals).map((offer) => ({
        ...offer,
        text: this.text(typeName(wanted!)) + separator + offer.text,
      })),
      ...scope.bindings().flatMap(({ local, open }): Offer[] => [
        // The checker's own locals have names that cannot be written.
        ...(/^[^ ?]+$/.test(local.name) && local.name !== "self"
          ? [{ text: this.text(local.name), kind: "local" as const, type: typeName(local.type) }]
          : []),
        ...(open ? this.named(slotsOf(local.type)) : []),
      ]),
      ...this.named([...this.visible(scope), ...this.operations(scope), ...this.projects(scope)]),
      ...keywordOffers(this.dialect),
      ...plain("operation", this.dialect === "ivml" ? [...builtinNames("ivml")].filter(isWord) : []),
    ];
  }

  private parts(target: Expression, arrow: boolean, scope: Scope): Offer[] {
    const { dialect } = this;
    if (baseOf(target.type).kind === "error") return [];
    const given = targetOf(target.type);
    // In OCL, `->` makes a set of a single value, and `.` on a collection goes to its elements.
    const converts = dialect === "ocl" && arrow !== (given.kind === "collection");
    const type = !converts ? given : given.kind === "collection" ? targetOf(given.element) : collectionOf("set", given);
    const builtins = [...builtinNames(dialect)].filter(
      (name) => isWord(name) && overloadsOf(name, dialect).some((id) => SIGNATURES[id].parameters[0]?.(type, type)),
    );
    const owned = target.kind === "type" ? this.members(baseOf(target.of), scope) : slotsOf(type);
    const annotated = !arrow && (target.kind === "variable" || target.kind === "slot" || type.kind === "variable");
    return [
      ...this.named(arrow ? [] : owned),
      ...this.named(
        this.operations(scope).filter(({ parameters: [one] }) => one && conforms(type, targetOf(one.type))),
      ),
      ...this.named(annotated ? this.annotations(scope, target) : []),
      ...plain("operation", [...(type.kind === "collection" ? iteratorNames(dialect) : []), ...builtins]),
    ];
  }

  private members(owner: Entity | Type | undefined, scope: Scope): Entity[] {
    if (!owner) return [];
    const { names } = scope.context;
    if ("stage" in owner)
      return [...owner.declarations.values()].filter(({ name }) => names.find(scope.project, [owner.name, name]));
    if (!("kind" in owner) || "span" in owner) return [];
    const base = baseOf(owner);
    return base.kind === "enum" ? [...base.literals.values()] : slotsOf(base);
  }

  private visible({ project, context: { names } }: Scope): Declaration[] {
    const all = [...project.declarations.keys(), ...names.visibleNames(project)];
    return all.flatMap((name) => names.find(project, [name]) ?? []);
  }

  private operations({ project, context: { names } }: Scope): Operation[] {
    return [...names.operationNames()].flatMap((name) => names.operationsNamed(project, name));
  }

  private projects({ project, context: { names } }: Scope): Project[] {
    return [...names.projectNames()].flatMap((name) => names.project(project, name) ?? []);
  }

  private annotations(scope: Scope, target?: Expression): Variable[] {
    const holders =
      target?.kind === "variable" ? [target.variable, target.variable.project, scope.project] : this.projects(scope);
    return holders.flatMap(({ annotations }) => [...(annotations?.values() ?? [])]);
  }

  private named(entities: readonly Entity[]): Offer[] {
    return entities.flatMap((entity) => {
      const symbol = this.table.symbolOf(entity);
      if (!symbol) return [];
      const { kind, type, doc } = "stage" in entity ? { ...symbol, kind: "project" as const } : symbol;
      return { text: this.text(entity.name), kind, ...(type && { type }), ...(doc && { doc }) };
    });
  }

  private text(name: string): string {
    if (this.dialect === "ivml") return nameText(name);
    return /^[\p{L}_][\p{L}\d_]*$/u.test(name) && !Object.hasOwn(OCL.fixed, name)
      ? name
      : `_'${name.replace(/['\\]/g, "\\$&")}'`;
  }
}

function slotsOf(type: Type): Variable[] {
  const owner = targetOf(type);
  return owner.kind === "compound" ? [...owner.slots.values()] : [];
}
