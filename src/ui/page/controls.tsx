/** The control for each type of value. An impossible choice is marked but can be made: it takes back what is in its way. */
import type { JSX } from "preact";
import { useLayoutEffect, useRef } from "preact/hooks";
import type { PlainValue, VariableInfo } from "../../index.js";
import { elementsOf, isCompound, isMultiSelect, isSame, shortPath, valueText } from "../format.js";
import type { Choice } from "../views.js";
import { choose, choosing, retract, type Step } from "./steps.js";

interface ControlProps {
  readonly variable: VariableInfo;
  readonly choices?: readonly Choice[];
  /** Only the controls of the selected row are stops for the Tab key. */
  readonly tabIndex: number;
  readonly take: (step: Step) => void;
}

export const IMPOSSIBLE_HINT = "Not possible with the other choices; the details say why";

export const choiceFor = (value: PlainValue, choices: readonly Choice[] = []): Choice | undefined =>
  choices.find((choice) => isSame(choice.value, value));

function Toggle({ variable, choices, tabIndex, take }: ControlProps): JSX.Element {
  const { path, state } = variable;
  return (
    <span class={`joined toggle ${state}`} role="group" aria-label={shortPath(path)}>
      {[true, false].map((value) => {
        const impossible = choiceFor(value, choices)?.impossible;
        return (
          <button
            type="button"
            tabIndex={tabIndex}
            aria-pressed={variable.value === value}
            class={impossible ? "impossible" : undefined}
            title={impossible ? IMPOSSIBLE_HINT : undefined}
            onClick={() => take(state === "decided" && variable.value === value ? retract(path) : choose(path, value))}
          >
            {valueText(value)}
          </button>
        );
      })}
    </span>
  );
}

function Select({ variable: { path, value }, choices = [], tabIndex, take }: ControlProps): JSX.Element {
  const present: PlainValue | undefined = isCompound(value)
    ? { $type: value.$type }
    : Array.isArray(value)
      ? { $length: value.length }
      : value;
  const chosen = choices.findIndex((choice) => isSame(choice.value, present));
  return (
    <select
      aria-label={shortPath(path)}
      tabIndex={tabIndex}
      value={chosen}
      onChange={({ currentTarget }) => take(choose(path, choices[Number(currentTarget.value)].value))}
    >
      {chosen < 0 && (
        <option value={-1} disabled>
          {value === undefined ? "–" : valueText(value)}
        </option>
      )}
      {choices.map(({ label, impossible }, i) => (
        <option value={i}>{impossible ? `✕ ${label} (impossible)` : label}</option>
      ))}
    </select>
  );
}

function parsed(text: string, kind: string): PlainValue {
  if (kind === "string") return text;
  try {
    return (kind === "any" ? JSON.parse(text) : Number(text)) as PlainValue;
  } catch {
    return text;
  }
}

function Field({ variable, tabIndex, take }: ControlProps): JSX.Element {
  const { path, value, type } = variable;
  const input = useRef<HTMLInputElement>(null);
  const typing = useRef(false);
  // The field is left to the browser while the user types. Afterwards it shows the value, also if theirs was refused.
  useLayoutEffect(() => {
    if (typing.current) return;
    input.current!.value =
      value === undefined || value === null ? "" : type.kind === "string" ? (value as string) : JSON.stringify(value);
  }, [variable]);
  const commit = (given: string): void => {
    typing.current = false;
    take(given === "" && type.kind !== "string" ? retract(path) : choose(path, parsed(given, type.kind)));
  };
  const shared = {
    ref: input,
    "aria-label": shortPath(path),
    tabIndex,
    placeholder: value === undefined ? "–" : value === null ? "none" : "(empty)",
    onInput: () => (typing.current = true),
    onBlur: () => (typing.current = false),
    onChange: () => commit(input.current!.value),
  };
  return type.kind === "integer" || type.kind === "real" ? (
    <input {...shared} type="number" step={type.kind === "real" ? "any" : 1} />
  ) : (
    <input {...shared} type="text" />
  );
}

/** For a feature among alternatives. It hears the click: selecting the row redraws it before a change would be sent. */
export function Alternative({ variable, tabIndex, take }: ControlProps): JSX.Element {
  const { path, name, value, feature } = variable;
  return (
    <input
      type="radio"
      name={`${feature!.groupIndex ?? 0} ${feature!.parent}`}
      aria-label={name}
      tabIndex={tabIndex}
      checked={value === true}
      onClick={() => take(choose(path, true))}
    />
  );
}

/** The check box of a value that a set may hold. */
export function Member({
  variable,
  choices,
  tabIndex,
  take,
  member,
}: ControlProps & { member: PlainValue }): JSX.Element {
  const { path, value } = variable;
  const held =
    value === undefined ? !!choiceFor(member, choices)?.required : elementsOf(value).some((one) => isSame(one, member));
  return (
    <input
      type="checkbox"
      aria-label={`${valueText(member)} in ${shortPath(path)}`}
      tabIndex={tabIndex}
      checked={held}
      onClick={() => take(choosing((remote) => remote.setMember(path, member, !held)))}
    />
  );
}

export function ShownValue({ variable: { value, type } }: { variable: VariableInfo }): JSX.Element {
  const text = value === undefined ? "–" : valueText(value);
  return (
    <span class={`shown ${type.kind}`} title={text}>
      {text}
    </span>
  );
}

export function Control(props: ControlProps): JSX.Element {
  const { variable, choices = [], tabIndex, take } = props;
  const { type, path } = variable;
  const required = choices.filter((choice) => choice.required).map(({ value }) => value);
  switch (type.kind) {
    case "boolean":
      return <Toggle {...props} />;
    case "enum":
    case "compound":
    case "reference":
      return <Select {...props} />;
    case "set":
    case "sequence":
      return (
        <span class="container">
          {isMultiSelect(variable) ? <ShownValue variable={variable} /> : <Select {...props} />}
          {!isMultiSelect(variable) && (
            <button
              type="button"
              tabIndex={tabIndex}
              aria-label={`Add an element to ${shortPath(path)}`}
              onClick={() => take(choosing((remote) => remote.addElement(path)))}
            >
              Add
            </button>
          )}
          {isMultiSelect(variable) && variable.value === undefined && (
            <button type="button" tabIndex={tabIndex} onClick={() => take(choose(path, required))}>
              {required.length > 0 ? "No more" : "None"}
            </button>
          )}
        </span>
      );
    default:
      return <Field {...props} />;
  }
}
