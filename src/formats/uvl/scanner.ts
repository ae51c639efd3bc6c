/**
 * The tokens of UVL, one at a time. Feature models run to megabytes, so no token is kept: the scanner is the current
 * token. Words are keywords only by their place. A line that has tokens ends in a `newline`, except inside brackets.
 */
import { LETTER, SPACE, STRAY } from "../../reading/vocabulary.js";

type Kind = "word" | "quoted" | "text" | "number" | "symbol" | "stray" | "newline" | "end";

const WORD = new RegExp(`[${LETTER}][${LETTER}0-9#§%?\\\\';]*`, "y");
const NUMBER = /(?:\d+(?:\.\d+)?|\.\d+)(?:[eE][+-]?\d+)?/y;
const LONG_SYMBOL = /<=>|=>|[=!<>]=|\.\./y;
const OTHER = new RegExp(STRAY, "y");
const BLANK = new RegExp(`[${SPACE}]`);
const [TAB, LINE_FEED, FORM_FEED, BLANK_SPACE, SLASH] = [..."\t\n\f /"].map((character) => character.charCodeAt(0));
const TAB_STOP = 8;

export class Scanner {
  kind: Kind = "newline";
  /** The text of a word or symbol, and empty for the rest, so that it can be compared with keywords and operators. */
  image = "";
  start = 0;
  end = 0;
  /** Where the token before this one ends. */
  previousEnd = 0;
  /** Where a comment starts that is never closed. */
  openComment = -1;
  private brackets = 0;

  constructor(private readonly text: string) {}

  /** What a word or something in quotes says. UVL has no escapes. */
  get content(): string {
    return this.kind === "word" ? this.image : this.text.slice(this.start + 1, this.end - 1);
  }

  get isName(): boolean {
    return this.kind === "word" || this.kind === "quoted";
  }

  /** The width of the blanks that the token's line starts with. */
  get indentation(): number {
    const { text, start } = this;
    let width = 0;
    for (let at = start === 0 ? 0 : text.lastIndexOf("\n", start - 1) + 1; at < start; at++) {
      const code = text.charCodeAt(at);
      if (code === TAB) width += TAB_STOP - (width % TAB_STOP);
      else if (code === BLANK_SPACE || BLANK.test(text[at])) width++;
      else break;
    }
    return width;
  }

  /** A scanner at the next token. This one stays. */
  ahead(): Scanner {
    const other = new Scanner(this.text);
    other.kind = this.kind;
    other.end = this.end;
    other.brackets = this.brackets;
    return other.next();
  }

  next(): this {
    const { text } = this;
    const inLine = this.kind !== "newline" && this.kind !== "end";
    const endsAtLineFeed = inLine && this.brackets === 0;
    let at = (this.previousEnd = this.end);
    for (; at < text.length; at++) {
      const code = text.charCodeAt(at);
      if (code === BLANK_SPACE || code === TAB) continue;
      if (code === LINE_FEED) {
        if (endsAtLineFeed) return this.take("newline", this.end, this.end);
      } else if (code === SLASH && (text[at + 1] === "/" || text[at + 1] === "*")) {
        const end = this.endOfComment(at);
        if (endsAtLineFeed && text.slice(at, end).includes("\n")) return this.take("newline", this.end, this.end);
        at = end - 1;
      } else if (code !== FORM_FEED && (code < 0x80 || !BLANK.test(text[at]))) return this.token(at);
    }
    return inLine ? this.take("newline", this.end, this.end) : this.take("end", at, at);
  }

  private endOfComment(start: number): number {
    const { text } = this;
    const block = text[start + 1] === "*";
    const end = text.indexOf(block ? "*/" : "\n", start + 2);
    if (end < 0 && block) this.openComment = start;
    return end < 0 ? text.length : block ? end + 2 : end;
  }

  private token(at: number): this {
    const first = this.text[at];
    switch (first) {
      case '"':
      case "'": {
        const end = this.text.indexOf(first, at + 1) + 1;
        return end > 0 ? this.take(first === '"' ? "quoted" : "text", at, end) : this.take("stray", at, at + 1);
      }
      case "(":
      case "{":
      case "[":
        this.brackets++;
        return this.take("symbol", at, at + 1, first);
      case ")":
      case "}":
      case "]":
        if (this.brackets > 0) this.brackets--;
        return this.take("symbol", at, at + 1, first);
      case "&":
      case "|":
      case ",":
      case "+":
      case "-":
      case "*":
      case "/":
        return this.take("symbol", at, at + 1, first);
      case "!":
      case "<":
      case ">":
        return this.match("symbol", LONG_SYMBOL, at) ?? this.take("symbol", at, at + 1, first);
      default:
        return (
          this.match("word", WORD, at) ??
          this.match("number", NUMBER, at) ??
          this.match("symbol", LONG_SYMBOL, at) ??
          (first === "." ? this.take("symbol", at, at + 1, first) : this.match("stray", OTHER, at)!)
        );
    }
  }

  private match(kind: Kind, pattern: RegExp, at: number): this | undefined {
    pattern.lastIndex = at;
    if (!pattern.test(this.text)) return undefined;
    const end = pattern.lastIndex;
    return this.take(kind, at, end, kind === "word" || kind === "symbol" ? this.text.slice(at, end) : "");
  }

  private take(kind: Kind, start: number, end: number, image = ""): this {
    this.kind = kind;
    this.start = start;
    this.end = end;
    this.image = image;
    return this;
  }
}
