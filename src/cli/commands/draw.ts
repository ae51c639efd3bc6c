/** The command `draw`, and `--draw` for the commands that find products. */
import { extname } from "node:path";
// Not `import()`: the bundler would then wrap every module of the engine, which slows each start more than this does.
import { draw as drawingOf, type DrawOptions, type Style } from "../../drawing/index.js";
import { parseJson } from "../../formats/json/parse-json.js";
import { createEngine, ResolventError, type Product } from "../../index.js";
import { fileError, isSameFile, readFile, replaceFile } from "../../node/files.js";
import { decode } from "../../reading/decode.js";
import type { Command, Invocation } from "../command.js";

const PICTURE_FLAGS = [
  { flag: "--style <file>", help: "draw in the style of this JSON file" },
  { flag: "--root <path>", help: "draw around this variable or feature" },
  { flag: "--depth <steps>", help: "draw this many steps from the root", number: true },
  { flag: "--view <view>", help: "draw a graph or features (default: features for a feature model)" },
  { flag: "--theme <theme>", help: "draw in light, dark or auto (the default), which follows the reader" },
];

export const DRAW_FLAGS = [
  { flag: "--draw <file>", help: "draw the product as .svg or .dot; further ones go to NAME-2.svg and so on" },
  ...PICTURE_FLAGS,
];

function formatOf(file: string): string {
  const extension = extname(file).toLowerCase();
  if (extension === ".svg") return "svg";
  if (extension === ".dot" || extension === ".gv") return "dot";
  throw new ResolventError("invalid-argument", `the name of a drawing ends in .svg or .dot, unlike '${file}'`);
}

function documentOf(invocation: Invocation, format: string, options: DrawOptions = {}): string {
  const { configuration, flags, limits, budget } = invocation;
  const { style: file, root, depth, view } = flags as Omit<DrawOptions, "style"> & { style?: string };
  const style =
    file === undefined ? undefined : (parseJson(decode(file, readFile(file, limits), limits), limits.nesting) as Style);
  try {
    const drawing = drawingOf(configuration, {
      ...budget,
      ...options,
      style,
      root,
      depth,
      view,
      engine: createEngine({ limits }),
    });
    return format === "dot" ? drawing.toDot() : drawing.toSvg({ theme: flags.theme as "auto" });
  } catch (error) {
    const inFile =
      error instanceof ResolventError && error.code === "invalid-style" && /^style[. ]/.test(error.message);
    throw inFile && file !== undefined ? fileError(error.code, file, error.message) : error;
  }
}

function write(file: string, document: string, { configuration, flags }: Invocation): void {
  const inputs = [...configuration.model.sources.keys(), flags.style, flags.config];
  if (inputs.some((input) => typeof input === "string" && isSameFile(input, file)))
    throw new ResolventError("invalid-argument", `the drawing would replace ${file}, which is one of its inputs`);
  replaceFile(file, document);
}

/** Does what `--draw` asks for, if it was given. `titleOf` gets each product's number. */
export function drawProducts(
  invocation: Invocation,
  products: readonly Product[],
  titleOf: (number: number) => string,
): void {
  const file = invocation.flags.draw;
  if (typeof file !== "string") {
    const idle = PICTURE_FLAGS.map(({ flag }) => flag.split(" ")[0]).find((name) => name.slice(2) in invocation.flags);
    if (idle) throw new ResolventError("invalid-argument", `${idle} needs --draw`);
    return;
  }
  const format = formatOf(file);
  if (products.length === 0) invocation.stderr.write("There is no product to draw, so no file is written.\n");
  for (const [i, product] of products.entries()) {
    const document = documentOf(invocation, format, { product, title: titleOf(i + 1) });
    write(i === 0 ? file : file.replace(/\.\w+$/, `-${i + 1}$&`), document, invocation);
  }
}

export const draw: Command = {
  usage: "draw",
  summary: "draw the values as a graph, or a feature model as a feature diagram",
  flags: [
    { flag: "-o, --output <file>", help: "write to this .svg or .dot file instead of standard output" },
    { flag: "--format <format>", help: "svg or dot (default: by the file's name, or svg)" },
    ...PICTURE_FLAGS,
  ],
  run: (invocation) => {
    const { output, format: given } = invocation.flags as { output?: string; format?: string };
    const format = given?.toLowerCase() ?? (output === undefined ? "svg" : formatOf(output));
    if (format !== "svg" && format !== "dot")
      throw new ResolventError("invalid-argument", `--format takes svg or dot, not '${given}'`);
    const document = documentOf(invocation, format);
    if (output === undefined) return { document, json: () => ({ document }) };
    write(output, document, invocation);
    return { document: "" };
  },
};
