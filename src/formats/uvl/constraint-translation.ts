/** Turns the names, attributes and aggregates of a UVL constraint into an expression over the model's variables. */
import type { DiagnosticList } from "../../../model/diagnostics.js";
import { textOf, type Span } from "../../../model/source.js";
import { didYouMean } from "../../../model/suggestion.js";
import type { AttributeValue, MemberSyntax, Syntax, SyntaxOf } from "../../../model/syntax.js";
import { aggregated, combine, decimal, plain, type Translated } from "./decimals.js";
import type { Expansion, Occurrence, Region } from "./expansion.js";
import { binary, call, joinAll, literal, nameAt, valueName } from "./syntax-shorthands.js";
import { variableOf } from "./tree-rules.js";

const CONNECTIVES: ReadonlySet<string> = new Set(["and", "or", "implies", "iff"]);
const MOST_SUGGESTIONS = 50;

/** The occurrences of a name in the copies inside a region. */
function inCopies(region: Region, name: string): Occurrence[] {
  return region.copied.flatMap(({ copies }) =>
    copies!.flatMap((copy) => copy.features.get(name) ?? inCopies(copy, name)),
  );
}

function isWithin(occurrence: Occurrence | undefined, roots: readonly Occurrence[]): boolean {
  while (occurrence && !roots.includes(occurrence)) occurrence = occurrence.parent;
  return occurrence !== undefined;
}

/** Most constraints only connect features of the main tree, and need no translation. */
function isPropositional(syntax: Syntax, top: Region): boolean {
  for (; syntax.kind === "binary"; syntax = syntax.left) {
    if (!CONNECTIVES.has(syntax.operator) || !isPropositional(syntax.right, top)) return false;
  }
  if (syntax.kind === "call")
    return syntax.name.text === "not" && syntax.args.length === 1 && isPropositional(syntax.args[0], top);
  return syntax.kind === "name" && syntax.path.length === 1 && top.features.has(syntax.path[0]);
}

/** Thrown where a constraint needs the value of a feature that has several copies. */
class NeedsCopy extends Error {
  constructor(readonly original: Occurrence) {
    super();
  }
}

export class ConstraintTranslation {
  private region: Region;
  private prefix = "";
  /** For each feature that the constraint names, the copied feature that it lies in, if it does. */
  private homes: (Occurrence | undefined)[] = [];
  private readonly openAttributes = new Set<string>();

  constructor(
    private readonly expansion: Expansion,
    private readonly members: MemberSyntax[],
    private readonly diagnostics: DiagnosticList,
  ) {
    this.region = expansion.top;
  }

  /**
   * A constraint about the inside of one copied feature holds in each copy. Elsewhere, a feature from inside stands
   * for "in some copy".
   */
  translate(syntax: Syntax, prefix: string, region = this.expansion.top): Syntax[] {
    if (prefix === "" && !region.copy && isPropositional(syntax, region)) return [syntax];
    Object.assign(this, { region, prefix, homes: [] });
    let original: Occurrence | undefined;
    try {
      const whole = this.truth(syntax);
      original = this.homes.every((home) => home === this.homes[0]) ? this.homes[0] : undefined;
      if (!original) return [whole];
    } catch (error) {
      if (!(error instanceof NeedsCopy)) throw error;
      ({ original } = error);
    }
    const { span } = syntax;
    return original.copies!.flatMap((copy) =>
      this.translate(syntax, prefix, copy).map((inner) =>
        binary("implies", nameAt(copy.copy!.name, span), inner, span),
      ),
    );
  }

  /** Whether the feature is selected, in any copy. */
  selection(name: string, span: Span, prefix = "", region = this.expansion.top): Syntax {
    Object.assign(this, { region, prefix, homes: [] });
    return joinAll(
      "or",
      this.find(name).map((occurrence) => nameAt(occurrence.name, span)),
      span,
    );
  }

  private find(written: string): Occurrence[] {
    const name = this.prefix + written;
    for (let region: Region | undefined = this.region; region; region = region.outer) {
      const own = region.features.get(name);
      const inner = own ? [own] : inCopies(region, name);
      if (inner.length === 0) continue;
      this.homes.push(
        own || region !== this.region ? undefined : region.copied.find((original) => isWithin(inner[0], [original])),
      );
      return inner;
    }
    return [];
  }

  private truth(syntax: Syntax): Syntax {
    return plain(this.expression(syntax, true));
  }

