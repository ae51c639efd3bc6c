/**
 * Spreadsheets write numbers with the marks of their locale. `1,5` and `1.299,00` can be read in only one way, but
 * `1.299` in two, and then the other numbers of the file have to show which mark is the decimal one.
 */
export type DecimalMark = "." | ",";

const NUMBER = {
  ".": /^[+-]?([1-9]\d{0,2}(,\d{3})+|\d*)(\.\d+)?(e[+-]?\d+)?$/i,
  ",": /^[+-]?([1-9]\d{0,2}(\.\d{3})+|\d*)(,\d+)?(e[+-]?\d+)?$/i,
};

/** Without the separators that are never decimal marks. */
const compact = (text: string): string => text.replace(/^\u2212/, "-").replace(/(?<=\d)[_\s'\u2019](?=\d{3}\b)/g, "");

/** The decimal marks under which the text is a number; none if it holds no mark at all. */
export function marksFor(text: string): DecimalMark[] {
  if (!/[.,]/.test(text)) return [];
  const number = compact(text);
  return ([".", ","] as const).filter((mark) => NUMBER[mark].test(number));
}

export function numberWith(mark: DecimalMark, text: string): number {
  return Number(
    compact(text)
      .replaceAll(mark === "." ? "," : ".", "")
      .replace(",", "."),
  );
}

/** The mark on which all numbers agree that can be read in only one way. */
export function decimalMarkOf(columns: readonly Iterable<string>[]): DecimalMark | undefined {
  const shown = new Set<DecimalMark>();
  for (const texts of columns) {
    for (const text of texts) {
      const marks = marksFor(text.trim());
      if (marks.length === 1) shown.add(marks[0]);
    }
  }
  return shown.size === 1 ? [...shown][0] : undefined;
}
