/**
 * A feature with the cardinality `[1..*]` has only some copies in the model. A product may have more, so a constraint
 * that reads the last copy says nothing about the products in which there are.
 */
import type { Variable } from "../../model/declarations.js";
import type { Literal } from "../search/circuit.js";
import type { Encoder } from "./encoding/encoder.js";
import type { Job, Place } from "./terms/places.js";

interface CutOff {
  /** The last copy. */
  readonly place: Place;
  /** There are more copies after it. */
  readonly beyond: Literal;
}

export class CutOffs {
  readonly all = new Map<Variable, CutOff>();

  constructor({ roots, circuit }: Encoder) {
    for (const place of roots.values()) {
      const { variable } = place.cell;
      if (variable.cutOff !== undefined) this.all.set(variable, { place, beyond: circuit.input() });
    }
  }

  /** Those whose further copies could change the job's result. */
  readBy({ reads, rule }: Job): CutOff[] {
    if (this.all.size === 0 || rule?.task.statement?.structural) return [];
    const found = new Set<CutOff>();
    for (const { cell } of reads) {
      for (let variable: Variable | undefined = cell.variable; variable; variable = parentOf(variable))
        if (this.all.has(variable)) found.add(this.all.get(variable)!);
    }
    return [...found];
  }
}

/** The feature above a feature, or the one whose value the variable holds. */
export function parentOf({ feature, valueOfFeature, project }: Variable): Variable | undefined {
  const name = feature?.parent ?? valueOfFeature;
  const parent = name === undefined ? undefined : project.declarations.get(name);
  return parent?.kind === "variable" ? parent : undefined;
}
