/**
 * The clauses of three or more literals, packed in one array, and those of two as lists of partners. A clause is named
 * by its place, which is that of its first literal. Its first two literals are watched.
 */
import { BY_CLAUSE, grown, type Trail } from "./trail.js";

/** The header, as offsets from the place. */
export const SIZE = -1;
/** Where the last search for a new watch ended. */
export const CURSOR = -2;
/** For a learned clause the number of levels in it, else 0. */
const GLUE = -3;
const HEADER = 3;

/** A learned clause with no more glue than this is kept for good. */
const LASTING_GLUE = 2;

/** By literal. Most literals have few of the lists, so they are made on demand. */
export type Lists<Item> = (Item[] | undefined)[];

export class Clauses {
  store = new Int32Array(256);
  /** The other literal of each clause of two. */
  readonly partners: Lists<number> = [];
  /** The place of each clause that watches the literal, and after it another literal of that clause. */
  readonly watches: Lists<number> = [];
  /** The place of each clause with the literal that is not learned. */
  readonly occurrences: Lists<number> = [];
  /** How many learned clauses could be dropped. */
  droppable = 0;
  private end = 0;

  addVariable(): void {
    this.partners.push(undefined, undefined);
    this.watches.push(undefined, undefined);
    this.occurrences.push(undefined, undefined);
  }

  addPair(a: number, b: number): void {
    append(this.partners, a, b);
    append(this.partners, b, a);
  }

  add(literals: readonly number[], glue: number): number {
    const place = this.end + HEADER;
    this.end = place + literals.length;
    if (this.end > this.store.length) this.store = grown(this.store, 2 * this.end);
    const { store } = this;
    store[place + SIZE] = literals.length;
    store[place + CURSOR] = 2;
    store[place + GLUE] = glue;
    for (let i = 0; i < literals.length; i++) store[place + i] = literals[i];
    this.attach(place);
    return place;
  }

  literalsAt(place: number): number[] {
    const literals: number[] = [];
    for (let i = 0; i < this.store[place + SIZE]; i++) literals.push(this.store[place + i]);
    return literals;
  }

  watch(literal: number, place: number, other: number): void {
    const watching = this.watches[literal];
    if (watching) watching.push(place, other);
    else this.watches[literal] = [place, other];
  }

  /** Drops the worse half of the learned clauses, but none that is a reason. The others get new places. */
  reduce(trail: Trail): void {
    const { store, end } = this;
    const isReason = (place: number): boolean =>
      trail.assigned[store[place]] === 1 && trail.reasons[store[place] >> 1] === ((place << 2) | BY_CLAUSE);
    const learned: number[] = [];
    for (let place = HEADER; place < end; place += store[place + SIZE] + HEADER)
      if (store[place + GLUE] > LASTING_GLUE && !isReason(place)) learned.push(place);
    learned.sort((a, b) => store[a + GLUE] - store[b + GLUE] || b - a);
    for (const place of learned.slice(learned.length >> 1)) store[place + GLUE] = -1;
    for (const lists of [this.watches, this.occurrences]) for (const list of lists) if (list) list.length = 0;
    this.end = this.droppable = 0;
    for (let place = HEADER, size; place < end; place += size + HEADER) {
      size = store[place + SIZE];
      if (store[place + GLUE] < 0) continue;
      const moved = this.end + HEADER;
      if (isReason(place)) trail.reasons[store[place] >> 1] = (moved << 2) | BY_CLAUSE;
      store.copyWithin(this.end, place - HEADER, place + size);
      this.end = moved + size;
      this.attach(moved);
    }
  }

  private attach(place: number): void {
    const { store } = this;
    this.watch(store[place], place, store[place + 1]);
    this.watch(store[place + 1], place, store[place]);
    if (store[place + GLUE] > LASTING_GLUE) this.droppable++;
    else if (store[place + GLUE] === 0)
      for (let at = place; at < place + store[place + SIZE]; at++) append(this.occurrences, store[at], place);
  }
}

export function append<Item>(lists: Lists<Item>, literal: number, item: Item): void {
  const list = lists[literal];
  if (list) list.push(item);
  else lists[literal] = [item];
}
