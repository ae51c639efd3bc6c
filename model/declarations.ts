/** The typed model. The checker fills these in; nothing changes them once it is done. */
import type { Expression, Local } from "./expression.js";
import type { RegularExpressions } from "./regular-expressions.js";
import type { Span } from "./source.js";
import type { Feature } from "./syntax.js";
import type { CompoundType, EnumType, Type, Typedef } from "./types.js";

/** Something that a person wrote and that the engine runs: a constraint, an assignment or a default. */
export interface Statement {
  readonly expression: Expression;
  readonly project: Project;
  readonly span: Span;
  readonly name?: string;
  readonly description?: string;
  readonly structural?: boolean;
  /** Tells end users why it fails: a String with the statement's own locals. */
  readonly message?: Expression;
  /** An OCL invariant, which must not come out `null` or invalid in silence. */
  readonly invariant?: boolean;
  /** It only joins features by `not`, `and`, `or` and `implies`. With a description, its parts may be shared. */
  readonly formula?: boolean;
  /** Stands in an `eval` block, so it runs before the other statements. */
  readonly early?: boolean;
}

/** A project-level variable, a slot or an annotation. In the default of a slot, local 0 is `self`. */
export interface Variable {
  readonly kind: "variable";
  readonly name: string;
  readonly span: Span;
  readonly project: Project;
  readonly type: Type;
  readonly constant?: boolean;
  readonly doc?: string;
  readonly feature?: Feature;
  readonly valueOfFeature?: string;
  /** The message of the Constraints that it holds. */
  readonly message?: Expression;
  /** It is the last of this many copies of a feature whose cardinality allows more. */
  readonly cutOff?: number;
  /** A helper variable of a CNF. Products that differ only in such variables are one. */
  readonly auxiliary?: true;
  default?: Statement;
  /** Annotations given to this variable alone. */
  annotations?: Map<string, Variable>;
  /** The values that enclosing assign blocks give to its annotations. */
  annotationValues?: ReadonlyMap<string, Statement>;
}

export interface Parameter extends Local {
  default?: Expression;
}

export interface Operation {
  readonly name: string;
  readonly span: Span;
  readonly project: Project;
  /** Parameter n is local n. */
  readonly parameters: readonly Parameter[];
  readonly result: Type;
  readonly static: boolean;
  /** Read like a slot of its first parameter, without parentheses. */
  readonly attribute?: boolean;
  /** The type that an OCL `static def` belongs to. */
  readonly owner?: Type;
  body: Expression;
  /** This operation and the others that dynamic dispatch may choose in its place. */
  cases: readonly Operation[];
  readonly preconditions: Statement[];
  /** In these, the local after the parameters is the result. */
  readonly postconditions: Statement[];
}

export interface Freeze {
  readonly project: Project;
  readonly span: Span;
  /** True for what stays changeable; local 0 is the variable or slot in question. */
  readonly except?: Expression;
}

export interface Import {
  readonly project: Project;
  /** The interface through which it is imported. */
  readonly interface?: string;
}

export type Declaration = Variable | EnumType | CompoundType | Typedef;

export interface Project {
  readonly name: string;
  readonly span: Span;
  readonly version?: readonly number[];
  /** Its place in the order of resolution. */
  readonly stage: number;
  /** Its values are placeholders, to be copied and filled in. */
  readonly template: boolean;
  readonly imports: Import[];
  readonly declarations: Map<string, Declaration>;
  readonly variables: Variable[];
  readonly operations: Map<string, Operation[]>;
  /** The annotations of everything declared here. */
  readonly annotations: Map<string, Variable>;
  /** What each interface lets an importer see. */
  readonly interfaces: Map<string, Set<Declaration>>;
  readonly statements: Statement[];
}

/** An operation that the host program computes, from and to plain data. */
export interface HostFunction {
  readonly name: string;
  readonly run: (...args: never[]) => unknown;
}

export interface TypedModel {
  readonly main: Project;
  /** In the order of resolution, innermost import first. */
  readonly projects: readonly Project[];
  /** For each variable, its freezes in the order of resolution, at most one per project. */
  readonly freezes: ReadonlyMap<Variable, readonly Freeze[]>;
  /** Whether one project is the other or imports it, directly or not. */
  readonly sees: (importer: Project, imported: Project) => boolean;
  /** Without them the model has no operation that takes a pattern. */
  readonly regularExpressions?: RegularExpressions;
}

export function compoundsOf({ projects }: TypedModel): CompoundType[] {
  return projects.flatMap((project) => [...project.declarations.values()].filter((one) => one.kind === "compound"));
}
