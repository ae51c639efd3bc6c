/**
 * The line to a worker, on which calls go one at a time and in order. A search never returns to the worker's event
 * loop, so no message can stop it. Cancelling therefore ends the worker; the next call starts another and repeats the
 * steps so far, which restores the decisions and their history.
 */
import { wrap, type Remote } from "comlink";
import { ResolventError } from "../../model/diagnostics.js";
import { receivedError } from "./errors.js";
import type { Call, Changes, Notice, Opened, Opening, Port, Reply, Service } from "./protocol.js";

/** What is needed of a `Worker`. */
export type WorkerLike = Port & { terminate(): void };

interface Job {
  readonly call: Call;
  readonly callbacks: readonly ((...args: unknown[]) => void)[];
  readonly resolve: (value: unknown) => void;
  readonly reject: (error: unknown) => void;
  /** Set once it is cancelled while it runs. */
  grace?: ReturnType<typeof setTimeout>;
}

/** A cancelled call may run on for as long as a new start would take, within these milliseconds. */
const [LEAST_GRACE, MOST_GRACE] = [100, 1000];

const cancelled = (): Error => new ResolventError("cancelled", "the call was cancelled");

/** Takes what cannot be sent out of the options. The copy is made now, so that later changes do not reach the call. */
function unpack(name: string, given: readonly unknown[]): Pick<Job, "call" | "callbacks"> & { signal?: AbortSignal } {
  const places: [number, string][] = [];
  const callbacks: Job["callbacks"][number][] = [];
  let signal: AbortSignal | undefined;
  const args = given.map((arg, position) => {
    if (typeof arg !== "object" || arg === null || Symbol.iterator in arg) return arg;
    const entries = Object.entries(arg);
    const kept = entries.filter(([key, value]) => {
      if (value instanceof AbortSignal) signal = value;
      else if (typeof value !== "function") return true;
      else places[callbacks.push(value as () => void) - 1] = [position, key];
      return false;
    });
    return kept.length < entries.length ? Object.fromEntries(kept) : arg;
  });
  return { call: { name, args: copyOf(args, `the arguments of ${name}`), callbacks: places }, callbacks, signal };
}

function copyOf<Data>(data: Data, what: string): Data {
  try {
    return structuredClone(data);
  } catch (error) {
    throw new ResolventError("invalid-argument", `${what} cannot be sent to a worker: ${(error as Error).message}`);
  }
}

export class Line {
  private readonly opening: Opening;
  private readonly steps: Call[] = [];
  private worker: WorkerLike | undefined;
  /** Set once the worker has the configuration. */
  private service: Remote<Service> | undefined;
  private running: Job | undefined;
  private waiting: Job[] = [];
  private abandon: (error: unknown) => void = () => {};
  private grace = LEAST_GRACE;
  private closed = false;

  constructor(
    private readonly start: () => WorkerLike,
    opening: Opening,
    private readonly onChanges: (changes: Changes) => void,
  ) {
    this.opening = copyOf(opening, "the sources and options");
  }

  open(): Promise<Opened> {
    return new Promise((resolve, reject) => {
      this.abandon = reject;
      const began = Date.now();
      const worker = (this.worker = this.start());
      const fail = (error: unknown): void => void (this.worker === worker && this.stop(error));
      const open = async (): Promise<void> => {
        const service = wrap<Service>(worker);
        const outcome = await service.open(this.opening, this.steps);
        if ("error" in outcome) throw receivedError(outcome.error);
        if (this.worker !== worker) return;
        this.service = service;
        this.grace = Math.min(Math.max(Date.now() - began, LEAST_GRACE), MOST_GRACE);
        resolve(outcome.value);
        this.next();
      };
      worker.addEventListener("message", (event) => {
        const data = (event as MessageEvent<Notice | undefined>).data;
        if (data?.notice === "ready") open().catch(fail);
        else if (data?.notice === "callback" && this.worker === worker && !this.running?.grace)
          this.running?.callbacks[data.index](...data.args);
      });
      worker.addEventListener("error", (event) => {
        const cause = (event as ErrorEvent).message || "its script could not be loaded";
        fail(new ResolventError("worker-failed", `the worker failed: ${cause}`));
      });
    });
  }

  async call(name: string, args: readonly unknown[]): Promise<unknown> {
    const { signal, ...parts } = unpack(name, args);
    if (this.closed) throw new ResolventError("cancelled", "the configuration is closed");
    if (signal?.aborted) throw cancelled();
    let abort = (): void => {};
    try {
      return await new Promise((resolve, reject) => {
        const job = { ...parts, resolve, reject };
        signal?.addEventListener("abort", (abort = () => this.drop(job)));
        this.waiting.push(job);
        this.next();
      });
    } finally {
      signal?.removeEventListener("abort", abort);
    }
  }

  cancel(): void {
    for (const job of [...this.waiting, this.running]) if (job) this.drop(job);
  }

  close(): void {
    this.closed = true;
    this.cancel();
    this.stop(cancelled());
  }

  private drop(job: Job): void {
    if (job === this.running) job.grace ??= setTimeout(() => this.stop(cancelled()), this.grace);
    else job.reject(cancelled());
    this.waiting = this.waiting.filter((other) => other !== job);
  }

  /** Fails the running call or, if the worker never got as far as one, all that wait for it. */
  private stop(error: unknown): void {
    const failed = this.service ? [this.running] : this.waiting.splice(0);
    clearTimeout(this.running?.grace);
    this.worker?.terminate();
    this.worker = this.service = this.running = undefined;
    this.abandon(error);
    for (const job of failed) job?.reject(error);
    this.next();
  }

  private next(): void {
    if (this.running || this.waiting.length === 0) return;
    if (!this.worker) this.open().catch((error) => void (this.worker ?? this.stop(error)));
    if (!this.service) return;
    const job = (this.running = this.waiting.shift()!);
    this.service.call(job.call).then(
      (reply) => this.running === job && this.finish(job, reply),
      // The reply is lost, and with it any step that the call made.
      (error) => this.running === job && this.stop(error),
    );
  }

  private finish(job: Job, { changes, ...outcome }: Reply): void {
    clearTimeout(job.grace);
    this.running = undefined;
    try {
      if (changes) {
        this.steps.push(...changes.steps);
        this.onChanges(changes);
      } else if (job.grace) throw cancelled();
      if ("error" in outcome) throw receivedError(outcome.error);
      job.resolve(outcome.value);
    } catch (error) {
      job.reject(error);
    }
    this.next();
  }
}
