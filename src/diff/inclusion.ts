/**
 * Inclusion is whether every product of the source model is one of the target. The search looks for a source product
 * that breaks an obligation. If the target has that product after all, it shows values for the choices that only the
 * target has; those are a witness, and an obligation need hold for only one of the witnesses found so far.
 */
import type { Variable } from "../../model/declarations.js";
import { ResolventError } from "../../model/diagnostics.js";
import type { Expression } from "../../model/expression.js";
import { locate, type Location } from "../../model/source.js";
import { BOOLEAN } from "../../model/types.js";
import type { Product, Proof, QuestionOptions, Unknown } from "../api/questions.js";
import type { EngineConfiguration } from "../engine-configuration.js";
import { pathOf, type Counterparts } from "./counterparts.js";
import { Doubt, orDoubt } from "./doubt.js";
import * as f from "./formulas.js";
import { constantOf, Membership, type Objection } from "./membership.js";
import { Obligations, type Obligation } from "./obligations.js";
import type { Rules } from "./rules.js";
import { Transplant } from "./transplant.js";

/** Whether the source has products that the target lacks. */
export type Loss =
  | { readonly outcome: "none" }
  | ({ readonly outcome: "some"; readonly example: Product } & Objection)
  | { readonly outcome: "unknown"; readonly reason: string; readonly location?: Location };

type Found = Extract<Loss, { outcome: "some" }>;
type Witness = Product["values"];

/** Obligations that share choices of the target, and so need the same witness. */
interface Group {
  readonly obligations: Obligation[];
  readonly choices: Set<Variable>;
}

const MOST_CANDIDATES = 200;
/** In doubt, the products are tried one by one if there are no more of them, and of variables, than this. */
const MOST_LISTED = 200;

export class Inclusion {
  private readonly obligations: Obligations;
  private readonly doubts: { readonly reason: string; readonly location?: Location }[] = [];
  private readonly witnesses: Witness[] = [];
  private candidates = 0;

  constructor(
    private readonly source: Rules,
    private readonly target: Rules,
    private readonly counterparts: Counterparts,
    private readonly options: QuestionOptions,
  ) {
    this.obligations = new Obligations(source, target, counterparts);
    for (const doubt of this.obligations.doubts) this.note(doubt);
  }

  loss(): Loss {
    try {
      const needsProduct = this.obligations.valuesDiffer || this.doubts.length > 0;
      const first = needsProduct ? this.prove(this.source, f.constant(false, BOOLEAN)) : undefined;
      if (first?.outcome === "holds") return { outcome: "none" };
      if (first?.outcome === "unknown") this.note(first);
      const found = (first?.outcome === "counterexample" && this.examine(first.product)) || this.settle(this.groups());
      const loss = found ?? (this.doubts.length === 0 ? { outcome: "none" } : this.byListing());
      return (loss.outcome === "none" && this.beyondCopies()) || loss;
    } catch (error) {
      if (!(error instanceof ResolventError) || error.code !== "cancelled") throw error;
      return { outcome: "unknown", reason: "the time ran out" };
    }
  }

  /** A feature such as `Seat [1..*]` has products with more copies than were made, and no search has seen those. */
  private beyondCopies(): Loss | undefined {
    const last = this.source.variables.find(
      (one) =>
        one.cutOff !== undefined &&
        (this.obligations.all.length > 0 || this.counterparts.of(one)?.cutOff !== one.cutOff),
    );
    return (
      last && {
        outcome: "unknown",
        reason: `no more than ${last.cutOff} copies of a feature were compared`,
        location: locate(last.span),
      }
    );
  }

  private prove({ configuration }: Rules, claim: Expression): Proof {
    return (configuration as EngineConfiguration).proveChecked(claim, this.options);
  }

  private note(cause: Doubt | Unknown): void {
    const [beyond] = cause instanceof Doubt ? [] : cause.because;
    const location = cause instanceof Doubt ? cause.span && locate(cause.span) : beyond?.location;
    const reason = cause instanceof Doubt ? cause.message : (cause.reason ?? "a constraint is beyond the solver");
    this.doubts.push({ reason, ...(location && location.file !== f.NO_FILE && { location }) });
  }

