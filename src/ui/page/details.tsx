/** The selected variable: how it came by its value, and what else it can be. */
import type { JSX } from "preact";
import { optionText, withRuns } from "../option-text.js";
import type { Details as Data } from "../views.js";
import { Causes, type Reveal } from "./causes.js";
import { isEditable, isMultiSelect, placeText, shortPath, valueText } from "../format.js";
import { Control, Member } from "./controls.js";
import type { Step } from "./steps.js";
import { State } from "./tree-row.js";

const MOST_NAMED = 30;

interface Props {
  readonly details?: Data;
  readonly reveal: Reveal;
  /** Given where the variable has no control in sight. */
  readonly take?: (step: Step) => void;
}

export function Details({ details, reveal, take }: Props): JSX.Element {
  if (!details) return <section class="panel hint">Select a variable to see where its value comes from.</section>;
  const { variable, why, options, choices, reasons } = details;
  const { path, type, location, doc, value, annotations, feature } = variable;
  // Choices are marked only where the options are known, and not if there are none.
  const possible = !options?.length
    ? []
    : (choices?.filter(({ impossible }) => !impossible).map(({ label }) => label) ?? withRuns(options).map(optionText));
  const notes = Object.entries({ ...annotations, ...feature?.attributes }).filter(
    ([, note]) => note !== doc && note !== "",
  );
  return (
    <section class="panel" aria-label="Details">
      <h2>
        {shortPath(path)}{" "}
        <small>
          {type.name} · {placeText(location)}
        </small>
      </h2>
      {doc && <p class="doc">{doc}</p>}
      <dl>
        <dt>Value</dt>
        <dd>
          {value === undefined ? why.reason : valueText(value)} {value !== undefined && <State variable={variable} />}
        </dd>
        {take && isEditable(variable) && (
          <>
            <dt>Choose</dt>
            <dd class="control" key={path}>
              {isMultiSelect(variable) ? (
                choices?.map(({ label, value: member }) => (
                  <label>
                    <Member {...{ variable, choices, take, member }} tabIndex={0} /> {label}
                  </label>
                ))
              ) : (
                <Control {...{ variable, choices, take }} tabIndex={0} />
              )}
            </dd>
          </>
        )}
        {possible.length > 0 && (
          <>
            <dt>{isMultiSelect(variable) ? "Can hold" : "Can be"}</dt>
            <dd>
              {possible.slice(0, MOST_NAMED).join(", ")}
              {possible.length > MOST_NAMED && ` and ${possible.length - MOST_NAMED} more`}
            </dd>
          </>
        )}
        {notes.map(([name, note]) => (
          <>
            <dt>{name}</dt>
            <dd>{valueText(note)}</dd>
          </>
        ))}
      </dl>
      {(why.causes.length > 0 || why.frozenBy) && <h3>Why</h3>}
      <Causes causes={[...why.causes, ...(why.frozenBy ? [why.frozenBy] : [])]} reveal={reveal} />
      {why.overrides.length > 0 && <h3>Overrides</h3>}
      <Causes causes={why.overrides} reveal={reveal} />
      {reasons.map(({ labels, causes }) => (
        <>
          <h3>Why not {labels.map((label) => `“${label}”`).join(" or ")}</h3>
          <Causes causes={causes} reveal={reveal} />
        </>
      ))}
    </section>
  );
}
