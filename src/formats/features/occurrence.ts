/** An occurrence is a feature in one place of the unfolded tree. Each has a variable. */
import type { Syntax } from "../../../model/syntax.js";
import type { FeatureNode, Group } from "./feature-model.js";

/** The whole model, or one copy of a feature. Inside a copy, names mean the features of that copy. */
export interface Region {
  readonly outer?: Region;
  /** The feature that is selected when this copy is there. */
  copy?: Occurrence;
  /** By the name that constraints use. */
  readonly features: Map<string, Occurrence>;
  readonly copied: Occurrence[];
}

export interface Occurrence {
  /** The name of its variable, such as `Wheel[2].Tyre`. */
  readonly name: string;
  /** That name as syntax, which all the rules of the tree share. */
  readonly reference: Syntax;
  readonly node: FeatureNode;
  readonly parent?: Occurrence;
  readonly kind: Group["kind"];
  /** Which of its parent's groups it belongs to. */
  groupIndex?: number;
  readonly region: Region;
  /** That of the imported model which declares it. */
  readonly prefix: string;
  readonly groups: { readonly group: Group; readonly members: Occurrence[] }[];
  /** For a feature with a cardinality, which itself stands for "at least one". */
  copies?: Region[];
  /** On the last copy, if the cardinality allows more: the number of copies. */
  cutOff?: number;
}

export function isWithin(occurrence: Occurrence | undefined, roots: readonly Occurrence[]): boolean {
  while (occurrence && !roots.includes(occurrence)) occurrence = occurrence.parent;
  return occurrence !== undefined;
}

/** Whether only mandatory features lead from the root to it. */
export function isAlwaysSelected(occurrence: Occurrence | undefined): boolean {
  while (occurrence?.kind === "mandatory") occurrence = occurrence.parent;
  return occurrence === undefined;
}

/** The occurrences of a name in the copies inside a region. */
export function inCopies(region: Region, name: string): Occurrence[] {
  return region.copied.flatMap(({ copies }) =>
    copies!.flatMap((copy) => copy.features.get(name) ?? inCopies(copy, name)),
  );
}
