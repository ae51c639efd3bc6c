/** One configuration's resolver and reasoner, and what they have found since the decisions last changed. */
import { compareLocations } from "../../model/diagnostics.js";
import type { Conflict, UnwordedConflict, Wording } from "../../src/api/conflicts.js";
import type { ValueState } from "../../src/api/values.js";
import { stateOf } from "../conflicts/causes.js";
import { describeFinding } from "../conflicts/describe.js";
import { findingsOf, type Finding } from "../conflicts/findings.js";
import { standardMessage } from "../conflicts/wording.js";
import { Evaluation } from "../evaluation/evaluation.js";
import type { Resolution } from "../resolution/resolution.js";
import { hiddenConflict, impliedValue } from "../sat/questions/implied.js";
import { Solver } from "../sat/solver.js";
import type { SatSolver } from "../search/sat-solver.js";
import type { Cell } from "../state/cell.js";
import type { Rule } from "../state/rule.js";
import { Undefined, type Value } from "../state/values.js";

export interface SessionSettings {
  readonly wording: Wording;
  readonly createSolver: () => SatSolver;
  /** Off, only the resolver runs: there are no conflicts and no implied values. */
  readonly reason: boolean;
}

/** Reads the configuration as its user sees it, with implied values. */
class UserView extends Evaluation {
  constructor(private readonly session: Session) {
    super(session.resolution.store);
  }

  override read(cell: Cell): Value {
    const value = super.read(cell);
    const implied = value instanceof Undefined ? this.session.implied(cell) : undefined;
    return implied === undefined ? value : implied;
  }
}

interface Knowledge {
  readonly revision: number;
  readonly implied: Map<Cell, Value | undefined>;
  findings?: Finding[];
  satisfiable?: boolean;
  conflicts?: readonly Conflict[];
}

/** A constraint fails by being false, or when an assignment in it is refused for good. */
function failedConstraint(finding: Finding): Rule | undefined {
  if (finding.kind === "false") return finding.rule;
  const rule = finding.kind === "refusal" ? finding.refusal.origin.rule : undefined;
  return rule?.isConstraint && !rule.lastRun!.open ? rule : undefined;
}

export class Session {
  readonly solver: Solver;
  private knowledge: Knowledge | undefined;

  constructor(
    readonly resolution: Resolution,
    private readonly settings: SessionSettings,
  ) {
    this.solver = new Solver(this.resolution, settings.createSolver);
    this.resolution.settle();
  }

  view(): Evaluation {
    this.resolution.settle();
    return new UserView(this);
  }

  implied(cell: Cell): Value | undefined {
    if (!this.settings.reason || !this.isSatisfiable()) return undefined;
    const { implied } = this.known;
    if (!implied.has(cell)) implied.set(cell, impliedValue(cell, this.solver));
    return implied.get(cell);
  }

  /** The cells that may have an implied value. */
  openCells(): Iterable<Cell> {
    return this.settings.reason && this.isSatisfiable()
      ? [...this.solver.presentPremises().problem.leaves.all.keys(), ...this.resolution.waitingCells()]
      : [];
  }

  stateOf(cell: Cell, evaluation: Evaluation): ValueState {
    const state = stateOf(cell, evaluation);
    return state === "undefined" && this.implied(cell) !== undefined ? "implied" : state;
  }

  isClear(): boolean {
    return this.standingFindings().length === 0 && this.isSatisfiable();
  }

  get conflicts(): readonly Conflict[] {
    if (!this.settings.reason) return [];
    if (this.known.conflicts) return this.known.conflicts;
    const findings = this.standingFindings();
    const evaluation = this.resolution.settle();
    const found = findings.map((finding) => describeFinding(finding, evaluation));
    if (!findings.some(failedConstraint) && !this.isSatisfiable()) found.push(hiddenConflict(this.solver));
    const distinct = [...new Map(found.map((conflict) => [conflict.id, conflict])).values()];
    distinct.sort(
      (a, b) =>
        compareLocations(a.location, b.location) ||
        (a.constraint.path ?? "").localeCompare(b.constraint.path ?? "") ||
        (a.id < b.id ? -1 : 1),
    );
    return (this.known.conflicts = Object.freeze(distinct.map((conflict) => this.worded(conflict))));
  }

  worded(conflict: UnwordedConflict): Conflict {
    const { id, kind, ...rest } = conflict;
    return { id, kind, message: this.settings.wording(conflict, standardMessage(conflict)), ...rest };
  }

  private get known(): Knowledge {
    const { revision } = this.resolution;
    if (this.knowledge?.revision !== revision) this.knowledge = { revision, implied: new Map() };
    return this.knowledge;
  }

  private get findings(): Finding[] {
    return (this.known.findings ??= findingsOf(this.resolution));
  }

  /** A constraint that is false for good settles the matter without the solver. */
  private isSatisfiable(): boolean {
    const { known, solver } = this;
    if (known.satisfiable !== undefined) return known.satisfiable;
    const failed = this.findings.flatMap((finding) => failedConstraint(finding) ?? []);
    if (!failed.every((rule) => solver.hasSayIn(rule))) return (known.satisfiable = false);
    if (solver.presentPremises().search.solve()) return (known.satisfiable = true);
    // A constraint that was left out as settled may still hold an assignment that offers a way out.
    solver.bindingPremises();
    return (known.satisfiable = solver.presentPremises().search.solve());
  }

  /** A constraint such as `isDefined(x)` is met by an implied value too. */
  private standingFindings(): Finding[] {
    const evaluation = this.resolution.settle();
    return this.findings.filter((finding) => {
      if (finding.kind !== "false" || !finding.rule.lastRun!.open) return true;
      return finding.rule.lastRun!.reads.some(
        (cell) => evaluation.read(cell) instanceof Undefined && this.implied(cell) === undefined,
      );
    });
  }
}
