/** `diff` says what an edit of a model did to its products. */
import { difference, type Difference } from "../../diff/difference.js";
import { valueText } from "../../findings.js";
import { jsonText } from "../../formats/json/saved-configuration.js";
import { ResolventError, type Configuration, type Product } from "../../index.js";
import type { Tool } from "../command.js";
import { place } from "../render/excerpt.js";
import { firstOf, safe, styleFor, type Style } from "../render/style.js";
import { FORMAT_VERSION, print } from "../report.js";
import { openWorkspace } from "../workspace.js";

const MOST_LISTED = 40;

const VERDICTS: Record<Difference["outcome"], string> = {
  neither: "The edit neither removed nor added products.",
  removed: "The edit removed products and added none.",
  added: "The edit added products and removed none.",
  both: "The edit removed products and added others.",
  unknown: "What the edit did to the products is not fully known.",
};

/** A feature model's product is its selected features; any other is the decisions that lead to it. */
function productLines({ decisions, values }: Product, configuration: Configuration): string[] {
  const features = new Set(configuration.variables().flatMap(({ path, feature }) => (feature ? path : [])));
  const lines = [
    ...[...features].filter((path) => values[path] === true),
    ...decisions.filter(({ path }) => !features.has(path)).map(({ path, value }) => `${path} = ${valueText(value)}`),
  ];
  return lines.length > 0
    ? firstOf(lines, MOST_LISTED, (line) => `    ${safe(line)}`, "    ")
    : ["    the product that takes no decisions"];
}

function lossLines(
  title: string,
  loss: Difference["added"],
  from: Configuration,
  other: string,
  { bold, dim }: Style,
): string[] {
  if (loss.outcome === "none") return [`${bold(title)}: none`];
  const location = loss.outcome === "some" ? loss.conflict?.location : loss.location;
  const reason = `${safe(loss.reason)}${location ? `  ${dim(place(location))}` : ""}`;
  return loss.outcome === "unknown"
    ? [`${bold(title)}: unknown, since ${reason}`]
    : [`${bold(title)}: some, such as`, ...productLines(loss.example, from), `  in the ${other} model, ${reason}`];
}

export const diff: Tool = {
  usage: "diff <old> <new>",
  summary: "tell whether an edit of a model removed products or added some, with an example of each",
  flags: [
    { flag: "--old-include <folder>", help: "for the old model, in place of --include; repeatable", repeatable: true },
    {
      flag: "--old-constraints <path>",
      help: "for the old model, in place of --constraints; repeatable",
      repeatable: true,
    },
  ],
  start: ([oldFile, newFile], flags, { stdout }, repeated) => {
    if (flags.config !== undefined || flags.save !== undefined || flags.keepDefaults)
      throw new ResolventError(
        "invalid-argument",
        "diff takes no --config, --save or --keep-defaults; --set decides in both models",
      );
    const forOld = (name: "include" | "constraints"): readonly string[] => {
      const given = repeated.flatMap(([flag, argument]) => (flag === `old-${name}` ? argument : []));
      return given.length > 0 ? given.filter((path) => path !== "") : flags[name];
    };
    const older = openWorkspace(oldFile, { ...flags, include: forOld("include"), constraints: forOld("constraints") });
    const { configuration, budget, warnings } = openWorkspace(newFile, flags);
    const found = difference(older.configuration, configuration, budget);
    if (flags.json) {
      const { model, conflicts } = configuration;
      const report = { project: model.name, valid: conflicts.length === 0, diagnostics: warnings, conflicts };
      stdout.write(jsonText({ formatVersion: FORMAT_VERSION, ...report, diff: found }));
    } else {
      const style = styleFor(stdout, process.env);
      const variables = (title: string, paths: readonly string[]): string[] =>
        paths.length > 0
          ? [
              `${style.bold(title)}: ${paths.length}`,
              ...firstOf(paths, MOST_LISTED, (path) => `    ${safe(path)}`, "    "),
            ]
          : [];
      print(stdout, [
        ...variables("removed variables", found.removedVariables),
        ...variables("added variables", found.addedVariables),
        ...lossLines("removed products", found.removed, older.configuration, "new", style),
        ...lossLines("added products", found.added, configuration, "old", style),
        "",
        VERDICTS[found.outcome],
      ]);
    }
    return found.outcome === "neither" ? 0 : 1;
  },
};
