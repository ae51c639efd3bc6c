/** A constraint is redundant if the others imply it, whatever is decided. */
import type { Statement } from "../../model/declarations.js";
import { ResolventError } from "../../model/diagnostics.js";
import type { Expression } from "../../model/expression.js";
import { locate } from "../../model/source.js";
import type { Cause } from "../../src/api/conflicts.js";
import { not, type Literal } from "../search/circuit.js";
import { Search } from "../search/search.js";
import type { Requirement } from "../space/requirements.js";
import { winnerOf } from "../space/resolving/learning.js";
import type { Space } from "../space/space.js";
import type { Job } from "../space/terms/places.js";
import { explain } from "./explanation.js";
import type { Inquiry } from "./inquiry.js";
import type { Reasoner } from "./reasoner.js";

/** Type restrictions and the rules of a feature tree are structure, not constraints that someone could delete. */
function isWritten({ kind, job }: Requirement): boolean {
  const task = job.rule?.task;
  // A check of frozen values alone is true as they stand, which does not make it redundant.
  return kind === "constraint" && job.varies && task!.kind !== "restriction" && !task!.statement!.structural;
}

/** The space must not rest on decisions, nor on bounds that the constraint in question may be the source of. */
function inquiryFor(reasoner: Reasoner): Inquiry {
  const common = reasoner.resolution.decided.size === 0 ? reasoner.inquiry() : undefined;
  if (common?.space.places.every(({ usage }) => !usage.bounds)) return common;
  return reasoner.inquiry({ typeBoundsOnly: true, ignored: () => true, once: true });
}

/** Each written constraint with the literal that says that all its instances hold. One that gives a value is needed for that. */
function writtenConstraints({ requirements, circuit, places }: Space): { statement: Statement; literal: Literal }[] {
  const giving = new Set<Job>();
  for (const place of places) {
    const matters = !place.choice || place.choice.decided !== 1 || !!winnerOf(place);
    for (const { job } of matters ? (place.writers ?? []) : []) giving.add(job);
  }
  const instances = new Map<Expression, { statement: Statement; literals: Literal[]; gives: boolean }>();
  for (const { job, literal } of requirements.filter(isWritten)) {
    const statement = job.rule!.task.statement!;
    if (!instances.has(statement.expression))
      instances.set(statement.expression, { statement, literals: [], gives: false });
    const entry = instances.get(statement.expression)!;
    entry.literals.push(literal);
    entry.gives ||= giving.has(job);
  }
  return [...instances.values()].flatMap(({ statement, literals, gives }) =>
    gives ? [] : [{ statement, literal: circuit.all(literals) }],
  );
}

function search(
  inquiry: Inquiry,
  found: (statement: Statement) => void,
  progress: (done: number, total: number) => void,
): void {
  const { space } = inquiry;
  const written = writtenConstraints(space);
  if (written.length === 0 || inquiry.isVoid) return;
  const judged = new Set(written.map(({ statement }) => statement.expression));
  inquiry.search.solve();
  const own = new Search(space.circuit, inquiry.effort, inquiry.search.inputs());
  for (const requirement of space.requirements)
    if (!isWritten(requirement) || !judged.has(requirement.job.rule!.task.statement!.expression))
      own.require(requirement.literal);
  own.prepare(written.flatMap(({ literal }) => [literal, not(literal)]));
  const literals = (start: number, end: number): Literal[] => written.slice(start, end).map(({ literal }) => literal);
  own.assuming(literals(0, written.length), () => own.solve());
  // Halving gives each constraint all the others as assumptions, in n log n steps.
  const examine = (from: number, to: number): void => {
    if (to - from === 1) {
      inquiry.effort.spend();
      if (!own.isPossible(not(written[from].literal))) found(written[from].statement);
      return progress(to, written.length);
    }
    const middle = (from + to) >> 1;
    own.assuming(literals(middle, to), () => examine(from, middle));
    own.assuming(literals(from, middle), () => examine(middle, to));
  };
  examine(0, written.length);
}

export function redundantConstraints(
  reasoner: Reasoner,
  found: (statement: Statement) => void,
  progress: (done: number, total: number) => void,
): void {
  search(inquiryFor(reasoner), found, progress);
}

/** The other constraints that imply the one that starts at that place. */
export function explainRedundancy(
  { file, line, column }: { file: string; line: number; column?: number },
  reasoner: Reasoner,
): Cause[] {
  const inquiry = inquiryFor(reasoner);
  const { space } = inquiry;
  for (const { statement, literal } of inquiry.isVoid ? [] : writtenConstraints(space)) {
    const start = locate(statement.span);
    if (start.file !== file || start.line !== line || (column !== undefined && start.column !== column)) continue;
    const isInstance = ({ rule }: Pick<Job, "rule">): boolean =>
      rule?.task.statement?.expression === statement.expression;
    const others = new Search(space.circuit, inquiry.effort);
    for (const requirement of space.requirements) if (!isInstance(requirement.job)) others.require(requirement.literal);
    if (others.allows([not(literal)])) continue;
    const jobs = space.jobs.filter(isInstance);
    const goal = (asked: Space): Literal[] => [
      not(asked.circuit.all(asked.requirements.flatMap(({ job, literal: holds }) => (isInstance(job) ? [holds] : [])))),
    ];
    const cells = jobs.flatMap(({ reads }) => reads.map(({ cell }) => cell));
    return explain(inquiry, {
      parts: [...new Set(jobs.map((job) => space.partOf(job)))],
      goal,
      cells,
      except: (rule) => isInstance({ rule }),
    }).causes;
  }
  throw new ResolventError("nothing-to-explain", `no redundant constraint starts at ${file}:${line}`);
}
