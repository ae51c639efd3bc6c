/** FeatureIDE's model and configuration files. */
import { modelError } from "../../../model/diagnostics.js";
import { beyondLimit } from "../../../model/limits.js";
import type { SourceFile } from "../../../model/source.js";
import type { AttributeValue, StatementSyntax, Syntax } from "../../../model/syntax.js";
import type { ParseInput } from "../../reading/recovering-parser.js";
import { parseXml, type XmlElement } from "../../reading/xml.js";
import type { FeatureModel, FeatureNode, Group } from "../uvl/feature-model.js";
import { binary, call, joinAll, literal, nameAt } from "../uvl/syntax-shorthands.js";

const FEATURE_TAGS: ReadonlySet<string> = new Set(["feature", "and", "or", "alt"]);
const REMARKS: ReadonlySet<string> = new Set(["description", "graphics", "tags", "property"]);
const CONNECTIVES = new Map(
  Object.entries({ conj: ["and", "&"], disj: ["or", "|"], imp: ["implies", "=>"], eq: ["iff", "<=>"] }),
);

function attributesOf(element: XmlElement): Map<string, AttributeValue> {
  const attributes = new Map<string, AttributeValue>();
  for (const flag of ["abstract", "hidden"]) if (element.attributes.get(flag) === "true") attributes.set(flag, true);
  for (const { tag, text, attributes: given } of element.children) {
    const [name, type, value] = ["name", "type", "value"].map((key) => given.get(key));
    if (tag === "description" && text.trim()) attributes.set("description", text.trim());
    if (tag !== "attribute" || name === undefined || value === undefined) continue;
    const numeric = (type === "long" || type === "double") && Number.isFinite(Number(value));
    attributes.set(name, numeric ? Number(value) : type === "boolean" ? value === "true" : value);
  }
  return attributes;
}

function nameIn({ attributes, span }: XmlElement): string {
  const name = attributes.get("name");
  if (name === undefined) throw modelError("syntax", "this feature has no name", span);
  return name;
}

function treeOf(root: XmlElement): FeatureNode {
  const nodeOf = (element: XmlElement): FeatureNode => {
    const text = nameIn(element);
    return { name: { text, span: element.span }, path: [text], attributes: attributesOf(element), groups: [] };
  };
  const top = nodeOf(root);
  const pending = [[root, top] as const];
  for (const [{ tag, children, span }, { groups }] of pending) {
    for (const child of children.filter((one) => FEATURE_TAGS.has(one.tag))) {
      const single = child.attributes.get("mandatory") === "true" ? "mandatory" : "optional";
      const kind: Group["kind"] = tag === "alt" ? "alternative" : tag === "or" ? "or" : single;
      if (groups.at(-1)?.kind !== kind) groups.push({ kind, span, children: [] });
      const node = nodeOf(child);
      groups.at(-1)!.children.push(node);
      pending.push([child, node]);
    }
  }
  return top;
}

const operandsOf = ({ children }: XmlElement): XmlElement[] => children.filter(({ tag }) => !REMARKS.has(tag));

/** The operands of a conjunction or disjunction, and of those nested directly in it. */
function flatOperands(element: XmlElement): XmlElement[] {
  const operands: XmlElement[] = [];
  for (const pending = [element]; pending.length > 0;) {
    const next = pending.pop()!;
    if (next.tag === element.tag) for (const operand of operandsOf(next).reverse()) pending.push(operand);
    else operands.push(next);
  }
  return operands;
}

/** The formula, and its text as UVL would have it. */
function formulaOf(element: XmlElement, source: ParseInput, depth: number): [Syntax, string] {
  const { tag, span } = element;
  if (depth > source.limits.nesting)
    throw modelError("limit", beyondLimit("the nesting here", source.limits, "nesting"), span);
  if (tag === "var") return [nameAt(element.text.trim(), span), element.text.trim()];
  const children = tag === "conj" || tag === "disj" ? flatOperands(element) : operandsOf(element);
  const parts = children.map((child) => formulaOf(child, source, depth + 1));
  const operands = parts.map(([syntax]) => syntax);
  const texts = parts.map(([, text], i) => (CONNECTIVES.has(children[i].tag) && tag !== "rule" ? `(${text})` : text));
  const [operator, sign] = CONNECTIVES.get(tag) ?? [];
  if (operator && (tag === "imp" || tag === "eq" ? parts.length === 2 : parts.length > 0))
    return [joinAll(operator, operands, span), texts.join(` ${sign} `)];
  if (tag === "not" && parts.length === 1) return [call("not", operands, span), `!${texts[0]}`];
  if (tag === "rule" && parts.length === 1) return [{ ...operands[0], span }, texts[0]];
  if (tag === "atmost1" && parts.length > 0)
    return [
      binary("<=", call("countTrue", operands, span), literal(1, span), span),
      `at most one of ${texts.join(", ")}`,
    ];
  throw modelError("syntax", `<${tag}> with ${parts.length} operands is not a constraint`, span);
}

export function parseFeatureIde(source: ParseInput): FeatureModel {
  const top = parseXml(source.file);
  const section = (name: string): XmlElement[] => top.children.find(({ tag }) => tag === name)?.children ?? [];
  const roots = section("struct").filter(({ tag }) => FEATURE_TAGS.has(tag));
  if (roots.length !== 1)
    throw modelError("syntax", "a FeatureIDE model has a <struct> with one root feature", (roots[1] ?? top).span);
  const constraints = section("constraints")
    .filter(({ tag }) => tag === "rule")
    .map((rule): StatementSyntax => {
      const [expression, description] = formulaOf(rule, source, 0);
      return { kind: "statement", expression, description };
    });
  return { imports: [], root: treeOf(roots[0]), constraints };
}

/** The manual choices in a configuration; the automatic ones follow from them. */
export function parseFeatureIdeConfiguration(file: SourceFile): { path: string; value: boolean }[] {
  const top = parseXml(file);
  if (top.tag !== "configuration")
    throw modelError("syntax", "a FeatureIDE configuration starts with <configuration>", top.span);
  return top.children.flatMap((element) => {
    const choice = element.tag === "feature" ? (element.attributes.get("manual") ?? "undefined") : "undefined";
    if (!/^(selected|unselected|undefined)$/.test(choice))
      throw modelError("syntax", `'manual' is selected, unselected or undefined, not '${choice}'`, element.span);
    return choice === "undefined" ? [] : [{ path: nameIn(element), value: choice === "selected" }];
  });
}

/** The older format, which lists the selected features one to a line. */
export function parseFeatureList({ text }: SourceFile): { path: string; value: boolean }[] {
  const names = text.split("\n").map((line) => line.trim());
  return names
    .filter((name) => name && !name.startsWith("#"))
    .map((name) => ({ path: name.replace(/^"(.*)"$/, "$1"), value: true }));
}