  /** In a condition a feature means its selection; elsewhere a typed feature means its value. */
  private expression(syntax: Syntax, condition: boolean): Translated {
    switch (syntax.kind) {
      case "name":
        return this.reference(syntax, condition);
      case "literal":
        return typeof syntax.value === "number" ? decimal(syntax.value, syntax.span) : { syntax };
      case "call":
        return this.application(syntax);
      case "binary": {
        const spine: SyntaxOf<"binary">[] = [];
        let first: Syntax = syntax;
        for (; first.kind === "binary"; first = first.left) spine.push(first);
        return spine.reduceRight(
          (left, { operator, right, span }) =>
            this.combined(operator, left, this.expression(right, CONNECTIVES.has(operator)), span),
          this.expression(first, CONNECTIVES.has(spine[spine.length - 1].operator)),
        );
      }
      default:
        return { syntax };
    }
  }

  /** Beside a number, a Boolean feature counts as 1 if it is selected and as 0 if not. */
  private combined(operator: string, left: Translated, right: Translated, span: Span): Translated {
    const numeric =
      !CONNECTIVES.has(operator) &&
      (!/^[=!]=$/.test(operator) || left.places !== undefined || right.places !== undefined);
    const counted = (side: Translated): Translated =>
      numeric && side.selection ? { syntax: call("countTrue", [side.syntax], side.syntax.span), places: 0 } : side;
    return combine(operator, counted(left), counted(right), span);
  }

  private reference(syntax: SyntaxOf<"name">, condition: boolean): Translated {
    const { path, span } = syntax;
    const name = path.length === 1 ? path[0] : path.join(".");
    const found = this.find(name);
    if (found.length > 0 && (condition || !found[0].node.type)) {
      const same = found.length === 1 && path.length === 1 && found[0].name === name;
      return {
        syntax: same
          ? syntax
          : joinAll(
              "or",
              found.map((one) => nameAt(one.name, span)),
              span,
            ),
        selection: true,
      };
    }
    if (found.length > 0) {
      const original = found[0].copies ? found[0] : this.homes.at(-1);
      if (original) throw new NeedsCopy(original);
      return this.valueOf(found[0], span);
    }
    for (let cut = path.length - 1; cut > 0; cut--) {
      const [owner] = this.find(path.slice(0, cut).join("."));
      if (!owner) continue;
      // An attribute is the same in every copy.
      this.homes.pop();
      return this.attribute(owner, path.slice(cut), span);
    }
    if (name === "true" || name === "false") return { syntax: literal(name === "true", span) };
    // Double quotes mark a name, but real files also put them around strings.
    if (!condition && path.length === 1 && textOf(span).startsWith('"')) return { syntax: literal(name, span) };
    return this.unknown("feature", name, span, () =>
      this.expansion.occurrences.map((one) => one.name.slice(this.prefix.length)),
    );
  }

  private valueOf({ name, node }: Occurrence, span: Span): Translated {
    return { syntax: nameAt(valueName(name), span), places: node.type === "Integer" ? 0 : undefined };
  }

  private attribute(owner: Occurrence, keys: readonly string[], span: Span): Translated {
    const valueIn = ({ node }: Occurrence): AttributeValue | undefined =>
      keys
        .slice(1)
        .reduce<AttributeValue | undefined>(
          (value, key) =>
            typeof value === "object" && Object.hasOwn(value, key)
              ? (value as Record<string, AttributeValue>)[key]
              : undefined,
          node.attributes.get(keys[0]),
        );
    const value = valueIn(owner);
    const name = `${owner.name}.${keys.join(".")}`;
    if (typeof value === "object")
      return this.fail("type-mismatch", `${name} is a list or record, not a single value`, span);
    if (value !== undefined) return typeof value === "number" ? decimal(value, span) : { syntax: literal(value, span) };
    const elsewhere = this.expansion.occurrences
      .map(valueIn)
      .find((other) => other !== undefined && typeof other !== "object");
    if (elsewhere === undefined) return this.unknown("attribute", keys.join("."), span, () => this.attributeNames());
    this.diagnostics.warning(
      "open-attribute",
      `${owner.name} has no attribute '${keys.join(".")}', so its value is left open`,
      span,
    );
    if (this.openAttributes.size < this.openAttributes.add(name).size) {
      this.members.push(
        variableOf(
          name,
          typeof elsewhere === "number" ? "Real" : typeof elsewhere === "string" ? "String" : "Boolean",
          span,
        ),
      );
    }
    return { syntax: nameAt(name, span) };
  }

