/** The types and expressions of OCL 2.4. */
import type { IToken } from "chevrotain";
import type { BindingSyntax, Name, Syntax, SyntaxOf, TypeSyntax } from "../../../model/syntax.js";
import type { CollectionKind } from "../../../model/types.js";
import { RecoveringParser } from "../../reading/recovering-parser.js";
import { AnyName, Constant, Message, Navigation, Numeral, OCL, Operator, Prefix, Text } from "./tokens.js";

const T = OCL.fixed;

const LEVELS = ["implies", "xor", "or", "and", "= <>", "< <= > >=", "+ -", "* / div mod"];
const PRECEDENCE = new Map(
  LEVELS.flatMap((operators, level) => operators.split(" ").map((operator) => [operator, level] as const)),
);
const COLLECTIONS = new Map<string, CollectionKind>(
  Object.entries({
    Set: "set",
    OrderedSet: "orderedSet",
    Bag: "bag",
    Sequence: "sequence",
    Collection: "bag",
  } as const),
);
const TYPE_ALIASES = new Map(Object.entries({ OclAny: "Any", UnlimitedNatural: "Integer" }));

type Initialized = BindingSyntax & { readonly value: Syntax };

export abstract class ExpressionParser extends RecoveringParser {
  constructor() {
    super(OCL.all, [
      [/^=/, "OCL compares with a single '='"],
      [/^!=/, "write '<>'"],
      [/^!/, "write 'not'"],
      [/^&/, "write 'and'"],
      [/^\|\|/, "write 'or'"],
      [/^"/, "OCL strings stand in single quotes"],
      [/^\[/, "write ->at(position), counting from 1"],
      [/^\/\/|^#/, "a comment starts with --"],
    ]);
  }

  protected readonly name = this.RULE("name", (): Name => {
    const token = this.CONSUME(AnyName);
    return this.nameOf(token, token.image.endsWith("'") ? this.unquoted(token) : token.image);
  });

  protected readonly path = this.RULE("path", (): Name[] => {
    const names: Name[] = [];
    this.AT_LEAST_ONE_SEP({ SEP: T["::"], ERR_MSG: "a name", DEF: () => names.push(this.SUBRULE(this.name)) });
    return names;
  });

  protected readonly type = this.RULE("type", (): TypeSyntax => {
    const first = this.LA(1);
    const inParentheses = <Inner>(occurrence: number, parse: () => Inner): Inner => {
      this.consume(occurrence, AnyName);
      this.consume(occurrence, T["("]);
      const inner = this.nested(parse);
      this.consume(occurrence, T[")"]);
      return inner;
    };
    const collection = (): TypeSyntax => {
      const element = inParentheses(1, () => this.SUBRULE(this.type));
      return { kind: "collection", collection: COLLECTIONS.get(first.image)!, element, span: this.since(first) };
    };
    const tuple = (): TypeSyntax => ({
      kind: "tuple",
      parts: inParentheses(2, () => this.SUBRULE(this.parameters)),
      span: this.since(first),
    });
    const named = (): TypeSyntax => ({ ...this.nameSyntax(this.SUBRULE(this.path), first), kind: "named" });
    return this.OR({
      ERR_MSG: "a type",
      DEF: [
        { GATE: () => COLLECTIONS.has(first.image) && this.at(T["("], 2), ALT: collection },
        { GATE: () => /^Tuple(Type)?$/.test(first.image) && this.at(T["("], 2), ALT: tuple },
        { ALT: named },
      ],
    });
  });

  protected readonly typeClause = this.RULE(
    "typeClause",
    (): TypeSyntax => (this.CONSUME(T[":"]), this.SUBRULE(this.type)),
  );

  protected readonly parameters = this.RULE("parameters", (): { name: Name; type: TypeSyntax }[] => {
    const parameters: { name: Name; type: TypeSyntax }[] = [];
    this.MANY_SEP({
      SEP: T[","],
      DEF: () => parameters.push({ name: this.SUBRULE(this.name), type: this.SUBRULE(this.typeClause) }),
    });
    return parameters;
  });

  protected readonly expression = this.RULE("expression", (): Syntax =>
    this.nested(() => {
      const operands = [this.operandFrom(this.LA(1), this.SUBRULE(this.operand))];
      const operators: IToken[] = [];
      this.MANY({
        GATE: () => PRECEDENCE.has(this.LA(1).image),
        DEF: () => {
          operators.push(this.OR([{ ALT: () => this.CONSUME(Operator) }, { ALT: () => this.CONSUME(AnyName) }]));
          operands.push(this.operandFrom(this.LA(1), this.SUBRULE2(this.operand)));
        },
      });
      return this.combine(
        operands,
        operators,
        (operator) => PRECEDENCE.get(operator)!,
        ({ image }, left, right, span) => ({
          kind: "binary",
          operator: image,
          left: left.syntax,
          right: right.syntax,
          span,
        }),
      );
    }),
  );

  private readonly operand = this.RULE("operand", (): Syntax => {
    const first = this.LA(1);
    const prefixed = (): Syntax => {
      const name = this.nameOf(this.CONSUME(Prefix));
      return { kind: "call", name, args: [this.nested(() => this.SUBRULE(this.operand))], span: this.since(first) };
    };
    const navigated = (): Syntax => {
      let target = this.SUBRULE(this.primary);
      this.MANY(() => (target = this.SUBRULE(this.step, { ARGS: [target, first] })));
      return target;
    };
    return this.OR({ ERR_MSG: "an expression", DEF: [{ ALT: prefixed }, { ALT: navigated }] });
  });

  private readonly step = this.RULE("step", (target: Syntax, first: IToken): Syntax => {
    const opening = this.LA(1);
    const navigation = (): Syntax => {
      this.CONSUME(Navigation);
      const name = this.SUBRULE(this.name);
      const call = this.OPTION(() =>
        this.SUBRULE(this.call, { ARGS: [name, first, target, opening.image === "." ? "dot" : "arrow"] }),
      );
      if (!call && opening.image === "->")
        this.fail("syntax", `write '${name.text}()' after '->', or '.${name.text}' for a property`, name.span);
      return call ?? { kind: "member", target, name, span: this.since(first) };
    };
    const refused = (message: string): Syntax => {
      this.fail("unsupported", message, this.since(opening));
      return target;
    };
    const before = (): Syntax => {
      this.CONSUME(T["@"]);
      this.CONSUME(AnyName);
      return refused("'@pre' is not supported: operations change nothing here, so there is no earlier state");
    };
    const message = (): Syntax => {
      this.CONSUME(Message);
      const name = this.SUBRULE2(this.name);
      this.SUBRULE2(this.call, { ARGS: [name, first] });
      return refused("messages are not supported: a configuration sends none");
    };
    return this.OR([{ ALT: navigation }, { ALT: before }, { ALT: message }]);
  });

  private readonly call = this.RULE(
    "call",
    (name: Name, first: IToken, target?: Syntax, style?: "dot" | "arrow"): Syntax => {
      const variables: BindingSyntax[] = [];
      const args = target ? [target] : [];
      this.CONSUME(T["("]);
      this.OPTION({
        GATE: () => !!target && this.comesBeforeClosing("|", 1),
        DEF: () => {
          this.AT_LEAST_ONE_SEP({ SEP: T[","], DEF: () => variables.push(this.SUBRULE(this.variable)) });
          this.OPTION2(() => variables.push((this.CONSUME(T[";"]), this.SUBRULE2(this.variable))));
          this.CONSUME(T["|"]);
        },
      });
      this.MANY_SEP({ SEP: T[","], DEF: () => args.push(this.SUBRULE(this.expression)) });
      this.CONSUME(T[")"]);
      const span = this.since(first);
      if (variables.length === 0) return { kind: "call", name, args, style, span };
      if (args.length !== 2) this.fail("syntax", "an iterator has one expression after the bar", span);
      return { kind: "iterate", name, source: target!, variables, body: args[args.length - 1], span };
    },
  );

  private readonly variable = this.RULE("variable", (): BindingSyntax => ({
    name: this.SUBRULE(this.name),
    type: this.OPTION(() => this.SUBRULE(this.typeClause)),
    value: this.OPTION2(() => (this.CONSUME(T["="]), this.SUBRULE(this.expression))),
  }));

  private readonly initializedVariables = this.RULE("initializedVariables", (): Initialized[] => {
    const variables: Initialized[] = [];
    this.AT_LEAST_ONE_SEP({
      SEP: T[","],
      DEF: () => {
        const [name, type] = [this.SUBRULE(this.name), this.OPTION(() => this.SUBRULE(this.typeClause))];
        this.CONSUME(T["="]);
        variables.push({ name, type, value: this.SUBRULE(this.expression) });
      },
    });
    return variables;
  });

  private readonly primary = this.RULE("primary", (): Syntax => {
    const first = this.LA(1);
    const literal = (value: boolean | string | null): Syntax => ({ kind: "literal", value, span: this.since(first) });
    const named = (): Syntax => {
      const name = this.nameSyntax(this.SUBRULE(this.path), first);
      if (first.image === "invalid")
        this.fail("unsupported", "the literal 'invalid' is not supported; test with oclIsInvalid()", name.span);
      return (
        this.OPTION(() => this.SUBRULE(this.call, { ARGS: [{ text: name.path.at(-1)!, span: name.span }, first] })) ??
        name
      );
    };
    const parenthesized = (): Syntax => {
      this.CONSUME(T["("]);
      const inner = this.SUBRULE(this.expression);
      this.CONSUME(T[")"]);
      return inner;
    };
    const opens = (): boolean => this.at(T["{"], 2) || this.at(T["("], 2);
    return this.OR([
      { GATE: () => COLLECTIONS.has(first.image) && opens(), ALT: () => this.SUBRULE(this.collection) },
      { GATE: () => first.image === "Tuple" && this.at(T["{"], 2), ALT: () => this.SUBRULE(this.tuple) },
      { ALT: named },
      { ALT: () => literal(this.unquoted(this.CONSUME(Text))) },
      { ALT: () => (this.CONSUME(Constant), literal(first.image === "null" ? null : first.image === "true")) },
      { ALT: () => this.numberOf(this.CONSUME(Numeral)) },
      { ALT: (): Syntax => ({ kind: "self", span: this.spanOf(this.CONSUME(T.self)) }) },
      { ALT: parenthesized },
      { ALT: () => this.SUBRULE(this.conditional) },
      { ALT: () => this.SUBRULE(this.binding) },
    ]);
  });

  /** `Set{...}`, `Set(Integer){...}`, or the type `Set(Integer)` as a value. */
  private readonly collection = this.RULE("collection", (): Syntax => {
    const first = this.LA(1);
    const type = this.OR([
      { GATE: () => this.at(T["("], 2), ALT: () => this.SUBRULE(this.type) },
      { ALT: () => void this.CONSUME(AnyName) },
    ]);
    const items: Syntax[] = [];
    const braces = this.OPTION(() => {
      this.CONSUME(T["{"]);
      this.MANY_SEP({
        SEP: T[","],
        DEF: () => {
          const start = this.LA(1);
          const low = this.SUBRULE(this.expression);
          const range = this.OPTION2((): Syntax => {
            const name = this.nameOf(this.CONSUME(T[".."]));
            return { kind: "call", name, args: [low, this.SUBRULE2(this.expression)], span: this.since(start) };
          });
          items.push(range ?? low);
        },
      });
      return this.CONSUME(T["}"]);
    });
    const span = this.since(first);
    if (!braces) return { kind: "type", type: type!, span };
    const value: Syntax = { kind: "collection", collection: COLLECTIONS.get(first.image)!, items, span };
    return type
      ? {
          kind: "let",
          binding: { name: { text: "", span }, type, value },
          body: { kind: "name", path: [""], span },
          span,
        }
      : value;
  });

  private readonly tuple = this.RULE("tuple", (): Syntax => {
    const first = this.CONSUME(AnyName);
    this.CONSUME(T["{"]);
    const parts = this.SUBRULE(this.initializedVariables);
    this.CONSUME(T["}"]);
    return { kind: "tuple", parts, span: this.since(first) };
  });

  private readonly conditional = this.RULE("conditional", (): Syntax => {
    const first = this.LA(1);
    const [condition, then, otherwise] = [T.if, T.then, T.else].map(
      (keyword, i) => (this.CONSUME(keyword), this.subrule(i, this.expression)),
    );
    this.CONSUME(T.endif);
    return { kind: "if", condition, then, else: otherwise, span: this.since(first) };
  });

  private readonly binding = this.RULE("binding", (): Syntax => {
    const first = this.CONSUME(T.let);
    const bindings = this.SUBRULE(this.initializedVariables);
    this.CONSUME(T.in);
    const last = this.SUBRULE(this.expression);
    const span = this.since(first);
    return this.ACTION(() =>
      bindings.reduceRight((body, binding): Syntax => ({ kind: "let", binding, body, span }), last),
    );
  });

  private nameSyntax(names: readonly Name[], first: IToken): SyntaxOf<"name"> {
    const path = this.RECORDING_PHASE ? [] : names.map(({ text }) => TYPE_ALIASES.get(text) ?? text);
    return { kind: "name", path, span: this.since(first) };
  }
}
