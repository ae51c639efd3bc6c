/** The files that one load can draw on. Each is read and parsed at most once, and only when it is needed. */
import { DiagnosticList, ModelError, modelError } from "../../model/diagnostics.js";
import type { Limits } from "../../model/limits.js";
import { startOf, type SourceFile } from "../../model/source.js";
import type { ProjectSyntax } from "../../model/syntax.js";
import type { ProjectSource } from "../api/engine.js";
import type { FeatureModel } from "../formats/features/feature-model.js";
import { formatOf, type Format, type Formats } from "../formats/format.js";
import { decode, type FileContent } from "../reading/decode.js";

interface Parsed {
  readonly projects: readonly ProjectSyntax[];
  readonly features?: FeatureModel;
  /** They count only if the file turns out to be part of the model. */
  readonly diagnostics: DiagnosticList;
}

export class FileSet {
  /** The files that the model is made of. */
  readonly used = new Map<string, string>();
  private owners: Map<string, ProjectSource> | undefined;
  private readonly texts = new Map<string, SourceFile>();
  private readonly found = new Map<string, DiagnosticList>();
  private readonly parsed = new Map<string, Parsed>();

  constructor(
    private readonly given: ReadonlyMap<string, FileContent>,
    private readonly sources: readonly ProjectSource[],
    readonly limits: Limits,
    readonly diagnostics: DiagnosticList,
    readonly formats: Formats,
  ) {}

  /** The files whose extension says that they hold projects, or features. */
  holding(what: Format["holds"]): string[] {
    return this.names().filter((name) => formatOf(name, this.formats)?.holds === what);
  }

  /** Throws a ModelError if that depends on the text, and the file cannot be read. */
  formatOf(name: string): Format | undefined {
    return formatOf(name, this.formats, () => this.text(name).text);
  }

  names(): string[] {
    this.owners ??= new Map(
      this.sources.toReversed().flatMap((source) => [...source.list()].map((file) => [file, source] as const)),
    );
    return [...new Set([...this.given.keys(), ...this.owners.keys()])];
  }

  /** Throws a ModelError if the file cannot be read. */
  text(name: string): SourceFile {
    if (!this.texts.has(name))
      this.texts.set(name, decode(name, this.content(name), this.limits, this.diagnosticsOf(name)));
    return this.texts.get(name)!;
  }

  diagnosticsOf(name: string): DiagnosticList {
    if (!this.found.has(name)) this.found.set(name, new DiagnosticList());
    return this.found.get(name)!;
  }

  parse(name: string): Parsed {
    if (this.parsed.has(name)) return this.parsed.get(name)!;
    const diagnostics = this.diagnosticsOf(name);
    let parsed: Parsed = { projects: [], diagnostics };
    try {
      const source = { file: this.text(name), limits: this.limits, diagnostics };
      const format = this.formatOf(name);
      if (format?.holds === "projects") parsed = { projects: format.read(source), diagnostics };
      else if (format?.holds === "features") parsed = { ...parsed, features: format.read(source) };
    } catch (error) {
      if (!(error instanceof ModelError)) throw error;
      diagnostics.absorbError(error);
    }
    parsed.projects.forEach(({ name: { text, span } }, i) => {
      if (parsed.projects.findIndex((other) => other.name.text === text) < i)
        diagnostics.error("duplicate-name", `this file already has a project '${text}'`, span);
    });
    return this.parsed.set(name, parsed).get(name)!;
  }

  /** Makes the file part of the model, with whatever is wrong in it. */
  use(name: string): void {
    if (this.used.has(name)) return;
    const { diagnostics } = this.parse(name);
    this.used.set(name, this.texts.get(name)?.text ?? "");
    this.diagnostics.absorb(diagnostics);
  }

  private content(name: string): FileContent {
    if (this.given.has(name)) return this.given.get(name)!;
    try {
      // An included OCL file is named by its path, and need not be listed.
      return (this.owners!.get(name) ?? this.sources[0]).read(name);
    } catch (error) {
      if (error instanceof ModelError) throw error;
      throw modelError(
        "unreadable-file",
        `cannot read this file: ${error instanceof Error ? error.message : String(error)}`,
        startOf({ name, text: "" }),
      );
    }
  }
}
