/** The commands about all products at once: how many, the best, and some to test. */
import { columnsOf, csvLines } from "../../formats/csv/writer.js";
import {
  ResolventError,
  type Count,
  type Objective,
  type Optimum,
  type SearchProgress,
  type Share,
} from "../../index.js";
import { isSameFile, replaceFile } from "../../node/files.js";
import { optionText } from "../../ui/option-text.js";
import { OCL_FLAG, type Command, type Invocation } from "../command.js";
import { withProgress } from "../progress.js";
import type { Renderer } from "../render/findings.js";
import { count as counted, safe } from "../render/style.js";
import { decisionLines, keptLines, unknownLines } from "./choices.js";

function shareLine({ path, value, products }: Share, total: bigint): string {
  const percent = total === 0n ? 0 : Number((products * 10_000n) / total) / 100;
  return `${percent.toFixed(2).padStart(8)}%  ${safe(`${path} = ${optionText(value)}`)}`;
}

function countLines(answer: Count, renderer: Renderer): string[] {
  if (answer.outcome === "unknown") return unknownLines(answer, renderer);
  if (answer.outcome === "infinite") return [`Endlessly many products: nothing bounds ${safe(answer.path)}.`, ""];
  const { products, shares = [], kept } = answer;
  const shown = shares.filter(({ value }) => value !== false);
  return [
    `${products} product${products === 1n ? "" : "s"}`,
    ...shown.map((share) => shareLine(share, products)),
    ...keptLines(kept),
    "",
  ];
}

export const count: Command = {
  usage: "count",
  summary: "count the valid products",
  flags: [
    { flag: "--over <path>", help: "count the combinations of these variables only; repeatable", repeatable: true },
    { flag: "--shares", help: "also show the share of the products that have each feature or value" },
  ],
  run: (invocation) => {
    const { configuration, budget, flags, repeated } = invocation;
    const over = repeated.length > 0 ? repeated.map(([, path]) => path) : undefined;
    const answer = withProgress(invocation, (show) =>
      configuration.count({
        ...budget,
        over,
        shares: !!flags.shares,
        onProgress: ({ fraction = 0 }) => show(() => `counting: ${Math.floor(100 * fraction)}%`),
      }),
    );
    const negative = answer.outcome === "unknown" || (answer.outcome === "exact" && answer.products === 0n);
    return { json: () => ({ count: answer }), text: (renderer) => countLines(answer, renderer), negative };
  },
};

function optimumLines(optimum: Optimum, expressions: readonly string[], renderer: Renderer): string[] {
  switch (optimum.outcome) {
    case "unknown":
      return unknownLines(optimum, renderer);
    case "impossible":
      return ["There is no valid product.", ...renderer.causes(optimum.conflict.causes), ""];
    case "unbounded":
      return [`There is no best product: nothing bounds ${safe(expressions[optimum.objective])}.`, ""];
    default: {
      const { outcome, objectives, product, changedDefaults, bound } = optimum;
      return [
        `${outcome === "optimal" ? "The best product" : "The best product found"} has ${objectives.map((value, i) => `${safe(expressions[i])} = ${value}`).join(", ")}:`,
        ...decisionLines(product.decisions),
        ...(changedDefaults.length > 0 ? [`It changes the defaults of ${changedDefaults.map(safe).join(", ")}.`] : []),
        ...(bound ? [`No product does better in ${safe(expressions[bound.objective])} than ${bound.value}.`] : []),
        ...keptLines(product.kept),
        "",
      ];
    }
  }
}

export const optimize: Command = {
  usage: "optimize",
  summary: "find the best product by numeric expressions, in order of rank",
  flags: [
    { flag: "--minimize <expression>", help: "make this as low as can be; repeatable", repeatable: true },
    { flag: "--maximize <expression>", help: "make this as high as can be; repeatable", repeatable: true },
    OCL_FLAG,
  ],
  run: (invocation) => {
    const { configuration, budget, flags, repeated } = invocation;
    if (repeated.length === 0) throw new ResolventError("usage", "optimize needs --minimize or --maximize");
    const objectives = repeated.map(([flag, text]): Objective =>
      flag === "minimize" ? { minimize: text } : { maximize: text },
    );
    const describe = ({ best, bound }: SearchProgress): string =>
      `optimizing: best ${best ?? "none yet"}, bound ${bound}`;
    const optimum = withProgress(invocation, (show) =>
      configuration.optimize(objectives, {
        ...budget,
        language: flags.ocl ? "ocl" : "ivml",
        onProgress: (progress) => show(() => describe(progress)),
      }),
    );
    const text = (renderer: Renderer): string[] =>
      optimumLines(
        optimum,
        repeated.map(([, expression]) => expression),
        renderer,
      );
    return { json: () => ({ optimum }), text, negative: !("product" in optimum) };
  },
};

function sizeOf({ flags: { tWise, random } }: Invocation): { tWise: number } | { random: number } {
  if ((tWise === undefined) === (random === undefined))
    throw new ResolventError("usage", "sample needs either --t-wise or --random");
  return tWise === undefined ? { random: Number(random) } : { tWise: Number(tWise) };
}

export const sample: Command = {
  usage: "sample",
  summary: "draw products to test: at random, or few that cover all combinations of values",
  flags: [
    { flag: "--t-wise <strength>", help: "cover every possible combination of 1, 2 or 3 values", number: true },
    { flag: "--random <count>", help: "draw this many products uniformly at random", number: true },
    { flag: "--seed <number>", help: "the same seed gives the same sample (default: 0)", number: true },
    { flag: "-o, --output <file>", help: "write one row for each product to this CSV file" },
  ],
  run: (invocation) => {
    const { configuration, budget, flags } = invocation;
    const { model } = configuration;
    const file = flags.output as string | undefined;
    if (file !== undefined && [...model.sources.keys()].some((source) => isSameFile(source, file)))
      throw new ResolventError("invalid-argument", `-o would replace ${file}, which is part of the model`);
    const describe = ({ best, fraction = 0 }: SearchProgress): string =>
      `sampling: ${best === undefined ? `${Math.floor(100 * fraction)}%` : counted(best, "product")}`;
    const drawn = withProgress(invocation, (show) =>
      configuration.sample({
        ...budget,
        ...sizeOf(invocation),
        seed: flags.seed as number | undefined,
        onProgress: (progress) => show(() => describe(progress)),
      }),
    );
    const { products, incomplete } = drawn;
    if (file !== undefined) replaceFile(file, csvLines(products, columnsOf(model)));
    const text = (renderer: Renderer): string[] => [
      ...(file === undefined
        ? products.flatMap(({ decisions }, i) => [`Product ${i + 1}:`, ...decisionLines(decisions)])
        : []),
      `${counted(products.length, "product")}${file === undefined ? "" : ` in ${safe(file)}`}.`,
      ...keptLines(products[0]?.kept),
      ...(incomplete ? unknownLines(incomplete, renderer) : [""]),
    ];
    const json = (): object => ({ sample: file === undefined ? drawn : { file, size: products.length, incomplete } });
    return { json, text, negative: !!incomplete || (products.length === 0 && flags.random !== 0) };
  },
};
