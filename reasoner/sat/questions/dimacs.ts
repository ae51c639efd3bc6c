/** The model and its decisions as clauses, with as many solutions as the encoding has. */
import { ResolventError } from "../../../model/diagnostics.js";
import { EnumLiteral } from "../../../model/types.js";
import { not, TRUE, type Literal } from "../../search/circuit.js";
import { Cnf, toDimacs } from "../../search/cnf.js";
import { compareCells } from "../../state/cell.js";
import type { Leaf } from "../encoding/leaf.js";
import { StandIn } from "../encoding/terms.js";
import { gapCauses } from "../premises.js";
import type { Solver } from "../solver.js";
import { productSpace } from "./completion.js";

export interface Clauses {
  /** The name of variable n stands at n - 1; variables past the end are auxiliary. */
  readonly names: readonly string[];
  readonly variables: number;
  readonly clauses: readonly (readonly number[])[];
}

function namedLiterals(leaf: Leaf, name: string): [string, Literal][] {
  if (leaf.type.kind === "boolean" && leaf.cases.length === 2) return [[name, leaf.cases[1].when]];
  return leaf.cases.flatMap(({ when, value }): [string, Literal][] => {
    if (value === leaf.bits) return leaf.bits.bits.map((bit, i) => [`${name}#${i}`, bit]);
    if (value instanceof StandIn)
      return [[leaf.type.kind === "string" ? `${name}=*` : `${name}=${value.low}..${value.high}`, when]];
    return [[`${name}=${value instanceof EnumLiteral ? value.name : JSON.stringify(value)}`, when]];
  });
}

export function clausesOf(solver: Solver): Clauses {
  const { problem, facts, gaps } = productSpace(solver).premises;
  if (gaps.length > 0) {
    const [{ text, location }] = gapCauses(gaps);
    throw new ResolventError("not-encodable", `this cannot be written as clauses: ${text}`, location);
  }
  const { circuit, leaves, store } = problem;
  const qualified = store.model.projects.length > 1;
  const named = [...leaves.all.values()]
    .sort((a, b) => compareCells(a.cell, b.cell))
    .flatMap((leaf) =>
      namedLiterals(leaf, qualified ? leaf.cell.path : leaf.cell.path.slice(store.model.main.name.length + 2)),
    );
  const clauses: number[][] = [];
  let variables = 0;
  const addClause = (clause: number[]): void => void clauses.push(clause.map(toDimacs));
  const cnf = new Cnf(circuit, { addVariable: () => variables++, addClause }, true);
  // A name needs a variable of its own that is true when its literal is; only a plain input is one already.
  const own = named.map(([, literal]) =>
    literal > TRUE && literal % 2 === 0 && !circuit.operands[literal >> 1] ? literal : circuit.input(),
  );
  for (const literal of own) cnf.literal(literal);
  named.forEach(([, literal], i) => cnf.require(not(circuit.xor(literal, own[i]))));
  for (const { literal } of [...problem.constraints.values(), ...facts]) cnf.require(literal);
  return { names: named.map(([name]) => name), variables, clauses };
}
