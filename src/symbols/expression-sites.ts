/** The sites in expressions and type names. The checker has resolved them, so no rule of the language is repeated here. */
import { findType } from "../../model/checker/resolve-type.js";
import type { Scope } from "../../model/checker/scope.js";
import type { Expression, Local } from "../../model/expression.js";
import type { Span } from "../../model/source.js";
import type { Name, Syntax, SyntaxOf } from "../../model/syntax.js";
import { baseOf, targetOf, typeName, type Type } from "../../model/types.js";
import type { ModelSymbol } from "../api/symbols.js";
import { symbolFor } from "./outline.js";
import type { Checked, Recording } from "./recording.js";
import { segmentsOf, type Lookup, type Site } from "./sites.js";
import type { Entity, SymbolTable } from "./symbol-table.js";

/** Without what the checker puts around a name: conversions, and the `collect` of OCL's `parts.weight`. */
function bare(expression: Expression): Expression {
  if (expression.kind === "builtin" && expression.operation === "asObjects") return bare(expression.args[0]);
  if (expression.kind === "iterate" && expression.locals[0]?.name === "") return bare(expression.body);
  return expression.kind === "dereference" ? bare(expression.target) : expression;
}

const declared = (type: Type | undefined): Entity | undefined => (type && "project" in type ? type : undefined);

function slotOf(type: Type, name: string): Entity | undefined {
  const owner = targetOf(type);
  return owner.kind === "compound" ? owner.slots.get(name) : undefined;
}

function entityOf(expression: Expression): Entity | undefined {
  switch (expression.kind) {
    case "variable":
      return expression.variable;
    case "slot":
      return slotOf(expression.target.type, expression.name);
    case "annotation":
      return expression.annotation;
    case "constant":
      return (typeof expression.value === "object" && expression.value) || undefined;
    case "type":
      return declared(expression.of);
    case "call":
      return expression.operation;
    default:
      return undefined;
  }
}

function pathOf(written: Expression): string | undefined {
  const expression = bare(written);
  const below = (target: Expression, step: string): string | undefined => pathOf(target)?.concat(step);
  if (expression.kind === "variable") return `${expression.variable.project.name}::${expression.variable.name}`;
  if (expression.kind === "slot") return below(expression.target, `.${expression.name}`);
  if (expression.kind === "annotation") return below(expression.target, `.${expression.annotation.name}`);
  if (expression.kind !== "builtin" || expression.operation !== "at") return undefined;
  const [target, index] = expression.args;
  return index.kind === "constant" ? below(target, `[${index.value as number}]`) : undefined;
}

export class ExpressionSites {
  readonly sites: Site[] = [];
  /** The declarations of locals, which no outline has. */
  readonly locals = new Map<Name, ModelSymbol>();
  private readonly symbolOfLocal = new Map<Local, ModelSymbol | undefined>();
  private readonly initialized = new Map<Syntax, string | undefined>();
  private readonly compared = new Map<Syntax, Type | undefined>();

  constructor(
    private readonly recording: Recording,
    private readonly table: SymbolTable,
  ) {}

  /** Notes that the body has locals of these names. With a symbol, the names stand for that instead. */
  bind(names: readonly Name[], body: Syntax, symbol?: ModelSymbol): void {
    const bindings = this.recording.expressions.get(body)?.scope.bindings() ?? [];
    for (const name of names) {
      const local = bindings.find((binding) => binding.local.name === name.text)?.local;
      if (!local) continue;
      if (!symbol && !this.locals.has(name))
        this.locals.set(name, symbolFor(name, "local", { type: typeName(local.type) }));
      this.symbolOfLocal.set(local, symbol ?? this.locals.get(name));
    }
  }

  /** Notes that the value is written for this path, so that the slots in its braces have paths too. */
  initialize(value: Syntax, path: string | undefined): void {
    if (value.kind === "initializer") this.initialized.set(value, path);
  }

  /** The sites of a name such as `Shop::Color::red`, whose last part is already resolved. */
  addQualified(path: readonly string[], span: Span, scope: Scope, last: Omit<Site, "span">): void {
    let owner: Entity | undefined;
    segmentsOf(span, path.length).forEach((segment, i) => {
      const lookup: Lookup | undefined = i === 0 ? last.lookup : { among: "members", scope, owner };
      if (i === path.length - 1) return void this.sites.push({ ...last, span: segment!, lookup });
      const project = i === 0 ? scope.context.names.project(scope.project, path[0]) : undefined;
      const type = declared(findType(path.slice(0, i + 1), scope));
      // A type may be named like its project, and then only the last qualifier can be the type.
      const isType = i === path.length - 2 && /^(literal|slot)$/.test(last.symbol?.kind ?? "");
      const found = isType ? type : (project ?? type);
      const symbol = found
        ? this.table.symbolOf(found)
        : this.table.symbolOf(owner)?.children.find(({ name, kind }) => kind === "interface" && name === path[i]);
      if (segment) this.sites.push({ span: segment, symbol, lookup });
      owner = found ?? (symbol && owner);
    });
  }

