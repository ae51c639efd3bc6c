/** The solver's view of the cells: which are leaves, what is known of their use, and what is taken as given. */
import { Evaluation } from "../../evaluation/evaluation.js";
import { pendingOrigin } from "../../resolution/refusals.js";
import { isOverridden } from "../../resolution/rule-execution.js";
import { FALSE, type Circuit, type Literal } from "../../search/circuit.js";
import type { Cell } from "../../state/cell.js";
import type { Rule } from "../../state/rule.js";
import type { Store } from "../../state/store.js";
import { Undefined, type Value } from "../../state/values.js";
import { FixedCells, isListedElement, scalarType } from "./cell-roles.js";
import { Leaf, otherString, Usage } from "./leaf.js";
import { StandIn, type Term } from "./terms.js";

export interface Manner {
  /** Which bounds may shorten the bit vector of an Integer: by default all, else those of its type, or none. */
  readonly bounds?: "types" | "none";
  /** Frozen values are leaves too, so that an explanation can tell whether they matter. */
  readonly thawed?: boolean;
  /** The constants that an initializer lists as elements are leaves too. */
  readonly elements?: boolean;
  /** Only cells without a value are leaves. */
  readonly onlyOpen?: boolean;
}

const BOOLEAN_USAGE = new Usage();

export class Leaves {
  readonly all = new Map<Cell, Leaf>();
  /** The encoding holds only while these cells keep these values. */
  readonly given = new Map<Cell, Value>();
  /** The cells that an assignment inside a constraint may set. */
  readonly assigned = new Set<Cell>();
  /** Something new was learnt about a leaf that is already encoded. */
  outdated = false;
  /** Some arithmetic was left unknown because its operands are too wide. */
  tooWide = false;
  readonly evaluation: Evaluation;
  private readonly fixed: FixedCells;
  /** For each cell that constraints assign, whether an importer overrode each of them. */
  private readonly overridden = new Map<Cell, Map<Rule, boolean>>();
  private readonly owners = new Map<Term, Leaf>();

  /** With `learning` off, the encoding has to make do with what is known. */
  constructor(
    store: Store,
    private readonly circuit: Circuit,
    private readonly usages: Map<Cell, Usage>,
    readonly manner: Manner,
    public learning: boolean,
  ) {
    this.evaluation = new Evaluation(store);
    this.fixed = new FixedCells(this.evaluation);
  }

  /** The cell's leaf, unless it holds structure or a fixed value. */
  of(cell: Cell): Leaf | undefined {
    const known = this.all.get(cell);
    if (known || this.given.has(cell)) return known;
    if (cell.parent && cell.kind !== "annotation") this.of(cell.parent);
    const type = scalarType(cell, this.evaluation);
    const value = this.evaluation.read(cell);
    if (!type || this.isConstant(cell, value)) {
      this.given.set(cell, value);
      return undefined;
    }
    const usage = this.usages.get(cell) ?? (type.kind === "boolean" ? BOOLEAN_USAGE : this.usageOf(cell));
    if (usage.opaque && (typeof value === "number" || typeof value === "string")) usage.points.add(value);
    if (usage.opaque || value === null) this.given.set(cell, value);
    const leaf = new Leaf(
      cell,
      type,
      usage,
      value === null || usage.nullTests.size > 0,
      this.manner.bounds !== "none",
      this.circuit,
    );
    this.all.set(cell, leaf);
    if (type.kind !== "enum" || leaf.cases.length > 1) this.owners.set(leaf.term, leaf);
    return leaf;
  }

  /** The leaf whose value the term is, as opposed to something computed from it. */
  ownerOf(term: Term): Leaf | undefined {
    return this.owners.get(term);
  }

  /** Whether the term is `null`, or the value of a leaf that is `null` now. */
  isNullNow(term: Term): boolean {
    const leaf = this.owners.get(term);
    return (leaf ? this.given.get(leaf.cell) : term) === null;
  }

