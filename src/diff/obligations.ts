/**
 * The obligations are conditions on a product of the source model that together make it a product of the target.
 *
 * Repeat the product's decisions in the target, and decide each choice whose rules differ to the product's value. A
 * variable whose rules are the same then gets the same value, and a constraint that both have still holds. So only
 * what differs is left to show: that the target's other constraints hold, that each value fits its type there, and
 * that what the target computes or freezes by another rule comes out the same. An edit therefore costs a proof of its
 * own size, however large the model is. Where this argument has a gap there is a doubt, and "none" cannot be answered.
 */
import { compoundsOf, type Statement, type Variable } from "../../model/declarations.js";
import type { Expression } from "../../model/expression.js";
import {
  baseOf,
  BOOLEAN,
  conforms,
  innermostElementOf,
  restrictionsOf,
  targetOf,
  type CompoundType,
  type Type,
} from "../../model/types.js";
import type { Counterparts } from "./counterparts.js";
import { Doubt, orDoubt } from "./doubt.js";
import * as f from "./formulas.js";
import { compoundsIn, plainValue, type Rules } from "./rules.js";
import { isLiteral, isScalar, searchesInstances, survey } from "./survey.js";
import type { Transplant } from "./transplant.js";
import { TypeConditions } from "./type-conditions.js";

export type Obligation = (transplant: Transplant) => Expression;

/** A product of a model without the feature is one in which it is not selected. */
export const countsAsDeselected = ({ feature }: Variable): boolean => !!feature && !feature.abstract;

const ORDERING = /^(ordinal|less|atMost|greater|atLeast|lesserOf|greaterOf|min|max|sortedBy)$/;

export class Obligations {
  readonly all: Obligation[] = [];
  readonly doubts: Doubt[] = [];
  /** Whether a variable gets its value by other rules. The argument then needs one product that both models have. */
  valuesDiffer = false;
  private readonly types: TypeConditions;
  private readonly obliged = new Set<Statement>();
  private readonly sameLayers: boolean;

  constructor(
    private readonly source: Rules,
    private readonly target: Rules,
    private readonly counterparts: Counterparts,
  ) {
    this.types = new TypeConditions(source, target, counterparts);
    const [before, after] = [source, target].map(({ model }) => {
      const shared = model.projects.filter((project) => counterparts.of(project));
      return JSON.stringify(
        shared.map((one) => [counterparts.id(one), shared.map((other) => +model.sees(one, other)).join("")]),
      );
    });
    this.sameLayers = before === after;

    const known = new Set(source.constraints.map(({ expression }) => counterparts.print(expression)));
    for (const statement of target.constraints)
      if (!known.has(counterparts.print(statement.expression))) this.oblige(statement);
    for (const variable of target.variables) this.attempt(() => this.addVariable(variable));
    for (const variable of source.variables.filter((one) => !counterparts.of(one))) {
      if (countsAsDeselected(variable)) this.all.push(() => f.not(f.read(variable)));
      this.attempt(() => this.requireUnreachable(variable, source));
    }
    this.attempt(() => this.requireSameMeaning());
  }

  /** For a variable that only the target has, its value there; nothing if that is a choice. */
  valueOf(variable: Variable): Expression | undefined {
    if (countsAsDeselected(variable)) return f.constant(false, BOOLEAN);
    if (!isScalar(variable.type))
      throw new Doubt(`a rule reads ${variable.name}, which only one model has`, variable.span);
    return this.determined(variable);
  }

  private attempt(work: () => void): void {
    const result = orDoubt(work);
    if (result instanceof Doubt) this.doubts.push(result);
  }

  private oblige(statement: Statement): void {
    if (this.obliged.size < this.obliged.add(statement).size)
      this.all.push((transplant) => transplant.expression(statement.expression));
  }

  private printRule({ expression, project, early }: Statement): string {
    return `${this.counterparts.id(project)} ${!!early} ${this.counterparts.print(expression)}`;
  }

