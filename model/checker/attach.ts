/** Adds OCL clauses to the compounds, variables and operations that they are about. */
import type { Project, Variable } from "../declarations.js";
import type { Expression } from "../expression.js";
import type { AttachmentSyntax } from "../syntax.js";
import { baseOf, BOOLEAN, conforms, ERROR, typeName, type CompoundType } from "../types.js";
import { AttachedOperations, conditionOf } from "./attach-operations.js";
import { checkRoot } from "./check-expression.js";
import { objectType } from "./conversion.js";
import { findType, resolveType } from "./resolve-type.js";
import { readLocal, Scope, type CheckContext } from "./scope.js";

type Clause<Kind> = AttachmentSyntax & { readonly kind: Kind };

/** The scope of a clause, without `self`. Its `owner` is the type of the context, unless that is a project. */
function scopeOf({ package: path = [], context }: AttachmentSyntax, main: Scope): Scope | undefined {
  const { names } = main.context;
  // Of nested packages, the innermost that names a project counts.
  const projectIn = (parts: readonly string[]): Project | undefined =>
    parts.map((part) => names.project(main.project, part)).findLast((project) => project);
  const project = path.length > 0 ? projectIn(path.map(({ text }) => text)) : main.project;
  if (!project) {
    const { text, span } = path[path.length - 1];
    main.unknown("unknown-name", "the model has no project", text, span, () => names.projectNames());
    return undefined;
  }
  const scope = new Scope(main.context, project, "ocl");
  if (!context) return scope;
  const whole = context.kind === "named" && !findType(context.path, scope) && projectIn(context.path.slice(-1));
  if (whole) return new Scope(main.context, whole, "ocl");
  const owner = baseOf(resolveType(context, scope));
  return owner === ERROR ? undefined : scope.within({ owner });
}

function attachInvariant(clause: Clause<"invariant">, scope: Scope): void {
  const { owner } = scope.clause;
  const statement = { ...conditionOf(clause, owner ? scope.withSelf(owner) : scope), invariant: true };
  if (!owner || owner.kind === "compound") (owner ?? scope.project).statements.push(statement);
  else {
    const message = `this is never checked, since ${typeName(owner)} is not a compound; restrict a typedef instead`;
    scope.context.diagnostics.warning("ignored", message, statement.span);
  }
}

/** An inherited slot is redeclared, so that its new default holds for this compound and its refinements alone. */
function ownSlot(compound: CompoundType, slot: Variable): Variable {
  if (compound.ownSlots.get(slot.name) === slot) return slot;
  const own = { ...slot };
  compound.ownSlots.set(slot.name, own);
  return own;
}

function attachValue({ kind, property, type, value }: Clause<"init" | "derive">, outer: Scope): void {
  const {
    project,
    context,
    clause: { owner: compound },
  } = outer;
  if (compound && compound.kind !== "compound")
    return void outer.fail("unknown-name", `${typeName(compound)} has no slots`, property.span);
  const found = compound ? compound.slots.get(property.text) : context.names.find(project, [property.text]);
  if (found?.kind !== "variable") {
    const what = compound ? `${compound.name} has no slot` : `${project.name} has no variable`;
    outer.unknown(
      "unknown-name",
      what,
      property.text,
      property.span,
      () => compound?.slots.keys() ?? context.names.visibleNames(project),
    );
    return;
  }
  if (type && !conforms(objectType(found.type), resolveType(type, outer))) {
    outer.fail("type-mismatch", `'${found.name}' is ${typeName(found.type)} in the model`, type.span);
  }
  const scope = compound ? outer.withSelf(compound) : outer;
  const { span } = value;
  const expression = checkRoot(value, found.type, scope);
  if (kind === "init") {
    (compound ? ownSlot(compound, found) : found).default = { expression, project, span };
    return;
  }
  const target: Expression = compound
    ? { kind: "slot", target: readLocal(scope.innermost!.local, span), name: found.name, type: found.type, span }
    : { kind: "variable", variable: found, type: found.type, span };
  const assign: Expression = { kind: "assign", target, value: expression, type: BOOLEAN, span };
  const name = `derive ${found.name}`;
  // The assignment keeps the value up to date; the comparison objects when something else overrides it.
  const equal: Expression = { kind: "builtin", operation: "equal", args: [target, expression], type: BOOLEAN, span };
  (compound ?? project).statements.push(
    { expression: assign, project, span, name },
    { expression: equal, project, span, name },
  );
}

/** Declares what the clauses define, and returns the work of checking their expressions. */
export function attach(clauses: readonly AttachmentSyntax[], main: Project, context: CheckContext): (() => void)[] {
  const operations = new AttachedOperations();
  const work = clauses.flatMap((clause) => {
    const scope = scopeOf(clause, new Scope(context, main));
    if (!scope) return [];
    switch (clause.kind) {
      case "definition":
        return operations.define(clause, scope);
      case "invariant":
        return () => attachInvariant(clause, scope);
      case "init":
      case "derive":
        return () => attachValue(clause, scope);
      case "pre":
      case "post":
      case "body":
        operations.add(clause, scope);
        return [];
    }
  });
  return [...work, ...operations.declareRest()];
}
