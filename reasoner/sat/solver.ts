/** Keeps one problem in step with a configuration, so that a decision costs no new encoding and keeps what is known. */
import { ResolventError } from "../../model/diagnostics.js";
import type { Budget } from "../../src/api/questions.js";
import { Evaluation } from "../evaluation/evaluation.js";
import { lockOf } from "../resolution/freezing.js";
import { pendingOrigin } from "../resolution/refusals.js";
import type { ChangeLog, Resolution } from "../resolution/resolution.js";
import { FALSE } from "../search/circuit.js";
import type { SatSolver } from "../search/sat-solver.js";
import type { SearchHost } from "../search/search.js";
import type { Cell } from "../state/cell.js";
import type { Rule } from "../state/rule.js";
import { Undefined } from "../state/values.js";
import { restrictionsOn, scalarType, steeredRun } from "./encoding/cell-roles.js";
import type { Leaf } from "./encoding/leaf.js";
import type { Manner } from "./encoding/leaves.js";
import { isBinding, Premises } from "./premises.js";
import { Problem, type Fact } from "./problem.js";

/** Questions leave gates behind; past this many the problem is encoded anew. */
const MOST_LEFTOVER_GATES = 20_000;

export class Solver implements SearchHost {
  private problem: Problem | undefined;
  private log: ChangeLog | undefined;
  private hasAllConstraints = false;
  private encodedSize = 0;
  private binding: Premises | undefined;
  private present: Premises | undefined;
  private cancelled: (() => boolean) | undefined;

  constructor(
    readonly resolution: Resolution,
    readonly createSolver: () => SatSolver,
  ) {}

  tick(): void {
    if (this.cancelled?.()) throw new ResolventError("cancelled", "the search was cancelled or ran out of time");
  }

  within<Result>({ signal, timeLimit }: Budget, work: () => Result): Result {
    const outer = this.cancelled;
    const deadline = Date.now() + (timeLimit ?? Infinity);
    if (signal || timeLimit !== undefined) this.cancelled = () => !!signal?.aborted || Date.now() >= deadline;
    try {
      this.tick();
      return work();
    } finally {
      this.cancelled = outer;
    }
  }

  /** Takes note of what has changed in the configuration, which must be settled. */
  update(): void {
    const { problem, log } = this;
    if (!problem || !log || (log.cells.size === 0 && log.rules.size === 0)) return;
    let valid = problem.circuit.size <= 2 * this.encodedSize + MOST_LEFTOVER_GATES;
    for (const cell of log.cells) valid &&= problem.leaves.covers(cell);
    for (const rule of log.rules) {
      if (rule.withdrawn) valid &&= !problem.constraints.has(rule);
      else this.hasAllConstraints &&= problem.constraints.has(rule);
    }
    if (log.cells.size > 0 || !valid || !this.hasAllConstraints) this.binding = this.present = undefined;
    log.cells.clear();
    log.rules.clear();
    if (valid) return;
    this.resolution.stopLog(log);
    this.problem = this.log = undefined;
    this.hasAllConstraints = false;
  }

  /** A problem of its own with all constraints, for a question that changes it or outlasts the current decisions. */
  separateProblem(manner?: Manner): Problem {
    this.resolution.settle();
    const problem = new Problem(this.resolution.store, this, manner);
    problem.settled(() => problem.include(this.resolution.constraints));
    return problem;
  }

  /** All products that the decisions allow. The problem has a leaf for each of the cells that can have one. */
  bindingPremises(cells: readonly Cell[] = []): Premises {
    this.update();
    const known = this.binding;
    if (known && cells.every((cell) => this.isCovered(cell, known))) return known;
    return (this.binding = this.encode((problem) => {
      if (!this.hasAllConstraints) problem.include(this.resolution.constraints);
      this.hasAllConstraints = true;
      for (const cell of cells) problem.leaves.of(cell);
      const facts = problem.facts(true, isBinding);
      return new Premises(problem, facts, problem.gaps(facts));
    }));
  }

