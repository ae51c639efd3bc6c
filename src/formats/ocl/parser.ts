/** Complete OCL documents: packages, contexts and their clauses. */
import { spanning } from "../../../model/source.js";
import type {
  AttachmentSyntax,
  ConditionSyntax,
  Name,
  OperationSyntax,
  SignatureSyntax,
  Syntax,
  TypeSyntax,
} from "../../../model/syntax.js";
import type { ParseInput } from "../../reading/recovering-parser.js";
import { overInstances, withAlias, withTupleMessage } from "./conditions.js";
import { ExpressionParser } from "./expression-parser.js";
import { AnyName, OCL, Text } from "./tokens.js";
import { COLLECTIONS, pathOf } from "./type-parser.js";

const T = OCL.fixed;

interface OclDocument {
  readonly attachments: readonly AttachmentSyntax[];
  /** The other OCL files that it names, as written. */
  readonly includes: readonly Name[];
}

/** What the clauses that follow are about. */
interface Context {
  readonly type?: TypeSyntax;
  /** Another name for `self`, and names for further instances. */
  readonly variables?: readonly Name[];
  readonly property?: { readonly name: Name; readonly type?: TypeSyntax };
  readonly operation?: SignatureSyntax;
}

const CLAUSES: ReadonlySet<string> = new Set(["inv", "def", "init", "derive", "pre", "post", "body"]);

const IMPORTS: ReadonlySet<string> = new Set(["import", "include", "library"]);

function typeNamed(path: readonly Name[]): TypeSyntax | undefined {
  if (path.length === 0) return undefined;
  return {
    kind: "named",
    path: pathOf(path),
    span: spanning(path[0].span, path[path.length - 1].span),
  };
}

class OclParser extends ExpressionParser {
  private attachments: AttachmentSyntax[] = [];
  private includes: Name[] = [];
  private package: readonly Name[] = [];
  /** Absent after a broken `context` line, whose clauses are then only checked for syntax. */
  private context: Context | undefined;

  constructor() {
    super();
    this.performSelfAnalysis();
  }

  parse<Result>(source: ParseInput, rule: (parser: this) => Result): Result | undefined {
    Object.assign(this, { attachments: [], includes: [], package: [], aliases: new Set(), context: {} });
    return this.run(source, OCL.tokenize(source.file.text), () => rule(this));
  }

  readonly wholeExpression = this.RULE("wholeExpression", (): Syntax => this.SUBRULE(this.expression));

  readonly document = this.RULE("document", (): OclDocument => {
    const enterPackage = (): void => {
      this.CONSUME(T.package);
      const path = this.SUBRULE(this.path);
      this.ACTION(() =>
        Object.assign(this, { package: path.filter(({ text }) => !this.aliases.has(text)), context: {} }),
      );
    };
    const item = (): unknown =>
      this.OR({
        ERR_MSG: "'package', 'context' or a clause such as 'inv'",
        DEF: [
          { ALT: enterPackage },
          { ALT: () => (this.CONSUME(T.endpackage), Object.assign(this, { package: [], context: {} })) },
          { ALT: () => this.SUBRULE(this.contextLine) },
          { GATE: () => IMPORTS.has(this.LA(1).image), ALT: () => this.SUBRULE(this.import) },
          { GATE: () => /^(def|static)$/.test(this.LA(1).image), ALT: () => this.SUBRULE(this.definition) },
          { GATE: () => CLAUSES.has(this.LA(1).image), ALT: () => this.SUBRULE(this.clause) },
        ],
      });
    this.repeat(
      () => false,
      item,
      (start, failed) => this.nextClause(Math.max(failed, start + 1)),
    );
    return { attachments: this.attachments, includes: this.includes };
  });

