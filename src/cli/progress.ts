/** A line on a terminal that tells how far a long search is. */
import type { Streams } from "./command.js";

const REDRAW_MILLISECONDS = 200;

/** `work` is given a function that shows the text, unless the line was drawn a moment ago. */
export function withProgress<Result>(
  { stderr }: Streams,
  work: (show: (text: () => string) => void) => Result,
): Result {
  let drawnAt = Date.now();
  let drawn = false;
  try {
    return work((text) => {
      if (!stderr.isTTY || Date.now() - drawnAt < REDRAW_MILLISECONDS) return;
      [drawnAt, drawn] = [Date.now(), true];
      stderr.write(`\r\x1b[K${text()}`);
    });
  } finally {
    if (drawn) stderr.write("\r\x1b[K");
  }
}
