/** The part of a feature tree that is drawn: from the root downwards, level by level, while there is room. */
import type { VariableInfo } from "../../index.js";
import { groupedBy } from "../graph/graph.js";
import { invalidArgument } from "../refusals.js";
import type { Subject } from "../subject.js";
import { clip, valueText } from "../text.js";

type Feature = NonNullable<VariableInfo["feature"]>;

/** `implied` and `excluded` follow from the decisions. A `dead` feature is in no product, whatever is decided. */
export type FeatureState = "open" | "selected" | "implied" | "deselected" | "excluded" | "dead";

export interface FeatureNode {
  readonly path: string;
  readonly label: string;
  readonly feature: Feature;
  state: FeatureState;
  readonly conflict: boolean;
  readonly children: FeatureNode[];
  /** How many features below it are left out, apart from those that its children count. */
  readonly omitted: number;
}

export interface FeatureTree {
  /** One for each feature model. */
  readonly roots: readonly FeatureNode[];
  /** Parents before their children. */
  readonly nodes: readonly FeatureNode[];
  readonly omitted: number;
}

/** The children of a feature that one arc joins. */
export interface Group {
  readonly kind: "or" | "alternative" | "cardinality";
  readonly members: readonly FeatureNode[];
  /** Such as `1..2`. */
  readonly bounds?: string;
}

/** What stays readable, and what a viewer can still show when a depth is asked for. */
const USUAL_ROOM = { features: 80, children: 10 };
const UTMOST_ROOM = { features: 2000, children: 200 };

/** A solitary feature is chosen by itself, not as one of a group. */
export const isSolitary = (group: Feature["group"]): group is "mandatory" | "optional" =>
  group === "mandatory" || group === "optional";

export function groupsOf({ children }: FeatureNode): Group[] {
  const groups = groupedBy(children, ({ feature }) => [`${feature.group} ${feature.groupIndex}`]);
  return [...groups.values()].flatMap((members) => {
    const { group: kind, cardinality } = members[0].feature;
    const bounds = cardinality && `${cardinality.low}..${cardinality.high ?? "*"}`;
    return isSolitary(kind) ? [] : [{ kind, members, bounds }];
  });
}

type Variable = Subject["variables"][number];

function stateOf({ value, info }: Variable, { options }: Subject): FeatureState {
  if (typeof value !== "boolean") return "open";
  if (!options.product && info.state === "implied") return value ? "implied" : "excluded";
  return value ? "selected" : "deselected";
}

/** The features to draw, by path, with their levels. The ways to conflicts and decisions get room first. */
function chosenFeatures(
  tops: readonly Variable[],
  features: readonly Variable[],
  childrenOf: ReadonlyMap<string | undefined, Variable[]>,
  sizes: ReadonlyMap<string | undefined, number>,
  { involved, options: { depth, product } }: Subject,
): ReadonlyMap<string, number> {
  const room = depth === undefined ? USUAL_ROOM : UTMOST_ROOM;
  const levels = new Map(tops.map(({ path }) => [path, 0]));
  const grow = (offered: (children: Variable[], level: number) => Variable[], most: number): void => {
    for (const [path, level] of levels) {
      const added = offered(childrenOf.get(path) ?? [], level).filter((child) => !levels.has(child.path));
      if (level >= (depth ?? Infinity) || levels.size + added.length > most) continue;
      for (const child of added) levels.set(child.path, level + 1);
    }
  };
  const growTowards = (wanted: (feature: Variable) => boolean): void => {
    const onTheWay = new Set<string | undefined>();
    for (const one of features.toReversed()) {
      if (wanted(one) || onTheWay.has(one.path)) onTheWay.add(one.path).add(one.info.feature!.parent);
    }
    grow((children) => children.filter(({ path }) => onTheWay.has(path)).slice(0, room.children), room.features / 2);
  };
  growTowards(({ path }) => involved.has(path));
  growTowards(({ value, info }) => (product ? value === true : info.state === "decided"));
  const fits = tops.reduce((sum, { path }) => sum + sizes.get(path)!, 0) <= room.features;
  const widthAt = (level: number): number =>
    fits ? Infinity : level === 0 ? room.features / 2 - tops.length : room.children;
  grow((children, level) => children.slice(0, widthAt(level)), room.features);
  return levels;
}

export function featureTreeOf(subject: Subject, root: string | undefined): FeatureTree {
  const features = subject.variables.filter(({ info }) => info.feature);
  const childrenOf = groupedBy(features, ({ info }) => [info.feature!.parent]);
  const tops = features.filter(({ path, info }) =>
    root === undefined ? info.feature!.parent === undefined : path === root,
  );
  if (tops.length === 0) throw invalidArgument(root ? `${root} is no feature` : "the model has no features");
  const sizes = new Map<string | undefined, number>();
  for (const { path, info } of features.toReversed()) {
    const { parent } = info.feature!;
    sizes.set(path, (sizes.get(path) ?? 0) + 1);
    sizes.set(parent, (sizes.get(parent) ?? 0) + sizes.get(path)!);
  }
  const levels = chosenFeatures(tops, features, childrenOf, sizes, subject);

  const typedValues = new Map(subject.variables.map((one) => [one.info.valueOfFeature, one]));
  const nodes = new Map<string | undefined, FeatureNode>();
  for (const variable of features.filter(({ path }) => levels.has(path))) {
    const { path, name, info } = variable;
    const typed = typedValues.get(path);
    const left = (childrenOf.get(path) ?? []).filter((child) => !levels.has(child.path));
    const node: FeatureNode = {
      path,
      label: clip(name, 44) + (typed ? ` = ${clip(valueText(typed.value), 20)}` : ""),
      feature: info.feature!,
      state: stateOf(variable, subject),
      conflict: subject.involved.has(path) || (!!typed && subject.involved.has(typed.path)),
      children: [],
      omitted: left.reduce((sum, child) => sum + sizes.get(child.path)!, 0),
    };
    nodes.get(node.feature.parent)?.children.push(node);
    nodes.set(path, node);
  }
  return {
    roots: tops.map(({ path }) => nodes.get(path)!),
    nodes: [...nodes.values()],
    omitted: features.length - nodes.size,
  };
}
