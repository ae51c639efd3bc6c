/** What the lexers of IVML, OCL and UVL have in common. */
import { createToken, Lexer, type IToken, type TokenType } from "chevrotain";

/** Names may use the letters of any script. */
export const LETTER = "A-Za-z_\\u00AA\\u00B5\\u00BA\\u00C0-\\u00D6\\u00D8-\\u00F6\\u00F8-\\u1FFF\\u3040-\\uD7FF";
/** Text copied from documents brings non-breaking and other typographic spaces. */
export const SPACE = " \\t\\f\\u00A0\\u2000-\\u200B\\u202F\\u205F\\u3000\\uFEFF";

/** Anything that no other token matches. The parser then fails on it and says what it probably was meant to be. */
export const STRAY =
  /[\u201C-\u201E\u2018-\u201A\u00AB][^\u201C-\u201E\u2018-\u201A\u00BB\n]*[\u201C-\u201E\u2018-\u201A\u00BB]?|[\uD800-\uDBFF][\uDC00-\uDFFF]|[\0-\uFFFF]/;

export function token(name: string, label: string, pattern: RegExp | string, categories: TokenType[] = []): TokenType {
  return createToken({ name, label, pattern, categories, line_breaks: true });
}

export function category(name: string, label: string): TokenType {
  return createToken({ name, label, pattern: Lexer.NA });
}

interface VocabularySpec<Word extends string, Sign extends string> {
  /** Tried first, in this order. */
  readonly tokens: readonly TokenType[];
  readonly identifier: TokenType;
  readonly comment: RegExp;
  readonly keywords: readonly Word[];
  readonly symbols: readonly Sign[];
  /** The keywords and symbols that belong to each category. */
  readonly categories: readonly (readonly [TokenType, readonly NoInfer<Word | Sign>[]])[];
}

export class Vocabulary<Word extends string, Sign extends string> {
  /** The keywords and symbols, by their text. */
  readonly fixed: Readonly<Record<Word | Sign, TokenType>>;
  readonly all: TokenType[];
  private readonly byText: ReadonlyMap<string, TokenType>;
  private readonly matched: TokenType[];
  private lexer: Lexer | undefined;

  /** One pattern finds all symbols and one all words; which it is, is then looked up. That is faster to set up and to run. */
  constructor({ tokens, identifier, comment, keywords, symbols, categories }: VocabularySpec<Word, Sign>) {
    const categoriesOf = (text: Word | Sign): TokenType[] =>
      categories.flatMap(([type, members]) => (members.includes(text) ? [type] : []));
    const signs = symbols.toSorted((a, b) => b.length - a.length).map((text) => text.replace(/\W/g, "\\$&"));
    this.byText = new Map(
      [...keywords, ...symbols].map((text) => [text, token(`'${text}'`, `'${text}'`, Lexer.NA, categoriesOf(text))]),
    );
    this.fixed = Object.fromEntries(this.byText) as Record<Word | Sign, TokenType>;
    this.matched = [
      createToken({ name: "Blank", pattern: new RegExp(`[\\r\\n${SPACE}]+`), group: Lexer.SKIPPED, line_breaks: true }),
      ...tokens,
      identifier,
      createToken({ name: "Comment", pattern: comment, group: "comments", line_breaks: true }),
      token("Symbol", "a symbol", new RegExp(signs.join("|"))),
      token("Stray", "a stray character", STRAY),
    ];
    this.all = [...this.matched, ...this.byText.values(), ...categories.map(([type]) => type)];
  }

  tokenize(text: string): { tokens: IToken[]; comments: IToken[] } {
    // With so few patterns, indexing them by their first characters costs more than it saves.
    this.lexer ??= new Lexer(this.matched, { positionTracking: "onlyOffset", skipValidations: true, safeMode: true });
    const { tokens, groups } = this.lexer.tokenize(text);
    for (const found of tokens) {
      const type = this.byText.get(found.image);
      if (!type) continue;
      found.tokenType = type;
      found.tokenTypeIdx = type.tokenTypeIdx!;
    }
    return { tokens, comments: groups.comments };
  }
}

export const endOf = (found: IToken): number => found.startOffset + found.image.length;
