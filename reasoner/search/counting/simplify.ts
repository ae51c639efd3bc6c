/**
 * Makes a formula smaller and keeps its solutions: variables that probing finds constant or equal to another one go,
 * and a linear gate that only says "at most one" becomes a group.
 */
import { FALSE, not, TRUE, type Literal } from "../circuit.js";
import type { Effort } from "../effort.js";
import { renamed, through, type Clause, type Formula, type Reified } from "./formula.js";
import { thinned } from "./implications.js";
import { exclusiveIn } from "./linear.js";
import { Propagator } from "./propagator.js";

const MOST_ROUNDS = 4;
const MOST_PROBING_STEPS = 3e7;

export function simplify(original: Formula, effort: Effort): Formula {
  let formula = thinned(rewritten(original, identity(original), effort), effort);
  for (let round = 0; round < MOST_ROUNDS; round++) {
    const { length } = formula.roles;
    const equals = probe(new Propagator(formula, effort));
    if (!equals) return { ...formula, clauses: [{ literals: [], owner: 0 }] };
    formula = thinned(rewritten(formula, equals, effort), effort);
    if (formula.roles.length > 0.98 * length) break;
  }
  return formula;
}

const identity = ({ roles }: Formula): Int32Array => Int32Array.from(roles, (_, variable) => 2 * variable);

/** By variable, a literal that equals it: its own, a constant or an earlier one. Nothing if there is no solution. */
function probe(propagator: Propagator): Int32Array | undefined {
  const { formula, values, trail, size } = propagator;
  if (!propagator.start()) return undefined;
  for (const { gate, output } of formula.wholes) {
    if (gate.kind !== "linear") continue;
    for (const literal of [output, not(output)]) {
      // A feature's group is required only of the feature, but each member implies that, so it always holds.
      const members = propagator.isOpen(output >> 1) ? exclusiveIn(gate, literal !== output) : undefined;
      if (members?.every((member) => implies(propagator, member, literal)) && !propagator.assume(literal)) return;
    }
  }
  const equals = identity(formula);
  const impliedBy = new Int32Array(values.length);
  const lastStep = propagator.steps + MOST_PROBING_STEPS;
  for (let variable = 1; variable < size && propagator.steps < lastStep; variable++) {
    if (!propagator.isOpen(variable) || equals[variable] !== 2 * variable) continue;
    const { length } = propagator;
    const certain: Literal[] = [];
    if (!propagator.assume(2 * variable)) certain.push(2 * variable + 1);
    else {
      for (let i = length; i < propagator.length; i++) impliedBy[trail[i]] = variable;
      propagator.backtrack(length);
      if (!propagator.assume(2 * variable + 1)) certain.push(2 * variable);
      else
        for (const literal of trail.subarray(length, propagator.length)) {
          if (literal >= 2 * size) continue;
          if (impliedBy[literal] === variable) certain.push(literal);
          else if (impliedBy[not(literal)] === variable && literal >> 1 > variable)
            equals[literal >> 1] = 2 * variable + (not(literal) & 1);
        }
    }
    propagator.backtrack(length);
    if (!certain.every((literal) => propagator.assume(literal))) return undefined;
  }
  return equals.map((literal, variable) => (propagator.isOpen(variable) ? literal : values[2 * variable]));
}

function implies(propagator: Propagator, premise: Literal, conclusion: Literal): boolean {
  if (propagator.implied.at(premise).includes(conclusion)) return true;
  const { length } = propagator;
  const follows = !propagator.assume(premise) || propagator.values[conclusion] === 1;
  propagator.backtrack(length);
  return follows;
}

/** The formula over the variables that equal no other, numbered anew, with no variable twice in a clause or group. */
function rewritten(formula: Formula, equals: Int32Array, effort: Effort): Formula {
  const table = new Int32Array(equals.length);
  const roles = [formula.roles[0]];
  const helpers = [0];
  for (let variable = 1; variable < equals.length; variable++) {
    const isKept = equals[variable] === 2 * variable;
    table[variable] = isKept ? 2 * roles.length : through(table, equals[variable]);
    const merged = table[variable] >> 1;
    roles[merged] = Math.max(roles[merged] ?? 0, formula.roles[variable]);
    // A merged variable has several definitions, which together constrain their operands.
    helpers[merged] = isKept ? formula.helpers[variable] : 0;
  }
  const rename = (literal: Literal): Literal => through(table, literal);

  const clauses: Clause[] = [];
  const seenIn = new Int32Array(2 * roles.length);
  let stamp = 0;
  const addClause = (given: readonly Literal[], owner = 0): void => {
    if (++stamp % 4096 === 0) effort.spend(1);
    const literals: Literal[] = [];
    for (const literal of given) {
      if (literal === TRUE || seenIn[not(literal)] === stamp) return;
      if (literal !== FALSE && seenIn[literal] !== stamp) literals.push(literal);
      seenIn[literal] = stamp;
    }
    clauses.push({ literals, owner: helpers[owner] ? owner : 0 });
  };
  const groups: Literal[][] = [];
  const addGroup = (given: readonly Literal[]): void => {
    const members = new Set<Literal>();
    for (const literal of given) {
      if (members.has(literal)) addClause([not(literal)]);
      if (literal !== FALSE) members.add(literal);
    }
    const literals = [...members];
    const certain = literals.find((literal) => literal === TRUE || members.has(not(literal)));
    if (certain !== undefined) {
      for (const other of literals) if (other >> 1 !== certain >> 1) addClause([not(other)]);
    } else if (literals.length > 2) groups.push(literals);
    else if (literals.length === 2) addClause(literals.map(not));
  };

  for (const { literals, owner } of formula.clauses) addClause(literals.map(rename), table[owner] >> 1);
  for (const group of formula.groups) addGroup(group.map(rename));
  const wholes: Reified[] = [];
  for (const whole of formula.wholes) {
    const [gate, output] = [renamed(whole.gate, rename), rename(whole.output)];
    const members = gate.kind === "linear" && output <= TRUE && exclusiveIn(gate, output === FALSE);
    if (members) addGroup(members);
    else wholes.push({ gate, output });
  }
  const nodes = formula.nodes.map((literal) => (literal < 0 ? literal : rename(literal)));
  return { roles: Uint8Array.from(roles), helpers: Uint8Array.from(helpers), clauses, groups, wholes, nodes };
}
