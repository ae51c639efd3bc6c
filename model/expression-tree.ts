import { LEVEL_OF, PREFIX, PRIMARY, strengthOf, type Strength } from "./binding-strength.js";
import { ResolventError } from "./diagnostics.js";
import { literalText, nameText } from "./ivml-text.js";

/** An expression for the builder: a tree, or IVML text at any level of one. A string value is `{ literal: "..." }`. */
export type ExpressionTree =
  | string
  | boolean
  | number
  | null
  | { readonly literal: string | number | boolean | null }
  /** A variable, a slot or a type; several parts are joined by `::`. */
  | { readonly name: string | readonly string[] }
  | { readonly member: string; readonly of: ExpressionTree }
  /** An operator, with any number of operands, or the name of an operation. */
  | { readonly call: string; readonly args: readonly ExpressionTree[] }
  | {
      readonly iterate: string;
      readonly over: ExpressionTree;
      readonly variable: string;
      readonly body: ExpressionTree;
    }
  | { readonly if: ExpressionTree; readonly then: ExpressionTree; readonly else: ExpressionTree }
  | { readonly elements: readonly ExpressionTree[] }
  | { readonly slots: Readonly<Record<string, ExpressionTree>>; readonly type?: string };

/**
 * The operators that may stand unbracketed to the left of each. IVML would also group `a or b and c` and
 * `a implies b implies c` from the left, but readers of a message would not.
 */
const CHAINS = [["and"], ["or"], ["xor"], ["+", "-"], ["*", "/"]];

const isCall = (tree: ExpressionTree): tree is Extract<ExpressionTree, { call: string }> =>
  typeof tree === "object" && tree !== null && "call" in tree;
const isPrefix = (name: string, args: readonly ExpressionTree[]): boolean =>
  args.length === 1 && (name === "not" || name === "-");

function strength(tree: ExpressionTree): Strength {
  if (typeof tree === "string") return strengthOf(tree);
  if (!isCall(tree)) return { level: PRIMARY, operators: [] };
  const { call, args } = tree;
  if (isPrefix(call, args)) return { level: PREFIX, operators: [] };
  if (!LEVEL_OF.has(call)) return { level: PRIMARY, operators: [] };
  if (args.length === 1) return strength(args[0]);
  return { level: args.length === 0 ? 0 : LEVEL_OF.get(call)!, operators: [call] };
}

const bracketed = (text: string, needed: boolean): string => (needed ? `(${text})` : text);

const braced = (entries: readonly string[]): string => (entries.length > 0 ? `{ ${entries.join(", ")} }` : "{}");

/** What a `.` or `->` follows. A number would take the dot for its own. */
function target(tree: ExpressionTree): string {
  const text = treeText(tree);
  return bracketed(text, strength(tree).level < PRIMARY || /^\s*-?[\d.]+(e[+-]?\d+)?\s*$/i.test(text));
}

/** In a list, `x = 1` names an argument or a slot. That is what a tree means whose left side is a `name`. */
function listed(tree: ExpressionTree): string {
  return bracketed(treeText(tree), isCall(tree) && tree.call === "=" && typeof tree.args[0] === "string");
}

function callText(name: string, args: readonly ExpressionTree[]): string {
  if (isPrefix(name, args)) {
    const text = treeText(args[0]);
    // A minus sign would become part of a number, and so apply before the steps that follow it.
    const joins = name === "-" && /^\s*[-\d./]/.test(text) && !(Number(text) >= 0);
    return (name === "not" ? "not " : "-") + bracketed(text, joins || strength(args[0]).level < PRIMARY);
  }
  const level = LEVEL_OF.get(name);
  if (level === undefined) return `${name === "refBy" ? name : nameText(name)}(${args.map(listed).join(", ")})`;
  if (args.length === 1) return treeText(args[0]);
  const chain = CHAINS.find((operators) => operators.includes(name)) ?? [];
  const operands = args.map((tree, i) => {
    const own = strength(tree);
    const continues = i === 0 && own.level === level && own.operators.every((operator) => chain.includes(operator));
    // At the start of an argument, an assignment would name it.
    const assigns = i === 0 && own.operators.includes("=");
    return bracketed(treeText(tree), assigns || (own.level <= level && !continues));
  });
  return operands.join(` ${name} `);
}

export function treeText(tree: ExpressionTree): string {
  // A comment at the end of the text must not swallow what follows it.
  if (typeof tree === "string") return tree.includes("//") ? `${tree}\n` : tree;
  if (tree === null || typeof tree === "boolean" || typeof tree === "number") return literalText(tree);
  if (typeof tree === "object") {
    if ("literal" in tree) return literalText(tree.literal);
    if ("name" in tree)
      return [tree.name]
        .flat()
        .map((part) => (part === "self" ? part : nameText(part)))
        .join("::");
    if ("member" in tree) return `${target(tree.of)}.${nameText(tree.member)}`;
    if ("call" in tree) return callText(tree.call, tree.args);
    if ("iterate" in tree)
      return `${target(tree.over)}->${nameText(tree.iterate)}(${nameText(tree.variable)} | ${treeText(tree.body)})`;
    if ("if" in tree) return `if ${treeText(tree.if)} then ${treeText(tree.then)} else ${treeText(tree.else)} endif`;
    if ("elements" in tree) return braced(tree.elements.map(listed));
    if ("slots" in tree) {
      const entries = Object.entries(tree.slots).map(([slot, value]) => `${nameText(slot)} = ${treeText(value)}`);
      return `${tree.type ? `${tree.type} ` : ""}${braced(entries)}`;
    }
  }
  throw new ResolventError(
    "invalid-argument",
    "an expression is IVML text, a Boolean, a number, null or one of the tree forms",
  );
}
