/**
 * A contract on a change: the host says that a step is one call of an OCL operation. The operation's preconditions
 * have to hold before the step, and its postconditions after it, where `@pre` and `oclIsNew` see the state before.
 */
import type { Operation, Statement } from "../../model/declarations.js";
import { ResolventError } from "../../model/diagnostics.js";
import { partsOf, type Expression } from "../../model/expression.js";
import { locate, textOf } from "../../model/source.js";
import { didYouMean } from "../../model/suggestion.js";
import { baseOf, referenceTo, targetOf, typeDistance, typeName, type Type } from "../../model/types.js";
import type { OperationCall } from "../../src/api/decisions.js";
import { compile } from "../evaluation/compile.js";
import { EarlierState } from "../evaluation/earlier-state.js";
import type { Evaluation } from "../evaluation/evaluation.js";
import { findCell } from "../state/paths.js";
import { fromPlain, isRecord } from "../state/plain-values.js";
import { Instance, Undefined, type Frame, type Value } from "../state/values.js";
import { messageOf } from "./causes.js";
import { oneLine } from "./wording.js";

const refusal = (message: string): ResolventError => new ResolventError("invalid-argument", message);

/** An OCL parameter takes objects of the configuration, which a host names by their paths. */
function byReference(type: Type): Type {
  const base = baseOf(type);
  if (base.kind === "collection") return { ...base, element: byReference(base.element) };
  return base.kind === "compound" && base.project ? referenceTo(base) : type;
}

function selfOf(path: string, evaluation: Evaluation): Instance {
  const value = evaluation.follow(findCell(path, evaluation));
  if (value instanceof Instance) return value;
  throw refusal(`${path} holds no compound, so it has no operations`);
}

/** The operations with a contract that the call can mean: that of the object's type first, then those it inherits. */
function operationsOf(
  { operation: name, args = [] }: OperationCall,
  self: Instance | undefined,
  evaluation: Evaluation,
): Operation[] {
  const all = evaluation.store.model.projects
    .flatMap(({ operations }) => [...operations.values()].flat())
    .filter(({ preconditions, postconditions }) => preconditions.length + postconditions.length > 0);
  const named = all.filter((operation) => operation.name === name);
  if (named.length === 0)
    throw refusal(
      `no operation '${name}' has a contract${didYouMean(
        name,
        all.map((operation) => operation.name),
      )}`,
    );
  const given = self ? [self.type] : [];
  const distance = ({ parameters }: Operation): number =>
    given.reduce((sum, type) => sum + typeDistance(type, targetOf(parameters[0].type)), 0);
  const fitting = named.filter(
    (one) => one.parameters.length === given.length + args.length && distance(one) < Infinity,
  );
  if (fitting.length > 0) return fitting.sort((a, b) => distance(a) - distance(b));
  const signatures = named.map(({ parameters }) => `(${parameters.map(({ type }) => typeName(type)).join(", ")})`);
  throw refusal(`'${name}' takes ${signatures.join(" or ")}, which 'on' and 'args' do not give`);
}

function looksBack(expression: Expression): boolean {
  if (expression.kind === "builtin" && (expression.operation === "atPre" || expression.operation === "isNew"))
    return true;
  return partsOf(expression).some(looksBack);
}

export class StepContract {
  private readonly operations: readonly Operation[];
  private readonly frame: Frame;
  private readonly self: Instance | undefined;
  private readonly earlier: EarlierState | undefined;

  /** To be made before the step. Throws if the call fits no operation, or if a precondition is broken. */
  constructor(
    private readonly call: OperationCall,
    before: Evaluation,
  ) {
    if (!isRecord(call) || typeof call.operation !== "string" || !Array.isArray((call.args ?? []) as unknown))
      throw refusal('a step is made as { operation: "name", on: "path", args: [...] }');
    const self = (this.self = call.on === undefined ? undefined : selfOf(call.on, before));
    const candidates = operationsOf(call, self, before);
    const first = self ? 1 : 0;
    const failures: unknown[] = [];
    const readings = candidates.flatMap((operation) => {
      try {
        const values = operation.parameters
          .slice(first)
          .map(({ name, type }, i) => fromPlain(call.args![i], byReference(type), `the argument '${name}'`, before));
        return [{ operation, values }];
      } catch (error) {
        // An overload with other parameter types may still fit.
        failures.push(error);
        return [];
      }
    });
    if (readings.length === 0) throw failures[0];
    this.operations = readings.map(({ operation }) => operation);
    this.frame = [...(self ? [self.cell] : []), ...readings[0].values];
    this.demand("preconditions", this.frame, before);
    const needed = this.operations.some(({ postconditions }) =>
      postconditions.some(({ expression, message }) => looksBack(expression) || (message && looksBack(message))),
    );
    this.earlier = needed ? new EarlierState(before) : undefined;
  }

  /** To be called once the step is resolved. Throws if a postcondition is broken; undoing the step is up to the caller. */
  checkAfter(after: Evaluation): void {
    const [{ body, result: type }] = this.operations;
    const { result: given } = this.call;
    const result =
      given === undefined
        ? after.guarded(body.span, () => compile(body)([...this.frame], after))
        : fromPlain(given, byReference(type), "the result", after);
    after.earlier = this.earlier;
    try {
      this.demand("postconditions", [...this.frame, result], after);
    } finally {
      after.earlier = undefined;
    }
  }

  /** A condition that waits for a value is no more broken than an invariant would be. */
  private demand(kind: "preconditions" | "postconditions", frame: Frame, evaluation: Evaluation): void {
    for (const statement of this.operations.flatMap((operation) => operation[kind])) {
      const { expression, span, name } = statement;
      const verdict = evaluation.guarded(span, () => compile(expression)([...frame], evaluation));
      if (verdict === true || (verdict instanceof Undefined && !verdict.isInvalid)) continue;
      const clause = `the ${kind.slice(0, -1)} ${name === undefined ? "" : `'${name}' `}of '${this.call.operation}'`;
      const instance = this.self ? ` for ${this.self.cell.path}` : "";
      const reason = reasonOf(verdict, statement, frame, evaluation);
      throw new ResolventError("broken-contract", `${clause} does not hold${instance}: ${reason}`, locate(span));
    }
  }
}

function reasonOf(verdict: Value, statement: Statement, frame: Frame, evaluation: Evaluation): string {
  if (verdict instanceof Undefined) return verdict.message;
  if (verdict === null) return "the result is null";
  return messageOf(statement, frame, evaluation).message ?? `${oneLine(textOf(statement.span))} is false`;
}
