/** The projects and declarations of IVML. */
import type { IToken } from "chevrotain";
import type {
  ImportSyntax,
  MemberOf,
  MemberSyntax,
  Name,
  OperationSyntax,
  ProjectSyntax,
  Syntax,
  SyntaxOf,
  TypeSyntax,
} from "../../../model/syntax.js";
import { parseVersion } from "../../../model/versions.js";
import type { ParseInput } from "../../reading/recovering-parser.js";
import { endOf } from "../../reading/vocabulary.js";
import { BlockParser } from "./block-parser.js";
import { DocComments } from "./doc-comments.js";
import { AnyName, IVML, Numeral, Text } from "./tokens.js";

const T = IVML.fixed;

type Draft = {
  -readonly [Key in keyof ProjectSyntax]: ProjectSyntax[Key] extends readonly (infer Item)[]
    ? Item[]
    : ProjectSyntax[Key];
};
type Holder = "project" | "compound" | "assign" | "eval";

const ALLOWED_IN: Record<Exclude<Holder, "project">, readonly MemberSyntax["kind"][]> = {
  compound: ["variable", "statement", "assign", "eval"],
  assign: ["variable", "statement", "assign"],
  eval: ["statement", "eval"],
};

class IvmlParser extends BlockParser {
  private docs = new DocComments("", []);

  constructor() {
    super();
    this.performSelfAnalysis();
  }

  parse<Result>(source: ParseInput, rule: (parser: this) => Result): Result | undefined {
    const lexed = IVML.tokenize(source.file.text);
    this.docs = new DocComments(source.file.text, lexed.comments);
    this.unreadNames = new Set();
    return this.run(source, lexed, () => rule(this));
  }

  readonly wholeExpression = this.RULE("wholeExpression", (): Syntax => {
    const expression = this.SUBRULE(this.body);
    this.OPTION(() => this.CONSUME(T[";"]));
    return expression;
  });

  readonly wholeType = this.RULE("wholeType", (): TypeSyntax => this.SUBRULE(this.type));

  readonly file = this.RULE("file", (): ProjectSyntax[] => {
    const projects: Draft[] = [];
    const nextProject = (start: number): number => {
      let position = start + 1;
      for (; position < this.tokens.length && this.tokens[position].tokenType !== T.project; position++)
        this.unreadNames.add(this.tokens[position].image);
      return position;
    };
    this.repeat(
      () => false,
      () => this.SUBRULE(this.project, { ARGS: [projects] }),
      nextProject,
    );
    return projects;
  });

  private readonly project = this.RULE("project", (projects: Draft[]): void => {
    this.CONSUME(T.project);
    const project: Draft = {
      name: this.name(),
      imports: [],
      conflicts: [],
      interfaces: [],
      members: [],
      unreadNames: this.unreadNames,
    };
    this.ACTION(() => projects.push(project));
    this.braced(() =>
      this.OR({
        ERR_MSG: "a declaration or a constraint",
        DEF: [
          {
            GATE: () => this.LA(1).image === "version" && !!parseVersion(this.LA(2).image),
            ALT: () => void (project.version = this.SUBRULE(this.version)),
          },
          { ALT: () => project.imports.push(this.SUBRULE(this.import)) },
          { ALT: () => project.conflicts.push((this.CONSUME(T.conflicts), this.SUBRULE(this.importTarget))) },
          { ALT: () => project.interfaces.push(this.SUBRULE(this.interface)) },
          { ALT: () => this.SUBRULE(this.member, { ARGS: [project.members, "project"] }) },
        ],
      }),
    );
  });

  private readonly version = this.RULE("version", (): readonly number[] | undefined => {
    this.CONSUME(AnyName);
    const { image } = this.CONSUME2(AnyName);
    this.semicolon();
    return parseVersion(image);
  });

