import { run } from "../../src/cli/program.js";

export { folderWith } from "./folders.js";

/** Runs the command in this process. */
export async function command(...args) {
  const output = { stdout: "", stderr: "" };
  const stream = (name) => ({ write: (text) => (output[name] += text) });
  const status = await run(args, { stdout: stream("stdout"), stderr: stream("stderr") });
  return { status, ...output };
}
