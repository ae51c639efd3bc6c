import { configure } from "../../support/models.js";
import { BIKE, DISKS, DRIVE, EXTRAS, LAPTOP } from "../../support/sample-models.js";

const productsOf = (config, options?) => config.count(options).products;

test.each([
  ["a budget", BIKE, 12n],
  ["a reference", DISKS, 2n],
  ["a set", EXTRAS, 5n],
  ["subtypes", DRIVE, 5n],
  ["tables", LAPTOP, 5n],
  ["a sequence", "sequenceOf(Boolean) bays; bays.size() <= 5;", 63n],
  ["independent parts", `${DISKS} ${EXTRAS} ${DRIVE}`, 50n],
  ["a contradiction", "Boolean a; a and not a;", 0n],
  ["70 free choices", Array.from({ length: 70 }, (_, i) => `Boolean b${i};`).join(" "), 2n ** 70n],
])("the products of a model with %s are counted exactly", (_, text, products) =>
  expect(configure(text).count()).toEqual({ outcome: "exact", products }),
);

test("a count follows decisions, and kept defaults", () => {
  const bike = configure(BIKE);
  expect([productsOf(bike), productsOf(bike, { keepDefaults: true })]).toEqual([12n, 6n]);
  bike.decide("frame", "alloy");
  expect(productsOf(bike)).toBe(4n);
  bike.undo();
  expect(productsOf(bike)).toBe(12n);
});

test("shares count the products that have each value", () => {
  const { shares } = configure(BIKE).count({ shares: true });
  expect(Object.fromEntries(shares.map(({ path, value, products }) => [`${path}=${value}`, products]))).toEqual({
    "Bike::frame=steel": 6n,
    "Bike::frame=alloy": 4n,
    "Bike::frame=carbon": 2n,
    "Bike::motor=none": 6n,
    "Bike::motor=hub": 4n,
    "Bike::motor=mid": 2n,
    "Bike::lights=false": 6n,
    "Bike::lights=true": 6n,
  });
});

test("types and members have shares too", () =>
  expect(configure(`${DRIVE} ${EXTRAS}`).count({ shares: true }).shares).toEqual(
    expect.arrayContaining([
      { path: "P::drive", value: { $type: "Hdd" }, products: 15n },
      { path: "P::extras", value: expect.objectContaining({ $member: "roof" }), products: 10n },
    ]),
  ));

test("over chosen variables, each combination counts once", () => {
  const bike = configure(BIKE);
  // A carbon frame costs what an alloy one with a hub motor does.
  expect([["frame"], ["frame", "motor"], ["total"]].map((over) => productsOf(bike, { over }))).toEqual([3n, 6n, 10n]);
});

test("an infinite count names the variable, and may be finite over others", () => {
  const config = configure("Boolean cache; Integer size; size > 0;");
  expect([config.count(), productsOf(config, { over: ["cache"] })]).toEqual([
    { outcome: "infinite", path: "P::size" },
    2n,
  ]);
});

test("a listed sequence keeps its members, and the count says so", () =>
  expect(configure("sequenceOf(Boolean) bays = { true, false };").count()).toMatchObject({
    outcome: "exact",
    kept: ["P::bays"],
  }));

test("a cancelled count is unknown, and the next is right", () => {
  const bike = configure(BIKE);
  expect([bike.count({ signal: AbortSignal.abort() }).outcome, productsOf(bike)]).toEqual(["unknown", 12n]);
});
