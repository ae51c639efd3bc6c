/**
 * A correction is a set of facts to give up so that the others can hold. Only facts that have turned up in a conflict
 * are ever counted, which keeps the counting circuits small.
 */
import { not, type Literal } from "../../search/circuit.js";
import { quickXplain } from "../../search/quick-xplain.js";
import type { Search } from "../../search/search.js";
import type { Fact } from "../problem.js";
import { prefer } from "./choosing.js";

const literalsOf = (facts: Iterable<Fact>): Literal[] => [...facts].map(({ literal }) => literal);

/** The fewer a correction has of these, the better: a decision is more deliberate than an assignment, and that than a default. */
export function deliberateness(facts: readonly Pick<Fact, "kind">[]): number {
  return facts.reduce((sum, { kind }) => sum + (kind === "decision" ? 1000 : kind === "assignment" ? 1 : 0), 0);
}

/** Up to `most` minimal corrections, smallest and least deliberate first. The search's own assumptions must be satisfiable. */
export function corrections(search: Search, facts: readonly Fact[], most: number): Fact[][] {
  const { circuit } = search;
  const found: Fact[][] = [];
  const suspects: Fact[] = [];
  const atMost = (count: number, among: readonly Fact[]): Literal =>
    not(circuit.atLeast(count + 1, literalsOf(among).map(not)));
  // No superset of a correction is minimal.
  const fresh = (): Literal[] => found.map((correction) => circuit.any(literalsOf(correction)));

  const next = (size: number, others: readonly Fact[]): Fact[] | undefined =>
    search.assuming([...literalsOf(others), ...fresh(), atMost(size, suspects)], () => {
      if (!search.solve()) return undefined;
      for (const kind of ["decision", "assignment"] as const) {
        const deliberate = suspects.filter((fact) => fact.kind === kind);
        for (let count = 0; count < deliberate.length && !prefer(search, atMost(count, deliberate));) count++;
      }
      return suspects.filter(({ literal }) => !prefer(search, literal));
    });

  for (let size = 0; found.length < most && size <= facts.length;) {
    const known = new Set(suspects);
    const others = facts.filter((fact) => !known.has(fact));
    const correction = next(size, others);
    if (correction) {
      found.push(correction);
      if (correction.length === 0) break;
      continue;
    }
    const blocking = search.assuming([...fresh(), atMost(size, suspects)], () => quickXplain(search, others));
    suspects.push(...blocking);
    if (blocking.length > 0) continue;
    if (size >= suspects.length || !search.allows(fresh())) break;
    size++;
  }
  return found.sort((a, b) => a.length - b.length || deliberateness(a) - deliberateness(b));
}
