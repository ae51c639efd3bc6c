import { configure, kinds, uvl } from "../../support/models.js";
import { BIKE, DISKS, DRIVE, EXTRAS, LAPTOP } from "../../support/sample-models.js";

test("the best product names the defaults that it changes, and decides nothing", () => {
  const bike = configure(BIKE);
  expect(bike.optimize([{ maximize: "total" }])).toMatchObject({
    outcome: "optimal",
    objectives: [1150],
    product: { values: { "Bike::frame": "steel", "Bike::motor": "mid", "Bike::lights": true } },
    changedDefaults: ["Bike::lights"],
  });
  expect(bike.optimize([{ maximize: "total" }], { keepDefaults: true })).toMatchObject({
    objectives: [1100],
    changedDefaults: [],
  });
  expect(bike.decisions).toEqual([]);
});

test("an earlier objective outranks a later one", () => {
  const bike = configure(BIKE);
  const [frame, motor] = [{ maximize: "framePrice" }, { maximize: "motorPrice" }];
  expect(bike.optimize([frame, motor]).objectives).toEqual([900, 0]);
  expect(bike.optimize([motor, frame]).objectives).toEqual([800, 300]);
});

test.each([
  ["a reference", DISKS, { minimize: "refBy(boot).price" }, 70],
  ["a set", EXTRAS, { maximize: "extras.size()" }, 3],
  ["a type", DRIVE, { maximize: "drive.size" }, 3],
  ["a row of a price list", LAPTOP, { minimize: "price" }, 120],
])("%s is chosen for the objective", (_, text, objective, best) => {
  const config = configure(text);
  const { outcome, objectives, product } = config.optimize([objective]);
  config.apply(product.decisions);
  expect([outcome, objectives, config.evaluate(Object.values(objective)[0]), kinds(config)]).toEqual([
    "optimal",
    [best],
    best,
    [],
  ]);
});

test("the attributes of features add up", () => {
  const car = uvl(`features
  Car
    alternative
      Petrol {price 10.1}
      Electric {price 20.2}
    optional
      Radio {price 0.2}
constraints
  Petrol => Radio
`);
  expect(car.bounds("sum(price)")).toEqual({ outcome: "exact", lowest: 10.3, highest: 20.4 });
});

test("bounds follow the decisions", () => {
  const bike = configure(BIKE);
  expect(bike.bounds("total")).toEqual({ outcome: "exact", lowest: 300, highest: 1150 });
  bike.decide("frame", "alloy");
  expect(bike.bounds("total")).toEqual({ outcome: "exact", lowest: 500, highest: 950 });
  bike.decide("motor", "mid");
  expect([bike.bounds("total").outcome, bike.optimize([{ minimize: "total" }]).outcome]).toEqual([
    "impossible",
    "impossible",
  ]);
});

test("an objective without a bound is named by its rank", () => {
  const config = configure("Integer seats; Integer rows; seats >= 2; rows >= 1;");
  expect(config.optimize([{ minimize: "rows" }, { maximize: "seats" }])).toEqual({
    outcome: "unbounded",
    objective: 1,
  });
  expect(config.bounds("seats")).toEqual({ outcome: "exact", lowest: 2, highest: null });
});

test("a cancelled search claims no optimum", () =>
  expect(configure(BIKE).optimize([{ minimize: "total" }], { signal: AbortSignal.abort() }).outcome).toBe("unknown"));