  private readonly import = this.RULE("import", (): ImportSyntax => {
    this.OR([{ ALT: () => this.CONSUME(T.import) }, { ALT: () => this.CONSUME(T.insert) }]);
    return this.SUBRULE(this.importTarget);
  });

  private readonly importTarget = this.RULE("importTarget", (): ImportSyntax => {
    const name = this.name();
    const through = this.OPTION(() => (this.CONSUME(T["::"]), this.name()));
    const wildcard = this.OPTION2(() => this.CONSUME(T["*"])) !== undefined;
    const restriction = this.OPTION3(() => (this.CONSUME(T.with), this.SUBRULE(this.expression)));
    this.semicolon();
    return { name, interface: through, wildcard, restriction };
  });

  private readonly interface = this.RULE("interface", (): ProjectSyntax["interfaces"][number] => {
    this.CONSUME(T.interface);
    const name = this.name();
    const exports: SyntaxOf<"name">[] = [];
    this.braced(() => {
      this.CONSUME(T.export);
      this.AT_LEAST_ONE_SEP({ SEP: T[","], DEF: () => exports.push(this.SUBRULE(this.qualifiedName)) });
      this.semicolon();
    });
    return { name, exports };
  });

  private readonly members = this.RULE("members", (holder: Holder): MemberSyntax[] => {
    const members: MemberSyntax[] = [];
    this.nested(() => this.braced(() => this.SUBRULE(this.member, { ARGS: [members, holder] })));
    return members;
  });

  private readonly member = this.RULE("member", (members: MemberSyntax[], holder: Holder): void => {
    const first = this.LA(1);
    const hasMessage = first.image === "@" && this.LA(2).image === "message" && this.at(T["("], 3);
    const message = hasMessage && this.SUBRULE(this.message);
    const parsed = this.OR<MemberSyntax | MemberSyntax[]>({
      ERR_MSG: "a declaration or a constraint",
      DEF: this.memberKinds,
    });
    this.ACTION(() => {
      for (const member of Array.isArray(parsed) ? parsed : [parsed]) {
        if (holder === "project" || ALLOWED_IN[holder].includes(member.kind))
          members.push(message ? this.withMessage(member, message, first) : member);
        else
          this.fail(
            "syntax",
            `this cannot stand inside ${holder === "compound" ? "a compound" : `an ${holder} block`}`,
            this.spanOf(first),
          );
      }
    });
  });

  private readonly message = this.RULE("message", (): Syntax => {
    this.CONSUME(T["@"]);
    this.CONSUME(AnyName);
    this.CONSUME(T["("]);
    const text = this.CONSUME(Text);
    this.CONSUME(T[")"]);
    return { kind: "literal", value: this.unquoted(text), span: this.spanOf(text) };
  });

  private withMessage(member: MemberSyntax, message: Syntax, first: IToken): MemberSyntax {
    if (member.kind === "variable")
      return { ...member, message, doc: member.doc ?? this.docs.of(first.startOffset, endOf(this.LA(0))) };
    if (member.kind === "statement" || (member.kind === "typedef" && member.restriction)) return { ...member, message };
    const places = "a constraint, a Constraint variable or a typedef with a restriction";
    this.fail("syntax", `'@message' stands before ${places}`, this.spanOf(first));
    return member;
  }

  private readonly memberKinds = [
    { GATE: () => this.at(T.const) || this.atDeclaration(), ALT: () => this.SUBRULE(this.variables) },
    { ALT: () => this.SUBRULE(this.enumeration) },
    { ALT: () => this.SUBRULE(this.compound) },
    { ALT: () => this.SUBRULE(this.typedef) },
    { ALT: () => this.SUBRULE(this.annotation) },
    { ALT: () => this.SUBRULE(this.assignBlock) },
    {
      ALT: (): MemberSyntax => (
        this.CONSUME(T.eval),
        { kind: "eval", members: this.SUBRULE(this.members, { ARGS: ["eval"] }) }
      ),
    },
    { ALT: () => this.SUBRULE(this.freeze) },
    { ALT: () => this.SUBRULE(this.operation) },
    { ALT: () => this.SUBRULE(this.statement) },
  ];