  private printRules(variable: Variable, side: Rules): string {
    const freezes = side.model.freezes.get(variable) ?? [];
    return JSON.stringify([
      side.isChangeable(variable),
      !!variable.default,
      side.givers(variable).map((rule) => this.printRule(rule)),
      freezes.map(({ project, except }) => [this.counterparts.id(project), this.counterparts.print(except)]),
    ]);
  }

  private addVariable(variable: Variable): void {
    const { source, target } = this;
    const other = this.counterparts.of(variable);
    if (other) {
      for (const condition of this.types.between(other, variable))
        this.all.push((transplant) => condition(f.read(other), 0, transplant));
      const layered = target.writersOf(variable).length > 0 || target.model.freezes.has(variable);
      const same =
        this.printRules(other, source) === this.printRules(variable, target) && (this.sameLayers || !layered);
      if (same && !this.types.defaultsDiffer(other.type)) return;
    } else if (isScalar(variable.type)) {
      for (const { expression } of restrictionsOf(variable.type))
        this.all.push((transplant) =>
          f.applied(source.model.main, transplant.expression(expression), transplant.expression(f.read(variable))),
        );
    }
    this.valuesDiffer = true;
    // Against a conditional assignment, a decision stays and is a conflict.
    for (const writer of target.writersOf(variable)) if (!plainValue(writer)) this.oblige(writer);
    if (!other) this.requireUnreachable(variable, target);
    if (!isScalar(variable.type)) {
      if (other ? source.isFree(other) && target.isFree(variable) : this.standsAlone(variable)) return;
      throw new Doubt(`the rules that give ${variable.name} its parts differ`, variable.span);
    }
    const value = this.determined(variable);
    if (value && (other || countsAsDeselected(variable)))
      this.oblige({ expression: f.equal(f.read(variable), value), project: variable.project, span: variable.span });
    const early =
      value && !isLiteral(value) && (target.writersOf(variable).length === 0 || !target.isChangeable(variable));
    const stale = [variable, ...(early ? this.inputsOf(value) : [])].find((one) => target.isReadStale(one));
    if (stale || (other && source.isReadStale(other)))
      throw new Doubt(
        `${(stale ?? variable).name} is read by a default before a later layer assigns it`,
        (stale ?? variable).span,
      );
    this.requireUnreachable(variable, target);
  }

  /** The expression that gives a variable of the target its value in every product, unless it is a choice or stays unset. */
  private determined(variable: Variable): Expression | undefined {
    const { target } = this;
    const givers = target.givers(variable);
    const values = givers.map((one) => (one === variable.default ? one.expression : plainValue(one)));
    const winner = values.findLast((value) => value);
    if (target.isChangeable(variable) && (!winner || isLiteral(winner))) return undefined;
    const frozenAt = target.isChangeable(variable)
      ? Infinity
      : (target.model.freezes.get(variable)?.[0] ?? variable).project.stage;
    const stages = givers.map(({ project }) => project.stage);
    if (values.includes(undefined) || new Set(stages).size < stages.length || stages.some((stage) => stage > frozenAt))
      throw new Doubt(`several rules compete for the value of ${variable.name}`, variable.span);
    return winner;
  }

  /** The variables that a value is computed from, however indirectly. */
  private inputsOf(value: Expression): Set<Variable> {
    const inputs = new Set(survey(value).reads);
    for (const input of inputs)
      for (const { expression } of this.target.givers(input))
        for (const further of survey(expression).reads) inputs.add(further);
    return inputs;
  }

