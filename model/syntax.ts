/**
 * What every front end produces: a project as written, with names still unresolved.
 * The checker turns it into the typed model.
 */
import type { Span } from "./source.js";
import type { CollectionKind } from "./types.js";

export interface Name {
  readonly text: string;
  readonly span: Span;
}

export type TypeSyntax = { readonly span: Span } & (
  | { readonly kind: "named"; readonly path: readonly string[] }
  /** Without `collection` it is OCL's `Collection(T)`. */
  | { readonly kind: "collection"; readonly collection?: CollectionKind; readonly element: TypeSyntax }
  | { readonly kind: "reference"; readonly target: TypeSyntax }
  | { readonly kind: "tuple"; readonly parts: readonly { readonly name: Name; readonly type: TypeSyntax }[] }
);

/** A parameter, an iterator variable, a `let` variable or a part of a tuple. */
export interface BindingSyntax {
  readonly name: Name;
  readonly type?: TypeSyntax;
  readonly value?: Syntax;
}

export interface EntrySyntax {
  /** The slot, or the slot and its annotation; empty for an element. */
  readonly path: readonly Name[];
  readonly value: Syntax;
}

export type Syntax = { readonly span: Span } & (
  | { readonly kind: "literal"; readonly value: boolean | number | string | null; readonly real?: boolean }
  | { readonly kind: "name"; readonly path: readonly string[] }
  | { readonly kind: "type"; readonly type: TypeSyntax }
  | { readonly kind: "self" }
  | { readonly kind: "member"; readonly target: Syntax; readonly name: Name }
  | { readonly kind: "binary"; readonly operator: string; readonly left: Syntax; readonly right: Syntax }
  | {
      readonly kind: "call";
      readonly name: Name;
      /** The operand, if written before the name, comes first. */
      readonly args: readonly Syntax[];
      readonly named?: readonly BindingSyntax[];
      readonly style?: "dot" | "arrow";
      /** The type or package in OCL's `Type::name(...)`. */
      readonly qualifier?: readonly string[];
    }
  | {
      readonly kind: "iterate";
      readonly name: Name;
      readonly source: Syntax;
      readonly variables: readonly BindingSyntax[];
      readonly body: Syntax;
    }
  | {
      readonly kind: "let";
      readonly binding: BindingSyntax & { readonly value: Syntax };
      readonly body: Syntax;
      /** OCL's `?.` or `?->`: the body is one step from the bound value, and is not taken from `null`. */
      readonly safe?: "dot" | "arrow";
    }
  | { readonly kind: "if"; readonly condition: Syntax; readonly then: Syntax; readonly else: Syntax }
  | { readonly kind: "block"; readonly statements: readonly Syntax[] }
  | { readonly kind: "initializer"; readonly type?: TypeSyntax; readonly entries: readonly EntrySyntax[] }
  | { readonly kind: "collection"; readonly collection: CollectionKind; readonly items: readonly Syntax[] }
  | { readonly kind: "tuple"; readonly parts: readonly (BindingSyntax & { readonly value: Syntax })[] }
);

export type SyntaxOf<Kind extends Syntax["kind"]> = Extract<Syntax, { kind: Kind }>;

/** OCL has its own operation table and shorthands; all other front ends use IVML's. */
export type Dialect = "ivml" | "ocl";

export type AttributeValue =
  boolean | number | string | readonly AttributeValue[] | { readonly [name: string]: AttributeValue };

/** A variable's place in a feature tree. */
export interface Feature {
  readonly parent?: string;
  /** The group that the feature belongs to; the root is mandatory. */
  readonly group: "mandatory" | "optional" | "or" | "alternative" | "cardinality";
  /** Tells a parent's `or`, `alternative` and `cardinality` groups apart: its position among all groups, absent for 0. */
  readonly groupIndex?: number;
  /** How many members of a `cardinality` group can be selected; `high` is absent for `*`. */
  readonly cardinality?: { readonly low: number; readonly high?: number };
  readonly abstract: boolean;
  readonly attributes: { readonly [name: string]: AttributeValue };
}

