/**
 * A component is a set of open variables that constraints connect, with what remains of those constraints. It is a
 * range of `variables`; splitting rearranges the range so that each part is a range within it.
 */
import { Fingerprint } from "./fingerprint.js";
import { SHOWN } from "./formula.js";
import { Lists, withRoom } from "./lists.js";
import type { Propagator } from "./propagator.js";
import { Pruning } from "./pruning.js";

/** The fields of a component in `stack`. Its fingerprint has four words. */
export const [START, END, SHOWS, FINGERPRINT, FIELDS] = [0, 1, 2, 3, 7];

export class Components {
  readonly variables: Int32Array;
  stack: Int32Array = new Int32Array(64 * FIELDS);
  top = 0;
  /** By variable, in how many open constraints it was when its component was found. */
  readonly degrees: Int32Array;
  readonly fingerprint = new Fingerprint();
  private readonly pruning: Pruning;
  /** By variable: those that share a clause of two with it, and its longer clauses and groups. */
  private readonly neighbours: Lists;
  private readonly constraints: Lists;
  /** By mark (variables, then constraints, then whole gates), the last split that saw it. */
  private readonly seen: Int32Array;
  private round = 0;
  private readonly found: Int32Array;
  private count = 0;

  constructor(private readonly propagator: Propagator) {
    const { size, implied, triggered, members, wholes } = propagator;
    this.variables = Int32Array.from({ length: size }, (_, variable) => variable);
    this.degrees = new Int32Array(size);
    this.found = new Int32Array(size);
    this.pruning = new Pruning(propagator);
    this.pruning.prune(this.variables, 0, size);
    const byVariable = (lists: Lists, shift: number): Lists =>
      new Lists(size, (add) => {
        for (let literal = 0; literal < 2 * size; literal++)
          for (const item of lists.at(literal)) add(literal >> 1, item >> shift);
      });
    this.neighbours = byVariable(implied, 1);
    this.constraints = byVariable(triggered, 0);
    this.seen = new Int32Array(size + members.starts.length + wholes.length);
    this.fingerprint.newMarks(this.seen.length);
  }

  /** Pushes the components of a range after propagation, and lists its shown variables that nothing constrains. */
  split(start: number, end: number, free: number[]): void {
    const { propagator, variables, found, seen, degrees, fingerprint } = this;
    const { roles } = propagator.formula;
    this.pruning.prune(variables, start, end);
    const round = ++this.round;
    let assigned = end;
    this.count = start;
    for (let i = start; i < end; i++) {
      const seed = variables[i];
      if (seen[seed] === round) continue;
      if (!propagator.isOpen(seed)) {
        found[--assigned] = seed;
        continue;
      }
      const first = this.count;
      let shows = 0;
      fingerprint.words.fill(0);
      this.reach(seed);
      for (let next = first; next < this.count; next++) {
        this.explore(found[next]);
        if (roles[found[next]] === SHOWN) shows++;
      }
      if (degrees[seed] > 1) this.push(first, shows);
      else if (shows > 0) free.push(seed);
    }
    for (let i = start; i < end; i++) variables[i] = found[i];
    propagator.steps += 4 * (end - start);
  }

  private push(start: number, shows: number): void {
    const { top } = this;
    const stack = (this.stack = withRoom(this.stack, top + FIELDS));
    stack[top + START] = start;
    stack[top + END] = this.count;
    stack[top + SHOWS] = shows;
    for (let i = 0; i < 4; i++) stack[top + FINGERPRINT + i] = this.fingerprint.words[i];
    this.top += FIELDS;
  }

  private reach(variable: number): void {
    if (this.seen[variable] === this.round) return void this.degrees[variable]++;
    this.seen[variable] = this.round;
    this.degrees[variable] = 1;
    this.found[this.count++] = variable;
  }

  /** The variables tell which groups and clauses of two are open, so only other constraints add to the fingerprint. */
  private explore(variable: number): void {
    const { propagator, neighbours, constraints, seen, round, fingerprint } = this;
    const { values, size, firstGroup, wholesOf } = propagator;
    const { starts, items } = propagator.members;
    fingerprint.add(variable);
    let steps = neighbours.starts[variable + 1] - neighbours.starts[variable];
    for (let i = neighbours.starts[variable], end = i + steps; i < end; i++) {
      const other = neighbours.items[i];
      if ((values[2 * other] | values[2 * other + 1]) === 0) this.reach(other);
    }
    for (let i = constraints.starts[variable], last = constraints.starts[variable + 1]; i < last; i++) {
      const constraint = constraints.items[i];
      steps++;
      if (seen[size + constraint] === round) continue;
      seen[size + constraint] = round;
      const end = starts[constraint + 1];
      let at = starts[constraint];
      let left = 0;
      for (; at < end && !values[items[at]]; at++) left += 1 - values[items[at] ^ 1];
      steps += at - starts[constraint];
      if (at < end || left < 2) continue;
      if (constraint < firstGroup) fingerprint.add(size + constraint);
      for (at = starts[constraint]; at < end; at++) if (!values[items[at] ^ 1]) this.reach(items[at] >> 1);
    }
    propagator.steps += steps;
    for (let i = wholesOf.starts[variable], end = wholesOf.starts[variable + 1]; i < end; i++) {
      const whole = wholesOf.items[i];
      const mark = size + starts.length + whole;
      if (seen[mark] === round || values[propagator.settled(whole)]) continue;
      seen[mark] = round;
      fingerprint.add(mark);
      propagator.steps += propagator.wholes[whole].cost;
      propagator.wholes[whole].describe(values, fingerprint);
      for (const other of propagator.wholes[whole].variables) if (propagator.isOpen(other)) this.reach(other);
    }
  }
}
