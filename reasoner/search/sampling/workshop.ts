import type { Propagator } from "../counting/propagator.js";
import type { Effort } from "../effort.js";
import type { Coverage } from "./coverage.js";
import type { Mender } from "./mending.js";
import type { Oracle } from "./oracle.js";
import type { Random } from "./random.js";

/** What building a sample and shrinking it both work with. Between their steps the propagator has no assumptions. */
export interface Workshop {
  readonly effort: Effort;
  readonly propagator: Propagator;
  readonly mender: Mender;
  readonly oracle: Oracle;
  readonly coverage: Coverage;
  readonly random: Random;
  readonly shouldStop: () => boolean;
}
