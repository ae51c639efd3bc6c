/** Builds the spaces that questions need, and keeps the last few for as long as the decisions fit them. */
import type { Expression } from "../../model/expression.js";
import { textOf } from "../../model/source.js";
import type { Resolution } from "../resolution/resolution.js";
import type { Effort } from "../search/effort.js";
import { DEFAULT_SCOPE, type Settings } from "../space/settings.js";
import { Space } from "../space/space.js";
import { Inquiry, type Premises } from "./inquiry.js";
import { BeyondScope, widenable } from "./widening.js";

const MOST_KEPT = 8;
const MOST_WIDENINGS = 24;
const PLAIN: Framing = {};

/** What a question is asked about. */
export interface Framing extends Partial<Settings>, Premises {
  /** Names the `ignored` decisions, so that the space can be kept. */
  readonly ignoring?: string;
  /** The space is of no use to any other question. */
  readonly once?: boolean;
}

interface Kept {
  readonly inquiry: Inquiry;
  /** The state of the decisions, and the premises, that it has assumed. */
  assumed: { readonly revision: number; readonly premises: Premises } | undefined;
}

const goalKey = ({ span }: Expression): string => `${span.file.name}\n${textOf(span)}`;

function keyOf({ scope = DEFAULT_SCOPE, exhaustive, asked, widths, goals, ignoring }: Framing): string {
  if (!exhaustive && !asked && !widths && !goals && !ignoring) return scope === DEFAULT_SCOPE ? "" : String(scope);
  const widened = [...(widths ?? [])].map(([cell, width]) => [cell.id, width]);
  return JSON.stringify([scope, exhaustive, asked?.id, widened, goals?.map(goalKey), ignoring]);
}

export class Reasoner {
  private readonly kept = new Map<string, Kept>();
  /** The one that is kept for the plain framing. */
  private plain: Kept | undefined;

  constructor(
    readonly resolution: Resolution,
    readonly effort: Effort,
  ) {}

  /** The inquiry for the present decisions. Whoever pushes assumptions on its search takes them off again. */
  inquiry(framing: Framing = PLAIN): Inquiry {
    const { resolution, effort, plain } = this;
    if (framing === PLAIN && plain && this.isCurrent(plain, PLAIN)) return plain.inquiry;
    const isKept =
      !framing.once &&
      !framing.present &&
      !framing.revisable &&
      !framing.thawed &&
      (!framing.ignored || !!framing.ignoring);
    const key = isKept ? keyOf(framing) : undefined;
    const known = key === undefined ? undefined : this.kept.get(key);
    if (known && this.reuse(known, framing)) return known.inquiry;
    const inquiry = new Inquiry(
      new Space(resolution, { ...framing, scope: framing.scope ?? DEFAULT_SCOPE }, effort),
      effort,
    );
    const kept = { inquiry, assumed: undefined };
    if (key !== undefined) this.keep(key, kept);
    this.reuse(kept, framing);
    return inquiry;
  }

  /** Whether earlier questions have shown that the model without any decision spoils no part. */
  get isModelKnownSound(): boolean {
    const inquiry = this.plain?.inquiry;
    return !!inquiry?.hasBeenSolved && inquiry.space.builtIn.size === 0;
  }

  /** Asks a question, and asks it again of a wider space whenever its answer rests on the width. */
  ask<Result>(framing: Framing, question: (inquiry: Inquiry) => Result): Result {
    let [widths, withinScope] = [framing.widths, framing.widths];
    for (let round = 0, onChance = false; ; round++) {
      const inquiry = this.inquiry(widths ? { ...framing, widths } : framing);
      const widening = { onChance: framing.scope === undefined && !framing.present, inVain: false };
      if (round < MOST_WIDENINGS) widenable.set(inquiry.space, widening);
      try {
        const result = question(inquiry);
        // Having gone past the scope in vain, the answer is the one for the scope.
        return onChance && widening.inVain ? question(this.inquiry({ ...framing, widths: withinScope })) : result;
      } catch (error) {
        if (!(error instanceof BeyondScope)) throw error;
        widths = error.widths;
        onChance ||= error.onChance;
        if (!onChance) withinScope = widths;
      } finally {
        widenable.delete(inquiry.space);
      }
    }
  }

  private isCurrent({ assumed }: Kept, { keepDefaults, except }: Premises): boolean {
    return (
      assumed?.revision === this.resolution.revision &&
      assumed.premises.keepDefaults === keepDefaults &&
      assumed.premises.except === except
    );
  }

  private reuse(kept: Kept, premises: Premises): boolean {
    if (this.isCurrent(kept, premises)) return true;
    const { revision } = this.resolution;
    const { keepDefaults, except } = premises;
    kept.assumed = undefined;
    if (!kept.inquiry.assume({ keepDefaults, except })) return false;
    kept.assumed = { revision, premises: { keepDefaults, except } };
    return true;
  }

  private keep(key: string, kept: Kept): void {
    this.kept.delete(key);
    this.kept.set(key, kept);
    if (key === "") this.plain = kept;
    // The plain space serves most questions, so it is never the one to go.
    if (this.kept.size > MOST_KEPT) this.kept.delete([...this.kept.keys()].find((other) => other !== "")!);
  }
}
