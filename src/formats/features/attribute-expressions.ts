/**
 * Lets an expression that is put to a configuration use a feature model's attributes, as in `sum(price)`,
 * `avg(cost.value, Frame)` and `Frame.weight`. They are written out before the check. What IVML means by the text wins.
 */
import type { CheckedModel } from "../../../model/checker/check-model.js";
import type { Declaration, Variable } from "../../../model/declarations.js";
import type { DiagnosticList } from "../../../model/diagnostics.js";
import type { Span } from "../../../model/source.js";
import { didYouMean } from "../../../model/suggestion.js";
import type { AttributeValue, Name, Syntax, SyntaxOf } from "../../../model/syntax.js";
import { baseOf, BOOLEAN } from "../../../model/types.js";
import { aggregateArguments, aggregated, attributeAt, attributeValue, type Path } from "./aggregates.js";
import { literal, valueName } from "./syntax-shorthands.js";

/** `a.b.c` as its three names. */
function dottedPath(syntax: Syntax): string[] | undefined {
  const path: string[] = [];
  for (; syntax.kind === "member"; syntax = syntax.target) path.unshift(syntax.name.text);
  return syntax.kind === "name" ? [syntax.path.join("::"), ...path] : undefined;
}

/** The names that a `let`, an iterator or a tuple binds anywhere in it. An iterator also opens slots, as `self` does. */
function boundIn(syntax: Syntax): string[] {
  const names: string[] = [];
  const pending: unknown[] = [syntax];
  for (const part of pending) {
    if (typeof part !== "object" || part === null || "file" in part) continue;
    const { kind, name, style } = part as Partial<{ kind: string; name: Name; style: string }>;
    if (kind === "iterate" || style) names.push("self");
    if (!kind && name) names.push(name.text);
    for (const inner of Object.values(part)) pending.push(inner);
  }
  return names;
}

const beside = ({ project }: Variable, name: string | undefined): Variable | undefined => {
  const found = name === undefined ? undefined : project.declarations.get(name);
  return found?.kind === "variable" ? found : undefined;
};
const parentOf = (variable: Variable): Variable | undefined => beside(variable, variable.feature?.parent);
const declared = ({ feature }: Variable, keys: Path): AttributeValue | undefined =>
  attributeAt(feature?.attributes, keys);
/** A feature with a cardinality only says that there is a copy. */
const firstCopyOf = (variable: Variable): Variable | undefined => {
  const copy = beside(variable, `${variable.name}[1]`);
  return copy?.span === variable.span ? copy : undefined;
};
const read = ({ project, name }: Variable, span: Span): Syntax => ({ kind: "name", path: [project.name, name], span });

class Rewriting {
  constructor(
    private readonly checked: CheckedModel,
    private readonly bound: ReadonlySet<string>,
    private readonly diagnostics: DiagnosticList,
  ) {}

  /** Copies the tree. A long chain of operators leans left, so that side is walked in a loop. */
  rewritten(part: unknown): unknown {
    if (Array.isArray(part)) return part.map((inner) => this.rewritten(inner));
    if (typeof part !== "object" || part === null || "file" in part) return part;
    const syntax = part as Syntax;
    if (syntax.kind === "binary") {
      const spine: SyntaxOf<"binary">[] = [];
      let first: Syntax = syntax;
      for (; first.kind === "binary"; first = first.left) spine.push(first);
      return spine.reduceRight(
        (left, step) => ({ ...step, left, right: this.rewritten(step.right) }),
        this.rewritten(first),
      );
    }
    const replaced =
      syntax.kind === "call" ? this.aggregate(syntax) : syntax.kind === "member" ? this.attribute(syntax) : undefined;
    return replaced ?? Object.fromEntries(Object.entries(part).map(([key, inner]) => [key, this.rewritten(inner)]));
  }

  private get features(): Variable[] {
    return this.checked.projects.flatMap(({ variables }) => variables.filter(({ feature }) => feature));
  }

  private declaration(path: Path): Declaration | undefined {
    const { context, project } = this.checked.scope(this.diagnostics, "ivml");
    const name = path.join(".");
    return context.names.find(project, [name]) ?? context.names.find(project, name.split("::"));
  }

  private variable(path: Path): Variable | undefined {
    const found = this.bound.has(path[0]) ? undefined : this.declaration(path);
    return found?.kind === "variable" ? found : undefined;
  }

  /** The dots may also lie in a variable's own name: `Gears.value`, or `motor.Big` from an imported model. */
  private attribute(syntax: SyntaxOf<"member">): Syntax | undefined {
    const { span } = syntax;
    const path = dottedPath(syntax) ?? [];
    for (let cut = path.length; cut > 0; cut--) {
      const owner = this.variable(path.slice(0, cut));
      if (!owner) continue;
      if (cut === path.length) return read(owner, span);
      const value = declared(owner, path.slice(cut));
      return value === undefined || typeof value === "object"
        ? undefined
        : attributeValue(read(owner, span), value, span);
    }
    return undefined;
  }

