/** An engine's table of formats: IVML and saved configurations, and whichever others it was given. */
import { ResolventError } from "../../model/diagnostics.js";
import type { FileFormat } from "../api/extras.js";
import type { Formats } from "./format.js";
import { IVML } from "./ivml/format.js";
import { SAVED_CONFIGURATION } from "./json/saved-configuration.js";

/** Behind a `FileFormat` are its rows of the table. */
export interface OptionalFormat extends FileFormat {
  readonly rows: Partial<Formats>;
}

/** In the table's order, with the extensions that tell which one a file needs. */
const OPTIONAL: Readonly<Record<FileFormat["name"], readonly string[]>> = {
  uvl: ["uvl"],
  sxfm: ["sxfm", "splx", "xml"],
  featureIde: ["xml"],
  dimacs: ["dimacs", "cnf"],
  ocl: ["ocl"],
  csv: ["csv"],
};
const NAMES = Object.keys(OPTIONAL) as FileFormat["name"][];

export function tableOf(given: readonly FileFormat[]): Formats {
  const isFormat = (one: unknown): boolean => typeof one === "object" && one !== null && "rows" in one;
  if (!Array.isArray(given as unknown) || !given.every(isFormat))
    throw new ResolventError("invalid-argument", 'the formats are an array of those that "resolvent/extras" exports');
  const rows = NAMES.flatMap(
    (name) => (given.find((one) => one.name === name) as OptionalFormat | undefined)?.rows ?? [],
  );
  return {
    ...rows.reduce((all, one) => ({ ...all, ...one }), {}),
    models: [IVML, ...rows.flatMap(({ models }) => models ?? [])],
    configurations: [...rows.flatMap(({ configurations }) => configurations ?? []), SAVED_CONFIGURATION],
  };
}

const needs = (subject: string, name: string): string =>
  `${subject} needs the format ${name}: import it from "resolvent/extras" and give it to createEngine in \`formats\``;

/** Says which format would read a file that none in the table does. */
export function missingFormat(file: string): string | undefined {
  const extension = /\.(\w+)$/.exec(file)?.[1].toLowerCase() ?? "";
  const names = NAMES.filter((name) => OPTIONAL[name].includes(extension));
  const subject = extension === "csv" ? "a table" : `a .${extension} file`;
  return names.length > 0 ? needs(subject, names.join(" or ")) : undefined;
}

/** A function of the table, which the named format brings. */
export function needed<Row>(row: Row | undefined, subject: string, name: FileFormat["name"]): Row {
  if (!row) throw new ResolventError("missing-extra", needs(subject, name));
  return row;
}
