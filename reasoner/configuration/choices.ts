/** The questions about single values and conflicts, with their answers as plain data. */
import { ResolventError } from "../../model/diagnostics.js";
import { baseOf, CONSTRAINT, elementOf, innermostElementOf, typeName } from "../../model/types.js";
import type { Cause } from "../../src/api/conflicts.js";
import type { Decision, Repair } from "../../src/api/decisions.js";
import type { Option, OptionsOptions, QuestionOptions, WhyNot } from "../../src/api/questions.js";
import type { PlainValue } from "../../src/api/values.js";
import { originOf } from "../conflicts/causes.js";
import { explainAnomaly } from "../questions/analyze.js";
import { inTheWay } from "../questions/choose.js";
import { optionsOf } from "../questions/options.js";
import { explainRedundancy } from "../questions/redundancy.js";
import { repairs } from "../questions/repairs.js";
import { trying, type Proposal } from "../questions/trial.js";
import { whyNot, whyNotMember } from "../questions/why-not.js";
import { decidedPlain } from "../resolution/decisions.js";
import type { Cell } from "../state/cell.js";
import { fromPlain, isRecord, toPlain } from "../state/plain-values.js";
import { ask } from "./asking.js";
import { changesIn, decidable } from "./changes.js";
import type { Situation } from "./situation.js";
import type { Steps } from "./steps.js";
import { Switches } from "./switches.js";
import { declaredType } from "./variable-info.js";

const MOST_REPAIRS = 10;

const isBare = ({ scope, keepDefaults, reconsider, signal, timeLimit }: OptionsOptions): boolean =>
  scope === undefined && timeLimit === undefined && !keepDefaults && !reconsider && !signal;

export class Choices {
  private readonly switches: Switches;

  constructor(
    private readonly situation: Situation,
    private readonly steps: Steps,
  ) {
    this.switches = new Switches(situation);
  }

  options(path: string, options: OptionsOptions): Option[] {
    const ofSwitch = isBare(options) ? this.switches.options(path) : undefined;
    return ofSwitch ?? this.searchedOptions(path, options);
  }

  private searchedOptions(path: string, options: OptionsOptions): Option[] {
    return this.about(path, options, (cell) => {
      const { reasoner } = this.situation;
      const type = cell.parent ? declaredType(cell, reasoner.resolution.settle()) : cell.variable.type;
      if (baseOf(innermostElementOf(type)) === CONSTRAINT || baseOf(type).kind === "any")
        throw new ResolventError(
          "invalid-argument",
          `${cell.path} is ${typeName(type)}, whose values cannot be listed`,
        );
      return optionsOf(cell, type, reasoner, options);
    });
  }

  whyNot(path: string, value: PlainValue, options: OptionsOptions): WhyNot {
    return this.about(path, options, (cell) => {
      const { reasoner } = this.situation;
      const { resolution } = reasoner;
      const evaluation = resolution.settle();
      const type = baseOf(declaredType(cell, evaluation));
      if (!isRecord(value) || !("$member" in value) || type.kind !== "collection")
        return whyNot(cell, decidable(cell, value, resolution), reasoner, options);
      return whyNotMember(
        cell,
        fromPlain(value.$member, elementOf(type), `a member of ${cell.path}`, evaluation),
        reasoner,
        options,
      );
    });
  }

  choose(path: string, value: PlainValue, options: QuestionOptions): Decision[] {
    const { situation, steps } = this;
    const make = steps.prepared([{ path, value }]);
    const cell = situation.cell(path);
    let retracted: Decision[] = [];
    steps.step((decide) => {
      make(decide);
      const cells = ask(situation, options, (reasoner) => inTheWay(cell, reasoner, options));
      const evaluation = situation.decided().settle();
      const outermost = cells.filter((one) => !cells.some((other) => other !== one && one.isWithin(other)));
      retracted = outermost.map((one) => ({ path: one.path, value: decidedPlain(one, evaluation)! }));
      for (const one of outermost) decide(one, undefined);
    });
    return retracted;
  }

  repairs({ most = MOST_REPAIRS, ...options }: QuestionOptions & { readonly most?: number }): Repair[] {
    const { situation } = this;
    const found = ask(situation, options, (reasoner) =>
      most < 1 || situation.isClear() ? [] : repairs(reasoner, { ...options, most }, () => situation.isClear()),
    );
    return found.map((proposal) => this.described(proposal));
  }

  explain(
    subject: string | { file: string; line: number; column?: number } | undefined,
    options: QuestionOptions,
  ): Cause[] {
    const { situation } = this;
    if (typeof subject === "object") return ask(situation, options, (reasoner) => explainRedundancy(subject, reasoner));
    const cell = subject === undefined ? undefined : situation.cell(subject);
    return ask(situation, options, (reasoner) => [...explainAnomaly(cell, reasoner, options)]);
  }

  private about<Result>(path: string, options: QuestionOptions, question: (cell: Cell) => Result): Result {
    const { situation } = this;
    const cell = situation.cell(path);
    const around = situation.impliedAround(cell);
    return ask(situation, options, ({ resolution }) =>
      around.length > 0 ? trying(new Map(around), resolution, () => question(cell)) : question(cell),
    );
  }

  private described(proposal: Proposal): Repair {
    const { situation } = this;
    const cells = [...proposal.keys()].filter(({ parent }) => !parent || proposal.get(parent) === undefined);
    const view = situation.view();
    const before = cells.map((cell) => toPlain(cell, view));
    const resolution = situation.decided();
    const origins = cells.map((cell) => originOf(cell, resolution.settle()));
    return trying(proposal, resolution, () => {
      const after = situation.onTrial((changed) => cells.map((cell) => toPlain(cell, changed)));
      const changes = changesIn(proposal, resolution.settle()).map((change, i) => ({
        ...change,
        ...(before[i] !== undefined && { before: before[i] }),
        ...(origins[i] && { origin: origins[i] }),
        ...(after[i] !== undefined && { after: after[i] }),
      }));
      return { changes };
    });
  }
}
