/** Complete OCL documents: packages, contexts and their clauses. */
import { spanning } from "../../../model/source.js";
import type { AttachmentSyntax, Name, OperationSyntax, Syntax, TypeSyntax } from "../../../model/syntax.js";
import type { ParseInput } from "../../reading/recovering-parser.js";
import { ExpressionParser } from "./expression-parser.js";
import { AnyName, OCL } from "./tokens.js";

const T = OCL.fixed;

/** What the clauses that follow are about. */
interface Context {
  readonly type?: TypeSyntax;
  /** Another name for `self`. */
  readonly alias?: Name;
  readonly property?: { readonly name: Name; readonly type?: TypeSyntax };
  readonly operation?: Pick<OperationSyntax, "name" | "parameters">;
}

const CLAUSES: ReadonlySet<string> = new Set(["inv", "def", "init", "derive", "pre", "post", "body"]);

function typeNamed(path: readonly Name[]): TypeSyntax | undefined {
  if (path.length === 0) return undefined;
  return {
    kind: "named",
    path: path.map(({ text }) => text),
    span: spanning(path[0].span, path[path.length - 1].span),
  };
}

class OclParser extends ExpressionParser {
  private attachments: AttachmentSyntax[] = [];
  private project: Name | undefined;
  /** Absent after a broken `context` line, whose clauses are then only checked for syntax. */
  private context: Context | undefined;

  constructor() {
    super();
    this.performSelfAnalysis();
  }

  parse<Result>(source: ParseInput, rule: (parser: this) => Result): Result | undefined {
    Object.assign(this, { attachments: [], project: undefined, context: {} });
    return this.run(source, OCL.tokenize(source.file.text), () => rule(this));
  }

  readonly wholeExpression = this.RULE("wholeExpression", (): Syntax => this.SUBRULE(this.expression));

  readonly document = this.RULE("document", (): AttachmentSyntax[] => {
    const enterPackage = (): void => {
      this.CONSUME(T.package);
      Object.assign(this, { project: this.SUBRULE(this.name), context: {} });
    };
    const item = (): unknown =>
      this.OR({
        ERR_MSG: "'package', 'context' or a clause such as 'inv'",
        DEF: [
          { ALT: enterPackage },
          { ALT: () => (this.CONSUME(T.endpackage), Object.assign(this, { project: undefined, context: {} })) },
          { ALT: () => this.SUBRULE(this.contextLine) },
          { GATE: () => this.LA(1).image === "def", ALT: () => this.SUBRULE(this.definition) },
          { GATE: () => CLAUSES.has(this.LA(1).image), ALT: () => this.SUBRULE(this.clause) },
        ],
      });
    this.repeat(
      () => false,
      item,
      (start, failed) => this.nextClause(Math.max(failed, start + 1)),
    );
    return this.attachments;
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
    const path = this.SUBRULE(this.path);
    const parameters = this.OPTION(() => this.SUBRULE(this.signature));
    const type = this.OPTION2(() => this.SUBRULE(this.typeClause));
    this.ACTION(() => {
      const [name, owner] = [path[path.length - 1], typeNamed(path.slice(0, -1))];
      if (parameters) this.context = { type: owner, operation: { name, parameters } };
      else if (/^(init|derive)$/.test(this.LA(1).image)) this.context = { type: owner, property: { name, type } };
      else this.context = type ? { type, alias: name } : { type: typeNamed(path) };
    });
  });

  private readonly heading = this.RULE("heading", (): { keyword: Name; name?: Name } => {
    const heading = { keyword: this.nameOf(this.CONSUME(AnyName)), name: this.OPTION(() => this.SUBRULE(this.name)) };
    this.CONSUME(T[":"]);
    return heading;
  });

  private readonly definition = this.RULE("definition", (): void => {
    this.SUBRULE(this.heading);
    const name = this.SUBRULE(this.name);
    const parameters = this.OPTION(() => this.SUBRULE(this.signature));
    const result = this.SUBRULE(this.typeClause);
    this.CONSUME(T["="]);
    const value = this.SUBRULE(this.expression);
    this.ACTION(() => {
      const operation: OperationSyntax = {
        kind: "operation",
        name,
        parameters: parameters ?? [],
        result,
        body: this.withAlias(value),
      };
      if (this.context)
        this.attachments.push({
          project: this.project,
          context: this.context.type,
          kind: "definition",
          operation,
          attribute: !parameters,
        });
    });
  });

  private readonly clause = this.RULE("clause", (): void => {
    const { keyword, name } = this.SUBRULE(this.heading);
    const expression = this.SUBRULE(this.expression);
    this.ACTION(() => {
      if (!this.context) return;
      const { type: context, property, operation } = this.context;
      const about = { project: this.project, context };
      const kind = keyword.text;
      if (kind === "inv" && !property && !operation)
        this.attachments.push({ ...about, kind: "invariant", name, expression: this.withAlias(expression) });
      else if ((kind === "init" || kind === "derive") && property)
        this.attachments.push({ ...about, kind, property: property.name, type: property.type, value: expression });
      else if ((kind === "pre" || kind === "post") && operation)
        this.attachments.push({ ...about, kind, operation, name, expression });
      else if (kind === "body")
        this.fail("unsupported", "'body' is not supported; define the operation with 'def'", keyword.span);
      else {
        const needed =
          kind === "inv"
            ? "Compound"
            : kind === "init" || kind === "derive"
              ? "Compound::slot"
              : "Compound::operation(...)";
        this.fail("syntax", `'${kind}' needs a line 'context ${needed}' before it`, keyword.span);
      }
    });
  });

  private withAlias(body: Syntax): Syntax {
    const name = this.context?.alias;
    return name
      ? { kind: "let", binding: { name, value: { kind: "self", span: name.span } }, body, span: body.span }
      : body;
  }

  private nextClause(from: number): number {
    const { tokens } = this;
    for (let position = from; position < tokens.length; position++) {
      const { image } = tokens[position];
      const heads = CLAUSES.has(image) && [1, 2].some((ahead) => tokens[position + ahead]?.image === ":");
      if (heads || image === "context" || image === "package" || image === "endpackage") return position;
    }
    return tokens.length;
  }
}

let parser: OclParser | undefined;

export function parseOcl(source: ParseInput): AttachmentSyntax[] {
  return (parser ??= new OclParser()).parse(source, (ocl) => ocl.document()) ?? [];
}

export function parseOclExpression(source: ParseInput): Syntax | undefined {
  return (parser ??= new OclParser()).parse(source, (ocl) => ocl.wholeExpression());
}
