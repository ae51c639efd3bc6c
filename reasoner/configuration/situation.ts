/** One configuration's resolver and reasoner, and what they have found since the decisions last changed. */
import { compareLocations, ResolventError, type Diagnostic } from "../../model/diagnostics.js";
import type { Cause, Conflict, UnwordedConflict, Wording } from "../../src/api/conflicts.js";
import type { Budget } from "../../src/api/questions.js";
import type { ValueState } from "../../src/api/values.js";
import { distinctCauses, stateOf } from "../conflicts/causes.js";
import { warningsOf } from "../conflicts/findings.js";
import { standardMessage } from "../conflicts/wording.js";
import { Evaluation } from "../evaluation/evaluation.js";
import { Present } from "../questions/present.js";
import { Reasoner } from "../questions/reasoner.js";
import type { Resolution } from "../resolution/resolution.js";
import { Effort, SearchError } from "../search/effort.js";
import type { SatSolver } from "../search/sat-solver.js";
import type { Cell } from "../state/cell.js";
import { findCell, splitPath } from "../state/paths.js";
import { Undefined, type Value } from "../state/values.js";
import { conflictsOf } from "./conflicts.js";
import { Outlook, type Unasked } from "./outlook.js";

export interface ReasoningSettings {
  readonly wording: Wording;
  readonly createSolver?: () => SatSolver;
  /** Off, only the resolver runs: there are no conflicts and no implied values. */
  readonly reason: boolean;
  /** For the searches that nobody asked for. */
  readonly budget: Budget;
}

/** The work that such a search may take without a budget: a few seconds. */
const ALLOWANCE = 100_000;

const UNDECIDED: Diagnostic = {
  severity: "warning",
  code: "undecided",
  message:
    "the search could not decide in time whether these values can be completed; a longer time limit may settle it",
};

/** Reads the configuration as its user sees it, with implied values. */
class UserView extends Evaluation {
  constructor(
    resolution: Resolution,
    private readonly outlook: Outlook | undefined,
  ) {
    super(resolution.store);
  }

  override read(cell: Cell): Value {
    const value = super.read(cell);
    const implied = value instanceof Undefined ? this.outlook?.implied(cell) : undefined;
    return implied === undefined ? value : implied;
  }
}

/** Turns the end of a search into the error that callers know. */
export function searching<Result>(work: () => Result): Result {
  try {
    return work();
  } catch (error) {
    throw error instanceof SearchError ? new ResolventError(error.code, error.message) : error;
  }
}

export class Situation {
  readonly reasoner: Reasoner;
  private present: Present | undefined;
  private ownOutlook: Outlook | undefined;
  private ownConflicts: readonly Conflict[] | undefined;

  constructor(
    private readonly resolution: Resolution,
    private readonly settings: ReasoningSettings,
  ) {
    this.reasoner = new Reasoner(resolution, new Effort(settings.createSolver));
    resolution.settle();
  }

  /** The resolver under the user's decisions alone. */
  decided(): Resolution {
    this.ownOutlook?.hide();
    return this.resolution;
  }

  /** The resolver with the implied values too. */
  shown(): Resolution {
    this.outlook?.show();
    return this.resolution;
  }

  /** To be called, with no implied value in force, when the decisions change. */
  forget(): void {
    this.ownOutlook = this.ownConflicts = undefined;
  }

  view(): Evaluation {
    return new UserView(this.shown(), this.outlook);
  }

  /** A path may lead through an implied reference or type. */
  cell(path: string): Cell {
    const { root, steps } = splitPath(path, this.resolution.store);
    if (steps.length === 0) return root;
    try {
      return findCell(path, this.resolution.settle());
    } catch (error) {
      if (!(error instanceof ResolventError) || error.code !== "unknown-path") throw error;
      return findCell(path, this.shown().settle());
    }
  }

  /** The implied types and lengths around a cell, outermost first. A decision on the cell takes them for granted. */
  impliedAround({ parent }: Cell): [Cell, Value][] {
    if (!parent) return [];
    const origin = (this.decided(), parent.latest?.origin);
    const implied = origin && origin.kind !== "declaration" ? undefined : this.outlook?.fed.get(parent);
    return [...this.impliedAround(parent), ...(implied ? [[parent, implied.value] as [Cell, Value]] : [])];
  }

  impliedCells(): Iterable<Cell> {
    return this.outlook?.candidates() ?? [];
  }

  /** The evaluation is that of `shown`. */
  stateOf(cell: Cell, evaluation: Evaluation): ValueState {
    const { outlook } = this;
    const state = stateOf(cell, evaluation);
    if (state === "undefined") return outlook?.implied(cell) === undefined ? state : "implied";
    if (state !== "decided" || !outlook?.fed.size) return state;
    const isImplied = (part: Cell): boolean =>
      outlook.fed.has(part) ||
      (part.kind === "element" && outlook.fed.has(part.parent!) && this.isImpliedSet(part.parent!));
    const isByUser = (part: Cell): boolean =>
      (part.decision !== undefined && !isImplied(part)) || (part.decisionsInside > 0 && [...part.parts].some(isByUser));
    return isByUser(cell) ? state : "implied";
  }

