import { quoted, withoutControls } from "../../../model/ivml-text.js";
import type { Clauses } from "../../../reasoner/sat/questions/dimacs.js";

/** A name that could not be read back from a comment line as it stands is written as a JSON string. */
function commentName(name: string): string {
  return name === withoutControls(name).trim() && name !== "" && !name.startsWith('"') ? name : quoted(name);
}

export function dimacsText({ names, variables, clauses }: Clauses): string {
  const comments = names.map((name, i) => `c ${i + 1} ${commentName(name)}\n`);
  return `${comments.join("")}p cnf ${variables} ${clauses.length}\n${clauses.map((clause) => `${[...clause, 0].join(" ")}\n`).join("")}`;
}
