/**
 * SPLOT's format, SXFM: XML around a tree and constraints in plain text. Constraints use the ids in parentheses.
 *
 *     :r Lamp (lamp)
 *       :o Dimmer (dimmer)
 *       :g (bulbs) [1,1]
 *         : Warm (warm)
 *         : Cold (cold)
 */
import { modelError } from "../../../model/diagnostics.js";
import type { Span } from "../../../model/source.js";
import type { ParseInput } from "../../reading/recovering-parser.js";
import { parseXml, rootTagOf, unescaped, type XmlElement } from "../../reading/xml.js";
import { NO_ATTRIBUTES, type FeatureModel, type FeatureNode, type Group } from "../features/feature-model.js";
import { featureProject } from "../features/feature-project.js";
import { featureFormula, type Formula } from "../features/formulas.js";
import type { FeatureFormat } from "../format.js";
import { readConstraint } from "./constraints.js";

interface Line {
  readonly text: string;
  readonly indentation: number;
  readonly span: Span;
}

const TAB_STOP = 8;

function linesOf({ span: { file, end: offset }, contentEnd }: XmlElement): Line[] {
  // Blanking out markup keeps every place.
  const content = file.text
    .slice(offset, contentEnd)
    .replace(/<!--[^]*?-->|<!\[CDATA\[|\]\]>/g, (markup) => markup.replace(/./g, "\r"));
  return [...content.matchAll(/[^\n]+/g)].flatMap(({ 0: line, index }) => {
    const [written, blanks] = [line.trim(), line.search(/\S/)];
    if (blanks < 0) return [];
    let indentation = 0;
    for (const blank of line.slice(0, blanks).replaceAll("\r", ""))
      indentation += blank === "\t" ? TAB_STOP - (indentation % TAB_STOP) : 1;
    const start = offset + index + blanks;
    return [{ text: unescaped(written), indentation, span: { file, start, end: start + written.length } }];
  });
}

function groupOf({ text, span }: Line): Group {
  const [, first, second] = /\[\s*(\d+)\s*,\s*(\d+|\*|-1)\s*\]$/.exec(text) ?? [];
  const [low, high] = [Number(first), second === "*" || second === "-1" ? Infinity : Number(second)];
  if (!(low <= high)) throw modelError("syntax", "a group ends in [n,m] or [n,*], with n at most m", span);
  if (low === 1 && (high === 1 || high === Infinity))
    return { kind: high === 1 ? "alternative" : "or", span, children: [] };
  return { kind: "cardinality", cardinality: { low, high }, span, children: [] };
}

class TreeReader {
  root: FeatureNode | undefined;
  readonly byId = new Map<string, Formula>();
  private readonly names = new Set<string>();
  private readonly open: { readonly indentation: number; readonly node: FeatureNode | Group }[] = [];

  add(line: Line): void {
    const { open } = this;
    const { text, indentation, span } = line;
    const fault = (message: string): Error => modelError("syntax", message, span);
    const mark = /^:([rmog](?=[\s([]|$))?/.exec(text)?.[0];
    if (!mark) throw fault("a line of the tree starts with :r, :m, :o, :g or a colon alone");
    while (open.length > 1 && open[open.length - 1].indentation >= indentation) open.pop();
    const parent = open.at(-1)?.node;
    if ((mark === ":r") === !!parent) throw fault("the tree starts with its one root, marked :r");
    if (parent && (mark === ":") !== "children" in parent)
      throw fault(
        mark === ":"
          ? "a feature without a mark stands under a group, :g"
          : "the features of a group start with a colon alone",
      );
    const node = mark === ":g" ? groupOf(line) : this.feature(text.slice(mark.length).trim(), span);
    open.push({ indentation, node });
    if (!parent) this.root = node as FeatureNode;
    else if ("children" in parent) parent.children.push(node as FeatureNode);
    else if ("children" in node) parent.groups.push(node);
    else {
      const kind = mark === ":m" ? "mandatory" : "optional";
      if (parent.groups.at(-1)?.kind !== kind) parent.groups.push({ kind, span, children: [] });
      parent.groups.at(-1)!.children.push(node);
    }
  }

  /** Only ids have to differ, so a name that comes again is told apart by its id. */
  private feature(label: string, span: Span): FeatureNode {
    const cut = label.endsWith(")") ? label.lastIndexOf("(") : -1;
    const id = cut < 0 ? label : label.slice(cut + 1, -1).trim();
    const name = (cut < 0 ? label : label.slice(0, cut).trim()) || id;
    if (id === "") throw modelError("syntax", "this feature has no name, or an empty id", span);
    if (this.byId.has(id)) throw modelError("duplicate-name", `there is already a feature with the id '${id}'`, span);
    const text = this.names.has(name) ? `${name} (${id})` : name;
    this.names.add(text);
    this.byId.set(id, featureFormula(text, span));
    return { name: { text, span }, path: [text], attributes: NO_ATTRIBUTES, groups: [] };
  }
}

function read(source: ParseInput): FeatureModel {
  const top = parseXml(source.file);
  const section = (name: string): Line[] => top.children.filter(({ tag }) => tag === name).flatMap(linesOf);
  const tree = new TreeReader();
  for (const line of section("feature_tree")) tree.add(line);
  const { root, byId } = tree;
  if (!root) throw modelError("syntax", "an SXFM model has a <feature_tree> with a root feature", top.span);
  const constraints = section("constraints").map(({ text, span }) => readConstraint(text, span, byId, source.limits));
  const name = top.attributes.get("name")?.trim();
  return { namespace: name ? { text: name, span: top.span } : undefined, imports: [], root, constraints };
}

export const SXFM: FeatureFormat = {
  name: "sxfm",
  holds: "features",
  extensions: ["xml", "sxfm", "splx"],
  recognizes: (text) => rootTagOf(text) === "feature_model",
  read,
  project: featureProject,
};
