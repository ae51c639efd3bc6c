/** A loaded feature model as UVL. A model keeps no syntax, so its file is read once more. */
import { DiagnosticList, ResolventError } from "../../../model/diagnostics.js";
import { formatOf, type ModelFiles } from "../format.js";
import { uvlText } from "./writer.js";

export function uvlOf({ checked, sources, formats, limits }: ModelFiles): string {
  const { file } = checked.main.span;
  const format = formatOf(file.name, formats, () => file.text);
  const refusal = (reason: string): ResolventError =>
    new ResolventError("not-encodable", `this cannot be written as UVL: ${reason}`);
  if (format?.holds !== "features") throw refusal(`${checked.main.name} is no feature model`);
  const added = [...sources.keys()].find((name) => formatOf(name, formats)?.holds === "constraints");
  if (added !== undefined) throw refusal(`the constraints of ${added} would be lost`);
  return uvlText(format.read({ file, limits, diagnostics: new DiagnosticList() })!);
}
