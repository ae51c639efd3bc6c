/** A journal notes the steps made on a configuration, so that another can be brought to the same decisions and history. */
import type { ChangeEvent, Configuration, Decision } from "../index.js";
import type { Call, Changes, State } from "./protocol.js";

export const stateOf = ({ conflicts, diagnostics, decisions, canUndo, canRedo }: Configuration): State => ({
  conflicts,
  diagnostics,
  decisions,
  canUndo,
  canRedo,
});

export const invoke = (target: object, { name, args }: Call): unknown =>
  Reflect.apply(Reflect.get(target, name) as () => unknown, target, args);

/** A step that took a search is noted by what it found. */
function withoutSearch(call: Call, result: unknown): Call {
  if (call.name === "complete" && result)
    return { name: "apply", args: [(result as { decisions: unknown }).decisions] };
  if (call.name !== "choose" || !result) return call;
  const [path, value] = call.args;
  const retractions = (result as Decision[]).map((decision) => ({ path: decision.path, retract: true }));
  return { name: "apply", args: [[{ path, value }, ...retractions]] };
}

export class Journal {
  /** The configuration to call, so that its steps are noted. */
  readonly configuration: Configuration;
  private steps: Call[] = [];
  private events: ChangeEvent[] = [];

  constructor(private readonly original: Configuration) {
    original.subscribe((event) => this.events.push(event));
    this.configuration = new Proxy(original, {
      get: (_, name: string) => {
        const member: unknown = Reflect.get(original, name);
        return typeof member === "function" ? (...args: unknown[]) => this.noting({ name, args }) : member;
      },
    });
  }

  /** What has changed since this was last asked. */
  take(): Changes | undefined {
    const { steps, events } = this;
    if (events.length === 0) return undefined;
    [this.steps, this.events] = [[], []];
    return { steps, events, state: stateOf(this.original) };
  }

  private noting(call: Call): unknown {
    const before = this.events.length;
    let result: unknown;
    try {
      return (result = invoke(this.original, call));
    } finally {
      // A step stands even if a listener throws.
      if (this.events.length > before) this.steps.push(withoutSearch(call, result));
    }
  }
}
