/** Symbols and completions in the protocol's terms. */
import * as lsp from "vscode-languageserver/node.js";
import type { Completion, ModelSymbol } from "../index.js";
import { rangeOf } from "./documents.js";

/** The names that the protocol's two tables of kinds have in common. */
type SharedKind = keyof typeof lsp.SymbolKind & keyof typeof lsp.CompletionItemKind;

const KINDS: Record<Exclude<Completion["kind"], "keyword">, SharedKind> = {
  project: "Module",
  interface: "Interface",
  enum: "Enum",
  literal: "EnumMember",
  typedef: "TypeParameter",
  compound: "Struct",
  variable: "Variable",
  slot: "Field",
  annotation: "Property",
  attribute: "Property",
  operation: "Function",
  feature: "Class",
  invariant: "Event",
  local: "Variable",
};

/** Clients read an outline by recursion, so a deeper feature tree is cut off. */
const DEEPEST = 100;

/** A symbol extends from its name to the last name inside it. */
export function documentSymbol({ name, kind, type, location, children }: ModelSymbol, depth = 0): lsp.DocumentSymbol {
  const selectionRange = rangeOf(location);
  const inner = depth < DEEPEST ? children.map((child) => documentSymbol(child, depth + 1)) : [];
  const end = inner.reduce(
    (last, { range }) => ((range.end.line - last.line || range.end.character - last.character) > 0 ? range.end : last),
    selectionRange.end,
  );
  const range = { start: selectionRange.start, end };
  return {
    name: name.trim() || '""',
    detail: type,
    kind: lsp.SymbolKind[KINDS[kind]],
    range,
    selectionRange,
    children: inner,
  };
}

export function completionItem({ text, replaces, kind, type, doc }: Completion, rank: number): lsp.CompletionItem {
  return {
    label: text,
    kind: lsp.CompletionItemKind[kind === "keyword" ? "Keyword" : KINDS[kind]],
    detail: type,
    documentation: doc,
    sortText: String(rank).padStart(6, "0"),
    textEdit: { range: rangeOf(replaces), newText: text },
  };
}
