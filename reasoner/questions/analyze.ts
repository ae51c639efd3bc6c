/** Anomalies of a model under the present decisions, and their reasons. */
import { ResolventError } from "../../model/diagnostics.js";
import { baseOf } from "../../model/types.js";
import type { Cause } from "../../src/api/conflicts.js";
import type { Analysis, AnalyzeOptions, QuestionOptions } from "../../src/api/questions.js";
import { distinctCauses, statementCause } from "../conflicts/causes.js";
import { TRUE, type Literal } from "../search/circuit.js";
import { SearchError } from "../search/effort.js";
import { parentOf } from "../space/cut-offs.js";
import type { Part } from "../space/parts.js";
import type { Space } from "../space/space.js";
import { Listing, type Place } from "../space/terms/places.js";
import { Truth, UNKNOWN, whenCase } from "../space/terms/terms.js";
import { compareCells, type Cell } from "../state/cell.js";
import type { Value } from "../state/values.js";
import { jobCause } from "./causes.js";
import { Confirmation, type Verdict } from "./confirmation.js";
import { explain } from "./explanation.js";
import type { Inquiry } from "./inquiry.js";
import type { Reasoner } from "./reasoner.js";
import { redundantConstraints } from "./redundancy.js";
import { whyVoid } from "./unsatisfiable.js";

/** The places that stand for the cell as the configuration has it now, or would once its compound had a value. */
function placesFor(cell: Cell, space: Space): readonly Place[] {
  const places = space.placesOf(cell).filter(({ varies }) => varies);
  const own = places.filter(({ invented }) => !invented);
  return own.length > 0 ? own : places;
}

/** Where the cell is there and may have the value. */
function having(cell: Cell, value: Value, space: Space): Literal {
  const { circuit } = space;
  const ways = placesFor(cell, space).map(({ there, value: term }) =>
    circuit.and(
      there,
      term instanceof Truth
        ? value
          ? term.yes
          : term.no
        : whenCase(term, circuit, (one) => one === value || one === UNKNOWN),
    ),
  );
  return circuit.any(ways);
}

/** Where the Boolean is there and is not true. */
function notTrue(cell: Cell, space: Space): Literal {
  const { circuit } = space;
  return circuit.any(
    placesFor(cell, space).map(({ there, value }) =>
      circuit.and(there, value instanceof Truth ? value.yes ^ 1 : whenCase(value, circuit, (one) => one !== true)),
    ),
  );
}

function optionalParent({ variable, parent }: Cell, space: Space): Cell | undefined {
  const above = !parent && variable.feature && variable.feature.group !== "mandatory" ? parentOf(variable) : undefined;
  return above && space.resolution.store.roots.get(above);
}

const partsOf = (cell: Cell, space: Space): Part[] => [
  ...new Set(placesFor(cell, space).map((place) => space.partOf(place))),
];

class Findings {
  satisfiable: Analysis["satisfiable"] = "unknown";
  readonly core: string[] = [];
  readonly dead: string[] = [];
  readonly falseOptional: string[] = [];
  readonly deadLiterals: Analysis["deadLiterals"][number][] = [];
  readonly unknown: Analysis["unknown"][number][] = [];

  examine(inquiry: Inquiry, onProgress: AnalyzeOptions["onProgress"]): void {
    const { space } = inquiry;
    const confirmations = new Map<Part, Confirmation>();
    const confirmationFor = (parts: readonly Part[]): Confirmation => {
      if (parts.length !== 1) return new Confirmation(inquiry, parts);
      if (!confirmations.has(parts[0])) confirmations.set(parts[0], new Confirmation(inquiry, parts));
      return confirmations.get(parts[0])!;
    };
    const verdicts = inquiry.isVoid
      ? ["no"]
      : space.parts.filter((part) => !inquiry.isExact(part)).map((part) => confirmationFor([part]).allows([]));
    this.satisfiable = verdicts.includes("no")
      ? "no"
      : verdicts.every((verdict) => verdict === "yes")
        ? "yes"
        : "unknown";
    if (this.satisfiable === "no") return;
    const isExamined = ({ type, varies, cell, owner, invented }: Place): boolean =>
      varies &&
      /^(boolean|enum)$/.test(baseOf(type).kind) &&
      !cell.variable.auxiliary &&
      !(invented && isInList(owner));
    const cells = [...new Set(space.places.filter(isExamined).map(({ cell }) => cell))].sort(compareCells);
    inquiry.prepare();
    cells.forEach((cell, done) => {
      inquiry.effort.spend();
      this.examineCell(cell, inquiry, confirmationFor(partsOf(cell, space)));
      onProgress?.({ stage: "variables", done: done + 1, total: cells.length });
    });
  }

