/**
 * Checking keeps the editor's diagnostics current. Each change starts a round and ends the one before: first the errors
 * in the text, then the conflicts, and after a pause the hints. Hints have a thread of their own, since they take the
 * longest search and nothing should wait for them.
 */
import { setTimeout as pause } from "node:timers/promises";
import * as lsp from "vscode-languageserver/node.js";
import type { Finding, Note } from "../findings.js";
import type { Background } from "./background.js";
import { rangeOf, type Documents } from "./documents.js";
import type { EditorState } from "./models.js";

/** Conflicts that take longer do not hold back the rest. Those that are quicker replace the old ones without a flicker. */
const PATIENCE_MILLISECONDS = 300;
const PAUSE_BEFORE_HINTS_MILLISECONDS = 500;
const MOST_PER_FILE = 1000;

const SEVERITIES = {
  error: lsp.DiagnosticSeverity.Error,
  warning: lsp.DiagnosticSeverity.Warning,
  hint: lsp.DiagnosticSeverity.Hint,
};

export class Checking {
  /** For each file with diagnostics or open, what was last sent. */
  private sent = new Map<string, { readonly uri: string; readonly content: string }>();

  constructor(
    private readonly connection: lsp.Connection,
    private readonly documents: Documents,
    private readonly checker: Background,
    private readonly analyst: Background,
  ) {}

  restart(): void {
    const { state } = this.documents;
    this.checker.cancel();
    this.analyst.cancel();
    this.round(state).catch((error: Error) => {
      const [file] = [...state.texts.keys()].slice(-1);
      const location = { file, line: 1, column: 1, end: { line: 1, column: 1 } };
      const message = `this is a fault in Resolvent: ${error.message}`;
      this.publish(state, file === undefined ? [] : [{ severity: "error", code: "internal", message, location }]);
    });
  }

  private async round(state: EditorState): Promise<void> {
    const models = await this.checker.run("load", state);
    if (!models) return;
    const findings = models.flatMap((model) => model.findings);
    const sound: string[] = [];
    for (const { key } of models.filter(({ loads }) => loads)) {
      if (state !== this.documents.state) return;
      const interim = setTimeout(() => this.publish(state, findings), PATIENCE_MILLISECONDS);
      const found = await this.checker.run("conflicts", state, key).finally(() => clearTimeout(interim));
      if (!found) return;
      for (const finding of found) findings.push(finding);
      if (found.every(({ severity }) => severity !== "error")) sound.push(key);
    }
    this.publish(state, findings);
    await pause(PAUSE_BEFORE_HINTS_MILLISECONDS, undefined, { ref: false });
    for (const key of sound) {
      if (state !== this.documents.state) return;
      // Hints are an extra, so a failure there leaves the diagnostics as they are.
      const hints = await this.analyst.run("hints", state, key).catch((error: Error) => {
        this.connection.console.error(`no hints: ${error.message}`);
      });
      for (const hint of hints ?? []) if (state.texts.has(hint.location!.file)) findings.push(hint);
      this.publish(state, findings);
    }
  }

  private publish(state: EditorState, findings: readonly Finding[]): void {
    if (state !== this.documents.state) return;
    // Models that share a file find the same things in it.
    const byFile = new Map([...state.texts.keys()].map((file) => [file, new Map<string, lsp.Diagnostic>()]));
    for (const finding of findings.flatMap(withEcho)) {
      const { location, message } = finding;
      if (!byFile.has(location!.file)) byFile.set(location!.file, new Map());
      const found = byFile.get(location!.file)!;
      if (found.size < MOST_PER_FILE) found.set(JSON.stringify([location, message]), this.diagnosticOf(finding));
    }
    const earlier = this.sent;
    this.sent = new Map();
    for (const [file, { uri }] of earlier)
      if (!byFile.has(file)) void this.connection.sendDiagnostics({ uri, diagnostics: [] });
    for (const [file, found] of byFile) {
      const uri = this.documents.uriOf(file);
      const params = { uri, version: this.documents.versionOf(file), diagnostics: [...found.values()] };
      const content = JSON.stringify(params);
      if (earlier.get(file)?.content !== content) void this.connection.sendDiagnostics(params);
      this.sent.set(file, { uri, content });
    }
  }

  private diagnosticOf({ severity, code, message, location, notes = [] }: Finding): lsp.Diagnostic {
    const related = notes.map((note) => ({
      location: this.documents.locationOf(note.location),
      message: note.message,
    }));
    return {
      range: rangeOf(location!),
      severity: SEVERITIES[severity],
      code,
      source: "resolvent",
      message,
      ...(related.length > 0 && { relatedInformation: related }),
      ...((code === "dead" || code === "redundant") && { tags: [lsp.DiagnosticTag.Unnecessary] }),
    };
  }
}

/** A conflict is also shown where it is triggered, with a note that leads to where it is found. */
function withEcho(finding: Finding): Finding[] {
  const { trigger, location, notes = [] } = finding;
  if (!trigger) return [finding];
  const back: Note = { location: location!, message: "the conflict is found here" };
  const others = notes.filter((note) => JSON.stringify(note) !== JSON.stringify(trigger));
  return [finding, { ...finding, location: trigger.location, notes: [back, ...others] }];
}
