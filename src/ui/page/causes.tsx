import type { JSX } from "preact";
import type { Cause } from "../../index.js";
import { placeText, shortPath, valueText } from "../format.js";

const MOST_SHOWN = 30;

export type Reveal = (path: string) => void;

export function VariableLink({ path, reveal }: { path: string; reveal: Reveal }): JSX.Element {
  return (
    <button type="button" class="link" title={path} onClick={() => reveal(path)}>
      {shortPath(path)}
    </button>
  );
}

function CauseItem({ cause, reveal }: { cause: Cause; reveal: Reveal }): JSX.Element {
  const { kind, project, location, text, described, name, path, value } = cause;
  const link = path && <VariableLink path={path} reveal={reveal} />;
  return (
    <li>
      <span class={`kind ${kind}`}>{kind}</span>
      <span class="what">
        {kind === "constraint" ? (
          <>
            {name && <b>{name} </b>}
            {described ? text : <code>{text}</code>}
            {link && <> for {link}</>}
          </>
        ) : (
          <>
            {link}
            {value !== undefined && <> = {valueText(value)}</>}
          </>
        )}
        {kind !== "decision" && (
          <span class="place" title={location.file}>
            {project} · {placeText(location)}
          </span>
        )}
      </span>
    </li>
  );
}

export function Causes({ causes, reveal }: { causes: readonly Cause[]; reveal: Reveal }): JSX.Element {
  return (
    <ul class="causes">
      {causes.slice(0, MOST_SHOWN).map((cause) => (
        <CauseItem cause={cause} reveal={reveal} />
      ))}
      {causes.length > MOST_SHOWN && <li>and {causes.length - MOST_SHOWN} more</li>}
    </ul>
  );
}
