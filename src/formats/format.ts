/**
 * A format is one value: the files that it claims and how it reads them. Loading knows formats only through a table
 * of such values, so a program carries just the readers that its table names.
 */
import type { CheckedModel } from "../../model/checker/check-model.js";
import type { Statement, TypedModel } from "../../model/declarations.js";
import type { DiagnosticList } from "../../model/diagnostics.js";
import type { Limits } from "../../model/limits.js";
import type { SourceFile } from "../../model/source.js";
import type { AttachmentSyntax, Name, ProjectSyntax, Syntax } from "../../model/syntax.js";
import type { Decision } from "../api/decisions.js";
import type { TypeInfo, VariableInfo } from "../api/values.js";
import type { ParseInput } from "../reading/recovering-parser.js";
import type { FeatureImport, FeatureModel } from "./features/feature-model.js";

interface FileFormat {
  readonly name: string;
  /** In lower case, without the dot. */
  readonly extensions: readonly string[];
  /** Tells its files from those of a later format in the table that has the same extension. */
  readonly recognizes?: (text: string) => boolean;
}

export interface ProjectFormat extends FileFormat {
  readonly holds: "projects";
  readonly read: (input: ParseInput) => readonly ProjectSyntax[];
}

/** What it takes, beside the model itself, to make a project of a feature model. */
export interface ExpansionInput {
  readonly limits: Limits;
  readonly diagnostics: DiagnosticList;
  /** The number of copies for a feature whose cardinality has no upper bound. */
  readonly scope?: number;
  readonly imported: (wanted: FeatureImport) => FeatureModel | undefined;
}

/** Both functions give nothing after reporting errors. */
export interface FeatureFormat extends FileFormat {
  readonly holds: "features";
  /** Its files are mostly exports of a model that lies nearby under the same name, so an import takes them last. */
  readonly exported?: boolean;
  readonly read: (input: ParseInput) => FeatureModel | undefined;
  readonly project: (model: FeatureModel, name: Name, input: ExpansionInput) => ProjectSyntax | undefined;
}

/** Its files add to a model, and are never the main one. */
interface ConstraintsFormat extends FileFormat {
  readonly holds: "constraints";
  /** Reads a file whose clauses are checked together with the model, and names the other files that it includes. */
  readonly clauses?: (input: ParseInput) => {
    readonly attachments: readonly AttachmentSyntax[];
    readonly includes: readonly Name[];
  };
  /** For a file that is one constraint on the checked model. Gives nothing after reporting errors. */
  readonly read?: (input: ParseInput, model: TypedModel) => Statement | undefined;
}

export type Format = ProjectFormat | FeatureFormat | ConstraintsFormat;

export interface ConfigurationInput {
  readonly file: SourceFile;
  readonly limits: Limits;
  /** Nothing for a path that the model lacks. */
  readonly typeOf: (path: string) => TypeInfo["kind"] | undefined;
}

export interface StoredConfiguration {
  readonly decisions: readonly Decision[];
  /** The features whose state the file gives as following from the decisions. Absent if the format omits those. */
  readonly derived?: readonly string[];
}

export interface ConfigurationFormat {
  readonly recognizes: (file: SourceFile) => boolean;
  readonly read: (input: ConfigurationInput) => StoredConfiguration;
}

/** In both lists, the first that fits a file reads it. The functions are there if their format is. */
export interface Formats {
  readonly models: readonly Format[];
  readonly configurations: readonly ConfigurationFormat[];
  readonly parseOclExpression?: (input: ParseInput) => Syntax | undefined;
  /** Writes out the attributes of features in an expression that is put to a configuration. */
  readonly withAttributes?: (
    syntax: Syntax | undefined,
    model: CheckedModel,
    diagnostics: DiagnosticList,
    locals: readonly string[],
  ) => Syntax | undefined;
  readonly uvlOf?: (model: ModelFiles) => string;
  readonly featureIdeText?: (variables: readonly VariableInfo[], decisions: readonly Decision[]) => string;
}

/** A loaded model with what it takes to read its files, or a configuration of it. */
export interface ModelFiles {
  readonly checked: CheckedModel;
  readonly sources: ReadonlyMap<string, string>;
  readonly formats: Formats;
  readonly limits: Limits;
}

/** `text` is asked for only if the extension leaves a choice. Without it, the first format with the extension is given. */
export function formatOf(file: string, { models }: Formats, text?: () => string): Format | undefined {
  const extension = /\.(\w+)$/.exec(file)?.[1].toLowerCase() ?? "";
  const fitting = models.filter(({ extensions }) => extensions.includes(extension));
  return fitting.find(({ recognizes }) => fitting.length === 1 || !text || !recognizes || recognizes(text()));
}
