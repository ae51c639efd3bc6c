/** Values, and the variables that hold them. */
import type { Location } from "../../model/source.js";
import type { Feature } from "../../model/syntax.js";
import type { Cause } from "./conflicts.js";

/**
 * An enum literal is its name and a container is an array. A compound is an object of its slots with `$type`, a
 * reference is `{ $ref: path }`, a Constraint is `{ $constraint: text }`, and an element without a value is
 * `{ $undefined: true }`.
 */
export type PlainValue =
  boolean | number | string | null | readonly PlainValue[] | { readonly [key: string]: PlainValue };

export type ValueState = "undefined" | "default" | "derived" | "implied" | "decided" | "frozen";

/** `name` is the type as declared, which may be a typedef; `kind` is that of its base. */
export type TypeInfo = { readonly name: string } & (
  | { readonly kind: "boolean" | "integer" | "real" | "string" | "any" | "constraint" }
  | { readonly kind: "enum"; readonly literals: readonly string[] }
  /** `types` are the names that `$type` can have. */
  | { readonly kind: "compound"; readonly types: readonly string[] }
  | { readonly kind: "set" | "sequence"; readonly element: TypeInfo }
  | { readonly kind: "reference"; readonly target: TypeInfo }
);

export interface VariableInfo {
  readonly path: string;
  /** For an element, its index in brackets. */
  readonly name: string;
  /** The project that declares it, and where. */
  readonly project: string;
  readonly location: Location;
  readonly type: TypeInfo;
  readonly doc?: string;
  readonly annotations: { readonly [name: string]: PlainValue };
  /** Absent if it has no value. */
  readonly value?: PlainValue;
  readonly state: ValueState;
  /** What gave it its value; absent if that is implied. */
  readonly origin?: Cause;
  /** False if it is frozen, constant or a Constraint. */
  readonly changeable: boolean;
  /** The model computes it from other variables. A decision overrides that, but no question does. */
  readonly computed?: true;
  /** The number of slots or elements, which `variables(path)` lists. */
  readonly parts: number;
  /** For a feature, its place in the tree; `parent` is a path. */
  readonly feature?: Feature;
  /** For the value of a typed feature, the feature's path. */
  readonly valueOfFeature?: string;
}

/** How a variable came by its value. */
export interface Why {
  readonly path: string;
  readonly value?: PlainValue;
  readonly state: ValueState;
  /**
   * What gave the value, then what gave the values that it was computed from, and so on.
   * For an implied value, a minimal set of causes that leaves no other.
   */
  readonly causes: readonly Cause[];
  /** The values that it replaced, latest first. */
  readonly overrides: readonly Cause[];
  readonly frozenBy?: Cause;
  /** Why there is no value. */
  readonly reason?: string;
}

export interface EvaluateOptions {
  readonly language?: "ivml" | "ocl";
  /** Called with the reason if the result is undefined. */
  readonly onUndefined?: (reason: { readonly code: string; readonly message: string }) => void;
}
