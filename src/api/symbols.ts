/** What the names in a model's text mean, for editors and other tools. */
import type { Diagnostic } from "../../model/diagnostics.js";
import type { Location } from "../../model/source.js";
import type { Model } from "./model.js";

/** A place between two characters, counted as in a `Location`. */
export type Position = Pick<Location, "file" | "line" | "column">;

/** Something that the text declares. Later releases may add kinds. */
export interface ModelSymbol {
  readonly name: string;
  readonly kind:
    | "project"
    | "interface"
    | "enum"
    | "literal"
    | "typedef"
    | "compound"
    | "variable"
    | "slot"
    | "annotation"
    | "operation"
    | "feature"
    | "invariant"
    /** A parameter, an iterator variable or a `let` variable. */
    | "local";
  /** Of its name in the declaration. */
  readonly location: Location;
  /** Its type, an operation's parameters and result, or what a compound refines. */
  readonly type?: string;
  readonly doc?: string;
  /** What is declared inside it, in the order of the text. Locals are left out. */
  readonly children: readonly ModelSymbol[];
}

/** A name in the text, where it is declared or used. */
export interface Mention {
  readonly symbol: ModelSymbol;
  readonly location: Location;
  /** The path for `configuration.variable`, if the name stands for one variable, slot or annotation here. */
  readonly path?: string;
}

export interface Completion {
  /** As it has to be written here, with the quotes that it needs. */
  readonly text: string;
  /** The part of a name that is already there. */
  readonly replaces: Location;
  readonly kind: ModelSymbol["kind"] | "keyword" | "attribute";
  readonly type?: string;
  readonly doc?: string;
}

/** A model's text as far as it can be understood. Errors in one declaration or constraint do not hide the others. */
export interface Inspection {
  /** Absent if there is an error among the diagnostics. */
  readonly model?: Model;
  readonly diagnostics: readonly Diagnostic[];
  /** The files that the model is made of. */
  readonly files: readonly string[];
  /** The outline of a file. */
  symbols(file: string): readonly ModelSymbol[];
  mentionAt(position: Position): Mention | undefined;
  /** Every use of the name at this position, without its declaration. */
  references(position: Position): Location[];
  /** What can be written at this position, the most likely first. It is not narrowed to what has been typed. */
  completions(position: Position): Completion[];
}
