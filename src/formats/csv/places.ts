/**
 * A place is a variable, slot or element that a table names by its path, such as `Shop::db.replicas[1].port`. Paths mean
 * what they mean to a configuration, but are followed through the declared types, since nothing has a value yet.
 */
import type { TypedModel, Variable } from "../../../model/declarations.js";
import { ResolventError } from "../../../model/diagnostics.js";
import type { Expression } from "../../../model/expression.js";
import type { Limits } from "../../../model/limits.js";
import type { OperationId } from "../../../model/operations/signatures.js";
import type { Span } from "../../../model/source.js";
import { didYouMean } from "../../../model/suggestion.js";
import {
  baseOf,
  BOOLEAN,
  collectionOf,
  commonType,
  familyOf,
  INTEGER,
  targetOf,
  typeName,
  type CompoundType,
  type Type,
} from "../../../model/types.js";

export interface Place {
  /** With its project, so that each place has one. */
  readonly path: string;
  readonly expression: Expression;
  /** It lies behind a reference, so which cell it is depends on the configuration. */
  readonly indirect: boolean;
}

export function applied(operation: OperationId, type: Type, ...args: Expression[]): Expression {
  return { kind: "builtin", operation, args, type, span: args[0].span };
}

export function typeTest(operation: "isTypeOf" | "isKindOf", target: Expression, of: CompoundType): Expression {
  return applied(operation, BOOLEAN, target, { kind: "type", of, type: { kind: "type", of }, span: target.span });
}

function unknownPath(message: string): ResolventError {
  return new ResolventError("unknown-path", message);
}

/** Names are matched as they are written, and failing that in any case, if that leaves only one. */
function spelling(name: string, known: readonly string[]): string | undefined {
  if (known.includes(name)) return name;
  const alike = new Set(known.filter((one) => one.toLowerCase() === name.toLowerCase()));
  return alike.size === 1 ? [...alike][0] : undefined;
}

function slotRead(target: Expression, owner: CompoundType, name: string): Expression {
  const { span } = target;
  const of: Expression = { kind: "type", of: owner, type: { kind: "type", of: owner }, span };
  const holder = targetOf(target.type) === owner ? target : applied("asType", owner, target, of);
  return { kind: "slot", target: holder, name, type: owner.slots.get(name)!.type, span };
}

/** A slot that only some refinements have is read through a cast, so it has no value in the others. */
export function slotOf({ path, expression, indirect }: Place, written: string): Place {
  const declared = targetOf(expression.type);
  const family = declared.kind === "compound" ? familyOf(declared) : [];
  const known = family.flatMap((type) => [...type.slots.keys()]);
  const name = spelling(written, known);
  if (name === undefined) throw unknownPath(`${path} has no slot '${written}'${didYouMean(written, known)}`);
  const having = family.filter((type) => type.slots.has(name));
  const owners = having.filter((type) => !type.parents.some((parent) => having.includes(parent)));
  let read = slotRead(expression, owners[0], name);
  for (const owner of owners.slice(1)) {
    const then = slotRead(expression, owner, name);
    const [condition, type] = [typeTest("isKindOf", expression, owner), commonType(read.type, then.type)];
    read = { kind: "if", condition, then, else: read, type, span: read.span };
  }
  return { path: `${path}.${name}`, expression: read, indirect: indirect || baseOf(expression.type) !== declared };
}

export function elementOf({ path, expression, indirect }: Place, index: number): Place {
  const { span } = expression;
  const type = targetOf(expression.type);
  if (type.kind !== "collection") throw unknownPath(`${path} has no element ${index}; it is ${typeName(type)}`);
  const direct = baseOf(expression.type) === type;
  let list: Expression = direct ? expression : { kind: "dereference", target: expression, type, span };
  if (type.collection === "set") list = applied("asSequence", collectionOf("sequence", type.element), list);
  const element = applied("at", type.element, list, { kind: "constant", value: index, type: INTEGER, span });
  return { path: `${path}[${index}]`, expression: element, indirect: indirect || !direct };
}

const pathOf = ({ project, name }: Variable): string => `${project.name}::${name}`;

export class Places {
  /** By name in lower case, with and without the project. */
  private readonly variables = new Map<string, Variable[]>();
  private longest = 0;

  constructor(
    model: TypedModel,
    private readonly limits: Limits,
  ) {
    for (const variable of model.projects.flatMap((project) => project.variables)) {
      for (const key of [variable.name.toLowerCase(), pathOf(variable).toLowerCase()]) {
        this.longest = Math.max(this.longest, key.length);
        const others = this.variables.get(key);
        if (others) others.push(variable);
        else this.variables.set(key, [variable]);
      }
    }
  }

  /** The variable at which the path starts, if there is any such. */
  rootOf(path: string): Variable | undefined {
    return this.split(path).candidates[0];
  }

  /** Throws a ResolventError if the path names nothing, or more than one thing. */
  find(path: string, span: Span): Place {
    const { name, candidates, steps } = this.split(path);
    const [variable] = candidates;
    if (!variable) {
      const known = [...new Set([...this.variables.values()].flat())];
      const hint = didYouMean(name, name.includes("::") ? known.map(pathOf) : known.map((one) => one.name));
      throw unknownPath(`there is no variable '${path.length > 80 ? `${path.slice(0, 77)}...` : path}'${hint}`);
    }
    if (candidates.length > 1)
      throw new ResolventError("ambiguous-path", `'${name}' can mean ${candidates.map(pathOf).join(" or ")}`);
    const expression: Expression = { kind: "variable", variable, type: variable.type, span };
    return steps.reduce<Place>(
      (place, step) => (typeof step === "number" ? elementOf(place, step) : slotOf(place, step)),
      { path: pathOf(variable), expression, indirect: false },
    );
  }

  /** Names of features may hold dots and brackets themselves, so the longest name wins. */
  private split(path: string): { name: string; candidates: Variable[]; steps: (string | number)[] } {
    const steps: (string | number)[] = [];
    for (let name = path; ;) {
      const alike = name.length <= this.longest ? this.variables.get(name.toLowerCase()) : undefined;
      if (alike) {
        const exact = alike.filter((variable) => variable.name === name || pathOf(variable) === name);
        return { name, candidates: exact.length > 0 ? exact : alike, steps };
      }
      const index = name.endsWith("]") ? /^\[(\d{1,9})\]$/.exec(name.slice(name.lastIndexOf("["))) : null;
      const cut = name.lastIndexOf(index ? "[" : ".");
      if (cut <= 0 || steps.length > this.limits.nesting) return { name, candidates: [], steps };
      steps.unshift(index ? Number(index[1]) : name.slice(cut + 1));
      name = name.slice(0, cut);
    }
  }
}