  /** Gives the product as an example if the target lacks it. If the target has it, that is a new witness. */
  private examine(example: Product): Found | undefined {
    const membership = orDoubt(() => new Membership(example.values, this.source, this.target, this.counterparts));
    if (membership instanceof Doubt) return void this.note(membership);
    const { condition } = membership;
    const absence = condition ? this.prove(this.target, f.not(condition)) : ({ outcome: "holds" } as const);
    if (absence.outcome === "unknown") return void this.note(absence);
    if (absence.outcome === "counterexample") return void this.witnesses.push(absence.product.values);
    const objection = membership.objection();
    if (objection) return { outcome: "some", example, ...objection };
    return void this.note(new Doubt("the search rules out a product in which the resolver finds no fault"));
  }

  private transplant(witness: Witness | undefined, onChoice?: (variable: Variable) => void): Transplant {
    return new Transplant(this.counterparts, this.source.model.main, (variable) => {
      const value = this.obligations.valueOf(variable);
      if (!value) onChoice?.(variable);
      return value ?? constantOf(witness?.[pathOf(variable)] ?? null, variable.type)!;
    });
  }

  private groups(): Group[] {
    const groups = new Set<Group>();
    const groupOf = new Map<Variable, Group>();
    for (const obligation of this.obligations.all) {
      const group: Group = { obligations: [obligation], choices: new Set() };
      const tried = orDoubt(() =>
        obligation(this.transplant(this.witnesses[0], (choice) => group.choices.add(choice))),
      );
      if (tried instanceof Doubt) {
        this.note(tried);
        continue;
      }
      for (const other of new Set([...group.choices].flatMap((choice) => groupOf.get(choice) ?? []))) {
        groups.delete(other);
        for (const shared of other.obligations) group.obligations.push(shared);
        for (const choice of other.choices) group.choices.add(choice);
      }
      for (const choice of group.choices) groupOf.set(choice, group);
      groups.add(group);
    }
    return [...groups];
  }

  private claimOf({ obligations, choices }: Group): Expression[] {
    const keyOf = (witness: Witness): string => JSON.stringify([...choices].map((choice) => witness[pathOf(choice)]));
    const witnesses =
      choices.size === 0 ? [undefined] : [...new Map(this.witnesses.map((one) => [keyOf(one), one])).values()];
    return witnesses.flatMap((witness) => {
      const transplant = this.transplant(witness);
      const claim = orDoubt(() =>
        f.joined(
          "and",
          obligations.map((obligation) => obligation(transplant)),
        ),
      );
      return claim instanceof Doubt ? [] : claim;
    });
  }

  /** Looks for an example among the products that break one of the groups. If there is none, and no doubt, they all hold. */
  private settle(groups: readonly Group[]): Found | undefined {
    if (groups.length === 0) return undefined;
    for (let tried = -1; this.candidates++ < MOST_CANDIDATES;) {
      const claims = groups.map((group) => this.claimOf(group));
      const size = claims.flat().length;
      if (size === tried) break;
      tried = size;
      const proof = this.prove(
        this.source,
        f.joined(
          "and",
          claims.map((options) => f.joined("or", options)),
        ),
      );
      if (proof.outcome === "holds") return undefined;
      if (proof.outcome === "unknown" && groups.length === 1) return void this.note(proof);
      const found = proof.outcome === "counterexample" && this.examine(proof.product);
      if (found) return found;
    }
    // One group that cannot be settled must not hide the examples of the others.
    if (groups.length > 1 && this.candidates < MOST_CANDIDATES)
      return this.settle(groups.slice(0, groups.length >> 1)) ?? this.settle(groups.slice(groups.length >> 1));
    const choices = groups.flatMap((group) => [...group.choices]);
    return void this.note(
      choices.length > 0
        ? new Doubt(
            `no value of ${choices[0].name}, which only one model has, was found to fit each product`,
            choices[0].span,
          )
        : new Doubt("a rule that differs is undefined or false for a product that both models have"),
    );
  }

  private byListing(): Loss {
    const unknown: Loss = { outcome: "unknown", ...this.doubts[0] };
    const { configuration, variables } = this.source;
    if (variables.length > MOST_LISTED) return unknown;
    const count = configuration.count(this.options);
    if (count.outcome !== "exact" || count.products > MOST_LISTED || count.kept?.length) return unknown;
    const products: Product[] = [];
    const listing = configuration.solutions(this.options);
    let step = listing.next();
    for (; !step.done; step = listing.next()) products.push(step.value);
    this.doubts.length = 0;
    for (const product of products) {
      const found = this.examine(product);
      if (found) return found;
    }
    return step.value === "exhausted" && this.doubts.length === 0 ? { outcome: "none" } : unknown;
  }
}
