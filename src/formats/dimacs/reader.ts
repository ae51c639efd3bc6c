/**
 * A CNF in the DIMACS format, as a feature model without a tree. Comments such as `c 7 Dimmer` name its variables.
 * A variable is auxiliary if `c p show` leaves it out or, without such a line, if others have a name and it has none.
 */
import { modelError } from "../../../model/diagnostics.js";
import { beyondLimit } from "../../../model/limits.js";
import { startOf, type Span } from "../../../model/source.js";
import type { Name, StatementSyntax } from "../../../model/syntax.js";
import type { ParseInput } from "../../reading/recovering-parser.js";
import { mismatch, shown } from "../../reading/syntax-errors.js";
import { NO_ATTRIBUTES, type FeatureModel, type FeatureNode } from "../features/feature-model.js";
import { featureProject } from "../features/feature-project.js";
import { connected, constraintOf, featureFormula, negationOf, type Formula } from "../features/formulas.js";
import { literal } from "../features/syntax-shorthands.js";
import type { FeatureFormat } from "../format.js";

const HEADER = /^[^\S\n]*p[^\S\n]+cnf[^\S\n]+(\d+)[^\S\n]+(\d+)[^\S\n]*$/m;
/** Kconfig's converters put a `$` after the number of an auxiliary variable. */
const NAMING = /^[^\S\n]*c[^\S\n]+(\d+)(\$?)[^\S\n]+(\S.*)/gm;
const SHOWING = /^[^\S\n]*c[^\S\n]+(?:p[^\S\n]+show|ind)((?:[^\S\n]|\d)*)$/gm;
const WORD = /\S*/y;
const ABSTRACT: FeatureNode["attributes"] = new Map([["abstract", true]]);
const [ZERO, NINE, MINUS, BLANK] = [..."09- "].map((character) => character.charCodeAt(0));

/** The writer quotes a name that could not be read back as it stands. */
function unquoted(text: string): string {
  try {
    return text.startsWith('"') ? (JSON.parse(text) as string) : text;
  } catch {
    return text;
  }
}

function featuresOf(count: number, header: Span, { file, diagnostics }: ParseInput): FeatureNode[] {
  const names = new Array<Name | undefined>(count + 1);
  const marked = new Set<number>();
  for (const { 0: line, 1: digits, 2: mark, 3: rest, index } of file.text.matchAll(NAMING)) {
    const number = Number(digits);
    if (number < 1 || number > count) continue;
    const [start, written] = [index + line.length - rest.length, rest.trimEnd()];
    const name = { text: unquoted(written), span: { file, start, end: start + written.length } };
    // Remarks that happen to start with a number stand before the list of names.
    if (names[number])
      diagnostics.warning("ignored-element", `variable ${number} is named again further down`, names[number].span);
    names[number] = name;
    if (mark) marked.add(number);
  }
  const showing = [...file.text.matchAll(SHOWING)];
  const visible = new Set(showing.flatMap(([, numbers]) => numbers.split(/\s+/).map(Number)));
  const taken = new Set(names.map((name) => name?.text));
  const anyNamed = names.some(Boolean);
  return Array.from({ length: count }, (_, i): FeatureNode => {
    const given = names[i + 1];
    let text = given?.text ?? `x${i + 1}`;
    while (!given && taken.has(text)) text = `_${text}`;
    const auxiliary = showing.length > 0 ? !visible.has(i + 1) : marked.has(i + 1) || (anyNamed && !given);
    return {
      name: given ?? { text, span: header },
      path: [text],
      attributes: auxiliary ? ABSTRACT : NO_ATTRIBUTES,
      groups: [],
      auxiliary: auxiliary || undefined,
    };
  });
}

function clausesOf(features: readonly FeatureNode[], header: Span, { file }: ParseInput): StatementSyntax[] {
  const { text } = file;
  const formulas = features.map(({ name }) => featureFormula(name.text, name.span));
  const clauses: StatementSyntax[] = [];
  let literals: Formula[] = [];
  let first = 0;
  const close = (end: number): void => {
    const span = { file, start: first, end };
    const empty = literals.length === 0 && { syntax: literal(false, span), text: "false" };
    clauses.push(constraintOf(empty || connected("or", literals, span), span));
    literals = [];
  };
  for (let at = 0; at < text.length; at++) {
    let code = text.charCodeAt(at);
    if (code <= BLANK || (code > 0x7f && /\s/.test(text[at]))) continue;
    // SATLIB's files end in a line with `%`.
    if (text[at] === "%") break;
    if (text[at] === "c" || (at >= header.start && at < header.end)) {
      at = text.indexOf("\n", at);
      if (at < 0) break;
      continue;
    }
    const [start, negative] = [at, code === MINUS];
    let number = 0;
    if (negative) at++;
    for (; (code = text.charCodeAt(at)) >= ZERO && code <= NINE; at++) number = 10 * number + code - ZERO;
    const ended = !(code > BLANK) || /\s/.test(text[at]);
    if (!ended || (negative && number === 0) || number > formulas.length) {
      WORD.lastIndex = start;
      const [word] = WORD.exec(text)!;
      const span = { file, start, end: start + word.length };
      const beyond = `${shown(word)} names a variable beyond the ${formulas.length} of the header`;
      throw modelError("syntax", ended && number > 0 ? beyond : mismatch("a literal", span, true, []), span);
    }
    if (literals.length === 0) first = start;
    if (number === 0) close(at);
    else literals.push(negative ? negationOf(formulas[number - 1]) : formulas[number - 1]);
  }
  if (literals.length > 0) close(text.trimEnd().length);
  return clauses;
}

function read(source: ParseInput): FeatureModel {
  const { file, limits } = source;
  const found = HEADER.exec(file.text);
  if (!found) throw modelError("syntax", "a DIMACS file has a line such as 'p cnf 3 2'", startOf(file));
  const header = { file, start: found.index, end: found.index + found[0].length };
  const [variables, announced] = [Number(found[1]), Number(found[2])];
  if (variables > limits.variables) throw modelError("limit", beyondLimit("this number", limits, "variables"), header);
  const children = featuresOf(variables, header, source);
  const constraints = clausesOf(children, header, source);
  // A file that was cut short would allow products that its model does not.
  if (constraints.length !== announced)
    throw modelError("syntax", `this announces ${announced} clauses, but the file has ${constraints.length}`, header);
  const stem = file.name.replace(/^.*[/\\]|\.[^.]*$/g, "");
  const taken = new Set(children.map(({ name }) => name.text));
  let text = stem;
  while (taken.has(text)) text = `_${text}`;
  const groups = children.length > 0 ? [{ kind: "optional" as const, span: header, children }] : [];
  const root = { name: { text, span: header }, path: [text], attributes: ABSTRACT, groups };
  return { namespace: { text: stem, span: header }, imports: [], root, flat: true, constraints };
}

export const DIMACS: FeatureFormat = {
  name: "dimacs",
  holds: "features",
  extensions: ["dimacs", "cnf"],
  exported: true,
  read,
  project: featureProject,
};
