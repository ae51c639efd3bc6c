/** The commands about what can still be chosen. */
import type { Configuration, Decision, Option, Product, Repair, Unknown } from "../../index.js";
import { ResolventError } from "../../index.js";
import { optionText, withRuns } from "../../ui/option-text.js";
import { OCL_FLAG, type Command } from "../command.js";
import type { Renderer } from "../render/findings.js";
import { count, safe } from "../render/style.js";
import { valueText } from "../render/values.js";
import { typedValue } from "../typed-values.js";
import { DRAW_FLAGS, drawProducts } from "./draw.js";

const DEFAULT_SOLUTIONS = 10;

export function decisionLines(decisions: readonly Decision[]): string[] {
  return decisions.map(({ path, value }) => `  ${safe(path)} = ${valueText(value)}`);
}

export function unknownLines({ because, reason }: Pick<Unknown, "because" | "reason">, renderer: Renderer): string[] {
  return [
    `unknown: ${safe(reason ?? "the solver cannot decide this")}${because.length > 0 ? ", because of" : ""}`,
    ...renderer.causes(because),
    "",
  ];
}

export function keptLines(kept: readonly string[] = []): string[] {
  return kept.length === 0 ? [] : [`Kept as the model lists them: ${kept.map(safe).join(", ")}.`];
}

function optionLines(option: Option, renderer: Renderer): string[] {
  const unknown = typeof option === "object" && option !== null && "$unknown" in option;
  return [`  ${safe(optionText(option))}`, ...(unknown ? renderer.causes(option.because, "    ") : [])];
}

export const options: Command = {
  usage: "options <path>",
  summary: "list the values of a variable that still lead to a valid product",
  flags: [{ flag: "--reconsider", help: "answer as if the variable's own decision were retracted" }],
  run: ({ configuration, args: [path], flags, budget }) => {
    const found = configuration.options(path, { ...budget, reconsider: !!flags.reconsider });
    const heading = `${safe(configuration.variable(path).path)} ${found.length > 0 ? "can be:" : "has no value that leads to a valid product"}`;
    return {
      json: () => ({ options: found }),
      text: (renderer) => [heading, ...withRuns(found).flatMap((option) => optionLines(option, renderer)), ""],
    };
  },
};

export const whyNot: Command = {
  usage: "why-not <path> <value>",
  summary: "show why a value leads to no valid product",
  flags: [{ flag: "--member", help: "the value is one member of a set, not the whole set" }],
  run: ({ configuration, args: [written, text], budget, flags }) => {
    const { path, type } = configuration.variable(written);
    if (flags.member && type.kind !== "set")
      throw new ResolventError("invalid-argument", `--member asks about a set, but ${path} is ${type.name}`);
    const value =
      flags.member && type.kind === "set"
        ? { $member: typedValue(text, type.element, path) }
        : typedValue(text, type, path);
    const answer = configuration.whyNot(path, value, { ...budget, reconsider: true });
    const verb = flags.member ? "hold" : "be";
    const heading = safe(
      `${path} ${answer.outcome === "possible" ? `can ${verb} ${text}` : `cannot ${verb} ${text}, because of`}`,
    );
    return {
      json: () => ({ whyNot: answer }),
      text: (renderer) =>
        answer.outcome === "unknown"
          ? unknownLines({ because: answer.causes, reason: answer.reason }, renderer)
          : [heading, ...renderer.causes(answer.causes), ""],
    };
  },
};

function repairLines({ changes }: Repair, number: number): string[] {
  const lines = changes.map((change) => {
    const action =
      "retract" in change
        ? `retract the decision ${change.path} = ${valueText(change.before)}`
        : `set ${change.path} to ${valueText(change.value)}`;
    return safe(
      "retract" in change || change.before === undefined ? action : `${action} (now ${valueText(change.before)})`,
    );
  });
  return lines.map((line, i) => `${i === 0 ? `${number}.`.padStart(4) : "    "} ${line}`);
}

export const repairs: Command = {
  usage: "repairs",
  summary: "list the smallest changes that clear the conflicts",
  run: ({ configuration, budget }) => {
    const found = configuration.repairs(budget);
    const none =
      configuration.conflicts.length > 0
        ? "No change of values was found that clears the conflicts."
        : "There is nothing to repair.";
    return {
      json: () => ({ repairs: found }),
      text: () => [
        found.length > 0 ? "Each of these clears the conflicts:" : none,
        ...found.flatMap((repair, i) => repairLines(repair, i + 1)),
        "",
      ],
    };
  },
};

export const complete: Command = {
  usage: "complete",
  summary: "decide what is open, keeping as many defaults as possible",
  run: ({ configuration, budget }) => {
    const completion = configuration.complete(budget);
    const text = (renderer: Renderer): string[] => {
      if (completion.outcome === "unknown") return unknownLines(completion, renderer);
      if (completion.outcome === "impossible")
        return ["There is no completion.", ...renderer.causes(completion.conflict.causes), ""];
      return [
        `Completed with ${count(completion.decisions.length, "decision")}:`,
        ...decisionLines(completion.decisions),
        "",
      ];
    };
    return {
      json: () => ({ completion, values: configuration.values() }),
      text,
      negative: completion.outcome !== "completed",
    };
  },
};

function firstProducts(
  all: ReturnType<Configuration["solutions"]>,
  most: number,
): { products: Product[]; end: "more" | "exhausted" | "unknown" } {
  const products: Product[] = [];
  for (let next = all.next(); ; next = all.next()) {
    if (next.done || products.length === most) return { products, end: next.done ? next.value : "more" };
    products.push(next.value);
  }
}

export const solutions: Command = {
  usage: "solutions",
  summary: "list valid products",
  flags: [
    { flag: "--max <count>", help: `stop after this many (default: ${DEFAULT_SOLUTIONS})`, number: true },
    ...DRAW_FLAGS,
  ],
  run: (invocation) => {
    const { configuration, flags, budget } = invocation;
    const { products, end } = firstProducts(configuration.solutions(budget), Number(flags.max ?? DEFAULT_SOLUTIONS));
    drawProducts(invocation, products, (number) => `${configuration.model.name}: product ${number}`);
    const ending = {
      more: "there are more",
      exhausted: "that is all",
      unknown: "there may be more that the solver cannot find",
    }[end];
    return {
      json: () => ({ solutions: { products, end } }),
      text: () => [
        ...products.flatMap(({ decisions }, i) => [`Product ${i + 1}:`, ...decisionLines(decisions)]),
        `${count(products.length, "product")}; ${ending}.`,
        ...keptLines(products[0]?.kept),
        "",
      ],
      negative: products.length === 0 && end !== "more",
    };
  },
};

export const prove: Command = {
  usage: "prove <expression>",
  summary: "show that an expression holds in every valid product, or give a counterexample",
  flags: [OCL_FLAG, ...DRAW_FLAGS],
  run: (invocation) => {
    const { configuration, args, flags, budget } = invocation;
    const [expression] = args;
    const proof = configuration.prove(expression, { ...budget, language: flags.ocl ? "ocl" : "ivml" });
    const counterexamples = proof.outcome === "counterexample" ? [proof.product] : [];
    drawProducts(invocation, counterexamples, () => `A counterexample to ${expression}`);
    const text = (renderer: Renderer): string[] => {
      if (proof.outcome === "unknown") return unknownLines(proof, renderer);
      if (proof.outcome === "holds") return ["It holds in every valid product.", ""];
      return ["It does not hold in this valid product:", ...decisionLines(proof.product.decisions), ""];
    };
    return { json: () => ({ proof }), text, negative: proof.outcome !== "holds" };
  },
};