  private application(syntax: SyntaxOf<"call">): Translated {
    const { name, args, span } = syntax;
    if (name.text === "not" || name.text === "countTrue")
      return { syntax: { ...syntax, args: args.map((argument) => this.truth(argument)) } };
    if (name.text === "sum" || name.text === "avg") return this.aggregate(syntax);
    const functions = ["len", "floor", "ceil", "sum", "avg"];
    if (name.text !== "-" && !functions.includes(name.text))
      return this.unknown("function", name.text, name.span, () => functions);
    if (args.length !== 1) return this.fail("type-mismatch", `'${name.text}' takes one argument`, span);
    const argument = this.expression(args[0], false);
    const negated = (operand: Syntax): Syntax =>
      operand.kind === "literal" && typeof operand.value === "number"
        ? literal(-operand.value, span)
        : call("-", [operand], span);
    if (name.text === "-") return { syntax: negated(argument.syntax), places: argument.places };
    if (name.text === "ceil") return { syntax: negated(call("floor", [negated(plain(argument))], span)), places: 0 };
    return { syntax: call(name.text === "len" ? "size" : "floor", [plain(argument)], span), places: 0 };
  }

  /** Over the selected features that have the attribute, or over the values of the selected ones among typed features. */
  private aggregate({ name, args, span }: SyntaxOf<"call">): Translated {
    const paths = args.flatMap((argument) => (argument.kind === "name" ? [argument.path] : []));
    if (paths.length !== args.length)
      return this.fail("type-mismatch", `'${name.text}' takes an attribute, and perhaps a feature`, span);
    const terms = this.termsOf(paths, span);
    this.homes.push(undefined);
    if (!Array.isArray(terms)) return terms;
    return terms.length === 0 ? decimal(0, span) : aggregated(name.text === "avg", terms, span);
  }

  private termsOf(paths: readonly (readonly string[])[], span: Span): [string, Translated][] | Translated {
    const names = paths.map((path) => path.join("."));
    const counted = this.expansion.occurrences.filter(({ copies }) => !copies);
    const isAttribute = (key: string): boolean => counted.some(({ node }) => node.attributes.has(key));
    const typed = names.map((one) =>
      this.find(one)
        .flatMap((found) => found.copies?.map(({ copy }) => copy!) ?? found)
        .filter(({ node }) => node.type),
    );
    if (!names.some(isAttribute) && typed.every((found) => found.length > 0))
      return typed.flat().map((one) => [one.name, this.valueOf(one, span)]);

    // Real files write sum(Price, Part), sum(Part, Price) and sum(Part.Price).
    const parts =
      paths.length === 1 && paths[0].length > 1 ? [paths[0].at(-1)!, paths[0].slice(0, -1).join(".")] : names;
    if (parts.length > 2) return this.fail("type-mismatch", "this takes an attribute, and perhaps a feature", span);
    const [key, root] = !isAttribute(parts[0]) && isAttribute(parts[1]) ? parts.toReversed() : parts;
    if (!isAttribute(key)) return this.unknown("attribute", key, span, () => this.attributeNames());
    const roots = root === undefined ? undefined : this.find(root);
    if (roots?.length === 0) return this.unknown("feature", root, span, () => counted.map((one) => one.name));
    const owners = counted.filter((one) => one.node.attributes.has(key) && (!roots || isWithin(one, roots)));
    const other = owners.find(({ node }) => typeof node.attributes.get(key) !== "number");
    if (other) return this.fail("type-mismatch", `the attribute '${key}' of ${other.name} is not a number`, span);
    return owners.map((one) => [one.name, this.attribute(one, [key], span)]);
  }

  private attributeNames(): string[] {
    return this.expansion.occurrences.flatMap(({ node }) => [...node.attributes.keys()]);
  }

  private unknown(what: string, name: string, span: Span, known: () => string[]): Translated {
    const hint = this.diagnostics.errorCount < MOST_SUGGESTIONS ? didYouMean(name, known()) : "";
    return this.fail("unknown-name", `there is no ${what} '${name}'${hint}`, span);
  }

  private fail(code: string, message: string, span: Span): Translated {
    this.diagnostics.error(code, message, span);
    return { syntax: literal(true, span) };
  }
}
