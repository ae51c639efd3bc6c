/**
 * A term is the value of an expression in every product at once: a plain value, or values under conditions. With
 * `Frame frame` open, `if frame == carbon then 900 else 300 endif` is the term { carbon: 900, not carbon: 300 }.
 */
import type { Expression } from "../../../model/expression.js";
import type { Span } from "../../../model/source.js";
import type { CollectionKind, CompoundType } from "../../../model/types.js";
import { FALSE, not, TRUE, type Addend, type Circuit, type Literal } from "../../search/circuit.js";
import { NULL_OPERAND, Undefined, type Item } from "../../state/values.js";

export abstract class Symbolic {
  /** Keeps the compiler from taking any object for a term. */
  declare private readonly symbolic: never;
}

export type Term = Item | Symbolic;

/** The locals of one expression or operation body. */
export type TermFrame = Term[];

/** No value, for want of an input or because of an error. Terms know no other reasons. */
export const MISSING = NULL_OPERAND;
export const FAILED = new Undefined("wrong-type", "the evaluation fails");

/** What the encoding cannot express. It may be anything, even undefined. */
export const UNKNOWN: Symbolic = new (class extends Symbolic {})();

/** A Boolean in Kleene's logic: undefined where neither literal holds. */
export class Truth extends Symbolic {
  constructor(
    readonly yes: Literal,
    readonly no: Literal = not(yes),
  ) {
    super();
  }

  get isTwoValued(): boolean {
    return this.no === not(this.yes);
  }
}

export interface Case {
  readonly when: Literal;
  readonly value: Term;
}

/** Exactly one case holds in every assignment. No case is a Cases or a Truth itself. */
export class Cases extends Symbolic {
  constructor(readonly cases: readonly Case[]) {
    super();
  }
}

/** The number (constant + addends) / denominator. `low` and `high` bound its numerator. */
export class Sum extends Symbolic {
  readonly low: bigint;
  readonly high: bigint;

  constructor(
    readonly addends: readonly Addend[],
    readonly constant = 0n,
    readonly denominator = 1n,
  ) {
    super();
    let low = constant;
    let high = constant;
    for (const addend of addends) {
      let least = addend[0].weight;
      let most = least;
      for (const { weight } of addend) {
        if (weight < least) least = weight;
        if (weight > most) most = weight;
      }
      low += least;
      high += most;
    }
    this.low = low;
    this.high = high;
  }
}

/** The text that gave one part of a compound or container. */
export interface PartSource {
  readonly span: Span;
  /** It reads a variable. */
  readonly computed: boolean;
}

/** Where `when` holds, a container goes on after its entries, beyond what is encoded. */
export interface Tail {
  readonly when: Literal;
  /** The number of further elements, where that is a term. */
  readonly size?: Sum;
  /** No further element is a smaller number than this. */
  readonly least?: number;
  /** The further elements may also stand before or between the entries. */
  readonly anywhere?: boolean;
}

/** A container whose entries are there under their conditions. */
export class List extends Symbolic {
  constructor(
    readonly kind: CollectionKind,
    readonly entries: readonly Case[],
    readonly traits: {
      readonly tail?: Tail;
      /** An entry is there only if the one before it is. */
      readonly dense?: boolean;
      /** The evaluator may have the entries in another order. */
      readonly shuffled?: boolean;
      readonly sources?: readonly PartSource[];
    } = {},
  ) {
    super();
  }

  /** Each entry has the same position whenever it is there. */
  get isDense(): boolean {
    return !this.traits.shuffled && (this.traits.dense || this.entries.every(({ when }) => when === TRUE));
  }
}

/** A compound that lives nowhere, such as the value of an initializer. A slot left out has its default. */
export class Struct extends Symbolic {
  constructor(
    readonly type: CompoundType,
    readonly slots: ReadonlyMap<string, Term>,
    readonly sources?: ReadonlyMap<string, PartSource>,
  ) {
    super();
  }
}

/** The value of a Constraint. */
export class Claim extends Symbolic {
  constructor(
    readonly expression: Expression,
    readonly frame: TermFrame,
  ) {
    super();
  }
}

export const isMissing = (term: Term): term is null | Undefined => term === null || term instanceof Undefined;

export const branches = (term: Term): term is Cases | Truth => term instanceof Cases || term instanceof Truth;

const canonical = (term: Term): Term => (term instanceof Undefined ? (term.isError ? FAILED : MISSING) : term);

export function truthTerm(yes: Literal, no: Literal = not(yes)): Term {
  if (yes === TRUE || no === TRUE) return yes === TRUE;
  return yes === FALSE && no === FALSE ? MISSING : new Truth(yes, no);
}

export function casesOf(term: Term, circuit: Circuit): readonly Case[] {
  if (term instanceof Cases) return term.cases;
  if (!(term instanceof Truth)) return [{ when: TRUE, value: term }];
  if (term.isTwoValued && term.yes > TRUE)
    return [
      { when: term.no, value: false },
      { when: term.yes, value: true },
    ];
  const neither = term.isTwoValued ? FALSE : circuit.and(not(term.yes), not(term.no));
  const cases: Case[] = [
    { when: term.no, value: false },
    { when: term.yes, value: true },
    { when: neither, value: MISSING },
  ];
  return cases.filter(({ when }) => when !== FALSE);
}

