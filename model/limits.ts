import { ResolventError } from "./diagnostics.js";
import { didYouMean } from "./suggestion.js";

/** Bounds that turn runaway input into a clear refusal. */
export interface Limits {
  /** Bytes in one file, or characters when it is given as text. */
  readonly fileSize: number;
  /** Levels of nested expressions, blocks, types, refinements and values. */
  readonly nesting: number;
  /** Projects in one chain of imports. */
  readonly importDepth: number;
  /** Nested calls of user-defined operations. */
  readonly recursion: number;
  /** Rule runs, calls and iterations in one resolution or evaluation. */
  readonly steps: number;
  /** Elements of one container, or characters of one computed string. */
  readonly containerSize: number;
  /** Variables, slots and elements in one configuration. */
  readonly variables: number;
  /** Copies made of one feature with a cardinality. */
  readonly featureCardinality: number;
}

export const DEFAULT_LIMITS: Limits = {
  fileSize: 256 * 1024 * 1024,
  nesting: 200,
  importDepth: 2000,
  recursion: 1000,
  steps: 20_000_000,
  containerSize: 1_000_000,
  variables: 300_000,
  featureCardinality: 1000,
};

export function withDefaultLimits(chosen: Partial<Limits> = {}): Limits {
  for (const [name, value] of Object.entries(chosen)) {
    if (!Object.hasOwn(DEFAULT_LIMITS, name)) {
      const hint = didYouMean(name, Object.keys(DEFAULT_LIMITS));
      throw new ResolventError("invalid-argument", `there is no limit '${name}'${hint}`);
    }
    if (!Number.isInteger(value) || value < 1) {
      throw new ResolventError("invalid-argument", `the limit '${name}' must be a positive whole number`);
    }
  }
  return { ...DEFAULT_LIMITS, ...chosen };
}

export function beyondLimit(what: string, limits: Limits, name: keyof Limits): string {
  return `${what} exceeds the limit '${name}' of ${limits[name]}`;
}

/** Raised limits can outgrow the host's stack; V8 and JavaScriptCore then throw RangeError, Firefox InternalError. */
export function isStackOverflow(error: unknown): boolean {
  return error instanceof Error && /call stack|too much recursion/i.test(error.message);
}
