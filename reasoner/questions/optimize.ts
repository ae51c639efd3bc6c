/** The best product by numeric expressions in order of rank, and the range of one expression. */
import type { Expression } from "../../model/expression.js";
import type { UnwordedConflict } from "../../src/api/conflicts.js";
import type { Bounds, SearchOptions, Unknown } from "../../src/api/questions.js";
import { not, type Literal } from "../search/circuit.js";
import { SearchError } from "../search/effort.js";
import { minimize } from "../search/optimum.js";
import type { Goal } from "../space/space.js";
import { atMost, numberIn, scaled, sumOf } from "../space/terms/sums.js";
import { casesOf, Sum, UNKNOWN, whenCase } from "../space/terms/terms.js";
import type { Cell } from "../state/cell.js";
import { jobCause } from "./causes.js";
import { Confirmation } from "./confirmation.js";
import { ENDLESS } from "./count.js";
import type { Inquiry } from "./inquiry.js";
import { leanest, steerNear, UNCONFIRMED } from "./products.js";
import { valueNow } from "./prove.js";
import type { Reasoner } from "./reasoner.js";
import { solved, type Solved } from "./solution.js";
import { catalogueOf, exhaustive } from "./solutions.js";
import { trying, type Proposal } from "./trial.js";
import { whyVoid } from "./unsatisfiable.js";
import { notFound } from "./widening.js";

export interface Aim {
  readonly expression: Expression;
  readonly maximize: boolean;
}

interface Best {
  readonly outcome: "optimal" | "best-found";
  readonly objectives: readonly number[];
  readonly proposal: Proposal;
  readonly kept: readonly string[];
  readonly changed: readonly Cell[];
  readonly bound?: { readonly objective: number; readonly value: number };
}

type Result =
  | Best
  | { readonly outcome: "impossible"; readonly conflict: UnwordedConflict }
  | { readonly outcome: "unbounded"; readonly objective: number }
  | Unknown;

/** An objective as a sum to be minimized. */
class Objective {
  readonly cost: Sum;
  /** Where it is that sum, and where it is not known. */
  readonly known: Literal;
  readonly unknown: Literal;

  constructor(
    readonly goal: Goal,
    private readonly maximize: boolean,
    private readonly inquiry: Inquiry,
  ) {
    const { circuit } = inquiry.space;
    const sum =
      casesOf(goal.term, circuit)
        .map(({ value }) => sumOf(value))
        .find((one) => one) ?? new Sum([]);
    this.cost = scaled(sum, maximize ? -1n : 1n);
    this.known = whenCase(goal.term, circuit, (value) => !!sumOf(value));
    this.unknown = whenCase(goal.term, circuit, (value) => value === UNKNOWN);
  }

  /** The expression's value, given the total of the addends. */
  valueOf(total: bigint): number {
    return numberIn((this.maximize ? -1n : 1n) * (total + this.cost.constant), this.cost) + 0;
  }

  atMost(total: bigint): Literal {
    return atMost(this.cost, total + this.cost.constant, this.inquiry.space.circuit);
  }

  /** Only the end of the Integers themselves has stopped it. */
  isUnbounded(total: bigint): boolean {
    const { search, space } = this.inquiry;
    const far = space
      .partOf(this.goal.job)
      .places.flatMap(({ choice }) =>
        choice!.digits
          ? [
              space.circuit.or(
                atMost(choice!.digits.sum, -ENDLESS, space.circuit),
                not(atMost(choice!.digits.sum, ENDLESS, space.circuit)),
              ),
            ]
          : [],
      );
    return (
      far.length > 0 && Math.abs(this.valueOf(total)) > 2 ** 32 && !search.allows([this.atMost(total), ...far.map(not)])
    );
  }

  /** Whether nothing that was left out could do better. */
  isUnbeaten(total: bigint, confirmation: Confirmation, earlier: readonly Literal[]): boolean {
    const { circuit } = this.inquiry.space;
    return (
      confirmation.none([...earlier, circuit.or(this.unknown, circuit.and(this.known, this.atMost(total - 1n)))]) ===
      "no"
    );
  }

  get doubt(): Unknown {
    return {
      outcome: "unknown",
      because: [jobCause(this.goal.job, this.inquiry.space)],
      reason: "the objective has no value that the solver can compute",
    };
  }
}

function withoutProduct(confirmation: Confirmation, objective: Objective): "no" | Unknown {
  const verdict = confirmation.allows([]);
  return verdict === "yes" ? objective.doubt : verdict === "no" ? verdict : notFound("there is no product", verdict);
}

