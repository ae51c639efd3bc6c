import Ajv from "ajv";
import { readdirSync, readFileSync } from "node:fs";
import { loadModel, saveConfiguration } from "../../src/node/index.js";
import { folderWith } from "../support/command.js";
import { configure, engine, sourcesOf, thrown } from "../support/models.js";

const MODEL = `
  annotate Integer level = 0 to .;
  enum Tier { low, high }; compound Host { Integer port = 80; String note; } compound Proxy refines Host { Real share; }
  Tier tier = Tier::low; Host main = {}; sequenceOf(Host) hosts = { {} }; refTo(Host) best; setOf(String) tags; Integer none = 1;`;

function decided() {
  const config = configure(MODEL);
  config.decide("tier", "high");
  config.decide("main", { $type: "Proxy", share: 1e-7, note: 'a "b" \\ \n \u001b[31m é' });
  config.decide("hosts[0].port", -1);
  config.decide("best", { $ref: "P::main" });
  config.decide("tags", ["x", "y"]);
  config.decide("none", null);
  config.decide("tier.level", 2);
  return config;
}

test("a saved document fits the schema and restores the same values", () => {
  const config = decided();
  const schema = JSON.parse(readFileSync("src/formats/json/saved-configuration.schema.json", "utf8"));
  const valid = new Ajv({ strict: false }).compile(schema);
  expect([valid(JSON.parse(config.save())), valid({ decisions: 1 })]).toEqual([true, false]);
  const again = configure(MODEL);
  expect(again.restore(config.save())).toEqual({ dropped: [] });
  expect([again.values(), again.decisions]).toEqual([config.values(), config.decisions]);
});

test("the decisions as an IVML project read back to the same values", () => {
  const config = decided();
  const again = configure({ ...sourcesOf(MODEL), "mine.ivml": config.toIvml("Mine") });
  expect([again.model.name, again.conflicts, again.values()]).toEqual(["Mine", [], config.values()]);
  expect(again.get("tier.level")).toBe(2);
});

test("restoring against a changed model keeps what fits and reports the rest", () => {
  const changed = configure(MODEL.replace("high }", "top }").replace("Real share;", ""));
  const { dropped } = changed.restore(decided().save());
  expect(dropped).toMatchObject([
    { path: "P::tier", value: "high", reason: expect.stringContaining("high") },
    { path: "P::main.share", value: 1e-7 },
  ]);
  expect(changed.get("main.note")).toContain("é");
});

test.each([
  ['{ "format": ', "c.json:1:"],
  ["[]", "c.json"],
  ["[1,]", "comma"],
  ["// note\n{}", "comments"],
  ["", "empty"],
  ['{ "format": "resolvent-configuration", "formatVersion": 99, "decisions": [] }', "99"],
])("the document %s is refused, and nothing is lost", (text, cause) => {
  const config = decided();
  expect(thrown(() => config.restore(text, "c.json")).message).toContain(cause);
  expect(config.decisions).toEqual(decided().decisions);
});

test("a version 1 document opens whole", () => {
  const config = engine.configure(loadModel("fixtures/webshop/customer.ivml"));
  expect(config.restore(readFileSync("fixtures/webshop/saved-v1.json"))).toEqual({ dropped: [] });
  expect(
    ["workers", "region", "db.replicas[1].port", "domain", "auditLog", "region.stage"].map((path) => config.get(path)),
  ).toEqual([20, "us", 6000, "shop.example", true, "deploy"]);
});

test("saving replaces the file and leaves no other behind", () => {
  const folder = folderWith({ "c.json": "old" });
  saveConfiguration(decided(), `${folder}/c.json`);
  expect([readdirSync(folder), readFileSync(`${folder}/c.json`, "utf8")]).toEqual([["c.json"], decided().save()]);
  expect(thrown(() => saveConfiguration(decided(), `${folder}/none/c.json`)).diagnostics[0].code).toBe(
    "unwritable-file",
  );
});
