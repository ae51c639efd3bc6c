/** The symbol table leads from the parts of a typed model back to the symbols that declare them. */
import type { Declaration, Operation, Project } from "../../model/declarations.js";
import { DiagnosticList } from "../../model/diagnostics.js";
import type { Span } from "../../model/source.js";
import type { AttachmentSyntax } from "../../model/syntax.js";
import { EnumLiteral } from "../../model/types.js";
import type { ModelSymbol } from "../api/symbols.js";
import type { FeatureModel } from "../formats/features/feature-model.js";
import { parseUvl } from "../formats/uvl/parser.js";
import { Outline } from "./outline.js";
import { textIn, type Parsed, type Recording } from "./recording.js";

export type Entity = Project | Declaration | Operation | EnumLiteral;

interface FileSymbols {
  readonly outline: Outline;
  readonly features?: FeatureModel;
}

/** By syntax tree, so that the symbols of an unchanged file outlast an edit of another. */
const symbolsByParse = new WeakMap<Parsed, FileSymbols>();

export const isUvl = (file: string): boolean => /\.uvl$/i.test(file);
export const isOcl = (file: string): boolean => /\.ocl$/i.test(file);

export class SymbolTable {
  /** The files that the model is made of. */
  readonly files: readonly string[];
  private readonly byFile = new Map<string, FileSymbols | undefined>();

  constructor(
    private readonly recording: Recording,
    given: Iterable<string>,
  ) {
    this.files = [...new Set([...(recording.stages.files?.used.keys() ?? []), ...given])];
  }

  textOf(file: string): string | undefined {
    const { files } = this.recording.stages;
    return files?.names().includes(file) ? textIn(files, file) : undefined;
  }

  outline(file: string): Outline | undefined {
    return this.symbolsOf(file)?.outline;
  }

  /** The lines of a feature model that could be read. */
  features(file: string): FeatureModel | undefined {
    return this.symbolsOf(file)?.features;
  }

  declaredAt({ file, start }: Span): ModelSymbol | undefined {
    return this.outline(file.name)?.declared.get(start)?.symbol;
  }

  symbolOf(entity: Entity | undefined): ModelSymbol | undefined {
    if (!entity) return undefined;
    if ("span" in entity && entity.span) {
      // A feature model's project is declared by the file as a whole, for which its root stands.
      const root = "stage" in entity ? this.features(entity.span.file.name)?.root : undefined;
      return this.declaredAt(root?.name.span ?? entity.span);
    }
    const owner = entity instanceof EnumLiteral ? entity.type : "project" in entity ? entity.project : undefined;
    const kind = "kind" in entity ? entity.kind : "literal";
    return this.symbolOf(owner)?.children.find((child) => child.name === entity.name && child.kind === kind);
  }

  private symbolsOf(name: string): FileSymbols | undefined {
    if (!this.byFile.has(name)) this.byFile.set(name, this.read(name));
    return this.byFile.get(name);
  }

  private read(name: string): FileSymbols | undefined {
    const { files, attachments = [] } = this.recording.stages;
    const text = this.textOf(name);
    if (!files || text === undefined) return undefined;
    const file = { name, text };
    const outline = new Outline(file);
    if (isOcl(name)) {
      for (const clause of attachments) if (clauseSpan(clause).file.name === name) outline.addClause(clause);
      return { outline };
    }
    const parsed = files.parse(name);
    if (symbolsByParse.has(parsed)) return symbolsByParse.get(parsed);
    // The UVL parser withholds a tree that has errors, unless none of them is counted.
    const diagnostics = Object.assign(new DiagnosticList(), { error: () => {} });
    const features =
      parsed.features ?? (isUvl(name) ? parseUvl({ file, limits: files.limits, diagnostics }) : undefined);
    if (features) outline.addFeatures(features);
    for (const project of parsed.projects) outline.addProject(project);
    return symbolsByParse.set(parsed, { outline, features }).get(parsed);
  }
}

function clauseSpan(clause: AttachmentSyntax): Span {
  return ("expression" in clause ? clause.expression : "value" in clause ? clause.value : clause.operation.name).span;
}
