/**
 * A fingerprint stands for a set of marks: it is the sum of 128 random bits for each (Zobrist hashing). Among a billion
 * different sets, the chance that any two have the same fingerprint is below 1e-20.
 */
import { Random } from "../sampling/random.js";
import { withRoom } from "./lists.js";

/** A mark for a remaining bound also has an entry in a map. */
const BYTES_PER_MARK = 80;

export class Fingerprint {
  readonly words = new Int32Array(4);
  private bits: Int32Array = new Int32Array(0);
  private marks = 0;
  private readonly random = new Random(0);

  get bytes(): number {
    return BYTES_PER_MARK * this.marks;
  }

  /** Gives the first of so many unused marks. */
  newMarks(count: number): number {
    const first = this.marks;
    this.marks += count;
    this.bits = withRoom(this.bits, 4 * this.marks);
    for (let i = 4 * first; i < 4 * this.marks; i++) this.bits[i] = this.random.word();
    return first;
  }

  add(mark: number): void {
    const { words, bits } = this;
    words[0] ^= bits[4 * mark];
    words[1] ^= bits[4 * mark + 1];
    words[2] ^= bits[4 * mark + 2];
    words[3] ^= bits[4 * mark + 3];
  }
}

const SLOT = 5;

/** Positive numbers by fingerprint, in an open-addressed table. A fingerprint is given as four words of an array. */
export class Cache {
  private slots = new Int32Array(SLOT * 256);
  private size = 0;

  get bytes(): number {
    return this.slots.byteLength;
  }

  /** 0 if there is none. */
  get(words: Int32Array, at: number): number {
    return this.slots[this.slotOf(words, at) + 4];
  }

  set(words: Int32Array, at: number, value: number): void {
    const { slots } = this;
    if (++this.size * SLOT > 0.7 * slots.length) {
      this.slots = new Int32Array(2 * slots.length);
      for (let old = 0; old < slots.length; old += SLOT) if (slots[old + 4]) this.put(slots, old, slots[old + 4]);
    }
    this.put(words, at, value);
  }

  private put(words: Int32Array, at: number, value: number): void {
    const slot = this.slotOf(words, at);
    for (let i = 0; i < 4; i++) this.slots[slot + i] = words[at + i];
    this.slots[slot + 4] = value;
  }

  private slotOf(words: Int32Array, at: number): number {
    const { slots } = this;
    const mask = slots.length / SLOT - 1;
    for (let index = words[at] & mask; ; index = (index + 1) & mask) {
      const slot = SLOT * index;
      let same = 0;
      while (same < 4 && slots[slot + same] === words[at + same]) same++;
      if (same === 4 || slots[slot + 4] === 0) return slot;
    }
  }
}
