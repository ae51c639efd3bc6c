import { compareTimes, type Time } from "../state/time.js";

/** A binary heap of turns, earliest first. */
export class TurnQueue {
  private readonly heap: Time[] = [];

  push(turn: Time): void {
    const { heap } = this;
    let i = heap.length;
    for (; i > 0 && compareTimes(turn, heap[(i - 1) >> 1]) < 0; i = (i - 1) >> 1) heap[i] = heap[(i - 1) >> 1];
    heap[i] = turn;
  }

  pop(): Time | undefined {
    const { heap } = this;
    const first = heap[0];
    const last = heap.pop();
    if (!last || heap.length === 0) return last;
    let i = 0;
    for (let child = 1; child < heap.length; i = child, child = 2 * i + 1) {
      if (child + 1 < heap.length && compareTimes(heap[child + 1], heap[child]) < 0) child++;
      if (compareTimes(last, heap[child]) <= 0) break;
      heap[i] = heap[child];
    }
    heap[i] = last;
    return first;
  }
}
