/** Findings as a SARIF 2.1.0 log, which code scanning services read. */
import { join, resolve } from "node:path";
import { pathToFileURL } from "node:url";
import type * as Sarif from "sarif";
import manifest from "../../../package.json" with { type: "json" };
import type { Finding } from "../../findings.js";
import type { Location } from "../../index.js";
import { safe } from "../render/style.js";
import { repositoryPath } from "./repository-path.js";

const ROOT = "%SRCROOT%";

/** Even in plain text, `{0}` is a placeholder and `[text](target)` is a link. */
function messageOf(text: string): Sarif.Message {
  const plain = text.split("\n").map(safe).join("\n").replace(/[{}]/g, "$&$&");
  return { text: plain.includes("](") ? plain.replace(/[[\]\\]/g, "\\$&") : plain };
}

function locationOf({ file, line, column, end }: Location, root: string): Sarif.Location {
  const path = repositoryPath(file, root);
  return {
    physicalLocation: {
      artifactLocation:
        path === undefined
          ? { uri: pathToFileURL(resolve(file)).href }
          : { uri: path.split("/").map(encodeURIComponent).join("/"), uriBaseId: ROOT },
      region: { startLine: line, startColumn: column, endLine: end.line, endColumn: end.column },
    },
  };
}

function resultOf({ severity, code, message, location, id, notes = [] }: Finding, root: string): Sarif.Result {
  const related = notes.map((note, i) => ({
    id: i + 1,
    ...locationOf(note.location, root),
    message: messageOf(note.message),
  }));
  return {
    ruleId: code,
    level: severity === "hint" ? "note" : severity,
    message: messageOf(message),
    locations: [locationOf(location!, root)],
    ...(related.length > 0 && { relatedLocations: related }),
    ...(id !== undefined && { partialFingerprints: { "conflict/v1": id } }),
  };
}

export function sarifLog(findings: readonly Finding[], root: string): Sarif.Log {
  const rules = [...new Set(findings.map(({ code }) => code))].sort().map((id) => ({ id }));
  return {
    $schema: "https://docs.oasis-open.org/sarif/sarif/v2.1.0/errata01/os/schemas/sarif-schema-2.1.0.json",
    version: "2.1.0",
    runs: [
      {
        tool: { driver: { name: "Resolvent", semanticVersion: manifest.version, rules } },
        originalUriBaseIds: { [ROOT]: { uri: pathToFileURL(join(resolve(root), "/")).href } },
        columnKind: "utf16CodeUnits",
        results: findings.map((finding) => resultOf(finding, root)),
      },
    ],
  };
}
