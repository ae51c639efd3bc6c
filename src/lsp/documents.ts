/** The open documents, and the way between the protocol's places (URIs, from 0) and the engine's (paths, from 1). */
import { fileURLToPath, pathToFileURL } from "node:url";
import { TextDocument } from "vscode-languageserver-textdocument";
import * as lsp from "vscode-languageserver/node.js";
import type { Location, Position } from "../index.js";
import { withSlashes } from "../node/folder-source.js";
import type { EditorState } from "./models.js";
import type { EditorSettings } from "./setup.js";

/** Nothing for a document that is no file, such as an earlier revision of one. */
export function fileOf(uri: string): string | undefined {
  try {
    return withSlashes(fileURLToPath(uri));
  } catch {
    return undefined;
  }
}

export function positionOf({ textDocument, position }: lsp.TextDocumentPositionParams): Position | undefined {
  const file = fileOf(textDocument.uri);
  return file === undefined ? undefined : { file, line: position.line + 1, column: position.character + 1 };
}

export function rangeOf({ line, column, end }: Location): lsp.Range {
  return lsp.Range.create(line - 1, column - 1, end.line - 1, end.column - 1);
}

export class Documents {
  /** Replaced on every change, never altered. */
  state: EditorState = { texts: new Map(), settings: { folders: [] }, epoch: 0 };
  /** By path, the one edited last at the end. */
  private readonly open = new Map<string, TextDocument>();

  constructor(
    connection: lsp.Connection,
    private readonly onChange: () => void,
  ) {
    const documents = new lsp.TextDocuments(TextDocument);
    documents.onDidChangeContent(({ document }) => this.update(document, true));
    documents.onDidClose(({ document }) => this.update(document, false));
    documents.onDidSave(() => this.refresh());
    documents.listen(connection);
  }

  /** Has everything read again. */
  refresh(settings?: Partial<EditorSettings>): void {
    this.state = { ...this.state, settings: { ...this.state.settings, ...settings }, epoch: this.state.epoch + 1 };
    this.onChange();
  }

  versionOf(file: string): number | undefined {
    return this.open.get(file)?.version;
  }

  /** Editors differ in how they escape a path, so an open file keeps the URI that it came with. */
  uriOf(file: string): string {
    return this.open.get(file)?.uri ?? pathToFileURL(file).href;
  }

  locationOf(location: Location): lsp.Location {
    return { uri: this.uriOf(location.file), range: rangeOf(location) };
  }

  private update(document: TextDocument, isOpen: boolean): void {
    const file = fileOf(document.uri);
    if (file === undefined) return;
    const isEdit = this.open.delete(file) && isOpen;
    if (isOpen) this.open.set(file, document);
    const texts = new Map([...this.open].map(([path, one]) => [path, one.getText()]));
    this.state = { ...this.state, texts, epoch: this.state.epoch + (isEdit ? 0 : 1) };
    this.onChange();
  }
}
