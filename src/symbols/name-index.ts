/** The name index holds every name of a model, declared or used, by its place in the text. */
import { compareLocations } from "../../model/diagnostics.js";
import { locate, type Location, type Span } from "../../model/source.js";
import type { Mention, ModelSymbol } from "../api/symbols.js";
import { DeclarationSites } from "./declaration-sites.js";
import { ExpressionSites } from "./expression-sites.js";
import { FeatureNames } from "./feature-names.js";
import type { Recording } from "./recording.js";
import type { Site } from "./sites.js";
import { isUvl, type SymbolTable } from "./symbol-table.js";

/** The sites of the IVML and OCL text, and the declarations of the locals in it. */
export function writtenSites(recording: Recording, table: SymbolTable): Pick<ExpressionSites, "sites" | "locals"> {
  const found = new ExpressionSites(recording, table);
  new DeclarationSites(recording, table, found).addAll();
  found.addRecorded();
  return found;
}

/** A position at the very end of a name still means it, unless another name starts there. */
function siteAt(sites: readonly Site[], file: string, offset: number): Site | undefined {
  const touched = sites.filter(({ span }) => span.start <= offset && offset <= span.end && span.file.name === file);
  return touched.find(({ span }) => offset < span.end) ?? touched[0];
}

export class NameIndex {
  private readonly uses: readonly Site[];
  private readonly locals: readonly Site[];

  constructor(
    private readonly recording: Recording,
    private readonly table: SymbolTable,
  ) {
    const { sites, locals } = writtenSites(recording, table);
    const features = new FeatureNames(recording, table);
    const inUvl = table.files.filter(isUvl).flatMap((file) => features.sitesIn(file));
    this.uses = [...sites, ...inUvl].filter(({ symbol }) => symbol);
    this.locals = [...locals].map(([{ span }, symbol]) => ({ span, symbol }));
  }

  mentionAt(file: string, offset: number): Mention | undefined {
    const declarations = [...(this.table.outline(file)?.declared.values() ?? []), ...this.locals];
    const site = siteAt([...this.uses, ...declarations], file, offset);
    if (!site) return undefined;
    const symbol = site.symbol!;
    const path = site.path ?? this.pathOf(symbol);
    return { symbol, location: locate(site.span), ...(path && { path }) };
  }

  references(symbol: ModelSymbol): Location[] {
    // Some text is checked more than once, such as the type that several variables share.
    const spans = new Map<string, Span>();
    for (const { span, symbol: meant } of this.uses)
      if (meant === symbol) spans.set(`${span.start} ${span.file.name}`, span);
    return [...spans.values()].map(locate).sort(compareLocations);
  }

  /** A feature with copies, or from a model that is imported twice, has several variables; the first is the whole. */
  private pathOf(symbol: ModelSymbol): string | undefined {
    if (symbol.kind !== "variable" && symbol.kind !== "feature") return undefined;
    for (const project of this.recording.stages.checked?.projects ?? []) {
      const variable = project.variables.find(
        ({ name, span }) => name.endsWith(symbol.name) && this.table.declaredAt(span) === symbol,
      );
      if (variable) return `${project.name}::${variable.name}`;
    }
    return undefined;
  }
}
