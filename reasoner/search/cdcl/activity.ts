/** The variables that took part in recent conflicts, the most active first (VSIDS). */
import { grown } from "./trail.js";

const DECAY = 0.95;
const LARGEST = 1e100;

export class Activity {
  private scores = new Float64Array(0);
  /** By variable: its place in the heap, counted from 1, or 0. */
  private places = new Int32Array(0);
  /** By variable: the last round in which it was bumped. Only those of this round are offered. */
  private rounds = new Int32Array(0);
  private readonly heap: number[] = [-1];
  private round = 0;
  private step = 1;

  startRound(variables: number): void {
    if (variables > this.scores.length) {
      this.scores = grown(this.scores, 2 * variables);
      this.places = grown(this.places, 2 * variables);
      this.rounds = grown(this.rounds, 2 * variables);
    }
    while (this.heap.length > 1) this.places[this.heap.pop()!] = 0;
    this.round++;
  }

  bump(variable: number): void {
    this.rounds[variable] = this.round;
    this.scores[variable] += this.step;
    if (this.places[variable] > 0) this.raise(variable, this.places[variable]);
  }

  decay(): void {
    if ((this.step /= DECAY) < LARGEST) return;
    this.scores = this.scores.map((score) => score / LARGEST);
    this.step /= LARGEST;
  }

  /** To be called when a variable loses its value. */
  offer(variable: number): void {
    if (this.rounds[variable] === this.round && this.places[variable] === 0)
      this.raise(variable, this.heap.push(variable) - 1);
  }

  /** The most active variable on offer, or -1. */
  take(): number {
    const { heap, places, scores } = this;
    if (heap.length === 1) return -1;
    const top = heap[1];
    const last = heap.pop()!;
    places[top] = 0;
    if (last === top) return top;
    let place = 1;
    for (let child = 2; child < heap.length; child = 2 * place) {
      if (child + 1 < heap.length && scores[heap[child + 1]] > scores[heap[child]]) child++;
      if (scores[heap[child]] <= scores[last]) break;
      places[(heap[place] = heap[child])] = place;
      place = child;
    }
    places[(heap[place] = last)] = place;
    return top;
  }

  private raise(variable: number, from: number): void {
    const { heap, places, scores } = this;
    let place = from;
    for (; place > 1 && scores[heap[place >> 1]] < scores[variable]; place >>= 1)
      places[(heap[place] = heap[place >> 1])] = place;
    places[(heap[place] = variable)] = place;
  }
}
