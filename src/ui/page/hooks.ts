import { useEffect, useState } from "preact/hooks";
import { isCancellation, type Remote } from "./connection.js";
import type { Session, Status } from "./session.js";

/** What every part of the page is given. */
export interface Context {
  readonly session: Session;
  readonly status: Status;
}

/** The answer to the latest question. The one before stays until then, so that nothing flickers. */
export function useAnswer<Answer>(
  { session, status }: Context,
  ask: (remote: Remote, budget: { readonly signal: AbortSignal }) => Promise<Answer> | undefined,
  inputs: readonly unknown[],
): Answer | undefined {
  const [answer, setAnswer] = useState<Answer>();
  useEffect(() => {
    const replaced = new AbortController();
    const asked = ask(status.remote, { signal: AbortSignal.any([replaced.signal, status.outdated]) });
    if (asked) asked.then((given) => replaced.signal.aborted || setAnswer(given), session.fail);
    else setAnswer(undefined);
    return () => replaced.abort();
  }, [status, ...inputs]);
  return answer;
}

/** For a question whose refusal is an answer too. */
export function nothingIfRefused(error: unknown): undefined {
  if (isCancellation(error)) throw error;
  return undefined;
}

export function useMedia(query: string): boolean {
  const [matches, setMatches] = useState(() => matchMedia(query).matches);
  useEffect(() => {
    const list = matchMedia(query);
    list.onchange = () => setMatches(list.matches);
    return () => (list.onchange = null);
  }, [query]);
  return matches;
}
