/** Turns the names, attributes and aggregates of a UVL constraint into an expression over the model's variables. */
import type { DiagnosticList } from "../../../model/diagnostics.js";
import { textOf, type Span } from "../../../model/source.js";
import { didYouMean } from "../../../model/suggestion.js";
import type { AttributeValue, Syntax, SyntaxOf } from "../../../model/syntax.js";
import { aggregateArguments, aggregated, attributeAt, attributeValue, typeOfScalar, type Path } from "./aggregates.js";
import type { Expansion } from "./expansion.js";
import { applied } from "./functions.js";
import { inCopies, isAlwaysSelected, isWithin, type Occurrence, type Region } from "./occurrence.js";
import { binary, call, joinAll, literal, nameAt, valueName } from "./syntax-shorthands.js";

const CONNECTIVES: ReadonlySet<string> = new Set(["and", "or", "implies", "iff"]);
const FUNCTIONS = ["len", "floor", "ceil", "sum", "avg"];
const MOST_SUGGESTIONS = 50;

interface Translated {
  readonly syntax: Syntax;
  /** A selection says whether a feature is selected. */
  readonly is?: "selection" | "number";
}

/** Most constraints only connect features of the main tree, and need no translation. */
export function isPropositional(syntax: Syntax, top: Region): boolean {
  for (; syntax.kind === "binary"; syntax = syntax.left) {
    if (!CONNECTIVES.has(syntax.operator) || !isPropositional(syntax.right, top)) return false;
  }
  if (syntax.kind === "call")
    return syntax.name.text === "not" && syntax.args.length === 1 && isPropositional(syntax.args[0], top);
  return syntax.kind === "name" && syntax.path.length === 1 && top.features.has(syntax.path[0]);
}

const declared = ({ node }: Occurrence, keys: Path): AttributeValue | undefined =>
  attributeAt(node.attributes.get(keys[0]), keys.slice(1));

const typed = (syntax: Syntax, type: string): Translated => ({
  syntax,
  is: type === "Integer" || type === "Real" ? "number" : undefined,
});

function anyOf(found: readonly Occurrence[], span: Span): Syntax {
  const names = found.map(({ name }) => nameAt(name, span));
  return joinAll("or", names, span);
}

function encloses(outer: Region, inner: Region | undefined): boolean {
  return !!inner && (inner === outer || encloses(outer, inner.outer));
}

/** Thrown where a constraint needs the value of a feature that has several copies. */
class NeedsCopy extends Error {
  constructor(readonly original: Occurrence) {
    super();
  }
}

export class ConstraintTranslation {
  /** The attributes that constraints read of features that lack them. Each becomes a variable of this name. */
  readonly openAttributes = new Map<string, { owner: Occurrence; type: string; span: Span }>();
  /** The model that the constraint is written in, and the region that holds this instance of that model. */
  private prefix = "";
  private instance: Region;
  private region: Region;
  /** For each feature that the constraint names, the copied feature that it lies in, if it does. */
  private homes: (Occurrence | undefined)[] = [];
  /** The same for the features whose attributes it reads, which count only if it names no feature by itself. */
  private attributeHomes: (Occurrence | undefined)[] = [];

  constructor(
    private readonly expansion: Expansion,
    private readonly diagnostics: DiagnosticList,
  ) {
    this.instance = this.region = expansion.top;
  }

  /**
   * A constraint about the inside of one copied feature holds in each copy. Elsewhere, a feature from inside stands
   * for "in some copy".
   */
  translate(syntax: Syntax, prefix: string, instance: Region, region = instance): Syntax[] {
    Object.assign(this, { prefix, instance, region, homes: [], attributeHomes: [] });
    let original: Occurrence | undefined;
    try {
      const whole = this.expression(syntax, true).syntax;
      const homes = this.homes.length > 0 ? this.homes : this.attributeHomes;
      original = homes.every((home) => home === homes[0]) ? homes[0] : undefined;
      if (!original) return [whole];
    } catch (error) {
      if (!(error instanceof NeedsCopy)) throw error;
      ({ original } = error);
    }
    const { span } = syntax;
    return original.copies!.flatMap((copy) =>
      this.translate(syntax, prefix, instance, copy).map((inner) =>
        binary("implies", nameAt(copy.copy!.name, span), inner, span),
      ),
    );
  }