  private readonly statement = this.RULE("statement", (): MemberSyntax => {
    const expression = this.SUBRULE(this.expression);
    this.semicolon();
    return { kind: "statement", expression };
  });

  private readonly initialValue = this.RULE(
    "initialValue",
    (): Syntax => (this.CONSUME(T["="]), this.SUBRULE(this.expression)),
  );

  private readonly variables = this.RULE("variables", (): MemberSyntax[] => {
    const { startOffset } = this.LA(1);
    const constant = this.OPTION(() => this.CONSUME(T.const)) !== undefined;
    const type = this.SUBRULE(this.type);
    const items: [Name, Syntax | undefined][] = [];
    this.AT_LEAST_ONE_SEP({
      SEP: T[","],
      DEF: () => items.push([this.name(), this.OPTION2(() => this.SUBRULE(this.initialValue))]),
    });
    this.semicolon();
    const doc = this.docs.of(startOffset, endOf(this.LA(0)));
    return items.map(([name, value]) => ({ kind: "variable", name, type, value, constant, doc }));
  });

  private readonly enumeration = this.RULE("enumeration", (): MemberSyntax => {
    this.CONSUME(T.enum);
    const name = this.name();
    const literals: { name: Name; ordinal?: number }[] = [];
    this.CONSUME(T["{"]);
    this.AT_LEAST_ONE_SEP({
      SEP: T[","],
      DEF: () => literals.push({ name: this.name(), ordinal: this.OPTION(() => this.SUBRULE(this.ordinal)) }),
    });
    this.CONSUME(T["}"]);
    const ignored = this.OPTION2(() => (this.CONSUME(T.with), this.SUBRULE(this.parenthesized)));
    this.ACTION(
      () =>
        ignored &&
        this.source.diagnostics.warning(
          "ignored",
          "a restriction on an enum has no effect; use a typedef",
          ignored.span,
        ),
    );
    this.OPTION3(() => this.CONSUME(T[";"]));
    return { kind: "enum", name, literals };
  });

  private readonly ordinal = this.RULE("ordinal", (): number => {
    this.CONSUME(T["="]);
    const sign = this.OPTION(() => this.CONSUME(T["-"])) ? -1 : 1;
    const digits = this.CONSUME(Numeral);
    if (!Number.isSafeInteger(Number(digits.image)))
      this.fail("invalid-enum", "an ordinal is a whole number", this.spanOf(digits));
    return sign * Number(digits.image);
  });

  private readonly compound = this.RULE("compound", (): MemberSyntax => {
    const abstract = this.OPTION(() => this.CONSUME(T.abstract)) !== undefined;
    this.CONSUME(T.compound);
    const name = this.name();
    const parents: TypeSyntax[] = [];
    this.OPTION2(() => {
      this.CONSUME(T.refines);
      this.AT_LEAST_ONE_SEP({ SEP: T[","], DEF: () => parents.push(this.SUBRULE(this.type)) });
    });
    return { kind: "compound", name, abstract, parents, members: this.SUBRULE(this.members, { ARGS: ["compound"] }) };
  });

  private readonly typedef = this.RULE("typedef", (): MemberSyntax => {
    this.CONSUME(T.typedef);
    const [name, type] = [this.name(), this.SUBRULE(this.type)];
    const restriction = this.OPTION(() => (this.CONSUME(T.with), this.SUBRULE(this.expression)));
    this.semicolon();
    return { kind: "typedef", name, type, restriction };
  });

