/** FeatureIDE's configurations: the XML ones, and the older lists of the selected features. */
import { modelError } from "../../../model/diagnostics.js";
import type { Decision } from "../../api/decisions.js";
import type { PlainValue } from "../../api/values.js";
import { parseXml, type XmlElement } from "../../reading/xml.js";
import type { ConfigurationFormat, ConfigurationInput, StoredConfiguration } from "../format.js";
import { nameIn } from "./reader.js";

function stateOf(element: XmlElement, key: "manual" | "automatic"): boolean | undefined {
  const state = element.attributes.get(key) ?? "undefined";
  if (key === "manual" && !/^(selected|unselected|undefined)$/.test(state))
    throw modelError("syntax", `'manual' is selected, unselected or undefined, not '${state}'`, element.span);
  return state === "selected" ? true : state === "unselected" ? false : undefined;
}

/** Text that does not fit the type stays text, so that the decision is handed back with that reason. */
function valueOf(text: string, type: ReturnType<ConfigurationInput["typeOf"]>): PlainValue {
  if (type === "boolean" && /^(true|false)$/.test(text)) return text === "true";
  const numeric = (type === "integer" || type === "real") && /^[+-]?\d+(\.\d+)?(e[+-]?\d+)?$/i.test(text);
  return numeric ? Number(text) : text;
}

/** The manual choices are the decisions. The attribute `a` of the feature `F` sets the variable `F.a`. */
function readXml({ file, typeOf }: ConfigurationInput): StoredConfiguration {
  const top = parseXml(file);
  if (top.tag !== "configuration" && top.tag !== "extendedConfiguration")
    throw modelError(
      "syntax",
      "a FeatureIDE configuration starts with <configuration> or <extendedConfiguration>",
      top.span,
    );
  const decisions: Decision[] = [];
  const derived: string[] = [];
  for (const feature of top.children.filter(({ tag }) => tag === "feature")) {
    const manual = stateOf(feature, "manual");
    if (manual !== undefined) decisions.push({ path: nameIn(feature), value: manual });
    else if (stateOf(feature, "automatic") !== undefined) derived.push(nameIn(feature));
    for (const { tag, attributes, span } of feature.children) {
      if (tag !== "attribute") continue;
      const [name, text] = [attributes.get("name"), attributes.get("value")];
      if (name === undefined || text === undefined)
        throw modelError("syntax", "an attribute has a name and a value", span);
      const path = `${nameIn(feature)}.${name}`;
      decisions.push({ path, value: valueOf(text, typeOf(path)) });
    }
  }
  return { decisions, derived };
}

/** Blanks part the names on a line, unless they are in quotes or the whole line is the name of a feature. */
function readList({ file, typeOf }: ConfigurationInput): StoredConfiguration {
  const names = file.text.split("\n").flatMap((line) => {
    const trimmed = line.trim();
    if (trimmed === "" || trimmed.startsWith("#")) return [];
    const whole = /[\s"]/.test(line) && [line, trimmed, trimmed.replace(/^"(.*)"$/, "$1")].find(typeOf);
    return whole || [...trimmed.matchAll(/"([^"]*)"|\S+/g)].map(([word, quoted]) => quoted ?? word);
  });
  return { decisions: names.map((path) => ({ path, value: true })), derived: [] };
}

export const FEATUREIDE_CONFIGURATION: ConfigurationFormat = {
  recognizes: ({ text }) => /^\s*</.test(text),
  read: readXml,
};

export const FEATURE_LIST: ConfigurationFormat = {
  recognizes: ({ name, text }) => /\.(config|equation|expression)$/i.test(name) && !/^\s*\{/.test(text),
  read: readList,
};
