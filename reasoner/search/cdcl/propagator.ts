/**
 * Unit propagation over clauses, domains and whole constraints. Constraints may be added at any level. An implication
 * can then be missed after backtracking, but never a conflict that a later assignment brings about.
 */
import { append, Clauses, CURSOR, SIZE, type Lists } from "./clauses.js";
import { BY_CLAUSE, BY_PARTNER, BY_WHOLE, NO_REASON, Trail } from "./trail.js";
import type { Whole } from "./whole.js";

interface Membership {
  readonly whole: Whole;
  readonly cost: number;
}

export class Propagator {
  readonly trail = new Trail();
  readonly clauses = new Clauses();
  /** By literal: the domain of which it is a value. */
  readonly domains: Lists<number> = [];
  /** By literal: the whole constraints that its falsity can break. */
  readonly memberships: Lists<Membership> = [];
  private readonly wholes: Whole[] = [];
  private readonly queue: Whole[] = [];
  /** Clauses of one literal that are not on the trail yet. */
  private readonly units: number[] = [];

  addVariable(): void {
    this.trail.addVariable();
    this.clauses.addVariable();
    this.domains.push(undefined, undefined);
    this.memberships.push(undefined, undefined);
  }

  /** Takes distinct literals, which it reorders, and assigns the one that the trail leaves, if so. */
  addClause(literals: number[], glue = 0): void {
    const { trail } = this;
    const { assigned, levels } = trail;
    if (literals.length === 1) return void this.units.push(literals[0]);
    // The watches are literals that are not false, or else the last to have become so.
    for (let i = 0; i < 2; i++)
      for (let k = i + 1; k < literals.length && assigned[literals[i] ^ 1]; k++) {
        const other = literals[k];
        if (assigned[other ^ 1] && levels[other >> 1] <= levels[literals[i] >> 1]) continue;
        literals[k] = literals[i];
        literals[i] = other;
      }
    const first = literals[0];
    const second = literals[1];
    let reason = (second << 2) | BY_PARTNER;
    if (literals.length === 2) this.clauses.addPair(first, second);
    else reason = (this.clauses.add(literals, glue) << 2) | BY_CLAUSE;
    if (assigned[second ^ 1] && !assigned[first] && !assigned[first ^ 1])
      trail.assign(first, reason, levels[second >> 1]);
  }

  /** At most one of the literals holds. None of them may have been propagated. */
  addDomain(literals: number[]): void {
    for (const literal of literals) this.domains[literal] = literals;
  }

  addWhole(whole: Whole): void {
    whole.reason = ((this.wholes.push(whole) - 1) << 2) | BY_WHOLE;
    append(this.memberships, whole.guard ^ 1, { whole, cost: Infinity });
    for (let i = 0; i < whole.literals.length; i++)
      append(this.memberships, whole.literals[i], { whole, cost: whole.costs[i] });
    this.enqueue(whole);
  }

  /** It can still explain what it has implied. */
  removeWhole(whole: Whole): void {
    for (const literal of [whole.guard ^ 1, ...Array.from(whole.literals)])
      this.memberships[literal] = this.memberships[literal]!.filter((membership) => membership.whole !== whole);
  }

  /** Gives a conflict, if it meets one: a clause that follows from the constraints and whose literals are all false. */
  propagate(): number[] | undefined {
    const { trail, queue, units } = this;
    for (; units.length > 0; units.pop()) {
      const unit = units[units.length - 1];
      if (trail.assigned[unit ^ 1]) return [unit];
      if (!trail.assigned[unit]) trail.assign(unit, NO_REASON, 0);
      else trail.levels[unit >> 1] = trail.reasons[unit >> 1] = 0;
    }
    for (;;) {
      const conflict = trail.propagated < trail.length ? this.propagateClauses() : undefined;
      if (conflict || queue.length === 0) return conflict;
      const whole = queue.shift()!;
      whole.queued = false;
      if (trail.assigned[whole.guard ^ 1] || whole.propagate()) continue;
      if (trail.assigned[whole.guard]) return this.conflictOf(whole);
      trail.assign(whole.guard ^ 1, whole.reason, trail.level);
    }
  }

