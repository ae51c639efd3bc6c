/** A feature model as it was read, from UVL or from FeatureIDE's XML. */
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
  /** Their names are dotted paths, and their operators those of IVML. */
  readonly constraints: readonly StatementSyntax[];
}
