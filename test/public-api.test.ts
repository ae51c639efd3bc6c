/** What is in the snapshot is promised for good: a change may only add to it. */
import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { basename, resolve } from "node:path";
import ts from "typescript";
import { command, folderWith } from "./support/command.js";
import { load } from "./support/models.js";

const OPTIONS = {
  strict: true,
  noEmit: true,
  types: [],
  module: ts.ModuleKind.NodeNext,
  target: ts.ScriptTarget.ES2022,
};
const ENTRIES = Object.fromEntries(
  Object.entries(JSON.parse(readFileSync("package.json", "utf8")).exports).flatMap(([path, target]) =>
    target.import ? [[`resolvent${path.slice(1)}`, resolve(target.import.types)]] : [],
  ),
);

const read = (file) => readFileSync(`test/types/${file}`, "utf8");
const folder = folderWith({
  "values.mts": load(read("model.ivml")).toTypeScript(),
  "checked.mts": read("checked.mts"),
});
const CHECKED = [`${folder}/values.mts`, `${folder}/checked.mts`];
const OLD = resolve("test/types/written-for-1.0.mts");

const paths = Object.fromEntries(Object.entries(ENTRIES).map(([entry, file]) => [entry, [file]]));
const program = ts.createProgram([...Object.values(ENTRIES), ...CHECKED, OLD], { ...OPTIONS, paths });
const checker = program.getTypeChecker();
const original = (symbol) => (symbol.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol);
const exportsOf = (file) => checker.getExportsOfModule(checker.getSymbolAtLocation(program.getSourceFile(file)));
const declarationsOf = (file) => exportsOf(file).flatMap((symbol) => original(symbol).declarations);

/** These declarations, and all others of the package that they mention, directly or not. */
function reachedFrom(declarations) {
  const reached = new Set(declarations);
  const follow = (node) => {
    const symbol = ts.isIdentifier(node) && checker.getSymbolAtLocation(node);
    for (const declaration of (symbol && original(symbol).declarations) || []) {
      if (ts.isSourceFile(declaration.parent) && !declaration.parent.fileName.includes("/node_modules/"))
        reached.add(declaration);
    }
    ts.forEachChild(node, follow);
  };
  for (const declaration of reached) follow(declaration);
  return [...reached];
}

test("the exports, and every type that they reach", () => {
  const printer = ts.createPrinter({ removeComments: true });
  const texts = reachedFrom(Object.values(ENTRIES).flatMap(declarationsOf)).map((node) =>
    printer.printNode(ts.EmitHint.Unspecified, node, node.getSourceFile()).replace(/^export /, ""),
  );
  const names = Object.entries(ENTRIES).map(([entry, file]) => [
    entry,
    exportsOf(file)
      .map(({ name }) => name)
      .sort()
      .join(", "),
  ]);
  expect(Object.fromEntries(names)).toMatchSnapshot("names");
  expect(texts.sort().join("\n")).toMatchSnapshot("declarations");
});

test.each(Object.keys(ENTRIES))("each type that %s mentions is exported by it or by the engine", (entry) => {
  const engine = ENTRIES[entry === "resolvent/core" ? entry : "resolvent"];
  const exported = new Set([ENTRIES[entry], engine].flatMap(declarationsOf));
  const hidden = reachedFrom(declarationsOf(ENTRIES[entry])).filter(
    (node) => !exported.has(node) && !ts.isFunctionDeclaration(node),
  );
  expect(hidden.map((node) => node.name.text)).toEqual([]);
});

test("the declarations need no package that users lack", () => {
  const { dependencies } = JSON.parse(readFileSync("package.json", "utf8"));
  const imported = program
    .getSourceFiles()
    .filter(({ fileName }) => fileName.includes("/dist/types/"))
    .flatMap(({ text }) => ts.preProcessFile(text).importedFiles.map(({ fileName }) => fileName));
  expect(imported.filter((name) => !name.startsWith(".") && !(name.split("/")[0] in dependencies))).toEqual([]);
});

test("the commands and their flags", async () => {
  const help = async (...args) => (await command(...args, "--help")).stdout;
  const names = (await help()).split("Commands:")[1].match(/(?<=^ {2})(?!help)[a-z-]+/gm);
  const lines = [];
  for (const name of names)
    lines.push(`${name} ${(await help(name)).match(/(?<=^ {2}|^ {2}-\w, )--?[\w-]+/gm).join(" ")}`);
  expect(lines.join("\n")).toMatchSnapshot();
});

describe("programs in TypeScript", () => {
  const errorsIn = (...files) => {
    return files
      .flatMap((file) => ts.getPreEmitDiagnostics(program, program.getSourceFile(file)))
      .map(
        ({ file, start, messageText }) =>
          `${basename(file.fileName)}:${file.getLineAndCharacterOfPosition(start).line + 1} ${ts.flattenDiagnosticMessageText(messageText, "\n")}`,
      );
  };

  test("a model's declarations have the compiler check paths and values", () => {
    expect(errorsIn(...CHECKED)).toEqual([]);
  });

  test("one that was written for 1.0 compiles, and gives what it gave", () => {
    expect(errorsIn(OLD)).toEqual([]);
    const { outputText } = ts.transpileModule(read("written-for-1.0.mts"), {
      compilerOptions: { target: OPTIONS.target },
    });
    const input = `${outputText}\nconsole.log(JSON.stringify(results));`;
    const output = execFileSync(process.execPath, ["--input-type=module"], { input, encoding: "utf8" });
    expect(JSON.parse(output)).toEqual([
      [null, 80, 80, 80, 1, 1],
      [80, 4, true],
      500,
      ["possible", "possible", "possible"],
      [["low", "high"], 2, "possible", "possible"],
      "decided",
      [0],
      ["low", 8, 0],
      "unknown-path",
    ]);
  });
});
