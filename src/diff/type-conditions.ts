/**
 * The conditions of a type are what its counterpart in the target model asks of a value beyond what the source model
 * asks: further restrictions and constraints, and that it holds no literal or refinement that the target lacks.
 */
import type { Operation, Statement, Variable } from "../../model/declarations.js";
import type { Expression } from "../../model/expression.js";
import {
  baseOf,
  BOOLEAN,
  familyOf,
  restrictionsOf,
  slotWithDefault,
  typeName,
  type CompoundType,
  type Type,
} from "../../model/types.js";
import type { Counterparts } from "./counterparts.js";
import { Doubt } from "./doubt.js";
import * as f from "./formulas.js";
import { compoundsIn, heldConstraint, type Rules } from "./rules.js";
import { holdsConstraints, isScalar } from "./survey.js";
import type { Transplant } from "./transplant.js";

/** Makes the condition on a value, given how many locals are bound around it. */
type Condition = (value: Expression, depth: number, transplant: Transplant) => Expression;

export class TypeConditions {
  private readonly own = new Map<CompoundType, Condition[]>();
  private readonly operations = new WeakMap<Transplant, Map<CompoundType, Operation>>();

  constructor(
    private readonly source: Rules,
    private readonly target: Rules,
    private readonly counterparts: Counterparts,
  ) {}

  /** Throws a Doubt if the two types have different shapes. */
  between(from: Variable, to: Variable): Condition[] {
    return this.conditions(from.type, to.type, to, true);
  }

  /** Whether a value of the type gets other defaults in the target. */
  defaultsDiffer(type: Type): boolean {
    return [...compoundsIn(type)].some((from) => {
      const to = this.counterparts.of(from);
      const print = (owner: CompoundType, name: string): string =>
        this.counterparts.print([slotWithDefault(owner, name)?.default?.expression, !!owner.slots.get(name)!.constant]);
      return [...(to?.slots ?? [])].some(
        ([name, slot]) =>
          from.slots.has(name) && !holdsConstraints(slot.type) && print(from, name) !== print(to!, name),
      );
    });
  }

  private beyond(known: readonly Statement[], wanted: readonly Statement[]): Condition[] {
    const print = ({ expression }: Statement): string => this.counterparts.print(expression);
    const prints = new Set(known.map(print));
    return wanted
      .filter((statement) => !prints.has(print(statement)))
      .map((statement) => {
        return (value, _, transplant) =>
          f.applied(this.source.model.main, transplant.expression(statement.expression), value);
      });
  }

  /** Without `deep`, the conditions of the compounds inside are left out. */
  private conditions(fromType: Type, toType: Type, holder: Variable, deep: boolean): Condition[] {
    const [from, to] = [baseOf(fromType), baseOf(toType)];
    const found = this.beyond(restrictionsOf(fromType), restrictionsOf(toType));
    if (this.counterparts.print(from) !== this.counterparts.print(to))
      throw new Doubt(`${holder.name} is ${typeName(from)} in one model and ${typeName(to)} in the other`, holder.span);
    if (from.kind === "enum" && to.kind === "enum") {
      for (const literal of from.literals.values())
        if (!to.literals.has(literal.name)) found.push((value) => f.not(f.equal(value, f.constant(literal, from))));
    } else if (from.kind === "collection" && to.kind === "collection") {
      for (const condition of this.conditions(from.element, to.element, holder, deep))
        found.push((value, depth, transplant) =>
          f.quantified("forAll", value, depth, (each) => condition(each, depth + 1, transplant)),
        );
    } else if (from.kind === "compound" && deep) {
      for (const type of familyOf(from).filter((one) => !one.abstract && this.differsWithin(one)))
        found.push((value, _, transplant) =>
          f.implies(f.isTypeOf(value, type), f.call(this.operation(type, transplant), [f.asType(value, type)])),
        );
    }
    return found;
  }

  private differsWithin(type: CompoundType): boolean {
    const inner = [...type.slots.values()].flatMap((slot) => [...compoundsIn(slot.type)]);
    return [type, ...inner].filter((one) => !one.abstract && this.ownConditions(one).length > 0).length > 0;
  }

  /** Those of a compound's own rules, which are about `self`. */
  private rulesOf(from: CompoundType): Condition[] {
    const to = this.counterparts.of(from);
    if (!to || to.abstract) return [() => f.constant(false, BOOLEAN)];
    const lineage = (type: CompoundType): CompoundType[] => [...type.lineage.keys()];
    if (this.counterparts.print(lineage(from)) !== this.counterparts.print(lineage(to)))
      throw new Doubt(`${to.name} refines other compounds in one model than in the other`);
    const constraints = (type: CompoundType, rules: Rules): Statement[] =>
      lineage(type).flatMap(({ statements }) => statements.filter((statement) => !rules.writes(statement)));
    const found = this.beyond(constraints(from, this.source), constraints(to, this.target));
    for (const [name, slot] of to.slots) {
      const given = [from, to].map((type) => (type.slots.has(name) ? slotWithDefault(type, name) : undefined));
      const [known, wanted] = given.map((one) => (one && heldConstraint(one) ? [heldConstraint(one)!] : []));
      const plain = !holdsConstraints(slot.type) || !given[1] || wanted.length > 0;
      const [before, after] = given.map((one) => this.counterparts.print(one?.default?.expression));
      const isRead = (): boolean => this.target.nodes.some((node) => node.kind === "slot" && node.name === name);
      if (holdsConstraints(slot.type) && before !== after && (!plain || isRead()))
        throw new Doubt(
          `the Constraints in ${to.name}.${name} differ, and are more than one plain constraint`,
          slot.span,
        );
      if (
        !from.slots.has(name) &&
        !holdsConstraints(slot.type) &&
        (!isScalar(slot.type) || restrictionsOf(slot.type).length > 0)
      )
        throw new Doubt(`the slot ${to.name}.${name}, which only one model has, has rules of its own`, slot.span);
      found.push(...this.beyond(known, wanted));
    }
    return found;
  }

  private slotConditions(from: CompoundType, deep: boolean): Condition[] {
    const to = this.counterparts.of(from);
    return [...from.slots.values()].flatMap((slot) => {
      const other = to?.slots.get(slot.name);
      return (other ? this.conditions(slot.type, other.type, other, deep) : []).map(
        (condition): Condition =>
          (value, depth, transplant) =>
            condition(f.slotOf(value, slot), depth, transplant),
      );
    });
  }

  private ownConditions(type: CompoundType): Condition[] {
    if (!this.own.has(type)) this.own.set(type, [...this.rulesOf(type), ...this.slotConditions(type, false)]);
    return this.own.get(type)!;
  }

  /** As an operation, since a compound may hold more of its own type. */
  private operation(type: CompoundType, transplant: Transplant): Operation {
    if (!this.operations.has(transplant)) this.operations.set(transplant, new Map());
    const known = this.operations.get(transplant)!;
    if (known.has(type)) return known.get(type)!;
    const self = { name: "self", type, index: 0 };
    const operation = f.operationOf(this.source.model.main, [self], BOOLEAN);
    known.set(type, operation);
    const conditions = [...this.rulesOf(type), ...this.slotConditions(type, true)];
    try {
      operation.body = f.joined(
        "and",
        conditions.map((condition) => condition(f.readLocal(self), 1, transplant)),
      );
    } catch (error) {
      known.clear();
      throw error;
    }
    return operation;
  }
}
