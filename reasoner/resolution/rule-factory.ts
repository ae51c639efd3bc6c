/** Makes the rules that come with a project, a variable, a compound value, a container or a Constraint value. */
import type { Statement, Variable } from "../../model/declarations.js";
import type { Expression } from "../../model/expression.js";
import { baseOf, restrictionsOf, slotWithDefault, type Type } from "../../model/types.js";
import { canWrite } from "../evaluation/enforce.js";
import { ownAnnotations } from "../state/annotations.js";
import type { Cell } from "../state/cell.js";
import { Rule, type Placement, type Task } from "../state/rule.js";
import type { Frame, Instance, Quote } from "../state/values.js";
import type { Origin } from "../state/version.js";

const NO_LOCALS: Frame = [];
const writing = new WeakMap<Expression, boolean>();

function phaseOf({ expression, early, formula }: Statement, shared: boolean): Rule["phase"] {
  if (formula) return "check";
  if (expression.kind === "assign") return "assignment";
  const writes = (shared ? writing.get(expression) : undefined) ?? canWrite(expression);
  if (shared) writing.set(expression, writes);
  return !writes ? "check" : early ? "assignment" : "constraint";
}

/** Whether values of the type have parts or are Constraints, and so come with rules of their own. */
export function isStructured(type: Type): boolean {
  const { kind } = baseOf(type);
  return kind === "compound" || kind === "collection" || kind === "any" || kind === "constraint";
}

const storedAnnotationCache = new WeakMap<Variable, { annotation: Variable; statement?: Statement }[]>();

/** The annotations whose defaults cannot simply be looked up, since they have rules or depend on the moment. */
function storedAnnotations(declaration: Variable): readonly { annotation: Variable; statement?: Statement }[] {
  if (!declaration.annotations && declaration.project.annotations.size === 0) return [];
  let stored = storedAnnotationCache.get(declaration);
  if (stored) return stored;
  const isConstant = (expression: Expression): boolean =>
    expression.kind === "constant" || (expression.kind === "variable" && !!expression.variable.constant);
  stored = ownAnnotations(declaration)
    .map((annotation) => ({
      annotation,
      statement: declaration.annotationValues?.get(annotation.name) ?? annotation.default,
    }))
    .filter(
      ({ annotation: { type }, statement }) =>
        isStructured(type) || restrictionsOf(type).length > 0 || (statement && !isConstant(statement.expression)),
    );
  storedAnnotationCache.set(declaration, stored);
  return stored;
}

function insideAnnotation(cell: Cell | undefined): boolean {
  return !!cell && (cell.kind === "annotation" || insideAnnotation(cell.parent));
}

export class RuleFactory {
  private position = 0;

  constructor(
    private readonly placement: Placement,
    private readonly add: (rule: Rule) => void,
  ) {}

  statement(statement: Statement, frame: Frame = NO_LOCALS): void {
    this.constraint({ kind: "statement", statement }, frame);
  }

  variable(cell: Cell): void {
    const { variable } = cell;
    if (variable.default || isStructured(variable.type)) this.default(cell, variable, variable.default, NO_LOCALS);
    this.declared(cell, variable, NO_LOCALS);
  }

  /** `isGiven` tells the slots that get a value right away and so need no default. */
  instance({ type, cell }: Instance, isGiven: (slot: string) => boolean): void {
    const self = [cell];
    for (const slot of type.slots.values()) {
      const statement = isGiven(slot.name) ? undefined : slotWithDefault(type, slot.name)?.default;
      if (statement) this.default(cell.slot(slot.name), slot, statement, self);
      this.declared(cell.slot(slot.name), slot, self);
    }
    for (const ancestor of [...type.lineage.keys()].reverse()) {
      for (const statement of ancestor.statements) this.statement(statement, self);
    }
  }

  restrictions(target: Cell, type: Type, referenced = false): void {
    if (type.kind !== "typedef" && type.kind !== "reference") return;
    for (const statement of restrictionsOf(type))
      this.constraint({ kind: "restriction", target, statement, referenced }, [target]);
    const base = baseOf(type);
    if (base.kind === "reference" && !referenced) this.restrictions(target, base.target, true);
  }

  constraintValue(
    target: Cell,
    { expression, frame }: Quote,
    { project }: Origin,
    declaration: Variable | undefined,
  ): void {
    const { name } = target;
    this.constraint(
      {
        kind: "constraint-value",
        target,
        statement: { expression, project, span: expression.span, name, message: declaration?.message },
      },
      frame,
    );
  }

  private declared(cell: Cell, declaration: Variable, self: Frame): void {
    this.restrictions(cell, declaration.type);
    const stored = storedAnnotations(declaration);
    if (stored.length === 0 || insideAnnotation(cell)) return;
    for (const { annotation, statement } of stored) {
      this.default(cell.annotation(annotation.name), annotation, statement, self);
      this.restrictions(cell.annotation(annotation.name), annotation.type);
    }
  }

  private default(target: Cell, declaration: Variable, statement: Statement | undefined, frame: Frame): void {
    this.add(
      new Rule({ kind: "default", target, declaration, statement }, frame, "default", this.position++, this.placement),
    );
  }

  private constraint(task: Exclude<Task, { kind: "default" }>, frame: Frame): void {
    const phase = phaseOf(task.statement, !!this.placement.subject);
    this.add(new Rule(task, frame, phase, this.position++, this.placement));
  }
}
