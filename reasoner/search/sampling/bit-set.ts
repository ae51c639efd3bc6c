/** Sets of small numbers as bits. A solution of a formula is the set of its literals that hold. */
export type BitSet = Int32Array;

export const newBitSet = (size: number): BitSet => new Int32Array((size + 31) >> 5);

export const has = (set: BitSet, member: number): boolean => (set[member >> 5] & (1 << member)) !== 0;

export function add(set: BitSet, member: number): void {
  set[member >> 5] |= 1 << member;
}

export function remove(set: BitSet, member: number): void {
  set[member >> 5] &= ~(1 << member);
}

/** The position of the lowest bit of a word that is not 0. */
export const lowestBit = (word: number): number => 31 - Math.clz32(word & -word);

export function membersOf(set: BitSet): number[] {
  const members: number[] = [];
  for (let word = 0; word < set.length; word++)
    for (let bits = set[word]; bits !== 0; bits &= bits - 1) members.push(32 * word + lowestBit(bits));
  return members;
}

/** Makes each of the literals hold in a solution, in place of its opposite. */
export function flip(solution: BitSet, literals: readonly number[]): void {
  for (const literal of literals) {
    add(solution, literal);
    remove(solution, literal ^ 1);
  }
}
