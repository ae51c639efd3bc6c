/** Conflicts and diagnostics as a compiler would print them. */
import { causeKey } from "../../../reasoner/conflicts/causes.js";
import { oneLine } from "../../../reasoner/conflicts/wording.js";
import { showPlain } from "../../../reasoner/state/plain-values.js";
import type { Cause, Conflict, Diagnostic, Location } from "../../index.js";
import { Excerpts, place } from "./excerpt.js";
import { nearestRowLines } from "./nearest-rows.js";
import { firstOf, safe, type Style } from "./style.js";

const MOST_LINES = 20;

function contains(outer: Location, inner: Location): boolean {
  return outer.file === inner.file && outer.line <= inner.line && inner.line <= outer.end.line;
}

export class Renderer {
  private readonly excerpts: Excerpts;

  constructor(
    sources: ReadonlyMap<string, string>,
    readonly style: Style,
  ) {
    this.excerpts = new Excerpts(sources, style);
  }

  diagnostic({ severity, code, message, location }: Diagnostic): string[] {
    const { bold, red, yellow } = this.style;
    const heading = `${bold((severity === "error" ? red : yellow)(`${severity}[${code}]`))}: ${bold(safe(message))}`;
    return [heading, ...(location ? this.excerpts.at(location) : []), ""];
  }

  cause({ kind, project, location, text, name, path }: Cause): string {
    if (kind === "decision") return `decision ${safe(oneLine(text))}`;
    const what = kind === "freeze" ? "frozen" : `${kind}${name ? ` '${name}'` : ""}`;
    const instance = kind === "constraint" && path ? ` for ${path}` : "";
    return `${safe(`${what}${instance} in ${project}: ${oneLine(text)}`)}  ${this.style.dim(place(location))}`;
  }

  causes(causes: readonly Cause[], indent = "  "): string[] {
    return firstOf(causes, MOST_LINES, (cause) => `${indent}- ${this.cause(cause)}`, indent);
  }

  conflict(conflict: Conflict): string[] {
    const { bold, red } = this.style;
    const { kind, message, constraint, failing, variables, causes } = conflict;
    const heading = `${bold(red(`conflict[${kind}]`))}: ${bold(safe(message))}`;
    if (kind === "unsatisfiable") {
      return [
        heading,
        ...this.excerpts.at(failing.location),
        "  these cannot all hold, and each is needed for that:",
        ...this.causes(causes, "    "),
        ...nearestRowLines(conflict, this.style),
        "",
      ];
    }
    const lines = [
      heading,
      ...(contains(conflict.location, failing.location) ? [] : this.excerpts.at(conflict.location)),
      ...this.excerpts.at(failing.location),
    ];
    const values = firstOf(
      variables,
      MOST_LINES,
      ({ path, value, state, origin }) => [
        `  ${bold(safe(path))} ${value === undefined ? "has no value" : `= ${safe(showPlain(value))} (${state})`}`,
        ...(origin && origin.kind !== "decision" ? [`    from ${this.cause(origin)}`] : []),
      ],
      "  ",
    );
    const told = new Set([constraint, ...variables.flatMap(({ origin }) => origin ?? [])].map(causeKey));
    const further = causes.filter((cause) => !told.has(causeKey(cause)));
    return [
      ...lines,
      ...values,
      ...nearestRowLines(conflict, this.style),
      ...(further.length > 0 ? ["  also involved:", ...this.causes(further, "    ")] : []),
      "",
    ];
  }
}
