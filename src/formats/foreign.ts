/** Languages of the field that Resolvent does not read. A refusal names them, so that users know what to convert. */
import type { FileContent } from "../reading/decode.js";
import type { Formats } from "./format.js";

const SNIFFED = 4000;
const FOREIGN: readonly { readonly name: string; readonly file?: RegExp; readonly text?: RegExp }[] = [
  { name: "FaMa", file: /\.(fama|fmf)$/i, text: /<feature-model[\s>]/ },
  { name: "AFM", file: /\.afm$/i, text: /^%Relationships\b/m },
  { name: "Clafer", file: /\.cfr$/i, text: /^\s*<(\w+:)?module\s[^>]*clafer/im },
  { name: "Glencoe", file: /\.gfm\.json$/i },
  { name: "Velvet", file: /\.velvet$/i },
  { name: "TVL", file: /\.tvl$/i },
  { name: "pure::variants", file: /\.xfm$/i, text: /<cm:consulmodel[\s>]/ },
  { name: "Kconfig", file: /(^|[/\\])Kconfig[^/\\]*$/, text: /^(menu)?config \w+\n\s+(bool|tristate)\b/m },
  { name: "XMI", file: /\.(ecore|xmi)$/i, text: /\sxmi:version=/ },
];

/** Says which other language the file is in, if its name or its start tells. */
export function foreignFormat(file: string, text: string): string | undefined {
  const start = text.slice(0, SNIFFED);
  const found = FOREIGN.find((one) => one.file?.test(file) || one.text?.test(start));
  return found && `this is a model in the ${found.name} format, which Resolvent does not read; convert it to UVL`;
}

/** The refusal of a file that no format in the table claims. */
export function unknownFormat(file: string, content: FileContent, { models }: Formats): string {
  const text = ArrayBuffer.isView(content) ? new TextDecoder().decode(content.subarray(0, SNIFFED)) : String(content);
  const known = [...new Set(models.flatMap(({ extensions }) => extensions))].map((extension) => `.${extension}`);
  const list = known.join(", ").replace(/, (?=[^,]*$)/, " or ");
  return foreignFormat(file, text) ?? `the name of a model file ends in ${list}`;
}
