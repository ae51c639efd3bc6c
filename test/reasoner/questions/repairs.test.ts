import { configure, kinds, uvl } from "../../support/models.js";
import { BIKE, decided, DISKS, DRIVE, EXTRAS } from "../../support/sample-models.js";

/** Each repair as the values after it, having checked that it clears all conflicts. */
function repairsOf(config, options?) {
  expect(config.conflicts).not.toEqual([]);
  return config.repairs(options).map(({ changes }) => {
    config.apply(changes);
    expect(config.conflicts).toEqual([]);
    const after = changes.map(({ path }) => [path.split("::")[1], config.get(path)]);
    config.undo();
    return Object.fromEntries(after);
  });
}
const paths = (repairs) => repairs.map((repair) => Object.keys(repair).sort().join());

describe("repairs", () => {
  test("change a part before they override the total, the oldest decision first", () => {
    const repairs = repairsOf(decided(configure(BIKE), { motor: "mid", frame: "alloy" }), { most: 10 });
    expect(paths(repairs).slice(0, 2)).toEqual(["motor", "frame"]);
    expect(repairs[1]).toEqual({ frame: "steel" });
    expect(paths(repairs).slice(2).sort()).toEqual(["framePrice", "motorPrice", "total"]);
  });

  test("change a default, then an assignment, then a decision", () => {
    const config = configure("Boolean c; Boolean b; Boolean a = true; b = true; not (a and b and c);");
    expect(paths(repairsOf(decided(config, { c: true })))).toEqual(["a", "b", "c"]);
  });

  test("are all the minimal combinations, the smallest first", () => {
    const config = configure("Boolean a = true; Boolean b = true; Boolean c = true; not (a and c); not (b and c);");
    expect(repairsOf(config)).toEqual([{ c: false }, { a: false, b: false }]);
  });

  test.each([
    [900, 64],
    [3, 8],
  ])("move %i to the nearest value that fits", (memory, nearest) =>
    expect(repairsOf(configure(`Integer memory = ${memory}; memory >= 8 and memory <= 64;`))).toEqual([
      { memory: nearest },
    ]),
  );

  test("switch a reference, and leave frozen values alone", () => {
    const config = configure(`${DISKS} boot = refBy(small); refBy(boot).price < 100;`);
    expect(repairsOf(config)).toEqual([{ boot: { $ref: "P::medium" } }]);
  });

  test("switch a type", () => {
    const config = configure(`${DRIVE} drive = Ssd { size = 2 }; drive.isTypeOf(Hdd);`);
    expect(repairsOf(config)).toMatchObject([{ drive: { $type: "Hdd" } }]);
  });

  test.each([
    ["add an element", "{ Extra::roof }", ["abs", "roof"]],
    ["take an element out", "{ Extra::abs, Extra::roof, Extra::turbo }", ["abs", "roof"]],
  ])("%s and keep the others", (_, listed, members) => {
    const config = configure(`${EXTRAS} extras = ${listed};`);
    const results = config.repairs().map(({ changes }) => {
      config.apply(changes);
      const result = [[...config.get("extras")].sort(), kinds(config)];
      config.undo();
      return result;
    });
    expect(results).toContainEqual([members, []]);
  });

  test("offer the values where one is still needed", () => {
    const config = configure(`enum Kind { a, b, c }; Kind wanted; Kind kind = wanted;
      isDefined(kind); wanted == Kind::a or wanted == Kind::b; freeze { kind; }`);
    expect(config.conflicts).toMatchObject([{ needsValue: [expect.stringMatching(/^P::(kind|wanted)$/)] }]);
    expect(repairsOf(config)).toEqual([{ wanted: "a" }, { wanted: "b" }]);
  });

  test("are none without a conflict", () => expect(configure(BIKE).repairs()).toEqual([]));
});

describe("choose", () => {
  test("retracts only what is in the way, in one step", () => {
    const bike = decided(configure(BIKE), { lights: true, frame: "carbon" });
    const before = bike.decisions;
    expect(bike.choose("motor", "mid")).toEqual([{ path: "Bike::frame", value: "carbon" }]);
    expect([bike.get("frame"), bike.get("total"), kinds(bike)]).toEqual(["steel", 1150, []]);
    bike.undo();
    expect(bike.decisions).toEqual(expect.arrayContaining(before));
    expect(bike.decisions).toHaveLength(2);
  });

  test("retracts nothing for a value that fits", () =>
    expect(decided(configure(BIKE), { frame: "alloy" }).choose("motor", "hub")).toEqual([]));

  test("takes the oldest of equals, but the fewest before the oldest", () => {
    const retracted = (rule, values) =>
      decided(configure(`Boolean a; Boolean b; Boolean c; Boolean x; x implies ${rule};`), values)
        .choose("x", true)
        .map(({ path }) => path);
    expect(retracted("not (a and b)", { b: true, a: true })).toEqual(["P::b"]);
    expect(retracted("not ((a or b) and c)", { a: true, b: true, c: true })).toEqual(["P::c"]);
  });

  test("switches between alternative features", () => {
    const car = decided(uvl("features\n  Car\n    alternative\n      Petrol\n      Electric\n"), { Petrol: true });
    expect(car.choose("Electric", true)).toEqual([{ path: "Car::Petrol", value: true }]);
    expect([car.get("Petrol"), kinds(car)]).toEqual([false, []]);
  });
});
