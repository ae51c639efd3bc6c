import { configure, kinds, sourcesOf, texts, thrown } from "../../support/models.js";
import { BIKE, decided, DISKS, DRIVE, EXTRAS } from "../../support/sample-models.js";

/** It has products, but none that the solver can find. */
const BEYOND = 'String code; code.matches("x+y") and code.size() > 40;';
const VOID = "Boolean a; Boolean b; a xor b; a iff b;";
const BITS = "typedef Bit Integer with (Bit >= 0 and Bit <= 1); sequenceOf(Bit) bits;";

describe("complete", () => {
  test("keeps a default where it can, and decides nothing that is computed", () => {
    const bike = decided(configure(BIKE), { motor: "mid" });
    const { outcome, decisions } = bike.complete();
    expect([outcome, bike.get("frame"), bike.get("total")]).toEqual(["completed", "steel", 1100]);
    expect(decisions.filter(({ path }) => path !== "Bike::frame")).toEqual([]);
  });

  test("overrides a default that is in the way, unless defaults are kept", () => {
    const bike = configure(BIKE.replace("total <= 1200;", "total <= 1200; total > 1100;"));
    expect(bike.complete({ keepDefaults: true }).outcome).toBe("impossible");
    expect([bike.complete().outcome, bike.get("lights"), bike.get("total")]).toEqual(["completed", true, 1150]);
  });

  test("leaves no structure open", () => {
    const config = configure(`${DISKS} ${DRIVE} ${EXTRAS} sequenceOf(Drive) spares; spares.size() == 2;`);
    expect([config.complete().outcome, kinds(config)]).toEqual(["completed", []]);
    const drive = { $type: expect.stringMatching(/Ssd|Hdd/), size: expect.any(Number) };
    expect(config.values()).toMatchObject({
      "P::boot": { $ref: expect.stringMatching(/medium|large/) },
      "P::drive": drive,
      "P::extras": expect.arrayContaining(["abs"]),
      "P::spares": [drive, drive],
    });
  });

  test("decides nothing when it fails", () => {
    const [none, beyond] = [configure(VOID), configure(BEYOND)];
    expect([none.complete().outcome, beyond.complete().outcome]).toEqual(["impossible", "unknown"]);
    expect([none.decisions, beyond.decisions]).toEqual([[], []]);
  });
});

describe("analyze", () => {
  test.each([
    ["yes", BIKE, false],
    ["no", VOID, true],
    ["unknown", BEYOND, false],
  ])("says %s", (satisfiable, text, isVoid) =>
    expect(configure(text).analyze()).toMatchObject({ satisfiable, void: isVoid }),
  );

  test("finds the literals that a budget rules out", () =>
    expect(configure(BIKE.replace("1200", "850")).analyze().deadLiterals).toEqual([
      { path: "Bike::frame", literal: "carbon" },
      { path: "Bike::motor", literal: "mid" },
    ]));

  test("can skip redundant constraints", () => {
    const config = configure("Boolean a; Boolean b; a; a or b;");
    expect([texts(config.analyze().redundant), config.analyze({ redundant: false }).redundant]).toEqual([
      ["a or b"],
      [],
    ]);
  });
});

describe("prove", () => {
  test("reasons through computed values", () => {
    const bike = configure(BIKE);
    expect(bike.prove("total >= 300 and total <= 1150").outcome).toBe("holds");
    expect(bike.prove("total < 1150").product.values).toMatchObject({
      "Bike::frame": "steel",
      "Bike::motor": "mid",
      "Bike::lights": true,
    });
    expect(bike.prove("total < 1150", { keepDefaults: true }).outcome).toBe("holds");
  });

  test("says how far it looked, and a wider scope finds the counterexample", () => {
    const config = configure(BITS);
    expect(config.prove("bits.sum() < 30", { scope: 3 })).toMatchObject({
      outcome: "unknown",
      scope: expect.any(Number),
      reason: expect.stringMatching(/no counterexample with up to \d+ elements/),
    });
    expect(config.prove("bits.sum() < 30", { scope: 30 }).product.values["P::bits"]).toEqual(Array(30).fill(1));
  });

  test("is certain where constraints bound the length", () => {
    const config = configure(`${BITS} bits.size() <= 6;`);
    expect([config.prove("bits.sum() <= 6").outcome, config.prove("bits.sum() <= 5").outcome]).toEqual([
      "holds",
      "counterexample",
    ]);
  });

  test("tries every target and type", () => {
    const config = configure(`${DISKS} ${DRIVE}`);
    expect(config.prove("refBy(boot).price >= 70").outcome).toBe("holds");
    expect(config.prove("drive.size < 3").product.values["P::drive"]).toEqual({ $type: "Hdd", size: 3 });
  });
});

describe("toIvml", () => {
  test.each([
    ["a completed bike", BIKE],
    ["completed structure", `${DISKS} ${DRIVE} ${EXTRAS}`],
  ])("gives the values of %s without conflict", (_, text) => {
    const config = configure(text);
    config.complete();
    const again = configure({ ...sourcesOf(text), "mine.ivml": config.toIvml("Mine") });
    expect([again.values(), again.conflicts]).toEqual([config.values(), []]);
  });

  test("refuses what an importing project cannot say", () => {
    const frozen = decided(configure("Boolean on; Boolean copy = on; freeze { on; copy; }"), { on: true });
    expect(thrown(() => frozen.toIvml()).code).toBe("not-expressible");
  });
});

describe("an aborted signal", () => {
  const signal = AbortSignal.abort();

  test.each([
    ["options", (bike) => bike.options("motor", { signal })],
    ["choose", (bike) => bike.choose("motor", "mid", { signal })],
    ["complete", (bike) => bike.complete({ signal })],
    ["prove", (bike) => bike.prove("total < 1000", { signal })],
  ])("cancels %s, which changes nothing", (_, ask) => {
    const bike = decided(configure(BIKE), { frame: "alloy" });
    expect(thrown(() => ask(bike)).code).toBe("cancelled");
    expect([bike.decisions.length, bike.options("motor")]).toEqual([1, ["none", "hub"]]);
  });

  test("leaves an analysis partial", () =>
    expect(configure(BIKE).analyze({ signal })).toMatchObject({ partial: true, void: false }));
});
