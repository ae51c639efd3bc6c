/**
 * Tells the dead features from those that only the decisions exclude, by asking a configuration without decisions.
 * Only features that are drawn are asked about, and each only once per model.
 */
import type { Configuration, Model } from "../../index.js";
import { unlessRefused } from "../refusals.js";
import type { Subject } from "../subject.js";
import type { FeatureTree } from "./tree.js";

const DEFAULT_TIME_LIMIT = 5000;

interface Findings {
  undecided?: Configuration;
  readonly dead: Map<string, boolean>;
}

const findingsByModel = new WeakMap<Model, Findings>();

/** Returns whether every feature could be told. */
export function markDead({ nodes }: FeatureTree, subject: Subject): boolean {
  const { configuration, options } = subject;
  const { signal, timeLimit = DEFAULT_TIME_LIMIT } = options;
  const deadline = Date.now() + timeLimit;
  const findings = findingsByModel.get(configuration.model) ?? { dead: new Map<string, boolean>() };
  findingsByModel.set(configuration.model, findings);

  const ask = (path: string): boolean | undefined => {
    if (signal?.aborted || Date.now() >= deadline) return undefined;
    const possible = unlessRefused(() => {
      const asked = configuration.decisions.length === 0 ? configuration : (findings.undecided ??= subject.spare());
      return asked.options(path, { signal, timeLimit: Math.max(1, deadline - Date.now()) });
    });
    if (possible?.includes(true)) return false;
    return possible?.every((option) => option === false) || undefined;
  };

  let complete = true;
  for (const node of nodes) {
    const { path, state, feature } = node;
    // A dead feature that was selected all the same is shown as selected, since that is what must change.
    if (state === "selected" || state === "implied") continue;
    const dead = findings.dead.get(path) ?? (findings.dead.get(feature.parent ?? "") || ask(path));
    if (dead === undefined) complete = false;
    else findings.dead.set(path, dead);
    if (dead) node.state = "dead";
  }
  return complete;
}