  /** Call this last. The whole comes before its parts, since it tells what they bind and initialize. */
  addRecorded(): void {
    const { expressions, typeNames } = this.recording;
    const recorded = [...expressions].reverse();
    for (const [syntax] of recorded) {
      if (syntax.kind === "let" && !syntax.safe) this.bind([syntax.binding.name], syntax.body);
      else if (syntax.kind === "binary") this.noteOperands(syntax);
      else if (syntax.kind === "iterate")
        this.bind(
          syntax.variables.map(({ name }) => name),
          syntax.body,
        );
    }
    for (const [syntax, checked] of recorded) this.add(syntax, checked);
    for (const [{ path, span }, scope] of typeNames) {
      const symbol = this.table.symbolOf(declared(findType(path, scope)));
      this.addQualified(path, span, scope, { symbol, lookup: { among: "types", scope } });
    }
  }

  /** The checker walks the left side of a chain of operators in a loop, so only the whole chain is recorded. */
  private noteOperands(chain: Syntax): void {
    for (; chain.kind === "binary"; chain = chain.left) {
      const left = this.recording.expressions.get(chain.left)?.result;
      this.compared.set(chain.right, left?.type);
      if (left && chain.operator === "=") this.initialize(chain.right, pathOf(left));
    }
  }

  private add(syntax: Syntax, checked: Checked): void {
    const { scope } = checked;
    const values: Lookup = { among: "values", scope, expected: checked.expected ?? this.compared.get(syntax) };
    if (syntax.kind === "name") {
      this.addQualified(syntax.path, syntax.span, scope, {
        ...this.meaningOf(syntax.path.at(-1)!, checked),
        lookup: values,
      });
    } else if (syntax.kind === "member") {
      const lookup = this.after(syntax.target, syntax.name);
      this.sites.push({ span: syntax.name.span, ...this.meaningOf(syntax.name.text, checked), lookup });
    } else if (syntax.kind === "call") this.addCall(syntax, checked, values);
    else if (syntax.kind === "initializer") this.addEntries(syntax, checked);
    else if (syntax.kind === "iterate")
      this.sites.push({ span: syntax.name.span, lookup: this.after(syntax.source, syntax.name) });
  }

  private addCall({ name, args, style }: SyntaxOf<"call">, { result, scope }: Checked, values: Lookup): void {
    const call = bare(result);
    const symbol =
      call.kind === "call" && call.operation.name === name.text ? this.table.symbolOf(call.operation) : undefined;
    if (style) return void this.sites.push({ span: name.span, symbol, lookup: this.after(args[0], name) });
    if (name.text === "[]") return;
    const path = name.span.file.text.slice(name.span.start, name.span.end).split(/\s*::\s*/);
    this.addQualified(path, name.span, scope, { symbol, lookup: values });
  }

  private addEntries(syntax: SyntaxOf<"initializer">, { result, scope }: Checked): void {
    const { type } = result;
    if (result.kind !== "compound") {
      const base = baseOf(type);
      const whole = base.kind === "collection" && base.collection === "sequence" && this.initialized.get(syntax);
      syntax.entries.forEach(({ value }, i) => this.initialize(value, whole ? `${whole}[${i}]` : undefined));
      return;
    }
    const taken = syntax.entries.flatMap(({ path }) => (path.length === 1 ? [path[0].text] : []));
    const lookup: Lookup = { among: "slots", type, taken };
    for (const { path: names, value } of syntax.entries) {
      if (names.length === 0) {
        // While a slot's name is being typed, it reads as an entry without one.
        this.sites.push({ span: value.span, lookup });
        continue;
      }
      const [slot, annotation] = names as [Name, Name?];
      const path = this.initialized.get(syntax)?.concat(`.${slot.text}`);
      this.sites.push({ span: slot.span, symbol: this.table.symbolOf(slotOf(type, slot.text)), path, lookup });
      if (!annotation) {
        this.initialize(value, path);
        continue;
      }
      this.sites.push({
        span: annotation.span,
        symbol: this.table.symbolOf(result.entries.find(({ span }) => span.start === slot.span.start)?.annotation),
        path: path?.concat(`.${annotation.text}`),
        lookup: { among: "annotations", scope },
      });
    }
  }

  private after(operand: Syntax, { span }: Name): Lookup | undefined {
    const checked = this.recording.expressions.get(operand);
    if (!checked) return undefined;
    const arrow = /->\s*$/.test(span.file.text.slice(operand.span.end, span.start));
    return { among: "parts", scope: checked.scope, target: checked.result, arrow };
  }

  private meaningOf(name: string, { result }: Checked): Pick<Site, "symbol" | "path"> {
    const expression = bare(result);
    if (expression.kind === "local") return { symbol: this.symbolOfLocal.get(expression.local) };
    // A shorthand, such as the opposite end of a reference, expands to names that nobody wrote here.
    const entity = entityOf(expression);
    return entity?.name === name ? { symbol: this.table.symbolOf(entity), path: pathOf(result) } : {};
  }
}
