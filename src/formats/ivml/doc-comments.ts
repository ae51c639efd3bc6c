import type { IToken } from "chevrotain";
import { endOf } from "../../reading/vocabulary.js";

const BLANKS: ReadonlySet<string> = new Set(" \t\u00A0");

function content(comment: string): string {
  return comment
    .replace(/^\/[/*]+|\*+\/$/g, "")
    .replace(/^[ \t]*\*?[ \t]*|[ \t]+$/gm, "")
    .trim();
}

/** A declaration's documentation is the comment on the lines right above it, or else the one that ends its line. */
export class DocComments {
  private readonly byEnd: ReadonlyMap<number, IToken>;
  private readonly byStart: ReadonlyMap<number, IToken>;

  constructor(
    private readonly text: string,
    comments: readonly IToken[],
  ) {
    this.byEnd = new Map(comments.map((comment) => [endOf(comment), comment]));
    this.byStart = new Map(comments.map((comment) => [comment.startOffset, comment]));
  }

  of(start: number, end: number): string | undefined {
    if (this.byEnd.size === 0) return undefined;
    const above: string[] = [];
    for (let comment = this.above(start); comment; comment = this.above(comment.startOffset))
      above.unshift(content(comment.image));
    const trailing = this.byStart.get(this.skipBlanks(end, 1));
    return above.join("\n").trim() || (trailing && content(trailing.image)) || undefined;
  }

  private above(start: number): IToken | undefined {
    const lineStart = this.skipBlanks(start, -1);
    const comment =
      this.text[lineStart - 1] === "\n" &&
      (this.byEnd.get(lineStart - 1) ?? this.byEnd.get(this.skipBlanks(lineStart - 1, -1)));
    const found = comment || this.byEnd.get(lineStart);
    return found && (this.text[this.skipBlanks(found.startOffset, -1) - 1] ?? "\n") === "\n" ? found : undefined;
  }

  private skipBlanks(position: number, direction: 1 | -1): number {
    const ahead = direction === 1 ? 0 : -1;
    while (BLANKS.has(this.text[position + ahead])) position += direction;
    return position;
  }
}
