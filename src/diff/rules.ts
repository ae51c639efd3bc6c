/** The rules of a model, sorted by what they do: constraints only reject products, and writers give values. */
import { compoundsOf, type Statement, type TypedModel, type Variable } from "../../model/declarations.js";
import type { Expression } from "../../model/expression.js";
import {
  baseOf,
  CONSTRAINT,
  familyOf,
  innermostElementOf,
  targetOf,
  type CompoundType,
  type Type,
} from "../../model/types.js";
import type { Configuration } from "../api/configuration.js";
import { pathOf, productVariables } from "./counterparts.js";
import { holdsConstraints, isLiteral, isScalar, rootOf, searchesInstances, survey } from "./survey.js";

/** The compounds that a value of the type can hold, however deep. */
export function compoundsIn(type: Type): Set<CompoundType> {
  const within = (outer: Type): CompoundType[] => {
    const base = baseOf(innermostElementOf(outer));
    return base.kind === "compound" ? familyOf(base) : [];
  };
  const found = new Set(within(type));
  for (const { slots } of found)
    for (const slot of slots.values()) for (const inner of within(slot.type)) found.add(inner);
  return found;
}

/** The constraint that a Constraint variable or slot starts with. */
export function heldConstraint({ type, default: given }: Variable): Statement | undefined {
  return baseOf(type) === CONSTRAINT && given?.expression.kind === "quote"
    ? { ...given, expression: given.expression.body }
    : undefined;
}

/** The value of an assignment that nothing conditions, and that names its target. */
export function plainValue({ expression }: Statement): Expression | undefined {
  if (expression.kind !== "assign" || !rootOf(expression.target)) return undefined;
  const { writes, indirect } = survey(expression.value);
  return writes.size > 0 || indirect ? undefined : expression.value;
}

export class Rules {
  readonly variables: readonly Variable[];
  /** Those of the projects; a compound's are with its type. */
  readonly constraints: Statement[] = [];
  /** What gives values in ways that are not followed here. It has to be the same in both models. */
  readonly opaque: Statement[] = [];
  /** Every part of every expression. */
  readonly nodes: Expression[] = [];
  /** The types that references and `allInstances` look for. */
  readonly sought: readonly Type[];
  private readonly writers = new Map<Variable, Statement[]>();
  private readonly writing = new Set<Statement>();
  /** For each variable, the first layer in which a rule reads it that will not follow a later assignment. */
  private readonly readOnceAt = new Map<Variable, number>();
  private writesIndirectly = false;

  constructor(
    readonly model: TypedModel,
    readonly configuration: Configuration,
  ) {
    this.variables = productVariables(model);
    const all = model.projects.flatMap(({ variables }) => variables);
    const compounds = compoundsOf(model);
    const slots = compounds.flatMap(({ ownSlots }) => [...ownSlots.values()]);
    const held = all.flatMap((variable) => heldConstraint(variable) ?? []);
    for (const statement of [...model.projects.flatMap(({ statements }) => statements), ...held])
      if (!this.noteWriter(statement)) this.constraints.push(statement);
    for (const statement of compounds.flatMap(({ statements }) => statements))
      if (this.noteWriter(statement)) this.opaque.push(statement);
    for (const statement of slots.flatMap((slot) => heldConstraint(slot) ?? []))
      if (this.noteWriter(statement)) this.opaque.push(statement);
    for (const variable of all) {
      const replaced = this.writersOf(variable).length > 0;
      if (holdsConstraints(variable.type) && (replaced || !heldConstraint(variable)))
        this.opaque.push(...this.givers(variable));
    }

    const defaults = [...all, ...slots]
      .filter(({ type }) => !holdsConstraints(type))
      .flatMap((one) => one.default ?? []);
    const frozen = [...model.freezes.keys()].flatMap((variable) => this.writersOf(variable));
    for (const { expression, project } of [...defaults, ...frozen, ...this.opaque])
      this.noteReadOnce(expression, project.stage);
    const restrictions = model.projects.flatMap(({ declarations }) =>
      [...declarations.values()].flatMap((one) => (one.kind === "typedef" && one.restriction) || []),
    );
    const conditions = new Set([...model.freezes.values()].flat().flatMap(({ except }) => except ?? []));
    for (const expression of [...[...defaults, ...restrictions].map((one) => one.expression), ...conditions])
      for (const node of survey(expression).nodes) this.nodes.push(node);
    const references = [...all, ...slots].map(({ type }) => baseOf(innermostElementOf(type)));
    const searches = this.nodes.filter(searchesInstances).map(({ type }) => innermostElementOf(type));
    this.sought = [...new Set([...references.filter(({ kind }) => kind === "reference"), ...searches].map(targetOf))];
  }