/** The condition under which the term's case passes the test. */
export function whenCase(term: Term, circuit: Circuit, test: (value: Term) => boolean): Literal {
  if (!branches(term)) return test(term) ? TRUE : FALSE;
  const cases = casesOf(term, circuit);
  const passing = cases.filter(({ value }) => test(value));
  if (passing.length === 0 || passing.length === cases.length) return passing.length === 0 ? FALSE : TRUE;
  if (2 * passing.length <= cases.length) return circuit.any(passing.map(({ when }) => when));
  return not(circuit.any(cases.flatMap(({ when, value }) => (test(value) ? [] : [when]))));
}

/** The term that is one of the cases, which exclude each other and leave nothing out. */
export function oneOf(given: readonly Case[], circuit: Circuit): Term {
  const conditions = new Map<Term, Literal[]>();
  for (let i = 0; i < given.length; i++) {
    const outer = given[i];
    if (outer.when === FALSE) continue;
    if (outer.when === TRUE) return outer.value;
    if (!branches(outer.value)) {
      addTo(conditions, canonical(outer.value), outer.when);
      continue;
    }
    for (const { when, value } of casesOf(outer.value, circuit)) {
      const both = circuit.and(outer.when, when);
      if (both !== FALSE) addTo(conditions, canonical(value), both);
    }
  }
  const groups: Group[] = [];
  conditions.forEach((whens, value) => groups.push(new Group(value, whens.length, () => circuit.any(whens))));
  return fromGroups(groups);
}

function addTo<Member>(lists: Map<Term, Member[]>, key: Term, member: Member): void {
  const list = lists.get(key);
  if (list) list.push(member);
  else lists.set(key, [member]);
}

export function either(condition: Literal, then: Term, otherwise: Term, circuit: Circuit): Term {
  if (condition <= TRUE || then === otherwise) return condition === TRUE ? then : otherwise;
  const cases = [
    { when: condition, value: then },
    { when: not(condition), value: otherwise },
  ];
  return oneOf(cases, circuit);
}

/** A case whose condition is built on first use: of the 39 differences of two rows, a constraint may need just two. */
class Group implements Case {
  private built: Literal | undefined;

  constructor(
    readonly value: Term,
    readonly size: number,
    private readonly build: () => Literal,
  ) {}

  get when(): Literal {
    return (this.built ??= this.build());
  }
}

function fromGroups(groups: readonly Group[]): Term {
  if (groups.length <= 1) return groups.length === 0 ? MISSING : groups[0].value;
  if (groups.length > 3 || !groups.every(({ value }) => typeof value === "boolean" || value === MISSING))
    return new Cases(groups);
  const yes = groups.find(({ value }) => value === true);
  const no = groups.find(({ value }) => value === false);
  if (yes && no && groups.length === 2) return truthTerm(yes.size <= no.size ? yes.when : not(no.when));
  return truthTerm(yes?.when ?? FALSE, no?.when ?? FALSE);
}

export function combinationsOf(args: readonly Term[]): number {
  return args.reduce<number>(
    (count, term) => count * (term instanceof Cases ? term.cases.length : term instanceof Truth ? 2 : 1),
    1,
  );
}

const MOST_COMBINATIONS = 70_000;

/** The values that a function gives, each with the combinations of cases that lead to it. */
class Results {
  private readonly ways = new Map<Term, (readonly Case[])[]>();

  constructor(private readonly circuit: Circuit) {}

  note(result: Term, way: readonly Case[]): void {
    if (!branches(result)) addTo(this.ways, canonical(result), way);
    else for (const inner of casesOf(result, this.circuit)) addTo(this.ways, canonical(inner.value), way.concat(inner));
  }

  term(): Term {
    const { circuit } = this;
    const conditionOf = (way: readonly Case[]): Literal =>
      way.length === 1 ? way[0].when : circuit.all(way.map(({ when }) => when));
    const groups: Group[] = [];
    this.ways.forEach((ways, value) =>
      groups.push(new Group(value, ways.length, () => circuit.any(ways.map(conditionOf)))),
    );
    return fromGroups(groups);
  }
}

/** Applies a function of single cases to every combination of the arguments' cases. */
export function lift(args: readonly Term[], circuit: Circuit, apply: (args: readonly Term[]) => Term): Term {
  if (!args.some(branches)) return apply(args);
  if (combinationsOf(args) > MOST_COMBINATIONS) return UNKNOWN;
  const cases = args.map((argument) => casesOf(argument, circuit));
  const results = new Results(circuit);
  const visit = (chosen: readonly Case[]): void => {
    if (chosen.length < cases.length) cases[chosen.length].forEach((one) => visit(chosen.concat(one)));
    else results.note(apply(chosen.map(({ value }) => value)), chosen);
  };
  visit([]);
  return results.term();
}

export function mapCases(term: Term, circuit: Circuit, apply: (value: Term) => Term): Term {
  if (!branches(term)) return apply(term);
  const cases = casesOf(term, circuit);
  if (cases.length > MOST_COMBINATIONS) return UNKNOWN;
  const results = new Results(circuit);
  for (let i = 0; i < cases.length; i++) results.note(apply(cases[i].value), [cases[i]]);
  return results.term();
}

/** The term without the cases that fail the test. Where one of those holds, the result means nothing. */
export function restricted(term: Term, circuit: Circuit, test: (value: Term) => boolean): Term {
  const cases = casesOf(term, circuit);
  const kept = cases.filter(({ value }) => test(value));
  if (kept.length === cases.length) return term;
  return mapCases(term, circuit, (value) => (test(value) ? value : (kept[0]?.value ?? MISSING)));
}
