/**
 * Builds projects from code. Each becomes IVML text that goes through the same reader and checker as a file, so a built
 * model has the same diagnostics, and its conflicts have source lines to show. Types are written as in IVML.
 */
import { ResolventError } from "./diagnostics.js";
import { treeText, type ExpressionTree } from "./expression-tree.js";
import { nameText, quoted, withoutControls } from "./ivml-text.js";
import { tableText, type TableCell } from "./table-text.js";

export interface VariableOptions {
  readonly default?: ExpressionTree;
  readonly const?: boolean;
  readonly doc?: string;
  /** Values for its annotations. */
  readonly annotations?: Readonly<Record<string, ExpressionTree>>;
  /** For a Constraint: what end users are told when it fails. */
  readonly message?: string;
}

export interface ConstraintOptions {
  readonly name?: string;
  /** What end users are told when it fails. */
  readonly message?: string;
}

export interface CompoundBuilder {
  slot(name: string, type: string, options?: VariableOptions): this;
  /** With a name it becomes a Constraint slot, which a refinement can replace. */
  constraint(expression: ExpressionTree, nameOrOptions?: string | ConstraintOptions): this;
}

export interface ProjectBuilder {
  /** `with` restricts the version, as in `Base.version >= v2`. */
  import(project: string, options?: { readonly with?: string }): this;
  /** With ordinals the enum is ordered. */
  enum(name: string, literals: readonly string[] | Readonly<Record<string, number>>): this;
  typedef(name: string, base: string, restriction?: ExpressionTree, options?: Pick<ConstraintOptions, "message">): this;
  compound(
    name: string,
    define: (compound: CompoundBuilder) => unknown,
    options?: { readonly refines?: readonly string[]; readonly abstract?: boolean },
  ): this;
  variable(name: string, type: string, options?: VariableOptions): this;
  /** Gives the annotation to everything declared in the project. */
  annotation(name: string, type: string, value?: ExpressionTree): this;
  operation(name: string, parameters: Readonly<Record<string, string>>, result: string, body: ExpressionTree): this;
  assign(target: ExpressionTree, value: ExpressionTree): this;
  /** With a name it becomes a Constraint variable, which an importer can replace. */
  constraint(expression: ExpressionTree, nameOrOptions?: string | ConstraintOptions): this;
  /** Allows only the listed combinations of the variables at these paths. A cell "*" is any value. */
  table(columns: readonly string[], rows: Iterable<readonly TableCell[]>, name?: string): this;
  /** Without names, freezes all variables of the project. */
  freeze(...variables: string[]): this;
}

export interface ModelBuilder {
  /** `version` is written like `v1.2`. */
  project(name: string, options?: { readonly version?: string }): ProjectBuilder;
}

const initialValue = (value: ExpressionTree | undefined): string =>
  value === undefined ? "" : ` = ${treeText(value)}`;

const messageText = (message: string | undefined): string =>
  message === undefined ? "" : `@message(${quoted(message)}) `;

class Members {
  readonly lines: string[] = [];

  variable(
    name: string,
    type: string,
    { default: value, const: constant, doc, annotations = {}, message }: VariableOptions = {},
  ): this {
    const values = Object.entries(annotations).map(([annotation, given]) => nameText(annotation) + initialValue(given));
    if (values.length > 0) this.add(`assign (${values.join(", ")}) to {`);
    for (const line of doc?.split(/\r\n?|\n/) ?? []) this.add(`// ${withoutControls(line)}`);
    this.add(`${messageText(message)}${constant ? "const " : ""}${type} ${nameText(name)}${initialValue(value)};`);
    return values.length > 0 ? this.add("}") : this;
  }

  constraint(expression: ExpressionTree, options: string | ConstraintOptions = {}): this {
    const { name, message }: ConstraintOptions = typeof options === "string" ? { name: options } : options;
    return name === undefined
      ? this.add(`${messageText(message)}${treeText(expression)};`)
      : this.variable(name, "Constraint", { default: expression, message });
  }

  protected add(line: string): this {
    this.lines.push(`  ${line}`);
    return this;
  }
}

class CompoundText extends Members implements CompoundBuilder {
  slot(name: string, type: string, options?: VariableOptions): this {
    return this.variable(name, type, options);
  }
}

class ProjectText extends Members implements ProjectBuilder {
  private readonly declared = new Set<string>();
  private imports = false;
  private readonly tables = new Map<string, { columns: readonly string[]; rows: (readonly TableCell[])[] }>();

