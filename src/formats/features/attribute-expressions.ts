/**
 * Lets an expression that is put to a configuration use a feature model's attributes, as in `sum(price)`,
 * `avg(cost.value, Frame)` and `Frame.weight`. They are written out before the check. A variable of the same name wins.
 */
import type { CheckedModel } from "../../../model/checker/check-model.js";
import type { Variable } from "../../../model/declarations.js";
import type { DiagnosticList } from "../../../model/diagnostics.js";
import type { Span } from "../../../model/source.js";
import { didYouMean } from "../../../model/suggestion.js";
import type { AttributeValue, Syntax, SyntaxOf } from "../../../model/syntax.js";
import { aggregateArguments, aggregated, attributeAt, attributeValue, type Path } from "./aggregates.js";
import { literal, valueName } from "./syntax-shorthands.js";

/** `a.b.c` as its three names. */
function dottedPath(syntax: Syntax): string[] | undefined {
  const path: string[] = [];
  for (; syntax.kind === "member"; syntax = syntax.target) path.unshift(syntax.name.text);
  return syntax.kind === "name" ? [syntax.path.join("::"), ...path] : undefined;
}

/** Whether a `let`, an iterator or a tuple anywhere in the syntax binds the name. */
function binds(syntax: unknown, name: string): boolean {
  const pending = [syntax];
  for (const part of pending) {
    if (typeof part !== "object" || part === null || "file" in part) continue;
    if (!("kind" in part) && "name" in part && (part.name as { text?: string }).text === name) return true;
    for (const inner of Object.values(part)) pending.push(inner);
  }
  return false;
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
    private readonly whole: Syntax,
    private readonly checked: CheckedModel,
    private readonly features: readonly Variable[],
    private readonly isLocal: (name: string) => boolean,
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

  private variable(path: Path): Variable | undefined {
    if (this.isBound(path[0])) return undefined;
    const { context, project } = this.checked.scope(this.diagnostics, "ivml");
    const name = path.join(".");
    const found = context.names.find(project, [name]) ?? context.names.find(project, name.split("::"));
    return found?.kind === "variable" ? found : undefined;
  }

  private isBound(name: string): boolean {
    return this.isLocal(name) || binds(this.whole, name);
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
    const isOwnVariable = (path: Path): boolean => {
      const found = this.variable(path.slice(0, 1));
      return this.isBound(path[0]) || (!!found && !found.feature && found.type.kind !== "boolean");
    };
    const counted = this.features.filter((one) => !firstCopyOf(one));
    const isAttribute = (keys: Path): boolean => counted.some((one) => declared(one, keys) !== undefined);
    // IVML's `sum` takes a container, so a plain variable that is named like an attribute is not meant.
    const isPlain = (path: Path): boolean => /^(integer|real|string)$/.test(this.variable(path)?.type.kind ?? "");
    if (paths.some((path) => isOwnVariable(path) && !(isPlain(path) && isAttribute(path)))) return undefined;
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
    if (paths.length > 2) return fail("type-mismatch", "this takes an attribute, and perhaps a feature");
    const { keys, root } = aggregateArguments(paths, isAttribute) ?? {};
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
  const features = checked.projects.flatMap(({ variables }) =>
    variables[0]?.feature ? variables.filter(({ feature }) => feature) : [],
  );
  if (!syntax || features.length === 0) return syntax;
  return new Rewriting(syntax, checked, features, (name) => locals.includes(name), diagnostics).rewritten(
    syntax,
  ) as Syntax;
}