export function optimize(aims: readonly Aim[], reasoner: Reasoner, options: SearchOptions): Result {
  const { resolution } = reasoner;
  const shared = exhaustive(reasoner, options, { goals: aims.map(({ expression }) => expression) }).inquiry;
  if (shared.isVoid) return { outcome: "impossible", conflict: whyVoid(shared, [], reasoner) };
  const inquiry = shared.fresh();
  const { search, space } = inquiry;
  const confirmation = new Confirmation(inquiry);
  const places = inquiry.choicesIn();
  const { kept } = catalogueOf(inquiry);
  const objectives = aims.map(({ maximize }, i) => new Objective(space.goals[i], maximize, inquiry));
  const settled: Literal[] = [];
  let best: Solved | undefined;
  let bound: Best["bound"];
  let isOptimal = true;
  try {
    for (const [position, objective] of objectives.entries()) {
      let [value, lower]: (number | undefined)[] = [];
      const note = (total: bigint): void => {
        lower = objective.valueOf(total);
        if (isOptimal) bound = { objective: position, value: lower };
        options.onProgress?.({ best: value, bound: lower });
      };
      note(objective.cost.low - objective.cost.constant);
      const total = confirmation.within([...settled, ...objectives.map(({ known }) => known)], () =>
        minimize(search, objective.cost.addends, {
          accept: confirmation.accept,
          onBound: note,
          onSolution: (found) => {
            [best, value] = [solved(places, search), objective.valueOf(found)];
            options.onProgress?.({ best: value, bound: lower });
          },
        }),
      );
      if (total === undefined) {
        const verdict = withoutProduct(confirmation, objective);
        return verdict === "no"
          ? { outcome: "impossible", conflict: whyVoid(inquiry, confirmation.lemmas, reasoner) }
          : verdict;
      }
      if (confirmation.within([...settled, objective.known], () => objective.isUnbounded(total)))
        return { outcome: "unbounded", objective: position };
      if (isOptimal && !objective.isUnbeaten(total, confirmation, settled)) [isOptimal, bound] = [false, undefined];
      settled.push(objective.known, objective.atMost(total));
    }
    bound = undefined;
    best =
      confirmation.within(settled, () =>
        confirmation.find(
          () => solved(places, search),
          () => steerNear(inquiry, places),
        ),
      ) ?? best;
  } catch (error) {
    if (!(error instanceof SearchError) || error.code !== "cancelled") throw error;
    if (!best) return { outcome: "unknown", because: [], reason: `${error.message} before any product was found` };
    isOptimal &&= settled.length === 2 * objectives.length;
  }
  // A bound is only as good as the encoding is complete.
  if (
    space.parts.some(({ beyond }) => beyond.length > 0) ||
    !confirmation.isCertain ||
    objectives.some(({ unknown }) => unknown !== 0)
  )
    bound = undefined;
  const proposal = leanest(best!, resolution, true);
  if (!proposal) return UNCONFIRMED;
  const values = trying(proposal, resolution, () => aims.map(({ expression }) => valueNow(expression, resolution)));
  if (values.some((value) => typeof value !== "number")) return UNCONFIRMED;
  const changed = [
    ...new Set(places.filter(({ keeps, cell }) => keeps !== undefined && proposal.has(cell)).map(({ cell }) => cell)),
  ];
  return {
    outcome: isOptimal ? "optimal" : "best-found",
    objectives: values as number[],
    proposal,
    kept,
    changed,
    ...(!isOptimal && bound && { bound }),
  };
}

export function bounds(expression: Expression, reasoner: Reasoner, options: SearchOptions): Bounds {
  const { inquiry } = exhaustive(reasoner, options, { goals: [expression] });
  if (inquiry.isVoid) return { outcome: "impossible" };
  const confirmation = new Confirmation(inquiry);
  const ends: (number | null)[] = [];
  for (const maximize of [false, true]) {
    const objective = new Objective(inquiry.space.goals[0], maximize, inquiry);
    const total = confirmation.within([objective.known], () =>
      minimize(inquiry.search, objective.cost.addends, { accept: confirmation.accept }),
    );
    if (total === undefined)
      return ((verdict) => (verdict === "no" ? { outcome: "impossible" } : verdict))(
        withoutProduct(confirmation, objective),
      );
    if (confirmation.within([objective.known], () => objective.isUnbounded(total))) ends.push(null);
    else if (objective.isUnbeaten(total, confirmation, [])) ends.push(objective.valueOf(total));
    else return { ...objective.doubt, reason: "a further value may lie beyond the scope or the solver" };
  }
  return { outcome: "exact", lowest: ends[0], highest: ends[1] };
}
