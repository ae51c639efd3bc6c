/** The products as clauses: as many solutions, over the named variables, as there are products. */
import { ResolventError } from "../../model/diagnostics.js";
import { EnumLiteral } from "../../model/types.js";
import { FALSE, not, TRUE, type Literal } from "../search/circuit.js";
import { Cnf, toDimacs } from "../search/cnf.js";
import { facetsOf, orderedMembers, type Facet } from "../space/facets.js";
import { Shape, StandIn, type Place } from "../space/terms/places.js";
import { Sum, UNKNOWN, type Term } from "../space/terms/terms.js";
import { Reference, Undefined } from "../state/values.js";
import { jobCause } from "./causes.js";
import type { Reasoner } from "./reasoner.js";
import { exhaustive } from "./solutions.js";

export interface Clauses {
  /** The name of variable n stands at n - 1; variables past the end are auxiliary. */
  readonly names: readonly string[];
  readonly variables: number;
  readonly clauses: readonly (readonly number[])[];
  /** Some auxiliary variable does not follow from the named ones, so a counter has to project. */
  readonly projected: boolean;
}

function textOf(value: Term): string {
  if (value instanceof StandIn)
    return value.kind === "integer" || value.kind === "real" ? `${value.low}..${value.high}` : "*";
  if (value instanceof EnumLiteral) return value.name;
  return value instanceof Shape
    ? value.type.name
    : value instanceof Reference
      ? value.target.path
      : JSON.stringify(value);
}

function namedLiterals({ kind, cases, about }: Facet, name: string): [string, Literal][] {
  if (kind === "digit") return [[`${name}#${about as number}`, cases[1].when]];
  if (kind === "member") return [[`${name}{${textOf(about!)}}`, cases[1].when]];
  const isBoolean = cases.length === 2 && cases[0].value === false && cases[0].when === not(cases[1].when);
  if (isBoolean) return [[name, cases[1].when]];
  const named = cases.filter(({ value }) => !(value instanceof Sum || value instanceof Undefined) && value !== UNKNOWN);
  return named.map(({ when, value }) => [
    `${name}${kind === "length" && value !== null ? ".size" : ""}=${textOf(value)}`,
    when,
  ]);
}

export function clausesOf(reasoner: Reasoner): Clauses {
  const { inquiry, beyond } = exhaustive(reasoner, {});
  const { space, idle } = inquiry;
  const { circuit, resolution } = space;
  const { model } = resolution.store;
  const limits = space.parts.flatMap((part) => part.beyond.map(({ literal }) => not(literal)));
  const loose = space.parts
    .flatMap((part) => part.loose)
    .find(({ literal }) => inquiry.search.allows([...limits, literal]));
  if (loose) {
    const { text, location } = jobCause(loose.job, space);
    throw new ResolventError("not-encodable", `this cannot be written as clauses: ${text}`, location);
  }
  // Like free text, endless structure that no constraint reads is left out.
  const unread = new Set(
    space.parts.filter((part) => part.beyond.length > 0 && part.requirements.every(({ kind }) => kind === "inherent")),
  );
  const isShown = (place: Place): boolean => place.varies && !idle.has(place) && !unread.has(space.partOf(place));
  // The copies of a feature are part of the model as it was loaded, which has warned of their number.
  const isOpenEnded =
    beyond &&
    space.places.some(
      (place) =>
        place.choice?.beyond !== undefined &&
        isShown(place) &&
        inquiry.search.allows([place.there, place.choice.beyond]),
    );
  if (isOpenEnded)
    throw new ResolventError("not-encodable", `clauses could hold only the products ${beyond.reason}; bound it`);
  const facets = facetsOf(space, (place) => isShown(place) && !place.cell.variable.auxiliary, undefined, true);
  const named = facets.flatMap((facet) =>
    namedLiterals(
      facet,
      model.projects.length > 1 ? facet.cell.path : facet.cell.path.slice(model.main.name.length + 2),
    ),
  );
  const required = [
    ...space.requirements.flatMap(({ job, literal }) => (unread.has(space.partOf(job)) ? [] : literal)),
    ...inquiry.assumptions.map(({ literal }) => literal),
    ...space.parts.flatMap((part) => (unread.has(part) ? [] : part.beyond.map(({ literal }) => not(literal)))),
    ...orderedMembers(space, isShown),
  ];
  if (space.fixedFindings.length > 0) required.push(FALSE);

  const clauses: number[][] = [];
  let variables = 0;
  const addClause = (clause: number[]): void => void clauses.push(clause.map(toDimacs));
  const cnf = new Cnf(circuit, { addVariable: () => variables++, addClause }, true);
  // A name needs a variable of its own that is true when its literal is; only a plain input is one already.
  const taken = new Set<Literal>();
  const isInput = (literal: Literal): boolean =>
    literal > TRUE &&
    literal % 2 === 0 &&
    !circuit.operands[literal >> 1] &&
    !circuit.domains.has(literal >> 1) &&
    taken.size < taken.add(literal).size;
  const own = named.map(([, literal]) => (isInput(literal) ? literal : circuit.input()));
  for (const literal of own) cnf.literal(literal);
  named.forEach(([, literal], i) => cnf.require(not(circuit.xor(literal, own[i]))));
  for (const literal of required) cnf.require(literal);
  const shown = new Set(named.map(([, literal]) => literal >> 1));
  const projected = circuit
    .cone([...required, ...named.map(([, literal]) => literal)])
    .some((node) => node > 0 && !circuit.operands[node] && !shown.has(node));
  return { names: named.map(([name]) => name), variables, clauses, projected };
}
