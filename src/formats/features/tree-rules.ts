/** The variables of a feature tree, and the constraints that its shape stands for. Each says in words what it means. */
import type { Span } from "../../../model/source.js";
import type { MemberSyntax, Syntax, VariableSyntax } from "../../../model/syntax.js";
import type { Group } from "./feature-model.js";
import { isAlwaysSelected, type Occurrence } from "./occurrence.js";
import { binary, call, literal, nameAt, nothingOf, valueName } from "./syntax-shorthands.js";

const DOC_ATTRIBUTES = ["doc", "description", "featureDescription__"];
const NONE = Object.freeze({});
const BOOLEAN = ["Boolean"];

export function variableOf(name: string, type: string, span: Span, doc?: string): VariableSyntax {
  return { kind: "variable", name: { text: name, span }, type: { kind: "named", path: [type], span }, doc };
}

/** A value that belongs to a feature is 0, false or empty without it, so that it tells no two products apart. */
export function addValue(variable: VariableSyntax, type: string, owner: Occurrence, members: MemberSyntax[]): void {
  members.push(variable);
  if (isAlwaysSelected(owner)) return;
  const feature = owner.name;
  const { text, span } = variable.name;
  const nothing = binary("==", nameAt(text, span), nothingOf(type, span), span);
  members.push({
    kind: "statement",
    expression: binary("implies", call("not", [nameAt(feature, span)], span), nothing, span),
    description: `${text} is ${type === "String" ? "empty" : type === "Boolean" ? "false" : "0"} without ${feature}`,
    structural: true,
  });
}

function groupRule(
  parent: Occurrence,
  { kind, cardinality, span }: Group,
  members: readonly Occurrence[],
): [Syntax, string] | undefined {
  if (kind === "mandatory" || kind === "optional" || members.length === 0) return undefined;
  const { low, high } = cardinality ?? { low: 1, high: kind === "or" ? Infinity : 1 };
  const count = call(
    "countTrue",
    members.map(({ reference }) => reference),
    span,
  );
  const compared = (operator: string, bound: number): Syntax => binary(operator, count, literal(bound, span), span);
  const [rule, amount] =
    low === high
      ? [compared("==", low), `exactly ${low === 1 ? "one" : low}`]
      : high === Infinity
        ? [compared(">=", low), `at least ${low === 1 ? "one" : low}`]
        : [binary("and", compared(">=", low), compared("<=", high), span), `${low} to ${high}`];
  const names =
    members
      .slice(0, 6)
      .map(({ name }) => name)
      .join(", ") + (members.length > 6 ? ` and ${members.length - 6} more` : "");
  return [binary("implies", parent.reference, rule, span), `${parent.name} needs ${amount} of ${names}`];
}

export function addFeature(occurrence: Occurrence, members: MemberSyntax[]): void {
  const { name, node, parent, kind, groups, copies, cutOff, groupIndex } = occurrence;
  const { span } = node.name;
  const { attributes } = node;
  const rule = (expression: Syntax, description: string): void =>
    void members.push({ kind: "statement", expression, description, structural: true });
  const doc =
    attributes.size === 0
      ? undefined
      : DOC_ATTRIBUTES.map((key) => attributes.get(key)).find((text) => typeof text === "string");
  const { low, high } = (kind === "cardinality" && parent!.groups[groupIndex!].group.cardinality) || {};
  const feature = {
    parent: parent?.name,
    group: kind,
    ...(!!groupIndex && kind !== "mandatory" && kind !== "optional" && { groupIndex }),
    ...(low !== undefined && { cardinality: { low, ...(high !== Infinity && { high }) } }),
    abstract: attributes.get("abstract") === true,
    attributes: attributes.size > 0 ? Object.fromEntries(attributes) : NONE,
  };
  members.push({
    kind: "variable",
    name: name === node.name.text ? node.name : { text: name, span },
    type: { kind: "named", path: BOOLEAN, span },
    doc,
    feature,
    cutOff,
    auxiliary: node.auxiliary,
  });
  if (node.type && !copies) {
    const value = { ...variableOf(valueName(name), node.type, span), valueOfFeature: name };
    addValue(value, node.type, occurrence, members);
  }
  if (!parent && kind !== "mandatory") return;

  const self = occurrence.reference;
  if (!parent) rule(self, `${name} is the root feature`);
  else {
    const above = parent.reference;
    rule(binary("implies", self, above, span), `${name} needs its parent ${parent.name}`);
    if (kind === "mandatory") rule(binary("implies", above, self, span), `${name} is mandatory in ${parent.name}`);
  }
  if (node.cardinality?.high === 0) rule(call("not", [self], span), `${name} has no copies`);
  copies?.forEach(({ copy }, i) => {
    if (copy!.kind === "mandatory") return;
    const before = copies[i - 1].copy!.name;
    rule(
      binary("implies", nameAt(copy!.name, span), nameAt(before, span), span),
      `${copy!.name} comes after ${before}`,
    );
  });
  for (const { group, members: children } of groups) {
    const found = groupRule(occurrence, group, children);
    if (found) rule(...found);
  }
}
