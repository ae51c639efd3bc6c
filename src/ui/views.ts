/** What the page shows, as the server and the worker give it. All of it is plain data. */
import type { Cause, Decision, Limits, Option, PlainValue, VariableInfo, Why } from "../index.js";

export interface ServedProject {
  /** Differs whenever the sources do. */
  readonly revision: string;
  readonly sources: readonly (readonly [string, string])[];
  /** The file and the name of the main project. */
  readonly file: string;
  readonly name: string;
  readonly limits: Limits;
  readonly templatePrefixes?: readonly string[];
  readonly scope?: number;
  /** The decisions from the command line. */
  readonly saved: string;
}

export interface ServedRevision {
  readonly revision: string;
  /** Why the files as they are now make no model. The revision is then that of the last that did. */
  readonly error?: string;
}

export type Filter = "all" | "open" | "decided" | "changeable" | "conflict";

/** The part of the tree that the page shows. */
export interface TreeQuery {
  readonly search: string;
  readonly filter: Filter;
  /** The rows that the user opened or closed. */
  readonly toggled: ReadonlyMap<string, boolean>;
  readonly start: number;
  readonly count: number;
}

/** Something to pick for a variable: a value, a type, a length or a member. */
export interface Choice {
  readonly label: string;
  /** As `choose` takes it; for a member, the element. */
  readonly value: PlainValue;
  /** No product has it under the other decisions. */
  readonly impossible?: boolean;
  /** Every product has this member. */
  readonly required?: boolean;
}

export interface Row {
  /** A path, the name of a project, or a set's path with a member in braces. */
  readonly id: string;
  readonly parent?: string;
  readonly label: string;
  readonly depth: number;
  /** Absent for a row without children. */
  readonly expanded?: boolean;
  /** Absent for a project; for a member, the set. */
  readonly variable?: VariableInfo;
  readonly member?: PlainValue;
  /** Not yet marked as impossible or required, which takes the solver. */
  readonly choices?: readonly Choice[];
}

export interface TreeWindow {
  readonly total: number;
  readonly start: number;
  readonly rows: readonly Row[];
}

export interface Details {
  readonly variable: VariableInfo;
  readonly why: Why;
  readonly options?: readonly Option[];
  readonly choices?: readonly Choice[];
  /** Why not, for the first impossible choices. Those with the same causes share an entry. */
  readonly reasons: readonly { readonly labels: readonly string[]; readonly causes: readonly Cause[] }[];
}

/** A number whose range the header can show. */
export interface Total {
  readonly label: string;
  readonly expression: string;
  /** Its name says that it is a total or a price. */
  readonly likely: boolean;
}

export interface PictureQuery {
  readonly theme: "light" | "dark";
  readonly root?: string;
  /** The position of the product to draw; without it, the present values are drawn. */
  readonly product?: number;
}

export interface Picture {
  readonly svg: string;
  /** The product that is drawn: the last one if there are fewer than were asked for. */
  readonly product?: { readonly position: number; readonly decisions: readonly Decision[] };
  /** Set if the product asked for was not found. */
  readonly end?: "exhausted" | "unknown";
}
