/** A feature model as it was read, in whichever format: a tree of features, and constraints across it. */
import type { Span } from "../../../model/source.js";
import type { AttributeValue, Feature, Name, StatementSyntax } from "../../../model/syntax.js";

/** The upper bound is Infinity for `*`. */
export interface Cardinality {
  readonly low: number;
  readonly high: number;
}

export interface Group {
  readonly kind: Feature["group"];
  readonly cardinality?: Cardinality;
  readonly span: Span;
  readonly children: FeatureNode[];
}

export interface FeatureNode {
  /** With dots if it refers to a feature of an imported model. */
  readonly name: Name;
  readonly path: readonly string[];
  readonly type?: string;
  readonly cardinality?: Cardinality;
  readonly attributes: ReadonlyMap<string, AttributeValue>;
  readonly groups: Group[];
  /** A helper variable of a CNF, which is no part of a product. */
  readonly auxiliary?: true;
}

export interface FeatureImport {
  readonly path: readonly string[];
  readonly alias: string;
  readonly span: Span;
}

export interface FeatureModel {
  readonly namespace?: Name;
  readonly imports: readonly FeatureImport[];
  readonly root: FeatureNode;
  /** The format has no tree, so the root only holds the features and gets no variable. */
  readonly flat?: boolean;
  /**
   * Their names are dotted paths, and their operators those of IVML. Those that were not written in UVL have a
   * description, and name only features that the model has.
   */
  readonly constraints: readonly StatementSyntax[];
}

export const NO_ATTRIBUTES: FeatureNode["attributes"] = new Map();

export function projectNameOf({ namespace, root }: FeatureModel): Name {
  return namespace ?? root.name;
}
