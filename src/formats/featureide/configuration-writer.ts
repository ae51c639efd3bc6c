/** Decisions as a FeatureIDE configuration: decided features are manual, and those that follow are automatic. */
import { ResolventError } from "../../../model/diagnostics.js";
import type { Decision } from "../../api/decisions.js";
import type { PlainValue, VariableInfo } from "../../api/values.js";
import { escaped } from "../../reading/xml.js";

const stateText = (value: PlainValue | undefined): string =>
  value === true ? "selected" : value === false ? "unselected" : "undefined";

/** A decision on `F.a` becomes the attribute `a` of `F`, which only the extended format has. */
export function featureIdeText(variables: readonly VariableInfo[], decisions: readonly Decision[]): string {
  const decided = new Map(decisions.map(({ path, value }) => [path, value]));
  const featureProjects = new Set(variables.flatMap(({ feature, project }) => (feature ? [project] : [])));
  const uses = new Map<string, number>();
  for (const { name } of variables) uses.set(name, (uses.get(name) ?? 0) + 1);
  const written = new Set<string>();
  const attributes = new Map(variables.flatMap(({ feature, path }) => (feature ? [[path, [] as string[]]] : [])));
  const features = variables.filter(({ feature, path, project, type }) => {
    if (feature) return true;
    if (!featureProjects.has(project) || !decided.has(path)) return false;
    let cut = path.lastIndexOf(".");
    while (cut > 0 && !attributes.has(path.slice(0, cut))) cut = path.lastIndexOf(".", cut - 1);
    const value = decided.get(path);
    // What is left stands for a feature in some copy.
    if (cut <= 0 || typeof value === "object") return type.kind === "boolean";
    const text = `\t\t<attribute name="${escaped(path.slice(cut + 1))}" value="${escaped(String(value))}"/>\n`;
    attributes.get(path.slice(0, cut))!.push(text);
    written.add(path);
    return false;
  });
  const extended = written.size > 0;
  const elements = features.map(({ path, name, value }) => {
    const manual = decided.get(path);
    if (typeof manual === "boolean") written.add(path);
    const states = `automatic="${stateText(manual === undefined ? value : undefined)}" manual="${stateText(manual)}"`;
    const opening = `\t<feature ${states} name="${escaped(uses.get(name)! > 1 ? path : name)}"`;
    const inner = attributes.get(path)?.join("");
    return inner ? `${opening}>\n${inner}\t</feature>\n` : `${opening}/>\n`;
  });
  const lost = decisions.find(({ path }) => !written.has(path));
  if (lost || features.length === 0) {
    const reason = lost ? `it has no place for the decision on ${lost.path}` : "the model has no features";
    throw new ResolventError("not-encodable", `this cannot be written as a FeatureIDE configuration: ${reason}`);
  }
  const root = extended ? "extendedConfiguration" : "configuration";
  return `<?xml version="1.0" encoding="UTF-8" standalone="no"?>\n<${root}>\n${elements.join("")}</${root}>\n`;
}
