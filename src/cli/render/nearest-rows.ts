/** The rows of a table that come nearest to the values in a conflict. */
import { oneLine } from "../../../reasoner/conflicts/wording.js";
import type { Conflict } from "../../index.js";
import { place } from "./excerpt.js";
import { firstOf, safe, type Style } from "./style.js";

const MOST_ROWS = 9;

export function nearestRowLines({ nearestRows }: Conflict, style: Style): string[] {
  if (!nearestRows) return [];
  const lines = firstOf(
    nearestRows,
    MOST_ROWS,
    ({ text, differs, location }) => {
      const other = differs.length > 0 ? `  (differs in ${oneLine(differs.join(", "))})` : "";
      return `    - ${safe(oneLine(text) + other)}  ${style.dim(place(location))}`;
    },
    "    ",
  );
  return ["  nearest rows:", ...lines];
}
