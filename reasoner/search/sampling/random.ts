/** Random numbers that a seed repeats on every platform (the generator is Doty-Humphrey's sfc32). */
const WORDS = 2 ** 32;

export class Random {
  private a: number;
  private b: number;
  private c = 0x9e3779b9 | 0;
  private counter = 1;

  constructor(seed: number) {
    const bits = new DataView(new ArrayBuffer(8));
    bits.setFloat64(0, seed + 0);
    this.a = bits.getInt32(0);
    this.b = bits.getInt32(4);
    // Neighbouring seeds need some rounds to drift apart.
    for (let round = 0; round < 20; round++) this.word();
  }

  /** 32 random bits, as a signed integer. */
  word(): number {
    const result = (this.a + this.b + this.counter) | 0;
    this.counter = (this.counter + 1) | 0;
    this.a = this.b ^ (this.b >>> 9);
    this.b = (this.c + (this.c << 3)) | 0;
    this.c = (((this.c << 21) | (this.c >>> 11)) + result) | 0;
    return result;
  }

  /** Each whole number from 0 up to the bound, which is at least 1, is equally likely. */
  below(bound: number): number {
    if (bound > WORDS) return Number(this.belowBig(BigInt(bound)));
    if (!(bound >= 1)) throw new RangeError(`no whole number lies from 0 to below ${bound}`);
    for (;;) {
      const word = this.word() >>> 0;
      const rest = word % bound;
      if (word - rest + bound <= WORDS) return rest;
    }
  }

  belowBig(bound: bigint): bigint {
    if (bound <= WORDS) return BigInt(this.below(Number(bound)));
    const width = bound.toString(2).length;
    for (;;) {
      let bits = 0n;
      for (let made = 0; made < width; made += 32) bits = (bits << 32n) | BigInt(this.word() >>> 0);
      bits = BigInt.asUintN(width, bits);
      if (bits < bound) return bits;
    }
  }

  shuffle<Items extends { length: number; [index: number]: unknown }>(items: Items): Items {
    for (let i = items.length - 1; i > 0; i--) {
      const j = this.below(i + 1);
      [items[i], items[j]] = [items[j], items[i]];
    }
    return items;
  }
}
