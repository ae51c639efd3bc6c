/** The parts of a space as what a person wrote or chose. */
import { locate, textOf } from "../../model/source.js";
import type { Cause } from "../../src/api/conflicts.js";
import { decisionCause, lockCause, originCause, ruleCause } from "../conflicts/causes.js";
import type { Requirement } from "../space/requirements.js";
import { winnerOf } from "../space/resolving/learning.js";
import type { Space } from "../space/space.js";
import type { Job, Place, Writer } from "../space/terms/places.js";

export function jobCause({ rule, span }: Job, { resolution }: Space): Cause {
  if (!rule?.task.statement)
    return {
      kind: "constraint",
      project: resolution.store.model.main.name,
      location: locate(span),
      text: textOf(span),
    };
  return {
    ...ruleCause(rule),
    kind: rule.isConstraint ? "constraint" : rule.task.kind === "default" ? "default" : "assignment",
  };
}

export function writerCause(writer: Writer, { cell, invented }: Place, { resolution }: Space): Cause {
  const origin = { ...writer, project: writer.rule.task.statement!.project, trail: undefined };
  return originCause(origin, cell, invented ? undefined : cell, resolution.settle());
}

/** Why the place has the value that it has: its decision, or else its default or assignment. */
export function placeCause(place: Place, space: Space): Cause {
  const isDecided = place.cell.decision !== undefined && !place.invented && !space.settings.ignored?.(place.cell);
  return isDecided
    ? decisionCause(place.cell, space.resolution.settle())
    : writerCause(winnerOf(place) ?? place.writers![0], place, space);
}

export function requirementCauses({ kind, job, place }: Requirement, space: Space): Cause[] {
  if (!place) return [jobCause(job, space)];
  const lock = place.constant?.declaration ?? place.freeze;
  const frozen = lock ? [lockCause(lock, place.cell, undefined, space.resolution.settle())] : [];
  const writers = (place.writers ?? [])
    .filter((writer) => writer.job.rule!.task.statement)
    .map((writer) => writerCause(writer, place, space));
  return [...(kind === "write" && job.rule!.isConstraint ? [jobCause(job, space)] : []), ...writers, ...frozen];
}