  /** Of a whole constraint whose guard holds and which the trail breaks. */
  conflictOf(whole: Whole): number[] {
    const clause = [whole.guard ^ 1];
    whole.explanations++;
    whole.explain(undefined, this.trail.length, clause);
    return clause;
  }

  /** Adds the false literals that implied the one on the trail. */
  explain(literal: number, clause: number[]): void {
    const reason = this.trail.reasons[literal >> 1];
    const source = reason >> 2;
    if ((reason & 3) === BY_PARTNER) clause.push(source);
    else if ((reason & 3) === BY_CLAUSE) {
      const { store } = this.clauses;
      for (let at = source + store[source + SIZE] - 1; at > source; at--) clause.push(store[at]);
    } else if ((reason & 3) === BY_WHOLE) {
      const whole = this.wholes[source];
      const refutesGuard = literal === (whole.guard ^ 1);
      whole.explanations++;
      if (!refutesGuard) clause.push(whole.guard ^ 1);
      whole.explain(refutesGuard ? undefined : literal, this.trail.positions[literal >> 1], clause);
    }
  }

  private enqueue(whole: Whole): void {
    whole.queued = true;
    this.queue.push(whole);
  }

  private propagateClauses(): number[] | undefined {
    const { trail } = this;
    const { assigned, literals, level } = trail;
    const { partners, watches } = this.clauses;
    while (trail.propagated < trail.length) {
      const literal = literals[trail.propagated++];
      const falsified = literal ^ 1;
      const reason = (falsified << 2) | BY_PARTNER;
      const domain = this.domains[literal];
      if (domain)
        for (let i = 0; i < domain.length; i++) {
          const other = domain[i];
          if (assigned[other ^ 1] || other === literal) continue;
          if (assigned[other]) return [falsified, other ^ 1];
          trail.assign(other ^ 1, reason, level);
        }
      const others = partners[falsified];
      if (others)
        for (let i = 0; i < others.length; i++) {
          const other = others[i];
          if (assigned[other]) continue;
          if (assigned[other ^ 1]) return [falsified, other];
          trail.assign(other, reason, level);
        }
      const memberships = this.memberships[falsified];
      if (memberships)
        for (let i = 0; i < memberships.length; i++) {
          const { whole, cost } = memberships[i];
          if ((whole.margin -= cost) < 0 && !whole.queued) this.enqueue(whole);
        }
      const watching = watches[falsified];
      const conflict = watching && this.moveWatches(falsified, watching);
      if (conflict) return conflict;
    }
    return undefined;
  }

  private moveWatches(falsified: number, watching: number[]): number[] | undefined {
    const { trail, clauses } = this;
    const { assigned } = trail;
    const { store } = clauses;
    trail.steps += watching.length;
    for (let i = watching.length - 2; i >= 0; i -= 2) {
      if (assigned[watching[i + 1]]) continue;
      const place = watching[i];
      const other = store[place] ^ store[place + 1] ^ falsified;
      watching[i + 1] = other;
      if (assigned[other]) continue;
      store[place] = other;
      store[place + 1] = falsified;
      const end = place + store[place + SIZE];
      const cursor = place + store[place + CURSOR];
      let at = cursor;
      while (at < end && assigned[store[at] ^ 1]) at++;
      if (at === end) {
        for (at = place + 2; at < cursor && assigned[store[at] ^ 1];) at++;
        if (at === cursor) {
          if (assigned[other ^ 1]) return clauses.literalsAt(place);
          trail.assign(other, (place << 2) | BY_CLAUSE, trail.level);
          continue;
        }
      }
      store[place + CURSOR] = at - place;
      if (assigned[store[at]]) {
        watching[i + 1] = store[at];
        continue;
      }
      clauses.watch((store[place + 1] = store[at]), place, other);
      store[at] = falsified;
      watching[i] = watching[watching.length - 2];
      watching[i + 1] = watching[watching.length - 1];
      watching.pop();
      watching.pop();
    }
    return undefined;
  }
}
