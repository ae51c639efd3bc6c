import { configure, kinds, texts } from "../../support/models.js";
import { BIKE, decided, DISKS, DRIVE, EXTRAS, LAPTOP, references } from "../../support/sample-models.js";

describe("options", () => {
  test("keep a computed total within its budget", () => {
    const bike = decided(configure(BIKE), { frame: "alloy" });
    expect(bike.options("motor")).toEqual(["none", "hub"]);
    expect(bike.options("frame", { reconsider: true })).toEqual(["steel", "alloy", "carbon"]);
    bike.decide("frame", "carbon");
    expect(bike.variable("motor")).toMatchObject({ value: "none", state: "implied" });
    expect(bike.variable("total")).toMatchObject({ value: 900, computed: true });
  });

  test("include what overrides a default, unless defaults are kept", () => {
    const bike = configure(BIKE);
    expect([bike.options("lights"), bike.options("lights", { keepDefaults: true })]).toEqual([[false, true], [false]]);
  });

  test("of Booleans follow decisions that need another space, and their retraction", () => {
    const config = configure("Boolean a; Boolean b; Boolean c; Integer n; n > 3 implies a; a implies not b; c or b;");
    const all = () => ["a", "b", "c"].map((path) => config.options(path).join());
    const open = ["false,true", "false,true", "false,true"];
    expect(all()).toEqual(open);
    config.decide("n", 1000);
    expect(all()).toEqual(["true", "false", "true"]);
    config.undo();
    expect(all()).toEqual(open);
    config.decide("b", true);
    expect(all()).toEqual(["false", "true", "false,true"]);
    expect(config.options("b", { reconsider: true })).toEqual([false, true]);
  });

  test("stay in a part that a conflict does not reach", () => {
    const config = configure("Integer n; n > 0; Boolean a; Boolean b; a; a implies not b;");
    config.decide("n", 0);
    expect([kinds(config), config.options("b"), config.get("b")]).toEqual([["constraint"], [false], false]);
  });

  test("of a reference are its possible targets", () =>
    expect(configure(DISKS).options("boot")).toEqual(references("medium", "large")));

  test("of references in a sum follow each other", () => {
    const config = configure(`${DISKS} refTo(Disk) data; refBy(boot).price + refBy(data).price <= 160;`);
    expect(config.options("data")).toEqual(references("small", "medium"));
    config.decide("boot", { $ref: "P::large" });
    expect(config.variable("data")).toMatchObject({ value: { $ref: "P::small" }, state: "implied" });
  });

  test("of a set are its members in declared order", () =>
    expect(configure(EXTRAS).options("extras")).toEqual([
      { $member: "abs", required: true },
      { $member: "tow", required: false },
      { $member: "roof", required: false },
      { $member: "radio", required: false },
    ]));

  test("of a sequence are its lengths, beyond the scope where constraints bound them", () =>
    expect(
      configure("sequenceOf(Boolean) bays; bays.size() >= 4 and bays.size() <= 7; bays.size() <> 5;").options("bays"),
    ).toEqual([{ $length: 4 }, { $length: 6 }, { $length: 7 }]));

  test("of a compound are the concrete types whose constraints can hold", () => {
    const config = configure(`${DRIVE} Boolean archive; archive implies drive.size > 2;`);
    expect(config.options("drive")).toEqual([{ $type: "Ssd" }, { $type: "Hdd" }]);
    config.decide("archive", true);
    expect([config.options("drive"), config.get("drive.size")]).toEqual([[{ $type: "Hdd" }], 3]);
  });

  test("leave out a target that would close a circle", () => {
    const config = configure(`compound Task { refTo(Task) after; }
      Task a = {}; Task b = {}; Task c = {}; Task start = { after = null }; freeze { start; }
      setOf(refTo(Task)) all = { refBy(a), refBy(b), refBy(c) }; freeze { all; }
      all->forAll(t | refBy(t).after <> null);
      all->forAll(t | { t }->closure(u | refBy(u).after).includes(refBy(start)));`);
    decided(config, { "a.after": { $ref: "P::b" }, "b.after": { $ref: "P::c" } });
    expect(config.options("c.after")).toEqual(references("start"));
  });

  test("of Reals and Strings are intervals and exceptions", () => {
    const config = configure('Real share; share > 0.5 and share <= 2.0; String user; user <> "root";');
    expect(config.options("share")).toEqual([{ $between: [0.5, 2] }, 2]);
    expect(config.options("user")).toEqual([{ $except: ["root"] }]);
  });

  test("follow tables, and a price list implies the price", () => {
    const laptop = decided(configure(LAPTOP), { screen: "large" });
    expect([laptop.options("cpu"), laptop.options("price")]).toEqual([
      ["i5", "i7"],
      [250, 410],
    ]);
    laptop.decide("cpu", "i7");
    expect(laptop.variable("price")).toMatchObject({ value: 410, state: "implied" });
  });
});

describe("whyNot", () => {
  test("names the budget and the decision that uses it up, and no other", () => {
    const bike = decided(configure(BIKE), { lights: true, frame: "alloy" });
    const { outcome, causes } = bike.whyNot("motor", "mid");
    expect([outcome, bike.whyNot("motor", "hub").outcome]).toEqual(["impossible", "possible"]);
    expect(texts(causes)).toContain("total <= 1200");
    expect(causes.filter(({ kind }) => kind === "decision").map(({ path }) => path)).toEqual(["Bike::frame"]);
  });

  test("says why a set cannot hold a member", () => {
    const config = configure(EXTRAS);
    const { outcome, causes } = config.whyNot("extras", { $member: "turbo" });
    expect([outcome, texts(causes)]).toEqual(["impossible", ["extras.excludes(Extra::turbo)"]]);
    expect(config.whyNot("extras", { $member: "tow" }).outcome).toBe("possible");
  });

  test("says why a compound cannot have a type, or a sequence a length", () => {
    const config = configure(`${DRIVE} drive.size > 2; sequenceOf(Boolean) bays; bays.size() < 3;`);
    expect(texts(config.whyNot("drive", { $type: "Ssd" }).causes)).toEqual(["drive.size > 2", "size <= 2"]);
    expect(texts(config.whyNot("bays", { $length: 3 }).causes)).toEqual(["bays.size() < 3"]);
  });

  test("points at the table that lacks the row", () => {
    const { causes } = decided(configure(LAPTOP), { screen: "large" }).whyNot("cpu", "i3");
    expect(causes.filter(({ kind }) => kind === "constraint").map(({ location }) => location.file)).toEqual([
      "fits.csv",
    ]);
  });
});
