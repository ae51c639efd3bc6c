/** Conflict analysis: following the reasons of a conflict back, to a clause worth learning or to the assumptions. */
import type { Activity } from "./activity.js";
import type { Propagator } from "./propagator.js";
import { BY_WHOLE, NO_REASON } from "./trail.js";

const UNMARKED = 0;
/** In the clause, or implied by what is. */
const COVERED = 1;
const NEEDED = 2;

const DEEPEST_MINIMIZATION = 30;

export class Learning {
  /** By variable; all UNMARKED between analyses. */
  private marks = new Uint8Array(0);
  private readonly marked: number[] = [];
  /** A stack of the reasons being read. */
  private readonly pending: number[] = [];
  private readonly levels = new Set<number>();

  constructor(
    private readonly propagator: Propagator,
    private readonly activity: Activity,
  ) {}

  /**
   * The clause of the first unique implication point, which is its first literal, and the number of levels in it.
   * The conflict must have a literal of the trail's level.
   */
  analyze(conflict: readonly number[]): { clause: number[]; glue: number } {
    const { propagator, pending } = this;
    const { literals, levels, level, length } = propagator.trail;
    const marks = this.begin(conflict);
    const lower: number[] = [];
    let at = length;
    for (let open = 0; ; propagator.explain(literals[at], pending)) {
      while (pending.length > 0) {
        const literal = pending.pop()!;
        const variable = literal >> 1;
        if (marks[variable] !== UNMARKED || levels[variable] === 0) continue;
        this.mark(variable, COVERED);
        this.activity.bump(variable);
        if (levels[variable] === level) open++;
        else lower.push(literal);
      }
      while (marks[literals[--at] >> 1] === UNMARKED);
      if (--open === 0) break;
    }
    this.levels.clear();
    for (const literal of lower) this.levels.add(levels[literal >> 1]);
    const clause = [literals[at] ^ 1];
    for (const literal of lower) if (!this.isImplied(literal, 0)) clause.push(literal);
    this.end();
    return { clause, glue: this.levels.size + 1 };
  }

  /** The assumptions of that level or above from which the conflict follows. */
  assumptionsBehind(conflict: readonly number[], level: number): number[] {
    const { propagator, pending } = this;
    const { levels, reasons } = propagator.trail;
    const marks = this.begin(conflict);
    const assumptions: number[] = [];
    while (pending.length > 0) {
      const literal = pending.pop()! ^ 1;
      if (marks[literal >> 1] !== UNMARKED || levels[literal >> 1] < level) continue;
      this.mark(literal >> 1, COVERED);
      if (reasons[literal >> 1] === NO_REASON) assumptions.push(literal);
      else propagator.explain(literal, pending);
    }
    this.end();
    return assumptions;
  }

  /** Whether the clause's other literals make this false one needless. Whole constraints cost too much to ask. */
  private isImplied(literal: number, depth: number): boolean {
    const { propagator, pending, marks } = this;
    const { levels, reasons } = propagator.trail;
    const reason = reasons[literal >> 1];
    if (reason === NO_REASON || (reason & 3) === BY_WHOLE || depth > DEEPEST_MINIMIZATION) return false;
    const { length } = pending;
    let implied = true;
    for (propagator.explain(literal ^ 1, pending); pending.length > length;) {
      const cause = pending.pop()!;
      const variable = cause >> 1;
      if (!implied || levels[variable] === 0) continue;
      if (marks[variable] === UNMARKED)
        this.mark(variable, this.levels.has(levels[variable]) && this.isImplied(cause, depth + 1) ? COVERED : NEEDED);
      implied = marks[variable] === COVERED;
    }
    return implied;
  }

  private begin(conflict: readonly number[]): Uint8Array {
    const { variables } = this.propagator.trail;
    if (this.marks.length < variables) this.marks = new Uint8Array(2 * variables);
    for (const literal of conflict) this.pending.push(literal);
    return this.marks;
  }

  private mark(variable: number, mark: number): void {
    this.marks[variable] = mark;
    this.marked.push(variable);
  }

  private end(): void {
    while (this.marked.length > 0) this.marks[this.marked.pop()!] = UNMARKED;
  }
}
