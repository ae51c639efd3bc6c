/** The built command, driven through the protocol's own client connection. The tests share one server, in order. */
import { spawn } from "node:child_process";
import { once } from "node:events";
import { writeFileSync } from "node:fs";
import { pathToFileURL } from "node:url";
import * as lsp from "vscode-languageserver-protocol/node";
import { folderWith } from "../../support/command.js";

const BASE = `project Base {
  // Threads; see [this](http://example.org).
  Integer workers = 2;
  compound Db { Integer connections = 20; }
  Db db = {};
  workers * 5 <= db.connections;
}`;
const app = (body) => `project App {\n  import Base;\n${body}\n}`;
const folder = folderWith({
  "shop/resolvent.json": '{ "model": "app/app.ivml", "include": ["lib #1"] }',
  "shop/app/app.ivml": app("workers = 3;"),
  "shop/lib #1/base.ivml": BASE,
  "plain/app.ivml": app("workers = 9;"),
  "plain/base.ivml": BASE,
});
const uriOf = (file) => pathToFileURL(`${folder}/${file}`).href;
const [APP, LIB] = ["shop/app/app.ivml", "shop/lib #1/base.ivml"];

const server = spawn(process.execPath, ["dist/cli.cjs", "lsp", "--stdio"], { stdio: ["pipe", "pipe", "inherit"] });
const client = lsp.createProtocolConnection(server.stdout, server.stdin);
const published = new Map();
const versions = new Map();
let onPublished = () => {};
client.onNotification(lsp.PublishDiagnosticsNotification.type, (params) => {
  published.set(params.uri, params);
  onPublished();
});
client.listen();
afterAll(() => server.kill());

function write(file, text) {
  const textDocument = { uri: uriOf(file), version: (versions.get(file) ?? 0) + 1 };
  versions.set(file, textDocument.version);
  return textDocument.version === 1
    ? client.sendNotification("textDocument/didOpen", { textDocument: { ...textDocument, languageId: "", text } })
    : client.sendNotification("textDocument/didChange", { textDocument, contentChanges: [{ text }] });
}

function close(file) {
  versions.delete(file);
  return client.sendNotification("textDocument/didClose", { textDocument: { uri: uriOf(file) } });
}

/** Waits until the diagnostics for the file's present text have these codes. */
const diagnosed = (file, ...codes) =>
  new Promise((resolve, reject) => {
    const timer = setTimeout(() => reject(new Error(JSON.stringify(published.get(uriOf(file))))), 60_000);
    onPublished = () => {
      const { version, diagnostics } = published.get(uriOf(file)) ?? {};
      if (version !== versions.get(file) || String(diagnostics?.map(({ code }) => code)) !== String(codes)) return;
      clearTimeout(timer);
      resolve(diagnostics);
    };
    onPublished();
  });

const ask = (method, file, line, character, more = {}) =>
  client.sendRequest(`textDocument/${method}`, {
    textDocument: { uri: uriOf(file) },
    position: { line, character },
    ...more,
  });
const place = (file, line) => ({ uri: uriOf(file), range: { start: { line } } });

beforeAll(async () => {
  await client.sendRequest(lsp.InitializeRequest.type, { processId: null, rootUri: uriOf(""), capabilities: {} });
  await client.sendNotification(lsp.InitializedNotification.type, {});
});

test("unsaved text gives a conflict in the base layer and at the assignment, with the causes", async () => {
  await write(APP, app("workers = 5;"));
  expect(await diagnosed(LIB, "conflict/constraint")).toMatchObject([
    {
      severity: lsp.DiagnosticSeverity.Error,
      range: { start: { line: 5, character: 2 } },
      message: expect.stringContaining("Base::workers = 5"),
      relatedInformation: [{ location: place(APP, 2) }, { location: place(LIB, 3) }],
    },
  ]);
  const [echo] = await diagnosed(APP, "conflict/constraint");
  expect([echo.range.start.line, echo.relatedInformation[0].location]).toMatchObject([2, place(LIB, 5)]);
  await write(APP, app("workers = 4;"));
  await diagnosed(APP);
  await diagnosed(LIB);
});

test("a base layer is checked as a part of the main model", async () => {
  await write(LIB, BASE.replace("20", "10"));
  await diagnosed(LIB, "conflict/constraint");
  await close(LIB);
  await diagnosed(APP);
});

