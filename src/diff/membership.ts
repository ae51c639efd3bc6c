/**
 * Membership is whether the target model has a product with the values of one from the source. The search answers it,
 * and a "no" counts only if the resolver agrees: given those values, it has to report a conflict or compute another value.
 */
import { ResolventError } from "../../model/diagnostics.js";
import type { Expression } from "../../model/expression.js";
import { kindOf } from "../../model/operations/parameters.js";
import {
  baseOf,
  BOOLEAN,
  conforms,
  elementOf,
  familyOf,
  INTEGER,
  NULL,
  REAL,
  STRING,
  targetOf,
  typeName,
  type Type,
} from "../../model/types.js";
import type { Conflict } from "../api/conflicts.js";
import type { PlainValue } from "../api/values.js";
import { pathOf, type Counterparts } from "./counterparts.js";
import { Doubt } from "./doubt.js";
import * as f from "./formulas.js";
import { countsAsDeselected } from "./obligations.js";
import type { Rules } from "./rules.js";
import { holdsConstraints } from "./survey.js";

/** Why the target model does not have the product. */
export interface Objection {
  readonly reason: string;
  readonly conflict?: Conflict;
}

/** One thing that the product says: a value, a compound's type or a sequence's length, in the target's terms. */
interface Fact {
  readonly path: string;
  readonly value: PlainValue;
  readonly condition: Expression;
}

type Fields = { readonly [key: string]: PlainValue };

/** Thrown where the target cannot even hold a value. */
class Misfit extends Error {}

const isUnset = (value: PlainValue | undefined): value is undefined =>
  value === undefined || (typeof value === "object" && value !== null && "$undefined" in value);

/** A scalar of the type as an expression, if it is one. */
export function constantOf(value: PlainValue, type: Type): Expression | undefined {
  const base = baseOf(type);
  if (value === null) return f.constant(null, NULL);
  if (typeof value === "object") return undefined;
  if (base.kind === "enum")
    return base.literals.has(value as string) ? f.constant(base.literals.get(value as string)!, base) : undefined;
  const own =
    typeof value === "boolean"
      ? BOOLEAN
      : typeof value === "string"
        ? STRING
        : Number.isSafeInteger(value)
          ? INTEGER
          : REAL;
  return conforms(own, base) ? f.constant(value, own) : undefined;
}

export class Membership {
  private readonly facts: Fact[] = [];
  private misfit: string | undefined;

  constructor(
    values: Fields,
    private readonly source: Rules,
    private readonly target: Rules,
    private readonly counterparts: Counterparts,
  ) {
    try {
      for (const variable of source.variables) {
        const [value, other] = [values[pathOf(variable)], counterparts.of(variable)];
        if (variable.auxiliary || other?.auxiliary) continue;
        if (other) this.facts.push(...this.factsOf(value, f.read(other), pathOf(other), 0));
        else if (countsAsDeselected(variable) && value === true) {
          const unmade = variable.name.includes("[") && target.variables.some(({ cutOff }) => cutOff !== undefined);
          if (unmade)
            throw new Doubt(`${variable.name} is beyond the copies that were made in the other model`, variable.span);
          throw new Misfit(`there is no feature ${variable.name}`);
        }
      }
      for (const variable of target.variables)
        if (countsAsDeselected(variable) && !counterparts.of(variable))
          this.facts.push(...this.factsOf(false, f.read(variable), pathOf(variable), 0));
    } catch (error) {
      if (!(error instanceof Misfit)) throw error;
      this.misfit = error.message;
    }
  }

  /** True in the target's products that have these values; nothing if there can be none. */
  get condition(): Expression | undefined {
    return this.misfit === undefined
      ? f.joined(
          "and",
          this.facts.map(({ condition }) => condition),
        )
      : undefined;
  }

  /** What the resolver says against the values, once the choices among them are decided. */
  objection(): Objection | undefined {
    if (this.misfit !== undefined) return { reason: this.misfit };
    const { configuration } = this.target;
    const differing = (): Fact[] => this.facts.filter((fact) => !this.holds(fact));
    const decided = new Set<Fact>();
    let steps = 0;
    try {
      // Deciding a type or a length brings further parts, and deciding a value moves the defaults that read it.
      for (;;) {
        const next = differing().filter((fact) => !decided.has(fact) && this.isChoice(fact.path));
        if (next.length === 0) break;
        for (const fact of next) decided.add(fact);
        configuration.apply(next.map(({ path, value }) => ({ path, value })));
        steps++;
      }
      const [conflict] = configuration.conflicts;
      if (conflict) return { reason: conflict.message, conflict };
      const [fact] = differing();
      return (
        fact && {
          reason: `${fact.path} is ${JSON.stringify(this.present(fact.path)) ?? "unset"} instead of ${JSON.stringify(fact.value)}`,
        }
      );
    } finally {
      while (steps-- > 0) configuration.undo();
    }
  }

  private isChoice(path: string): boolean {
    const info = this.attempt(() => this.target.configuration.variable(path));
    return !!info?.changeable && !info.computed;
  }

  private present(path: string): PlainValue | undefined {
    return this.attempt(() => this.target.configuration.get(path));
  }

