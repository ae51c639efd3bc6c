/** A feature model as a project like any other: each feature is a Boolean variable. */
import type { MemberSyntax, Name, ProjectSyntax } from "../../../model/syntax.js";
import { ConstraintTranslation } from "./constraint-translation.js";
import { expand, type ExpansionInput, type Region } from "./expansion.js";
import type { FeatureModel } from "./feature-model.js";
import { binary, nameAt } from "./syntax-shorthands.js";
import { addFeature, variableOf } from "./tree-rules.js";

function namesInCopies({ copied }: Region): string[] {
  return copied.flatMap(({ copies }) =>
    copies!.slice(0, 1).flatMap((copy) => [...copy.features.keys(), ...namesInCopies(copy)]),
  );
}

export function projectNameOf({ namespace, root }: FeatureModel): Name {
  return namespace ?? root.name;
}

/** Gives nothing if there are errors, since the checker could only repeat them. */
export function featureProject(model: FeatureModel, name: Name, input: ExpansionInput): ProjectSyntax | undefined {
  const { diagnostics } = input;
  const { errorCount } = diagnostics;
  const expansion = expand(model, input);
  if (diagnostics.errorCount > errorCount) return undefined;
  const members: MemberSyntax[] = [];
  for (const occurrence of expansion.occurrences) addFeature(occurrence, members);

  const translation = new ConstraintTranslation(expansion, members, diagnostics);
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
  for (const { model: unit, prefix, rootName } of expansion.units.values()) {
    for (const { expression: written, description } of unit.constraints) {
      const { span } = written;
      for (const translated of translation.translate(written, prefix)) {
        const expression =
          rootName === undefined
            ? translated
            : binary("implies", translation.selection(rootName, span), translated, span);
        members.push({ kind: "statement", expression, description });
      }
    }
  }
  return diagnostics.errorCount > errorCount
    ? undefined
    : { name, imports: [], conflicts: [], interfaces: [], members };
}