  /** The causes, with the reasons for implied values in the place of the decisions that stand for them. */
  withReasons(causes: readonly Cause[], implied?: Cell, seen = new Set<Cell>()): Cause[] {
    const { outlook } = this;
    if (!outlook || (outlook.fed.size === 0 && !implied)) return [...causes];
    const reasonsFor = (cell: Cell): Cause[] =>
      seen.size === seen.add(cell).size
        ? []
        : this.withReasons(
            searching(() => outlook.reasonsFor(cell)),
            undefined,
            seen,
          );
    const fed = [...outlook.fed.keys()];
    if (implied) {
      const sources = outlook.fed.has(implied)
        ? [implied]
        : fed.filter((cell) => cell.isWithin(implied) || implied.isWithin(cell));
      return distinctCauses((sources.length > 0 ? sources : [implied]).flatMap(reasonsFor));
    }
    const cellOf = ({ kind, path }: Cause): Cell | undefined =>
      kind === "decision"
        ? fed.find((cell) => cell.path === path || (this.isImpliedSet(cell) && path!.startsWith(`${cell.path}[`)))
        : undefined;
    return distinctCauses(causes.flatMap((cause) => ((cell) => (cell ? reasonsFor(cell) : [cause]))(cellOf(cause))));
  }

  /** Whether the decisions that are in force, which may be on trial, give no conflict. */
  isClear(): boolean {
    const outlook = new Outlook(this.reasoner, (this.present ??= new Present(this.reasoner)), this.unasked);
    try {
      return outlook.findings.length === 0 && outlook.spoiled.length === 0;
    } finally {
      outlook.hide();
    }
  }

  get conflicts(): readonly Conflict[] {
    const { outlook } = this;
    if (!outlook) return [];
    if (this.ownConflicts) return this.ownConflicts;
    const found = searching(() => conflictsOf(outlook, this.reasoner, this.unasked)).map((conflict) =>
      this.withImplied(conflict),
    );
    const distinct = [...new Map(found.map((conflict) => [conflict.id, conflict])).values()];
    distinct.sort(
      (a, b) =>
        compareLocations(a.location, b.location) ||
        (a.constraint.path ?? "").localeCompare(b.constraint.path ?? "") ||
        (a.id < b.id ? -1 : 1),
    );
    return (this.ownConflicts = Object.freeze(distinct.map((conflict) => this.worded(conflict))));
  }

  get diagnostics(): Diagnostic[] {
    return [...warningsOf(this.shown()), ...(this.outlook?.isUndecided ? [UNDECIDED] : [])];
  }

  worded(conflict: UnwordedConflict): Conflict {
    const { id, kind, ...rest } = conflict;
    return { id, kind, message: this.settings.wording(conflict, standardMessage(conflict)), ...rest };
  }

  /** The view of a trial's decisions, with what they imply. */
  onTrial<Result>(read: (view: Evaluation) => Result): Result {
    const outlook = this.settings.reason
      ? new Outlook(this.reasoner, (this.present ??= new Present(this.reasoner)), this.unasked)
      : undefined;
    try {
      return read(new UserView(this.resolution, outlook));
    } finally {
      outlook?.hide();
    }
  }

  private get outlook(): Outlook | undefined {
    if (!this.settings.reason) return undefined;
    return (this.ownOutlook ??= searching(
      () => new Outlook(this.reasoner, (this.present ??= new Present(this.reasoner)), this.unasked),
    ));
  }

  private isImpliedSet(cell: Cell): boolean {
    const { value } = this.outlook!.fed.get(cell)!;
    return (
      typeof value === "object" &&
      value !== null &&
      "items" in value &&
      !value.items.some((item) => item instanceof Undefined)
    );
  }

  private withImplied(conflict: UnwordedConflict): UnwordedConflict {
    const { fed } = this.outlook!;
    if (fed.size === 0) return conflict;
    const paths = new Set([...fed.keys()].map(({ path }) => path));
    const variables = conflict.variables.map(({ origin, ...variable }) =>
      paths.has(variable.path) && variable.state === "decided"
        ? { ...variable, state: "implied" as const }
        : { ...variable, ...(origin && { origin }) },
    );
    return { ...conflict, variables, causes: this.withReasons(conflict.causes) };
  }

  private readonly unasked: Unasked = (search) => {
    const { effort } = this.reasoner;
    const { budget } = this.settings;
    if (!budget.signal && budget.timeLimit === undefined) return effort.attempt(ALLOWANCE, search);
    try {
      return effort.within(budget, search);
    } catch (error) {
      if (!(error instanceof SearchError) || error.code !== "cancelled") throw error;
      // It may have been the budget of the question around it.
      return void effort.spend();
    }
  };
}
