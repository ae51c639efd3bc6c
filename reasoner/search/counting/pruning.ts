/**
 * Takes out of a component the variables that cannot change its count, since they would hold its parts together:
 * - A helper that no open constraint reads takes the value that its definition gives it, whatever its operands are. It
 *   is dropped with the definition.
 * - A hidden variable that open constraints want only one way is given that value (a pure literal).
 */
import { not, type Literal } from "../circuit.js";
import { HIDDEN } from "./formula.js";
import { Lists } from "./lists.js";
import type { Propagator } from "./propagator.js";

/** Each pass may free variables for the next. What is left is found after the next decision. */
const MOST_PASSES = 16;

export class Pruning {
  /** By helper: the clauses that read it, and the helpers that its definition reads. */
  private readonly readers: Lists;
  private readonly operands: Lists;
  /** By variable, 1 for a helper that can be dropped. */
  private readonly droppable: Uint8Array;
  private readonly candidates: number[] = [];
  private readonly hasHelpers: boolean;
  private readonly hasHidden: boolean;

  constructor(private readonly propagator: Propagator) {
    const { clauses, groups } = propagator.formula;
    const droppable = (this.droppable = propagator.formula.helpers.slice());
    for (const group of groups) for (const literal of group) droppable[literal >> 1] = 0;
    this.hasHelpers = droppable.includes(1);
    this.hasHidden = propagator.formula.roles.includes(HIDDEN);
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

  /** Among the variables from `start` up to `end`, after propagation. */
  prune(variables: Int32Array, start: number, end: number): void {
    for (let pass = 0; pass < MOST_PASSES; pass++) {
      if (this.hasHelpers) this.dropUnread(variables, start, end);
      if (!this.hasHidden || !this.assignPure(variables, start, end)) return;
    }
  }

  private assignPure(variables: Int32Array, start: number, end: number): boolean {
    const { propagator } = this;
    const { length, formula } = propagator;
    // A feature comes after its parent, and is pure first.
    for (let i = end - 1; i >= start; i--) {
      const variable = variables[i];
      if (formula.roles[variable] !== HIDDEN || !propagator.isOpen(variable) || this.isInWhole(variable)) continue;
      if (this.isHarmless(2 * variable + 1)) propagator.assume(2 * variable + 1);
      else if (this.isHarmless(2 * variable)) propagator.assume(2 * variable);
    }
    propagator.steps += end - start;
    return propagator.length > length;
  }

  /** Whether no open clause or group is the worse for the literal. */
  private isHarmless(literal: Literal): boolean {
    const { propagator } = this;
    const { values, implied, triggered, members, firstGroup } = propagator;
    propagator.steps += 4;
    for (let i = implied.starts[literal]; i < implied.starts[literal + 1]; i++, propagator.steps++)
      if (!values[implied.items[i]]) return false;
    for (let i = triggered.starts[literal]; i < triggered.starts[literal + 1]; i++) {
      const constraint = triggered.items[i];
      const isGroup = constraint >= firstGroup;
      const end = members.starts[constraint + 1];
      let at = members.starts[constraint];
      if (isGroup) while (at < end && (members.items[at] === literal || values[not(members.items[at])])) at++;
      else while (at < end && !values[members.items[at]]) at++;
      propagator.steps += 2 + at - members.starts[constraint];
      if (isGroup === at < end) return false;
    }
    return true;
  }

  /** Whether an open linear or table gate has the variable, other than as the output given. */
  private isInWhole(variable: number, output = -1): boolean {
    const { propagator } = this;
    const { values, wholes, wholesOf } = propagator;
    for (let i = wholesOf.starts[variable]; i < wholesOf.starts[variable + 1]; i++) {
      const whole = wholesOf.items[i];
      if (wholes[whole].output >> 1 !== output && !values[propagator.settled(whole)]) return true;
    }
    return false;
  }

  private dropUnread(variables: Int32Array, start: number, end: number): void {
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
    const { values, formula } = propagator;
    if (this.isInWhole(helper, helper)) return true;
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
