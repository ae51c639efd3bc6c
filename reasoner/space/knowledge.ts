/** What outlasts one pass of encoding. */
import type { Span } from "../../model/source.js";
import type { Cell } from "../state/cell.js";
import type { Slice } from "./slice.js";
import { Targets } from "./targets.js";
import { Usage } from "./terms/usage.js";

export class Knowledge {
  readonly targets = new Targets();
  /** The statements that run more than once. */
  readonly rerun = new Set<Span>();
  /** About how many places the open structure has. */
  invented = 0;
  private readonly usages = new Map<Cell, Usage>();

  constructor(readonly slice: Slice) {}

  usageOf(root: Cell): Usage {
    let usage = this.usages.get(root);
    if (!usage) this.usages.set(root, (usage = new Usage()));
    return usage;
  }

  forgetBounds(): void {
    for (const usage of this.usages.values()) usage.forgetBounds();
  }
}
