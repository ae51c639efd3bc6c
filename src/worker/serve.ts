/** The worker's side: it holds the configuration and answers one call at a time. */
import { expose } from "comlink";
import { ResolventError } from "../../model/diagnostics.js";
import type { Sources } from "../api/engine.js";
import type { Configuration, Engine, LoadOptions, Model } from "../index.js";
import { sentError } from "./errors.js";
import { invoke, Journal, stateOf } from "./journal.js";
import type { Call, Notice, Outcome, Port, Service } from "./protocol.js";

export interface ServeOptions {
  /** Makes the model in place of `engine.load`, for one with the builder. It must give the same model each time. */
  readonly load?: (sources: Sources, options: Omit<LoadOptions, "projectSource">) => Model | Promise<Model>;
  /** Gives an object of further functions for the page to call, for work that is best done beside the engine. */
  readonly extend?: (configuration: Configuration) => object;
  /** By default the worker's own scope. */
  readonly port?: Port;
}

async function outcomeOf<Value>(work: () => Value | Promise<Value>): Promise<Outcome<Value>> {
  try {
    return { value: await work() };
  } catch (error) {
    return { error: sentError(error) };
  }
}

/** The calls behind the members that a page cannot simply forward. */
function indirectCalls(configuration: Configuration): object {
  const listings = new Map<number, ReturnType<Configuration["solutions"]>>();
  return {
    "model.call": (name: string, ...args: unknown[]) => invoke(configuration.model, { name, args }),
    "solutions.start": (id: number, options: object) => void listings.set(id, configuration.solutions(options)),
    "solutions.next": (id: number) => {
      const listing = listings.get(id);
      if (!listing) throw new ResolventError("cancelled", "the listing ended when another call was cancelled");
      return listing.next();
    },
    "solutions.end": (id: number) => void listings.delete(id),
  };
}

/** Call this in the worker, at its start or after whatever it has to await. */
export function serve(
  engine: Engine,
  { load = (sources, options) => engine.load(sources, options), extend, port = globalThis }: ServeOptions = {},
): void {
  const notify = (notice: Notice): void => port.postMessage(notice);
  let journal: Journal;
  let own: object;

  const answer = ({ name, args, callbacks = [] }: Call): unknown => {
    const given = [...args];
    callbacks.forEach(([position, key], index) => {
      const callback = (...values: unknown[]): void => notify({ notice: "callback", index, args: values });
      given[position] = { ...(given[position] as object), [key]: callback };
    });
    return invoke(Object.hasOwn(own, name) ? own : journal.configuration, { name, args: given });
  };

  const service: Service = {
    open: ({ sources = {}, reason, timeLimit, ...loading }, steps) =>
      outcomeOf(async () => {
        const configuration = engine.configure(await load(sources, loading), { reason, timeLimit });
        for (const step of steps) invoke(configuration, step);
        journal = new Journal(configuration);
        const extension = extend?.(journal.configuration) ?? {};
        if (journal.take()) throw new ResolventError("invalid-argument", "extend itself must not make a step");
        own = { ...extension, ...indirectCalls(configuration) };
        const members = Object.entries(configuration.model);
        return {
          model: Object.fromEntries(members.filter(([, member]) => typeof member !== "function")),
          modelCalls: members.flatMap(([name, member]) => (typeof member === "function" ? name : [])),
          state: stateOf(configuration),
          extension: Object.keys(extension),
        };
      }),
    call: async (call) => ({ ...(await outcomeOf(() => answer(call))), changes: journal.take() }),
  };
  expose(service, port);
  notify({ notice: "ready" });
}