  private examineCell(cell: Cell, { space }: Inquiry, confirmation: Confirmation): void {
    const { path } = cell;
    const places = placesFor(cell, space);
    const doubts: Exclude<Verdict, string>[] = [];
    const isImpossible = (...literals: Literal[]): boolean => {
      const verdict = confirmation.allows(literals);
      // What the encoding cannot compute may or may not have the value.
      const vague = places.flatMap(({ value }) => whenCase(value, space.circuit, (one) => one === UNKNOWN) || []);
      if (typeof verdict !== "string") doubts.push(verdict);
      else if (
        verdict === "yes" &&
        vague.length > 0 &&
        confirmation.allows([...literals, ...vague.map((one) => one ^ 1)]) !== "yes"
      )
        doubts.push({
          outcome: "unknown",
          because: places.flatMap(({ writers = [] }) => writers.map(({ job }) => jobCause(job, space))),
        });
      return verdict === "no";
    };
    const there = space.circuit.any(places.map((place) => place.there));
    if (there !== TRUE && confirmation.allows([there]) === "no") return;
    const type = baseOf(places[0].type);
    const parent = optionalParent(cell, space);
    if (type.kind === "enum") {
      for (const literal of type.literals.values())
        if (isImpossible(having(cell, literal, space))) this.deadLiterals.push({ path, literal: literal.name });
    } else if (isImpossible(having(cell, true, space))) this.dead.push(path);
    else {
      if (isImpossible(notTrue(cell, space))) this.core.push(path);
      if (parent && isImpossible(having(parent, true, space), notTrue(cell, space))) this.falseOptional.push(path);
    }
    if (doubts.length > 0)
      this.unknown.push({ path, because: distinctCauses(doubts.flatMap(({ because }) => because)) });
  }
}

const isInList = (owner: Place["owner"]): boolean =>
  !!owner && ((owner instanceof Listing && !!owner.writer.invented) || isInList(owner.place.owner));

/** A cancelled analysis gives what it has found. */
export function analyze(reasoner: Reasoner, options: AnalyzeOptions): Analysis {
  const { scope, keepDefaults, onProgress } = options;
  const roots = [...reasoner.resolution.store.roots.keys()].filter(({ auxiliary }) => !auxiliary);
  const variables = roots.filter(({ feature }) => feature).length || roots.length;
  let findings = new Findings();
  const redundant: Cause[] = [];
  let partial = false;
  try {
    reasoner.effort.within(options, () => {
      reasoner.ask({ scope, keepDefaults }, (inquiry) => (findings = new Findings()).examine(inquiry, onProgress));
      if (findings.satisfiable === "no" || options.redundant === false) return;
      const progress = (done: number, total: number): void => onProgress?.({ stage: "constraints", done, total });
      redundantConstraints(reasoner, (statement) => redundant.push(statementCause(statement)), progress);
    });
  } catch (error) {
    if (!(error instanceof SearchError) || error.code !== "cancelled") throw error;
    partial = true;
  }
  const { satisfiable, core, dead, falseOptional, deadLiterals, unknown } = findings;
  return {
    variables,
    satisfiable,
    void: satisfiable === "no",
    core,
    dead,
    falseOptional,
    deadLiterals,
    redundant,
    unknown,
    ...(partial && { partial }),
  };
}

/** Why there is no product, or why the Boolean is dead, core or false-optional. */
export function explainAnomaly(
  cell: Cell | undefined,
  reasoner: Reasoner,
  { scope, keepDefaults }: QuestionOptions,
): readonly Cause[] {
  return reasoner.ask({ scope, keepDefaults }, (inquiry) => {
    const { space } = inquiry;
    const whole = new Confirmation(inquiry);
    if (inquiry.isVoid || whole.allows([]) === "no") return whyVoid(inquiry, whole.lemmas, reasoner).causes;
    const isBoolean = cell && placesFor(cell, space).some(({ type }) => baseOf(type).kind === "boolean");
    const parent = cell && optionalParent(cell, space);
    const goals = !isBoolean
      ? []
      : [
          (asked: Space) => [having(cell, true, asked)],
          (asked: Space) => [notTrue(cell, asked)],
          ...(parent ? [(asked: Space) => [having(parent, true, asked), notTrue(cell, asked)]] : []),
        ];
    for (const goal of goals) {
      const parts = partsOf(cell!, space);
      const confirmation = new Confirmation(inquiry, parts);
      if (confirmation.allows(goal(space)) === "no")
        return explain(inquiry, { parts, goal, cells: parent ? [cell!, parent] : [cell!], lemmas: confirmation.lemmas })
          .causes;
    }
    throw new ResolventError(
      "nothing-to-explain",
      cell ? `${cell.path} is not dead, core or false-optional` : "the model is not void",
    );
  });
}