  /** Whether the rules inside a compound or container read nothing outside it, so that one valid value of it always does. */
  private standsAlone(variable: Variable): boolean {
    const compounds = [...compoundsIn(variable.type)].flatMap(({ lineage }) => [...lineage.keys()]);
    const slots = compounds.flatMap(({ ownSlots }) => [...ownSlots.values()]);
    const restrictions = (type: Type): Statement[] => {
      const base = baseOf(type);
      return [...restrictionsOf(type), ...(base.kind === "collection" ? restrictions(base.element) : [])];
    };
    const rules = [
      ...this.target.givers(variable),
      ...compounds.flatMap(({ statements }) => statements),
      ...slots.flatMap((slot) => slot.default ?? []),
      ...[variable, ...slots].flatMap(({ type }) => restrictions(type)),
    ];
    return (
      [variable, ...slots].every(({ type }) => baseOf(innermostElementOf(type)).kind !== "reference") &&
      rules.every(({ expression }) => {
        const { reads, nodes } = survey(expression);
        return [...reads].every((one) => one === variable || isLiteral(f.read(one))) && !nodes.some(searchesInstances);
      })
    );
  }

  /** A reference or `allInstances` can lead to a variable without naming it. */
  private requireUnreachable(variable: Variable, side: Rules): void {
    const held = [baseOf(innermostElementOf(variable.type)), ...compoundsIn(variable.type)];
    const slots = held.flatMap((type) => (type.kind === "compound" ? [...type.slots.values()] : []));
    const types = [...held, ...slots.map(({ type }) => baseOf(innermostElementOf(type)))];
    if (side.sought.some((sought) => types.some((type) => conforms(type, sought))))
      throw new Doubt(`${variable.name} differs, and a reference or allInstances could lead to it`, variable.span);
  }

  /** What the same text means, or does, can change with text elsewhere. */
  private requireSameMeaning(): void {
    const { source, target, counterparts } = this;
    const [before, after] = [source, target].map(
      ({ opaque }) => new Map(opaque.map((rule) => [this.printRule(rule), rule])),
    );
    const added = [...after].flatMap(([print, rule]) => (before.has(print) ? [] : rule));
    const [changed] = [...added, ...[...before].flatMap(([print, rule]) => (after.has(print) ? [] : rule))];
    if (changed) throw new Doubt("this assigns in a way that the comparison cannot follow", changed.span);
    const template = source.model.projects.find((one) => one.template && !counterparts.of(one)?.template);
    if (template) throw new Doubt(`${template.name} is a template in only one of the models`, template.span);
    if (!this.sameLayers && after.size > 0) throw new Doubt("the order of the layers differs");

    const annotations = [source, target].map(({ model, variables }) =>
      [
        ...variables.filter((one) => counterparts.of(one)),
        ...compoundsOf(model).flatMap(({ ownSlots }) => [...ownSlots.values()]),
      ]
        .flatMap(({ name, annotationValues }) =>
          [...(annotationValues ?? [])].map(([key, value]) => `${name} ${key} ${counterparts.print(value.expression)}`),
        )
        .sort()
        .join(),
    );
    const isReordered = (type: Type): boolean => {
      const base = targetOf(innermostElementOf(type));
      const other = base.kind === "enum" && counterparts.of(base);
      return (
        !!other &&
        [...base.literals.values()].some(
          ({ name, ordinal }) => (other.literals.get(name)?.ordinal ?? ordinal) !== ordinal,
        )
      );
    };
    for (const node of target.nodes) {
      if (node.kind === "annotation" && annotations[0] !== annotations[1])
        throw new Doubt("this reads annotations, which differ", node.span);
      const [name, operand] =
        node.kind === "builtin"
          ? [node.operation, node.args[0]]
          : node.kind === "iterate"
            ? [node.iterator, node.body]
            : [""];
      if (ORDERING.test(name) && isReordered(operand!.type))
        throw new Doubt("this depends on the order of an enum, which differs", node.span);
      const literal =
        node.kind === "equals" ? [node.left, node.right].find(({ kind }) => kind === "compound") : undefined;
      if (literal && this.types.defaultsDiffer(counterparts.of(baseOf(literal.type) as CompoundType) ?? BOOLEAN))
        throw new Doubt("this compares with a compound whose defaults differ", node.span);
    }
  }
}
