/**
 * A switch is a Boolean variable whose options the search settles alone, as a feature's are. Callers ask for all of
 * them after every decision, and finding a switch costs more than searching it, so its literal is kept by its path.
 */
import { baseOf, BOOLEAN } from "../../model/types.js";
import type { Inquiry } from "../questions/inquiry.js";
import { plainTruth, truthOptions } from "../questions/options.js";
import type { Truth } from "../space/terms/terms.js";
import type { Cell } from "../state/cell.js";
import type { Situation } from "./situation.js";

export class Switches {
  /** The inquiry in whose space the truths lie. */
  private inquiry: Inquiry | undefined;
  private readonly truths = new Map<string, Truth>();

  constructor(private readonly situation: Situation) {}

  /** The options under the present decisions and no further premise, or nothing if the path names no switch. */
  options(path: string): boolean[] | undefined {
    const { situation, truths } = this;
    const known = truths.get(path);
    const cell = known ? undefined : situation.cell(path);
    if (cell && !isBooleanVariable(cell)) return undefined;
    situation.decided();
    const inquiry = situation.reasoner.inquiry();
    if (inquiry.spoiled.size > 0) return undefined;
    const truth = known && inquiry === this.inquiry ? known : this.find(path, cell ?? situation.cell(path), inquiry);
    return truth && truthOptions(truth, inquiry);
  }

  private find(path: string, cell: Cell, inquiry: Inquiry): Truth | undefined {
    if (inquiry !== this.inquiry) this.truths.clear();
    this.inquiry = inquiry;
    const { space } = inquiry;
    const place = space.encoder.roots.get(cell);
    const truth = place && plainTruth(place);
    if (!truth || !space.partOf(place).isEncodedInFull) return undefined;
    this.truths.set(path, truth);
    return truth;
  }
}

const isBooleanVariable = ({ parent, variable }: Cell): boolean => !parent && baseOf(variable.type) === BOOLEAN;
