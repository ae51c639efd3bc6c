/** A table as one gate over the values of its columns. */
import type { ExpressionOf } from "../../../model/expression.js";
import { FALSE, not, type Literal } from "../../search/circuit.js";
import { Undefined } from "../../state/values.js";
import { StandIn } from "../terms/places.js";
import { casesOf, Symbolic, truthTerm, whenCase, type Term, type TermFrame } from "../terms/terms.js";
import { comparedWith } from "./arithmetic.js";
import type { Encoder } from "./encoder.js";
import { equalTerms } from "./equality.js";
import { encodeValue } from "./expressions.js";

/** For each listed value, where the column has it. */
function literalsOf(term: Term, listed: readonly Term[], encoder: Encoder): Literal[] {
  const cases = casesOf(term, encoder.circuit);
  const standIn = cases.map(({ value }) => value).find((value) => value instanceof StandIn);
  // With every listed value as a case of its own, what is left for a stand-in is in no row.
  if (standIn)
    for (const value of listed)
      if (typeof value === "number" || typeof value === "string") comparedWith(standIn, value, encoder);
  if (cases.every(({ value }) => !(value instanceof Symbolic) || value instanceof StandIn)) {
    const byValue = new Map(cases.map((one) => [one.value, one]));
    return listed.map((value) => byValue.get(value)?.when ?? FALSE);
  }
  let taken = FALSE;
  return listed.map((value) => {
    const holds = encoder.circuit.and(encoder.truth(equalTerms(term, value, encoder)).yes, not(taken));
    taken = encoder.circuit.or(taken, holds);
    return holds;
  });
}

export function encodeTable({ columns, table }: ExpressionOf<"table">, frame: TermFrame, encoder: Encoder): Term {
  const { circuit } = encoder;
  const terms = columns.map((column) => encodeValue(column, frame, encoder));
  const listed = table.values.map((values) => values.map((value) => encodeValue(value, frame, encoder)));
  const fits = circuit.table(
    terms.map((term, i) => literalsOf(term, listed[i], encoder)),
    table.cells,
  );
  const lacking = circuit.any(terms.map((term) => whenCase(term, circuit, (value) => value instanceof Undefined)));
  if (lacking === FALSE) return truthTerm(fits);
  // Whether some row could still fit is left to the evaluator.
  const doubtful = circuit.and(lacking, not(fits));
  encoder.leaveFree(doubtful);
  return truthTerm(fits, circuit.and(not(fits), not(lacking)));
}
