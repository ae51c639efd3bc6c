import type { JSX } from "preact";
import { useEffect, useRef } from "preact/hooks";
import type { Session, Status } from "./session.js";
import { complete, redo, restore, startOver, undo } from "./steps.js";
import { download } from "./storage.js";

/** A button that is truly disabled would drop the focus when its own click disables it. */
export function Action({
  label,
  enabled = true,
  act,
}: {
  label: string;
  enabled?: boolean;
  act: () => void;
}): JSX.Element {
  return (
    <button type="button" aria-disabled={!enabled} onClick={() => enabled && act()}>
      {label}
    </button>
  );
}

export function Toolbar({ session, status }: { session: Session; status?: Status }): JSX.Element {
  const { take } = session;
  const picker = useRef<HTMLInputElement>(null);

  useEffect(() => {
    const onKeyDown = (event: KeyboardEvent): void => {
      const key = event.key.toLowerCase();
      if (!(event.ctrlKey || event.metaKey) || (key !== "z" && key !== "y") || !session.status) return;
      // A text field has an undo of its own.
      if (event.target instanceof HTMLInputElement && !/^(radio|checkbox)$/.test(event.target.type)) return;
      event.preventDefault();
      take(key === "y" || event.shiftKey ? redo : undo);
    };
    addEventListener("keydown", onKeyDown);
    return () => removeEventListener("keydown", onKeyDown);
  }, []);

  const load = (input: HTMLInputElement): void => {
    const [file] = input.files ?? [];
    if (file) take(restore(file));
    input.value = "";
  };
  const downloadJson = (): void => download(`${status!.project.name}.json`, "application/json", status!.saved);
  const downloadIvml = (): void => {
    const save = (text: string): void => download(`${status!.project.name}Decisions.ivml`, "text/plain", text);
    session.watched(status!.remote.toIvml()).then(save, session.fail);
  };
  return (
    <div class="toolbar">
      <span class="joined">
        <Action label="Undo" enabled={!!status?.canUndo} act={() => take(undo)} />
        <Action label="Redo" enabled={!!status?.canRedo} act={() => take(redo)} />
      </span>
      <Action label="Start over" enabled={!!status?.decisions} act={() => take(startOver)} />
      <Action label="Complete" enabled={!!status} act={() => take(complete)} />
      <span class="joined">
        <Action label="Download" enabled={!!status} act={downloadJson} />
        <Action label="as IVML" enabled={!!status} act={downloadIvml} />
      </span>
      <Action label="Load" enabled={!!status} act={() => picker.current!.click()} />
      <input
        ref={picker}
        type="file"
        accept=".json,.xml,.config"
        hidden
        aria-label="Configuration file"
        onChange={({ currentTarget }) => load(currentTarget)}
      />
    </div>
  );
}
