/**
 * Mending without propagation or backtracking, which gives up at the first dead end. Only flips go on the trail, so a
 * domain changes its value in two steps, not in one for each value. That keeps the options of a price list with many
 * thousand rows from taking quadratic time.
 */
import type { Effort } from "../effort.js";
import { SIZE } from "./clauses.js";
import type { Mender } from "./mender.js";
import type { Propagator } from "./propagator.js";
import type { Solution } from "./solution.js";
import { NO_REASON } from "./trail.js";
import { LONG, SATISFIED, type Whole } from "./whole.js";

const MOST_FLIPS = 200;
const WORK = 1 / 16;

export class Shortcut {
  private flips: number[] = [];
  /** The value of each domain in the kept solution, when last looked for. */
  private readonly values = new Map<readonly number[], number>();

  constructor(
    private readonly propagator: Propagator,
    private readonly solution: Solution,
    private readonly mender: Mender,
    private readonly effort: Effort,
  ) {}

  /** Elsewhere propagation is worth its price. */
  suits(goal: number): boolean {
    return (this.propagator.domains[goal]?.length ?? 0) > LONG;
  }

  /** The flips to a solution with the goal, or nothing. The kept solution must be current. */
  run(goal: number): number[] | undefined {
    const { trail } = this.propagator;
    this.effort.spend(WORK);
    this.flips = [];
    this.mender.start([], true);
    trail.openLevel();
    const found = this.flip(goal) && this.mend();
    trail.backtrack(trail.level - 1);
    return found ? this.flips : undefined;
  }

  private mend(): boolean {
    const { flips, solution } = this;
    const { memberships, trail } = this.propagator;
    const wholes: Whole[] = [];
    for (let next = 0; flips.length <= MOST_FLIPS;) {
      if (next < flips.length) {
        const lost = flips[next++] ^ 1;
        if (!this.mendClauses(lost)) return false;
        for (const { whole } of memberships[lost] ?? []) if (!wholes.includes(whole)) wholes.push(whole);
      } else if (wholes.length === 0) return true;
      else {
        const whole = wholes[wholes.length - 1];
        const literal = solution.holds(whole.guard) ? whole.candidateAfter(flips, solution) : SATISFIED;
        if (literal === SATISFIED) wholes.pop();
        else if (!this.flip(trail.assigned[whole.guard] ? literal : whole.guard ^ 1)) return false;
      }
    }
    return false;
  }

  private mendClauses(lost: number): boolean {
    const { partners, occurrences, store } = this.propagator.clauses;
    for (const partner of partners[lost] ?? []) if (!this.solution.holds(partner) && !this.flip(partner)) return false;
    for (const place of occurrences[lost] ?? []) {
      const size = store[place + SIZE];
      if (size > LONG && this.flips.some((literal) => occurrences[literal]?.includes(place))) continue;
      const literal = this.mender.mendClause(store, place, place + size);
      if (literal !== SATISFIED && !this.flip(literal)) return false;
    }
    return true;
  }

  /** Takes a literal that does not hold, or NO_CANDIDATE. */
  private flip(literal: number): boolean {
    const { trail, domains } = this.propagator;
    if (literal < 0 || trail.assigned[literal ^ 1]) return false;
    const domain = domains[literal];
    if (domain && this.flips.some((other) => domains[other] === domain)) return false;
    trail.assign(literal, NO_REASON, trail.level);
    this.flips.push(literal);
    if (!domain) return true;
    const { values } = this.solution;
    let old = this.values.get(domain);
    if (old === undefined || !values[old]) this.values.set(domain, (old = domain.find((value) => values[value])!));
    return trail.assigned[old ^ 1] === 1 || this.flip(old ^ 1);
  }
}
