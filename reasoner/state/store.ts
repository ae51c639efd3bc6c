import type { TypedModel, Variable } from "../../model/declarations.js";
import { ResolventError } from "../../model/diagnostics.js";
import { beyondLimit, type Limits } from "../../model/limits.js";
import { locate, type Span } from "../../model/source.js";
import { Cell } from "./cell.js";

/** The cells of one configuration, and the budget of the work at hand. */
export class Store {
  readonly roots = new Map<Variable, Cell>();
  /** Rule runs, calls and iterations so far. Tests watch it to catch slowdowns without timing. */
  steps = 0;
  private budgetEnd = Infinity;

  constructor(
    readonly model: TypedModel,
    readonly limits: Limits,
  ) {
    for (const project of model.projects) {
      for (const variable of project.variables) {
        if (this.roots.size === limits.variables)
          throw new ResolventError(
            "limit",
            beyondLimit("the configuration's size", limits, "variables"),
            locate(variable.span),
          );
        this.roots.set(variable, new Cell("variable", this.roots.size, variable));
      }
    }
    this.renewBudget();
  }

  renewBudget(): void {
    this.budgetEnd = this.steps + this.limits.steps;
  }

  spend(steps: number, span: Span): void {
    this.steps += steps;
    if (this.steps <= this.budgetEnd) return;
    throw new ResolventError("limit", beyondLimit("the evaluation", this.limits, "steps"), locate(span));
  }
}
