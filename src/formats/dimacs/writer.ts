import { quoted, withoutControls } from "../../../model/ivml-text.js";
import type { Clauses } from "../../../reasoner/questions/clauses.js";

/** A name that could not be read back from a comment line as it stands is written as a JSON string. */
function commentName(name: string): string {
  return name === withoutControls(name).trim() && name !== "" && !name.startsWith('"') ? name : quoted(name);
}

export function dimacsText({ names, variables, clauses, projected }: Clauses): string {
  const comments = names.map((name, i) => `c ${i + 1} ${commentName(name)}\n`);
  const show = projected ? `c p show ${[...names.map((_, i) => i + 1), 0].join(" ")}\n` : "";
  return `${comments.join("")}p cnf ${variables} ${clauses.length}\n${show}${clauses.map((clause) => `${[...clause, 0].join(" ")}\n`).join("")}`;
}
