/** An inspection is a load that keeps what it has understood of the text, even if there are errors. */
import { DiagnosticList, ModelError, ResolventError, type Diagnostic } from "../../model/diagnostics.js";
import { locate, type Location } from "../../model/source.js";
import type { Engine, LoadOptions, Sources } from "../api/engine.js";
import type { Model } from "../api/model.js";
import type { Completion, Inspection, Mention, ModelSymbol, Position } from "../api/symbols.js";
import { createEngine } from "../composition-root.js";
import { entriesOf } from "../engine.js";
import { formatOf } from "../formats/format.js";
import { FORMATS } from "../formats/formats.js";
import { parseIvml } from "../formats/ivml/parser.js";
import { parseOcl } from "../formats/ocl/parser.js";
import type { FileContent } from "../reading/decode.js";
import { draftsOf, PROBE, wordAt } from "./drafts.js";
import { FeatureNames } from "./feature-names.js";
import { NameIndex, writtenSites } from "./name-index.js";
import { keywordOffers, Offers, type Offer } from "./offers.js";
import { isWritten, Recording, type Parses } from "./recording.js";
import { isOcl, isUvl, SymbolTable } from "./symbol-table.js";

export interface InspectOptions extends LoadOptions {
  readonly engine?: Engine;
  /** An earlier inspection by the same engine. The files that have not changed since are not parsed again. */
  readonly previous?: Inspection;
}

const isAttached = (file: string): boolean => formatOf(file, FORMATS)?.holds === "constraints";

class ModelInspection implements Inspection {
  readonly model?: Model;
  readonly diagnostics: readonly Diagnostic[];
  readonly files: readonly string[];
  readonly recording: Recording;
  private readonly table: SymbolTable;
  private ownIndex: NameIndex | undefined;

  constructor(
    private readonly sources: ReadonlyMap<string, FileContent>,
    private readonly options: LoadOptions,
    readonly engine: Engine,
    parses: Parses,
  ) {
    this.recording = new Recording(parses);
    const observed = { ...options, observer: this.recording };
    try {
      this.model = engine.load(sources, observed);
      this.diagnostics = this.model.diagnostics;
    } catch (error) {
      if (!(error instanceof ModelError)) throw error;
      this.diagnostics = error.diagnostics;
    }
    const given = [...sources.keys()].filter((file) => (options.file ?? file) === file || isAttached(file));
    this.table = new SymbolTable(this.recording, this.model?.sources.keys() ?? given);
    this.files = this.table.files;
  }

  symbols(file: string): readonly ModelSymbol[] {
    return this.table.outline(file)?.symbols ?? [];
  }

  mentionAt(position: Position): Mention | undefined {
    const offset = this.offsetOf(position);
    return offset === undefined ? undefined : this.index.mentionAt(position.file, offset);
  }

  references(position: Position): Location[] {
    const mention = this.mentionAt(position);
    return mention ? this.index.references(mention.symbol) : [];
  }

  completions(position: Position): Completion[] {
    const { file } = position;
    const [text, offset] = [this.table.textOf(file)!, this.offsetOf(position)];
    if (offset === undefined || !(isUvl(file) || isWritten(file))) return [];
    const word = wordAt(text, offset, isUvl(file) ? '"' : isOcl(file) ? "" : "`");
    if (!word) return [];
    const before = text.slice(0, word.start);
    const offers = !isUvl(file)
      ? this.offersBetween(before, text.slice(word.end), file)
      : /\/\/[^\n]*$/.test(before.slice(-500))
        ? []
        : new FeatureNames(this.recording, this.table).offers(file, before);
    const replaces = locate({ file: { name: file, text }, ...word });
    return offers.map((offer) => ({ ...offer, replaces }));
  }

  private offersBetween(before: string, after: string, file: string): Offer[] {
    const dialect = isOcl(file) ? "ocl" : "ivml";
    const drafts = draftsOf(before, after, dialect);
    const draft = drafts.find((text) => this.keepsProbe(file, text));
    if (draft === undefined) return drafts.length > 0 ? keywordOffers(dialect) : [];
    // The draft must neither count as a main file nor push the real text out of the parses.
    const mainFiles = [...this.sources.keys()].filter((name) => !isAttached(name));
    const { recording, table } = new ModelInspection(
      new Map(this.sources).set(file, draft),
      { ...this.options, file: this.options.file ?? (mainFiles.length === 1 ? mainFiles[0] : undefined) },
      this.engine,
      new Map(this.recording.parses),
    );
    const { sites } = writtenSites(recording, table);
    const lookup = sites.find(
      ({ span, lookup }) => lookup && span.start === before.length && span.file.name === file,
    )?.lookup;
    return lookup ? new Offers(recording, table, dialect).of(lookup).filter(({ text }) => !text.includes(PROBE)) : [];
  }

  /** Whether the probe is in the draft's syntax tree, and not in a part that the parser had to skip. */
  private keepsProbe(name: string, text: string): boolean {
    const input = { file: { name, text }, limits: this.engine.limits, diagnostics: new DiagnosticList() };
    const pending: unknown[] = [isOcl(name) ? parseOcl(input) : parseIvml(input)];
    for (const part of pending) {
      if (part === PROBE) return true;
      if (typeof part === "object" && part !== null)
        for (const [key, inner] of Object.entries(part)) if (key !== "span") pending.push(inner);
    }
    return false;
  }

  private get index(): NameIndex {
    return (this.ownIndex ??= new NameIndex(this.recording, this.table));
  }

  /** A column beyond the end of its line means the end. */
  private offsetOf({ file, line, column }: Position): number | undefined {
    if (!(Number.isInteger(line) && Number.isInteger(column) && line > 0 && column > 0))
      throw new ResolventError("invalid-argument", "a position has a file, and a line and a column that count from 1");
    const text = this.table.textOf(file);
    if (text === undefined) return undefined;
    let start = 0;
    for (let left = line - 1; left > 0; left--) if ((start = text.indexOf("\n", start) + 1) === 0) return undefined;
    const end = text.indexOf("\n", start);
    return Math.min(start + column - 1, end < 0 ? text.length : end);
  }
}

/** Like `engine.load`, but errors in the text are among the result's diagnostics instead of being thrown. */
export function inspect(sources: Sources, { engine, previous, ...options }: InspectOptions = {}): Inspection {
  const earlier = previous instanceof ModelInspection ? previous : undefined;
  engine ??= earlier?.engine ?? createEngine();
  const parses: Parses = new Map(earlier?.engine === engine ? earlier.recording.parses : []);
  return new ModelInspection(new Map(entriesOf(sources)), options, engine, parses);
}
