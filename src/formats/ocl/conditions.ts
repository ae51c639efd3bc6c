/** The forms in which a condition carries a message or speaks of several instances, as plain conditions on `self`. */
import type { ConditionSyntax, Name, Syntax, TypeSyntax } from "../../../model/syntax.js";

interface Parts {
  readonly expression: Syntax;
  readonly message?: Syntax;
}

/** Takes apart `Tuple{status = ..., message = ...}.status`, also behind `let` and in the branches of `if`. */
function split(syntax: Syntax): Parts {
  if (syntax.kind === "let" && !syntax.safe) {
    const { expression, message } = split(syntax.body);
    return { expression: { ...syntax, body: expression }, message: message && { ...syntax, body: message } };
  }
  if (syntax.kind === "if") {
    const [a, b] = [split(syntax.then), split(syntax.else)];
    const none: Syntax = { kind: "literal", value: null, span: syntax.span };
    return {
      expression: { ...syntax, then: a.expression, else: b.expression },
      message: (a.message ?? b.message) && { ...syntax, then: a.message ?? none, else: b.message ?? none },
    };
  }
  const tuple = syntax.kind === "member" && syntax.name.text === "status" ? syntax.target : syntax;
  const part = (name: string): Syntax | undefined =>
    tuple.kind === "tuple" ? tuple.parts.find((one) => one.name.text === name)?.value : undefined;
  const status = part("status");
  return status ? { expression: status, message: part("message") } : { expression: syntax };
}

export function withTupleMessage(condition: ConditionSyntax): ConditionSyntax {
  const { expression, message = condition.message } = split(condition.expression);
  return { ...condition, expression, message };
}

function letIn(name: Name, value: Syntax, body: Syntax): Syntax {
  return { kind: "let", binding: { name, value }, body, span: body.span };
}

export function withAlias(name: Name | undefined, body: Syntax): Syntax {
  return name ? letIn(name, { kind: "self", span: name.span }, body) : body;
}

/**
 * In `context a, b : T`, `a` is `self` and `b` ranges over all instances. The message speaks of the first `b` for
 * which the condition fails.
 */
export function overInstances(
  [self, ...others]: readonly Name[],
  type: TypeSyntax | undefined,
  condition: ConditionSyntax,
): ConditionSyntax {
  let { expression, message } = condition;
  for (const name of others.toReversed()) {
    const { span } = condition.expression;
    const call = (text: string, operand: Syntax): Syntax => ({
      kind: "call",
      name: { text, span },
      args: [operand],
      span,
    });
    const source = call("allInstances", { kind: "type", type: type!, span: type!.span });
    const loop = (text: string, body: Syntax): Syntax => ({
      kind: "iterate",
      name: { text, span },
      source,
      variables: [{ name }],
      body,
      span,
    });
    message &&= letIn(name, loop("any", call("not", expression)), message);
    expression = loop("forAll", expression);
  }
  return { ...condition, expression: withAlias(self, expression), message: message && withAlias(self, message) };
}