export interface VariableSyntax {
  readonly kind: "variable";
  readonly name: Name;
  readonly type: TypeSyntax;
  readonly value?: Syntax;
  readonly constant?: boolean;
  readonly doc?: string;
  readonly feature?: Feature;
  /** The feature whose value this variable holds. */
  readonly valueOfFeature?: string;
  readonly message?: Syntax;
  readonly cutOff?: number;
  readonly auxiliary?: true;
}

export interface StatementSyntax {
  readonly kind: "statement";
  readonly expression: Syntax;
  /** Says what the statement means where no text does, as for a feature group. */
  readonly description?: string;
  /** It follows from the shape of a feature tree; nobody wrote it as a constraint. */
  readonly structural?: boolean;
  readonly message?: Syntax;
}

export interface OperationSyntax {
  readonly kind: "operation";
  readonly name: Name;
  readonly parameters: readonly (BindingSyntax & { readonly type: TypeSyntax })[];
  readonly result: TypeSyntax;
  readonly body: Syntax;
  readonly static?: boolean;
  readonly annotations?: readonly Name[];
}

export interface CompoundSyntax {
  readonly kind: "compound";
  readonly name: Name;
  readonly abstract?: boolean;
  readonly parents: readonly TypeSyntax[];
  readonly members: readonly MemberSyntax[];
}

export type MemberSyntax =
  | VariableSyntax
  | StatementSyntax
  | OperationSyntax
  | CompoundSyntax
  | {
      readonly kind: "enum";
      readonly name: Name;
      readonly literals: readonly { readonly name: Name; readonly ordinal?: number }[];
    }
  | {
      readonly kind: "typedef";
      readonly name: Name;
      readonly type: TypeSyntax;
      readonly restriction?: Syntax;
      readonly message?: Syntax;
    }
  | {
      readonly kind: "annotation";
      readonly name: Name;
      readonly type: TypeSyntax;
      readonly value?: Syntax;
      /** "." stands for the project. */
      readonly targets: readonly Name[];
    }
  | {
      readonly kind: "assign";
      readonly values: readonly { readonly name: Name; readonly value: Syntax }[];
      readonly members: readonly MemberSyntax[];
    }
  | { readonly kind: "eval"; readonly members: readonly MemberSyntax[] }
  | {
      readonly kind: "freeze";
      /** The name "." stands for the project. */
      readonly items: readonly Syntax[];
      readonly except?: { readonly name: Name; readonly condition: Syntax };
    };

export type MemberOf<Kind extends MemberSyntax["kind"]> = Extract<MemberSyntax, { kind: Kind }>;

export interface ImportSyntax {
  readonly name: Name;
  readonly wildcard?: boolean;
  readonly interface?: Name;
  readonly restriction?: Syntax;
}

export interface ProjectSyntax {
  readonly name: Name;
  readonly version?: readonly number[];
  readonly imports: readonly ImportSyntax[];
  readonly conflicts: readonly ImportSyntax[];
  readonly interfaces: readonly { readonly name: Name; readonly exports: readonly SyntaxOf<"name">[] }[];
  readonly members: readonly MemberSyntax[];
  /** Names in text that could not be parsed. They may be declared there, so they are not reported as unknown. */
  readonly unreadNames?: ReadonlySet<string>;
}

/** The operation that an OCL context names. Without a result type it returns nothing. */
export type SignatureSyntax = Pick<OperationSyntax, "name" | "parameters"> & { readonly result?: TypeSyntax };

/** An invariant, a precondition or a postcondition. */
export interface ConditionSyntax {
  readonly name?: Name;
  readonly expression: Syntax;
  readonly message?: Syntax;
}

/** An OCL clause about a project or one of its types, written outside the model. */
export type AttachmentSyntax = { readonly package?: readonly Name[]; readonly context?: TypeSyntax } & (
  | ({ readonly kind: "invariant" } & ConditionSyntax)
  | { readonly kind: "definition"; readonly operation: OperationSyntax; readonly attribute: boolean }
  | { readonly kind: "init" | "derive"; readonly property: Name; readonly type?: TypeSyntax; readonly value: Syntax }
  | ({ readonly kind: "pre" | "post" | "body"; readonly operation: SignatureSyntax } & ConditionSyntax)
);
