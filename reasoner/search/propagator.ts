/** Clauses and a trail of assigned literals, with unit propagation by two watched literals. */
export class Propagator {
  readonly clauses: number[][] = [];
  /** By literal: the other literal of each two-literal clause that holds it. */
  readonly partners: (number[] | undefined)[] = [];
  /** By literal: each clause of another length that holds it. */
  readonly occurrences: (number[][] | undefined)[] = [];
  readonly trail: number[] = [];
  /** By literal: 1 if it is on the trail. */
  assigned = new Uint8Array(64);
  private readonly watches: (number[][] | undefined)[] = [];
  private propagated = 0;

  addVariable(): void {
    this.partners.push(undefined, undefined);
    this.occurrences.push(undefined, undefined);
    this.watches.push(undefined, undefined);
    if (this.partners.length <= this.assigned.length) return;
    const { assigned } = this;
    (this.assigned = new Uint8Array(2 * assigned.length)).set(assigned);
  }

  /** A clause added under assignments may miss a propagation; whoever builds a solution has to check it. */
  addClause(clause: number[]): void {
    this.clauses.push(clause);
    if (clause.length === 2) {
      (this.partners[clause[0]] ??= []).push(clause[1]);
      (this.partners[clause[1]] ??= []).push(clause[0]);
      return;
    }
    for (const literal of clause) (this.occurrences[literal] ??= []).push(clause);
    if (clause.length < 2) return;
    (this.watches[clause[0]] ??= []).push(clause);
    (this.watches[clause[1]] ??= []).push(clause);
  }

  /** Returns false if the opposite is assigned. */
  assign(literal: number): boolean {
    if (this.assigned[literal ^ 1]) return false;
    if (!this.assigned[literal]) this.trail.push(literal);
    this.assigned[literal] = 1;
    return true;
  }

  /** Returns false on a conflict. */
  propagate(): boolean {
    const { trail } = this;
    while (this.propagated < trail.length) {
      const falsified = trail[this.propagated++] ^ 1;
      const partners = this.partners[falsified];
      if (partners) for (let i = 0; i < partners.length; i++) if (!this.assign(partners[i])) return false;
      if (this.watches[falsified] && !this.moveWatches(falsified)) return false;
    }
    return true;
  }

  backtrack(length: number): void {
    const { trail, assigned } = this;
    while (trail.length > length) assigned[trail.pop()!] = 0;
    if (this.propagated > length) this.propagated = length;
  }

  /** The watched literals of a clause are its first two. */
  private moveWatches(falsified: number): boolean {
    const { assigned } = this;
    const watching = this.watches[falsified]!;
    for (let i = watching.length - 1; i >= 0; i--) {
      const clause = watching[i];
      const other = clause[0] === falsified ? clause[1] : clause[0];
      if (assigned[other]) continue;
      let k = clause.length - 1;
      while (k > 1 && assigned[clause[k] ^ 1]) k--;
      if (k === 1) {
        if (!this.assign(other)) return false;
        continue;
      }
      clause[0] = other;
      clause[1] = clause[k];
      clause[k] = falsified;
      (this.watches[clause[1]] ??= []).push(clause);
      watching[i] = watching[watching.length - 1];
      watching.pop();
    }
    return true;
  }
}
