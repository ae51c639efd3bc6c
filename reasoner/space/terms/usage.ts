/**
 * How a place is encoded depends on how the model uses it, and that shows only while the model is encoded. So the
 * model is encoded again whenever something new is learnt; usages outlast these passes.
 */
import type { CompoundType } from "../../../model/types.js";
import type { Rule } from "../../state/rule.js";

export class Usage {
  /** Its winning default or assignment reads another variable. */
  computed = false;
  /** Only a constraint `x == formula` gives it a value; "never" once that turned out not to be enough. */
  equated: boolean | "never" = false;
  /** Some value depends on when it gets its own, so that leaving it alone and deciding it are not the same. */
  timed = false;
  /** The decision on it has no literal, and is a constant of the encoding. */
  builtIn = false;
  nullable = false;
  /** The constants that it is compared with. */
  points: Set<number | string> | undefined;
  /** An Integer that is computed with, or a text whose length is. */
  arithmetic = false;
  /** The range that the constraints leave an Integer. */
  bounds: { readonly low: number; readonly high: number; readonly by: readonly Rule[] } | undefined;
  /** For structure: whether the model gives it a value; unknown in the first pass that meets it. */
  given: "never" | "sometimes" | "always" | undefined;
  /** The type that the model always gives it, so early that deciding the same type would change nothing. */
  soleType: CompoundType | undefined;
  /** A compound that cannot be decided itself, but gets its value when one of its slots is. */
  givenBySlots = false;
  /** How many elements or types are encoded. */
  width: number | undefined;
  private parts: Map<string, Usage> | undefined;

  part(key: string): Usage {
    let usage = (this.parts ??= new Map()).get(key);
    if (!usage) this.parts.set(key, (usage = new Usage()));
    return usage;
  }

  /** Bounds follow from the ranges of other places, so they stand only as long as those do. */
  forgetBounds(): void {
    this.bounds = undefined;
    for (const part of this.parts?.values() ?? []) part.forgetBounds();
  }
}
