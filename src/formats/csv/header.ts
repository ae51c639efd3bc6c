/** The header is the first row that names variables. What stands above it is a title, and how it splits gives the delimiter. */
import type { SourceFile } from "../../../model/source.js";
import { baseOf } from "../../../model/types.js";
import { unquoted } from "../../reading/typed-text.js";
import type { Places } from "./places.js";
import { eachRecord, isBlank, sheetsOf, type CsvRecord, type Sheet } from "./records.js";

const MOST_TITLE_ROWS = 20;

interface Candidate {
  readonly sheet: Sheet;
  readonly header: CsvRecord;
  /** How many of its cells are filled, and how many of those name a variable. */
  readonly width: number;
  readonly named: number;
  /** It names only compounds, as a row of references does. */
  readonly likeData: boolean;
}

export function pathIn(cell: string): string {
  const text = cell.trim();
  try {
    return unquoted(text, "") ?? text;
  } catch {
    return text;
  }
}

/** A column whose name starts with `#` holds remarks. */
export function isRemark(cell: string, places: Places): boolean {
  return cell.trimStart().startsWith("#") && !places.rootOf(pathIn(cell));
}

function candidateIn(sheet: Sheet, places: Places): Candidate | undefined {
  const rows: Candidate[] = [];
  eachRecord(sheet, (header) => {
    const filled = header.cells.filter((cell) => !isBlank(cell)).map(pathIn);
    const named = filled.filter((path) => places.rootOf(path));
    const likeData = named.every(
      (path) => !path.includes(".") && baseOf(places.rootOf(path)!.type).kind === "compound",
    );
    return rows.push({ sheet, header, width: filled.length, named: named.length, likeData }) <= MOST_TITLE_ROWS;
  });
  // A title may happen to be the name of a variable.
  const found = rows.find(({ named, width }, i) => named > 0 && !(width === 1 && rows[i + 1]?.named > 1));
  if (!found) return rows.find(({ width }) => rows.every((other) => other.width <= width));
  // Under a header that is misspelt throughout, a row of references must not be taken for one.
  const above = rows[rows.indexOf(found) - 1] as Candidate | undefined;
  const misspelt = found.likeData && above?.width === found.width && above.header.row + 1 === found.header.row;
  return misspelt ? above : found;
}

/** If no row names a variable, gives the one that looks most like a header. Gives nothing for an empty file. */
export function findHeader(file: SourceFile, places: Places): Candidate | undefined {
  return sheetsOf(file)
    .flatMap((sheet) => candidateIn(sheet, places) ?? [])
    .sort((a, b) => b.named - a.named || b.width - a.width || a.header.start - b.header.start)[0];
}
