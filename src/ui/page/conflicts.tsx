/** The conflicts, each with its source and causes, and the repairs that clear them. */
import type { JSX } from "preact";
import { useRef } from "preact/hooks";
import type { Conflict, Location, PlainValue, Repair } from "../../index.js";
import { Causes, VariableLink, type Reveal } from "./causes.js";
import { counted, isCompound, placeText, shortPath, valueText } from "../format.js";
import { useAnswer, type Context } from "./hooks.js";
import { apply } from "./steps.js";

const MOST_CONFLICTS = 25;
const MOST_REPAIRS = 5;
const CONTEXT = 160;

function Excerpt({ location, sources }: { location: Location; sources: ReadonlyMap<string, string> }): JSX.Element {
  const { file, line, column, end } = location;
  const lines = (sources.get(file) ?? "").split("\n", end.line).slice(line - 1);
  const text = lines.join("\n");
  const stop = text.length - (lines.at(-1)?.length ?? 0) + end.column - 1;
  return (
    <figure class="excerpt">
      <figcaption title={file}>{placeText(location)}</figcaption>
      <pre>
        {text.slice(Math.max(0, column - 1 - CONTEXT), column - 1).trimStart()}
        <mark>{text.slice(column - 1, stop)}</mark>
        {text.slice(stop, stop + CONTEXT)}
      </pre>
    </figure>
  );
}

function ConflictCard({
  conflict,
  sources,
  reveal,
}: {
  conflict: Conflict;
  sources: ReadonlyMap<string, string>;
  reveal: Reveal;
}): JSX.Element {
  const { kind, message, failing, causes, variables } = conflict;
  const unexplained = variables.filter(
    ({ path }) => !causes.some((cause) => cause.path === path && cause.kind !== "constraint"),
  );
  return (
    <article class="conflict">
      <h3>{message.replace(/^the /, "The ")}</h3>
      <Excerpt location={failing.location} sources={sources} />
      <Causes causes={kind === "constraint" ? causes.slice(1) : causes} reveal={reveal} />
      {unexplained.length > 0 && (
        <p class="also">
          Also about{" "}
          {unexplained.slice(0, 12).map(({ path }) => (
            <VariableLink path={path} reveal={reveal} />
          ))}
        </p>
      )}
    </article>
  );
}

/** A compound is named with the slots that the repair gives it. */
function changeText(value: PlainValue): string {
  const slots = Object.entries(isCompound(value) ? value : {}).filter(([name]) => name !== "$type");
  const parts = slots.map(([name, slot]) => `${name} = ${valueText(slot)}`).join(", ");
  return parts ? `${valueText(value)} (${parts})` : valueText(value);
}

function repairText({ changes }: Repair): string {
  const parts = changes.map((change) =>
    "retract" in change
      ? `retract ${shortPath(change.path)}`
      : `set ${shortPath(change.path)} to ${changeText(change.value)}`,
  );
  return parts.join(", ").replace(/^./, (first) => first.toUpperCase());
}

export function Conflicts({ reveal, ...context }: Context & { readonly reveal: Reveal }): JSX.Element {
  const { session, status } = context;
  const { conflicts, warnings } = status;
  const { sources } = status.remote.model;
  const heading = useRef<HTMLHeadingElement>(null);
  const answer = useAnswer(
    context,
    (remote, budget) =>
      conflicts.length > 0
        ? session.watched(remote.repairs({ ...budget, most: MOST_REPAIRS })).then((repairs) => ({ repairs, status }))
        : undefined,
    [],
  );
  const repairs = answer?.status === status ? answer.repairs : undefined;
  // The button goes with the conflict. The heading stays, and says what came of it.
  const take = ({ changes }: Repair): void => {
    heading.current!.focus();
    session.take(apply(changes));
  };
  return (
    <section id="conflicts" class={`panel ${conflicts.length > 0 ? "bad" : "good"}`} aria-label="Conflicts">
      <h2 ref={heading} tabIndex={-1} aria-live="polite">
        {conflicts.length === 0 ? "No conflicts" : counted(conflicts.length, "conflict")}
      </h2>
      {conflicts.slice(0, MOST_CONFLICTS).map((conflict) => (
        <ConflictCard key={conflict.id} conflict={conflict} sources={sources} reveal={reveal} />
      ))}
      {conflicts.length > MOST_CONFLICTS && <p>and {conflicts.length - MOST_CONFLICTS} more</p>}
      {repairs && (
        <div class="repairs" role="group" aria-label="Repairs">
          <h3>{repairs.length > 0 ? "Repairs" : "No change of values was found that clears this."}</h3>
          {repairs.map((repair) => (
            <button type="button" onClick={() => take(repair)}>
              {repairText(repair)}
            </button>
          ))}
        </div>
      )}
      {warnings.length > 0 && (
        <details>
          <summary>{counted(warnings.length, "warning")}</summary>
          {warnings.map(({ message, location }) => (
            <p>
              {message} {location && <span class="place">{placeText(location)}</span>}
            </p>
          ))}
        </details>
      )}
    </section>
  );
}
