/**
 * A recording is what one load has seen on its way: the syntax trees, and for each expression its scope and its meaning.
 * It is there even if the load fails. Nothing is worked out from it until a question is asked.
 */
import type { Scope } from "../../model/checker/scope.js";
import { ModelError } from "../../model/diagnostics.js";
import type { Expression } from "../../model/expression.js";
import type { Syntax } from "../../model/syntax.js";
import type { Type } from "../../model/types.js";
import { FileSet } from "../loading/file-set.js";
import type { LoadObserver, LoadStages } from "../loading/observer.js";

export type Parsed = ReturnType<FileSet["parse"]>;

/** The latest syntax tree of each file. Parsing is half of a load, and an edit changes one file. */
export type Parses = Map<string, { readonly text: string; readonly parsed: Parsed }>;

export interface Checked {
  readonly scope: Scope;
  readonly expected?: Type;
  readonly result: Expression;
}

/** The text of a file, unless it cannot be read. */
export function textIn(files: FileSet, name: string): string | undefined {
  try {
    return files.text(name).text;
  } catch (error) {
    if (error instanceof ModelError) return undefined;
    throw error;
  }
}

export class Recording implements LoadObserver {
  readonly expressions = new Map<Syntax, Checked>();
  readonly typeNames: Parameters<LoadObserver["typeName"]>[] = [];
  readonly stages: Partial<LoadStages> = {};
  readonly FileSet: typeof FileSet;

  constructor(readonly parses: Parses) {
    this.FileSet = class extends FileSet {
      override parse(name: string): Parsed {
        const text = textIn(this, name);
        if (text === undefined) return super.parse(name);
        if (parses.get(name)?.text !== text) parses.set(name, { text, parsed: super.parse(name) });
        return parses.get(name)!.parsed;
      }
    };
  }

  reached(stages: Partial<LoadStages>): void {
    Object.assign(this.stages, stages);
  }

  expression(syntax: Syntax, scope: Scope, expected: Type | undefined, result: Expression): void {
    if (isWritten(syntax.span.file.name)) this.expressions.set(syntax, { scope, expected, result });
  }

  typeName(...[syntax, scope]: Parameters<LoadObserver["typeName"]>): void {
    if (isWritten(syntax.span.file.name)) this.typeNames.push([syntax, scope]);
  }
}

/** The syntax of other formats is translated before it is checked, so it no longer mirrors their text. */
export function isWritten(file: string): boolean {
  return /\.(ivml|ocl)$/i.test(file);
}
