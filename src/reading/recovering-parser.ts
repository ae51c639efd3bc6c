/**
 * The base of the IVML and OCL parsers. After an error it skips to the next declaration, so that one run reports all
 * errors. Chevrotain runs each rule once with dummy tokens to record the grammar; side effects stand in ACTION.
 */
import {
  EmbeddedActionsParser,
  EOF,
  isRecognitionException,
  tokenMatcher,
  type IToken,
  type TokenType,
} from "chevrotain";
import { DiagnosticList } from "../../model/diagnostics.js";
import { beyondLimit, DEFAULT_LIMITS, isStackOverflow, type Limits } from "../../model/limits.js";
import type { SourceFile, Span } from "../../model/source.js";
import type { Name, Syntax } from "../../model/syntax.js";
import { ERROR_MESSAGES, found, nearMiss, type NearMisses } from "./syntax-errors.js";
import { endOf } from "./vocabulary.js";

export interface ParseInput {
  readonly file: SourceFile;
  readonly limits: Limits;
  readonly diagnostics: DiagnosticList;
}

/** An expression with its extent, which unlike its span includes parentheses around it. */
export interface Operand {
  readonly syntax: Syntax;
  readonly start: number;
  readonly end: number;
}

const MOST_ERRORS = 100;
const NO_INPUT: ParseInput = {
  file: { name: "", text: "" },
  limits: DEFAULT_LIMITS,
  diagnostics: new DiagnosticList(),
};

class GiveUp extends Error {}

export abstract class RecoveringParser extends EmbeddedActionsParser {
  protected source = NO_INPUT;
  protected tokens: IToken[] = [];
  private depth = 0;
  private errorsSeen = 0;

  constructor(
    vocabulary: TokenType[],
    private readonly nearMisses: NearMisses,
  ) {
    super(vocabulary, { maxLookahead: 1, skipValidations: true, errorMessageProvider: ERROR_MESSAGES });
  }

  /** Gives nothing if the parser had to give up. */
  protected run<Result>(
    source: ParseInput,
    { tokens, comments }: { tokens: IToken[]; comments: IToken[] },
    rule: () => Result,
  ): Result | undefined {
    Object.assign(this, { source, tokens, depth: 0, errorsSeen: 0 });
    this.input = tokens;
    const last = comments.at(-1);
    if (last && /^\/\*/.test(last.image) && !/^\/\*[^]*\*\/$/.test(last.image)) {
      this.fail("syntax", "this comment is never closed", { ...this.spanOf(last), end: last.startOffset + 2 });
    }
    try {
      return rule();
    } catch (error) {
      if (isStackOverflow(error))
        this.fail("limit", "this is nested too deeply for the stack", this.spanOf(this.LA(1)));
      else if (!(error instanceof GiveUp)) throw error;
      // Unwinding makes Chevrotain complain of the input that is left, which is no further mistake.
      this.errors = this.errors.filter(({ name }) => name !== "NotAllInputParsedException");
      return undefined;
    } finally {
      for (const { token, message, previousToken } of this.errors as ((typeof this.errors)[number] & {
        previousToken?: IToken;
      })[]) {
        this.report(token, previousToken, message);
      }
      this.input = this.tokens = [];
      this.source = NO_INPUT;
    }
  }

  protected fail(code: string, message: string, span: Span): void {
    if (!this.RECORDING_PHASE) this.source.diagnostics.error(code, message, span);
  }

  protected report(actual: IToken, previous: IToken | undefined, message: string): void {
    const { file } = this.source;
    const ended = actual.tokenType === EOF;
    const start = ended
      ? previous && previous.tokenType !== EOF
        ? endOf(previous)
        : file.text.length
      : actual.startOffset;
    const hint = ended ? undefined : nearMiss(actual, file.text.slice(start, start + 20), this.nearMisses);
    this.fail(
      "syntax",
      hint ? `unexpected ${found(actual)}: ${hint}` : message,
      ended ? { file, start, end: start } : this.spanOf(actual),
    );
  }

  protected spanOf(token: IToken): Span {
    const { file } = this.source;
    return token.tokenType === EOF
      ? { file, start: file.text.length, end: file.text.length }
      : { file, start: token.startOffset, end: endOf(token) };
  }

  /** From the token to the last one consumed. */
  protected since(first: IToken): Span {
    if (this.RECORDING_PHASE) return this.spanOf(this.LA(0));
    return { file: this.source.file, start: first.startOffset, end: endOf(this.LA(0)) };
  }

  protected nameOf(token: IToken, text = token.image): Name {
    return { text, span: this.spanOf(token) };
  }

  protected at(type: TokenType, ahead = 1): boolean {
    return tokenMatcher(this.LA(ahead), type);
  }

