/** What the page has to say about the last step. It floats, so that no control moves from under the pointer. */
import type { JSX } from "preact";
import type { Session } from "./session.js";
import { undo, type Notice } from "./steps.js";

interface Props {
  readonly session: Session;
  readonly notice?: Notice;
  readonly slow: boolean;
}

export function Notices({ session, notice, slow }: Props): JSX.Element {
  // Each of these buttons goes with its notice, so the focus moves on to what the notice was about.
  const action = (label: string, act: () => void): JSX.Element => (
    <button
      type="button"
      onClick={() => {
        document.querySelector<HTMLElement>(".view:not([hidden]) .viewport")?.focus({ preventScroll: true });
        act();
      }}
    >
      {label}
    </button>
  );
  return (
    <section class="notices" aria-label="Notices" aria-live="polite">
      {slow && (
        <div class="notice working">
          <p>{session.status ? "Working…" : "Loading the model…"}</p>
          {session.status && action("Cancel", session.cancel)}
        </div>
      )}
      {notice && (
        <div class={`notice ${notice.kind ?? ""}`}>
          <p>{notice.text}</p>
          {notice.kind === "undoable" && action("Undo", () => session.take(undo))}
          {action("Dismiss", () => session.say())}
        </div>
      )}
    </section>
  );
}
