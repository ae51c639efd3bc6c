/** The hover of a name, in Markdown: its declaration, its doc comment, its value and where that came from. */
import { basename } from "node:path";
import { causeText, valueText } from "../findings.js";
import type { Cause, ModelSymbol } from "../index.js";
import type { Documents } from "./documents.js";
import type { Resolved } from "./jobs.js";

/** Text from a model stays text: no link, image or markup. */
const escaped = (text: string): string => text.replace(/[!-/:-@[-`{-~]/g, "\\$&").replaceAll("\n", "  \n");

function fenced(code: string, language = ""): string {
  const longest = (code.match(/`+/g) ?? []).reduce((most, run) => Math.max(most, run.length), 2);
  const fence = "`".repeat(longest + 1);
  return `${fence}${language}\n${code}\n${fence}`;
}

function declarationOf({ name, kind, type }: ModelSymbol): string {
  if (type === undefined) return `${kind} ${name}`;
  if (kind === "compound") return `compound ${name} refines ${type}`;
  return `${kind} ${name}${type.startsWith("(") ? "" : ": "}${type}`;
}

function valueLines(resolved: Resolved, documents: Documents): string[] {
  const { path, type, value, state, origin, reason, frozenBy, model, held } = resolved;
  const linked = (cause: Cause): string => {
    const { file, line } = cause.location;
    const target = `${documents.uriOf(file).replaceAll("(", "%28").replaceAll(")", "%29")}#L${line}`;
    return `- ${escaped(causeText(cause))} ([${escaped(basename(file))}:${line}](${target}))`;
  };
  const shown = type.kind === "enum" && typeof value === "string" ? value : value !== undefined && valueText(value);
  const causes = [origin, frozenBy].flatMap((cause) => (cause ? linked(cause) : []));
  return [
    ...(shown === false
      ? [escaped(`No value in ${model}${reason ? `: ${reason}` : ""}`)]
      : [fenced(`${path} = ${shown}`), escaped(`In ${model} it is ${STATES[state] ?? state}.`), causes.join("\n")]),
    ...(held ? valueLines(held, documents) : []),
  ];
}

const STATES: Partial<Record<Resolved["state"], string>> = {
  default: "a default",
  implied: "implied: the constraints leave no other value",
};

/** `resolved` is "pending" while a search is in the way. */
export function hoverText(
  symbol: ModelSymbol,
  resolved: Resolved | "pending" | undefined,
  documents: Documents,
): string {
  const value =
    resolved === "pending" ? ["The value is still being worked out."] : resolved ? valueLines(resolved, documents) : [];
  return [fenced(declarationOf(symbol), "ivml"), escaped(symbol.doc ?? ""), ...value].filter(Boolean).join("\n\n");
}
