/** The entry point `resolvent/drawing`: pictures of configurations and products. Everything exported here is promised for good. */
import type { Configuration, Typing } from "../index.js";
import type { Drawing, DrawOptions } from "./api.js";
import { captionOf } from "./caption.js";
import { featuresDot, graphDot } from "./dot.js";
import { markDead } from "./features/dead.js";
import { featureTreeOf } from "./features/tree.js";
import { graphOf } from "./graph/build.js";
import { excerptOf } from "./graph/excerpt.js";
import { enclosingPaths } from "./graph/graph.js";
import { invalidArgument } from "./refusals.js";
import { checkStyle } from "./style.js";
import { Subject } from "./subject.js";
import { svgDocument } from "./svg/document.js";
import { directionOf, paintFeatures } from "./svg/features.js";
import { paintGraph } from "./svg/graph.js";
import { counted, withoutProject } from "./text.js";

export type * from "./api.js";

function leftOut(omitted: number, what: string, root: string | undefined): string[] {
  const around = root === undefined ? "" : ` around ${withoutProject(root)}`;
  return omitted > 0 ? [`An excerpt${around}: ${what} not drawn.`] : [];
}

function drawGraph(subject: Subject, root: string | undefined): Drawing {
  const whole = graphOf(subject);
  const graph = excerptOf(whole, subject, root);
  const { boxes, arrows } = graph;
  const omitted = whole.boxes.length - boxes.length;
  const caption = captionOf(
    subject,
    `A graph of ${counted(boxes.length, "box", "boxes")} and ${counted(arrows.length, "arrow")}.`,
    [
      ...leftOut(omitted, counted(omitted, "box is", "boxes are"), root),
      ...(boxes.some(({ moreArrows }) => moreArrows > 0) ? ["+N on a box counts its arrows that are left out."] : []),
      ...(whole.boxes.length === 0 ? ["There is nothing to draw."] : []),
    ],
  );
  const direction = subject.options.style?.direction ?? "right";
  return {
    view: "graph",
    omitted,
    toSvg: ({ theme = "auto" } = {}) => svgDocument(caption, theme, (pen) => paintGraph(graph, direction, pen)),
    toDot: () => graphDot(graph, caption, direction),
  };
}

function drawFeatures(subject: Subject, root: string | undefined): Drawing {
  const tree = featureTreeOf(subject, root);
  const { nodes, omitted } = tree;
  const complete = !!subject.options.product || markDead(tree, subject);
  const selected = nodes.filter(({ state }) => state === "selected" || state === "implied");
  const caption = captionOf(
    subject,
    `A diagram of ${counted(nodes.length, "feature")}, ${selected.length} of them selected.`,
    [
      ...leftOut(omitted, counted(omitted, "feature is", "features are"), root),
      ...(nodes.some((node) => node.omitted > 0) ? ["+N on a feature counts those left out below it."] : []),
      ...(complete ? [] : ["More features may be dead: the search for them did not finish."]),
    ],
  );
  const direction = subject.options.style?.direction ?? directionOf(tree);
  return {
    view: "features",
    omitted,
    toSvg: ({ theme = "auto" } = {}) => svgDocument(caption, theme, (pen) => paintFeatures(tree, direction, pen)),
    toDot: () => featuresDot(tree, caption, direction),
  };
}

/** The full path of the root, which may lie in a part that only the product has. */
function rootOf({ configuration, options: { root, product } }: Subject): string | undefined {
  if (root === undefined) return undefined;
  const paths = product ? enclosingPaths(root) : [root];
  for (let i = 0; ; i++) {
    try {
      const { path, valueOfFeature } = configuration.variable(paths[i]);
      return valueOfFeature ?? path + root.slice(paths[i].length);
    } catch (error) {
      if (i === paths.length - 1) throw error;
    }
  }
}

/** Draws the present values, or those of a product. The configuration is left as it is. */
export function draw<Values, Path extends string = string>(
  configuration: Configuration<Values>,
  options: Omit<DrawOptions, "root"> & { readonly root?: Typing.PathIn<Values, Path> } = {},
): Drawing {
  const { view, depth, style = {} } = options;
  if (view !== undefined && view !== "graph" && view !== "features")
    throw invalidArgument(`the view is graph or features, not '${view}'`);
  if (depth !== undefined && !(depth >= 0 && Math.floor(depth) === depth))
    throw invalidArgument(`the depth is a whole number, not ${depth}`);
  const subject = new Subject(configuration, options);
  checkStyle(style, subject.configuration);
  const root = rootOf(subject);
  const aboutFeatures = subject.variables.some(
    ({ path, info }) =>
      info.feature && (root === undefined ? info.project === configuration.model.name : path === root),
  );
  return (view === undefined ? aboutFeatures : view === "features")
    ? drawFeatures(subject, root)
    : drawGraph(subject, root);
}
