/** FeatureIDE's model files. */
import { modelError } from "../../../model/diagnostics.js";
import { startOf } from "../../../model/source.js";
import type { AttributeValue } from "../../../model/syntax.js";
import type { ParseInput } from "../../reading/recovering-parser.js";
import { parseXml, rootTagOf, type XmlElement } from "../../reading/xml.js";
import { NO_ATTRIBUTES, type FeatureModel, type FeatureNode, type Group } from "../features/feature-model.js";
import { featureProject } from "../features/feature-project.js";
import { foreignFormat } from "../foreign.js";
import type { FeatureFormat } from "../format.js";
import { passOver, RuleReader } from "./rules.js";

const FEATURE_TAGS: ReadonlySet<string> = new Set(["feature", "and", "or", "alt"]);

function attributesOf(element: XmlElement): FeatureNode["attributes"] {
  const attributes = new Map<string, AttributeValue>();
  for (const flag of ["abstract", "hidden"]) if (element.attributes.get(flag) === "true") attributes.set(flag, true);
  for (const { tag, text, attributes: given } of element.children) {
    if (tag === "description" && text.trim()) attributes.set("description", text.trim());
    if (tag !== "attribute") continue;
    const [name, type, value] = ["name", "type", "value"].map((key) => given.get(key));
    if (name === undefined || value === undefined) continue;
    const numeric = (type === "long" || type === "double") && Number.isFinite(Number(value));
    attributes.set(name, numeric ? Number(value) : type === "boolean" ? value === "true" : value);
  }
  return attributes.size > 0 ? attributes : NO_ATTRIBUTES;
}

export function nameIn({ attributes, span }: XmlElement): string {
  const name = attributes.get("name");
  if (name === undefined) throw modelError("syntax", "this feature has no name", span);
  return name;
}

function featuresIn({ children }: XmlElement, source: ParseInput): XmlElement[] {
  for (const child of children) if (!FEATURE_TAGS.has(child.tag) && child.tag !== "attribute") passOver(child, source);
  return children.filter(({ tag }) => FEATURE_TAGS.has(tag));
}

function treeOf(struct: XmlElement, source: ParseInput): { root: FeatureNode; names: string[] } {
  const names: string[] = [];
  const nodeOf = (element: XmlElement): FeatureNode => {
    const text = nameIn(element);
    names.push(text);
    return { name: { text, span: element.span }, path: [text], attributes: attributesOf(element), groups: [] };
  };
  const roots = featuresIn(struct, source);
  if (roots.length !== 1) throw notOneRoot(roots[1] ?? struct);
  const root = nodeOf(roots[0]);
  const pending = [[roots[0], root] as const];
  for (const [element, { groups }] of pending) {
    const { tag, span } = element;
    for (const child of featuresIn(element, source)) {
      const single = child.attributes.get("mandatory") === "true" ? "mandatory" : "optional";
      const kind: Group["kind"] = tag === "alt" ? "alternative" : tag === "or" ? "or" : single;
      if (groups.at(-1)?.kind !== kind) groups.push({ kind, span, children: [] });
      const node = nodeOf(child);
      groups.at(-1)!.children.push(node);
      pending.push([child, node]);
    }
  }
  return { root, names };
}

const notOneRoot = ({ span }: XmlElement): Error =>
  modelError("syntax", "a FeatureIDE model has a <struct> with one root feature", span);

function read(source: ParseInput): FeatureModel | undefined {
  const { file, diagnostics } = source;
  const { errorCount } = diagnostics;
  const tag = rootTagOf(file.text) ?? "";
  const other = /configuration$/i.test(tag)
    ? "this is a FeatureIDE configuration; load its model, and restore this file or give it as --config"
    : !/featureModel$/i.test(tag) && foreignFormat(file.name, file.text);
  if (other) throw modelError("unknown-format", other, startOf(file));

  let tree: { root: FeatureNode; rules: RuleReader } | undefined;
  // Rules that follow the tree, as they do in FeatureIDE's own files, are read one by one and their elements dropped.
  const top = parseXml(file, (element, around) => {
    if (around.length === 1 && element.tag === "struct") {
      if (tree) throw notOneRoot(element);
      const { root, names } = treeOf(element, source);
      tree = { root, rules: new RuleReader(names, source) };
    } else if (tree && around.length === 2 && around[1].tag === "constraints") tree.rules.add(element);
    else return false;
    return true;
  });
  if (!tree) throw notOneRoot(top);
  const { root, rules } = tree;
  for (const { tag, children } of top.children) if (tag === "constraints") children.forEach((rule) => rules.add(rule));
  return diagnostics.errorCount > errorCount ? undefined : { imports: [], root, constraints: rules.constraints };
}

export const FEATUREIDE: FeatureFormat = {
  name: "featureide",
  holds: "features",
  extensions: ["xml"],
  read,
  project: featureProject,
};
