/** The constraints of UVL. */
import type { IToken } from "chevrotain";
import type { Span } from "../../../model/source.js";
import type { Syntax, SyntaxOf } from "../../../model/syntax.js";
import { RecoveringParser, type Operand } from "../../reading/recovering-parser.js";
import { AnyName, Connective, Numeral, Operator, QuotedName, Text, UVL } from "./tokens.js";

const T = UVL.fixed;

const LEVELS = ["<=>", "=>", "|", "&", "== != < <= > >=", "+ -", "* /"];
const PRECEDENCE = new Map(
  LEVELS.flatMap((operators, level) => operators.split(" ").map((operator) => [operator, level] as const)),
);
const IN_IVML = new Map(Object.entries({ "<=>": "iff", "=>": "implies", "|": "or", "&": "and" }));

/** The end of a line has no text. */
const AFTER_OPERAND: ReadonlySet<string> = new Set([...IN_IVML.keys(), ")", ""]);

const precedenceOf = (operator: string): number => PRECEDENCE.get(operator)!;

function joined({ image }: IToken, left: Operand, right: Operand, span: Span): Syntax {
  return { kind: "binary", operator: IN_IVML.get(image) ?? image, left: left.syntax, right: right.syntax, span };
}

export abstract class ConstraintParser extends RecoveringParser {
  constructor() {
    super(UVL.all, [
      [/^&/, "write a single '&'"],
      [/^\|/, "write a single '|'"],
      [/^=(?![=>])/, "write '==' to compare; an attribute is written {name value}"],
      [/^#/, "a comment starts with //"],
      [/^\d+[A-Za-z_]/, "a name that starts with a digit needs double quotes"],
    ]);
  }

  protected readonly reference = this.RULE("reference", (): SyntaxOf<"name"> => {
    const first = this.CONSUME(AnyName);
    const path = [this.textOf(first)];
    if (this.RECORDING_PHASE || this.at(T["."])) {
      this.MANY(() => {
        this.CONSUME(T["."]);
        path.push(this.textOf(this.CONSUME2(AnyName)));
      });
    }
    return { kind: "name", path, span: this.since(first) };
  });

  protected readonly constraint = this.RULE("constraint", (): Syntax =>
    this.nested(() => {
      const operands = [this.operandFrom(this.LA(1), this.loneFeature() ?? this.SUBRULE(this.negation))];
      const operators: IToken[] = [];
      this.MANY(() => {
        operators.push(this.CONSUME(Connective));
        operands.push(this.operandFrom(this.LA(1), this.loneFeature() ?? this.SUBRULE2(this.negation)));
      });
      return this.combine(operands, operators, precedenceOf, joined);
    }),
  );

  /** `!` applies to a whole comparison. */
  private readonly negation = this.RULE("negation", (): Syntax =>
    this.OR({ ERR_MSG: "a feature or a comparison", DEF: this.negations }),
  );

  private readonly negations = [
    { ALT: (): Syntax => this.prefixed(this.CONSUME(T["!"]), "not", () => this.SUBRULE(this.negation)) },
    {
      ALT: (): Syntax => {
        const operands = [this.operandFrom(this.LA(1), this.SUBRULE(this.term))];
        const operators: IToken[] = [];
        this.MANY(() => {
          operators.push(this.CONSUME(Operator));
          operands.push(this.operandFrom(this.LA(1), this.SUBRULE2(this.term)));
        });
        return this.combine(operands, operators, precedenceOf, joined);
      },
    },
  ];

  private readonly term = this.RULE("term", (): Syntax =>
    this.OR({ ERR_MSG: "a feature or a value", DEF: this.terms }),
  );

  private readonly terms = [
    { GATE: () => this.at(T["("], 2), ALT: (): Syntax => this.SUBRULE(this.aggregate) },
    { ALT: (): Syntax => this.SUBRULE(this.reference) },
    { ALT: (): Syntax => this.numberOf(this.CONSUME(Numeral)) },
    { ALT: (): Syntax => ({ kind: "literal", value: this.textOf(this.CONSUME(Text)), span: this.spanOf(this.LA(0)) }) },
    { ALT: (): Syntax => this.prefixed(this.CONSUME(T["-"]), "-", () => this.SUBRULE(this.term)) },
    {
      ALT: (): Syntax => {
        this.CONSUME(T["("]);
        const inner = this.SUBRULE(this.constraint);
        this.CONSUME(T[")"]);
        return inner;
      },
    },
  ];

  private readonly aggregate = this.RULE("aggregate", (): Syntax => {
    const first = this.CONSUME(AnyName);
    const args: Syntax[] = [];
    this.CONSUME(T["("]);
    this.AT_LEAST_ONE_SEP({ SEP: T[","], ERR_MSG: "an argument", DEF: () => args.push(this.SUBRULE(this.constraint)) });
    this.CONSUME(T[")"]);
    return { kind: "call", name: this.nameOf(first), args, span: this.since(first) };
  });

  /** UVL has no escapes, so quoted text is taken as it stands. */
  protected textOf({ image, tokenType }: IToken): string {
    return tokenType === QuotedName || tokenType === Text ? image.slice(1, -1) : image;
  }

  /** Nearly every operand in a real model is a feature or its negation, for which the way through all the rules is slow. */
  private loneFeature(): Syntax | undefined {
    const first = this.LA(1);
    const at = first.image === "!" ? 2 : 1;
    if (this.RECORDING_PHASE || !this.at(AnyName, at) || !AFTER_OPERAND.has(this.LA(at + 1).image)) return undefined;
    if (at === 2) this.CONSUME(T["!"]);
    const token = this.CONSUME(AnyName);
    const feature: Syntax = { kind: "name", path: [this.textOf(token)], span: this.spanOf(token) };
    return at === 1
      ? feature
      : { kind: "call", name: this.nameOf(first, "not"), args: [feature], span: this.since(first) };
  }

  private prefixed(sign: IToken, name: string, operand: () => Syntax): Syntax {
    return { kind: "call", name: this.nameOf(sign, name), args: [this.nested(operand)], span: this.since(sign) };
  }
}
