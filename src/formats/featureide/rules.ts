/** The `<rule>` elements of a FeatureIDE model. What FeatureIDE passes over with a warning is passed over here too. */
import { modelError } from "../../../model/diagnostics.js";
import { beyondLimit } from "../../../model/limits.js";
import { didYouMean } from "../../../model/suggestion.js";
import type { StatementSyntax } from "../../../model/syntax.js";
import type { ParseInput } from "../../reading/recovering-parser.js";
import type { XmlElement } from "../../reading/xml.js";
import {
  connected,
  constraintOf,
  featureFormula,
  negationOf,
  operandText,
  type Connective,
  type Formula,
} from "../features/formulas.js";
import { binary, call, literal } from "../features/syntax-shorthands.js";

const MOST_SUGGESTIONS = 50;
const REMARKS: ReadonlySet<string> = new Set(["description", "graphics", "tags", "property"]);
const CONNECTIVES = new Map<string, Connective>([
  ["conj", "and"],
  ["disj", "or"],
  ["imp", "implies"],
  ["eq", "iff"],
]);
const FORMULAS: ReadonlySet<string> = new Set(["var", "not", "atmost1", ...CONNECTIVES.keys()]);

/** Warns of an element that is neither expected here nor a remark. */
export function passOver({ tag, span }: XmlElement, { diagnostics }: ParseInput): void {
  if (!REMARKS.has(tag)) diagnostics.warning("ignored-element", `<${tag}> has no meaning here, and is ignored`, span);
}

export class RuleReader {
  readonly constraints: StatementSyntax[] = [];
  private readonly features = new Map<string, Formula>();
  /** Each name by itself, so that all its uses are one string, and by its trimmed form unless a feature has that. */
  private readonly names = new Map<string, string>();

  constructor(
    names: readonly string[],
    private readonly source: ParseInput,
  ) {
    for (const name of names) if (name !== name.trim()) this.names.set(name.trim(), name);
    for (const name of names) this.names.set(name, name);
  }

  add(rule: XmlElement): void {
    if (rule.tag !== "rule") return passOver(rule, this.source);
    const operands = this.operandsOf(rule);
    if (operands.length === 1) this.constraints.push(constraintOf(this.formula(operands[0], 1), rule.span));
    else {
      const fault = operands.length === 0 ? "is empty" : `holds ${operands.length} formulas instead of one`;
      this.source.diagnostics.warning("ignored-element", `this rule ${fault}, and is ignored`, rule.span);
    }
  }

  /** With those of the conjunctions directly in a conjunction, or the disjunctions in a disjunction. */
  private operandsOf({ tag, children }: XmlElement): XmlElement[] {
    const flattened = tag === "conj" || tag === "disj" ? tag : undefined;
    if (children.every((child) => FORMULAS.has(child.tag) && child.tag !== flattened)) return children;
    const operands: XmlElement[] = [];
    for (const pending = children.toReversed(); pending.length > 0;) {
      const next = pending.pop()!;
      if (next.tag === flattened) for (const child of next.children.toReversed()) pending.push(child);
      else if (FORMULAS.has(next.tag)) operands.push(next);
      else passOver(next, this.source);
    }
    return operands;
  }

  /** Blanks around a name belong to it if a feature has them, and are layout if not. */
  private feature({ text, span }: XmlElement): Formula {
    const known = this.features.get(text);
    if (known) return known;
    const trimmed = text.trim();
    const name = this.names.get(text) ?? this.names.get(trimmed);
    const formula = featureFormula(name ?? trimmed, span);
    const { diagnostics } = this.source;
    if (name !== undefined) this.features.set(text, formula);
    else {
      const hint = diagnostics.errorCount < MOST_SUGGESTIONS ? didYouMean(trimmed, this.names.values()) : "";
      diagnostics.error("unknown-name", `there is no feature '${trimmed}'${hint}`, span);
    }
    return formula;
  }

  private formula(element: XmlElement, depth: number): Formula {
    const { tag, span } = element;
    const { limits } = this.source;
    if (depth > limits.nesting) throw modelError("limit", beyondLimit("the nesting here", limits, "nesting"), span);
    if (tag === "var") return this.feature(element);
    const parts = this.operandsOf(element).map((operand) => this.formula(operand, depth + 1));
    const wanted = tag === "not" ? 1 : tag === "imp" || tag === "eq" ? 2 : Math.max(parts.length, 1);
    if (parts.length !== wanted)
      throw modelError("syntax", `<${tag}> with ${parts.length} operands is not a constraint`, span);
    if (tag === "not") return negationOf(parts[0]);
    if (tag !== "atmost1") return connected(CONNECTIVES.get(tag)!, parts, span);
    const operands = parts.map(({ syntax }) => syntax);
    return {
      syntax: binary("<=", call("countTrue", operands, span), literal(1, span), span),
      text: `at most one of ${parts.map(operandText).join(", ")}`,
    };
  }
}
