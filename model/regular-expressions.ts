/** What a model's operations on patterns need. It is given to the checker, so that a program can do without it. */
export interface RegularExpressions {
  /** Takes Java's syntax, and throws an `Error` that says what is wrong with a pattern. */
  readonly compile: (pattern: string) => RegularExpression;
}

export interface RegularExpression {
  /** Whether the whole text matches. */
  matches(text: string): boolean;
  groupCount(): number;
  /** Goes from match to match with `find`. */
  matcher(text: string): { find(): boolean; start(): number; end(): number; group(index: number): string | null };
}
