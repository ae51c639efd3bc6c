/**
 * Declares the variables, slots, annotations and operations of a project or compound. Their expressions may mention
 * anything in any project, so checking them is put off until everything is declared.
 */
import type { Freeze, Statement, Variable } from "../declarations.js";
import { spanning } from "../source.js";
import type { MemberOf, MemberSyntax, StatementSyntax, Syntax, VariableSyntax } from "../syntax.js";
import {
  baseOf,
  BOOLEAN,
  CONSTRAINT,
  ERROR,
  innermostElementOf,
  typeName,
  VARIABLE,
  type CompoundType,
} from "../types.js";
import { checkMessage, checkRoot } from "./check-expression.js";
import { FormulaChecker } from "./check-formula.js";
import { declareOperation, defineOperation } from "./declare-operations.js";
import { declare } from "./declare-types.js";
import { resolveType } from "./resolve-type.js";
import type { Scope } from "./scope.js";

/** Work for when all variables are declared, and for when all annotations are too. */
export interface Agenda {
  readonly annotations: (() => void)[];
  readonly expressions: (() => void)[];
  readonly freezes: Map<Variable, Freeze[]>;
}

interface Place {
  readonly agenda: Agenda;
  readonly scope: Scope;
  readonly owner?: CompoundType;
  readonly early?: boolean;
  /** The values of the enclosing assign blocks, outermost first. */
  readonly assigned?: readonly MemberOf<"assign">["values"][number][];
}

function defineDefault(variable: Variable, value: Syntax, scope: Scope): void {
  const span = spanning(variable.span, value.span);
  const whole = variable.span.file === value.span.file && span.start < span.end;
  const expression = checkRoot(value, variable.type, scope);
  variable.default = { expression, project: scope.project, span: whole ? span : value.span };
}

function assignAnnotations(variable: Variable, { assigned = [], scope }: Place): void {
  const values = new Map<string, Statement>();
  const { project } = scope;
  for (const { name, value } of assigned) {
    const annotation = variable.annotations?.get(name.text) ?? scope.context.names.annotation(project, name.text);
    if (annotation) {
      const expression = checkRoot(value, annotation.type, scope);
      values.set(name.text, { expression, project, span: spanning(name.span, value.span) });
    } else
      scope.unknown("unknown-name", "there is no annotation", name.text, name.span, () => project.annotations.keys());
  }
  variable.annotationValues = values;
}

function declareVariable(syntax: VariableSyntax, place: Place): void {
  const { name, value, constant, doc, feature, valueOfFeature, cutOff, auxiliary } = syntax;
  const { scope, owner, agenda } = place;
  const { project } = scope;
  const type = resolveType(syntax.type, scope);
  const variable: Variable = {
    kind: "variable",
    name: name.text,
    span: name.span,
    project,
    type,
    constant,
    doc,
    feature,
    valueOfFeature,
    message: checkMessage(syntax.message, scope),
    cutOff,
    auxiliary,
  };
  if (syntax.message && ![CONSTRAINT, ERROR].includes(baseOf(innermostElementOf(type))))
    scope.fail("type-mismatch", `only a Constraint has a message, but '${name.text}' is ${typeName(type)}`, name.span);
  if (!owner) {
    if (declare(variable, name, scope)) project.variables.push(variable);
  } else if (owner.ownSlots.has(name.text)) {
    scope.fail("duplicate-name", `${owner.name} already has a slot '${name.text}'`, name.span);
  } else owner.ownSlots.set(name.text, variable);
  if (constant && !value) scope.fail("missing-value", `the constant '${name.text}' needs a value`, name.span);
  if (value) agenda.expressions.push(() => defineDefault(variable, value, scope));
  if (place.assigned) agenda.expressions.push(() => assignAnnotations(variable, place));
}