  /** Whether the feature is selected, in any copy. */
  selection(name: string, span: Span): Syntax {
    return anyOf(inCopies(this.expansion.top, name), span);
  }

  /** Each place that the feature has in the tree; of one with a cardinality, each copy. */
  instances(name: string): Occurrence[] {
    Object.assign(this, { prefix: "", region: this.expansion.top });
    return this.find(name, []).flatMap((found) => found.copies?.map(({ copy }) => copy!) ?? found);
  }

  private find(written: string, homes = this.homes): Occurrence[] {
    const name = this.prefix + written;
    for (let region: Region | undefined = this.region; region; region = region.outer) {
      const own = region.features.get(name);
      const inner = own ? [own] : inCopies(region, name);
      if (inner.length === 0) continue;
      homes.push(
        own || region !== this.region ? undefined : region.copied.find((original) => isWithin(inner[0], [original])),
      );
      return inner;
    }
    return [];
  }

  /** In a condition a feature means its selection; elsewhere a typed feature means its value. */
  private expression(syntax: Syntax, condition: boolean): Translated {
    switch (syntax.kind) {
      case "name":
        return this.reference(syntax, condition);
      case "literal":
        return typeof syntax.value === "number" ? typed(literal(syntax.value, syntax.span), "Real") : { syntax };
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
      !CONNECTIVES.has(operator) && (!/^[=!]=$/.test(operator) || left.is === "number" || right.is === "number");
    const counted = ({ syntax, is }: Translated): Syntax =>
      numeric && is === "selection" ? call("countTrue", [syntax], syntax.span) : syntax;
    const syntax = binary(operator, counted(left), counted(right), span);
    return { syntax, is: "+-*/".includes(operator) && left.is && right.is ? "number" : undefined };
  }

  private reference({ path, span }: SyntaxOf<"name">, condition: boolean): Translated {
    const name = path.join(".");
    const found = this.find(name);
    if (found.length > 0) {
      const [{ node, copies }] = found;
      if (condition || !node.type) return { syntax: anyOf(found, span), is: "selection" };
      const original = copies ? found[0] : this.homes.at(-1);
      if (original) throw new NeedsCopy(original);
      return typed(nameAt(valueName(found[0].name), span), node.type);
    }
    for (let cut = path.length - 1; cut > 0; cut--) {
      const owners = this.find(path.slice(0, cut).join("."), this.attributeHomes);
      if (owners.length > 0) return this.attribute(owners, path.slice(cut), span);
    }
    if (name === "true" || name === "false") return { syntax: literal(name === "true", span) };
    // Double quotes mark a name, but real files also put them around strings.
    if (!condition && path.length === 1 && textOf(span).startsWith('"')) return { syntax: literal(name, span) };
    return this.unknown("feature", name, span, () => this.featureNames());
  }

  /** The owners are the occurrences of one feature. */
  private attribute(owners: readonly Occurrence[], keys: Path, span: Span): Translated {
    const [owner] = owners;
    const value = declared(owner, keys);
    const name = `${owner.name}.${keys.join(".")}`;
    if (typeof value === "object")
      return this.fail("type-mismatch", `${name} is a list or record, not a single value`, span);
    if (value !== undefined) {
      const constant = owners.some(isAlwaysSelected);
      const syntax = constant ? literal(value, span) : attributeValue(anyOf(owners, span), value, span);
      return typed(syntax, typeOfScalar(value));
    }
    const elsewhere = this.expansion.occurrences
      .map((other) => declared(other, keys))
      .find((other) => other !== undefined && typeof other !== "object");
    if (elsewhere === undefined) return this.unknown("attribute", keys.join("."), span, () => this.attributeNames());
    const original = this.attributeHomes.at(-1);
    if (original) throw new NeedsCopy(original);
    const message = `${owner.prefix}${owner.node.name.text} has no attribute '${keys.join(".")}', so its value is left open`;
    this.diagnostics.warning("open-attribute", message, span);
    const type = typeOfScalar(elsewhere);
    if (!this.openAttributes.has(name)) this.openAttributes.set(name, { owner, type, span });
    return typed(nameAt(name, span), type);
  }

  private application(syntax: SyntaxOf<"call">): Translated {
    const { name, args, span } = syntax;
    if (name.text === "not" || name.text === "countTrue") {
      const truths = args.map((argument) => this.expression(argument, true).syntax);
      return typed({ ...syntax, args: truths }, name.text === "not" ? "Boolean" : "Integer");
    }
    if (name.text === "sum" || name.text === "avg") return this.aggregate(syntax);
    if (name.text !== "-" && !FUNCTIONS.includes(name.text))
      return this.unknown("function", name.text, name.span, () => FUNCTIONS);
    if (args.length !== 1) return this.fail("type-mismatch", `'${name.text}' takes one argument`, span);
    return typed(applied(name.text, this.expression(args[0], false).syntax, span), "Real");
  }

  /** Over the selected features that have the attribute, or over the values of the selected ones among typed features. */
  private aggregate({ name, args, span }: SyntaxOf<"call">): Translated {
    const paths = args.flatMap((argument) => (argument.kind === "name" ? [argument.path] : []));
    const misused = `'${name.text}' takes an attribute, and perhaps a feature`;
    if (paths.length !== args.length) return this.fail("type-mismatch", misused, span);
    this.homes.push(undefined);
    const over = (terms: [Syntax, Syntax][]): Translated => typed(aggregated(name.text === "avg", terms, span), "Real");
    const all = this.expansion.occurrences.filter(({ copies }) => !copies);
    const isAttribute = (keys: Path): boolean => all.some((one) => declared(one, keys) !== undefined);
    const values = paths.map((path) =>
      this.find(path.join("."))
        .flatMap((found) => found.copies?.map(({ copy }) => copy!) ?? found)
        .filter(({ node }) => node.type),
    );
    if (!paths.some(isAttribute) && values.every((found) => found.length > 0))
      return over(values.flat().map((one) => [nameAt(one.name, span), nameAt(valueName(one.name), span)]));

    if (paths.length > 2) return this.fail("type-mismatch", misused, span);
    const { keys, root } = aggregateArguments(paths, isAttribute) ?? {};
    if (!keys) return this.unknown("attribute", paths[0].join("."), span, () => this.attributeNames());
    const roots = root && this.find(root.join("."));
    if (roots?.length === 0) return this.unknown("feature", root!.join("."), span, () => this.featureNames());
    const terms: [Syntax, Syntax][] = [];
    for (const one of all.filter((one) => (roots ? isWithin(one, roots) : this.isInModel(one)))) {
      const value = declared(one, keys);
      // An open attribute of a feature with a cardinality is that of each copy.
      const open = [one, one.region.copy === one ? one.parent! : one]
        .map((owner) => `${owner.name}.${keys.join(".")}`)
        .find((path) => this.openAttributes.has(path));
      if (value !== undefined && typeof value !== "number")
        return this.fail("type-mismatch", `the attribute '${keys.join(".")}' of ${one.name} is not a number`, span);
      if (value !== undefined) terms.push([nameAt(one.name, span), literal(value, span)]);
      else if (open) terms.push([nameAt(one.name, span), nameAt(open, span)]);
    }
    return over(terms);
  }

  /** Whether it belongs to this instance of the constraint's model, or to what that imports. */
  private isInModel({ prefix, region }: Occurrence): boolean {
    return prefix.startsWith(this.prefix) && (encloses(this.instance, region) || encloses(region, this.instance));
  }

  private featureNames(): string[] {
    return this.expansion.occurrences.map(({ name }) => name.slice(this.prefix.length));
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
