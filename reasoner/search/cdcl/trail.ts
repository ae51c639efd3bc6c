/**
 * The trail is the partial assignment, in the order in which it was made. Each literal on it has a level and a reason.
 * A literal that follows from lower levels alone may be put on the trail late; it then outlives the levels above its own.
 */

/** A reason is one of these kinds in its two lowest bits, and above them what the comment names. */
export const NO_REASON = 0;
/** The other, false, literal of a clause of two. */
export const BY_PARTNER = 1;
/** The place of a longer clause, whose first literal is the implied one. */
export const BY_CLAUSE = 2;
/** The number of a whole constraint. */
export const BY_WHOLE = 3;

/** A longer copy. */
export function grown<Items extends Uint8Array | Int32Array | Float64Array>(items: Items, length: number): Items {
  const copy = new (items.constructor as new (length: number) => Items)(length);
  copy.set(items);
  return copy;
}

export class Trail {
  literals = new Int32Array(32);
  length = 0;
  /** The literals before this position have been propagated. */
  propagated = 0;
  /** Where each level above 0 starts. */
  readonly starts: number[] = [];
  /** By literal: 1 if it is on the trail. */
  assigned = new Uint8Array(64);
  /** These three are by variable. */
  levels = new Int32Array(32);
  reasons = new Int32Array(32);
  positions = new Int32Array(32);
  variables = 0;
  /** About how many literals have been looked at since this was last reset. It measures work. */
  steps = 0;

  get level(): number {
    return this.starts.length;
  }

  addVariable(): void {
    if (this.variables++ < this.levels.length) return;
    const size = 2 * this.levels.length;
    this.literals = grown(this.literals, size);
    this.assigned = grown(this.assigned, 2 * size);
    this.levels = grown(this.levels, size);
    this.reasons = grown(this.reasons, size);
    this.positions = grown(this.positions, size);
  }

  openLevel(): void {
    this.starts.push(this.length);
  }

  /** The variable must have no value. */
  assign(literal: number, reason: number, level: number): void {
    const variable = literal >> 1;
    this.assigned[literal] = 1;
    this.levels[variable] = level;
    this.reasons[variable] = reason;
    this.positions[variable] = this.length;
    this.literals[this.length++] = literal;
  }

  /** Whether the literal was put on the trail before that position. */
  heldBefore(literal: number, position: number): boolean {
    return this.assigned[literal] === 1 && this.positions[literal >> 1] < position;
  }

  /** Of literals whose variables have values. */
  highestLevel(literals: readonly number[]): number {
    let highest = 0;
    for (const literal of literals) highest = Math.max(highest, this.levels[literal >> 1]);
    return highest;
  }

  backtrack(level: number): void {
    if (level >= this.starts.length) return;
    const { literals, levels, assigned, length } = this;
    let kept = this.starts[level];
    if (this.propagated > kept) this.propagated = kept;
    for (let i = kept; i < length; i++) {
      const literal = literals[i];
      if (levels[literal >> 1] > level) assigned[literal] = 0;
      else literals[(this.positions[literal >> 1] = kept++)] = literal;
    }
    this.steps += 8 * (length - kept);
    this.length = kept;
    while (this.starts.length > level) this.starts.pop();
  }
}
