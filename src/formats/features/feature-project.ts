/** A feature model as a project like any other: each feature is a Boolean variable. */
import type { MemberSyntax, Name, ProjectSyntax, StatementSyntax } from "../../../model/syntax.js";
import type { ExpansionInput } from "../format.js";
import { ConstraintTranslation, isPropositional } from "./constraint-translation.js";
import { copiesAskedFor } from "./demand.js";
import { expand, type Expansion } from "./expansion.js";
import type { FeatureModel } from "./feature-model.js";
import type { Region } from "./occurrence.js";
import { binary, nameAt } from "./syntax-shorthands.js";
import { addFeature, addValue, variableOf } from "./tree-rules.js";

function namesInCopies({ copied }: Region): string[] {
  return copied.flatMap(({ copies }) =>
    copies!.slice(0, 1).flatMap((copy) => [...copy.features.keys(), ...namesInCopies(copy)]),
  );
}

/** The constraints of an imported model hold in each place where its root is selected. */
function constraintsOf({ units, top }: Expansion, translation: ConstraintTranslation): StatementSyntax[] {
  const statements: StatementSyntax[] = [];
  for (const { model, prefix, rootName } of units.values()) {
    const roots = rootName === undefined ? [undefined] : translation.instances(rootName);
    for (const statement of model.constraints) {
      const { expression: written, description } = statement;
      if (!rootName && (description !== undefined || isPropositional(written, top))) {
        statements.push(statement);
        continue;
      }
      for (const root of roots) {
        for (const translated of translation.translate(written, prefix, root?.region ?? top)) {
          const { span } = written;
          const expression = root ? binary("implies", nameAt(root.name, span), translated, span) : translated;
          statements.push({ kind: "statement", expression, description });
        }
      }
    }
  }
  return statements;
}

function translated(expansion: Expansion, input: ExpansionInput): [ConstraintTranslation, StatementSyntax[]] {
  const translation = new ConstraintTranslation(expansion, input.diagnostics);
  const constraints = constraintsOf(expansion, translation);
  // An aggregate also counts the open attributes that only a later constraint brings up.
  return [translation, translation.openAttributes.size > 0 ? constraintsOf(expansion, translation) : constraints];
}

/** Gives nothing if there are errors, since the checker could only repeat them. */
export function featureProject(model: FeatureModel, name: Name, input: ExpansionInput): ProjectSyntax | undefined {
  const { diagnostics } = input;
  const { errorCount } = diagnostics;
  let expansion = expand(model, input, new Map());
  if (diagnostics.errorCount > errorCount) return undefined;
  let [translation, constraints] = translated(expansion, input);
  if (diagnostics.errorCount > errorCount) return undefined;
  const demand = copiesAskedFor(expansion.occurrences, constraints, input.limits.featureCardinality);
  if (demand.size > 0) {
    expansion = expand(model, input, demand);
    [translation, constraints] = translated(expansion, input);
  }

  const members: MemberSyntax[] = [];
  for (const occurrence of expansion.occurrences) {
    addFeature(occurrence, members);
    if (occurrence.cutOff === undefined) continue;
    const cure = occurrence.node.cardinality!.high === Infinity ? "; a larger scope takes in more" : "";
    const message = `products with more than ${occurrence.cutOff} of this feature are left out${cure}`;
    diagnostics.warning("bounded-cardinality", message, occurrence.node.name.span);
  }
  for (const inner of new Set(namesInCopies(expansion.top))) {
    if (expansion.top.features.has(inner)) continue;
    const { span } = model.root.name;
    const description = `${inner} is selected if it is in some copy`;
    const expression = binary("iff", nameAt(inner, span), translation.selection(inner, span), span);
    members.push(variableOf(inner, "Boolean", span, description), {
      kind: "statement",
      expression,
      description,
      structural: true,
    });
  }
  for (const [path, { owner, type, span }] of translation.openAttributes)
    addValue(variableOf(path, type, span), type, owner, members);
  return { name, imports: [], conflicts: [], interfaces: [], members: members.concat(constraints) };
}
