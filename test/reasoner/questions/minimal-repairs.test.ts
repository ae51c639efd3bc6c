import { configure } from "../../support/models.js";

const drives = (belt) => `
  abstract compound Drive { Integer torque = 10; Boolean sealed = false; }
  compound Chain refines Drive { Integer torque = 30; }
  compound Belt refines Drive { ${belt} }
  Drive drive = Belt {};
  Integer load = 2;
  Boolean outdoors = true;
  load * 3 <= drive.torque;
  outdoors implies drive.sealed;`;

function repairsOf(belt) {
  const configuration = configure({
    "base.ivml": `project Base { ${drives(belt)} }`,
    "site.ivml": "project Site { import Base; drive = Chain { sealed = true }; }",
  });
  configuration.decide("load", 20);
  return configuration
    .repairs({ most: 8 })
    .map(({ changes }) => changes.map(({ path, value }) => [path.split("::")[1], value]));
}

test("a repair does not come again with a switch of type", () => {
  expect(repairsOf("")).toEqual([[["drive.torque", 60]], [["load", undefined]]]);
});

test("nor where the other type would need another value", () => {
  expect(repairsOf("torque >= 90 or torque == 10;")).toEqual([[["drive.torque", 60]], [["load", undefined]]]);
});

test("a switch of type that mends the conflict by itself is offered", () => {
  const repairs = repairsOf("Integer torque = 70; Boolean sealed = true;");
  expect(repairs).toHaveLength(3);
  expect(repairs).toContainEqual([["drive", { $type: "Belt" }]]);
});

test("so is one that needs a change which would not do alone", () => {
  expect(repairsOf("Integer torque = 70;").slice(2)).toEqual([
    [["drive", { $type: "Belt", sealed: true }]],
    [
      ["drive", { $type: "Belt" }],
      ["outdoors", false],
    ],
  ]);
});

test("no repair names a slot that only an implied type has", () => {
  const config = configure(`
    abstract compound Fan { Boolean on; }
    compound Plain refines Fan { not on; }
    compound Turbo refines Fan { Boolean boost = false; boost implies on; }
    def Integer watts(Fan f) = 1; def Integer watts(Turbo f) = if f.boost then 5 else 3 endif;
    Fan fan; Integer total; total = watts(fan) + 1;
    fan.asType(Turbo).boost; fan.on; total <= 2;`);
  expect(config.conflicts).toHaveLength(1);
  expect(config.repairs().flatMap(({ changes }) => changes.map(({ path }) => path))).not.toContain("P::fan.boost");
});