  constructor(
    private readonly name: string,
    version?: string,
  ) {
    super();
    if (version !== undefined) this.add(`version ${version};`);
  }

  import(project: string, options: { readonly with?: string } = {}): this {
    this.imports = true;
    return this.add(`import ${nameText(project)}${options.with ? ` with (${options.with})` : ""};`);
  }

  enum(name: string, literals: readonly string[] | Readonly<Record<string, number>>): this {
    const written = Array.isArray(literals)
      ? literals.map(nameText)
      : Object.entries(literals).map(([literal, ordinal]) => `${nameText(literal)} = ${ordinal}`);
    return this.add(`enum ${nameText(name)} { ${written.join(", ")} };`);
  }

  typedef(name: string, base: string, restriction?: ExpressionTree, { message }: ConstraintOptions = {}): this {
    return this.add(
      `${messageText(message)}typedef ${nameText(name)} ${base}${restriction === undefined ? "" : ` with (${treeText(restriction)})`};`,
    );
  }

  compound(
    name: string,
    define: (compound: CompoundBuilder) => unknown,
    { refines = [], abstract }: Parameters<ProjectBuilder["compound"]>[2] = {},
  ): this {
    const body = new CompoundText();
    define(body);
    this.add(
      `${abstract ? "abstract " : ""}compound ${nameText(name)}${refines.length > 0 ? ` refines ${refines.map(nameText).join(", ")}` : ""} {`,
    );
    for (const line of body.lines) this.add(line);
    return this.add("}");
  }

  annotation(name: string, type: string, value?: ExpressionTree): this {
    return this.add(`annotate ${type} ${nameText(name)}${initialValue(value)} to .;`);
  }

  operation(name: string, parameters: Readonly<Record<string, string>>, result: string, body: ExpressionTree): this {
    const written = Object.entries(parameters).map(([parameter, type]) => `${type} ${nameText(parameter)}`);
    return this.add(`def ${result} ${nameText(name)}(${written.join(", ")}) = ${treeText(body)};`);
  }

  assign(target: ExpressionTree, value: ExpressionTree): this {
    return this.constraint({ call: "=", args: [target, value] });
  }

  override variable(name: string, type: string, options?: VariableOptions): this {
    this.declared.add(name);
    return super.variable(name, type, options);
  }

  table(columns: readonly string[], rows: Iterable<readonly TableCell[]>, name = `table${this.tables.size + 1}`): this {
    if (this.tables.has(name)) throw new ResolventError("invalid-argument", `the table '${name}' is built twice`);
    if (!Array.isArray(columns) || typeof rows?.[Symbol.iterator] !== "function")
      throw new ResolventError("invalid-argument", "a table takes an array of paths, and then its rows");
    this.tables.set(name, { columns, rows: [...rows] });
    return this;
  }

  freeze(...variables: string[]): this {
    return this.add(`freeze { ${variables.length > 0 ? variables.map(nameText).join("; ") : "."}; }`);
  }

  /** In a table, a name that the project declares means its own variable, whatever other projects declare. */
  sources(file: string, alone: boolean): [string, string][] {
    const own = (path: string): string =>
      (!alone || this.imports) && (this.declared.has(path) || this.declared.has(path.split(/[.[]/)[0]))
        ? `${this.name}::${path}`
        : path;
    return [
      [file, [`project ${nameText(this.name)} {`, ...this.lines, "}\n"].join("\n")],
      ...[...this.tables].map(([name, { columns, rows }]): [string, string] => [
        `${file}.${name}.csv`,
        tableText(name, columns.map(own), rows),
      ]),
    ];
  }
}

/** The text of each project that `define` builds and of its tables, as `Shop.ivml` and `Shop.ivml.prices.csv`. */
export function buildSources(define: (model: ModelBuilder) => unknown): Map<string, string> {
  const projects = new Map<string, ProjectText>();
  define({
    project(name, { version } = {}) {
      const file = `${name}${version === undefined ? "" : `.${version}`}.ivml`;
      if (projects.has(file)) throw new ResolventError("invalid-argument", `the project '${name}' is built twice`);
      return projects.set(file, new ProjectText(name, version)).get(file)!;
    },
  });
  return new Map([...projects].flatMap(([file, project]) => project.sources(file, projects.size === 1)));
}

/** The file of the project that a table was built for, if its name says so. */
export function projectFileOf(table: string): string | undefined {
  return /^(.*?\.ivml)\..*\.csv$/s.exec(table)?.[1];
}