  /** An element may not be there yet. */
  private attempt<Result>(read: () => Result): Result | undefined {
    try {
      return read();
    } catch (error) {
      if (error instanceof ResolventError && error.code === "unknown-path") return undefined;
      throw error;
    }
  }

  private holds({ path, value }: Fact): boolean {
    const present = this.present(path);
    if (typeof value !== "object" || value === null) return present === value;
    if ("$length" in value) return Array.isArray(present) && present.length === value.$length;
    if ("$type" in value) return (present as Fields | undefined)?.$type === value.$type;
    const sorted = (items: unknown): string =>
      JSON.stringify(Array.isArray(items) ? items.map((item) => JSON.stringify(item)).sort() : items);
    return sorted(present) === sorted(value);
  }

  /** The whole comes before its parts. A value that the product leaves unset says nothing. */
  private factsOf(value: PlainValue | undefined, place: Expression, path: string, depth: number): Fact[] {
    const type = baseOf(place.type);
    if (isUnset(value) || holdsConstraints(type)) return [];
    const misfit = (): never => {
      throw new Misfit(
        `${path} is ${typeName(place.type)}, and so cannot be ${JSON.stringify((value as Fields)?.$type ?? value)}`,
      );
    };
    if (typeof value !== "object" || value === null)
      return [{ path, value, condition: f.equal(place, constantOf(value, type) ?? misfit()) }];
    if (type.kind === "any") throw new Doubt(`${path} is of type Any, and holds more than a single value`);
    if (Array.isArray(value))
      return type.kind === "collection" ? this.memberFacts(value as PlainValue[], place, path, depth) : misfit();
    const fields = value as Fields;
    if ("$ref" in fields) {
      const [target, targetPath] = type.kind === "reference" ? this.placeAt(fields.$ref as string) : misfit();
      return [{ path, value: { $ref: targetPath }, condition: f.equal(place, f.refBy(target, type)) }];
    }
    const name = (fields.$type as string).replace(/^.*::/, "");
    const named = type.kind === "compound" ? familyOf(type).filter((one) => one.name === name && !one.abstract) : [];
    if (named.length > 1) throw new Doubt(`several compounds are called ${name}`);
    const compound = named[0] ?? misfit();
    const typed = compound === type ? place : f.asType(place, compound);
    return [
      { path, value: { $type: name }, condition: f.isTypeOf(place, compound) },
      ...[...compound.slots.values()].flatMap((slot) =>
        Object.hasOwn(fields, slot.name)
          ? this.factsOf(fields[slot.name], f.slotOf(typed, slot), `${path}.${slot.name}`, depth)
          : [],
      ),
    ];
  }

  private memberFacts(items: readonly PlainValue[], place: Expression, path: string, depth: number): Fact[] {
    const element = elementOf(place.type);
    const size = f.equal(f.builtin("size", [place], INTEGER), f.constant(items.length, INTEGER));
    const inOrder = (): Fact[] =>
      items.flatMap((item, i) =>
        this.factsOf(item, f.builtin("at", [place, f.constant(i, INTEGER)], element), `${path}[${i}]`, depth),
      );
    if (kindOf(place.type) !== "set")
      return [{ path, value: { $length: items.length }, condition: size }, ...inOrder()];
    const members = items.map((item) =>
      f.quantified("exists", place, depth, (each) =>
        f.joined(
          "and",
          this.factsOf(item, each, path, depth + 1).map(({ condition }) => condition),
        ),
      ),
    );
    const condition = f.joined("and", [size, ...members]);
    if (!/^(compound|collection)$/.test(baseOf(element).kind))
      return [{ path, value: inOrder().map(({ value }) => value), condition }];
    // The search is asked for the members in any order; the resolver is given them in this one.
    return [
      { path, value: { $length: items.length }, condition },
      ...inOrder().map((fact) => ({ ...fact, condition: f.joined("and", []) })),
    ];
  }

  /** The counterpart of what a path of the source leads to, and its path. */
  private placeAt(path: string): [Expression, string] {
    const root = this.source.variables.findLast(
      (one) => path.startsWith(pathOf(one)) && /^($|[.[])/.test(path.slice(pathOf(one).length)),
    );
    const other = root && this.counterparts.of(root);
    if (!other) throw new Misfit(`there is no ${path} to refer to`);
    const steps = path.slice(pathOf(root).length);
    let place = f.read(other);
    for (const [, name, index] of steps.matchAll(/\.([^.[]+)|\[(\d+)\]/g)) {
      const type = targetOf(place.type);
      const owner = type.kind === "compound" ? familyOf(type).find(({ slots }) => slots.has(name)) : undefined;
      if (owner) place = f.slotOf(owner === type ? place : f.asType(place, owner), owner.slots.get(name)!);
      else if (index !== undefined && type.kind === "collection" && type.collection === "sequence")
        place = f.builtin("at", [place, f.constant(Number(index), INTEGER)], type.element);
      else throw new Doubt(`a reference leads to ${path}, which cannot be named in the other model`);
    }
    return [place, pathOf(other) + steps];
  }
}
