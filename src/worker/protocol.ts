/** What passes between a page and its worker. All of it survives `structuredClone`. */
import type { LoadOptions, Sources } from "../api/engine.js";
import type { ChangeEvent, Configuration } from "../index.js";
import type { SentError } from "./errors.js";

/** Either end of the line to a worker. */
export type Port = Pick<EventTarget, "addEventListener" | "removeEventListener"> & {
  postMessage(message: unknown): void;
};

export interface Opening extends Omit<LoadOptions, "projectSource"> {
  /** As for `engine.load`. A worker that makes its own model needs none. */
  readonly sources?: Sources;
  /** These two are as for `engine.configure`. */
  readonly reason?: boolean;
  readonly timeLimit?: number;
}

export interface Call {
  readonly name: string;
  readonly args: readonly unknown[];
  /** The functions that were taken out of the arguments: the position of an options object, and the key in it. */
  readonly callbacks?: readonly (readonly [number, string])[];
}

/** What the page can read without asking. */
export type State = Pick<Configuration, "conflicts" | "diagnostics" | "decisions" | "canUndo" | "canRedo">;

export interface Opened {
  /** The model's data, and the names of its functions. */
  readonly model: object;
  readonly modelCalls: readonly string[];
  readonly state: State;
  /** The names of the host's own calls. */
  readonly extension: readonly string[];
}

export type Outcome<Value> = { readonly value: Value } | { readonly error: SentError };

export interface Changes {
  /** Calls that repeat the steps without a search. */
  readonly steps: readonly Call[];
  readonly events: readonly ChangeEvent[];
  readonly state: State;
}

export type Reply = Outcome<unknown> & { readonly changes?: Changes };

export interface Service {
  open(opening: Opening, steps: readonly Call[]): Promise<Outcome<Opened>>;
  call(call: Call): Promise<Reply>;
}

/** Sent beside comlink's messages and on the same port, so that progress arrives before the answer. */
export type Notice =
  { readonly notice: "ready" } | { readonly notice: "callback"; readonly index: number; readonly args: unknown[] };
