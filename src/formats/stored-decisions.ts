/** The decisions that a stored configuration stands for, in whichever format of the table it is. */
import type { Variable } from "../../model/declarations.js";
import { ResolventError } from "../../model/diagnostics.js";
import type { SourceFile } from "../../model/source.js";
import { baseOf } from "../../model/types.js";
import type { Decision } from "../api/decisions.js";
import type { TypeInfo } from "../api/values.js";
import type { ModelFiles } from "./format.js";
import { needed } from "./table.js";

const pathOf = ({ project, name }: Variable): string => `${project.name}::${name}`;

/** With `deselectOthers`, abstract features are spared, since FeatureIDE's lists leave them out even if selected. */
export function storedDecisions(
  file: SourceFile,
  { checked, formats, limits }: ModelFiles,
  deselectOthers: boolean,
): readonly Decision[] {
  const variables = checked.projects.flatMap((project) => project.variables);
  let byPath: Map<string, Variable> | undefined;
  const typeOf = (path: string): TypeInfo["kind"] | undefined => {
    byPath ??= new Map(variables.flatMap((one) => [one.name, pathOf(one)].map((key) => [key, one] as const)));
    const variable = byPath.get(path);
    return variable && (baseOf(variable.type).kind as TypeInfo["kind"]);
  };
  const isFeatureIde =
    /^\s*</.test(file.text) || (/\.(config|equation)$/i.test(file.name) && !/^\s*\{/.test(file.text));
  if (isFeatureIde) needed(formats.featureIdeText, file.name, "featureIde");
  const format = formats.configurations.find(({ recognizes }) => recognizes(file))!;
  const { decisions, derived } = format.read({ file, limits, typeOf });
  if (!deselectOthers) return decisions;
  if (!derived) {
    const message = `${file.name} holds only decisions, not the features that follow from them, so the others cannot be deselected`;
    throw new ResolventError("invalid-argument", message);
  }
  const named = new Set([...decisions.map(({ path }) => path), ...derived]);
  const others = variables.filter(
    (one) => one.feature && !one.feature.abstract && !named.has(one.name) && !named.has(pathOf(one)),
  );
  return decisions.concat(others.map((one) => ({ path: pathOf(one), value: false })));
}
