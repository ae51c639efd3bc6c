/** A feature model as UVL. The language has no escapes, so a quote that cannot be written gets a look-alike. */
import { withoutControls } from "../../../model/ivml-text.js";
import { textOf } from "../../../model/source.js";
import type { AttributeValue, Syntax } from "../../../model/syntax.js";
import type { Cardinality, FeatureModel, FeatureNode, Group } from "../features/feature-model.js";
import { Scanner } from "./scanner.js";

/** Other tools reserve these. */
const KEYWORDS = new Set(
  `namespace include imports as features constraints constraint cardinality mandatory optional or alternative true false
  Boolean Integer Real String Arithmetic Type len sum avg floor ceil`.split(/\s+/),
);
const SIGNS = new Map(Object.entries({ iff: "<=>", implies: "=>", or: "|", and: "&" }));
/** Up to this many operands, "at most one" is written pair by pair, which every tool reads. */
const MOST_PAIRED = 30;

const harmless = (text: string): string => text.replace(/[^\n\t]+/g, withoutControls);

function nameText(name: string): string {
  return /^[A-Za-z]\w*$/.test(name) && !KEYWORDS.has(name) ? name : `"${harmless(name).replaceAll('"', "\u2033")}"`;
}

const pathText = (path: readonly string[]): string => path.map(nameText).join(".");

const rangeText = ({ low, high }: Cardinality): string =>
  low === high ? `[${low}]` : `[${low}..${high === Infinity ? "*" : high}]`;

function attributesText(attributes: Iterable<[string, AttributeValue]>): string {
  const entries = [...attributes].map(([key, value]) => nameText(key) + (value === true ? "" : ` ${valueText(value)}`));
  return `{${entries.join(", ")}}`;
}

function valueText(value: AttributeValue): string {
  if (Array.isArray(value)) return `[${value.map(valueText).join(", ")}]`;
  if (typeof value === "object") return attributesText(Object.entries(value));
  if (typeof value !== "string") return String(value).replace("Infinity", "1e999");
  const text = harmless(value);
  return text.includes("'") && !text.includes('"') ? `"${text}"` : `'${text.replaceAll("'", "\u2019")}'`;
}

function lineOf(node: FeatureNode | Group): string {
  if ("children" in node) return node.cardinality ? rangeText(node.cardinality) : node.kind;
  const { type, path, cardinality, attributes } = node;
  const parts = [
    type,
    pathText(path),
    cardinality && `cardinality ${rangeText(cardinality)}`,
    attributes.size > 0 && attributesText(attributes),
  ];
  return parts.filter(Boolean).join(" ");
}

function treeLines(root: FeatureNode): string[] {
  const lines: string[] = [];
  for (const pending: [FeatureNode | Group, string][] = [[root, "\t"]]; pending.length > 0;) {
    const [node, indentation] = pending.pop()!;
    lines.push(indentation + lineOf(node));
    const inner: readonly (FeatureNode | Group)[] = "children" in node ? node.children : node.groups;
    for (const child of inner.toReversed()) pending.push([child, `${indentation}\t`]);
  }
  return lines;
}

function operandText(syntax: Syntax): string {
  return syntax.kind === "binary" ? `(${formulaText(syntax)})` : formulaText(syntax);
}

function atMostOne(operands: readonly Syntax[]): string {
  const texts = operands.map(operandText);
  if (texts.length > MOST_PAIRED) return `countTrue(${texts.join(", ")}) <= 1`;
  const pairs = texts.flatMap((first, i) => texts.slice(i + 1).map((second) => `!(${first} & ${second})`));
  return pairs.length > 0 ? pairs.join(" & ") : `${texts[0]} | !${texts[0]}`;
}

/** A constraint of another format: features under connectives, "at most one" of such, or the empty clause. */
function formulaText(syntax: Syntax): string {
  if (syntax.kind === "name") return pathText(syntax.path);
  if (syntax.kind === "call") return `!${operandText(syntax.args[0])}`;
  if (syntax.kind !== "binary") return "false";
  const { operator, left } = syntax;
  if (operator === "<=" && left.kind === "call") return atMostOne(left.args);
  const operands = [syntax.right];
  let first = left;
  for (; first.kind === "binary" && first.operator === operator && /^(and|or)$/.test(operator); first = first.left)
    operands.push(first.right);
  return [first, ...operands.reverse()].map(operandText).join(` ${SIGNS.get(operator)} `);
}

export function uvlText({ namespace, imports, root, constraints }: FeatureModel): string {
  const section = (title: string, lines: readonly string[]): string[] =>
    lines.length > 0 ? [`${title}\n${lines.join("\n")}\n`] : [];
  const imported = imports.map(
    ({ path, alias }) => `\t${pathText(path)}${alias === path.join(".") ? "" : ` as ${pathText(alias.split("."))}`}`,
  );
  const rules = constraints.map(
    ({ expression, description }) =>
      `\t${description === undefined ? writtenText(expression) : formulaText(expression)}`,
  );
  return [
    ...(namespace ? [`namespace ${pathText(namespace.text.split("."))}\n`] : []),
    ...section("imports", imported),
    ...section("features", treeLines(root)),
    ...section("constraints", rules),
  ].join("\n");
}

/** A constraint that was read from UVL stays as it was written. Brackets hold its lines together. */
function writtenText({ span }: Syntax): string {
  const text = harmless(textOf(span));
  if (!text.includes("\n")) return text;
  const token = new Scanner(text).next();
  while (token.kind !== "newline") token.next();
  return token.next().kind === "end" ? text : `(${text})`;
}