test("hover tells the type, the doc comment as text, the value and its origin", async () => {
  let text;
  do text = (await ask("hover", APP, 2, 3)).contents.value;
  while (text.includes("still being worked out"));
  expect(text).toContain("variable workers: Integer");
  expect(text).toContain("see \\[this\\]\\(http");
  expect(text).toContain("Base::workers = 4");
  expect(text).toContain(`assignment in App\\: workers \\= 4 ([app\\.ivml:3](${uriOf(APP)}#L3))`);
});

test("definition and references cross imports", async () => {
  expect(await ask("definition", APP, 2, 3)).toMatchObject(place(LIB, 2));
  expect(await ask("references", APP, 2, 3, { context: { includeDeclaration: true } })).toMatchObject([
    place(LIB, 2),
    place(APP, 2),
    place(LIB, 5),
  ]);
});

test("a file that does not parse has its error, completions and an outline", async () => {
  await write(APP, app("compound C { Integer n; }\nworkers = (db.c").replaceAll("\n", "\r\n"));
  await diagnosed(APP, "syntax");
  expect((await ask("completion", APP, 3, 15))[0]).toMatchObject({
    label: "connections",
    kind: lsp.CompletionItemKind.Field,
    detail: "Integer",
    textEdit: { range: { start: { line: 3, character: 14 }, end: { line: 3, character: 15 } } },
  });
  expect(await ask("documentSymbol", APP)).toMatchObject([{ name: "App", children: [{ children: [{ name: "n" }] }] }]);
  await close(APP);
});

test("an OCL file that is not yet on disk is checked against the main model", async () => {
  await write("shop/new.ocl", "context Db inv: connections > 50");
  await diagnosed("shop/new.ocl", "conflict/constraint");
  await close("shop/new.ocl");
});

test("the editor's settings name the main model, and a wrong one is reported", async () => {
  const configure = (resolvent) =>
    client.sendNotification("workspace/didChangeConfiguration", { settings: { resolvent } });
  await write("plain/base.ivml", BASE);
  await diagnosed("plain/base.ivml");
  await configure({ model: "plain/app.ivml" });
  await diagnosed("plain/base.ivml", "conflict/constraint");
  writeFileSync(`${folder}/plain/app.ivml`, app(""));
  await client.sendNotification("workspace/didChangeWatchedFiles", { changes: [] });
  await diagnosed("plain/base.ivml");
  await configure({ model: "plain/none.ivml" });
  expect((await diagnosed("plain/base.ivml", "invalid-setup"))[0].message).toContain("plain/none.ivml");
  await configure({});
  await close("plain/base.ivml");
});

test("dead features and redundant constraints are hints", async () => {
  await write("m.uvl", "features\n  Root\n    optional\n      A\n      B\nconstraints\n  !A\n  B => Root");
  const hint = { severity: lsp.DiagnosticSeverity.Hint, tags: [lsp.DiagnosticTag.Unnecessary] };
  expect(await diagnosed("m.uvl", "dead", "redundant")).toMatchObject([
    { ...hint, range: { start: { line: 3 } } },
    { ...hint, range: { start: { line: 7 } } },
  ]);
});

test("an endless search holds up neither answers nor the next edit", async () => {
  const range = (length) => [...Array(length).keys()];
  const [pigeons, holes] = [range(16), range(15)];
  const lines = [
    "features\n  Root\n    optional",
    ...pigeons.flatMap((p) => holes.map((h) => `      p${p}h${h}`)),
    "constraints",
    ...pigeons.map((p) => `  ${holes.map((h) => `p${p}h${h}`).join(" | ")}`),
    ...holes.flatMap((h) => pigeons.flatMap((p) => range(p).map((q) => `  !p${p}h${h} | !p${q}h${h}`))),
  ];
  await write("m.uvl", lines.join("\n"));
  await diagnosed("m.uvl");
  expect(await ask("definition", "m.uvl", 244, 3)).toMatchObject(place("m.uvl", 3));
  await write("m.uvl", "features\n  Root\nconstraints\n  Rot");
  await diagnosed("m.uvl", "unknown-name");
});

test("the server ends when it is told to", async () => {
  await client.sendRequest(lsp.ShutdownRequest.type);
  await client.sendNotification(lsp.ExitNotification.type);
  expect(await once(server, "exit")).toEqual([0, null]);
});
