/** Picks what to decide next in a component, which is a range of the components' variables. */
import { not, type Literal } from "../circuit.js";
import type { Components } from "./components.js";
import { HIDDEN } from "./formula.js";
import { Linear } from "./linear.js";
import { ranksOf } from "./order.js";
import type { Propagator } from "./propagator.js";

/** Sums that scale the same numbers differently could send the choice round for ever. */
const MOST_HOPS = 32;
/** A larger domain in a comparison is decided value by value, since the range left has often been compiled before. */
const LARGEST_CHOICE = 32;

export class Branching {
  private readonly ranks: Int32Array;

  constructor(
    private readonly propagator: Propagator,
    private readonly components: Components,
  ) {
    this.ranks = ranksOf(propagator);
  }

  /** Open literals that exclude each other, none of them hidden: a whole group where there is one. */
  choices(start: number, end: number): Literal[] {
    const { triggered, members, firstGroup } = this.propagator;
    const variable = this.mostSignificant(this.earliest(start, end));
    let choices = [2 * variable];
    for (let i = triggered.starts[2 * variable]; i < triggered.starts[2 * variable + 2]; i++) {
      const constraint = triggered.items[i];
      if (constraint < firstGroup) continue;
      const open: Literal[] = [];
      for (const literal of members.at(constraint)) if (this.isEligible(literal >> 1)) open.push(literal);
      if (open.length > choices.length) choices = open;
    }
    return choices.length > LARGEST_CHOICE && this.isCompared(variable) ? [2 * variable] : choices;
  }

  /** Tries for a solution of a component without going back on a decision. Gives the literal at which that fails. */
  obstacle(start: number, end: number): Literal | undefined {
    const { propagator } = this;
    const { length } = propagator;
    let obstacle: Literal | undefined;
    for (const isHelper of [0, 1])
      for (let i = start; i < end && obstacle === undefined; i++) {
        const variable = this.components.variables[i];
        if (!propagator.isOpen(variable) || propagator.formula.helpers[variable] !== isHelper) continue;
        const before = propagator.length;
        if (propagator.assume(not(2 * variable))) continue;
        propagator.backtrack(before);
        if (!propagator.assume(2 * variable)) obstacle = 2 * variable;
      }
    propagator.backtrack(length);
    return obstacle;
  }

  private readonly isEligible = (variable: number): boolean =>
    this.propagator.isOpen(variable) && this.propagator.formula.roles[variable] !== HIDDEN;

  private isCompared(variable: number): boolean {
    const { propagator } = this;
    const { wholes, wholesOf, values } = propagator;
    return wholesOf
      .at(variable)
      .some((i) => wholes[i] instanceof Linear && wholes[i].isComparison && !values[propagator.settled(i)]);
  }

  /** Within a bag, the variable in the most open constraints comes first. */
  private earliest(start: number, end: number): number {
    const { ranks } = this;
    const { variables, degrees } = this.components;
    const { roles } = this.propagator.formula;
    let best = -1;
    for (let i = start; i < end; i++) {
      const one = variables[i];
      if (roles[one] === HIDDEN) continue;
      if (best < 0 || (ranks[one] - ranks[best] || degrees[best] - degrees[one] || one - best) < 0) best = one;
    }
    return best;
  }

  /** Binary numbers that meet in sums are decided side by side from the top, which leaves few different remainders. */
  private mostSignificant(first: number): number {
    const { propagator } = this;
    const { starts, items } = propagator.wholesOf;
    let variable = first;
    for (let hops = 0, i = starts[variable]; i < starts[variable + 1] && hops < MOST_HOPS; i++) {
      const whole = propagator.wholes[items[i]];
      if (!(whole instanceof Linear) || propagator.values[propagator.settled(items[i])]) continue;
      const heavier = whole.heavierThanDigit(variable, this.isEligible);
      if (heavier !== undefined) [variable, i, hops] = [heavier, starts[heavier] - 1, hops + 1];
    }
    return variable;
  }
}
