/**
 * Unit propagation over a formula. It has no watches or counters: counting reads every open constraint after each
 * decision anyway, and so all the state is in `values`.
 */
import { FALSE, not, TRUE, type Literal } from "../circuit.js";
import type { Effort } from "../effort.js";
import type { Formula } from "./formula.js";
import { Linear } from "./linear.js";
import { Lists } from "./lists.js";
import { Table } from "./table.js";
import type { Assignment, Whole } from "./whole.js";

/** A step is about one look at a literal. */
const STEPS_PER_WORK = 2000;
const STEPS_PER_REPORT = 50 * STEPS_PER_WORK;

export class Propagator implements Assignment {
  /** The number of variables. */
  readonly size: number;
  /** By literal. After those of the variables comes one for each whole gate, which holds while that is settled. */
  readonly values: Uint8Array;
  readonly trail: Int32Array;
  length = 0;
  /** By literal, what it implies through a clause of two. */
  readonly implied: Lists;
  /** By constraint, its literals: first the longer clauses, then the groups. */
  readonly members: Lists;
  readonly firstGroup: number;
  /** By literal, the constraints that may propagate when it holds: clauses with its opposite and groups with itself. */
  readonly triggered: Lists;
  readonly wholes: readonly Whole[];
  /** By variable. */
  readonly wholesOf: Lists;
  /** Work so far, to which callers add their own. */
  steps = 0;
  /** By long clause, two of its literals or `FALSE`. While the first holds or both are open, it needs no look. */
  private readonly hints: Int32Array;
  private reported = 0;
  private head = 0;
  private readonly waiting: number[] = [];
  private readonly isWaiting: Uint8Array;

  constructor(
    readonly formula: Formula,
    private readonly effort: Effort,
  ) {
    const size = (this.size = formula.roles.length);
    const wholes = (this.wholes = formula.wholes.map(({ gate, output }) => {
      effort.spend();
      return gate.kind === "linear" ? new Linear(gate, output) : new Table(gate, output);
    }));
    this.values = new Uint8Array(2 * (size + wholes.length));
    this.trail = new Int32Array(size + wholes.length);
    this.isWaiting = new Uint8Array(wholes.length);
    this.implied = new Lists(2 * size, (add) => {
      for (const { literals } of formula.clauses) {
        if (literals.length !== 2) continue;
        add(not(literals[0]), literals[1]);
        add(not(literals[1]), literals[0]);
      }
    });
    effort.spend();
    const long = formula.clauses.filter(({ literals }) => literals.length > 2).map(({ literals }) => literals);
    const constraints = long.concat(formula.groups);
    this.firstGroup = long.length;
    this.hints = new Int32Array(2 * long.length);
    this.members = new Lists(constraints.length, (add) =>
      constraints.forEach((literals, i) => literals.forEach((literal) => add(i, literal))),
    );
    this.triggered = new Lists(2 * size, (add) =>
      constraints.forEach((literals, i) => literals.forEach((one) => add(i < long.length ? not(one) : one, i))),
    );
    this.wholesOf = new Lists(size, (add) =>
      wholes.forEach(({ variables }, i) => variables.forEach((variable) => add(variable, i))),
    );
  }

  /** Assigns what holds outright. False means that there is no solution. */
  start(): boolean {
    this.assign(TRUE);
    for (const { literals } of this.formula.clauses)
      if (literals.length < 2 && (literals.length === 0 || !this.assign(literals[0]))) return false;
    this.wholes.forEach((_, whole) => this.wake(whole));
    return this.propagate();
  }

  isOpen(variable: number): boolean {
    return (this.values[2 * variable] | this.values[2 * variable + 1]) === 0;
  }

  /** The literal which says that the whole gate is settled. */
  settled(whole: number): Literal {
    return 2 * (this.size + whole);
  }

