/** A mutated file gives a model or diagnostics, and never another exception. */
import fc from "fast-check";
import { readFileSync } from "node:fs";
import { createEngine, ResolventError } from "../../src/index.js";
import { chooser, explaining, seeded } from "../support/seeds.js";

const engine = createEngine({ limits: { steps: 200_000 } });
const read = (path) => readFileSync(`fixtures/${path}`, "utf8");
const shop = Object.fromEntries(
  ["platform", "business-edition", "customer"].map((name) => [`${name}.ivml`, read(`webshop/${name}.ivml`)]),
);
const shopModel = engine.load(shop);
const configure = (sources) => engine.configure(engine.load(sources));
const printerModel = engine.load({ "m.xml": read("features/printer.xml") });

function restored(model, ...stored) {
  const config = engine.configure(model);
  config.restore(...stored);
  return config;
}

/** Whatever was read can be written as UVL that loads, and is then written the same again. */
function withUvl(config) {
  const text = config.model.toUvl();
  let again;
  expect(() => (again = engine.load({ "again.uvl": text }))).not.toThrow();
  expect(again.toUvl()).toBe(text);
  return config;
}

const READERS = {
  "webshop/platform.ivml": (text) => configure({ ...shop, "platform.ivml": text }),
  "company/company.ivml": (text) => configure({ "m.ivml": text }),
  "company/company.ocl": (text) => configure({ "m.ivml": read("company/company.ivml"), "m.ocl": text }),
  "features/e-bike.uvl": (text) => withUvl(configure({ "m.uvl": text })),
  "features/printer.xml": (text) => withUvl(configure({ "m.xml": text })),
  "features/kettle.sxfm": (text) => withUvl(configure({ "m.xml": text })),
  "features/fan.dimacs": (text) => withUvl(configure({ "m.cnf": text })),
  "features/printer-office.xml": (text) => restored(printerModel, text, "c.xml", { deselectOthers: true }),
  "features/printer-hall.config": (text) => restored(printerModel, text, "c.config"),
  "webshop/saved-v1.json": (text) => restored(shopModel, text),
};
const STRAYS = [
  ...`"'\`(){}[]<>;,.|=-*\\&\t\n\0`,
  "null",
  "self",
  "0",
  "-1",
  "1e999",
  "__proto__",
  "::",
  "->",
  "/*",
  "\uD800",
];
const kindOf = (token) =>
  /^\d/.test(token) ? "number" : /^[A-Z]/.test(token) ? "type" : /^\w/.test(token) ? "name" : "mark";

function mutated(text, { below, pick }) {
  const tokens = text.match(/\w+|\s+|[^]/g);
  for (let edits = 1 + below(3); edits > 0; edits--) {
    const at = below(tokens.length);
    // A token of the same kind often gets past the parser, and so reaches the checker and the reasoner.
    const alike = () =>
      tokens[at]?.trim() && (tokens[at] = pick(tokens.filter((token) => kindOf(token) === kindOf(tokens[at]))));
    pick([
      alike,
      alike,
      alike,
      () => tokens.splice(at, 1 + below(6)),
      () => tokens.splice(at, below(2), pick(STRAYS)),
      () => tokens.splice(below(tokens.length), 0, ...tokens.slice(at, at + below(12))),
    ])();
  }
  return tokens.slice(0, below(20) === 1 ? below(tokens.length) : undefined).join("");
}

function outcome(reader, text) {
  try {
    const config = reader(text);
    JSON.stringify([config.conflicts, config.values(), config.variables()]);
    return "model";
  } catch (error) {
    if (!(error instanceof ResolventError)) throw error;
    return error.message ? "diagnostics" : "silence";
  }
}

test.each(Object.entries(READERS))("mutations of %s", (path, reader) => {
  const numbers = fc.array(fc.noBias(fc.nat(1_000_000)), { minLength: 20, maxLength: 20 });
  const property = fc.property(numbers, (choices) => {
    const text = mutated(read(path), chooser(choices));
    explaining(text, () => expect(["model", "diagnostics"]).toContain(outcome(reader, text)));
  });
  fc.assert(property, seeded(path.startsWith("features/") ? 60 : 150));
});
