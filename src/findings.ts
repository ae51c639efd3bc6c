/** A finding is a diagnostic or a conflict as a tool shows it: one message on a line, and notes on other lines. */
import type { Cause, Conflict, Diagnostic, Location, Model, PlainValue } from "./index.js";

export interface Note {
  readonly location: Location;
  readonly message: string;
}

export interface Finding extends Omit<Diagnostic, "severity"> {
  readonly severity: Diagnostic["severity"] | "hint";
  /** Of a conflict, its id and its causes. */
  readonly id?: string;
  readonly notes?: readonly Note[];
  /**
   * The cause in the outermost layer, if that is in another file. A base layer's constraint is mostly broken from
   * there, so that is the line which its author is looking at.
   */
  readonly trigger?: Note;
}

const MOST_NOTES = 50;
const MOST_VALUES = 5;
const LONGEST_TEXT = 200;

function shortened(text: string): string {
  const line = text.replace(/\s*\n\s*/g, " ");
  return line.length > LONGEST_TEXT ? `${line.slice(0, LONGEST_TEXT).replace(/\p{Cs}$/u, "")}...` : line;
}

export function valueText(value: PlainValue): string {
  const target = typeof value === "object" && value !== null && "$ref" in value ? value.$ref : undefined;
  return shortened(typeof target === "string" ? `refBy(${target})` : JSON.stringify(value));
}

export function causeText({ kind, name, project, text }: Cause): string {
  return kind === "decision"
    ? `decision ${shortened(text)}`
    : `${kind === "freeze" ? "frozen" : kind}${name ? ` '${name}'` : ""} in ${project}: ${shortened(text)}`;
}

const before = (a: Location["end"], b: Location["end"]): boolean => (a.line - b.line || a.column - b.column) <= 0;
const contains = (outer: Location, inner: Location): boolean =>
  outer.file === inner.file && before(outer, inner) && before(inner.end, outer.end);

export function conflictFinding(conflict: Conflict, model: Model): Finding {
  const { id, kind, failing, variables, causes, constraint } = conflict;
  const location = contains(conflict.location, failing.location) ? failing.location : conflict.location;
  const values = variables
    .flatMap(({ path, value }) => (value === undefined ? [] : `${path} = ${valueText(value)}`))
    .slice(0, MOST_VALUES);
  const others = [constraint, ...causes].filter((cause) => !contains(cause.location, location));
  const noteOf = (cause: Cause): Note => ({ location: cause.location, message: causeText(cause) });
  const notes = new Map(others.map(noteOf).map((note) => [JSON.stringify(note), note]));
  const layerOf = ({ project }: Cause): number => model.projects.findIndex(({ name }) => name === project);
  const [outermost] = others.filter((cause) => cause.kind !== "decision").sort((a, b) => layerOf(b) - layerOf(a));
  const ownLayer = model.projects.findLastIndex(({ file }) => file === location.file);
  const triggers = outermost && outermost.location.file !== location.file && layerOf(outermost) > ownLayer;
  return {
    severity: "error",
    code: `conflict/${kind}`,
    message: [conflict.message, ...values].join("\n"),
    location,
    id,
    notes: [...notes.values()].slice(0, MOST_NOTES),
    ...(triggers && { trigger: noteOf(outermost) }),
  };
}
