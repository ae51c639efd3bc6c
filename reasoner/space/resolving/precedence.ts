/**
 * Judges one offer in all products at once, by the rules of resolution/precedence.ts. Ranks are known outright, so only
 * two things are open: which write a place holds, and whether that agrees with the offer.
 */
import { contradictsDefault } from "../../resolution/precedence.js";
import { FALSE, not, TRUE, type Literal } from "../../search/circuit.js";
import { Rank } from "../../state/version.js";
import type { Encoder } from "../encoding/encoder.js";
import { isSame } from "../encoding/equality.js";
import { Listing, shapeIn, type Offer, type Place, type Write, type Writer } from "../terms/places.js";
import { List, Struct, UNKNOWN } from "../terms/terms.js";

interface Verdict {
  readonly replace: Literal;
  /** Where a write stays and the offer goes on to its parts; with `adopt` the offer becomes its origin. */
  readonly kept: readonly { readonly write: Write; readonly adopt: Literal; readonly merge: Literal }[];
  readonly refused: Literal;
}

/** The latest of the writes that pass, in each product; the last entry is for none. */
export function latest(
  place: Place,
  { circuit }: Encoder,
  passes: (write: Write) => boolean = () => true,
): { when: Literal; write?: Write }[] {
  const found: { when: Literal; write?: Write }[] = [];
  let none = TRUE;
  for (let i = place.writes.length - 1; i >= 0 && none !== FALSE; i--) {
    const write = place.writes[i];
    if (!passes(write)) continue;
    const when = circuit.and(none, write.when);
    if (when !== FALSE) found.push({ when, write });
    none = circuit.and(none, not(write.when));
  }
  if (none !== FALSE) found.push({ when: none });
  return found;
}

export const isFrozenAt = ({ freeze }: Place, { time }: Writer): boolean =>
  !!freeze && freeze.project.stage < time.stage;

function isFrozen({ place, writer }: Offer): boolean {
  // A constant is still completed by its own default and by the statements of its own compound.
  const constant = writer.kind === "default" ? undefined : place.constant;
  return isFrozenAt(place, writer) || (!!constant && !writer.rule.subject?.isWithin(constant.cell));
}

class Judge {
  private readonly agreements = new Map<Write, Literal>();

  constructor(
    private readonly offer: Offer,
    private readonly encoder: Encoder,
  ) {}

  verdict(): Verdict {
    const { offer, encoder } = this;
    const { circuit } = encoder;
    const replace: Literal[] = [];
    const refused: Literal[] = [];
    const kept: Verdict["kept"][number][] = [];
    const rivalry = offer.writer.kind === "default" ? FALSE : this.rivalry();
    for (const { when, write } of latest(offer.place, encoder)) {
      const outcome =
        write?.writer.rank === Rank.decision
          ? this.againstDecision(write)
          : offer.writer.kind === "default"
            ? this.ofDefault(write)
            : this.ofAssignment(write, rivalry);
      const where = (literal: Literal = FALSE): Literal => circuit.all([offer.when, when, literal]);
      replace.push(where(outcome.replace));
      refused.push(where(outcome.refused));
      if (write) kept.push({ write, adopt: where(outcome.adopt), merge: where(outcome.merge) });
    }
    return { replace: circuit.any(replace), kept, refused: circuit.any(refused) };
  }

  /** Compounds agree if they have one type, since their slots are then judged one by one. */
  private agrees(write: Write | undefined): Literal {
    const { value, when } = this.offer;
    if (!write) return FALSE;
    const shape = shapeIn(write.content);
    if (write.content !== UNKNOWN && value !== UNKNOWN && (shape || value instanceof Struct))
      return Number(value instanceof Struct && shape?.type === value.type);
    if (value === write.written && (value !== UNKNOWN || write.writer.time === this.offer.writer.time)) return TRUE;
    if (!this.agreements.has(write))
      this.agreements.set(
        write,
        this.encoder.under(when, () => isSame(value, write.written, this.encoder)),
      );
    return this.agreements.get(write)!;
  }

  private againstDecision(write: Write): Outcome {
    return { merge: this.offer.value instanceof Struct ? this.agrees(write) : FALSE };
  }

  private ofDefault(current: Write | undefined): Outcome {
    const { value, writer, place } = this.offer;
    if (!current || current.writer.rank < writer.rank) {
      if (isFrozen(this.offer)) return {};
      const agreed = this.agrees(current);
      return { adopt: agreed, replace: not(agreed) };
    }
    const refused = contradictsDefault(current.writer, writer) ? not(this.agrees(current)) : FALSE;
    // A default never follows later changes, but it does fill in the parts that were undefined at first.
    if (value instanceof List)
      return { refused, merge: Number(current.writer.job === writer.job && current.content instanceof Listing) };
    if (!(value instanceof Struct) || this.agrees(current) === FALSE) return { refused };
    const own = place.writes.filter((write) => write.writer.job === writer.job).map(({ when }) => when);
    return { refused, merge: writer.whole ? TRUE : this.encoder.circuit.any(own) };
  }

  private rivalry(): Literal {
    const { writer, place } = this.offer;
    const { circuit } = this.encoder;
    const clashes = latest(place, this.encoder, (write) => write.writer.rank <= writer.rank).map(({ when, write }) => {
      if (!write || (write.writer.job === writer.job && write.writer.time !== writer.time)) return FALSE;
      const competes = write.writer.rank === writer.rank || contradictsDefault(writer, write.writer);
      return competes ? circuit.and(when, not(this.agrees(write))) : FALSE;
    });
    return circuit.any(clashes);
  }

  private ofAssignment(current: Write | undefined, rivalry: Literal): Outcome {
    const { value, writer, place } = this.offer;
    const { circuit } = this.encoder;
    const isOutranked = !!current && current.writer.rank > writer.rank;
    const agreed = isOutranked && !(value instanceof Struct) ? FALSE : this.agrees(current);
    const slots = (current && shapeIn(current.content)?.slots.values()) ?? [];
    const frozen = isFrozen(this.offer) || (agreed === FALSE && [...slots].some((slot) => isFrozenAt(slot, writer)));
    if (frozen && writer.kind === "propagation") return {};
    const clash = frozen && place.constant ? FALSE : rivalry;
    const [same, other] = [circuit.and(not(clash), agreed), circuit.and(not(clash), not(agreed))];
    if (isOutranked) return { refused: clash, merge: same };
    if (frozen) return { refused: circuit.or(clash, other), merge: same };
    return { refused: clash, replace: other, [current && current.writer.rank < writer.rank ? "adopt" : "merge"]: same };
  }
}

type Outcome = Partial<Record<"replace" | "adopt" | "merge" | "refused", Literal>>;

/** The offer's value is defined, and is one compound, one container, or anything else. */
export const judge = (offer: Offer, encoder: Encoder): Verdict => new Judge(offer, encoder).verdict();