  private aggregate({ name, args, style, span }: SyntaxOf<"call">): Syntax | undefined {
    const paths = args.map(dottedPath).filter((path) => path !== undefined);
    if ((name.text !== "sum" && name.text !== "avg") || style || paths.length === 0 || paths.length < args.length)
      return undefined;
    // IVML's `sum` takes a container, so any other variable that is named like an attribute is not meant.
    const mayHoldContainer = ([first]: Path): boolean =>
      this.bound.has(first) ||
      /^(collection|compound|reference|any)$/.test(baseOf(this.variable([first])?.type ?? BOOLEAN).kind);
    if (paths.some(mayHoldContainer)) return undefined;
    const counted = this.features.filter((one) => !firstCopyOf(one));
    const isAttribute = (keys: Path): boolean => counted.some((one) => declared(one, keys) !== undefined);
    const terms =
      this.valueTerms(paths, counted, isAttribute, span) ?? this.attributeTerms(paths, counted, isAttribute, span);
    return terms && aggregated(name.text === "avg", terms, span);
  }

  /** The values of the typed features that the paths name, in every copy. */
  private valueTerms(
    paths: readonly Path[],
    counted: readonly Variable[],
    isAttribute: (keys: Path) => boolean,
    span: Span,
  ): [Syntax, Syntax][] | undefined {
    if (paths.some(isAttribute)) return undefined;
    const terms = paths.map((path) =>
      this.occurrences(path, counted).flatMap((one): [Syntax, Syntax][] => {
        const value = beside(one, valueName(one.name));
        return value?.valueOfFeature === one.name ? [[read(one, span), read(value, span)]] : [];
      }),
    );
    return terms.every((found) => found.length > 0) ? terms.flat() : undefined;
  }

  private attributeTerms(
    paths: readonly Path[],
    counted: readonly Variable[],
    isAttribute: (keys: Path) => boolean,
    span: Span,
  ): [Syntax, Syntax][] | undefined {
    const fail = (code: string, message: string): undefined => void this.diagnostics.error(code, message, span);
    const unknown = (what: string, path: Path, known: string[]): undefined =>
      fail("unknown-name", `there is no ${what} '${path.join(".")}'${didYouMean(path.join("."), known)}`);
    const { keys, root } = aggregateArguments(paths, isAttribute) ?? {};
    // It may be a call of the model's own operation, or about a slot.
    if (paths.length > 2 || (!keys && (this.bound.has("self") || this.declaration([paths[0][0]])))) return undefined;
    if (!keys)
      return unknown(
        "attribute",
        paths[0],
        counted.flatMap(({ feature }) => Object.keys(feature!.attributes)),
      );
    const roots = root && new Set(this.occurrences(root, this.features));
    if (roots?.size === 0)
      return unknown(
        "feature",
        root!,
        counted.map(({ name }) => name),
      );
    const isUnder = (one: Variable | undefined): boolean => {
      while (one && !roots!.has(one)) one = parentOf(one);
      return one !== undefined;
    };
    const terms: [Syntax, Syntax][] = [];
    for (const one of roots ? counted.filter(isUnder) : counted) {
      const value = declared(one, keys);
      const open = [one, parentOf(one)]
        .map((owner) => (owner?.span === one.span ? beside(one, `${owner.name}.${keys.join(".")}`) : undefined))
        .find((found) => found?.type.kind === "real" && !found.valueOfFeature);
      if (value !== undefined && typeof value !== "number")
        return fail("type-mismatch", `the attribute '${keys.join(".")}' of ${one.name} is not a number`);
      if (value !== undefined) terms.push([read(one, span), literal(value, span)]);
      else if (open) terms.push([read(one, span), read(open, span)]);
    }
    return terms;
  }

  /** The feature of that name, and its places inside copies, which have `Seat[2]` where the name has nothing or `Seat`. */
  private occurrences(path: Path, among: readonly Variable[]): Variable[] {
    const named = this.variable(path);
    if (!named) return [];
    const isCopyOf = (name: string): boolean => {
      const bare = name.replace(/\[\d+\]$/, "");
      return bare === named.name || bare.endsWith(`].${named.name}`);
    };
    return among.filter((one) => one === named || (one.project === named.project && isCopyOf(one.name)));
  }
}

/** `locals` are the names that the caller binds. What is wrong with an aggregate goes to the diagnostics. */
export function withAttributes(
  syntax: Syntax | undefined,
  checked: CheckedModel,
  diagnostics: DiagnosticList,
  locals: readonly string[] = [],
): Syntax | undefined {
  if (!syntax || !checked.projects.some(({ variables }) => variables[0]?.feature)) return syntax;
  return new Rewriting(checked, new Set([...locals, ...boundIn(syntax)]), diagnostics).rewritten(syntax) as Syntax;
}
