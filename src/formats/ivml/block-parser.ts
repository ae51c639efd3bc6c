/** Blocks of items, and where to go on after a broken one. */
import { tokenMatcher, type IToken } from "chevrotain";
import { found } from "../../reading/syntax-errors.js";
import { endOf } from "../../reading/vocabulary.js";
import { ExpressionParser } from "./expression-parser.js";
import { AnyName, IVML } from "./tokens.js";

const T = IVML.fixed;

export abstract class BlockParser extends ExpressionParser {
  /** The names in skipped text, whose absence is no further error. */
  protected unreadNames = new Set<string>();

  /** Items in braces, and the semicolon that may follow. */
  protected braced(item: () => unknown): void {
    this.CONSUME9(T["{"]);
    this.repeat(
      () => this.at(T["}"]) || this.at(T.project),
      item,
      (start, failed) => this.afterBrokenItem(start, failed),
    );
    this.CONSUME9(T["}"]);
    this.OPTION9(() => this.CONSUME8(T[";"]));
  }

  /** A semicolon that is only missing from the end of a line costs nothing but its own error. */
  protected semicolon(): void {
    const [last, next] = [this.LA(0), this.LA(1)];
    if (this.RECORDING_PHASE || this.at(T[";"]) || !(this.at(T["}"]) || this.startsLine(last, next)))
      this.CONSUME9(T[";"]);
    else
      this.fail("syntax", `expected ';' before ${found(next)}`, {
        file: this.source.file,
        start: endOf(last),
        end: endOf(last),
      });
  }

  private startsLine(last: IToken, next: IToken | undefined): boolean {
    return (
      !!next &&
      next.tokenType.name !== "Stray" &&
      this.source.file.text.slice(endOf(last), next.startOffset).includes("\n")
    );
  }

  /** The position after the `;` or `}` that ends the item. */
  private afterBrokenItem(start: number, failed: number): number {
    const { tokens } = this;
    let [braces, parentheses] = [0, 0];
    for (let position = start; position < tokens.length; position++) {
      const current = tokens[position];
      const { image } = current;
      if (tokenMatcher(current, AnyName)) this.unreadNames.add(image);
      braces += Number(image === "{") - Number(image === "}");
      parentheses += Number(image === "(") - Number(image === ")");
      if (position < failed) continue;
      if (braces < 0 || (current.tokenType === T.project && position > start)) return position;
      const next = tokens[position + 1] as IToken | undefined;
      const endsLine = this.startsLine(current, next);
      if (
        braces === 0 &&
        ((image === ";" && (parentheses <= 0 || endsLine)) || (image === "}" && endsLine && parentheses <= 0))
      )
        return position + 1;
    }
    return tokens.length;
  }
}
