/** Questions about the products of a model, and their answers. */
import type { Cause, Conflict } from "./conflicts.js";
import type { Decision } from "./decisions.js";
import type { PlainValue } from "./values.js";

/** Stops a long search. */
export interface Budget {
  readonly signal?: { readonly aborted: boolean };
  /** In milliseconds. */
  readonly timeLimit?: number;
}

export interface QuestionOptions extends Budget {
  /** How far to search a length or a depth that no constraint bounds; by default 4. */
  readonly scope?: number;
  /** Only the products that keep every default and assignment. */
  readonly keepDefaults?: boolean;
}

export interface OptionsOptions extends QuestionOptions {
  /** Answer as if the variable's own decision were retracted. */
  readonly reconsider?: boolean;
}

export interface ExpressionOptions extends QuestionOptions {
  readonly language?: "ivml" | "ocl";
}

export interface ProgressOptions extends QuestionOptions {
  readonly onProgress?: (progress: Progress) => void;
}

export interface Progress {
  readonly stage: "variables" | "constraints";
  readonly done: number;
  readonly total: number;
}

/** How far `count`, `optimize` or `sample` is. */
export interface SearchProgress {
  /** Between 0 and 1, where that can be told. */
  readonly fraction?: number;
  /** The objective's value in the best product so far, or the size of the smallest sample. */
  readonly best?: number;
  /** No product is better than this. */
  readonly bound?: number;
}

export interface SearchOptions extends ExpressionOptions {
  readonly onProgress?: (progress: SearchProgress) => void;
}

/** Neither yes nor no could be shown. */
export interface Unknown {
  readonly outcome: "unknown";
  /** The constraints that are beyond the solver, if that is the cause. */
  readonly because: readonly Cause[];
  /** The cause in words, such as "no counterexample with up to 4 elements". */
  readonly reason?: string;
  /** How far the search went, if the scope played a part. */
  readonly scope?: number;
}

/** One value, or many at once. */
export type ValueSet =
  | boolean
  | number
  | string
  | null
  /** The Integers from the first to the second, both included. */
  | { readonly $range: readonly [number, number] }
  /** The Reals between the two, neither included; `null` is no bound. */
  | { readonly $between: readonly [number | null, number | null] }
  /** Every string but these. */
  | { readonly $except: readonly string[] }
  | { readonly $ref: string }
  /** A type that a compound can have. */
  | { readonly $type: string }
  /** A value that a set can hold; a `required` one is in it in every product. */
  | { readonly $member: PlainValue; readonly required: boolean }
  /** A length that a sequence, or a set of compounds, can have. */
  | { readonly $length: number };

/** Values that lead to a valid product, or that may, for all the solver can tell about the named constraints. */
export type Option = ValueSet | { readonly $unknown: ValueSet; readonly because: readonly Cause[] };

export interface WhyNot {
  readonly outcome: "possible" | "impossible" | "unknown";
  /** A minimal reason if it is impossible; the constraints beyond the solver if it is unknown. */
  readonly causes: readonly Cause[];
  /** Why it is unknown, in words. */
  readonly reason?: string;
}

/** A valid product: the decisions that lead to it from the current ones, and all its values. */
export interface Product {
  readonly decisions: readonly Decision[];
  readonly values: Record<string, PlainValue>;
  /** The containers that were kept as the model lists them, although a decision could change their members. */
  readonly kept?: readonly string[];
}

export type CompletionResult =
  | { readonly outcome: "completed"; readonly decisions: readonly Decision[] }
  | { readonly outcome: "impossible"; readonly conflict: Conflict }
  | Unknown;

export type Proof =
  { readonly outcome: "holds" } | { readonly outcome: "counterexample"; readonly product: Product } | Unknown;

export interface AnalyzeOptions extends ProgressOptions {
  /** With `false`, redundant constraints are not looked for. */
  readonly redundant?: boolean;
}

export interface Analysis {
  /** The number of features or, in a model without any, of project-level variables. */
  readonly variables: number;
  /** Whether there is a valid product. */
  readonly satisfiable: "yes" | "no" | "unknown";
  /** There is no valid product; the lists are empty then. */
  readonly void: boolean;
  /** The paths of the Booleans that are true in every product. */
  readonly core: readonly string[];
  /** The paths of the Booleans that are true in none. */
  readonly dead: readonly string[];
  /** Features outside a mandatory group that are not dead and are selected whenever their parent is. */
  readonly falseOptional: readonly string[];
  readonly deadLiterals: readonly { readonly path: string; readonly literal: string }[];
  /** Each of these follows from all the other constraints. */
  readonly redundant: readonly Cause[];
  /** The paths that may belong in a list above, for all the solver can tell about the named constraints. */
  readonly unknown: readonly { readonly path: string; readonly because: readonly Cause[] }[];
  /** It was cancelled or ran out of time: what the lists hold is right, but they may lack entries. */
  readonly partial?: boolean;
}

export interface CountOptions extends SearchOptions {
  /** Count the combinations of values that these variables have among the products. */
  readonly over?: readonly string[];
  /** Also count, for each value of each Boolean, enum, reference, type and set member, the products that have it. */
  readonly shares?: boolean;
}

export interface Share {
  readonly path: string;
  readonly value: ValueSet;
  readonly products: bigint;
}

export type Count =
  | {
      readonly outcome: "exact";
      readonly products: bigint;
      readonly shares?: readonly Share[];
      /** As in `Product`. */
      readonly kept?: readonly string[];
    }
  /** The variable at `path` can take endlessly many values. */
  | { readonly outcome: "infinite"; readonly path: string }
  | Unknown;

/** A numeric expression. */
export type Objective = { readonly minimize: string } | { readonly maximize: string };

export type Optimum =
  | {
      /** `best-found` if time ran out, or if a better product may lie beyond the scope or the solver. */
      readonly outcome: "optimal" | "best-found";
      /** The value of each objective in the product. */
      readonly objectives: readonly number[];
      readonly product: Product;
      /** The paths whose default or assignment the product overrides. */
      readonly changedDefaults: readonly string[];
      /** For `best-found`: no product is better than this in the first objective that is not settled. */
      readonly bound?: { readonly objective: number; readonly value: number };
    }
  | { readonly outcome: "impossible"; readonly conflict: Conflict }
  /** The objective at this position can be improved without end. */
  | { readonly outcome: "unbounded"; readonly objective: number }
  | Unknown;

/** The lowest and highest value of an expression among the products; `null` is no bound. */
export type Bounds =
  | { readonly outcome: "exact"; readonly lowest: number | null; readonly highest: number | null }
  | { readonly outcome: "impossible" }
  | Unknown;

export type SampleOptions = SearchOptions & { readonly seed?: number } & (
    | {
        /** Cover every possible combination of this many values, 1 to 3. */
        readonly tWise: number;
      }
    | {
        /** Draw this many products, each uniformly and independently. */
        readonly random: number;
      }
  );

export interface Sample {
  /** Empty if there is no product. A product's values are worked out when they are first read. */
  readonly products: readonly Product[];
  /** Present if the sample may fall short of what was asked. */
  readonly incomplete?: Unknown;
}
