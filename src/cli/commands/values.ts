/** The commands that read values. */
import { OCL_FLAG, type Command } from "../command.js";
import { safe } from "../render/style.js";
import { renderValues, valueText } from "../render/values.js";

export const resolve: Command = {
  usage: "resolve",
  summary: "print the resolved values, each with its state and origin",
  flags: [{ flag: "--all", help: "print the variables of every project" }],
  run: ({ configuration, flags }) => ({
    json: () => ({ values: configuration.values() }),
    text: ({ style }) => renderValues(configuration, !!flags.all, style),
  }),
};

export const why: Command = {
  usage: "why <path>",
  summary: "show how a variable came by its value",
  run: ({ configuration, args: [path] }) => {
    const answer = configuration.why(path);
    const { value, state, causes, overrides, frozenBy, reason } = answer;
    return {
      json: () => ({ why: answer }),
      text: (renderer) => [
        `${renderer.style.bold(safe(answer.path))} ${reason ? `has no value: ${safe(reason)}` : `= ${valueText(value, configuration.variable(path))} (${state})`}`,
        ...renderer.causes([...causes, ...(frozenBy ? [frozenBy] : [])]),
        ...(overrides.length > 0 ? ["  it overrides:", ...renderer.causes(overrides, "    ")] : []),
        "",
      ],
    };
  },
};

export const evaluate: Command = {
  usage: "eval <expression>",
  summary: "print the value of an expression, or why it has none",
  flags: [OCL_FLAG],
  run: ({ configuration, args: [expression], flags }) => {
    let reason: { code: string; message: string } | undefined;
    const value = configuration.evaluate(
      expression,
      {},
      { language: flags.ocl ? "ocl" : "ivml", onUndefined: (given) => (reason = given) },
    );
    return {
      json: () => ({ result: { value, undefined: reason } }),
      document: `${reason ? `undefined: ${safe(reason.message)}` : valueText(value)}\n`,
    };
  },
};
