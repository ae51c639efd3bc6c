/** Calls of user-defined operations, with dynamic dispatch, and of the host's. */
import type { Operation, Statement } from "../../model/declarations.js";
import { ResolventError } from "../../model/diagnostics.js";
import type { ExpressionOf } from "../../model/expression.js";
import { baseOf, collectionOf, NULL, targetOf, typeDistance, type Type } from "../../model/types.js";
import { valuesOf } from "../state/equality.js";
import { openTypeOf } from "../state/open-types.js";
import { fromPlain, toPlain } from "../state/plain-values.js";
import { dynamicType } from "../state/runtime-type.js";
import { Collection, Reference, Undefined, type Frame, type Item, type Value } from "../state/values.js";
import { compile, itemCode, referenceTo, valueCode, type Code, type Compiler } from "./compile.js";
import type { Evaluation } from "./evaluation.js";

/** An undefined or `null` argument has its declared type, and so has a container. */
function argumentType(item: Item, declared: Type, evaluation: Evaluation): Type {
  const base = targetOf(declared);
  if (base.kind !== "compound" && base.kind !== "any") return base;
  const value = evaluation.follow(item);
  if (value instanceof Collection) return collectionOf(value.kind, NULL);
  return value === null || value instanceof Undefined ? base : dynamicType(value, evaluation);
}

/** The case whose parameters are nearest to the types; on a tie, the one that was bound statically. */
function nearestCase(bound: Operation, types: readonly Type[], evaluation: Evaluation): Operation {
  let best = bound;
  let least = Infinity;
  for (const candidate of bound.cases) {
    if (candidate !== bound && !evaluation.store.model.sees(evaluation.project, candidate.project)) continue;
    let distance = 0;
    candidate.parameters.forEach(({ type }, i) => (distance += typeDistance(types[i], targetOf(type))));
    if (distance < least) [best, least] = [candidate, distance];
  }
  return best;
}

function argumentTypes(call: ExpressionOf<"call">, args: readonly Item[], evaluation: Evaluation): Type[] {
  return call.operation.parameters.map(({ type }, i) => argumentType(args[i], call.args[i]?.type ?? type, evaluation));
}

/** The case for the arguments; undefined while the choice depends on the type of a compound that has no value yet. */
export function certainCase(
  call: ExpressionOf<"call">,
  args: readonly Item[],
  evaluation: Evaluation,
): Operation | Undefined {
  const bound = call.operation;
  if (bound.cases.length === 1) return bound;
  const types = argumentTypes(call, args, evaluation);
  const from = (position: number): Operation | Undefined => {
    if (position === types.length) return nearestCase(bound, types, evaluation);
    const open = targetOf(types[position]).kind === "compound" && openTypeOf(args[position], evaluation);
    if (!open) return from(position + 1);
    let agreed: Operation | undefined;
    for (const type of open.types) {
      evaluation.store.spend(1, call.span);
      types[position] = type;
      const chosen = from(position + 1);
      if (chosen instanceof Undefined) return chosen;
      if (chosen !== (agreed ??= chosen)) return open.cell.missing;
    }
    return agreed!;
  };
  return from(0);
}

/** A case may take by reference what the bound operation takes by value. */
function adapted(item: Item, from: Type, to: Type, evaluation: Evaluation): Item {
  const [given, wanted] = [baseOf(from).kind === "reference", baseOf(to).kind === "reference"];
  if (given === wanted) return item;
  const value = evaluation.load(item);
  if (value instanceof Reference) return wanted ? value : value.target;
  return wanted ? referenceTo(item) : item;
}

function breach(conditions: readonly Statement[], frame: Frame, evaluation: Evaluation): Undefined | undefined {
  // A call changes nothing, so its own `@pre` is the present, even while a step is being checked.
  const { earlier } = evaluation;
  evaluation.earlier = undefined;
  const broken = conditions.filter(({ expression }) => compile(expression)([...frame], evaluation) === false);
  evaluation.earlier = earlier;
  for (const statement of broken) (evaluation.notes ??= []).push({ kind: "contract", statement, frame });
  return (
    broken[0] && new Undefined("broken-contract", "a pre- or postcondition does not hold", undefined, broken[0].span)
  );
}

/** The conditions of the operation as it was called hold for each of its cases too. */
export function contractOf(bound: Operation, chosen: Operation, kind: "preconditions" | "postconditions"): Statement[] {
  return bound === chosen || bound[kind].length === 0 ? chosen[kind] : [...bound[kind], ...chosen[kind]];
}

/** Evaluates the arguments and chooses the case. An undefined variable can be passed; an undefined result cannot. */
export function compileArguments(call: ExpressionOf<"call">): Code<{ operation: Operation; frame: Frame } | Undefined> {
  const args = call.args.map((argument) => argument && itemCode(argument));
  const { parameters } = call.operation;
  return (outer, evaluation) => {
    const frame: Frame = [];
    for (let i = 0; i < args.length; i++) {
      const code = args[i];
      const item = code ? code(outer, evaluation) : compile(parameters[i].default!)([...frame], evaluation);
      if (item instanceof Undefined && call.args[i]?.kind !== "local") return item;
      frame.push(item);
    }
    const operation = certainCase(call, frame, evaluation);
    if (operation instanceof Undefined) return operation;
    if (operation === call.operation) return { operation, frame };
    return {
      operation,
      frame: frame.map((item, i) => adapted(item, parameters[i].type, operation.parameters[i].type, evaluation)),
    };
  };
}

export function compileCall(call: ExpressionOf<"call">, bodyCode: Compiler): Code {
  const prepare = compileArguments(call);
  return (outer, evaluation) => {
    const prepared = prepare(outer, evaluation);
    if (prepared instanceof Undefined) return prepared;
    const { operation, frame } = prepared;
    evaluation.enter(call.span);
    const [before, after] = [
      contractOf(call.operation, operation, "preconditions"),
      contractOf(call.operation, operation, "postconditions"),
    ];
    let result =
      (before.length > 0 && breach(before, frame, evaluation)) || bodyCode(operation.body)([...frame], evaluation);
    if (after.length > 0 && !(result instanceof Undefined))
      result = breach(after, [...frame, result], evaluation) ?? result;
    evaluation.leave();
    return result;
  };
}

export function callHost(
  { host, type, span }: ExpressionOf<"host">,
  args: readonly Item[],
  evaluation: Evaluation,
): Value {
  const values = valuesOf(args, evaluation);
  if (values instanceof Undefined) return values;
  const plain = values.map((value) => toPlain(value, evaluation)) as never[];
  try {
    const result = host.run(...plain);
    if (result === undefined) return new Undefined("no-result", `${host.name} has no result`, undefined, span);
    return fromPlain(result, type, `the result of ${host.name}`, evaluation);
  } catch (error) {
    const cause = error instanceof Error ? error.message : String(error);
    return new Undefined(
      "host-failure",
      error instanceof ResolventError ? cause : `${host.name} failed: ${cause}`,
      undefined,
      span,
    );
  }
}

export function compileHostCall(call: ExpressionOf<"host">): Code {
  const codes = call.args.map(valueCode);
  return (frame, evaluation) =>
    callHost(
      call,
      codes.map((code) => code(frame, evaluation)),
      evaluation,
    );
}