  /** The model stands in for any metamodel that is imported, so only OCL files are read. */
  private readonly import = this.RULE("import", (): void => {
    const keyword = this.CONSUME(AnyName);
    const alias = this.OPTION({
      GATE: () => this.at(T[":"], 2),
      DEF: () => [this.SUBRULE(this.name), this.CONSUME(T[":"])] as const,
    });
    const target = this.OR({
      ERR_MSG: "a file name in quotes",
      DEF: [{ ALT: () => this.CONSUME(Text) }, { ALT: () => this.CONSUME2(AnyName) }],
    });
    this.MANY(() => {
      this.CONSUME(T["::"]);
      this.OR2([{ ALT: () => this.CONSUME3(AnyName) }, { ALT: () => this.CONSUME(T["*"]) }]);
    });
    this.OPTION2(() => this.CONSUME(T[";"]));
    this.ACTION(() => {
      const file = this.nameOf(target, target.tokenType === Text ? this.unquoted(target).replace(/#.*/s, "") : "");
      if (alias) this.aliases.add(alias[0].text);
      if (/\.ocl$/i.test(file.text)) this.includes.push(file);
      else if (keyword.image === "include")
        this.fail("unknown-format", "the name of an included file ends in .ocl", file.span);
      else if (keyword.image === "library")
        this.source.diagnostics.warning("ignored", "only the built-in library is used", file.span);
    });
  });

  private readonly signature = this.RULE("signature", (): OperationSyntax["parameters"] => {
    this.CONSUME(T["("]);
    const parameters = this.SUBRULE(this.parameters);
    this.CONSUME(T[")"]);
    return parameters;
  });

  private readonly contextLine = this.RULE("contextLine", (): void => {
    this.context = undefined;
    this.CONSUME(T.context);
    const context = this.OR<Context>({
      ERR_MSG: "a name",
      DEF: [
        { GATE: () => this.atContextVariables(), ALT: () => this.SUBRULE(this.contextVariables) },
        {
          GATE: () => COLLECTIONS.has(this.LA(1).image) && this.at(T["("], 2),
          ALT: () => ({ type: this.SUBRULE(this.type) }),
        },
        { ALT: () => this.SUBRULE(this.contextPath) },
      ],
    });
    this.ACTION(() => (this.context = context));
  });

  /** `a, b : T`, `self : T`, or Eclipse OCL's `a T`. A single `a : T` reads like a property. */
  private readonly contextVariables = this.RULE("contextVariables", (): Context => {
    const variables: Name[] = [];
    this.AT_LEAST_ONE_SEP({
      SEP: T[","],
      DEF: () =>
        variables.push(
          this.OR([{ ALT: () => this.SUBRULE(this.name) }, { ALT: () => this.nameOf(this.CONSUME(T.self)) }]),
        ),
    });
    this.OPTION(() => this.CONSUME(T[":"]));
    return { variables, type: this.SUBRULE(this.type) };
  });

  private readonly contextPath = this.RULE("contextPath", (): Context => {
    const path = this.SUBRULE(this.path);
    const parameters = this.OPTION(() => this.SUBRULE(this.signature));
    const type = this.OPTION2(() => {
      this.CONSUME(T[":"]);
      return this.OPTION3({
        GATE: () => !parameters || !CLAUSES.has(this.LA(1).image),
        DEF: () => this.SUBRULE(this.type),
      });
    });
    return this.ACTION(() => {
      const [name, owner] = [path[path.length - 1], typeNamed(path.slice(0, -1))];
      if (parameters) return { type: owner, operation: { name, parameters, result: type } };
      if (/^(init|derive)$/.test(this.LA(1).image)) return { type: owner, property: { name, type } };
      return type ? { type, variables: [name] } : { type: typeNamed(path) };
    });
  });

  private readonly heading = this.RULE("heading", (): { keyword: Name; name?: Name; message?: Syntax } => {
    const [keyword, name] = [this.nameOf(this.CONSUME(AnyName)), this.OPTION(() => this.SUBRULE(this.name))];
    const message = this.OPTION2(() => {
      this.CONSUME(T["("]);
      const text = this.SUBRULE(this.expression);
      this.CONSUME(T[")"]);
      return text;
    });
    this.CONSUME(T[":"]);
    return { keyword, name, message };
  });

  private readonly definition = this.RULE("definition", (): void => {
    const isStatic = !!this.OPTION2({ GATE: () => this.LA(1).image === "static", DEF: () => this.CONSUME(AnyName) });
    const { keyword } = this.SUBRULE(this.heading);
    this.ACTION(() => keyword.text !== "def" && this.fail("syntax", "only a 'def' can be static", keyword.span));
    const name = this.SUBRULE(this.name);
    const parameters = this.OPTION(() => this.SUBRULE(this.signature));
    const result = this.SUBRULE(this.typeClause);
    this.CONSUME(T["="]);
    const value = this.SUBRULE(this.expression);
    this.ACTION(() => {
      if (!this.context) return;
      const { type: context, variables } = this.context;
      const body = isStatic ? value : withAlias(variables?.[0], value);
      const operation: OperationSyntax = {
        kind: "operation",
        name,
        parameters: parameters ?? [],
        result,
        body,
        static: isStatic,
      };
      this.attachments.push({ package: this.package, context, kind: "definition", operation, attribute: !parameters });
    });
  });

  private readonly clause = this.RULE("clause", (): void => {
    const heading = this.SUBRULE(this.heading);
    const expression = this.SUBRULE(this.expression);
    this.ACTION(() => {
      const { keyword, name, message } = heading;
      if (this.context) this.attach(keyword, { name, message, expression }, this.context);
    });
  });

  private attach(
    { text: kind, span }: Name,
    condition: ConditionSyntax,
    { type: context, variables = [], property, operation }: Context,
  ): void {
    const about = { package: this.package, context };
    if (kind === "inv" && !property && !operation)
      this.attachments.push({
        ...about,
        kind: "invariant",
        ...overInstances(variables, context, withTupleMessage(condition)),
      });
    else if ((kind === "init" || kind === "derive") && property)
      this.attachments.push({
        ...about,
        kind,
        property: property.name,
        type: property.type,
        value: condition.expression,
      });
    else if ((kind === "pre" || kind === "post") && operation)
      this.attachments.push({ ...about, kind, operation, ...withTupleMessage(condition) });
    else if (kind === "body" && operation) this.attachments.push({ ...about, kind, operation, ...condition });
    else {
      const member = kind === "inv" ? "" : kind === "init" || kind === "derive" ? "::slot" : "::operation(...)";
      this.fail("syntax", `'${kind}' needs a line 'context Compound${member}' before it`, span);
    }
  }

  private atContextVariables(): boolean {
    const second = this.LA(2).image;
    const namesType = this.at(AnyName, 2) && !CLAUSES.has(second) && !IMPORTS.has(second) && second !== "static";
    // A misspelt clause, as in `context Part invariant:`, is no type.
    return (
      this.at(T.self) ||
      second === "," ||
      (namesType && !this.at(T[":"], 3) && (!this.at(T[":"], 4) || CLAUSES.has(this.LA(3).image)))
    );
  }

  private nextClause(from: number): number {
    const { tokens } = this;
    for (let position = from; position < tokens.length; position++) {
      const { image } = tokens[position];
      const after = (ahead: number): string | undefined => tokens[position + ahead]?.image;
      const heads =
        CLAUSES.has(image) &&
        (after(1) === ":" || after(2) === ":" || (/^\w/.test(after(1) ?? "") && after(2) === "("));
      const opens = image === "context" || image === "package" || image === "endpackage";
      if (heads || opens || (image === "static" && after(1) === "def")) return position;
    }
    return tokens.length;
  }
}

let parser: OclParser | undefined;

export function parseOcl(source: ParseInput): OclDocument {
  return (parser ??= new OclParser()).parse(source, (ocl) => ocl.document()) ?? { attachments: [], includes: [] };
}

export function parseOclExpression(source: ParseInput): Syntax | undefined {
  return (parser ??= new OclParser()).parse(source, (ocl) => ocl.wholeExpression());
}