function declareAnnotation({ name, type, value, targets }: MemberOf<"annotation">, { scope, agenda }: Place): void {
  const { project, context } = scope;
  const annotation: Variable = {
    kind: "variable",
    name: name.text,
    span: name.span,
    project,
    type: resolveType(type, scope),
  };
  context.names.addAnnotation(annotation);
  for (const { text, span } of targets) {
    const target = text === "." || text === project.name ? project : context.names.find(project, [text]);
    if (!target) scope.unknown("unknown-name", "unknown name", text, span, () => context.names.visibleNames(project));
    else if ("kind" in target && target.kind !== "variable") {
      scope.fail("invalid-annotation", "only variables and the own project can be annotated", span);
    } else {
      const annotations = "kind" in target ? (target.annotations ??= new Map<string, Variable>()) : target.annotations;
      if (annotations.has(name.text))
        scope.fail("duplicate-name", `there is already an annotation '${name.text}'`, name.span);
      annotations.set(name.text, annotation);
    }
  }
  if (value) agenda.expressions.push(() => defineDefault(annotation, value, scope));
}

function frozenBy(item: Syntax, scope: Scope): readonly Variable[] {
  const { project, context } = scope;
  if (item.kind !== "name") {
    if (checkRoot(item, undefined, scope).kind !== "slot") return [];
    context.diagnostics.warning(
      "freeze-without-effect",
      "a slot cannot be frozen by itself; freeze its variable",
      item.span,
    );
    return [];
  }
  const name = item.path.join("::");
  const found = context.names.find(project, item.path);
  if (found?.kind === "variable") return [found];
  const whole = name === "." ? project : context.names.project(project, name);
  if (whole) return whole.variables;
  if (found) scope.fail("invalid-freeze", `'${name}' is a type; only variables and projects can be frozen`, item.span);
  else scope.unknown("unknown-name", "unknown name", name, item.span, () => context.names.visibleNames(project));
  return [];
}

function defineFreeze({ items, except }: MemberOf<"freeze">, { scope, agenda }: Place): void {
  const { project } = scope;
  const condition = except && checkRoot(except.condition, BOOLEAN, scope.bind(except.name.text, VARIABLE));
  for (const item of items) {
    const freeze = { project, span: item.span, except: condition };
    for (const variable of frozenBy(item, scope)) {
      const others = agenda.freezes.get(variable)?.filter((other) => other.project !== project) ?? [];
      agenda.freezes.set(variable, [...others, freeze]);
    }
  }
}

function defineStatement(
  { expression, description, structural, message }: StatementSyntax,
  { scope, owner, early }: Place,
  formulas: FormulaChecker | undefined,
): void {
  const { project } = scope;
  const formula = formulas?.check(expression, description !== undefined && !structural);
  const checked = formula ?? checkRoot(expression, BOOLEAN, scope);
  (owner ?? project).statements.push({
    expression: checked,
    project,
    span: expression.span,
    description,
    structural,
    formula: formula !== undefined,
    early,
    message: checkMessage(message, scope),
  });
}

export function declareMembers(members: readonly MemberSyntax[], place: Place): void {
  const { agenda, scope } = place;
  let formulas: FormulaChecker | undefined;
  for (const member of members) {
    switch (member.kind) {
      case "variable":
        declareVariable(member, place);
        break;
      case "statement":
        if (scope.project.variables[0]?.feature)
          formulas ??= new FormulaChecker(scope.project, scope.context.limits.nesting);
        agenda.expressions.push(() => defineStatement(member, place, formulas));
        break;
      case "operation": {
        const operation = declareOperation(member, scope);
        agenda.expressions.push(() => defineOperation(operation, member, scope));
        break;
      }
      case "annotation":
        agenda.annotations.push(() => declareAnnotation(member, place));
        break;
      case "assign":
        declareMembers(member.members, { ...place, assigned: [...(place.assigned ?? []), ...member.values] });
        break;
      case "eval":
        declareMembers(member.members, { ...place, early: true });
        break;
      case "freeze":
        agenda.expressions.push(() => defineFreeze(member, place));
        break;
      case "enum":
      case "typedef":
      case "compound":
        break;
    }
  }
}
