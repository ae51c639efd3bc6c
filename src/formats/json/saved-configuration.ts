/** The JSON document that holds a configuration's decisions. Its schema is saved-configuration.schema.json. */
import { Expose, instanceToPlain, plainToInstance, Type } from "class-transformer";
import "reflect-metadata/lite";
import { modelError } from "../../../model/diagnostics.js";
import { withoutControls } from "../../../model/ivml-text.js";
import { startOf, type SourceFile } from "../../../model/source.js";
import { isRecord, showPlain } from "../../../reasoner/state/plain-values.js";
import type { Decision } from "../../api/decisions.js";
import type { PlainValue } from "../../api/values.js";
import type { ConfigurationFormat } from "../format.js";
import { parseJson } from "./parse-json.js";

const FORMAT = "resolvent-configuration";
const FORMAT_VERSION = 1;

class SavedDecision {
  @Expose() path!: string;
  /** As JSON text, since class-transformer would drop slots called `constructor` or `__proto__`. */
  @Expose() value!: string;
}

class SavedConfiguration {
  @Expose() format!: string;
  @Expose() formatVersion!: number;
  @Expose() project!: string;
  @Expose() @Type(() => SavedDecision) decisions!: SavedDecision[];
}

/** JSON that does nothing when it is shown on a terminal. */
export function jsonText(data: unknown): string {
  return `${JSON.stringify(data, (_, value: unknown) => (typeof value === "bigint" ? String(value) : value), 2).replace(/[^\n]+/g, withoutControls)}\n`;
}

export function writeSavedConfiguration(project: string, decisions: readonly Decision[]): string {
  const saved = decisions.map(({ path, value }) =>
    Object.assign(new SavedDecision(), { path, value: JSON.stringify(value) }),
  );
  const plain = instanceToPlain(
    Object.assign(new SavedConfiguration(), {
      format: FORMAT,
      formatVersion: FORMAT_VERSION,
      project,
      decisions: saved,
    }),
  );
  return jsonText({ ...plain, decisions: (plain.decisions as SavedDecision[]).map(decisionOf) });
}

function decisionOf({ path, value }: SavedDecision): Decision {
  return { path, value: JSON.parse(value) as PlainValue };
}

/** What is wrong with the document's shape, if anything is. */
function faultOf(data: unknown): string | undefined {
  if (!isRecord(data) || data.format !== FORMAT)
    return `this is not a saved configuration, which has "format": "${FORMAT}"`;
  if (typeof data.formatVersion === "number" && data.formatVersion > FORMAT_VERSION) {
    return `this configuration has format version ${data.formatVersion}, which needs a newer release of Resolvent`;
  }
  if (data.formatVersion !== FORMAT_VERSION)
    return `"formatVersion" must be ${FORMAT_VERSION}, not ${showPlain(data.formatVersion)}`;
  const unknown = Object.keys(data).find(
    (key) => !["$schema", "format", "formatVersion", "project", "decisions"].includes(key),
  );
  if (unknown !== undefined) return `a saved configuration has no field ${showPlain(unknown)}`;
  if (typeof data.project !== "string" || !Array.isArray(data.decisions))
    return '"project" must be a string and "decisions" an array';
  const wrong = data.decisions.findIndex(
    (one) => !isRecord(one) || typeof one.path !== "string" || !("value" in one) || Object.keys(one).length > 2,
  );
  return wrong < 0
    ? undefined
    : `decision ${wrong + 1} must have a "path" that is a string, a "value", and nothing else`;
}

function readSavedConfiguration(file: SourceFile, deepest: number): Decision[] {
  const data = parseJson(file, deepest);
  const fault = faultOf(data);
  if (fault) throw modelError("invalid-configuration", fault, startOf(file));
  const { decisions, format, formatVersion, project } = data as Omit<SavedConfiguration, "decisions"> & {
    decisions: Decision[];
  };
  const carried = decisions.map(({ path, value }) => ({ path, value: JSON.stringify(value) }));
  return plainToInstance(
    SavedConfiguration,
    { format, formatVersion, project, decisions: carried },
    { excludeExtraneousValues: true },
  ).decisions.map(decisionOf);
}

/** It takes any file, so it comes last in a table. The document itself takes three levels of nesting. */
export const SAVED_CONFIGURATION: ConfigurationFormat = {
  recognizes: () => true,
  read: ({ file, limits }) => ({ decisions: readSavedConfiguration(file, limits.nesting + 3) }),
};