  isChangeable(variable: Variable): boolean {
    return (
      !(variable.constant || this.model.freezes.has(variable)) ||
      this.configuration.variable(pathOf(variable)).changeable
    );
  }

  writersOf(variable: Variable): readonly Statement[] {
    return this.writers.get(variable) ?? [];
  }

  /** Its default and its writers, in the order of the layers. */
  givers(variable: Variable): Statement[] {
    return [...(variable.default ? [variable.default] : []), ...this.writersOf(variable)];
  }

  writes(statement: Statement): boolean {
    return this.writing.has(statement);
  }

  /**
   * Whether some rule reads the variable before a later layer assigns it. Deciding the variable's final value and
   * leaving it alone then give different products.
   */
  isReadStale(variable: Variable): boolean {
    const last = this.writersOf(variable).at(-1);
    const overridden = last && (this.givers(variable).length > 1 || !isScalar(variable.type));
    return !!overridden && (this.readOnceAt.get(variable) ?? Infinity) <= last.project.stage;
  }

  /** Whether a compound, container or reference can be given any value of its type, whatever the model starts it with. */
  isFree(variable: Variable): boolean {
    const values = this.givers(variable).map((one) => (one === variable.default ? one.expression : plainValue(one)));
    const slots = [...compoundsIn(variable.type)].flatMap((type) =>
      [...type.lineage.keys()].flatMap((one) => [...one.ownSlots.values()]),
    );
    return (
      !this.writesIndirectly &&
      !variable.constant &&
      !this.model.freezes.has(variable) &&
      !this.isReadStale(variable) &&
      values.every((value) => value && isLiteral(value)) &&
      slots.every(
        (slot) => heldConstraint(slot) ?? (!slot.constant && (!slot.default || isLiteral(slot.default.expression))),
      )
    );
  }

  private noteWriter(statement: Statement): boolean {
    const { nodes, reads, writes, indirect } = survey(statement.expression);
    const targets = new Set(indirect ? [...reads, ...writes] : writes);
    for (const node of nodes) {
      this.nodes.push(node);
      // `==` gives a value to a side that has none, which no decision can do for a frozen variable.
      const sides = node.kind === "equals" ? [node.left, node.right].flatMap((side) => rootOf(side) ?? []) : [];
      for (const root of sides) if (!root.default && this.model.freezes.has(root)) targets.add(root);
    }
    for (const target of targets) this.writers.set(target, [...this.writersOf(target), statement]);
    if (indirect) this.opaque.push(statement);
    this.writesIndirectly ||= indirect;
    if (indirect || targets.size > 0) this.writing.add(statement);
    return this.writing.has(statement);
  }

  private noteReadOnce(expression: Expression, stage: number): void {
    const pending = [expression];
    for (const reader of pending) {
      const { reads, writes } = survey(reader);
      for (const variable of reads) {
        if ((this.readOnceAt.get(variable) ?? Infinity) <= stage || (writes.has(variable) && reader === expression))
          continue;
        this.readOnceAt.set(variable, stage);
        for (const giver of this.givers(variable)) pending.push(giver.expression);
      }
    }
  }
}
