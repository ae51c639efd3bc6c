import type { JSX } from "preact";
import { useLayoutEffect, useRef, useState } from "preact/hooks";
import type { VariableInfo } from "../../index.js";
import { isEditable, placeText, shortPath } from "../format.js";
import type { Choice, Row } from "../views.js";
import { Alternative, choiceFor, Control, IMPOSSIBLE_HINT, Member, ShownValue } from "./controls.js";
import { choosing, retract, type Step } from "./steps.js";

const GROUPS: Readonly<Record<string, string>> = {
  mandatory: "mandatory",
  optional: "optional",
  or: "one or more",
  alternative: "",
  cardinality: "some of",
};

interface Props {
  readonly row: Row;
  readonly index: number;
  /** The row's choices as the solver marked them. */
  readonly marked?: readonly Choice[];
  readonly selected: boolean;
  readonly conflicted: boolean;
  readonly onSelect: () => void;
  readonly onToggle: () => void;
  readonly take: (step: Step) => void;
}

function typeText({ feature, type }: VariableInfo): string {
  if (!feature?.cardinality) return feature ? GROUPS[feature.group] : type.name;
  const { low, high } = feature.cardinality;
  return `${high === undefined ? `${low} or more` : low === high ? low : `${low} to ${high}`} of these`;
}

export function State({ variable }: { variable: VariableInfo }): JSX.Element {
  const { state, origin, computed, changeable, type } = variable;
  const hint =
    state === "implied"
      ? "The only value that the constraints leave"
      : origin && origin.kind !== "decision"
        ? `From the ${origin.kind} in ${origin.project}, ${placeText(origin.location)}`
        : undefined;
  const open = changeable ? "open" : "no value";
  const isComputed = computed && state !== "decided" && state !== "frozen";
  const word = type.kind === "constraint" ? "rule" : isComputed ? "computed" : state === "undefined" ? open : state;
  return (
    <span class={`state ${word}`} title={hint}>
      {word}
    </span>
  );
}

export function TreeRow({ row, index, marked, selected, conflicted, onSelect, onToggle, take }: Props): JSX.Element {
  const { id, parent, label, depth, expanded, variable, member } = row;
  const element = useRef<HTMLDivElement>(null);
  const [overriding, setOverriding] = useState(false);
  useLayoutEffect(() => {
    if (overriding) element.current!.querySelector<HTMLElement>(".control :is(input, select, button)")?.focus();
  }, [overriding]);
  useLayoutEffect(() => setOverriding(false), [variable?.state]);
  useLayoutEffect(() => void (selected || setOverriding(false)), [selected]);

  const tabIndex = selected ? 0 : -1;
  const control = variable && { variable, choices: marked ?? row.choices, tabIndex, take };
  const isMember = member !== undefined;
  const isAlternative = variable?.feature?.group === "alternative" && isEditable(variable);
  const ticked = isMember || isAlternative ? choiceFor(isMember ? member : true, marked) : undefined;
  const position = /^\[(\d+)\]$/.exec(label);
  const action = (kind: string, verb: string, title: string, act: () => void): JSX.Element => (
    <button
      type="button"
      class={kind}
      tabIndex={tabIndex}
      title={title}
      aria-label={`${verb} ${shortPath(id)}`}
      onClick={act}
    />
  );
  const classes = {
    row: true,
    project: !variable,
    ticked: isMember || isAlternative,
    boolean: variable?.type.kind === "boolean",
    impossible: ticked?.impossible,
    conflicted,
  };
  return (
    <div
      ref={element}
      id={`row-${index}`}
      role="treeitem"
      data-id={id}
      aria-level={depth + 1}
      aria-expanded={expanded}
      aria-selected={selected}
      class={Object.entries(classes)
        .flatMap(([word, applies]) => (applies ? word : []))
        .join(" ")}
      style={{ "--index": index, "--depth": depth }}
      onClick={onSelect}
    >
      <span class="name">
        <span class="twisty" aria-hidden="true" onClick={() => expanded === undefined || onToggle()} />
        {isMember ? <Member {...control!} member={member} /> : isAlternative && <Alternative {...control!} />}
        <span class="label" title={(!isMember && variable?.doc) || label} onDblClick={onToggle}>
          {label}
        </span>
        {variable && !isMember && <span class="type">{typeText(variable)}</span>}
      </span>
      {control && (
        <span class="control">
          {classes.ticked ? (
            <span class="shown" title={ticked?.impossible ? IMPOSSIBLE_HINT : undefined}>
              {ticked?.impossible ? "impossible" : ticked?.required && "required"}
            </span>
          ) : isEditable(variable) || overriding ? (
            <Control {...control} />
          ) : (
            <ShownValue variable={variable} />
          )}
        </span>
      )}
      {variable && !isMember && (
        <>
          {(!isAlternative || variable.value === true || variable.state === "decided") && <State variable={variable} />}
          <span class="actions">
            {variable.state === "decided" &&
              action("retract", "Retract", "Take the decision back", () => take(retract(id)))}
            {variable.changeable &&
              !isEditable(variable) &&
              !overriding &&
              action("override", "Override", "Override the computed value", () => setOverriding(true))}
            {position &&
              variable.changeable &&
              action("remove", "Remove", "Remove the element", () =>
                take(choosing((remote) => remote.removeElement(parent!, Number(position[1])))),
              )}
          </span>
        </>
      )}
    </div>
  );
}
