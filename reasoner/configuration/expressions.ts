/** Expressions that come from outside the model. */
import { checkRoot } from "../../model/checker/check-expression.js";
import type { CheckedModel } from "../../model/checker/check-model.js";
import { DiagnosticList, ResolventError } from "../../model/diagnostics.js";
import type { Expression } from "../../model/expression.js";
import type { Dialect, Syntax } from "../../model/syntax.js";
import type { Type } from "../../model/types.js";
import type { EvaluateOptions, PlainValue } from "../../src/api/values.js";
import { compile } from "../evaluation/compile.js";
import type { Evaluation } from "../evaluation/evaluation.js";
import { toPlain } from "../state/plain-values.js";
import { dynamicType } from "../state/runtime-type.js";
import { Instance, Undefined } from "../state/values.js";
import { hostValue } from "./host-variables.js";

export type ExpressionParser = (
  text: string,
  language: Dialect,
  diagnostics: DiagnosticList,
  locals: readonly string[],
) => Syntax | undefined;

export class Expressions {
  constructor(
    private readonly checked: CheckedModel,
    private readonly parse: ExpressionParser,
  ) {}

  check(
    text: string,
    language: Dialect = "ivml",
    expected?: Type,
    locals: readonly (readonly [string, Type])[] = [],
  ): Expression {
    if (typeof text !== "string" || (language !== "ivml" && language !== "ocl"))
      throw new ResolventError("invalid-argument", 'an expression is a string, and its language is "ivml" or "ocl"');
    const diagnostics = new DiagnosticList();
    const syntax = this.parse(
      text,
      language,
      diagnostics,
      locals.map(([name]) => name),
    );
    diagnostics.throwErrors();
    const scope = locals.reduce(
      (outer, [name, type]) => outer.bind(name, type, { open: name === "self" }),
      this.checked.scope(diagnostics, language),
    );
    const expression = checkRoot(syntax!, expected, scope);
    diagnostics.throwErrors();
    return expression;
  }

  evaluate(
    text: string,
    variables: Readonly<Record<string, PlainValue>>,
    { language, onUndefined }: EvaluateOptions,
    view: Evaluation,
  ): PlainValue | undefined {
    const frame = Object.entries(variables).map(([name, plain]) => hostValue(plain, name, view));
    const locals = Object.keys(variables).map((name, i) => [name, dynamicType(frame[i], view)] as const);
    const expression = this.check(text, language, undefined, locals);
    const value = view.guarded(expression.span, () => compile(expression)(frame, view));
    const plain = toPlain(value, view);
    const missing = value instanceof Instance ? value.cell.missing : value;
    if (plain === undefined && missing instanceof Undefined)
      onUndefined?.({ code: missing.code, message: missing.reason });
    return plain;
  }
}
