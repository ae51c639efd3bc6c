/** The constraints of UVL, by precedence climbing. */
import { beyondLimit } from "../../../model/limits.js";
import type { Span } from "../../../model/source.js";
import type { Syntax, SyntaxOf } from "../../../model/syntax.js";
import type { ParseInput } from "../../reading/recovering-parser.js";
import { mismatch, type NearMisses } from "../../reading/syntax-errors.js";
import { Scanner } from "./scanner.js";

const LEVELS = ["<=>", "=>", "|", "&", "== != < <= > >=", "+ -", "* /"];
const COMPARISONS = 4;
const IN_IVML = new Map(Object.entries({ "<=>": "iff", "=>": "implies", "|": "or", "&": "and" }));
const OPERATORS = new Map(
  LEVELS.flatMap((signs, level) => signs.split(" ").map((sign) => [sign, { level, name: IN_IVML.get(sign) ?? sign }])),
);

const NEAR_MISSES: NearMisses = [
  [/^&/, "write a single '&'"],
  [/^\|/, "write a single '|'"],
  [/^=(?![=>])/, "write '==' to compare; an attribute is written {name value}"],
  [/^#/, "a comment starts with //"],
  [/^\d+[A-Za-z_]/, "a name that starts with a digit needs double quotes"],
];

/** Thrown once the error is reported, to go on at the next line. */
export class BadLine extends Error {}

export class ConstraintParser {
  protected readonly token: Scanner;
  protected depth = 0;
  /** All uses of a name share one path, and so one string, which makes each later look-up quick. */
  private readonly paths = new Map<string, readonly string[]>();

  constructor(protected readonly source: ParseInput) {
    this.token = new Scanner(source.file.text).next();
  }

  protected constraint(): Syntax {
    return this.nested(() => this.operation(0));
  }

  protected reference(): SyntaxOf<"name"> {
    const { start } = this.token;
    const first = this.name();
    let path = this.paths.get(first);
    if (!path) this.paths.set(first, (path = [first]));
    if (this.token.image === ".") {
      const parts = [first];
      while (this.accept(".")) parts.push(this.name());
      path = parts;
    }
    return { kind: "name", path, span: this.since(start) };
  }

  protected name(): string {
    const { isName, content } = this.token;
    if (!isName) this.expected("a name");
    this.token.next();
    return content;
  }

  protected number(what = "a number"): number {
    const { kind, start, end } = this.token;
    if (kind !== "number") this.expected(what);
    this.token.next();
    return Number(this.source.file.text.slice(start, end));
  }

  /** Takes the word or symbol if it comes next. */
  protected accept(image: string): boolean {
    if (this.token.image !== image) return false;
    this.token.next();
    return true;
  }

  protected consume(image: string): void {
    if (!this.accept(image)) this.expected(`'${image}'`);
  }

  /** Items with commas between them, up to and with the closing bracket. */
  protected list(closing: string, item: () => unknown): void {
    if (this.accept(closing)) return;
    do item();
    while (this.accept(","));
    this.consume(closing);
  }

  /** From the offset to the end of the last token taken. */
  protected since(start: number): Span {
    return { file: this.source.file, start, end: this.token.previousEnd };
  }

  protected nested<Result>(parse: () => Result): Result {
    const { limits, file, diagnostics } = this.source;
    if (++this.depth > limits.nesting) {
      const { start, end } = this.token;
      diagnostics.error("limit", beyondLimit("the nesting here", limits, "nesting"), { file, start, end });
      throw new BadLine();
    }
    const result = parse();
    this.depth--;
    return result;
  }

  protected expected(what: string): never {
    const { file, diagnostics } = this.source;
    const { kind, start, end, openComment } = this.token;
    // What is missing lies in that comment, which is the one error to report.
    if (openComment >= 0) throw new BadLine();
    const span = { file, start, end };
    const atEnd = `expected ${what}, but found the end of the line`;
    diagnostics.error("syntax", start === end ? atEnd : mismatch(what, span, kind === "stray", NEAR_MISSES), span);
    throw new BadLine();
  }

  /** Operators of this level and tighter ones; all associate to the left. `!` applies to a whole comparison. */
  private operation(level: number): Syntax {
    const { token } = this;
    const { start } = token;
    let left = token.image === "!" && level <= COMPARISONS ? this.prefixed("not", COMPARISONS) : this.term(level);
    for (let next = OPERATORS.get(token.image); next && next.level >= level; next = OPERATORS.get(token.image)) {
      token.next();
      const right = this.operation(next.level + 1);
      left = { kind: "binary", operator: next.name, left, right, span: this.since(start) };
    }
    return left;
  }

  private term(level: number): Syntax {
    const { token } = this;
    const { kind, start } = token;
    if (token.isName) {
      const reference = this.reference();
      return token.image === "(" && reference.path.length === 1 ? this.application(reference) : reference;
    }
    if (kind === "number" || kind === "text") {
      const value = kind === "text" ? token.content : this.number();
      if (kind === "text") token.next();
      return { kind: "literal", value, span: this.since(start) };
    }
    if (token.image === "-") return this.prefixed("-", LEVELS.length);
    if (!this.accept("(")) this.expected(level <= COMPARISONS ? "a feature or a comparison" : "a feature or a value");
    const inner = this.constraint();
    this.consume(")");
    return inner;
  }

  private application({ path: [text], span }: SyntaxOf<"name">): Syntax {
    const args: Syntax[] = [];
    if (this.token.next().image === ")") this.expected("an argument");
    this.list(")", () => args.push(this.constraint()));
    return { kind: "call", name: { text, span }, args, span: this.since(span.start) };
  }

  private prefixed(text: string, level: number): Syntax {
    const { start } = this.token;
    this.token.next();
    const args = [this.nested(() => this.operation(level))];
    const span = this.since(start);
    return { kind: "call", name: { text, span }, args, span };
  }
}
