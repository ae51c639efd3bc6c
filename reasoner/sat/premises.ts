/** A question is asked of a problem under some of its facts, and its answer is yes, no or unknown. */
import type { Cause } from "../../src/api/conflicts.js";
import { ruleCause } from "../conflicts/causes.js";
import { not, type Literal } from "../search/circuit.js";
import type { Search } from "../search/search.js";
import { Components } from "./components.js";
import type { Leaf } from "./encoding/leaf.js";
import type { Fact, Gap, Problem } from "./problem.js";

export type Answer = "yes" | "no" | "unknown";

/** Decisions and frozen values bind every product, and the elements of a container are taken as listed. */
export const isBinding = (kind: Fact["kind"]): boolean =>
  kind === "decision" || kind === "frozen" || kind === "element";

const NO_GAPS: readonly Gap[] = [];

export function gapCauses(gaps: readonly Gap[]): Cause[] {
  return [...new Set(gaps.map(({ rule }) => rule))].map((rule) => {
    const kind = rule.isConstraint ? "constraint" : rule.task.kind === "default" ? "default" : "assignment";
    return { ...ruleCause(rule), kind };
  });
}

/** The products that meet all constraints of a problem and the given facts. */
export class Premises {
  private depth = 0;
  private ownComponents: Components | undefined;
  private gapGroups: Map<Leaf, Gap[]> | undefined;

  constructor(
    readonly problem: Problem,
    readonly facts: readonly Fact[],
    readonly gaps: readonly Gap[] = NO_GAPS,
    /** The leaves for which "no value" is not a choice. */
    readonly valued: readonly Leaf[] = [],
  ) {}

  /** The problem's search, with the facts assumed. */
  get search(): Search {
    const { problem } = this;
    const { search } = problem;
    if (problem.assumedFor === this && search.depth === this.depth) return search;
    const literals = [...this.facts.map(({ literal }) => literal), ...this.valued.map(({ isNull }) => not(isNull))];
    search.assumeOnly(literals);
    problem.assumedFor = this;
    this.depth = search.depth;
    return search;
  }

  get components(): Components {
    return (this.ownComponents ??= new Components([...this.problem.constraints.values(), ...this.facts]));
  }

  /** The gaps that can have a bearing on the leaves. */
  gapsAround(leaves: readonly Leaf[]): readonly Gap[] {
    if (this.gaps.length === 0) return NO_GAPS;
    const groups = (this.gapGroups ??= this.components.group(this.gaps));
    return [...new Set(leaves.map((leaf) => this.components.of(leaf)))].flatMap((root) => groups.get(root) ?? []);
  }

  /** Whether a product makes the literals true. */
  allows(literals: readonly Literal[], gaps: readonly Gap[]): Answer {
    const { search } = this;
    if (!(literals.length === 1 ? search.isPossible(literals[0]) : search.allows(literals))) return "no";
    return gaps.length === 0 || search.allows([...literals, ...gaps.map(({ certain }) => certain)]) ? "yes" : "unknown";
  }

  /** The gaps that stand between the literals and a yes. */
  blamedGaps(literals: readonly Literal[], gaps: readonly Gap[]): Cause[] {
    const { search } = this;
    const alone = gaps.filter(({ certain }) => !search.allows([...literals, certain]));
    return gapCauses(alone.length > 0 ? alone : gaps);
  }
}
