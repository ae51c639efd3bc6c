/** Kleene's connectives on truths. */
import { not, TRUE, type Circuit, type Literal } from "../../search/circuit.js";
import { either, MISSING, Truth, truthTerm, type Term } from "./terms.js";

export function allOf(truths: readonly Truth[], circuit: Circuit): Truth {
  const yes = circuit.all(truths.map((truth) => truth.yes));
  const twoValued = truths.every((truth) => truth.isTwoValued);
  return new Truth(yes, twoValued ? not(yes) : circuit.any(truths.map((truth) => truth.no)));
}

export function anyOf(truths: readonly Truth[], circuit: Circuit): Truth {
  const no = circuit.all(truths.map((truth) => truth.no));
  const twoValued = truths.every((truth) => truth.isTwoValued);
  return new Truth(twoValued ? not(no) : circuit.any(truths.map((truth) => truth.yes)), no);
}

export const negated = ({ yes, no }: Truth): Truth => new Truth(no, yes);

export const termOf = ({ yes, no }: Truth): Term => truthTerm(yes, no);

/** False for an entry that is not there. */
export function present(when: Literal, truth: Truth, circuit: Circuit): Truth {
  return when === TRUE ? truth : allOf([new Truth(when), truth], circuit);
}

export function allDefined(truths: readonly Truth[], circuit: Circuit): Literal {
  return circuit.all(truths.map(({ yes, no }) => circuit.or(yes, no)));
}

/** The term where each of the truths is defined, and undefined elsewhere. */
export function ifAllDefined(truths: readonly Truth[], term: Term, circuit: Circuit): Term {
  return either(allDefined(truths, circuit), term, MISSING, circuit);
}