  /**
   * The completions of the current values. A constraint that read only final values has its final result, so only the
   * others are encoded.
   */
  presentPremises(cell?: Cell): Premises {
    this.update();
    const wanted = cell && (pendingOrigin(cell) || this.hasOneLiteral(cell)) ? cell : undefined;
    const known = this.present;
    if (known && (!wanted || known.problem.leaves.all.has(wanted) || known.problem.leaves.given.has(wanted)))
      return known;
    this.resolution.check();
    this.update();
    const present = (problem: Problem, cells: readonly Cell[]): Premises => {
      if (problem !== this.problem || !this.hasAllConstraints) this.includeOpenConstraints(problem);
      for (const one of cells) problem.leaves.of(one);
      const facts = problem.facts(false);
      if (problem.leaves.tooWide)
        problem.include(
          [...problem.leaves.all.keys()]
            .flatMap(restrictionsOn)
            .filter((rule) => this.resolution.constraints.has(rule)),
        );
      return new Premises(problem, facts, undefined, this.untestedNulls(problem, facts));
    };
    // Asking for one waiting cell after another would redo the facts each time.
    const cells = wanted ? [wanted, ...this.resolution.waitingCells()] : [];
    const shared = this.encode((problem) => present(problem, cells));
    if (!shared.problem.leaves.tooWide) return (this.present = shared);
    // With the current values as constants, far more arithmetic can be encoded, but only until one of them changes.
    const exact = new Problem(this.resolution.store, this, { onlyOpen: true });
    return (this.present = exact.settled(() => present(exact, cells)));
  }

  /** Whether a value that the solver may choose can change the constraint's result. */
  hasSayIn(rule: Rule): boolean {
    const evaluation = new Evaluation(this.resolution.store);
    return rule.lastRun!.reads.some(
      (cell) =>
        evaluation.read(cell) instanceof Undefined &&
        !!scalarType(cell, evaluation) &&
        (!lockOf(cell, evaluation) || !!pendingOrigin(cell)),
    );
  }

  private includeOpenConstraints(problem: Problem): void {
    const { open, constraints } = this.resolution;
    // One that can assign may replace a value once open structure is given, so that value must not count as final.
    problem.include(
      [...open].filter((rule) => !problem.constraints.has(rule) && (rule.phase !== "check" || this.hasSayIn(rule))),
    );
    const includeReaders = ({ readers }: Cell): void =>
      problem.include(
        (readers?.runs ?? []).flatMap((run) =>
          run === run.rule.lastRun && constraints.has(run.rule) ? [run.rule] : [],
        ),
      );
    // A value is not final while an assignment, plain or inside a constraint, is waiting to replace it.
    for (const cell of this.resolution.waitingCells()) if (cell.latest && pendingOrigin(cell)) includeReaders(cell);
    for (const cell of problem.leaves.assigned) includeReaders(cell);
  }

  private hasOneLiteral(cell: Cell): boolean {
    const type = scalarType(cell, this.resolution.settle());
    return type?.kind === "enum" && type.literals.size === 1;
  }

  /** A new leaf that has no fact and steers nothing changes nothing else, so the premises still stand. */
  private isCovered(cell: Cell, { problem: { leaves } }: Premises): boolean {
    if (leaves.all.has(cell) || leaves.given.has(cell)) return true;
    const { evaluation } = leaves;
    if (
      cell.decision !== undefined ||
      cell.kind === "element" ||
      lockOf(cell, evaluation) ||
      steeredRun(cell, evaluation)
    )
      return false;
    leaves.of(cell);
    if (cell.writers || cell.parent) this.present = undefined;
    return true;
  }

  /** Whether "no value" is a choice must not depend on which other questions were asked before. */
  private untestedNulls(problem: Problem, facts: readonly Fact[]): Leaf[] {
    const nullable = [...problem.leaves.all.values()].filter(({ isNull }) => isNull !== FALSE);
    const bound = new Set(nullable.length > 0 ? facts.map(({ leaf }) => leaf) : []);
    const isOpen = (rule: Rule | undefined): boolean =>
      !!rule && (!rule.isConstraint || this.resolution.open.has(rule));
    return nullable.filter((leaf) => !bound.has(leaf) && ![...problem.leaves.nullTestsOf(leaf)].some(isOpen));
  }

  private encode(work: (problem: Problem) => Premises): Premises {
    this.resolution.settle();
    if (!this.problem) {
      this.problem = new Problem(this.resolution.store, this);
      this.log = this.resolution.startLog();
      this.encodedSize = 0;
    }
    const { problem } = this;
    const [circuit, constraints, leaves] = [problem.circuit, problem.constraints.size, problem.leaves.all.size];
    const premises = problem.settled(() => work(problem));
    if (circuit !== problem.circuit || constraints !== problem.constraints.size || leaves !== problem.leaves.all.size) {
      this.binding = this.present = undefined;
      this.encodedSize = problem.circuit.size;
    }
    return premises;
  }
}
