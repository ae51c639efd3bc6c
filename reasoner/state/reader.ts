/** How values are read: all that equality, paths and plain values need to know of an evaluation. */
import type { Statement, Variable } from "../../model/declarations.js";
import type { Span } from "../../model/source.js";
import type { Type } from "../../model/types.js";
import type { Cell } from "./cell.js";
import type { Store } from "./store.js";
import type { Compound, Frame, Item, Value } from "./values.js";
import type { Version } from "./version.js";

export interface Reader {
  readonly store: Store;
  read(cell: Cell): Value;
  load(item: Item): Value;
  /** The value behind any number of references. */
  follow(item: Item): Value;
  slotOf(compound: Compound, name: string): Item;
  versionOf(cell: Cell): Version | undefined;
  /** The variable, slot or annotation that the cell stands for; an element has none. */
  declarationOf(cell: Cell): Variable | undefined;
  /** The declared type, or nothing if the value around the cell has no such part. */
  typeOf(cell: Cell): Type | undefined;
  /** The value of a default that is looked up rather than stored. */
  valueOfDefault(statement: Statement, frame: Frame): Value;
  /** Runs one level of a recursion that the model controls. */
  nested<Result>(span: Span | undefined, work: () => Result): Result;
}
