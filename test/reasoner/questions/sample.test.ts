import { configure, thrown } from "../../support/models.js";
import { BIKE, decided } from "../../support/sample-models.js";

const bikesOf = ({ products }) =>
  products.map(({ values }) => ["frame", "motor", "lights"].map((name) => values[`Bike::${name}`]));
const BIKES = Object.entries({ steel: ["none", "hub", "mid"], alloy: ["none", "hub"], carbon: ["none"] }).flatMap(
  ([frame, motors]) => motors.flatMap((motor) => [false, true].map((lights) => [frame, motor, lights])),
);
const combinations = (bikes, columns) =>
  new Set(bikes.flatMap((bike) => columns.map((some) => some.map((column) => bike[column]).join())));

test("a seed gives one sample, whatever was asked before", () => {
  const bike = configure(BIKE);
  const first = bikesOf(bike.sample({ random: 10, seed: 1 }));
  expect(first).toHaveLength(10);
  expect(bikesOf(bike.sample({ random: 10, seed: 2 }))).not.toEqual(first);
  expect(bikesOf(bike.sample({ random: 10, seed: 1 }))).toEqual(first);
  expect(bikesOf(configure(BIKE).sample({ random: 10, seed: 1 }))).toEqual(first);
});

test("random products are valid and uniform", () => {
  const drawn = bikesOf(configure(BIKE).sample({ random: 360, seed: 7 })).map(String);
  expect(new Set(drawn)).toEqual(new Set(BIKES.map(String)));
  const deviations = BIKES.map((bike) => (drawn.filter((one) => one === String(bike)).length - 30) ** 2 / 30);
  // Chi-squared with 11 degrees of freedom exceeds this once in 1,000.
  expect(deviations.reduce((a, b) => a + b)).toBeLessThan(31.3);
});

test.each([
  [1, [[0], [1], [2]], 5],
  [
    2,
    [
      [0, 1],
      [0, 2],
      [1, 2],
    ],
    8,
  ],
  [3, [[0, 1, 2]], 12],
])("a %i-wise sample covers just the possible combinations, in few products", (tWise, columns, most) => {
  const bikes = bikesOf(configure(BIKE).sample({ tWise, seed: 1 }));
  expect(combinations(bikes, columns)).toEqual(combinations(BIKES, columns));
  expect(bikes.length).toBeLessThanOrEqual(most);
});

test("a sample obeys the decisions, and is empty if they leave no product", () => {
  const bike = decided(configure(BIKE), { frame: "carbon" });
  expect(
    bikesOf(bike.sample({ tWise: 2 }))
      .map(String)
      .sort(),
  ).toEqual(["carbon,none,false", "carbon,none,true"]);
  bike.decide("motor", "mid");
  expect(bike.sample({ random: 3 })).toEqual({ products: [] });
});

test("a strength beyond 3 is refused", () =>
  expect(thrown(() => configure(BIKE).sample({ tWise: 4 })).code).toBe("invalid-argument"));

test("a cancelled sample is marked as incomplete", () =>
  expect(configure(BIKE).sample({ tWise: 2, signal: AbortSignal.abort() }).incomplete.outcome).toBe("unknown"));
