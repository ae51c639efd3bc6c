/** A part is a group of places and requirements that is independent of all others, so a conflict spoils only its own. */
import type { Literal } from "../search/circuit.js";
import type { Requirement } from "./requirements.js";
import type { Job, Place } from "./terms/places.js";

export class Part {
  readonly requirements: Requirement[] = [];
  /** Those that have a choice, each after the one around it. */
  readonly places: Place[] = [];
  /** Where one of these holds, the encoding has left something free, and only the resolver can say yes. */
  readonly loose: { readonly literal: Literal; readonly job: Job }[] = [];
  /** Where one of these holds, the place has structure that is not encoded. */
  readonly beyond: { readonly literal: Literal; readonly place: Place }[] = [];
  /** It may depend on other parts after all. */
  blind = false;

  /** Every solution of it is a product, whatever is decided. */
  get isEncodedInFull(): boolean {
    return this.loose.length + this.beyond.length === 0;
  }
}

/** The places that the values of the given ones can depend on, themselves included. */
export function supportOf(start: Iterable<Place>): { places: Set<Place>; jobs: Set<Job> } {
  const places = new Set(start);
  const jobs = new Set<Job>();
  for (const { owner, writers } of places) {
    if (owner) places.add(owner.place);
    for (const { job, kind, computed } of writers ?? []) {
      if ((kind === "default" && !computed) || jobs.size === jobs.add(job).size) continue;
      for (const read of job.reads) places.add(read);
    }
  }
  return { places, jobs };
}
