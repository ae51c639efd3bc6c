/** An observer follows a load, and keeps its stages even if it ends in an error. Only `inspect` brings one. */
import type { CheckedModel } from "../../model/checker/check-model.js";
import type { CheckObserver } from "../../model/checker/observer.js";
import type { ImportGraph } from "../../model/linking.js";
import type { AttachmentSyntax } from "../../model/syntax.js";
import type { Catalog } from "./catalog.js";
import type { FileSet } from "./file-set.js";

export interface LoadStages {
  readonly files: FileSet;
  readonly catalog: Catalog;
  readonly attachments: readonly AttachmentSyntax[];
  readonly graph: ImportGraph;
  readonly checked: CheckedModel;
}

export interface LoadObserver extends CheckObserver {
  /** Takes the place of the usual class. */
  readonly FileSet: typeof FileSet;
  reached(stages: Partial<LoadStages>): void;
}

export interface ObservedLoadOptions {
  readonly observer?: LoadObserver;
}