  private readonly annotation = this.RULE("annotation", (): MemberSyntax => {
    const keyword = this.OR([{ ALT: () => this.CONSUME(T.annotate) }, { ALT: () => this.CONSUME(T.attribute) }]);
    if (keyword.image === "attribute")
      this.source.diagnostics.warning("deprecated", "'attribute' is now called 'annotate'", this.spanOf(keyword));
    const [type, name] = [this.SUBRULE(this.type), this.name()];
    const value = this.OPTION(() => this.SUBRULE(this.initialValue));
    const targets: Name[] = [];
    this.CONSUME(T.to);
    this.AT_LEAST_ONE_SEP({
      SEP: T[","],
      DEF: () => targets.push(this.OR2([{ ALT: () => this.nameOf(this.CONSUME(T["."])) }, { ALT: () => this.name() }])),
    });
    this.semicolon();
    return { kind: "annotation", name, type, value, targets };
  });

  private readonly assignBlock = this.RULE("assignBlock", (): MemberSyntax => {
    const values: { name: Name; value: Syntax }[] = [];
    this.CONSUME(T.assign);
    this.CONSUME(T["("]);
    this.AT_LEAST_ONE_SEP({
      SEP: T[","],
      DEF: () => values.push({ name: this.name(), value: this.SUBRULE(this.initialValue) }),
    });
    this.CONSUME(T[")"]);
    this.CONSUME(T.to);
    return { kind: "assign", values, members: this.SUBRULE(this.members, { ARGS: ["assign"] }) };
  });

  private readonly freeze = this.RULE("freeze", (): MemberSyntax => {
    const items: Syntax[] = [];
    this.CONSUME(T.freeze);
    this.braced(() => {
      const project = (): Syntax => ({ kind: "name", path: ["."], span: this.spanOf(this.CONSUME(T["."])) });
      items.push(
        this.OR({
          ERR_MSG: "a variable or a project",
          DEF: [{ ALT: project }, { ALT: () => this.SUBRULE(this.expression) }],
        }),
      );
      if (!this.at(T["}"])) this.semicolon();
    });
    const except = this.OPTION((): MemberOf<"freeze">["except"] => {
      this.CONSUME(T.but);
      this.CONSUME(T["("]);
      const name = this.name();
      this.CONSUME(T["|"]);
      const condition = this.SUBRULE2(this.expression);
      this.CONSUME(T[")"]);
      this.OPTION2(() => this.CONSUME2(T[";"]));
      return { name, condition };
    });
    return { kind: "freeze", items, except };
  });

  private readonly operation = this.RULE("operation", (): MemberSyntax => {
    const annotations: Name[] = [];
    const parameters: OperationSyntax["parameters"][number][] = [];
    this.MANY(() => annotations.push((this.CONSUME(T["@"]), this.name())));
    this.CONSUME(T.def);
    const isStatic = this.OPTION(() => this.CONSUME(T.static)) !== undefined;
    const [result, name] = [this.SUBRULE(this.type), this.name()];
    this.CONSUME(T["("]);
    this.MANY_SEP({
      SEP: T[","],
      DEF: () =>
        parameters.push({
          type: this.SUBRULE2(this.type),
          name: this.name(),
          value: this.OPTION2(() => this.SUBRULE(this.initialValue)),
        }),
    });
    this.CONSUME(T[")"]);
    this.CONSUME(T["="]);
    const body = this.SUBRULE(this.body);
    if (this.LA(0).image !== "}" || this.at(T[";"])) this.semicolon();
    return { kind: "operation", name, parameters, result, body, static: isStatic, annotations };
  });
}

let parser: IvmlParser | undefined;

export function parseIvml(source: ParseInput): ProjectSyntax[] {
  return (parser ??= new IvmlParser()).parse(source, (ivml) => ivml.file()) ?? [];
}

export function parseIvmlExpression(source: ParseInput): Syntax | undefined {
  return (parser ??= new IvmlParser()).parse(source, (ivml) => ivml.wholeExpression());
}

export function parseIvmlType(source: ParseInput): TypeSyntax | undefined {
  return (parser ??= new IvmlParser()).parse(source, (ivml) => ivml.wholeType());
}