  /** Whether `wanted` comes before the bracket that is open at position `ahead` closes, outside inner brackets. */
  protected comesBeforeClosing(wanted: string, ahead: number): boolean {
    for (let depth = 0; depth >= 0 && !this.at(EOF, ahead); ahead++) {
      const { image } = this.LA(ahead);
      if (depth === 0 && image === wanted) return true;
      if (image === "(" || image === "{" || image === "[") depth++;
      else if (image === ")" || image === "}" || image === "]") depth--;
    }
    return false;
  }

  protected nested<Result>(parse: () => Result): Result {
    const { limits } = this.source;
    if (++this.depth > limits.nesting) {
      this.fail("limit", beyondLimit("the nesting here", limits, "nesting"), this.spanOf(this.LA(1)));
      throw new GiveUp();
    }
    const result = parse();
    this.depth--;
    return result;
  }

  /**
   * Parses items until `done`. After an error, `resume` is given the positions of the item's first token and of the
   * offending one, and says at which position to go on.
   */
  protected repeat(done: () => boolean, item: () => void, resume: (start: number, failed: number) => number): void {
    if (this.RECORDING_PHASE) return this.MANY9(item);
    while (!this.at(EOF) && !done()) {
      const [first, { depth }] = [this.LA(1), this];
      try {
        item();
      } catch (error) {
        if (!isRecognitionException(error as Error)) throw error;
        if (++this.errorsSeen >= MOST_ERRORS) throw new GiveUp();
        this.depth = depth;
        const [start, failed] = [this.positionOf(first), this.positionOf(this.LA(1))];
        for (let left = Math.max(resume(start, failed), start + 1) - failed; left > 0; left--) this.SKIP_TOKEN();
      }
    }
  }

  /** Groups operands by the precedence of the operators between them; all associate to the left. */
  protected combine(
    operands: Operand[],
    operators: readonly IToken[],
    precedence: (operator: string) => number,
    join: (operator: IToken, left: Operand, right: Operand, span: Span) => Syntax,
  ): Syntax {
    if (operators.length === 0 || this.RECORDING_PHASE) return operands[0].syntax;
    if (operators.length === 1) {
      return join(operators[0], operands[0], operands[1], {
        file: this.source.file,
        start: operands[0].start,
        end: operands[1].end,
      });
    }
    const values = [operands[0]];
    const waiting: IToken[] = [];
    const reduce = (): void => {
      const [right, left] = [values.pop()!, values.pop()!];
      const [start, end] = [left.start, right.end];
      values.push({ syntax: join(waiting.pop()!, left, right, { file: this.source.file, start, end }), start, end });
    };
    operators.forEach((operator, i) => {
      while (waiting.length > 0 && precedence(waiting[waiting.length - 1].image) >= precedence(operator.image))
        reduce();
      waiting.push(operator);
      values.push(operands[i + 1]);
    });
    while (waiting.length > 0) reduce();
    return values[0].syntax;
  }

  protected operandFrom(first: IToken, syntax: Syntax): Operand {
    return { syntax, start: first.startOffset, end: endOf(this.LA(0)) };
  }

  /** The text of a string literal, without its quotes and escapes. */
  protected unquoted(token: IToken): string {
    const body = token.image.slice(token.image.search(/["'`]/) + 1, -1);
    if (!body.includes("\\")) return body;
    return body.replace(
      /\\(?:u([\da-fA-F]{4})|([^]))/g,
      (match, hex: string | undefined, letter: string, at: number) => {
        const escaped = hex ? String.fromCharCode(parseInt(hex, 16)) : ESCAPES.get(letter);
        const start = token.startOffset + 1 + at;
        const span = { file: this.source.file, start, end: start + match.length };
        if (escaped === undefined)
          this.fail("syntax", `'${match}' is no escape sequence; a backslash is written '\\\\'`, span);
        return escaped ?? match;
      },
    );
  }

  protected numberOf(token: IToken, span = this.spanOf(token), sign = 1): Syntax {
    return { kind: "literal", value: sign * Number(token.image), real: /[.e]/i.test(token.image), span };
  }

  private positionOf(token: IToken): number {
    let [low, high] = [0, this.tokens.length];
    if (token.tokenType === EOF) return high;
    while (low < high) {
      const middle = (low + high) >> 1;
      if (this.tokens[middle].startOffset < token.startOffset) low = middle + 1;
      else high = middle;
    }
    // A token without text shares its offset with the next one.
    return this.tokens[low] === token ? low : low + 1;
  }
}

const ESCAPES = new Map(
  Object.entries({ b: "\b", t: "\t", n: "\n", f: "\f", r: "\r", '"': '"', "'": "'", "`": "`", "\\": "\\" }),
);
