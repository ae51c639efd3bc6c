/** A session is the page's configuration over time: it takes steps, stores the decisions, and outlives a model. */
import type { Conflict, Diagnostic } from "../../index.js";
import type { ServedProject } from "../views.js";
import { isCancellation, openProject, type Remote } from "./connection.js";
import { droppedNotice, redo, undo, type Notice, type Step } from "./steps.js";
import { storedDecisions, storeDecisions } from "./storage.js";

/** Work that is done sooner than this is not worth a word. */
const NOTICEABLE_MILLISECONDS = 400;

/** A new object after each step, made or refused, so that every answer is asked for again. */
export interface Status {
  readonly project: ServedProject;
  readonly remote: Remote;
  readonly conflicts: readonly Conflict[];
  readonly warnings: readonly Diagnostic[];
  readonly decisions: number;
  readonly saved: string;
  readonly canUndo: boolean;
  readonly canRedo: boolean;
  /** Aborts the questions about this status when a step begins, which they would hold up. */
  readonly outdated: AbortSignal;
}

export class Session {
  status: Status | undefined;
  notice: Notice | undefined;
  /** Something that the user asked for is taking long. */
  slow = false;
  private opening: AbortController | undefined;
  private closeLast: AbortController | undefined;
  private questions = new AbortController();
  /** As of the user's last step. A decision that one version of the model drops so returns with the next. */
  private saved: string | undefined;
  /** The steps that can be undone; opening with the stored decisions is none. */
  private depth = 0;
  private steps: Promise<unknown> = Promise.resolve();
  private waitingSteps = 0;
  private cancellations = 0;
  private working = 0;

  constructor(private readonly onChange: () => void) {}

  /** The model before stays in use until this one is ready. */
  async open(project: ServedProject): Promise<void> {
    if (this.opening !== this.closeLast) this.opening?.abort();
    const opening = (this.opening = new AbortController());
    try {
      const remote = await this.watched(openProject(project, opening.signal));
      await this.inTurn(async () => {
        const { dropped } = await remote.restore(this.saved ?? storedDecisions(project)).catch((error: unknown) => {
          if (isCancellation(error)) throw error;
          return remote.restore(project.saved);
        });
        const reloaded = this.status && { text: "The model changed on disk and was loaded again." };
        this.closeLast?.abort();
        this.closeLast = opening;
        this.depth = 0;
        this.notice = droppedNotice(dropped) ?? reloaded;
        await this.refresh(project, remote);
      });
    } catch (error) {
      this.fail(error);
    }
  }

  readonly take = (step: Step): void => {
    const { cancellations } = this;
    this.waitingSteps++;
    this.questions.abort();
    this.inTurn(async () => {
      const { project, remote } = this.status!;
      const { revision } = remote.getSnapshot();
      const wanted = cancellations === this.cancellations && (step !== undo || this.depth > 0);
      try {
        if (wanted) this.notice = (await step(remote)) ?? undefined;
      } catch (error) {
        this.notice = isCancellation(error)
          ? { text: "Cancelled. The decisions are as they were." }
          : { text: (error as Error).message, kind: "error" };
      }
      this.waitingSteps--;
      const made = remote.getSnapshot().revision - revision;
      this.depth += step === undo ? -made : made;
      if (made === 0 && (step === undo || step === redo)) this.notice = undefined;
      await this.refresh(project, remote, made > 0);
    }).catch(this.fail);
  };

  readonly cancel = (): void => {
    this.cancellations++;
    this.status?.remote.cancel();
  };

  readonly say = (notice?: Notice): void => {
    this.notice = notice;
    this.onChange();
  };

  readonly fail = (error: unknown): void => {
    if (!isCancellation(error)) this.say({ text: (error as Error).message, kind: "error" });
  };

  /** Shows that the page is working, and offers to cancel, if the work takes long. */
  async watched<Result>(work: Promise<Result>): Promise<Result> {
    const show = (slow: boolean): void => {
      if (slow === this.slow) return;
      this.slow = slow;
      this.onChange();
    };
    const timer = setTimeout(() => show(true), NOTICEABLE_MILLISECONDS);
    this.working++;
    try {
      return await work;
    } finally {
      clearTimeout(timer);
      if (--this.working === 0) show(false);
    }
  }

  private inTurn(work: () => Promise<void>): Promise<void> {
    const done = this.watched(this.steps.then(work));
    this.steps = done.catch(() => {});
    return done;
  }

  private async refresh(project: ServedProject, remote: Remote, store = false): Promise<void> {
    // The step is made, so its record must not fall to a cancellation that came too late for it.
    const saved = await remote.save().catch(() => remote.save());
    if (store && !storeDecisions(project, (this.saved = saved)))
      this.notice = { text: "The browser cannot keep the decisions over a reload; download them.", kind: "error" };
    this.questions.abort();
    this.questions = new AbortController();
    if (this.waitingSteps > 0) this.questions.abort();
    const { conflicts, diagnostics, decisions, canUndo, canRedo } = remote;
    this.status = {
      project,
      remote,
      conflicts,
      warnings: diagnostics,
      decisions: decisions.length,
      saved,
      canUndo: canUndo && this.depth > 0,
      canRedo,
      outdated: this.questions.signal,
    };
    this.onChange();
  }
}
