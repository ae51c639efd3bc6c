/** The page's side: a stand-in for the configuration that lives in a worker. */
import { ResolventError } from "../../model/diagnostics.js";
import type { ChangeEvent, Configuration, Model, PlainValue, Product, QuestionOptions, Snapshot } from "../index.js";
import { callsOf, type Calls, type Promised } from "./calls.js";
import { Line, type WorkerLike } from "./line.js";
import type { Changes, Opening } from "./protocol.js";

export interface ConnectOptions extends Opening {
  /** Closes the configuration, also while it is being opened. */
  readonly signal?: AbortSignal;
}

/**
 * A `Configuration` whose calls give promises. Its properties and `getSnapshot` are read at once, and are current by
 * the time that a listener is called or a step's promise settles. `Extension` is what the worker's `extend` returns.
 */
export type RemoteConfiguration<Values = Record<string, PlainValue>, Extension = object> = Calls<Values> &
  Promised<Extension> &
  Pick<
    Configuration<Values>,
    "conflicts" | "diagnostics" | "decisions" | "canUndo" | "canRedo" | "subscribe" | "getSnapshot"
  > & {
    readonly model: Promised<Model>;
    readonly solutions: (options?: QuestionOptions) => AsyncGenerator<Product, "exhausted" | "unknown">;
    /** Cancels the call that runs and all that wait. */
    readonly cancel: () => void;
    /** Ends the worker for good. */
    readonly close: () => void;
  };

const forwarding = (names: readonly string[], send: (name: string, args: unknown[]) => unknown): object =>
  Object.fromEntries(names.map((name) => [name, (...args: unknown[]) => send(name, args)]));

async function* listing(line: Line, id: number, options: { readonly signal?: unknown } = {}): AsyncGenerator {
  try {
    await line.call("solutions.start", [id, options]);
    for (;;) {
      const next = (await line.call("solutions.next", [id, { signal: options.signal }])) as IteratorResult<unknown>;
      if (next.done) return next.value;
      yield next.value;
    }
  } finally {
    line.call("solutions.end", [id]).catch(() => {});
  }
}

/** `start` makes a worker that calls `serve`. It is called again after a cancellation that had to end the last one. */
export async function connect<Values = Record<string, PlainValue>, Extension = object>(
  start: () => WorkerLike,
  { signal, ...opening }: ConnectOptions = {},
): Promise<RemoteConfiguration<Values, Extension>> {
  if (typeof start !== "function")
    throw new ResolventError("invalid-argument", "connect takes a function that makes a worker: () => new Worker(...)");
  if (signal?.aborted) throw new ResolventError("cancelled", "the call was cancelled");
  const listeners = new Set<{ readonly notify: (event: ChangeEvent) => void }>();
  let [revision, listings] = [0, 0];
  let snapshot: Snapshot | undefined;

  /** Every listener hears of the change, even if an earlier one throws. */
  const announce = ({ state, events }: Changes): void => {
    Object.assign(remote, state);
    revision += events.length;
    snapshot = undefined;
    const failures: unknown[] = [];
    for (const event of events) {
      for (const { notify } of [...listeners]) {
        try {
          notify(event);
        } catch (error) {
          failures.push(error);
        }
      }
    }
    if (failures.length > 0) throw failures[0];
  };

  const line = new Line(start, opening, announce);
  signal?.addEventListener("abort", () => line.close(), { once: true });
  const { model, modelCalls, state, extension } = await line.open();
  const callOnModel = (name: string, args: unknown[]): Promise<unknown> => line.call("model.call", [name, ...args]);
  const remote: RemoteConfiguration<Values> = {
    ...callsOf<Values>((name, args) => line.call(name, args)),
    ...forwarding(extension, (name, args) => line.call(name, args)),
    ...state,
    model: { ...model, ...forwarding(modelCalls, callOnModel) } as Promised<Model>,
    solutions: ((options?: object) => listing(line, listings++, options)) as RemoteConfiguration<Values>["solutions"],
    subscribe: (notify) => {
      const subscription = { notify };
      listeners.add(subscription);
      return () => void listeners.delete(subscription);
    },
    getSnapshot: () => {
      const { conflicts, canUndo, canRedo } = remote;
      return (snapshot ??= Object.freeze({ revision, conflicts, canUndo, canRedo }));
    },
    cancel: () => line.cancel(),
    close: () => line.close(),
  };
  return remote as RemoteConfiguration<Values, Extension>;
}
