/** The caption of a drawing: its title, and notes on the conflicts and on what it leaves out. */
import type { Subject } from "./subject.js";
import { clip, counted } from "./text.js";

export interface Note {
  readonly kind: "conflict" | "remark";
  readonly text: string;
}

export interface Caption {
  readonly title: string;
  /** What is drawn, for those who cannot see it. */
  readonly summary: string;
  readonly notes: readonly Note[];
}

const MOST_CONFLICTS = 4;

export function captionOf({ conflicts, configuration, options }: Subject, summary: string, remarks: string[]): Caption {
  const more = conflicts.length - MOST_CONFLICTS;
  const messages = conflicts.slice(0, MOST_CONFLICTS).map(({ message }) => clip(message, 240));
  if (more > 0) messages.push(`and ${counted(more, "more conflict")}`);
  return {
    title: options.title ?? configuration.model.name,
    summary,
    notes: [
      ...messages.map((text) => ({ kind: "conflict" as const, text })),
      ...remarks.map((text) => ({ kind: "remark" as const, text })),
    ],
  };
}
