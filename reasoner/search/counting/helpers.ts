/**
 * A helper that no open constraint reads takes the value that its definition gives it, whatever its operands are. The
 * definition then constrains nothing and is dropped, so that it no longer holds a component together.
 */
import { Lists } from "./lists.js";
import type { Propagator } from "./propagator.js";

export class Helpers {
  /** By helper: the clauses that read it, and the helpers that its definition reads. */
  private readonly readers: Lists;
  private readonly operands: Lists;
  /** By variable, 1 for a helper that can be dropped. */
  private readonly droppable: Uint8Array;
  private readonly candidates: number[] = [];

  constructor(private readonly propagator: Propagator) {
    const { clauses, groups } = propagator.formula;
    const droppable = (this.droppable = propagator.formula.helpers.slice());
    for (const group of groups) for (const literal of group) droppable[literal >> 1] = 0;
    const eachRead = (visit: (helper: number, clause: number, owner: number) => void): void =>
      clauses.forEach(({ literals, owner }, i) => {
        for (const literal of literals)
          if (droppable[literal >> 1] && literal >> 1 !== owner) visit(literal >> 1, i, owner);
      });
    this.readers = new Lists(propagator.size, eachRead);
    this.operands = new Lists(propagator.size, (add) => {
      eachRead((helper, _, owner) => add(owner, helper));
      for (const { output, variables } of propagator.wholes)
        for (const variable of variables) if (droppable[variable]) add(output >> 1, variable);
    });
  }

  /** Drops what it can among the variables from `start` up to `end`. */
  dropUnread(variables: Int32Array, start: number, end: number): void {
    const { propagator, candidates, droppable, operands } = this;
    for (let i = start; i < end; i++) if (droppable[variables[i]]) candidates.push(variables[i]);
    for (let helper = candidates.pop(); helper !== undefined; helper = candidates.pop()) {
      if (!propagator.isOpen(helper) || this.isRead(helper)) continue;
      const { starts, items } = propagator.wholesOf;
      for (let i = starts[helper]; i < starts[helper + 1]; i++) propagator.assign(propagator.settled(items[i]));
      propagator.drop(helper);
      for (let i = operands.starts[helper]; i < operands.starts[helper + 1]; i++) candidates.push(operands.items[i]);
    }
  }

  private isRead(helper: number): boolean {
    const { propagator, readers } = this;
    const { values, wholes, wholesOf, formula } = propagator;
    for (let i = wholesOf.starts[helper]; i < wholesOf.starts[helper + 1]; i++) {
      const whole = wholesOf.items[i];
      if (wholes[whole].output >> 1 !== helper && !values[propagator.settled(whole)]) return true;
    }
    for (let i = readers.starts[helper]; i < readers.starts[helper + 1]; i++) {
      const { literals } = formula.clauses[readers.items[i]];
      let at = 0;
      while (at < literals.length && !values[literals[at]]) at++;
      propagator.steps += at + 2;
      if (at === literals.length) return true;
    }
    return false;
  }
}
