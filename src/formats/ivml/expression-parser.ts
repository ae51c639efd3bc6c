/** The types and expressions of IVML. */
import type { IToken } from "chevrotain";
import type { Span } from "../../../model/source.js";
import type { BindingSyntax, EntrySyntax, Name, Syntax, SyntaxOf, TypeSyntax } from "../../../model/syntax.js";
import { RecoveringParser, type Operand } from "../../reading/recovering-parser.js";
import { AnyName, BasicType, Constant, IVML, Numeral, Operator, Text, TypeConstructor } from "./tokens.js";

const T = IVML.fixed;

const LEVELS = ["implies iff", "=", "and or xor", "== <> !=", "< <= > >=", "+ -", "* /"];
const PRECEDENCE = new Map(
  LEVELS.flatMap((operators, level) => operators.split(" ").map((operator) => [operator, level] as const)),
);
const TERMINATORS: ReadonlySet<string> = new Set([",", ";", ")", "}"]);
const isOrdering = (operator: string): boolean => PRECEDENCE.get(operator) === PRECEDENCE.get("<");

export abstract class ExpressionParser extends RecoveringParser {
  constructor() {
    super(IVML.all, [
      [/^&/, "write 'and'"],
      [/^\|\|/, "write 'or'"],
      [/^!(?!=)/, "write 'not'"],
      [/^%/, "write mod(a, b)"],
      [/^\?/, "write if ... then ... else ... endif"],
      [/^#/, "a comment starts with //"],
    ]);
  }

  protected readonly qualifiedName = this.RULE("qualifiedName", (): SyntaxOf<"name"> => {
    const first = this.LA(1);
    const path = [this.name().text];
    this.MANY(() => {
      this.CONSUME(T["::"]);
      path.push(this.name().text);
    });
    return { kind: "name", path, span: this.since(first) };
  });

  protected readonly type = this.RULE("type", (): TypeSyntax => {
    const first = this.LA(1);
    return this.OR({
      ERR_MSG: "a type",
      DEF: [
        { ALT: (): TypeSyntax => ({ kind: "named", path: [this.CONSUME(BasicType).image], span: this.since(first) }) },
        { ALT: (): TypeSyntax => ({ ...this.SUBRULE(this.qualifiedName), kind: "named" }) },
        {
          ALT: (): TypeSyntax => {
            this.CONSUME(TypeConstructor);
            this.CONSUME(T["("]);
            const inner = this.nested(() => this.SUBRULE(this.type));
            this.CONSUME(T[")"]);
            const span = this.since(first);
            if (first.image === "refTo") return { kind: "reference", target: inner, span };
            return {
              kind: "collection",
              collection: first.image === "setOf" ? "set" : "sequence",
              element: inner,
              span,
            };
          },
        },
      ],
    });
  });

  protected readonly expression = this.RULE(
    "expression",
    (): Syntax =>
      this.singleToken() ??
      this.nested(() => {
        const operands = [this.operandFrom(this.LA(1), this.SUBRULE(this.operand))];
        const operators: IToken[] = [];
        this.MANY(() => {
          operators.push(this.CONSUME(Operator));
          operands.push(this.operandFrom(this.LA(1), this.SUBRULE2(this.operand)));
        });
        return this.combine(operands, operators, (operator) => PRECEDENCE.get(operator)!, joined);
      }),
  );

  /** An expression, or statements in braces. */
  protected readonly body = this.RULE("body", (): Syntax =>
    this.OR({
      ERR_MSG: "an expression",
      DEF: [
        { GATE: () => this.at(T["{"]) && this.comesBeforeClosing(";", 2), ALT: () => this.SUBRULE(this.block) },
        { ALT: () => this.SUBRULE(this.expression) },
      ],
    }),
  );

  private readonly block = this.RULE("block", (): Syntax => {
    const first = this.CONSUME(T["{"]);
    const statements: Syntax[] = [];
    this.AT_LEAST_ONE({
      ERR_MSG: "a statement",
      DEF: () => {
        statements.push(this.SUBRULE(this.expression));
        this.CONSUME(T[";"]);
      },
    });
    this.CONSUME(T["}"]);
    return { kind: "block", statements, span: this.since(first) };
  });

  /** Prefix operators apply to all the postfix steps, but a minus sign directly before a number is part of it. */
  private readonly operand = this.RULE("operand", (): Syntax => {
    const first = this.LA(1);
    const prefixed = (): Syntax => {
      const args = [this.nested(() => this.SUBRULE(this.operand))];
      return { kind: "call", name: this.nameOf(first), args, span: this.since(first) };
    };
    const isSign = (): boolean => this.at(Numeral, 2) || (this.at(T["("], 2) && this.comesBeforeClosing(",", 3));
    return this.OR({
      ERR_MSG: "an expression",
      DEF: [
        { GATE: () => this.at(T.not) || !isSign(), ALT: () => (this.SUBRULE(this.prefix), prefixed()) },
        {
          ALT: () => {
            let target = this.SUBRULE(this.primary);
            this.MANY(() => (target = this.SUBRULE(this.step, { ARGS: [target, first] })));
            return target;
          },
        },
      ],
    });
  });

  private readonly prefix = this.RULE("prefix", (): IToken =>
    this.OR([{ ALT: () => this.CONSUME(T.not) }, { ALT: () => this.CONSUME(T["-"]) }]),
  );

  private readonly step = this.RULE("step", (target: Syntax, first: IToken): Syntax => {
    const opening = this.LA(1);
    const named = (): Syntax => {
      const name = this.OR2({
        ERR_MSG: "a name",
        DEF: [
          { ALT: () => this.name() },
          { ALT: () => this.nameOf(this.CONSUME(Operator)) },
          { ALT: () => this.nameOf(this.CONSUME(T.not)) },
        ],
      });
      const call = this.OPTION(() =>
        this.SUBRULE(this.call, { ARGS: [name, first, target, opening.image === "." ? "dot" : "arrow"] }),
      );
      return call ?? { kind: "member", target, name, span: this.since(first) };
    };
    return this.OR([
      { ALT: () => (this.OR3([{ ALT: () => this.CONSUME(T["."]) }, { ALT: () => this.CONSUME(T["->"]) }]), named()) },
      {
        ALT: (): Syntax => {
          this.CONSUME(T["["]);
          const args = [target, this.SUBRULE(this.expression)];
          this.CONSUME(T["]"]);
          return { kind: "call", name: { text: "[]", span: this.since(opening) }, args, span: this.since(first) };
        },
      },
    ]);
  });

  private readonly call = this.RULE(
    "call",
    (name: Name, first: IToken, target?: Syntax, style?: "dot" | "arrow"): Syntax => {
      this.CONSUME(T["("]);
      const variables = this.OPTION({
        GATE: () => !!target && this.comesBeforeClosing("|", 1),
        DEF: () => this.SUBRULE(this.iteratorVariables),
      });
      const args = target ? [target] : [];
      const named: BindingSyntax[] = [];
      this.MANY_SEP({
        SEP: T[","],
        DEF: () => {
          const label = this.OPTION2({
            GATE: () => !variables && this.at(T["="], 2),
            DEF: () => [this.name(), this.CONSUME(T["="])] as const,
          });
          const value = this.SUBRULE(this.expression);
          if (label) named.push({ name: label[0], value });
          else args.push(value);
        },
      });
      this.CONSUME(T[")"]);
      const span = this.since(first);
      if (!variables) return { kind: "call", name, args, named, style, span };
      if (args.length !== 2) this.fail("syntax", "an iterator has one expression after the bar", span);
      return { kind: "iterate", name, source: target!, variables, body: args[args.length - 1], span };
    },
  );

  /** In `Integer a, b = 0` both have the type and the value, except that the first variables are the elements'. */
  private readonly iteratorVariables = this.RULE("iteratorVariables", (): BindingSyntax[] => {
    const variables: BindingSyntax[] = [];
    this.AT_LEAST_ONE_SEP({
      SEP: T[";"],
      DEF: () => {
        let type: TypeSyntax | undefined;
        let sharing = variables.length;
        this.AT_LEAST_ONE_SEP2({
          SEP: T[","],
          DEF: () => {
            const own = this.OPTION({ GATE: () => this.atDeclaration(), DEF: () => this.SUBRULE(this.type) });
            if (own) [type, sharing] = [own, variables.length];
            variables.push({ name: this.name(), type });
            const value = this.OPTION2(() => (this.CONSUME(T["="]), this.SUBRULE(this.expression)));
            if (!value) return;
            for (let i = sharing || variables.length - 1; i < variables.length; i++)
              variables[i] = { ...variables[i], value };
            sharing = variables.length;
          },
        });
      },
    });
    this.CONSUME(T["|"]);
    return variables;
  });

  private readonly primary = this.RULE("primary", (): Syntax => this.OR(this.primaries));

  private readonly primaries = [
    { ALT: (): Syntax => this.SUBRULE(this.named) },
    { ALT: (): Syntax => this.literal(this.CONSUME(Text)) },
    { ALT: (): Syntax => this.literal(this.CONSUME(Constant)) },
    { ALT: (): Syntax => this.numberOf(this.CONSUME(Numeral)) },
    { ALT: (): Syntax => ({ kind: "self", span: this.spanOf(this.CONSUME(T.self)) }) },
    { ALT: (): Syntax => this.SUBRULE(this.initializer, { ARGS: [this.LA(1)] }) },
    { ALT: (): Syntax => this.SUBRULE(this.parenthesized) },
    { ALT: (): Syntax => this.SUBRULE(this.conditional) },
    { ALT: (): Syntax => this.SUBRULE(this.binding) },
    { ALT: (): Syntax => this.SUBRULE(this.typeValue) },
    { ALT: (): Syntax => this.callOf(this.CONSUME(T.refBy), 1) },
    {
      GATE: () => this.at(T["-"]) && this.at(Numeral, 2),
      ALT: (): Syntax => {
        const [sign, digits] = [this.CONSUME(T["-"]), this.CONSUME2(Numeral)];
        return this.numberOf(digits, this.since(sign), -1);
      },
    },
    { GATE: () => this.at(T["("], 2), ALT: (): Syntax => this.callOf(this.CONSUME(Operator), 2) },
  ];

  private readonly named = this.RULE("named", (): Syntax => {
    const first = this.LA(1);
    const name = this.SUBRULE(this.qualifiedName);
    const { path, span } = name;
    const call = this.OPTION(() =>
      this.SUBRULE(this.call, { ARGS: [this.ACTION(() => ({ text: path[path.length - 1], span })), first] }),
    );
    return (
      this.OPTION2({
        GATE: () => !call,
        DEF: () => this.SUBRULE(this.initializer, { ARGS: [first, { kind: "named", path, span }] }),
      }) ??
      call ??
      name
    );
  });

  private readonly typeValue = this.RULE("typeValue", (): Syntax => {
    const first = this.LA(1);
    const type = this.SUBRULE(this.type);
    return (
      this.OPTION(() => this.SUBRULE(this.initializer, { ARGS: [first, type] })) ?? {
        kind: "type",
        type,
        span: type.span,
      }
    );
  });

  protected readonly parenthesized = this.RULE("parenthesized", (): Syntax => {
    this.CONSUME(T["("]);
    const inner = this.SUBRULE(this.expression);
    this.CONSUME(T[")"]);
    return inner;
  });

  private readonly conditional = this.RULE("conditional", (): Syntax => {
    const first = this.CONSUME(T.if);
    const condition = this.SUBRULE(this.expression);
    this.CONSUME(T.then);
    const then = this.SUBRULE(this.body);
    this.CONSUME(T.else);
    const otherwise = this.SUBRULE2(this.body);
    this.CONSUME(T.endif);
    return { kind: "if", condition, then, else: otherwise, span: this.since(first) };
  });

  private readonly binding = this.RULE("binding", (): Syntax => {
    const first = this.CONSUME(T.let);
    const [type, name] = [this.SUBRULE(this.type), this.name()];
    this.CONSUME(T["="]);
    const value = this.SUBRULE(this.expression);
    this.CONSUME(T.in);
    return { kind: "let", binding: { name, type, value }, body: this.SUBRULE(this.body), span: this.since(first) };
  });

  private readonly initializer = this.RULE("initializer", (first: IToken, type?: TypeSyntax): Syntax => {
    const entries: EntrySyntax[] = [];
    let separated = true;
    this.CONSUME(T["{"]);
    this.MANY({
      GATE: () => separated,
      DEF: () => {
        const path: Name[] = [];
        this.OPTION({
          GATE: () => this.at(T["="], 2) || (this.at(T["."], 2) && this.at(T["="], 4)),
          DEF: () => {
            this.AT_LEAST_ONE_SEP({ SEP: T["."], DEF: () => path.push(this.name()) });
            this.CONSUME(T["="]);
          },
        });
        entries.push({ path, value: this.SUBRULE(this.expression) });
        separated = this.OPTION2(() => this.CONSUME(T[","])) !== undefined;
      },
    });
    this.CONSUME(T["}"]);
    return { kind: "initializer", type, entries, span: this.since(first) };
  });

  /** A type followed by a name starts a declaration. */
  protected atDeclaration(): boolean {
    if (this.at(BasicType) || this.at(TypeConstructor)) return !this.at(T["."], 2);
    let ahead = 1;
    while (this.at(AnyName, ahead) && this.at(T["::"], ahead + 1)) ahead += 2;
    return this.at(AnyName, ahead) && this.at(AnyName, ahead + 1);
  }

  protected name(): Name {
    const token = this.CONSUME(AnyName);
    return this.nameOf(token, token.image.startsWith("`") ? this.unquoted(token) : token.image);
  }

  /** Most expressions in real models are a single literal or name, for which the way through all the rules is slow. */
  private singleToken(): Syntax | undefined {
    const token = this.LA(1);
    if (this.RECORDING_PHASE || !TERMINATORS.has(this.LA(2).image)) return undefined;
    if (token.tokenType === Text || this.at(Constant)) return this.literal(this.CONSUME(token.tokenType));
    if (token.tokenType === Numeral) return this.numberOf(this.CONSUME(Numeral));
    return this.at(AnyName) ? { kind: "name", path: [this.name().text], span: this.spanOf(token) } : undefined;
  }

  private callOf(name: IToken, occurrence: number): Syntax {
    return this.subrule(occurrence, this.call, { ARGS: [this.nameOf(name), name] });
  }

  private literal(token: IToken): Syntax {
    const value =
      token.tokenType === Text ? this.unquoted(token) : token.image === "null" ? null : token.image === "true";
    return { kind: "literal", value, span: this.spanOf(token) };
  }
}

/** `a < b <= c` means `a < b and b <= c`, unless the first comparison stands in parentheses. */
function joined(
  { image: operator }: IToken,
  { syntax: left, start }: Operand,
  { syntax: right }: Operand,
  span: Span,
): Syntax {
  const previous = left.kind === "binary" && left.operator === "and" && start === left.span.start ? left.right : left;
  if (
    !isOrdering(operator) ||
    previous.kind !== "binary" ||
    !isOrdering(previous.operator) ||
    start !== left.span.start
  ) {
    return { kind: "binary", operator, left, right, span };
  }
  const next: Syntax = {
    kind: "binary",
    operator,
    left: previous.right,
    right,
    span: { ...span, start: previous.right.span.start },
  };
  return { kind: "binary", operator: "and", left, right: next, span };
}