  /** Whether the encoding still describes the cell. */
  covers(cell: Cell): boolean {
    // Annotations say what is frozen.
    if (cell.kind === "annotation" || this.fixed.isStale(cell)) return false;
    for (const [rule, was] of this.overridden.get(cell) ?? [])
      if (isOverridden(cell, rule, this.evaluation) !== was) return false;
    if (!this.given.has(cell) && !this.all.has(cell)) return true;
    if (cell.decision !== undefined && this.usages.get(cell)?.boundedByFormula) return false;
    const value = this.evaluation.read(cell);
    if (scalarType(cell, this.evaluation) && this.isConstant(cell, value) === this.all.has(cell)) return false;
    if (!this.given.has(cell)) return value !== null;
    const before = this.given.get(cell);
    return value === before || (value instanceof Undefined && before instanceof Undefined);
  }

  /** Says that the leaf keeps its current value; FALSE if it has none. */
  unchanged(leaf: Leaf): Literal {
    const value = this.evaluation.read(leaf.cell);
    this.given.set(leaf.cell, value);
    if (value instanceof Undefined) return FALSE;
    const standIn = leaf.caseOf(value)?.value;
    return standIn instanceof StandIn && !this.comparedWith(standIn, value as number | string)
      ? FALSE
      : leaf.has(value);
  }

  /** Returns true if the stand-in's sample can take its place in a comparison with the constant. */
  comparedWith({ leaf }: StandIn, constant: number | string): boolean {
    if (leaf.cases.some(({ value }) => value === constant)) return true;
    if (!leaf.usage.points.has(constant)) this.learn(() => leaf.usage.points.add(constant));
    return !this.outdated && leaf.usage.points.has(constant);
  }

  /** The stand-in met an operation that needs its exact value. */
  computedWith({ leaf: { usage, type }, sample }: StandIn): void {
    if (usage.arithmetic || usage.opaque) return;
    this.learn(() => {
      if (type.kind === "integer") usage.arithmetic = true;
      else {
        usage.opaque = true;
        usage.points.add(type.kind === "string" ? otherString(usage.points) : sample);
      }
    });
  }

  testedForNull(leaf: Leaf, rule: Rule | undefined): void {
    const { nullTests } = this.usageOf(leaf.cell);
    nullTests.add(rule);
    // Leaving this choice out would be wrong rather than unknown, so it is learnt in any case.
    this.outdated ||= leaf.isNull === FALSE;
  }

  isOverridden(cell: Cell, rule: Rule): boolean {
    const answer = isOverridden(cell, rule, this.evaluation);
    this.overridden.set(cell, (this.overridden.get(cell) ?? new Map<Rule, boolean>()).set(rule, answer));
    return answer;
  }

  /** A value that an assignment inside a constraint may replace cannot stand as a constant for mere convenience. */
  assignedTo(cell: Cell): void {
    this.assigned.add(cell);
    const convenient = this.manner.onlyOpen || isListedElement(cell);
    if (!convenient || cell.decision !== undefined || this.usageOf(cell).assigned) return;
    this.usageOf(cell).assigned = true;
    this.outdated ||= this.given.has(cell);
  }

  nullTestsOf(leaf: Leaf): ReadonlySet<Rule | undefined> {
    return (this.usages.get(leaf.cell) ?? leaf.usage).nullTests;
  }

  bounded({ usage, bits }: Leaf, low: number, high: number, rule: Rule, byFormula: boolean): void {
    if (low <= usage.low && high >= usage.high) return;
    if (this.manner.bounds === "types" && rule.task.kind !== "restriction") return;
    usage.low = Math.max(usage.low, low);
    usage.high = Math.min(usage.high, high);
    if (byFormula) usage.boundedByFormula = true;
    else usage.boundedBy.add(rule);
    const needed = Math.max(-usage.low, usage.high, 1);
    if (bits && this.manner.bounds !== "none" && 2 * needed < bits.high) this.learn(() => {});
  }

  private isConstant(cell: Cell, value: Value): boolean {
    const { thawed, elements, onlyOpen } = this.manner;
    if (onlyOpen && !(value instanceof Undefined) && !pendingOrigin(cell) && !this.usages.get(cell)?.assigned)
      return true;
    if (this.fixed.has(cell)) return !thawed || value instanceof Undefined;
    return !thawed && !elements && isListedElement(cell) && !this.usages.get(cell)?.assigned;
  }

  private usageOf(cell: Cell): Usage {
    let usage = this.usages.get(cell);
    if (!usage) this.usages.set(cell, (usage = new Usage()));
    return usage;
  }

  private learn(change: () => void): void {
    if (!this.learning) return;
    change();
    this.outdated = true;
  }
}
