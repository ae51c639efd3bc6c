/** Lists of integers in flat arrays, which the inner loops read much faster than nested ones. */
export class Lists {
  /** List i is `items` from `starts[i]` up to `starts[i + 1]`. */
  readonly starts: Int32Array;
  readonly items: Int32Array;

  /** `fill` is called twice, and must add the same items each time. */
  constructor(count: number, fill: (add: (list: number, item: number) => void) => void) {
    const starts = (this.starts = new Int32Array(count + 1));
    fill((list) => starts[list + 1]++);
    for (let list = 0; list < count; list++) starts[list + 1] += starts[list];
    const items = (this.items = new Int32Array(starts[count]));
    const ends = starts.slice();
    fill((list, item) => (items[ends[list]++] = item));
  }

  at(list: number): Int32Array {
    return this.items.subarray(this.starts[list], this.starts[list + 1]);
  }
}

/** The array, or a longer copy if it has fewer places than needed. */
export function withRoom(array: Int32Array, needed: number): Int32Array {
  if (needed <= array.length) return array;
  const longer = new Int32Array(Math.max(needed, Math.ceil(1.5 * array.length)));
  longer.set(array);
  return longer;
}
