/** The expressions of OCL 2.4. */
import type { IToken } from "chevrotain";
import type { BindingSyntax, Name, Syntax } from "../../../model/syntax.js";
import { AnyName, Constant, Message, Navigation, Numeral, OCL, Operator, Prefix, Text } from "./tokens.js";
import { COLLECTIONS, TypeParser } from "./type-parser.js";

const T = OCL.fixed;

const LEVELS = ["implies", "xor", "or", "and", "= <>", "< <= > >=", "+ -", "* / div mod"];
const PRECEDENCE = new Map(
  LEVELS.flatMap((operators, level) => operators.split(" ").map((operator) => [operator, level] as const)),
);

/** The local that holds the source of a safe step. */
const SOURCE = "?";

type Initialized = BindingSyntax & { readonly value: Syntax };

export abstract class ExpressionParser extends TypeParser {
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
      const [style, safe] = [opening.image.endsWith(".") ? "dot" : "arrow", opening.image.startsWith("?")] as const;
      const name = this.SUBRULE(this.name);
      const source: Syntax = safe ? { kind: "name", path: [SOURCE], span: target.span } : target;
      const call = this.OPTION({
        GATE: () => this.atArguments(),
        DEF: () => this.SUBRULE(this.markedCall, { ARGS: [name, first, source, style] }),
      });
      const span = this.since(first);
      const body: Syntax =
        call ??
        (style === "dot"
          ? { kind: "member", target: source, name, span }
          : { kind: "call", name, args: [source], style, span });
      const binding = { name: { text: SOURCE, span }, value: target };
      return safe ? { kind: "let", binding, body, safe: style, span } : body;
    };
    const before = (): Syntax => {
      const name = this.SUBRULE(this.atPre);
      return { kind: "call", name, args: [target], span: this.since(first) };
    };
    const message = (): Syntax => {
      this.CONSUME(Message);
      const name = this.SUBRULE2(this.name);
      this.SUBRULE2(this.call, { ARGS: [name, first] });
      this.fail("unsupported", "messages are not supported: a configuration sends none", this.since(opening));
      return target;
    };
    return this.OR([{ ALT: navigation }, { ALT: before }, { ALT: message }]);
  });

  private readonly atPre = this.RULE("atPre", (): Name => {
    const first = this.CONSUME(T["@"]);
    const word = this.CONSUME(AnyName);
    if (word.image !== "pre") this.fail("syntax", "expected 'pre' after '@'", this.spanOf(word));
    return { text: "@pre", span: this.since(first) };
  });

  /** The arguments of a call, with the `@pre` that may stand before them. */
  private readonly markedCall = this.RULE(
    "markedCall",
    (name: Name, first: IToken, target?: Syntax, style?: "dot" | "arrow", qualifier?: readonly string[]): Syntax => {
      const mark = this.OPTION(() => this.SUBRULE(this.atPre));
      const plain = this.SUBRULE(this.call, { ARGS: [name, first, target, style] });
      const call = qualifier?.length && plain.kind === "call" ? { ...plain, qualifier } : plain;
      return mark ? { kind: "call", name: mark, args: [call], span: this.since(first) } : call;
    },
  );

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
      const { path, span } = name;
      const last = { text: path.at(-1)!, span };
      const call = this.OPTION({
        GATE: () => this.atArguments(),
        DEF: () => this.SUBRULE(this.markedCall, { ARGS: [last, first, undefined, undefined, path.slice(0, -1)] }),
      });
      return call ?? (first.image === "invalid" ? { kind: "call", name: last, args: [], span } : name);
    };
    const text = (): Syntax => {
      const parts: string[] = [];
      this.AT_LEAST_ONE(() => parts.push(this.unquoted(this.CONSUME(Text))));
      return literal(parts.join(""));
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
      { ALT: text },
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
    const first = this.CONSUME(T.if);
    const branch = (occurrence: number): [Syntax, Syntax] => {
      const condition = this.subrule(occurrence, this.expression);
      this.consume(occurrence, T.then);
      return [condition, this.subrule(occurrence + 1, this.expression)];
    };
    const branches = [branch(1)];
    this.MANY({
      GATE: () => this.LA(1).image === "elseif",
      DEF: () => branches.push((this.CONSUME(AnyName), branch(3))),
    });
    this.CONSUME(T.else);
    const last = this.SUBRULE(this.expression);
    this.CONSUME(T.endif);
    const span = this.since(first);
    return branches.reduceRight(
      (otherwise, [condition, then]): Syntax => ({ kind: "if", condition, then, else: otherwise, span }),
      last,
    );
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

  private atArguments(): boolean {
    return this.at(T["("], this.at(T["@"]) ? 3 : 1);
  }
}
