import { ResolventError, type Analysis, type Cause } from "../../index.js";
import type { Command, Invocation } from "../command.js";
import { withProgress } from "../progress.js";
import type { Renderer } from "../render/findings.js";
import { count, firstOf, safe } from "../render/style.js";
import { parseSetting } from "../typed-values.js";

const MOST_LISTED = 40;

function explanationOf(subject: string, { configuration, budget }: Invocation): readonly Cause[] {
  const [, file, line, column] =
    /^(.*?\.(?:ivml|uvl|xml|ocl|sxfm|splx|dimacs|cnf|csv)):(\d+)(?::(\d+))?$/i.exec(subject) ?? [];
  if (file)
    return configuration.explain({ file, line: Number(line), column: column ? Number(column) : undefined }, budget);
  if (!subject.includes("=")) return configuration.explain(subject, budget);
  const { path, value } = parseSetting(subject, configuration);
  const { outcome, causes } = configuration.whyNot(path, value, budget);
  if (outcome === "impossible") return causes;
  throw new ResolventError("nothing-to-explain", `${subject} is not dead`);
}

function analysisLines(analysis: Analysis, renderer: Renderer): string[] {
  if (analysis.void) return ["The model is void: it has no valid product.", ""];
  const section = (title: string, lines: readonly string[]): string[] => [
    renderer.style.bold(`${title}: ${lines.length}`),
    ...firstOf(lines, MOST_LISTED, (line) => `  ${line}`, "  "),
  ];
  return [
    count(analysis.variables, "variable"),
    `satisfiable: ${analysis.satisfiable}`,
    ...(analysis.partial ? ["Time ran out, so the lists may lack entries."] : []),
    ...section("core", analysis.core.map(safe)),
    ...section("dead", analysis.dead.map(safe)),
    ...section("false-optional", analysis.falseOptional.map(safe)),
    ...section(
      "dead enum literals",
      analysis.deadLiterals.map(({ path, literal }) => safe(`${path}=${literal}`)),
    ),
    ...section(
      "redundant constraints",
      analysis.redundant.map((cause) => renderer.cause(cause)),
    ),
    ...(analysis.unknown.length > 0
      ? section(
          "unknown",
          analysis.unknown.map(
            ({ path, because: [cause] }) => `${safe(path)}, because of ${cause ? renderer.cause(cause) : "the scope"}`,
          ),
        )
      : []),
    "",
  ];
}

export const analyze: Command = {
  usage: "analyze",
  summary: "find core, dead and false-optional variables, dead literals and redundant constraints",
  flags: [
    {
      flag: "--explain <finding>",
      help: "explain one finding instead: PATH, PATH=LITERAL, or FILE:LINE of a constraint",
    },
    { flag: "--no-redundant", help: "do not look for redundant constraints, which takes longest" },
    { flag: "--strict", help: "fail on any anomaly but a core variable, and on anything that stays unknown" },
  ],
  run: (invocation) => {
    const subject = invocation.flags.explain as string | undefined;
    if (subject !== undefined) {
      const explanation = explanationOf(subject, invocation);
      return {
        json: () => ({ explanation }),
        text: (renderer) => [`${safe(subject)}: this follows from`, ...renderer.causes(explanation), ""],
      };
    }
    const { configuration, budget, flags } = invocation;
    const analysis = withProgress(invocation, (show) =>
      configuration.analyze({
        ...budget,
        redundant: flags.redundant !== false,
        onProgress: ({ stage, done, total }) => show(() => `analyzing ${stage}: ${done} of ${total}`),
      }),
    );
    const { dead, falseOptional, deadLiterals, redundant, unknown, satisfiable, partial } = analysis;
    const isFlawless =
      satisfiable === "yes" &&
      !partial &&
      [dead, falseOptional, deadLiterals, redundant, unknown].every(({ length }) => length === 0);
    return {
      json: () => ({ analysis }),
      text: (renderer) => analysisLines(analysis, renderer),
      negative: analysis.void || (!!flags.strict && !isFlawless),
    };
  },
};
