/** Findings as workflow commands, which GitHub Actions shows on the lines of a pull request. */
import type { Finding } from "../../findings.js";
import type { Location } from "../../index.js";
import { safe } from "../render/style.js";
import { repositoryPath } from "./repository-path.js";

const MOST_NOTES = 10;

/** A line break would end the command, and what follows it could be another. */
const message = (text: string): string => text.replaceAll("%", "%25").split("\n").map(safe).join("%0A");
const property = (text: string): string => message(text).replaceAll(":", "%3A").replaceAll(",", "%2C");

export function githubLines(findings: readonly Finding[], root: string): string[] {
  const pathOf = (file: string): string => repositoryPath(file, root) ?? file;
  const place = ({ file, line }: Location): string => `${pathOf(file)}:${line}`;
  const annotation = ({ severity, code }: Finding, { file, line, column, end }: Location, lines: string[]): string => {
    // Columns are accepted only within one line, and the last one is included.
    const columns = end.line === line ? `,col=${column},endColumn=${Math.max(column, end.column - 1)}` : "";
    const where = `file=${property(pathOf(file))},line=${line},endLine=${end.line}${columns}`;
    return `::${severity} ${where},title=${property(code)}::${message(lines.join("\n"))}`;
  };
  return findings.flatMap((finding) => {
    const { location, trigger, notes = [] } = finding;
    const causes = notes.slice(0, MOST_NOTES).map((note) => `${place(note.location)}: ${note.message}`);
    return [
      annotation(finding, location!, [finding.message, ...causes]),
      ...(trigger ? [annotation(finding, trigger.location, [finding.message, `found at ${place(location!)}`])] : []),
    ];
  });
}
