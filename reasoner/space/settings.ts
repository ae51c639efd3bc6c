/** Which products a space holds. Without any setting: all that the present decisions allow. */
import type { Expression } from "../../model/expression.js";
import type { Cell } from "../state/cell.js";
import type { Rule } from "../state/rule.js";

export const DEFAULT_SCOPE = 4;

export interface Settings {
  readonly scope: number;
  /** Only the completions of the present values, and of those only what the seeds, cells without a value, bear on. */
  readonly present?: { readonly seeds: readonly Cell[]; readonly isOpen: (cell: Cell) => boolean };
  /** Every product has to be encoded, not only found when it matters. Containers that the model lists are kept. */
  readonly exhaustive?: boolean;
  /** The cell that a question decides, even if it is computed. What is around it keeps its type and members. */
  readonly asked?: Cell;
  /** How many types or elements to encode for these cells, where that is more than at first. */
  readonly widths?: ReadonlyMap<Cell, number>;
  /** The decisions that do not count. */
  readonly ignored?: (cell: Cell) => boolean;
  /** Decisions and listed elements can be changed too, and with "computed" also computed values. */
  readonly revisable?: true | "computed";
  /** For an explanation: these cells can be changed whatever they are, and constraints can be switched off. */
  readonly thawed?: ReadonlySet<Cell>;
  /** With those, an Integer can leave the range in which it is encoded value by value. */
  readonly ranges?: ReadonlyMap<Cell, { readonly low: number; readonly high: number }>;
  /** Only the constraints that pass count. */
  readonly only?: (rule: Rule) => boolean;
  /** Only the restrictions of its type may narrow the domain of an Integer, not other constraints. */
  readonly typeBoundsOnly?: boolean;
  /** The question's own expressions. */
  readonly goals?: readonly Expression[];
}
