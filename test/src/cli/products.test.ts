import { readFileSync } from "node:fs";
import { command, folderWith } from "../../support/command.js";
import { BIKE } from "../../support/sample-models.js";

const folder = folderWith({ "bike.ivml": BIKE });
const bike = `${folder}/bike.ivml`;
const report = async (...args) => JSON.parse((await command(...args, "--json")).stdout);

test("count prints the number and the shares, and fails without a product", async () => {
  const { status, stdout } = await command("count", bike, "--shares");
  expect([status, stdout]).toEqual([0, expect.stringMatching(/^12 products\n[^]*33\.33% {2}Bike::frame = "alloy"\n/)]);
  expect((await command("count", bike, "--set", "frame=carbon", "--set", "motor=mid")).status).toBe(1);
});

test("count takes --over and --keep-defaults, and reports a decimal string", async () => {
  const { count } = await report("count", bike, "--over", "frame", "--over", "lights");
  expect(count).toEqual({ outcome: "exact", products: "6" });
  expect((await report("count", bike, "--over", "lights", "--keep-defaults")).count.products).toBe("1");
});

test("optimize ranks objectives in the order of their flags", async () => {
  const [cheap, strong] = [
    ["--minimize", "total"],
    ["--maximize", "motorPrice"],
  ];
  expect((await report("optimize", bike, ...cheap, ...strong)).optimum.objectives).toEqual([300, 0]);
  expect((await command("optimize", bike, ...strong, ...cheap)).stdout).toContain(
    "The best product has motorPrice = 800, total = 1100:",
  );
});

test("sample -o writes a row for each product, and the file reads back as a table of just those", async () => {
  const file = `${folder}/sample.csv`;
  const { sample } = await report("sample", bike, "--t-wise", "2", "--seed", "1", "-o", file);
  const [header, ...rows] = readFileSync(file, "utf8").trimEnd().split("\n");
  expect([header, rows.length]).toEqual([expect.stringMatching(/^Bike::frame,Bike::motor,Bike::lights/), sample.size]);
  expect(sample.size).toBeLessThan(12);
  expect((await report("count", bike, "--constraints", file)).count.products).toBe(String(sample.size));
});

test.each([
  [["optimize"], "needs --minimize or --maximize"],
  [["sample"], "needs either --t-wise or --random"],
  [["sample", "--random", "1", "-o", bike], "is part of the model"],
])("the call %# is refused", async ([name, ...flags], message) => {
  const { status, stderr } = await command(name, bike, ...flags);
  expect([status, stderr, readFileSync(bike, "utf8")]).toEqual([2, expect.stringContaining(message), BIKE]);
});
