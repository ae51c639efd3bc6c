/** Values as the cells of a CSV table, written so that they read back as the same and no spreadsheet runs them. */
import { ResolventError } from "./diagnostics.js";
import { quoted } from "./ivml-text.js";

/** A plain value, a reference as its target's path, or "*" for any value. */
export type TableCell = boolean | number | string | null | readonly TableCell[] | { readonly [key: string]: TableCell };

/** Text that would be taken for a formula, for any value, for no value or for something else than it is. */
const NEEDS_QUOTES = /^$|^\*$|^null$|^sep=|^[\s=+\-@'"{[\uFF1D\uFF0B\uFF0D\uFF20]|\s$/i;
const SIMPLE_MEMBER = /^(?!null$)[\w:.-]+$/i;

/** A spreadsheet keeps a cell as text if it starts with an apostrophe; a table takes the quotes off again. */
export function textCell(text: string): string {
  if (/[\p{Cc}\p{Cs}]/u.test(text.replaceAll("\n", ""))) return quoted(text);
  return NEEDS_QUOTES.test(text) ? `'${text}'` : text;
}

function referenced(value: unknown): unknown {
  return typeof value === "object" && value !== null && "$ref" in value ? value.$ref : value;
}

/** Takes a plain value. A reference is its target's path, and a compound of which only the type is given is that. */
export function valueCell(given: unknown): string {
  const value = referenced(given);
  if (typeof value === "string") return textCell(value);
  if (typeof value !== "object" || value === null) return String(value);
  if (Array.isArray(value)) {
    const members = value.map(referenced);
    const simple = members.every((member) => typeof member !== "object" && SIMPLE_MEMBER.test(String(member)));
    if (simple) return `{${members.join(", ")}}`;
  } else if ("$type" in value && Object.keys(value).length === 1 && /^\w+$/.test(String(value.$type))) {
    return String(value.$type);
  }
  return JSON.stringify(value);
}

/** Cells with a semicolon or a tab are quoted too, since some spreadsheets would split them there. */
export function rowText(cells: readonly string[]): string {
  return `${cells.map((cell) => (/[",;|\t\n]/.test(cell) ? `"${cell.replaceAll('"', '""')}"` : cell)).join(",")}\n`;
}

export function tableText(name: string, columns: readonly string[], rows: readonly (readonly TableCell[])[]): string {
  const lines = rows.map((row, i) => {
    if (!Array.isArray(row) || row.length !== columns.length || row.includes(undefined)) {
      const message = `row ${i + 1} of the table '${name}' must be an array with a value for each of ${columns.join(", ")}`;
      throw new ResolventError("invalid-argument", message);
    }
    return rowText(row.map((cell) => (cell === "*" ? cell : valueCell(cell))));
  });
  return rowText(columns.map(textCell)) + lines.join("");
}