  assign(literal: Literal): boolean {
    const { values } = this;
    if (values[literal]) return true;
    if (values[literal ^ 1]) return false;
    values[literal] = 1;
    this.trail[this.length++] = literal;
    return true;
  }

  /** After a conflict, here or in `propagate`, the caller must backtrack. */
  assume(literal: Literal): boolean {
    return this.assign(literal) && this.propagate();
  }

  /** Takes an open variable out of the formula by making both its literals hold, which satisfies all its clauses. */
  drop(variable: number): void {
    this.values[2 * variable] = this.values[2 * variable + 1] = 1;
    this.trail[this.length++] = 2 * variable;
    this.head = this.length;
  }

  backtrack(length: number): void {
    const { values, trail } = this;
    for (let i = length; i < this.length; i++) values[trail[i]] = values[trail[i] ^ 1] = 0;
    this.length = length;
    this.head = Math.min(this.head, length);
    while (this.waiting.length > 0) this.isWaiting[this.waiting.pop()!] = 0;
  }

  /** Passes the steps on to the effort, which may throw. */
  report(): void {
    if (this.steps - this.reported < STEPS_PER_REPORT) return;
    this.effort.spend(Math.round((this.steps - this.reported) / STEPS_PER_WORK));
    this.reported = this.steps;
  }

  propagate(): boolean {
    for (;;) {
      this.report();
      while (this.head < this.length) {
        const literal = this.trail[this.head++];
        if (literal < 2 * this.size && !this.follow(literal)) return false;
      }
      const whole = this.waiting.pop();
      if (whole === undefined) return true;
      this.isWaiting[whole] = 0;
      if (this.values[this.settled(whole)]) continue;
      this.steps += this.wholes[whole].cost;
      const outcome = this.wholes[whole].propagate(this);
      if (outcome === "conflict") return false;
      if (outcome === "settled") this.assign(this.settled(whole));
    }
  }

  private wake(whole: number): void {
    if (this.isWaiting[whole]) return;
    this.isWaiting[whole] = 1;
    this.waiting.push(whole);
  }

  private follow(literal: Literal): boolean {
    const { values, implied, triggered, wholesOf, firstGroup, hints } = this;
    const { starts, items } = this.members;
    let steps = 2 + implied.starts[literal + 1] - implied.starts[literal];
    for (let i = implied.starts[literal], end = implied.starts[literal + 1]; i < end; i++)
      if (!values[implied.items[i]] && !this.assign(implied.items[i])) return false;
    for (let i = triggered.starts[literal], last = triggered.starts[literal + 1]; i < last; i++) {
      const constraint = triggered.items[i];
      steps += 2;
      if (constraint < firstGroup) {
        const a = hints[2 * constraint];
        const b = hints[2 * constraint + 1];
        if (!values[a] && (values[a ^ 1] || values[b ^ 1]) && !this.check(constraint)) return false;
        continue;
      }
      for (let at = starts[constraint], end = starts[constraint + 1]; at < end; at++, steps++)
        if (items[at] !== literal && !this.assign(items[at] ^ 1)) return false;
    }
    for (let i = wholesOf.starts[literal >> 1], end = wholesOf.starts[(literal >> 1) + 1]; i < end; i++)
      this.wake(wholesOf.items[i]);
    this.steps += steps;
    return true;
  }

  /** Assigns a clause's last open literal, unless another holds. False if there is none. */
  private check(clause: number): boolean {
    const { values, hints } = this;
    const { starts, items } = this.members;
    let open = FALSE;
    for (let at = starts[clause], end = starts[clause + 1]; at < end; at++) {
      const literal = items[at];
      this.steps++;
      if (!values[literal] && values[literal ^ 1]) continue;
      if (values[literal] || open !== FALSE) {
        hints[2 * clause] = literal;
        hints[2 * clause + 1] = open;
        return true;
      }
      open = literal;
    }
    hints[2 * clause] = open;
    hints[2 * clause + 1] = FALSE;
    return this.assign(open);
  }
}
