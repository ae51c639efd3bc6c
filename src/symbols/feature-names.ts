/** The names of a UVL file: its own features, those of its imports behind their alias, and their attributes. */
import type { Span } from "../../model/source.js";
import type { Syntax } from "../../model/syntax.js";
import type { FeatureImport, FeatureModel, FeatureNode } from "../formats/features/feature-model.js";
import { LETTER } from "../reading/vocabulary.js";
import type { Offer } from "./offers.js";
import type { Recording } from "./recording.js";
import type { Site } from "./sites.js";
import type { SymbolTable } from "./symbol-table.js";

const SECTIONS = ["namespace", "include", "imports", "features", "constraints"];
const TREE_WORDS = [
  "mandatory",
  "optional",
  "or",
  "alternative",
  "Boolean",
  "Integer",
  "Real",
  "String",
  "cardinality",
  "abstract",
];
const FUNCTIONS = ["sum", "avg", "len", "floor", "ceil"];
const plainName = (): string => `[${LETTER}][${LETTER}0-9]*`;

const quoted = (name: string): string => (new RegExp(`^${plainName()}$`).test(name) ? name : `"${name}"`);
const keywords = (words: readonly string[]): Offer[] => words.map((text) => ({ text, kind: "keyword" }));

function nodesOf({ root }: FeatureModel): FeatureNode[] {
  const nodes = [root];
  for (const { groups } of nodes) for (const { children } of groups) for (const child of children) nodes.push(child);
  return nodes;
}

export class FeatureNames {
  private readonly byName = new Map<FeatureModel, ReadonlyMap<string, FeatureNode>>();

  constructor(
    private readonly recording: Recording,
    private readonly table: SymbolTable,
  ) {}

  sitesIn(file: string): Site[] {
    const model = this.table.features(file);
    if (!model) return [];
    const siteAt = (span: Span, node: FeatureNode | undefined): Site => ({
      span,
      symbol: node && this.table.declaredAt(node.name.span),
    });
    const sites = model.imports.map((wanted) => siteAt(wanted.span, this.imported(wanted)?.root));
    for (const { name, path } of nodesOf(model))
      if (path.length > 1) sites.push(siteAt(name.span, this.find(model, name.text)));
    const pending: Syntax[] = model.constraints.map(({ expression }) => expression);
    for (const syntax of pending) {
      if (syntax.kind === "binary") pending.push(syntax.left, syntax.right);
      else if (syntax.kind === "call") for (const argument of syntax.args) pending.push(argument);
      else if (syntax.kind === "name") {
        // What follows the feature's name is an attribute.
        let node: FeatureNode | undefined;
        for (let cut = syntax.path.length; cut > 0; cut--)
          node ??= this.find(model, syntax.path.slice(0, cut).join("."));
        sites.push(siteAt(syntax.span, node));
      }
    }
    return sites;
  }

  /** `before` is the file's text up to the name being typed. */
  offers(file: string, before: string): Offer[] {
    const model = this.table.features(file);
    const line = before.slice(before.lastIndexOf("\n") + 1);
    if (line === "") return keywords(SECTIONS);
    const section = [...before.matchAll(/^(?:features|constraints|imports|include)\b/gm)].at(-1)?.[0];
    const inConstraint = section === "constraints" || /[{,]\s*constraints?\b/.test(line);
    const qualifier = new RegExp(`(?:(?:${plainName()}|"[^"]*")\\.)+$`).exec(line.slice(-500))?.[0];
    if (model && qualifier) return this.offersAfter(model, qualifier.slice(0, -1).replaceAll('"', ""));
    if (!model || !inConstraint) return section === "features" ? keywords(TREE_WORDS) : [];
    const attributes = /\b(sum|avg)\s*\([^()]*$/.test(line)
      ? [...new Set(nodesOf(model).flatMap((node) => [...node.attributes.keys()]))]
      : [];
    return [
      ...attributes.map((key): Offer => ({ text: quoted(key), kind: "attribute" })),
      ...this.featureOffers(model),
      ...FUNCTIONS.map((text): Offer => ({ text, kind: "operation" })),
    ];
  }

  private featureOffers(model: FeatureModel): Offer[] {
    return [
      ...nodesOf(model)
        .filter(({ path }) => path.length === 1)
        .map(({ name, type }): Offer => ({ text: quoted(name.text), kind: "feature", ...(type && { type }) })),
      ...model.imports.map(({ alias }): Offer => ({ text: alias.split(".").map(quoted).join("."), kind: "project" })),
    ];
  }

  private offersAfter(model: FeatureModel, qualifier: string): Offer[] {
    const [inner, rest] = this.enter(model, `${qualifier}.`);
    if (inner && rest === "") return this.featureOffers(inner);
    const attributes = this.find(model, qualifier)?.attributes.keys() ?? [];
    return [...attributes].map((key) => ({ text: quoted(key), kind: "attribute" }));
  }

  private imported(wanted: FeatureImport): FeatureModel | undefined {
    const file = this.recording.stages.catalog?.fileImportedBy(wanted);
    return file === undefined ? undefined : this.table.features(file);
  }

  /** Follows the aliases that the name starts with, and gives the model that they lead to and the rest of the name. */
  private enter(model: FeatureModel | undefined, name: string): [FeatureModel | undefined, string] {
    const wanted = model?.imports.find(({ alias }) => name.startsWith(`${alias}.`));
    return wanted ? this.enter(this.imported(wanted), name.slice(wanted.alias.length + 1)) : [model, name];
  }

  private find(from: FeatureModel, name: string): FeatureNode | undefined {
    const [model, rest] = this.enter(from, name);
    if (!model) return undefined;
    if (!this.byName.has(model)) this.byName.set(model, new Map(nodesOf(model).map((node) => [node.name.text, node])));
    return this.byName.get(model)!.get(rest);
  }
}
