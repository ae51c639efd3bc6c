/** The language server. Its own thread answers what the text alone can tell; all that resolves or searches is a job. */
import { setTimeout as pause } from "node:timers/promises";
import * as lsp from "vscode-languageserver/node.js";
import manifest from "../../package.json" with { type: "json" };
import type { Inspection, Location, Position } from "../index.js";
import { Background } from "./background.js";
import { Checking } from "./checking.js";
import { Documents, fileOf, positionOf, rangeOf } from "./documents.js";
import { hoverText } from "./hover.js";
import { completionItem, documentSymbol } from "./kinds.js";
import { Models } from "./models.js";
import { SETUP_FILE } from "./setup.js";

/** How long a hover waits for a value. */
const HOVER_MILLISECONDS = 1500;

const CAPABILITIES: lsp.ServerCapabilities = {
  textDocumentSync: { openClose: true, change: lsp.TextDocumentSyncKind.Incremental, save: true },
  hoverProvider: true,
  definitionProvider: true,
  referencesProvider: true,
  documentSymbolProvider: true,
  completionProvider: { triggerCharacters: [".", ":", ">"] },
};

/** `script` is the file that worker threads start from. */
export function serve(connection: lsp.Connection, script: string): void {
  const models = new Models();
  const checker = new Background(script);
  const documents = new Documents(connection, () => checking.restart());
  const checking = new Checking(connection, documents, checker, new Background(script));
  let client: lsp.InitializeParams;

  /** A handler for a request about a position. */
  const at =
    <Params extends lsp.TextDocumentPositionParams, Result>(
      answer: (inspection: Inspection, position: Position, params: Params) => Result,
    ) =>
    (params: Params): Result | null => {
      const position = positionOf(params);
      const inspection = position && models.of(position.file, documents.state);
      return inspection ? answer(inspection, position, params) : null;
    };

  connection.onInitialize((params) => {
    client = params;
    checker.start();
    return { capabilities: CAPABILITIES, serverInfo: { name: "resolvent", version: manifest.version } };
  });

  connection.onInitialized(() => {
    const uris = client.workspaceFolders?.map(({ uri }) => uri) ?? (client.rootUri ? [client.rootUri] : []);
    const folders = uris.flatMap((uri) => fileOf(uri)?.replace(/\/$/, "") ?? []);
    documents.refresh({ folders, values: client.initializationOptions });
    if (!client.capabilities.workspace?.didChangeWatchedFiles?.dynamicRegistration) return;
    const watchers = ["**/*.{ivml,uvl,ocl,xml,sxfm,splx,dimacs,cnf,csv}", `**/${SETUP_FILE}`].map((globPattern) => ({
      globPattern,
    }));
    connection.client
      .register(lsp.DidChangeWatchedFilesNotification.type, { watchers })
      .catch(() => connection.console.warn("changes on disk are noticed only with the next edit"));
  });

  connection.onDidChangeConfiguration(({ settings }) => {
    const values = (settings as { readonly resolvent?: unknown } | null)?.resolvent;
    if (values !== undefined) documents.refresh({ values });
  });

  connection.onDidChangeWatchedFiles(() => documents.refresh());

  connection.onHover(
    at(async (inspection, position) => {
      const mention = inspection.mentionAt(position);
      if (!mention) return null;
      const { symbol, location, path } = mention;
      const resolved =
        path === undefined || !inspection.model
          ? undefined
          : await Promise.race([
              checker.run("resolved", documents.state, position.file, path),
              pause(HOVER_MILLISECONDS, "pending" as const, { ref: false }),
            ]);
      const value = hoverText(symbol, resolved ?? undefined, documents);
      return { contents: { kind: lsp.MarkupKind.Markdown, value }, range: rangeOf(location) };
    }),
  );

  connection.onDefinition(
    at((inspection, position) => {
      const mention = inspection.mentionAt(position);
      return mention && documents.locationOf(mention.symbol.location);
    }),
  );

  // Every open model that has the declaration may use it.
  connection.onReferences(
    at((inspection, position, { context }: lsp.ReferenceParams) => {
      const declaration = inspection.mentionAt(position)?.symbol.location;
      if (!declaration) return null;
      const uses = models.all(documents.state).flatMap((model) => model.inspection?.references(declaration) ?? []);
      const all: Location[] = context.includeDeclaration ? [declaration, ...uses] : uses;
      return [...new Map(all.map((one) => [JSON.stringify(one), documents.locationOf(one)])).values()];
    }),
  );

  connection.onCompletion(
    at((inspection, position, { context }: lsp.CompletionParams) => {
      const line = documents.state.texts.get(position.file)?.split(/\r\n?|\n/)[position.line - 1] ?? "";
      // A lone ':' or '>' is an operator, after which nobody wants a list to open.
      if (context?.triggerCharacter && !/(\.|::|->)$/.test(line.slice(0, position.column - 1))) return null;
      return inspection.completions(position).map(completionItem);
    }),
  );

  connection.onDocumentSymbol(({ textDocument }) => {
    const file = fileOf(textDocument.uri);
    if (file === undefined) return null;
    return models
      .of(file, documents.state)
      ?.symbols(file)
      .map((symbol) => documentSymbol(symbol));
  });

  connection.listen();
}
