/**
 * A background is a worker thread that runs jobs in order. After `cancel`, the jobs that wait are skipped and the one at
 * hand is told to stop. Not every search can be interrupted, so a thread that stays busy is replaced.
 */
import { parentPort, Worker, workerData } from "node:worker_threads";
import { Jobs } from "./jobs.js";

/** A new thread has to load and compile everything again, so the old one is worth a short wait. */
const GRACE_MILLISECONDS = 1000;

type JobName = Exclude<keyof Jobs, "signal">;

interface Request {
  readonly id: number;
  readonly name: JobName;
  readonly args: readonly unknown[];
}

interface Reply {
  readonly id: number;
  readonly result?: unknown;
  readonly fault?: string;
}

interface Pending {
  readonly request: Request;
  readonly resolve: (result: unknown) => void;
  readonly reject: (error: Error) => void;
}

export class Background {
  private worker: Worker | undefined;
  private nextId = 0;
  /** Shared with the thread: jobs with a lower id are stale. */
  private readonly firstWanted = new Int32Array(new SharedArrayBuffer(Int32Array.BYTES_PER_ELEMENT));
  /** The jobs that the thread has not answered, stale ones too. */
  private readonly pending = new Map<number, Pending>();

  constructor(private readonly script: string) {}

  /** Gives nothing if the job was cancelled. */
  run<Name extends JobName>(name: Name, ...args: Parameters<Jobs[Name]>): Promise<ReturnType<Jobs[Name]> | undefined> {
    const request = { id: this.nextId++, name, args };
    return new Promise((resolve, reject) => {
      this.pending.set(request.id, { request, resolve: resolve as Pending["resolve"], reject });
      this.start().postMessage(request);
    });
  }

  cancel(): void {
    Atomics.store(this.firstWanted, 0, this.nextId);
    for (const { resolve } of this.pending.values()) resolve(undefined);
    const [running] = this.pending.keys();
    if (running !== undefined)
      setTimeout(() => this.pending.has(running) && this.replace(), GRACE_MILLISECONDS).unref();
  }

  start(): Worker {
    if (this.worker) return this.worker;
    const worker = new Worker(this.script, { workerData: this.firstWanted });
    worker.on("message", (reply: Reply) => worker === this.worker && this.settle(reply));
    worker.on("error", ({ message }) => {
      if (worker !== this.worker) return;
      this.worker = undefined;
      for (const id of this.pending.keys()) this.settle({ id, fault: message });
    });
    worker.unref();
    return (this.worker = worker);
  }

  private settle({ id, result, fault }: Reply): void {
    const { resolve, reject } = this.pending.get(id)!;
    this.pending.delete(id);
    if (fault === undefined) resolve(result);
    else reject(new Error(fault));
  }

  private replace(): void {
    void this.worker?.terminate();
    this.worker = undefined;
    for (const [id, { request }] of this.pending) {
      if (id < this.firstWanted[0]) this.pending.delete(id);
      else this.start().postMessage(request);
    }
  }
}

/** The thread's side. */
export function serveJobs(): void {
  const jobs = new Jobs();
  parentPort!.on("message", ({ id, name, args }: Request) => {
    const signal = (jobs.signal = {
      get aborted(): boolean {
        return id < Atomics.load(workerData as Int32Array, 0);
      },
    });
    try {
      const result: unknown = signal.aborted ? undefined : Reflect.apply(jobs[name], jobs, args);
      parentPort!.postMessage({ id, result } satisfies Reply);
    } catch (error) {
      parentPort!.postMessage({ id, fault: error instanceof Error ? error.message : String(error) } satisfies Reply);
    }
  });
}
